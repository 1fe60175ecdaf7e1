"""A ranked table with intervals and bars, in plain HTML: it shows before Plotly has loaded."""

import html
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np


class Entry(NamedTuple):
    name: str
    colour: str
    interval: tuple[float, float, float]
    """The estimate, and its two ends."""
    hollow: bool
    verdict: str
    share: float
    note: str


def ledger(headings: Sequence[str], entries: Sequence[Entry]) -> str:
    """The five headings are for the name, interval, verdict, share and note."""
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
    style = Path(__file__).with_suffix(".css").read_text("utf-8")
    return f'<div class="ledger" role="table">{"".join(rows)}</div><style>{style}</style>'


def _ticks(values: np.ndarray) -> np.ndarray:
    """Round numbers that enclose the values."""
    least = (np.ptp(values) or 1) / 5
    steps = np.array([1, 2, 5, 10]) * 10 ** np.floor(np.log10(least))
    step = steps[steps >= least][0]
    return step * np.arange(np.floor(values.min() / step), np.floor(values.max() / step) + 2) + 0.0
