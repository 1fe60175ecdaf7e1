"""A table whose cells are shaded by their values, on one scale, in plain HTML."""

import html
from collections.abc import Sequence
from typing import Literal, NamedTuple

from logitcore.drawing.html_charts import styled

DARKEST = 60  # per cent of the row's colour: text stays legible on it, light or dark


class Cell(NamedTuple):
    """A text, shaded by `value`, above a smaller one."""

    text: str
    value: float = 0.0
    detail: str = ""
    """Such as an interval. A phone leaves it out where the columns are many."""
    verdict: str = ""


class Row(NamedTuple):
    name: str
    colour: str
    cells: Sequence[Cell]
    kind: Literal["main", "part", "total"] = "main"
    """A part is indented below the main row before it."""


def shaded_table(corner: str, headings: Sequence[str], rows: Sequence[Row], marked: int) -> str:
    """The HTML of the table, with the column `marked` framed. If too wide, it scrolls sideways."""
    high = max([1, *(cell.value for row in rows for cell in row.cells)])

    def cell(at: int, one: Cell) -> str:
        text, detail, verdict = map(html.escape, (one.text, one.detail, one.verdict))
        shade = DARKEST * (max(one.value, 0) / high) ** 0.7  # so that a few points still show
        return (
            f'<div role="cell" class="{"marked" * (at == marked)}" title="{detail}" '
            f'style="--shade:{shade:.0f}%"><b>{text}</b><small>{detail}</small><em>{verdict}</em>'
            "</div>"
        )

    head = "".join(
        f'<div role="columnheader" class="{"marked" * (at == marked)}">{html.escape(name)}</div>'
        for at, name in enumerate(headings)
    )
    body = "".join(
        f'<div role="row" class="{row.kind}" style="--own:{row.colour}">'
        f'<div role="rowheader"><span>{html.escape(row.name)}</span></div>'
        f"{''.join(cell(*entry) for entry in enumerate(row.cells))}</div>"
        for row in rows
    )
    letters = min(max(len(word) for name in headings for word in name.split()), 12)
    return styled(
        f'<div class="shaded-table{" crowded" * (len(headings) > 6)}" role="table" tabindex="0" '
        f'style="--columns:{len(headings)};--letters:{letters}"><div role="row">'
        f'<div role="columnheader"><span>{html.escape(corner)}</span></div>{head}</div>'
        f"{body}</div>",
        __file__,
    )
