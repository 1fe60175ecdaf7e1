"""The rows below a header, less those that hold no data: units, totals, remarks and footnotes."""

from collections.abc import Iterator, Sequence
from itertools import compress, islice, takewhile

import numpy as np
import pandas as pd

from logitcore.archives.files import thresholds
from logitcore.archives.files.formats.cells import (
    MISSING,
    USES,
    VALUES,
    Pattern,
    Row,
    distinct,
    filled,
    is_prose,
    is_rule,
    kind,
    type_rows,
)
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.words import listed

_UNITS, _TYPES = "of units", "of types"
_TOTAL = r"(?i)(grand |sub-?)?(totals?|sum):?"
_MEAN = r"(?i)(totals?|sum(me)?|mean|average|median):?"
_SUMMARY = (
    r"(?i)((grand|monthly|annual|yearly) |sub-?)?(total(s|e|t|es)?|totaal|sum(me|ma|a)?|som(me)?"
    r"|gesamt|mean|average|avg|median|mittel(wert)?|moyenne|gemiddelde|normal|annual|count"
    r"|(max|min)(imum)?|sd|std\.?( ?dev)?|standard deviation)([ :.(].*)?"
)


def make_sheet(name: str, header: Row | None, columns: Sequence[pd.Series]) -> Sheet:
    """A Sheet of columns of text. With no header, they are named by their places."""
    labels = distinct(header or range(1, len(columns) + 1))
    sheet = Sheet(name, dict(zip(labels, columns, strict=True)), headerless=not header)
    first = dict(islice(sheet.columns.items(), thresholds.PATTERN_COLUMNS))
    frame = pd.DataFrame(first, copy=False)
    if (frame.notna().sum(axis=1) < 2).any():  # Only the rest can show that a row is empty.
        frame = pd.DataFrame(sheet.columns, copy=False)
    if not header:
        sheet.notes.append(f"There is no header row, so the columns are named 1 to {len(labels)}.")
    kept = pd.Series(True, index=frame.index)
    for reason, places in _without_data(frame, header):
        if places := [place for place in places if kept[place]]:
            kept[places] = False
            sheet.notes.append(skipped(reason, _rows(frame, places)))
            if reason == _UNITS:
                units = _whole_row(sheet, places[0]).str.strip("()[]").items()
                sheet.units = {str(c): u for c, u in units if u == "m" or u.lower() not in MISSING}
            elif reason == _TYPES and len(places) > 1:
                uses = _whole_row(sheet, places[1]).items()
                sheet.roles = {str(column): USES[use] for column, use in uses if use in USES}
    return sheet if kept.all() else sheet.take(np.flatnonzero(kept))


def _whole_row(sheet: Sheet, place: int) -> pd.Series:
    cells = {name: column.iloc[place] for name, column in sheet.columns.items()}
    return pd.Series(cells, dtype="str").dropna()


def skipped(reason: str, rows: Sequence[Row]) -> str:
    """The note on rows that were left out, with the words that they start with."""
    starts = dict.fromkeys(repr(words[0][:55]) for row in rows if (words := filled(row)))
    said = f"Skipped {len(rows):,} {'rows' if len(rows) > 1 else 'row'} {reason}"
    return f"{said}: {listed(starts, 3)}." if starts else f"{said}."


def _without_data(frame: pd.DataFrame, header: Row | None) -> Iterator[tuple[str, Sequence[int]]]:
    """Each reason to leave rows out, with the places of those rows."""
    counts = frame.notna().sum(axis=1)
    yield "of empty cells", list(frame.index[counts == 0])
    places = frame.index[counts > 0]
    top, bottom = places[: thresholds.PATTERN_ROWS], places[::-1][: thresholds.FOOTER_ROWS]
    rows = dict(zip([*top, *bottom], _rows(frame, [*top, *bottom]), strict=True))
    pattern = Pattern([rows[place] for place in top if len(filled(rows[place])) > 1])
    if header:
        yield "with the header again", _repeats(frame, header)
        units = next((place for place in top if pattern.is_units(rows[place])), None)
        types = type_rows([rows[place] for place in top])
        yield _TYPES, list(top[:types])
        for place in top[types:-1]:
            if place == units:
                yield _UNITS, [place]
            elif is_rule(" ".join(rows[place])) or pattern.is_remark(rows[place]):
                yield "under the header", [place]
            else:
                break
    totals, labelled = _summaries(frame, pattern)
    yield "of totals or means", totals

    def is_footer(place: int) -> bool:
        row = rows[place]
        return place in {*totals, *labelled} or pattern.is_footnote(row) or is_rule(" ".join(row))

    yield "below the table", sorted(takewhile(is_footer, bottom))
    if pattern.kinds[0] in VALUES:
        alone = frame.iloc[:, 0][counts == 1].dropna()
        yield "of remarks", list(compress(alone.index, map(is_prose, alone)))


def _rows(frame: pd.DataFrame, places: Sequence[int]) -> list[Row]:
    return frame.iloc[:, : thresholds.PATTERN_COLUMNS].take(places).to_numpy(na_value="").tolist()


def _repeats(frame: pd.DataFrame, header: Row) -> list[int]:
    named = [n for n, cell in enumerate(header[: frame.shape[1]]) if cell.strip()]
    named = named[: thresholds.LABEL_COLUMNS]
    if all(kind(header[n]) == "number" for n in named):
        return []
    same = pd.concat([frame.iloc[:, n] == header[n].strip() for n in named], axis=1)
    return list(frame.index[same.all(axis=1)])


def _summaries(frame: pd.DataFrame, pattern: Pattern) -> tuple[list[int], list[int]]:
    """The rows that sum up others, and those that do so if they stand below the table.

    Among words, "Average" may be a category and "Max" a name. So a label there occurs once, and
    the first one is a total or a mean.
    """
    labels = frame.iloc[:, : thresholds.LABEL_COLUMNS]
    first = labels.iloc[:, 0]
    totals = first.str.fullmatch(_TOTAL)
    for usual, (_, column) in zip(pattern.kinds, labels.items(), strict=False):
        if usual in VALUES:
            totals |= column.str.fullmatch(_SUMMARY)
        if usual == "date":  # What follows a date is a value.
            break
    labelled = first[first.str.fullmatch(_SUMMARY)].drop_duplicates(keep=False)
    return list(frame.index[totals]), list(labelled.index[labelled.str.fullmatch(_MEAN).cummax()])
