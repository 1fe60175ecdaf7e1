"""Numbers as people write them: decimal commas, thousands, missing values, traces."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import pandas as pd
import pyarrow
from numpy.typing import NDArray

from logitcore.archives.files.formats.cells import MISSING
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.mapping import Ambiguous
from logitcore.errors import InputError

Floats = NDArray[np.float64]

CODES = (-999, -9999, -99999, -999.9, -9999.9, -999.99)
_TRACES = ("t", "tr", "tr.", "trace", "ip", "<0.1", "<0,1", "<0.05", "<0,05", "<0.01")
_TRUTHS = {"true": "1", "false": "0", "yes": "1", "no": "0"}
_LETTERS = {"t": "1", "f": "0", "y": "1", "n": "0"}
_PLAIN = r"[-+]?(([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?|inf|infinity)"
# 1,013 is a thousand and thirteen, or a little over one.
_EITHER = r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}"
_GROUPED = r"[-+]?[1-9][0-9]{{0,2}}(\{}[0-9]{{3}})+(\{}[0-9]*)?"


def is_numeric(values: pd.Series) -> bool:
    """Whether most of a column's filled cells are numbers."""
    if values.dtype.kind != "O":
        return values.dtype.kind in "iuf"
    text = values.dropna()
    text = _tidied(text.iloc[:: len(text) // 300 + 1])
    text = text[~text.isin(MISSING)]
    number = text.str.replace(",", "").str.fullmatch(_PLAIN) | text.isin([*_TRACES, *_TRUTHS])
    return not len(text) or number.mean() > 0.5 or bool(text.isin(_LETTERS).all())


def _tidied(text: pd.Series) -> pd.Series:
    if not text.dropna().str.isascii().all():
        text = text.str.normalize("NFKC")
    text = text.str.lower().str.replace("−", "-").str.replace(r"^'", "", regex=True)
    text = text.str.replace("< ", "<")
    text = text.str.replace(r"^\(([0-9.,]+)\)$", r"-\1", regex=True)  # As accountants write it.
    text = text.str.replace(r"^([0-9.,]+)-$", r"-\1", regex=True)
    return text.str.replace("([0-9])[ '’\xa0\u202f]([0-9]{3})", r"\1\2", regex=True)


def _cast(text: pd.Series) -> Floats:
    cells = pyarrow.array(text)
    cells[:100].cast(pyarrow.float64())  # Arrow is slow to fail on a whole column of bad cells.
    return cells.cast(pyarrow.float64()).to_numpy(zero_copy_only=False)


def to_numbers(sheet: Sheet, columns: Sequence[str], decimal: str | None) -> dict[str, Floats]:
    """Columns as floats, with NaN for whatever is missing."""
    found: dict[str, Floats] = {}
    awkward = {}
    for name in columns:
        values = sheet.columns[name]
        if values.dtype.kind in "mM":
            raise InputError(
                f"The column {name!r} of {sheet.name} holds times such as {values.iloc[0]}, not "
                "numbers. Give it another role with --mapping."
            )
        try:
            found[name] = _cast(values) if values.dtype.kind == "O" else values.to_numpy(float)
        except pyarrow.ArrowInvalid:
            awkward[name] = values.mask(values.str.lower().isin(MISSING))
            try:
                found[name] = _cast(awkward[name])
                del awkward[name]
            except pyarrow.ArrowInvalid:
                pass
    written = {name: sheet.columns[name] for name in columns}
    written = {name: text for name, text in written.items() if text.dtype.kind == "O"}
    commas = any(text.str.contains(",", regex=False).any() for text in awkward.values())
    if not decimal and (commas or sheet.facts.get("delimiter") == ";"):
        decimal = _decimal_mark(sheet, list(written.values()))
    counts: Counter[str] = Counter()
    if decimal == ",":
        sheet.note("The decimal mark is a comma.")
        dotted = [
            name for name, text in written.items() if text.str.contains(".", regex=False).any()
        ]
        awkward |= {name: written[name] for name in dotted}
    for name, text in awkward.items():
        found[name] = _parsed(sheet, name, text, decimal or ".", counts)
    for name, numbers in found.items():
        coded = np.isin(numbers, CODES) | (np.abs(numbers) > 1e30)
        if coded.any():
            counts["codes such as -999, or infinite values, were taken as missing"] += coded.sum()
            found[name] = np.where(coded, np.nan, numbers)
    for what, count in counts.items():
        if count:
            sheet.note(f"{count:,} {what}.")
    return {name: found[name] for name in columns}


def _decimal_mark(sheet: Sheet, columns: list[pd.Series]) -> str:
    marks, doubtful = set(), None
    for text in columns:
        text = text.dropna()
        for sample in (text.iloc[:200], text.iloc[200:]):
            either = sample.str.fullmatch(_EITHER)
            doubtful = sample[either].iloc[0] if either.any() else doubtful
            clear = sample[~either]
            shown = {m for m in ".," if clear.str.fullmatch(rf"[^{m}]*\{m}\d+([eE].*)?").any()}
            marks |= shown
            if shown:
                break
    if len(marks) == 1 or doubtful is None:
        return "," if marks == {","} else "."
    raise Ambiguous(
        f"In {sheet.name}, {doubtful} may have a decimal mark or a mark for thousands. "
        "Say which with --decimal . or --decimal ,",
        "decimal",
        {".": "The decimal mark is a point", ",": "The decimal mark is a comma"},
    )


def _parsed(sheet: Sheet, name: str, cells: pd.Series, mark: str, counts: Counter[str]) -> Floats:
    if mark == "," and not cells.str.contains(".", regex=False).any():
        try:
            return _cast(cells.str.replace(",", "."))
        except pyarrow.ArrowInvalid:
            pass
    text = _tidied(cells)
    text = text.mask(text.isin(MISSING))
    letters = text.dropna().isin(_LETTERS).all() and text.isin(["f", "n", "y"]).any()
    for word, digit in (_LETTERS if letters else _TRUTHS).items():
        text = text.mask(text == word, digit)
    trace = text.isin(_TRACES)
    counts["traces (T) were taken as 0, being too little to measure"] += trace.sum()
    text = text.mask(trace, "0")
    thousands = "." if mark == "," else ","
    grouped = text.str.fullmatch(_GROUPED.format(thousands, mark))
    text = text.mask(grouped, text.str.replace(thousands, "")).str.replace(",", ".")
    wrong = text.notna() & ~text.str.fullmatch(_PLAIN)
    if wrong.any() and "verif" not in sheet.facts:
        row = int(wrong.to_numpy().argmax())
        raise InputError(
            f"The column {name!r} of {sheet.name} has {cells.iloc[row][:40]!r} in data row "
            f"{row + 1:,}, which is not a number ({wrong.sum():,} such cells). Correct it, write "
            "NA if it is missing, or ignore the column with --mapping."
        )
    counts["cells of text were taken as missing, as verif does"] += wrong.sum()
    return _cast(text.mask(wrong))
