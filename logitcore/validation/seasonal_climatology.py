"""The usual chance for the time of year."""

from functools import cache

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import logit

from logitcore.inputs.cases import Cases
from logitcore.inputs.features import DAYS_A_YEAR, Array
from logitcore.validation.folds import blocked_folds

DAYS = 365
WINDOW = 60  # days either side, over which a day's weight falls to 0
TRUSTED = (1.0, 0.25)  # years: as shown, and for a climate whose seasons are plain at once


def seasonal_climatology(cases: Cases, dates: pd.Series) -> Array:
    """The weights do not depend on the event, so the chances of nested events never cross."""
    days = _day_of_year(cases.rows["date"])
    return _through_the_year(days, cases.y, TRUSTED[0])[_day_of_year(dates)]


def seasonal_in_folds(cases: Cases) -> Array:
    """Each day's log-odds from the other nine folds, a row for each degree of trust."""
    days, chance = _day_of_year(cases.rows["date"]), np.empty((len(TRUSTED), len(cases.y)))
    for out in blocked_folds(cases):
        for row, trusted in zip(chance, TRUSTED, strict=True):
            row[out] = _through_the_year(days[~out], cases.y[~out], trusted)[days[out]]
    return logit(chance)


def _through_the_year(days: NDArray[np.intp], y: Array, trusted: float) -> Array:
    """One wet month is no climate: after `trusted` years, a season counts as much as the whole."""
    events, seen = (_weights() @ np.bincount(days, count, DAYS) for count in (y, None))
    trust = (seen / WINDOW / trusted) ** 2
    seasonal, base_rate = events / np.maximum(seen, 1e-9), (y.sum() + 0.5) / (len(y) + 1)
    return (trust * seasonal + base_rate) / (trust + 1)


def _day_of_year(dates: pd.Series) -> NDArray[np.intp]:
    days = dates.to_numpy().astype("datetime64[D]").astype(float)
    return (days % DAYS_A_YEAR * DAYS / DAYS_A_YEAR).astype(np.intp)


@cache
def _weights() -> Array:
    apart = np.abs(np.subtract.outer(np.arange(DAYS), np.arange(DAYS)))
    return np.maximum(1 - np.minimum(apart, DAYS - apart) / WINDOW, 0)
