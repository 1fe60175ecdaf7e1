"""A table whose cells are bars on one scale, in plain HTML."""

import html
from collections.abc import Sequence
from typing import Literal, NamedTuple

from logitcore.drawing.html_charts import styled


class Bar(NamedTuple):
    """A value and the text beside it, with its interval if it has one."""

    value: float
    text: str
    interval: tuple[float, float] | None = None


class Row(NamedTuple):
    name: str
    colour: str
    bars: Sequence[Bar]
    kind: Literal["main", "part", "total"] = "main"
    """A part is indented below the main row before it."""


def bar_table(headings: Sequence[tuple[str, str]], rows: Sequence[Row]) -> str:
    """The HTML of the table. Each heading is a title and a line that explains it.

    The first heading is over the names. The first column of bars has room for intervals.
    """
    ends = [end for row in rows for bar in row.bars for end in (bar.value, *(bar.interval or ()))]
    high = max([*ends, 1])
    low = max(min([*ends, 0]), -high)

    def between(first: float, last: float) -> str:
        left, right = (100 * (max(x, low) - low) / (high - low) for x in sorted((first, last)))
        return f"left:{left:.2f}%;width:{right - left:.2f}%"

    def cell(bar: Bar) -> str:
        marks = {"zero": (0, 0), "fill": (0, bar.value), "whisker": bar.interval}
        drawn = "".join(
            f'<i class="{n}" style="{between(*at)}"></i>' for n, at in marks.items() if at
        )
        return (
            f'<div role="cell"><b>{html.escape(bar.text)}</b><div class="track">{drawn}</div></div>'
        )

    head = "".join(
        f'<div role="columnheader"><b>{html.escape(title)}</b>{html.escape(line)}</div>'
        for title, line in headings
    )
    body = "".join(
        f'<div role="row" class="{row.kind}" style="--own:{row.colour}">'
        f'<div role="rowheader">{html.escape(row.name)}</div>{"".join(map(cell, row.bars))}</div>'
        for row in rows
    )
    return styled(
        f'<div class="bar-table" role="table"><div role="row">{head}</div>{body}</div>', __file__
    )
