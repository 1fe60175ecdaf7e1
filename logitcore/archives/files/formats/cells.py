"""Cells of text: their one spelling, and what they and their rows look like before being read."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import Literal

import numpy as np
import pandas as pd
import pyarrow
import pyarrow.compute
from pandas.arrays import ArrowStringArray

from logitcore.archives.files import thresholds

Kind = Literal["", "number", "date", "word"]
Row = Sequence[str]

VALUES = ("number", "date")
TRACES = ("t", "tr", "tr.", "trace", "ip", "<0.1", "<0,1", "<0.05", "<0,05", "<0.01")
TRUTHS = {"true": "1", "false": "0", "yes": "1", "no": "0"}
MISSING = {
    *("", "na", "n/a", "n.a.", "nan", "nat", "<na>", "null", "none", "nil", "missing", "m", "\\n"),
    *("-", "--", "---", "–", "—", ".", "..", "?", "*", "#n/a", "#value!", "#div/0!", "#num!"),
}
_TEXT = pd.StringDtype("pyarrow", na_value=np.nan)
_NUMBER = re.compile(r"[-+−]?[.,]?\d([\d.,']|\s\d{3})*([eE][-+]?\d+)?(?<!,)|\d\d?(:\d\d){1,2}")
MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = re.compile(
    rf"(?i)(\d{{1,4}}([-/.])\d\d?\2\d{{1,4}}|(\d\d?[- ]?{MONTH}|{MONTH} \d\d?,?)[- ]?\d{{2,4}})"
    r"([ T_.].*)?"
)
_UNIT = re.compile(
    r"(?i)[(\[].*[)\]]|[a-z]{0,2}[/%°].{0,5}|[-hk]|(0[.,]1 ?)?[cm]?m|in(ch(es)?)?|[hk]?pa|mb(ar)?"
    r"|deg(rees?)?[ _]?[cfkt]?|celsius|kelvin|fahrenheit|(milli)?met(re|er)s|kg ?/?m.*"
)
_TYPE = re.compile(
    r"<?([cdst]|continuous|discrete|nominal|numeric|real|double|dbl|float|int(eger)?|text"
    r"|object|str(ing)?|chr|character|factor|fct|category|bool(ean)?|logical|lgl)(32|64)?>?"
)
USES = dict.fromkeys(("class", "c"), "obs") | dict.fromkeys(("meta", "m", "ignore", "i"), "ignore")
"""The roles that Orange states in the row below its types."""
_DATE_IN_WORDS = re.compile(r"(?<!\d)\d\d?(\W+[^\W\d]+)*\W+\d{4}|\d\W[^\W\d]+\W+\d\d")
# Lines drawn with characters, and the row of column widths in the USGS's RDB files.
_RULE = re.compile(r"[+|: \t]*[-=_]{3}[-=_+|: \t]*|(\d+[sdn]\s)+\d+[sdn]")
_INVISIBLE = re.compile("[\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
_SPACES = re.compile("[\xa0\u2000-\u200a\u202f]")


@lru_cache(maxsize=2**14)  # The first rows are looked at many times.
def kind(cell: str) -> Kind:
    cell = cell.strip()[: thresholds.CELL_CHARACTERS]
    if cell.casefold() in MISSING:
        return ""
    return "date" if _DATE.fullmatch(cell) else "number" if _NUMBER.fullmatch(cell) else "word"


def _usual_kind(column: Row) -> Kind:
    counts = Counter(filter(None, map(kind, column)))
    return max(counts, key=lambda found: (counts[found], found != "word")) if counts else ""


def filled(row: Row) -> list[str]:
    return [cell.strip() for cell in row[: thresholds.PATTERN_COLUMNS] if cell.strip()]


def count_values(row: Row) -> int:
    return sum(kind(cell) in VALUES for cell in row[: thresholds.PATTERN_COLUMNS])


def is_prose(cell: str) -> bool:
    """Words that are no value: no trace, no yes or no, and no date in another language."""
    text = cell.strip().lower()
    value = kind(text) != "word" or text in (*TRACES, *TRUTHS) or _DATE_IN_WORDS.search(text[:20])
    return not value and bool(re.search(r"[^\W\d]{3}|[^\W\d] [^\W\d]| = ", text))


def is_rule(line: str) -> bool:
    return bool(_RULE.fullmatch(line.strip()))


def like_unit(cell: str) -> bool:
    """Bare dashes fill a row of units, where a row of missing data would have NA."""
    text = cell.strip()[: thresholds.CELL_CHARACTERS]
    return bool(_UNIT.fullmatch(text)) and text not in ("M", "MM", "N/A", "n/a")


def type_rows(rows: Sequence[Row]) -> int:
    """How many of the rows under a header give the columns' types and uses, and no data.

    A type is a word that does not come again in its column, or a list of the column's values.
    """
    if len(rows) < 3 or count_values(rows[0]):
        return 0
    columns = zip_longest(*(row[: thresholds.PATTERN_COLUMNS] for row in rows), fillvalue="")
    types = [top for top, _, *data in columns if _TYPE.fullmatch(top) and top not in data]
    others = (cell for cell in filled(rows[0]) if cell not in types)
    if len(types) < 2 or not all(re.search(r"(?i) |^<?(date|time|dttm)", cell) for cell in others):
        return 0
    return 2 if set(filled(rows[1])) <= set(USES) else 1


class Pattern:
    """What a table's rows of data look like, from a sample of them."""

    def __init__(self, rows: Sequence[Row]) -> None:
        rows = [row[: thresholds.PATTERN_COLUMNS] for row in rows]
        self.columns = list(zip_longest(*rows, fillvalue=""))
        self.kinds = [_usual_kind(column) for column in self.columns] or [""]

    def measured(self, row: Row) -> list[str]:
        """Its cells in the columns of numbers or dates."""
        return [cell for usual, cell in zip(self.kinds, row, strict=False) if usual in VALUES]

    def _agreements(self, row: Row) -> list[bool]:
        """For each of those cells that is not missing: whether it is of its column's kind."""
        pairs = zip(self.kinds, map(kind, row), strict=False)
        return [usual == own for usual, own in pairs if usual in VALUES and own]

    def fits(self, row: Row) -> bool:
        return set(self._agreements(row)) == {True}

    def nearly_fits(self, row: Row) -> bool:
        """A cell may be odd, and the row may end early."""
        odd, measured = self._agreements(row).count(False), len(self.measured(row))
        return sum(map(bool, row)) > 1 and measured >= max(2 * odd, 1)

    def is_units(self, row: Row) -> bool:
        """A row with no data, and a unit above a column that goes on with numbers."""
        return not count_values(row) and any(map(like_unit, self.measured(row)))

    def is_remark(self, row: Row) -> bool:
        """Prose where numbers or dates belong, in a row with no value and no category."""
        if count_values(row) or not any(map(is_prose, self.measured(row))):
            return False
        cells = zip(self.kinds, self.columns, row, strict=False)
        return not any(usual == kind(c) == "word" and seen.count(c) > 1 for usual, seen, c in cells)

    def is_footnote(self, row: Row) -> bool:
        """Below the data, it is enough that prose stands alone or in the place of the date."""
        if len(cells := filled(row)) == 1 and is_prose(cells[0]):
            return True
        if self.kinds[0] in VALUES and is_prose(row[0]) and re.search(r":|\S \S+ \S", row[0]):
            return True
        dates = [cell for usual, cell in zip(self.kinds, row, strict=False) if usual == "date"]
        undated = self.kinds[0] == "date" or "date" not in map(kind, row)
        return self.is_remark(row) or (undated and bool(dates) and all(map(is_prose, dates)))


