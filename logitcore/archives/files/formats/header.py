"""Finding the header among title rows, and making a Sheet of the cells below it."""

import re
from collections import Counter
from collections.abc import Sequence

import pandas as pd

from logitcore.archives.files.formats.sheet import Sheet, distinct
from logitcore.archives.files.meaning import names
from logitcore.archives.files.meaning.numbers import MISSING
from logitcore.archives.files.meaning.units import spelled

TOP = 60
_NUMBER = re.compile(r"[-+−]?[\d.,]*\d[\d.,]*([eE][-+]?\d+)?")
_DATE = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}.*")
# A lone letter right after a number is more likely a quality flag than a unit.
_MEASURE = re.compile(r"[-+−]?[\d.,]*\d(\s+\D+|[^\d.,]{2,})")


def find_header(rows: Sequence[Sequence[str]]) -> int | None:
    """The row that is as wide as the data, and has the most known names, then the most words."""
    widths = Counter(len(row) for row in reversed(rows) if any(row))
    width = widths.most_common(1)[0][0] if widths else 0
    best, found = (0, 0), None
    for position, row in enumerate(rows if width > 1 else ()):
        cells = [cell.strip() for cell in row if cell.strip()]
        words = [cell for cell in cells if not _NUMBER.fullmatch(cell[:40])]
        # R leaves out the name of its row names.
        if len(row) < width - 1 or len(cells) < 2 or any(map(_DATE.fullmatch, words)):
            continue
        words = [word for word in words if word.casefold() not in MISSING]
        score = (sum(map(names.is_known, set(words[:100]))), len(set(words)))
        if score > best and (score[0] or len(words) == len(cells)):
            best, found = score, position
    return found


def make_sheet(name: str, header: Sequence[str], columns: Sequence[pd.Series]) -> Sheet:
    """Columns of text, less the rows that hold no data."""
    frame = pd.DataFrame(dict(zip(distinct(header), columns, strict=True)), copy=False)
    sheet = Sheet(name, {})
    filled = frame.notna().sum(axis=1)
    unwanted = {"empty rows": filled == 0}
    named = [position for position, cell in enumerate(header) if cell.strip()][:3]
    unwanted["repeats of the header"] = pd.concat(
        [frame.iloc[:, position] == header[position].strip() for position in named], axis=1
    ).all(axis=1)
    first = frame.iloc[:, 0]
    unwanted["rows of totals"] = first.str.fullmatch(r"(?i)(grand )?(totals?|sum|mean|average):?")
    # Words alone on a row below the data are a footnote.
    below = (filled > 1)[::-1].cumsum()[::-1] == 0
    if below.any():
        unwanted["footnotes"] = below & first.str.contains(r"[^\W\d]{3}")
    if len(frame):
        top = frame.iloc[0].dropna()
        units = {str(column): text.strip("()[]") for column, text in top.items()}
        units = {column: unit for column, unit in units.items() if unit.lower() not in MISSING}
        if len(top) > 1 and not any(map(_is_data, top)) and _may_be_units(top):
            sheet.units = units
            unwanted["row of units"] = pd.Series(frame.index == 0)
    drop = pd.Series(False, index=frame.index)
    for reason, rows in unwanted.items():
        if rows.any():
            sheet.note(f"Skipped {rows.sum():,} {reason}.")
            drop |= rows
    if drop.any():
        frame = frame[~drop].reset_index(drop=True)
    sheet.columns = {str(column): values for column, values in frame.items()}
    for column in sheet.columns:
        _take_unit(sheet, column)
    return sheet


def _take_unit(sheet: Sheet, column: str) -> None:
    """A unit typed after every number, as in "3.3 mm", is the unit of the column."""
    cells = sheet.columns[column]
    first = next(filter(None, (_MEASURE.fullmatch(str(cell)[:40]) for cell in cells[:20])), None)
    if not first or names.KEYS.get(names.plain(column), "obs") != "obs":
        return
    unit = first[1].strip()
    stated = sheet.units.get(column) or names.split_unit(column)[1] or unit
    # A bare 0 is often typed for a dry day. Any other number might be in another unit.
    bare = ~cells.str.endswith(unit, na=False) & cells.str.contains("[1-9]", na=False)
    if spelled(unit) and spelled(unit) == spelled(stated) and not bare.any():
        sheet.columns[column] = cells.str.removesuffix(unit).str.strip().replace("", None)
        sheet.units[column] = unit


def _may_be_units(cells: pd.Series) -> bool:
    """Bare dashes fill a row of units, where a row of missing data would have NA."""
    return any(spelled(cell) or cell[0] in "([" or cell in ("-", "h", "%") for cell in cells)


def _is_data(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell[:40]) or _DATE.fullmatch(cell))
