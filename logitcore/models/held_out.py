"""Forecasts for days that the fit did not see, and intervals that allow for persistent weather."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import stdtrit

from logitcore.errors import InputError
from logitcore.fitting import lasso_path, ridge, ridge_path
from logitcore.models.inputs import Array
from logitcore.models.model import Model
from logitcore.models.setup import Cases

FOLDS = 10
FEWEST_DAYS, FEWEST_OF_A_KIND = 60, 10
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Recipe:
    """How to fit again on other days: at a given μ, or choosing it anew by "loo" or "aic"."""

    penalty: str = "lasso"
    bound: float | str = "loo"

    def __str__(self) -> str:
        if isinstance(self.bound, str):
            return f"{self.penalty}, μ by {'AIC' if self.bound == 'aic' else 'leave-one-out'}"
        return f"{self.penalty}, μ = {self.bound:.3g}"

    def fit(self, cases: Cases) -> Model:
        X, y, bound = cases.X, cases.y, self.bound
        if self.penalty == "ridge" and bound != "aic":
            fit = ridge(X, y) if isinstance(bound, str) else ridge(X, y, mu=bound)
        else:
            path = ridge_path(X, y) if self.penalty == "ridge" else lasso_path(X, y, points=24)
            if isinstance(bound, str):
                bound = path.mu[np.argmin(path.aic if bound == "aic" else path.loo_score)]
            fit = path.at(min(float(bound), path.mu[-1]))
        return Model(cases.inputs, cases.centres, fit)


def parse_bound(text: str) -> float | str:
    if text in ("aic", "loo"):
        return text
    if not 0 <= (mu := float(text)) < np.inf:
        raise InputError(f"The bound is a number of 0 or more, aic or loo; got {text}.")
    return mu


def consecutive_folds(days: int, folds: int = FOLDS) -> Iterator[Mask]:
    """Masks of held-out days. Each is one run of days, because weather persists."""
    if not 2 <= folds <= days:
        raise InputError(f"{days} days cannot be cut into {folds} folds. Use from 2 to {days}.")
    for run in np.array_split(np.arange(days), folds):
        held_out = np.zeros(days, dtype=bool)
        held_out[run] = True
        yield held_out


def splits(cases: Cases, test_from: date | None = None) -> list[Mask]:
    """The ten folds, or the one split at a date."""
    masks = list(consecutive_folds(len(cases.y)))
    if test_from:
        masks = [(cases.rows["date"] >= pd.Timestamp(test_from)).to_numpy()]
        require_enough(cases.y[~masks[0]], f"Training before {test_from}")
        require_enough(cases.y[masks[0]], f"Testing from {test_from}")
    if any(np.ptp(cases.y[~held_out]) == 0 for held_out in masks):
        raise InputError(
            "The days with the event, or those without, all fall in one of the ten folds. "
            "Choose a longer period or another threshold."
        )
    return masks


def held_out_log_odds(cases: Cases, fit: Callable[[Cases], Model], masks: list[Mask]) -> Array:
    """NaN for the days that no mask holds out."""
    log_odds = np.full(len(cases.y), np.nan)
    for held_out in masks:
        log_odds[held_out] = fit(cases.take(~held_out)).log_odds(cases.base[held_out])
    return log_odds


def half_width(samples: Array) -> float:
    """Half the 95 % Student interval for the mean of independent samples."""
    return float(stdtrit(len(samples) - 1, 0.975) * samples.std(ddof=1) / np.sqrt(len(samples)))


def mean_interval(daily: Array) -> tuple[float, float, float]:
    """The mean and its 95 % interval. Days are not independent, but ten long runs nearly are."""
    mean = float(daily.mean())
    if not np.isfinite(mean):
        return mean, np.nan, np.nan
    half = half_width(np.array([run.mean() for run in np.array_split(daily, FOLDS)]))
    return mean, mean - half, mean + half


def require_enough(y: Array, analysis: str) -> None:
    events = int(y.sum())
    if len(y) < FEWEST_DAYS or min(events, len(y) - events) < FEWEST_OF_A_KIND:
        raise InputError(
            f"{analysis} needs at least {FEWEST_DAYS} days, {FEWEST_OF_A_KIND} with the event and "
            f"{FEWEST_OF_A_KIND} without, or it would show only noise. Here there are {len(y):,}, "
            f"{events:,} with the event. Choose other dates or another threshold."
        )
