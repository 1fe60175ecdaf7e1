"""Climatology, the forecast that skill is measured against, and its seasonal form."""

from functools import cache

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import logit

from logitcore.fitting.scores import SCORES
from logitcore.inputs.cases import Cases
from logitcore.inputs.features import DAYS_A_YEAR, Array
from logitcore.validation.folds import Mask

DAYS = 365
WINDOW = 60  # days either side, over which a day's weight falls to 0
TRUSTED = (1.0, 0.25)  # years: as shown, and for a climate whose seasons are plain at once


def climatology_log_odds(y: Array) -> Array:
    """Each day's log-odds from the base rate of all other days; infinite if those all agree."""
    with np.errstate(divide="ignore"):
        return np.log(y.sum() - y) - np.log((1 - y).sum() - (1 - y))


def climatology_score(y: Array, score: str = "ignorance") -> float:
    """Climatology's mean score on the outcomes `y`."""
    return float(SCORES[score].of_log_odds(climatology_log_odds(y), y).mean())


def training_base_rates(y: Array, folds: list[Mask]) -> Array:
    """Log-odds of the base rate of each fold's training days; NaN where no fold holds a day out."""
    log_odds = np.full(len(y), np.nan)
    for held_out in folds:
        seen = y[~held_out]
        # A kind that training never saw counts as half a day, or its score would be infinite.
        log_odds[held_out] = logit(np.clip(seen.sum(), 0.5, len(seen) - 0.5) / len(seen))
    return log_odds


def seasonal_climatology(cases: Cases, dates: pd.Series) -> Array:
    """The event's usual probability on these dates, learned from the cases.

    The weights do not depend on the event, so the chances of nested events never cross.
    """
    days = _day_of_year(cases.rows["date"])
    return _through_the_year(days, cases.y, TRUSTED[0])[_day_of_year(dates)]


def seasonal_log_odds(cases: Cases, folds: list[Mask], trusted: float) -> Array:
    """Seasonal climatology from each fold's training days; NaN where no fold holds a day out."""
    days, chance = _day_of_year(cases.rows["date"]), np.full(len(cases.y), np.nan)
    for out in folds:
        chance[out] = _through_the_year(days[~out], cases.y[~out], trusted)[days[out]]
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
