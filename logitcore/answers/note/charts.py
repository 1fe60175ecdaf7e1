"""The note's two charts, each with its table. They need no script, so they print anywhere."""

from collections.abc import Sequence
from math import isnan
from typing import NamedTuple

import pandas as pd

from logitcore.answers.importance.parts import with_interval
from logitcore.drawing.palette import BLUE, GREY, RED
from logitcore.drawing.table_chart import Cell, Column, Row, table_chart
from logitcore.studies.calibration import ForecastBin
from logitcore.validation.intervals import Estimate

TOPS = (0.02, 0.1, 0.2, 0.5, 1.0)  # where the axes may end: a rare event would fill only a corner
LEFT, BOTTOM, WIDTH, HEIGHT = 58, 178, 192, 168


class Bar(NamedTuple):
    """A part of the skill, with the whole points that it is written as."""

    name: str
    number: str
    share: Estimate
    colour: str = GREY


def shares(parts: Sequence[Bar], total: Bar) -> tuple[str, pd.DataFrame]:
    """A bar for each part of the skill, and one for all of it."""
    rows = []
    for bar in (*parts, total):
        value, low, high = (100 * x for x in bar.share)
        cell = Cell(number=bar.number, value=value, interval=None if isnan(low) else (low, high))
        rows.append(Row([Cell(bar.name), cell], bar.colour, "total" if bar is total else "plain"))
    columns = [Column("Input"), Column("Points of skill", "bar", "with 95\u00a0% intervals")]
    table = [{"Input": bar.name} | with_interval("Share", bar.share) for bar in (*parts, total)]
    return table_chart(columns, rows), pd.DataFrame(table)


def reliability(bins: Sequence[ForecastBin], fault: ForecastBin | None) -> tuple[str, pd.DataFrame]:
    """A dot for each bin, on the bar within which chance would keep it. The `fault` is red."""
    dots = [(one, BLUE) for one in bins] + ([(fault, RED)] if fault else [])
    rows = [(one.forecast, one.observed, *one.consistency_interval()) for one, _ in dots]
    top = next(end for end in TOPS if end >= max(map(max, rows)))

    def x(share: float) -> str:
        return f"{LEFT + WIDTH * share / top:.1f}"

    def y(share: float) -> str:
        return f"{BOTTOM - HEIGHT * share / top:.1f}"

    marks = [
        f'<path d="M{x(0)} {y(top)}V{y(0)}H{x(top)}" fill="none" stroke="{GREY}"/>',
        f'<path d="M{x(0)} {y(0)}L{x(top)} {y(top)}" stroke="{GREY}" stroke-dasharray="2 3"/>',
        *(
            f'<path d="M{x(said)} {y(low)}V{y(high)}" stroke="{GREY}" stroke-width="5" '
            'opacity="0.45"/>'
            for said, _, low, high in rows
        ),
        *(
            f'<circle cx="{x(one.forecast)}" cy="{y(one.observed)}" r="4" fill="{colour}"/>'
            for one, colour in dots
        ),
    ]
    for tick in (0, top / 2, top):
        marks += [
            f'<text x="{x(tick)}" y="{BOTTOM + 16}">{100 * tick:g}</text>',
            f'<text x="{LEFT - 7}" y="{y(tick)}" dy="4" text-anchor="end">{100 * tick:g}</text>',
        ]
    marks += [
        f'<text x="{x(top / 2)}" y="{BOTTOM + 33}">Chance given (%)</text>',
        f'<text transform="translate(20 {y(top / 2)}) rotate(-90)">Event came (%)</text>',
    ]
    headings = ["Chance given, %", "Event came, %", "By luck, % (low)", "By luck, % (high)"]
    return (
        '<svg viewBox="0 0 270 216" text-anchor="middle" role="img" aria-label="How often the '
        f'event came, against the chance given">{"".join(marks)}</svg>',
        100 * pd.DataFrame(rows, columns=headings),
    )
