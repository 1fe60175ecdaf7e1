"""Forest plots in plain HTML. A page of them need not wait for Plotly to load."""

import html
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np


class Entry(NamedTuple):
    """One row of a forest plot."""

    name: str
    colour: str
    interval: tuple[float, float, float]
    """The estimate, and its two ends."""
    hollow: bool
    verdict: str
    share: float
    note: str


def forest_plot(headings: Sequence[str], entries: Sequence[Entry]) -> str:
    """The HTML of a table with an estimate and its interval drawn in each row.

    The `headings` are for the name, the interval, the verdict, the share and the note.
    """
    ticks = _ticks(np.append([entry.interval for entry in entries], 0))

    def at(value: float) -> str:
        return f"{100 * (value - ticks[0]) / (ticks[-1] - ticks[0]):.2f}%"

    def row(cells: Sequence[str], role: str = "cell", style: str = "") -> str:
        inside = "".join(f'<div role="{role}">{cell}</div>' for cell in cells)
        return f'<div role="row" style="{style}">{inside}</div>'

    grid = "".join(f'<i class="{"grid" if t else "zero"}" style="left:{at(t)}"></i>' for t in ticks)
    rows = [row([html.escape(heading) for heading in headings], "columnheader")]
    for entry in entries:
        value, low, high = entry.interval
        said = f"{value:.1f} ({low:.1f} to {high:.1f})".replace("-", "−")
        cells = [
            html.escape(entry.name),
            f'<div class="track" role="img" title="{said}" aria-label="{said}">{grid}'
            f'<i class="span" style="left:{at(low)};right:calc(100% - {at(high)})"></i>'
            f'<i class="dot{" hollow" * entry.hollow}" style="left:{at(value)}"></i></div>',
            html.escape(entry.verdict),
            f'<b>{100 * entry.share:.0f} %</b><i style="width:{60 * entry.share:.0f}%"></i>',
            html.escape(entry.note),
        ]
        rows.append(row(cells, style=f"--own:{entry.colour}"))
    scale = "".join(f'<b style="left:{at(t)}">{t:g}</b>' for t in ticks).replace(">-", ">−")
    rows.insert(1, row(["", f'<div class="track">{scale}</div>']))
    return styled(f'<div class="ledger" role="table">{"".join(rows)}</div>', __file__)


def styled(markup: str, module: str) -> str:
    """The markup with the style sheet that lies beside the file `module`."""
    return f"{markup}<style>{Path(module).with_suffix('.css').read_text('utf-8')}</style>"


def _ticks(values: np.ndarray) -> np.ndarray:
    """Round numbers that enclose the values."""
    least = (np.ptp(values) or 1) / 5
    steps = np.array([1, 2, 5, 10]) * 10 ** np.floor(np.log10(least))
    step = steps[steps >= least][0]
    return step * np.arange(np.floor(values.min() / step), np.floor(values.max() / step) + 2) + 0.0
