"""What a sample of a column's cells shows: numbers, words, dates, or rain."""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow

from logitcore.archives.files import names, thresholds
from logitcore.archives.files.apply import numbers as parsing
from logitcore.archives.files.apply.numbers import BadCell, Floats
from logitcore.archives.files.apply.times import Times, to_times
from logitcore.archives.files.formats.cells import MISSING, MONTH
from logitcore.archives.files.measures import spelled

_TRUTHS = ({"yes", "no"}, {"true", "false"}, {"y", "n"}, {"t", "f"})
_DATE = re.compile(
    r"(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d|\d\d\.\d\d\.\d\d"
    rf"|([a-z]{{3}}, )?\d\d?[- ]?{MONTH}[- ]?(\d\d)?\d\d|{MONTH} \d\d?,? \d{{4}})([ t].*)?"
    r"|(18|19|20)\d\d(0[1-9]|1[012])(0[1-9]|[12]\d|3[01])([t _]?[012]\d(:?[0-5]\d){0,2}z?)?(\.0)?"
)
# A lone letter right after a number is more likely a quality flag than a unit.
_MEASURE = re.compile(r"[-+−]?[\d.,]*\d(\s+\D+|[^\d.,]{2,})")
_LIKE_A_NUMBER = r"[-+−('$]?[\d.,' ]+(e[-+]?\d+)?[-)]?|t|tr|trace"


