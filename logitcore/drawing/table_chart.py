"""A chart that is a table, in plain HTML. A page of them need not wait for Plotly to load."""

from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np

STYLE = Path(__file__).with_suffix(".css")
DARKEST = 60  # per cent of the row's colour: text stays legible on it, light or dark
LOWEST = -100  # values are points of skill, and below this their digits mean nothing


class Column(NamedTuple):
    """A heading, and how the cells below it show their values. Those of a kind share a scale."""

    heading: str
    kind: Literal["text", "bar", "dot", "shade"] = "text"
    detail: str = ""
    """A line that explains the heading."""
    width: float = 1
    """Relative to the other columns. A bar's number takes its own room."""
    band: tuple[float, float] = (0, 0)
    """A stretch of the scale that is shaded behind bars and dots, with a line at its end."""
    reach: float = 0
    """The scale of bars goes at least this far."""
    framed: bool = False


class Cell(NamedTuple):
    """Words, and a value with the `number` that says it. A dot's number is its tooltip."""

    text: str = ""
    number: str = ""
    value: float = 0
    interval: tuple[float, float] | None = None
    detail: str = ""
    """Small print. A phone leaves it out where the columns are many."""
    hollow: bool = False


class Row(NamedTuple):
    """Cells from the first column on, of which the first names the row."""

    cells: Sequence[Cell]
    colour: str
    kind: Literal["plain", "marked", "main", "part", "total"] = "plain"
    """A part is indented below the main row before it."""


def table_chart(columns: Sequence[Column], rows: Sequence[Row]) -> str:
    """The HTML of the table, with its style sheet. If too wide, it scrolls sideways."""
    ticks = {column.kind: _ticks(column, columns, rows) for column in columns}
    head = "".join(_heading(column, ticks[column.kind]) for column in columns)
    body = ""
    for row in rows:
        cells = "".join(
            _cell("cell" if at else "rowheader", cell, column, ticks[column.kind])
            for at, (column, cell) in enumerate(zip(columns, row.cells, strict=False))
        )
        body += f'<div role="row" class="{row.kind}" style="--own:{row.colour}">{cells}</div>'
    # On a phone, the names and the dots each get a whole line, and the other columns share one.
    sharing = [column for column in columns[1:] if column.kind != "dot"]
    phone = "pair" if len(sharing) == 1 else "crowded" if len(sharing) > 6 else "stacked"
    letters = max((len(word) for column in sharing for word in column.heading.split()), default=0)
    widths = " ".join(_width(column) for column in columns)
    return (
        f'<div class="table-chart {phone}" role="table" tabindex="0" style="--widths:{widths};'
        f'--sharing:{len(sharing)};--letters:{min(letters, 12)}"><div role="row">{head}</div>'
        f"{body}</div><style>{STYLE.read_text('utf-8')}</style>"
    )


def _width(column: Column) -> str:
    least = {"text": "7em", "shade": "max(4.2em, var(--letters) * 0.62em)"}.get(column.kind, "0")
    number = "max-content " if column.kind == "bar" else ""
    return f"{number}minmax({least}, {column.width:g}fr)"


def _ticks(column: Column, columns: Sequence[Column], rows: Sequence[Row]) -> np.ndarray:
    """The scale of this column's kind: round numbers for dots, and else only its two ends."""
    ends = [*column.band]
    for row in rows:
        for other, cell in zip(columns, row.cells, strict=False):
            if other.kind == column.kind:
                ends += [cell.value, *(cell.interval or ())]
    low, high = max(np.nanmin(ends), LOWEST), np.nanmax(ends)
    if column.kind != "dot":
        high = max(high, column.reach, 1)
        return np.array([max(low, -high), high])
    least = (high - low or 1) / 6
    steps = np.array([1, 2, 5, 10]) * 10 ** np.floor(np.log10(least))
    step = steps[steps >= least][0]
    return step * np.arange(np.floor(low / step), np.floor(high / step) + 2)


def _heading(column: Column, ticks: np.ndarray) -> str:
    inside = f"<b>{escape(column.heading)}</b><span>{escape(column.detail)}</span>"
    if column.kind == "dot":
        labels = (_mark("tick", ticks, t, t, f"{t:zg}".replace("-", "−")) for t in ticks)
        inside += f'<div class="track">{"".join(labels)}</div>'
    return f'<div role="columnheader" class="{_classes(column)}">{inside}</div>'


def _cell(role: str, cell: Cell, column: Column, ticks: np.ndarray) -> str:
    said = {"b": cell.number, "small": cell.detail, "span": cell.text}
    inside = "".join(f"<{tag}>{escape(text)}</{tag}>" for tag, text in said.items() if text)
    band = _mark("band", ticks, *column.band)
    whisker = _mark("whisker", ticks, *cell.interval) if cell.interval else ""
    more = ""
    if column.kind == "bar":
        inside += f'<div class="track">{band}{_mark("fill", ticks, 0, cell.value)}{whisker}</div>'
    elif column.kind == "dot":
        grid = "".join(_mark("grid", ticks, tick, tick) for tick in ticks)
        point = _mark("point hollow" if cell.hollow else "point", ticks, cell.value, cell.value)
        label = f'role="img" title="{escape(cell.number)}" aria-label="{escape(cell.number)}"'
        inside = f'<div class="track" {label}>{grid}{band}{whisker}{point}</div>'
    elif column.kind == "shade":
        shade = DARKEST * (max(cell.value, 0) / ticks[-1]) ** 0.7  # so that a few points still show
        more = f' title="{escape(cell.detail)}" style="--shade:{shade:.0f}%"'
    return f'<div role="{role}" class="{_classes(column)}"{more}>{inside}</div>'


def _classes(column: Column) -> str:
    return f"{column.kind} framed" if column.framed else column.kind


def _mark(kind: str, ticks: np.ndarray, start: float, end: float, text: str = "") -> str:
    """An element that stretches between two values of a scale."""
    left, right = np.interp(sorted([start, end]), ticks[[0, -1]], [0, 100])
    return f'<i class="{kind}" style="left:{left:.2f}%;right:{100 - right:.2f}%">{text}</i>'
