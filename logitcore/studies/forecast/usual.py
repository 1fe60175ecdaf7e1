"""The usual chance for the time of year."""

from functools import cache

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import logit

from logitcore.models.held_out import folds_of
from logitcore.models.inputs import DAYS_A_YEAR, Array
from logitcore.models.setup import Cases

DAYS = 365
WINDOW = 60  # days either side, over which a day's weight falls to 0
ALL_YEAR = 60  # the base rate counts as this many days, so that one wet month is no climate


def usual_chance(cases: Cases, day: pd.Series) -> float:
    """The weights do not depend on the event, so the chances of nested events never cross."""
    return float(_through_the_year(_day_of_year(cases.rows["date"]), cases.y)[_day_of_year(day)[0]])


def usual_in_folds(cases: Cases) -> Array:
    """Each day's log-odds, from the other nine folds."""
    days, chance = _day_of_year(cases.rows["date"]), np.empty(len(cases.y))
    for held_out in folds_of(cases):
        chance[held_out] = _through_the_year(days[~held_out], cases.y[~held_out])[days[held_out]]
    return logit(chance)


def _through_the_year(days: NDArray[np.intp], y: Array) -> Array:
    events, seen = (_weights() @ np.bincount(days, count, DAYS) for count in (y, None))
    base_rate = (y.sum() + 0.5) / (len(y) + 1)
    return (events + ALL_YEAR * base_rate) / (seen + ALL_YEAR)


def _day_of_year(dates: pd.Series) -> NDArray[np.intp]:
    days = dates.to_numpy().astype("datetime64[D]").astype(float)
    return (days % DAYS_A_YEAR * DAYS / DAYS_A_YEAR).astype(np.intp)


@cache
def _weights() -> Array:
    apart = np.abs(np.subtract.outer(np.arange(DAYS), np.arange(DAYS)))
    return np.maximum(1 - np.minimum(apart, DAYS - apart) / WINDOW, 0)