@dataclass(frozen=True, eq=False)
class Cells:
    """A column. Each answer is worked out once, and quickly if the cells are plain numbers."""

    values: pd.Series
    suffix: str = ""
    """A unit that was typed after every number, as in "3.3 mm", and is taken off `values`."""

    @classmethod
    def of(cls, name: str, values: pd.Series, unit: str) -> "Cells":
        """The cells of the column `name`, for which the file states this `unit` or ""."""
        cells = cls(values)
        if cells.plain is not None or values.dtype.kind != "O":
            return cells
        found = (_MEASURE.fullmatch(str(cell)[:40]) for cell in _top(values).tolist())
        first = next(filter(None, found), None)
        if not first or names.KEYS.get(names.plain(name), "obs") != "obs":
            return cells
        suffix = first[1].strip()
        # A bare 0 is often typed for a dry day. Any other number might be in another unit.
        bare = ~values.str.endswith(suffix, na=False) & values.str.contains("[1-9]", na=False)
        agrees = spelled(suffix) == spelled(unit or names.split_unit(name)[1] or suffix)
        known = spelled(suffix) and agrees and not bare.any()
        return cls(parsing.without_suffix(values, suffix), suffix) if known else cells

    @property
    def stride(self) -> int:
        """The rows from one cell of the sample to the next."""
        return len(self.values) // thresholds.SAMPLE_ROWS + 1

    @cached_property
    def sample(self) -> pd.Series:
        """The same rows of every column, spread over the file."""
        return self.values.iloc[:: self.stride] if self.stride > 1 else self.values

    @cached_property
    def plain(self) -> Floats | None:
        """The sample as numbers, if that is all that it holds."""
        with suppress(pyarrow.ArrowInvalid):
            return None if self.values.dtype.kind in "mM" else parsing.cast(self.sample)
        return None

    @cached_property
    def numbers(self) -> Floats:
        """The sample, roughly: NaN for a usual code, and for whatever is no number."""
        if (found := self.plain) is None:
            if self.values.dtype.kind in "mM":
                return np.full(len(self.sample), np.nan)
            found = parsing.cast(pd.to_numeric(self.sample.str.replace(",", "."), errors="coerce"))
        return np.where(parsing.usual_codes(found), np.nan, found)

    @cached_property
    def known(self) -> Floats:
        """Those of `numbers` that are there."""
        return self.numbers[np.isfinite(self.numbers)]

    @cached_property
    def kinds(self) -> set[str]:
        """The distinct cells of the sample, in lower case."""
        if self.plain is not None:
            return {f"{number:.12g}" for number in set(self.known.tolist())}
        return set(parsing.labels(self.sample).dropna().str.lower().str.removesuffix(".0"))

    @cached_property
    def _filled(self) -> tuple[pd.Series, pd.Series]:
        """The filled cells of a sample of text, and which of them can be read as a number."""
        text = parsing.tidied(self.sample.dropna())
        text = text[~text.isin(MISSING)]
        letters = bool(text.isin(parsing.LETTERS).all())
        words = text.isin([*parsing.TRACES, *parsing.TRUTHS]) | letters
        return text, text.str.replace(",", "").str.fullmatch(parsing.PLAIN) | words

    @cached_property
    def are_mixed(self) -> bool:
        """Numbers among too much text for typing errors, as in ticket numbers or 0, 1, 2, 3+."""
        if self.plain is not None or self.values.dtype.kind != "O":
            return False
        text, number = self._filled
        stray, least = text[~number], thresholds.MIXED_CELLS
        common = len(stray) >= max(least, thresholds.MIXED_SHARE * len(text))
        varied = stray.nunique() >= least or text.nunique() <= thresholds.FEW_KINDS
        return bool(number.any() and common and varied)

    @cached_property
    def are_numbers(self) -> bool:
        """Whether they are meant as numbers. F and M are sexes, and not false and missing."""
        if self.plain is not None or self.values.dtype.kind != "O":
            return self.plain is not None
        number = self._filled[1]
        mostly = not len(number) or number.mean() > thresholds.MOSTLY_NUMBERS
        return bool(mostly and not self.are_mixed and not {"f", "m"} <= self.kinds)

    @cached_property
    def are_words(self) -> bool:
        """Text that is neither numbers, nor yes and no, nor marks for a gap or a trace."""
        if self.plain is not None or self.values.dtype.kind != "O":
            return False
        if self.kinds <= MISSING | {"t", "tr", "trace"}:
            return False
        if any(self.kinds <= pair or self.kinds - {"m", "missing"} == pair for pair in _TRUTHS):
            return False
        text = parsing.labels(self.sample).dropna().str.lower()
        return bool(text.str.fullmatch(_LIKE_A_NUMBER).mean() < thresholds.HARDLY_NUMBERS)

    @cached_property
    def are_dates(self) -> bool:
        """Whether they are whole dates, with or without a time, or Unix times."""
        if self.plain is not None and not self.are_whole(1e7):
            return False
        if self.are_whole(*thresholds.UNIX_TIMES) and len(self.kinds) >= thresholds.FEWEST_COUNTED:
            whole_minutes, rounded = not (self.known % 60).any(), not (self.known % 1000).any()
            if whole_minutes and not rounded:
                return True
        if self.values.dtype.kind == "M":
            return True
        rows = self.sample.iloc[:: len(self.sample) // thresholds.DATE_ROWS + 1].tolist()
        texts = [text for cell in rows if (text := str(cell).lower()) not in MISSING]
        return bool(texts) and all(_DATE.fullmatch(text[:60]) for text in texts)

    @cached_property
    def are_yes_or_no(self) -> bool:
        """Whether they are 0 and 1, or words for those."""
        return not (self.known > 1).any() and self.kinds in ({"0", "1"}, *_TRUTHS)

    @cached_property
    def are_small(self) -> bool:
        """Too small for a date: a time of day, or a plain number."""
        top = _top(self.values).dropna().astype("str")
        return bool(top.str.fullmatch(r"\d{1,4}([.,]\d+)?|\d\d?:\d\d(:\d\d)?").all())

    def are_whole(self, low: float = -np.inf, high: float = np.inf) -> bool:
        """Whether they are whole numbers within these limits."""
        found = self.known
        if not len(found) or found[0] % 1 or not low <= found[0] <= high:
            return False
        return bool(((found % 1 == 0) & (found >= low) & (found <= high)).all())

    def count_rows(self, fewest: int = thresholds.FEWEST_COUNTED) -> bool:
        """Whether each is one more than the one above."""
        found = self.numbers
        starts = len(self.values) >= max(fewest, 2) and found[1] - found[0] == self.stride
        return bool(starts and (np.diff(found) == self.stride).all() and self.are_whole())

    @cached_property
    def look_like_rain(self) -> bool:
        """Often nothing, mostly little, now and then much; and no code with a few values."""
        found = self.known
        wet = found[found > 0]
        return bool(
            len(np.unique(wet)) >= thresholds.RAIN_AMOUNTS
            and (found < -1).mean() < thresholds.STRAY_NEGATIVES  # -1 is often a trace.
            and len(wet) < thresholds.RAIN_WET * len(found)
            and np.quantile(wet, 0.99) > thresholds.RAIN_DOWNPOUR * np.median(wet)
        )

    def times(self, order: str | None, whole: bool = False) -> Times | None:
        """The sample, or the `whole` column, as times. None if some cell is no time."""
        with suppress(BadCell):
            return to_times(self.values if whole else self.sample, order or "dmy")[0]
        return None


def _top(values: pd.Series) -> pd.Series:
    return values.iloc[: thresholds.FIRST_ROWS]


def differing(obs: pd.Series, cases: np.ndarray) -> float:
    """The share of cases with more than one observed value."""
    return float((obs.groupby(cases).nunique() > 1).mean())


def groups(columns: list) -> np.ndarray:
    """For each row, the number of its combination of these columns' values."""
    codes = np.zeros(len(columns[0]), dtype=np.int64)
    for values in columns:
        own, found = pd.factorize(values, use_na_sentinel=False)
        codes = pd.factorize(codes * len(found) + own)[0]
    return codes
