"""What a sample of a column's cells shows: numbers, words, dates, or rain."""

import re

import numpy as np
import pandas as pd

from logitcore.archives.files.formats.cells import MISSING
from logitcore.archives.files.meaning.numbers import CODES, Floats

# Among words, M is male or malignant, and None is an answer.
_NO_WORD = MISSING - {"m", "none", "nil", "missing"}
_TRUTHS = ({"yes", "no"}, {"true", "false"}, {"y", "n"}, {"t", "f"})
_NUMBER = re.compile(r"-?[0-9]+([.,][0-9]+)?")
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_DATE = re.compile(
    r"(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d|\d\d\.\d\d\.\d\d"
    rf"|\d\d?[- ]?{_MONTH}[- ]?(\d\d)?\d\d|{_MONTH} \d\d?,? \d{{4}})([ t].*)?"
    r"|(18|19|20)\d\d(0[1-9]|1[012])(0[1-9]|[12]\d|3[01])([t _]?[012]\d(:?[0-5]\d){0,2}z?)?(\.0)?"
)


def sample(values: pd.Series, size: int = 1000) -> pd.Series:
    """The same rows of every column, spread over the file."""
    return values.iloc[:: len(values) // size + 1]


def numbers(values: pd.Series) -> Floats:
    """Roughly, for a guess: NaN for whatever is no plain number."""
    if values.dtype.kind in "mM":
        return np.full(len(values), np.nan)
    if values.dtype.kind == "O":
        values = pd.to_numeric(values.str.replace(",", "."), errors="coerce")
    found = values.to_numpy(dtype=float, na_value=np.nan)
    return np.where(np.isin(found, CODES) | (np.abs(found) > 1e30), np.nan, found)


def sampled_numbers(values: pd.Series) -> Floats:
    found = numbers(sample(values))
    return found[np.isfinite(found)]


def start_with_numbers(values: pd.Series) -> bool:
    """A quick yes, which spares a wide table the full test of each column."""
    rows = values.iloc[:5].tolist() + sample(values, 20).tolist()
    return bool(rows) and all(_NUMBER.fullmatch(str(cell)[:40]) for cell in rows)


def are_whole(values: pd.Series, low: float, high: float) -> bool:
    found = sampled_numbers(values)
    return len(found) > 0 and bool(((found % 1 == 0) & (found >= low) & (found <= high)).all())


def are_dates(values: pd.Series) -> bool:
    if values.dtype.kind == "M":
        return True
    for size in (3, 40):
        rows = sample(values, size).tolist()
        texts = [text for cell in rows if (text := str(cell).lower()) not in MISSING]
        if not all(_DATE.fullmatch(text[:60]) for text in texts):
            return False
    return bool(texts)


def labels(values: pd.Series) -> pd.Series:
    """The cells as text, with NaN for a missing one."""
    text = values.astype("str").str.strip()
    if values.dtype.kind == "f":
        text = text.str.removesuffix(".0")
    return text.mask(text.str.lower().isin(_NO_WORD))


def kinds(values: pd.Series) -> set[str]:
    """The distinct cells of a sample, in lower case."""
    return set(labels(sample(values)).dropna().str.lower().str.removesuffix(".0"))


def are_words(values: pd.Series) -> bool:
    """Text that is neither numbers, nor yes and no, nor marks for a gap or a trace."""
    if values.dtype.kind != "O" or start_with_numbers(values):
        return False
    text = labels(sample(values, 300)).dropna().str.lower()
    found = set(text)
    if found <= MISSING | {"t", "tr", "trace"} or any(found <= pair for pair in _TRUTHS):
        return False
    if any(found - {"m", "missing"} == pair for pair in _TRUTHS):
        return False
    return text.str.fullmatch(r"[-+−('$]?[\d.,' ]+(e[-+]?\d+)?[-)]?|t|tr|trace").mean() < 0.2


def are_yes_or_no(values: pd.Series) -> bool:
    return kinds(values) in ({"0", "1"}, *_TRUTHS)


def look_like_rain(values: pd.Series) -> bool:
    """Often nothing, mostly little, now and then much; and no code with a few values."""
    found = sampled_numbers(values)
    wet = found[found > 0]
    # -1 is a trace in some services' files. Sunshine is often nothing too, but has no downpours.
    return bool(
        len(np.unique(wet)) >= 10
        and (found < -1).mean() < 0.02
        and len(wet) < 0.9 * len(found)
        and np.quantile(wet, 0.99) > 4.5 * np.median(wet)
    )
