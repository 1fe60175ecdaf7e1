"""The rules behind the recommended bound and the simplest."""

from collections.abc import Callable

import numpy as np

from logitcore.fitting import Path
from logitcore.inputs.features import Array
from logitcore.validation.intervals import standard_error

BOUNDS = np.append(0, 10 ** np.arange(-3, 8, 1 / 24))  # those that the folds are scored at
# The best of many bounds is best partly by luck. A tighter one within this many standard errors of
# it forecasts unseen days as well, and its score flatters less.
CAUTION = 0.75
SHORT_OF_THE_END = 5  # on separable data, λ stays this many times above the path's last
SIMPLEST_LOSS = 0.01  # of skill, against the recommended bound
PRECISION = 0.01  # of the simplest bound, as a share of it


def max_default_mu(path: Path) -> float:
    """The largest μ that may be recommended.

    It stays short of a separable path's end, where forecasts are nearly 0 or 1.
    """
    if path.complete or path.penalty == "ridge":
        return float(path.mu[-1])
    return float(np.interp(-SHORT_OF_THE_END * path.lam[-1], -path.lam, path.mu))


def tightest_that(suffices: Callable[[float], bool], low: float, high: float) -> float:
    """The tightest bound that suffices, by bisection: `low` fails, and `high` suffices.

    It tries bounds of three digits, so that the number shown is the very number used.
    """
    while high - low > PRECISION * high:
        middle = float(f"{(low + high) / 2:.3g}")
        if not low < middle < high:
            break
        low, high = (low, middle) if suffices(middle) else (middle, high)
    return high


def tightest_near_best(daily: Array, dated: bool) -> int:
    """The first row of daily scores that is not clearly worse than the best row.

    With rows from the tightest bound to the loosest, this is the one-standard-error rule, but for
    a margin of CAUTION standard errors of the daily differences.
    """
    excess = daily - daily[daily.mean(axis=1).argmin()]
    close = (row.mean() <= CAUTION * standard_error(row, dated) for row in excess)
    return next(index for index, is_close in enumerate(close) if is_close)
