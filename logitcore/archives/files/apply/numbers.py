"""Numbers as people write them: decimal commas, thousands, missing values, traces."""

from collections import Counter
from contextlib import suppress

import numpy as np
import pandas as pd
import pyarrow
import pyarrow.compute
from numpy.typing import NDArray

from logitcore.archives.files import thresholds
from logitcore.archives.files.formats.cells import MISSING, TRACES, TRUTHS

Floats = NDArray[np.float64]

CODES = (-999, -9999, -99999, -999.9, -9999.9, -999.99)
LETTERS = {"t": "1", "f": "0", "y": "1", "n": "0"}
PLAIN = r"[-+]?(([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?|inf|infinity)"
_GROUPED = r"[-+]?[1-9][0-9]{{0,2}}(\{}[0-9]{{3}})+(\{}[0-9]*)?"
# Among words, M is male or malignant, and None is an answer.
_NO_WORD = MISSING - {"m", "none", "nil", "missing"}
# Made once, as that takes longer than casting a short column.
_CAST = pyarrow.compute.get_function("cast")
_TO_FLOATS = pyarrow.compute.CastOptions.safe(pyarrow.float64())


class BadCell(ValueError):
    """A cell that cannot be what its column's role needs. `problem` can follow "which"."""

    def __init__(self, text: str, problem: str, way_out: str, row: int | None = None) -> None:
        place = "" if row is None else f" in data row {row + 1:,}"
        super().__init__(f"{text[:40]!r}{place}, which {problem}")
        self.way_out = way_out


def labels(values: pd.Series) -> pd.Series:
    """The cells as words, with NaN for a missing one."""
    text = values.astype("str").str.strip().str.replace(r"\s+", " ", regex=True)
    if values.dtype.kind == "f":
        text = text.str.removesuffix(".0")
    return text.mask(text.str.lower().isin(_NO_WORD))


def without_suffix(cells: pd.Series, suffix: str) -> pd.Series:
    """Cells such as "3.3 mm" without their unit."""
    return cells.astype("str").str.removesuffix(suffix).str.strip().replace("", None)


def tidied(text: pd.Series) -> pd.Series:
    """Text in lower case, with plain minus signs and no spaces within a number."""
    if not text.dropna().str.isascii().all():
        text = text.str.normalize("NFKC")
    text = text.str.lower().str.replace("−", "-").str.replace(r"^'", "", regex=True)
    text = text.str.replace("< ", "<")
    text = text.str.replace(r"^\(([0-9.,]+)\)$", r"-\1", regex=True)  # As accountants write it.
    text = text.str.replace(r"^([0-9.,]+)-$", r"-\1", regex=True)
    for _ in range(2):  # Matches cannot overlap, and a million has two gaps.
        text = text.str.replace("([0-9])[ '’]([0-9]{3})", r"\1\2", regex=True)
    return text


def cast(values: pd.Series) -> Floats:
    """Plain numbers as floats. Any other text raises ArrowInvalid."""
    if values.dtype.kind != "O":
        return values.to_numpy(dtype=float, na_value=np.nan)
    cells = pyarrow.array(values.array)
    if len(cells) > 1000:  # Arrow is slow to fail on a whole column of bad cells.
        _CAST.call([cells[:100]], _TO_FLOATS)
    return _CAST.call([cells], _TO_FLOATS).to_numpy(zero_copy_only=False)


def usual_codes(numbers: Floats) -> NDArray[np.bool_]:
    """Where a value is -999 or the like, or infinite."""
    far = np.abs(numbers) >= -max(CODES)
    if not np.count_nonzero(far):  # The usual case, which needs no search.
        return far
    return np.isin(numbers, CODES) | (np.abs(numbers) > thresholds.FILL_VALUE)


def to_numbers(
    cells: pd.Series, mark: str, counts: Counter[str], text_is_missing: bool = False
) -> Floats:
    """A column as floats, with NaN for an empty cell. Raises BadCell.

    `mark` is the decimal mark. `counts` tallies the cells that were replaced, by a sentence's end.
    """
    if cells.dtype.kind in "mM":
        raise BadCell(str(cells.iloc[0]), "is a time and not a number", "")
    if cells.dtype.kind != "O":
        return cast(cells)
    if mark == "." or not cells.str.contains(".", regex=False).any():
        quick = cells if mark == "." else cells.str.replace(",", ".")
        with suppress(pyarrow.ArrowInvalid):
            return cast(quick)
        with suppress(pyarrow.ArrowInvalid):
            return cast(quick.mask(quick.str.lower().isin(MISSING)))
    text = tidied(cells)
    text = text.mask(text.isin(MISSING))
    letters = text.dropna().isin(LETTERS).all() and text.isin(["f", "n", "y"]).any()
    for word, digit in (LETTERS if letters else TRUTHS).items():
        text = text.mask(text == word, digit)
    trace = text.isin(TRACES)
    counts["traces (T) were taken as 0, being too little to measure"] += trace.sum()
    text = text.mask(trace, "0")
    thousands = "." if mark == "," else ","
    grouped = text.str.fullmatch(_GROUPED.format(thousands, mark))
    text = text.mask(grouped, text.str.replace(thousands, "")).str.replace(",", ".")
    wrong = text.notna() & ~text.str.fullmatch(PLAIN)
    if wrong.any() and not text_is_missing:
        row = int(wrong.to_numpy().argmax())
        problem = f"is not a number ({wrong.sum():,} such cells)"
        raise BadCell(cells.iloc[row], problem, "Correct it, or write NA if it is missing.", row)
    counts["cells of text were taken as missing, as verif does"] += wrong.sum()
    return cast(text.mask(wrong))
