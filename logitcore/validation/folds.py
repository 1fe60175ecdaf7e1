"""Forecasts for days that the fit did not see."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import logit

from logitcore.errors import InputError
from logitcore.fitting import SCORES, Path, climatology_log_odds, lasso_paths, ridge_path
from logitcore.inputs.cases import Cases
from logitcore.inputs.data_warnings import FEW_EVENTS
from logitcore.inputs.features import Array, with_squares
from logitcore.models.model import Model
from logitcore.words import Nouns

FOLDS, COARSE_POINTS = 10, 24
FEWEST_DAYS = 60
# From this many days, and this many of the rarer kind, the paper's formula stands in for the folds.
LONG_DAYS, LONG_OF_A_KIND = 730, 100
Mask = NDArray[np.bool_]


def is_long(y: Array) -> bool:
    return len(y) >= LONG_DAYS and min(y.sum(), len(y) - y.sum()) >= LONG_OF_A_KIND


def blocked_folds(cases: Cases, folds: int = FOLDS) -> list[Mask]:
    """Masks of held-out days: runs, because weather persists.

    Rows without dates are dealt out in turn instead, since a table may be sorted by its outcome.
    """
    days = len(cases.y)
    fold = np.arange(days) % folds
    if cases.dated:
        fold.sort()
    else:
        fold[np.argsort(cases.y, kind="stable")] = fold.copy()
    return [fold == number for number in range(min(folds, days))]


def splits(cases: Cases, test_from: date | None = None) -> list[Mask]:
    """The ten folds, or the one split at a date."""
    if not test_from:
        return blocked_folds(cases)
    held_out = (cases.rows["date"] >= pd.Timestamp(test_from)).to_numpy()
    require_enough(cases.y[~held_out], f"Training before {test_from}")
    require_enough(cases.y[held_out], f"Testing from {test_from}")
    return [held_out]


def climatology_in(y: Array, masks: list[Mask]) -> Array:
    """Log-odds from the base rate of each mask's training days; NaN where none holds a day out."""
    log_odds = np.full(len(y), np.nan)
    for held_out in masks:
        seen = y[~held_out]
        # A kind that training never saw counts as half a day, or its score would be infinite.
        log_odds[held_out] = logit(np.clip(seen.sum(), 0.5, len(seen) - 0.5) / len(seen))
    return log_odds


def fair_reference(daily: Array, in_folds: Array, y: Array, score: str = "ignorance") -> Array:
    """Climatology's daily scores, to judge a forecast's `daily` by. `in_folds` are its log-odds.

    Holding out a wet spell lowers the base rate just where it should be high, which makes the
    folds' climatology too easy to beat. So skill begins only below the leave-one-out
    climatology's score, and a forecast that scores between the two has none.
    """
    easy, hard = (SCORES[score].of_log_odds(eta, y) for eta in (in_folds, climatology_log_odds(y)))
    if not easy.mean() > hard.mean():
        return easy
    share = np.clip((daily.mean() - hard.mean()) / (easy.mean() - hard.mean()), 0, 1)
    return share * easy + (1 - share) * hard


def cross_val_predict(cases: Cases, fit: Callable[[Cases], Model], masks: list[Mask]) -> Array:
    """Where the training days are all of one kind, there is only climatology to forecast."""
    log_odds = climatology_in(cases.y, masks)
    for held_out in masks:
        if np.ptp(cases.y[~held_out]):
            log_odds[held_out] = fit(cases.take(~held_out)).log_odds(cases.base[held_out])
    return log_odds


def coarse_path(cases: Cases, penalty: str) -> Path:
    return next(coarse_paths([cases], penalty))


def coarse_paths(
    samples: Iterable[Cases], penalty: str, score: str = "ignorance"
) -> Iterator[Path]:
    """Paths of few points, which do not locate where inputs enter and leave."""
    if penalty == "ridge":
        return (ridge_path(cases.X, cases.y, score, COARSE_POINTS) for cases in samples)
    return lasso_paths(((cases.X, cases.y) for cases in samples), points=COARSE_POINTS)


@dataclass(frozen=True, eq=False)
class FoldPaths:
    """Each fold's forecasts at any bound, from a path that was fitted without the fold."""

    penalty: str
    climatology: Array
    folds: tuple[tuple[Mask, Array, Array], ...]
    """The held-out days, the path's bounds, and log-odds by bound and held-out day."""

    @classmethod
    def of(cls, cases: Cases, penalty: str, score: str = "ignorance") -> "FoldPaths":
        masks, folds = blocked_folds(cases), []
        fitted = [held_out for held_out in masks if np.ptp(cases.y[~held_out])]
        paths = coarse_paths((cases.take(~held_out) for held_out in fitted), penalty, score)
        for held_out, path in zip(fitted, paths, strict=True):
            X = with_squares(cases.inputs, cases.base[held_out], cases.base[~held_out].mean(axis=0))
            folds.append((held_out, path.mu, path.log_odds(X)))
        return cls(penalty, climatology_in(cases.y, masks), tuple(folds))

    def log_odds(self, mu: float) -> Array:
        """Interpolated in the size of the coefficients, which for the ridge is √μ."""
        power, log_odds = 0.5 if self.penalty == "ridge" else 1, self.climatology.copy()
        for held_out, bounds, along in self.folds if mu > 0 else ():
            row, share = divmod(np.interp(mu**power, bounds**power, np.arange(len(bounds))), 1)
            below, above = along[int(row)], along[min(int(row) + 1, len(bounds) - 1)]
            log_odds[held_out] = below + share * (above - below)
        return log_odds


def require_enough(y: Array, analysis: str, dated: bool = True) -> None:
    events = int(y.sum())
    if len(y) < FEWEST_DAYS or min(events, len(y) - events) < FEW_EVENTS:
        raise InputError(
            f"{analysis} needs at least {FEWEST_DAYS} {Nouns.of(dated).cases}, {FEW_EVENTS} with "
            f"the event and {FEW_EVENTS} without, or it would show only noise. Here there are "
            f"{len(y):,}, {events:,} with the event. {more_cases(dated)}"
        )


def more_cases(dated: bool) -> str:
    return "Choose other dates or another threshold." if dated else "Use more rows of both kinds."
