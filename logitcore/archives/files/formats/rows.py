"""The rows below a header, less those that hold no data: units, totals, remarks and footnotes."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import takewhile, zip_longest

import pandas as pd

from logitcore.archives.files.formats import thresholds
from logitcore.archives.files.formats.cells import (
    MISSING,
    VALUES,
    Row,
    distinct,
    is_prose,
    is_rule,
    kind,
    like_unit,
    usual_kind,
)
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.words import listed

_UNITS = "of units"
_TOTAL = r"(?i)(grand |sub-?)?(totals?|sum):?"
_MEAN = r"(?i)(totals?|sum(me)?|mean|average|median):?"
_SUMMARY = (
    r"(?i)((grand|monthly|annual|yearly) |sub-?)?(total(s|e|t|es)?|totaal|sum(me|ma|a)?|som(me)?"
    r"|gesamt|mean|average|avg|median|mittel(wert)?|moyenne|gemiddelde|normal|annual|count"
    r"|(max|min)(imum)?|sd|std\.?( ?dev)?|standard deviation)([ :.(].*)?"
)


class Pattern:
    """What a table's rows of data look like, from a sample of them."""

    def __init__(self, rows: Sequence[Row]) -> None:
        rows = [row[: thresholds.PATTERN_COLUMNS] for row in rows if len(_filled(row)) > 1]
        columns = list(zip_longest(*rows, fillvalue=""))
        self.kinds = [usual_kind(column) for column in columns] or [""]
        self.categories = {
            (place, cell)
            for place, column in enumerate(columns)
            for cell, count in Counter(column).items()
            if count > 1 and self.kinds[place] == kind(cell) == "word"
        }

    def is_remark(self, row: Row) -> bool:
        """Prose where numbers or dates belong, in a row with nothing that data has."""
        if self.categories & set(enumerate(row)) or any(kind(cell) in VALUES for cell in row):
            return False
        pairs = zip(self.kinds, row, strict=False)
        return any(usual in VALUES and is_prose(cell) for usual, cell in pairs)

    def is_footnote(self, row: Row) -> bool:
        """Below the data, it is enough that prose stands alone or in the place of the date."""
        if len(filled := _filled(row)) == 1 and is_prose(filled[0]):
            return True
        if self.kinds[0] in VALUES and is_prose(row[0]) and re.search(r":|\S \S+ \S", row[0]):
            return True
        dates = [cell for usual, cell in zip(self.kinds, row, strict=False) if usual == "date"]
        undated = self.kinds[0] == "date" or "date" not in map(kind, row)
        return self.is_remark(row) or (undated and bool(dates) and all(map(is_prose, dates)))


def make_sheet(name: str, header: Row | None, columns: Sequence[pd.Series]) -> Sheet:
    """A Sheet of columns of text. With no header, they are named by their places."""
    labels = distinct(header or range(1, len(columns) + 1))
    frame = pd.DataFrame(dict(zip(labels, columns, strict=True)), copy=False)
    sheet = Sheet(name, {})
    if not header:
        sheet.facts["headerless"] = "yes"
        sheet.notes.append(f"There is no header row, so the columns are named 1 to {len(labels)}.")
    kept = pd.Series(True, index=frame.index)
    for reason, places in _without_data(frame, header):
        if places := [place for place in places if kept[place]]:
            kept[places] = False
            rows = _rows(frame, places)
            sheet.notes.append(skipped(reason, rows))
            if reason == _UNITS:
                units = frame.iloc[places[0]].dropna().str.strip("()[]").items()
                sheet.units = {str(c): u for c, u in units if u == "m" or u.lower() not in MISSING}
    if not kept.all():
        frame = frame[kept].reset_index(drop=True)
    sheet.columns = {str(column): values for column, values in frame.items()}
    return sheet


def skipped(reason: str, rows: Sequence[Row]) -> str:
    """The note on rows that were left out, with the words that they start with."""
    starts = dict.fromkeys(repr(cells[0][:55]) for row in rows if (cells := _filled(row)))
    count = f"{len(rows):,} row{'s' * (len(rows) > 1)}"
    return f"Skipped {count} {reason}{': ' * bool(starts)}{listed(starts, 3)}."


def _without_data(frame: pd.DataFrame, header: Row | None) -> Iterator[tuple[str, Sequence[int]]]:
    """Each reason to leave rows out, with the places of those rows."""
    filled = frame.notna().sum(axis=1)
    yield "of empty cells", list(frame.index[filled == 0])
    places = frame.index[filled > 0]
    top, bottom = places[: thresholds.PATTERN_ROWS], places[::-1][: thresholds.FOOTER_ROWS]
    rows = dict(zip([*top, *bottom], _rows(frame, [*top, *bottom]), strict=True))
    pattern = Pattern([rows[place] for place in top])
    if header:
        yield "with the header again", _repeats(frame, header)
        units = next((place for place in top if _are_units(rows[place], pattern)), None)
        for place in top[:-1]:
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
        alone = frame.iloc[:, 0][filled == 1].dropna()
        yield (
            "of remarks",
            [n for n, cell in zip(alone.index, alone, strict=True) if is_prose(cell)],
        )


def _rows(frame: pd.DataFrame, places: Sequence[int]) -> list[Row]:
    return frame.iloc[:, : thresholds.PATTERN_COLUMNS].take(places).to_numpy(na_value="").tolist()


def _filled(row: Row) -> Row:
    return [cell.strip() for cell in row if cell.strip()]


def _repeats(frame: pd.DataFrame, header: Row) -> list[int]:
    named = [n for n, cell in enumerate(header) if cell.strip()][: thresholds.LABEL_COLUMNS]
    if all(kind(header[n]) == "number" for n in named):
        return []
    same = pd.concat([frame.iloc[:, n] == header[n].strip() for n in named], axis=1)
    return list(frame.index[same.all(axis=1)])


def _are_units(row: Row, pattern: Pattern) -> bool:
    """A row with no data, and a unit above a column that goes on with numbers."""
    pairs = zip(pattern.kinds, row, strict=False)
    above_values = any(usual in VALUES and like_unit(cell) for usual, cell in pairs)
    return above_values and not any(kind(cell) in VALUES for cell in row)


def _summaries(frame: pd.DataFrame, pattern: Pattern) -> tuple[list[int], list[int]]:
    """The rows that sum up others, and those that do so if they stand below the table.

    Among words, "Average" may be a category and "Max" a name. So a label there occurs once, and
    the first one is a total or a mean.
    """
    labels = frame.iloc[:, : thresholds.LABEL_COLUMNS]
    first = labels.iloc[:, 0]
    totals = first.str.fullmatch(_TOTAL)
    for usual, (_, cells) in zip(pattern.kinds, labels.items(), strict=False):
        if usual in VALUES:
            totals |= cells.str.fullmatch(_SUMMARY)
        if usual == "date":  # What follows a date is a value.
            break
    labelled = first[first.str.fullmatch(_SUMMARY)].drop_duplicates(keep=False)
    return list(frame.index[totals]), list(labelled.index[labelled.str.fullmatch(_MEAN).cummax()])
