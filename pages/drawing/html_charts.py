"""Forest plots and heat maps in plain HTML. A page of them need not wait for Plotly to load."""

import html
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd


class Entry(NamedTuple):
    """One row of a forest plot."""

    name: str
    colour: str
    interval: tuple[float, float, float]
    """The estimate, and its two ends."""
    hollow: bool
    verdict: str
    share: float = 0
    note: str = ""


def forest_plot(headings: Sequence[str], entries: Sequence[Entry]) -> str:
    """The HTML of a table with an estimate and its interval drawn in each row.

    The `headings` are for the name, interval and verdict; and, if shown, the share and note.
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
        rows.append(row(cells[: len(headings)], style=f"--own:{entry.colour}"))
    scale = "".join(f'<b style="left:{at(t)}">{t:g}</b>' for t in ticks).replace(">-", ">−")
    rows.insert(1, row(["", f'<div class="track">{scale}</div>']))
    return _styled(f'<div class="ledger of-{len(headings)}" role="table">{"".join(rows)}</div>')


def heat_map(caption: str, text: pd.DataFrame, depth: pd.DataFrame) -> str:
    """The HTML of a heat map: each cell of `text`, shaded by its `depth` from 0 to 1."""
    head = f'<th scope="col" style="width:{74 / text.shape[1]:.1f}%">'
    heads = "".join(f"{head}{html.escape(str(name))}</th>" for name in text)
    rows = [f"<tr><td></td>{heads}</tr>"]
    for name, words in text.iterrows():
        cells = "".join(
            f'<td style="--depth:{shade:.2f}">{html.escape(word)}</td>'
            for word, shade in zip(words, depth.loc[str(name)], strict=True)
        )
        rows.append(f'<tr><th scope="row">{html.escape(str(name))}</th>{cells}</tr>')
    table = f"<table><caption>{html.escape(caption)}</caption>{''.join(rows)}</table>"
    return _styled(f'<div class="ledger tiles">{table}</div>')


def _styled(markup: str) -> str:
    return f"{markup}<style>{Path(__file__).with_suffix('.css').read_text('utf-8')}</style>"


def _ticks(values: np.ndarray) -> np.ndarray:
    """Round numbers that enclose the values."""
    least = (np.ptp(values) or 1) / 5
    steps = np.array([1, 2, 5, 10]) * 10 ** np.floor(np.log10(least))
    step = steps[steps >= least][0]
    return step * np.arange(np.floor(values.min() / step), np.floor(values.max() / step) + 2) + 0.0
