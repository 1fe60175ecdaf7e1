"""What a cell of text looks like, before anything is known of its column."""

import re
from typing import Literal

import numpy as np
import pandas as pd
import pyarrow
import pyarrow.compute

Kind = Literal["", "number", "date", "word"]

MISSING = {
    *("", "na", "n/a", "n.a.", "nan", "nat", "<na>", "null", "none", "nil", "missing", "m", "\\n"),
    *("-", "--", "---", "–", "—", ".", "..", "?", "*", "#n/a", "#value!", "#div/0!", "#num!"),
}
_NUMBER = re.compile(r"[-+−]?[.,]?\d([\d.,']|\s\d{3})*([eE][-+]?\d+)?(?<!,)|\d\d?(:\d\d){1,2}")
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = re.compile(
    rf"(?i)(\d{{1,4}}([-/.])\d\d?\2\d{{1,4}}|(\d\d?[- ]?{_MONTH}|{_MONTH} \d\d?,?)[- ]?\d{{2,4}})"
    r"([ T_.].*)?"
)
_UNIT = re.compile(
    r"(?i)[(\[].*[)\]]|[a-z]{0,2}[/%°].{0,5}|[-hk]|(0[.,]1 ?)?[cm]?m|in(ch(es)?)?|[hk]?pa|mb(ar)?"
    r"|deg(rees?)?[ _]?[cfkt]?|celsius|kelvin|fahrenheit|(milli)?met(re|er)s|kg ?/?m.*"
)


def kind(cell: str) -> Kind:
    cell = cell.strip()[:40]
    if cell.casefold() in MISSING:
        return ""
    return "date" if _DATE.fullmatch(cell) else "number" if _NUMBER.fullmatch(cell) else "word"


def like_unit(cell: str) -> bool:
    """Bare dashes fill a row of units, where a row of missing data would have NA."""
    return bool(_UNIT.fullmatch(cell.strip()[:40])) and cell.strip() not in (
        "M",
        "MM",
        "N/A",
        "n/a",
    )


def as_text(cell: object) -> str:
    if isinstance(cell, float):
        # Four decimals or more cannot be mistaken for a group of thousands.
        text = repr(cell).removesuffix(".0")
        return text + "0" if text[-4:-3] == "." and "e" not in text else text
    return "" if cell is None else str(cell)


def _may_have_spaces(cells: pyarrow.Array) -> bool:
    """A look at the bytes costs far less than trimming. Signed, those beyond ASCII are negative."""
    buffers = cells.buffers()
    if len(buffers) != 3 or buffers[2] is None or cells.type == pyarrow.string_view():
        return True
    return bool(np.frombuffer(buffers[2], np.int8).min(initial=127) <= ord(" "))


def trimmed(cells: pyarrow.Array | pyarrow.ChunkedArray) -> pd.Series:
    chunks = cells.chunks if isinstance(cells, pyarrow.ChunkedArray) else [cells]
    if any(map(_may_have_spaces, chunks)):
        cells = pyarrow.compute.utf8_trim_whitespace(cells)
    text = pd.Series(cells, dtype="str")
    empty = text == ""
    return text.mask(empty) if empty.any() else text