def as_text(cell: object) -> str:
    if isinstance(cell, float):
        # Four decimals or more cannot be mistaken for a group of thousands.
        text = repr(cell).removesuffix(".0")
        return text + "0" if text[-4:-3] == "." and "e" not in text else text
    return "" if cell is None else str(cell)


def normalised(text: str) -> str:
    """One spelling for what looks alike: composed accents, plain spaces, no unseen marks."""
    return _SPACES.sub(" ", unicodedata.normalize("NFC", _INVISIBLE.sub("", text))).strip()


def column_name(text: str) -> str:
    """A name in its one spelling, and without single quotation marks around it."""
    return re.sub(r"(^|:)'([^']+)'$", r"\1\2", normalised(text))


def unguarded(text: str) -> str:
    """Text without the apostrophe that keeps a spreadsheet from running it."""
    return text[1:] if text.startswith(("'=", "'+", "'-", "'@")) else text


def distinct(header: Iterable[object]) -> list[str]:
    """Tidy column names. A repeated one is numbered, as in "obs [2]"."""
    seen: Counter[str] = Counter()
    names = []
    for position, cell in enumerate(header):
        name = unguarded(" ".join(column_name(str(cell)).split())) or f"Unnamed: {position}"
        while seen[name]:
            seen[name] += 1
            name = f"{name} [{seen[name]}]"
        seen[name] += 1
        names.append(name)
    return names


def as_words(values: pd.Series) -> pd.Series:
    """A column as normalised text, with NaN for an empty cell."""
    codes, kinds = pd.factorize(values)
    words = (word.decode(errors="replace") if isinstance(word, bytes) else word for word in kinds)
    text = pd.Series([normalised(str(word)) or None for word in words] + [None], dtype="str")
    return text.take(codes).reset_index(drop=True)


def _may_have_spaces(cells: pyarrow.Array) -> bool:
    """A look at the bytes costs far less than trimming. Signed, those beyond ASCII are negative."""
    buffers = cells.buffers()
    if len(buffers) != 3 or buffers[2] is None or cells.type == pyarrow.string_view():
        return True
    return bool(np.frombuffer(buffers[2], np.int8).min(initial=127) <= ord(" "))


def trimmed(cells: pyarrow.Array | pyarrow.ChunkedArray) -> pd.Series:
    """A column of text without spaces around its cells. Empty ones must be null already."""
    chunks = cells.chunks if isinstance(cells, pyarrow.ChunkedArray) else [cells]
    if any(map(_may_have_spaces, chunks)):
        cells = pyarrow.compute.utf8_trim_whitespace(cells)
        if not pyarrow.compute.all(pyarrow.compute.string_is_ascii(cells), min_count=0).as_py():
            return as_words(pd.Series(cells, dtype="str"))
        cells = pyarrow.compute.if_else(pyarrow.compute.equal(cells, ""), None, cells)
    # Three times as quick as dtype="str", which tells on wide tables.
    return pd.Series(ArrowStringArray(cells, dtype=_TEXT), copy=False)  # type: ignore[call-arg]
