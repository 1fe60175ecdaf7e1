"""The pictures of a scene: charts, and ranked lists of bars."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from logitcore.drawing.live.marks import Dash, Mark
from logitcore.drawing.live.values import Now, Numbers


@dataclass(frozen=True, kw_only=True)
class Axis:
    """A chart's axis: its label, range and scale."""

    label: str | None = None
    name: str | None = None
    """The heading in the CSV, by default the label. An axis with no label needs one."""
    range: Numbers | None = None
    """Low and high, or on a log scale the reverse. By default it holds all the marks' values."""
    include: Numbers = ()
    """Values that the default range holds too."""
    floor: float | None = None
    ceiling: float | None = None
    """The default range ignores values below the floor and above the ceiling."""
    warp: float | None = None
    """The scale is linear up to about this size, and logarithmic beyond it."""
    log: bool = False
    percent: bool = False
    """Ticks and the CSV show shares times 100."""
    ticks: Numbers | None = None
    """Where they crowd, the earlier ones are kept."""
    names: Sequence[str] | None = None
    """Words to show for `ticks`. The CSV has the nearest one in place of a number."""
    margin: float | None = None
    """The room to the left of a y axis, in em."""

    @classmethod
    def of_bound(cls, top: float, warp: float) -> "Axis":
        """μ from 0. The scale is even, unless loose bounds would crowd out the tight ones."""
        return cls(label="Bound μ", name="μ", range=[0, top], warp=warp if top > 5 * warp else None)

    def spelt_out(self) -> "Axis":
        """With a label that owns up to the warp, for a chart that has the room."""
        return replace(self, label=f"{self.label} (large ones compressed)") if self.warp else self


@dataclass(frozen=True)
class Swatch:
    """An entry of a legend."""

    label: str
    colour: str
    dash: Dash = "solid"
    keys: Sequence[str] = ()
    """Those of the marks that it stands for."""
    tip: str | None = None


@dataclass(frozen=True, kw_only=True)
class Panel:
    """The heading and placement that charts and bars share."""

    kind: str = field(init=False)
    title: str
    """Panels with one title stand side by side, under the first one's note and tip."""
    note: str = ""
    tip: str | None = None
    area: str | None = None
    """Its place in the layout's grid, as named in live.css."""
    legend: Sequence[Swatch] = ()
    only: str | None = None
    """The choice of the scene's `Switch` under which it is drawn. By default, all."""
    grows: bool = False
    """It is laid out again when a new table arrives."""


@dataclass(frozen=True, kw_only=True)
class Chart(Panel):
    """Marks on two axes."""

    kind: str = field(default="chart", init=False)
    x: Axis
    y: Axis
    marks: Sequence[Mark]
    """Later ones lie on top, and those that move lie over those that do not."""
    testid: str | None = None
    square: bool = False


@dataclass(frozen=True, kw_only=True)
class Bar:
    """One row of `Bars`."""

    label: str
    entries: Sequence[int]
    """It shows the sum of these entries of the panel's `values`. With none, it is knocked out."""
    keys: Sequence[str]
    """Those of the marks that it stands for."""
    colour: str
    note: str = ""
    tip: str | None = None


@dataclass(frozen=True, kw_only=True)
class Bars(Panel):
    """A ranked list of signed bars, which follow the control."""

    kind: str = field(default="bars", init=False)
    values: Now
    rows: Sequence[Bar]
    headings: tuple[str, str, str, str]
    """Over the labels, the bars, the numbers and the notes."""
    largest: float
    """The size of a bar of full length."""
    warp: float | None = None
    """As for an `Axis`."""
