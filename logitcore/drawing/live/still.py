"""Charts with no control, one above the other. They spare a page the seconds that Plotly takes."""

from collections.abc import Sequence
from dataclasses import dataclass

from logitcore.drawing.live.panels import Chart
from logitcore.drawing.live.scene import HERE

ENTRY, STYLES = HERE / "still.js", (HERE / "live.css", HERE / "still.css")


@dataclass(frozen=True, kw_only=True)
class Still:
    """Charts on one x axis. Only the first may name its lines in the margin."""

    charts: Sequence[Chart]
    heights: Sequence[int]
    """Of each chart, in pixels."""
    x_label: str
    categories: Sequence[str] = ()
    """Names under equal parts of the x axis. Unlike ticks, they wrap and are never dropped."""
