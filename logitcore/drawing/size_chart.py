"""Skill against the size of a set of inputs, a row a size, in plain HTML."""

import html
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np


class Step(NamedTuple):
    """One size of set."""

    size: str
    change: str
    """How it differs from the set before, a line a change."""
    colour: str
    skill: tuple[float, float, float]
    """In per cent: the estimate, and its interval's ends."""
    note: str
    marked: bool = False


def size_chart(headings: Sequence[str], steps: Sequence[Step], band: tuple[float, float]) -> str:
    """The HTML of a table with each step's skill drawn over a shaded `band`.

    The three `headings` are for the inputs, the skill and the note.
    """
    values = np.array([step.skill for step in steps]).clip(-100, 100)
    low, high = min(np.nanmin(values), band[0]), max(np.nanmax(values), band[1])
    apart = next(step for step in (1, 2, 5, 10, 20, 50) if high - low <= 6 * step)
    ticks = [apart * k for k in range(int(np.floor(low / apart)), int(np.ceil(high / apart)) + 1)]

    def at(value: float) -> float:
        return float(np.interp(value, [ticks[0], ticks[-1]], [0, 100]))

    def stretch(kind: str, start: float, end: float) -> str:
        return f'<i class="{kind}" style="left:{at(start):.2f}%;right:{100 - at(end):.2f}%"></i>'

    def row(cells: Sequence[str], role: str = "cell", attributes: str = "") -> str:
        inside = "".join(f'<div role="{role}">{cell}</div>' for cell in cells)
        return f'<div role="row"{attributes}>{inside}</div>'

    behind = "".join(stretch("grid", tick, tick) for tick in ticks) + stretch("band", *band)
    scale = "".join(f'<span style="left:{at(t):.2f}%">{_minus(f"{t} %")}</span>' for t in ticks)
    inputs, skill, note = map(html.escape, headings)
    rows = [row([inputs, f'{skill}<div class="track">{scale}</div>', note], "columnheader")]
    for step in steps:
        value, start, end = step.skill
        said = _minus(f"{value:z.1f} % ({start:z.0f} to {end:z.0f} %)")
        marks = stretch("span", start, end) + stretch("dot", value, value)
        cells = [
            f"<b>{html.escape(step.size)}</b><span>{html.escape(step.change)}</span>",
            f'<div class="track" role="img" title="{said}" aria-label="{said}">'
            f"{behind}{marks}</div>",
            f"<b>{_minus(f'{value:z.1f} %')}</b><span>{html.escape(step.note)}</span>",
        ]
        marked = ' class="marked"' * step.marked
        rows.append(row(cells, attributes=f' style="--own:{step.colour}"{marked}'))
    style = Path(__file__).with_suffix(".css").read_text("utf-8")
    return f'<div class="sizes" role="table">{"".join(rows)}</div><style>{style}</style>'


def _minus(text: str) -> str:
    return text.replace("-", "−")
