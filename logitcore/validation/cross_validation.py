"""Forecasts for unseen days: in ten folds, or by the paper's formula on a long record."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from logitcore.fitting import Fit, Path, lasso_paths, ridge_path
from logitcore.fitting.leave_one_out import checked_log_odds
from logitcore.fitting.problem import prepare
from logitcore.inputs.cases import Cases
from logitcore.inputs.features import Array
from logitcore.validation.climatology import (
    TRUSTED,
    climatology_log_odds,
    seasonal_log_odds,
    training_base_rates,
)
from logitcore.validation.folds import Mask, blocked_folds, from_date, trainable
from logitcore.validation.held_out import HeldOut, Method
from logitcore.validation.sample_size import is_long

COARSE_POINTS = 24


def method_for(y: Array) -> Method:
    """The method behind the headline skill on these outcomes."""
    return "leave-one-out" if is_long(y) else "ten folds"


def held_out_fit(cases: Cases, fit: Fit, method: Method | None = None) -> HeldOut:
    """The unseen days of a `fit` on all the cases, by the headline's method unless one is named."""
    if (method or method_for(cases.y)) == "leave-one-out":
        return HeldOut.by_formula(fit, cases.y, cases.dated, left_out(fit, cases.X, cases.y))
    return FoldPaths.of(cases, fit.penalty, fit.score).at(fit.mu)


def left_out(fit: Fit, X: Array, y: Array) -> Array:
    """The log-odds of each day that `fit` was trained on, had it been left out."""
    return checked_log_odds(prepare(X, y), fit)


def without_inputs(cases: Cases, folds: list[Mask]) -> HeldOut:
    """The forecasts of the intercept alone, in these folds."""
    base_rates, y = training_base_rates(cases.y, folds), cases.y
    return HeldOut(y, base_rates, climatology_log_odds(y), base_rates, "ten folds", cases.dated)


def on_later_days(cases: Cases, later: Mask, log_odds: Array) -> HeldOut:
    """The `log_odds` of the `later` days, against the base rate of the days before them."""
    base_rate = training_base_rates(cases.y, [later])[later]
    return HeldOut(cases.y[later], log_odds, base_rate, None, "later days", cases.dated)


def seasonal_reference(cases: Cases, test_from: date | None = None) -> HeldOut:
    """Seasonal climatology on unseen days: in ten folds, or on the days from `test_from` on.

    Its weight on the season is the one that does best, so that knowing the season is no skill.
    """
    if test_from:
        later = from_date(cases, test_from)
        forecasts = (seasonal_log_odds(cases, [later], years)[later] for years in TRUSTED)
        choices = [on_later_days(cases, later, log_odds) for log_odds in forecasts]
    else:
        null = without_inputs(cases, folds := blocked_folds(cases))
        choices = [replace(null, log_odds=seasonal_log_odds(cases, folds, t)) for t in TRUSTED]
    return min(choices, key=lambda held_out: held_out.scores().mean())


def coarse_paths(
    samples: Iterable[Cases], penalty: str, score: str = "ignorance"
) -> Iterator[Path]:
    """A path of few points for each sample. It does not locate where inputs enter and leave."""
    if penalty == "ridge":
        return (ridge_path(cases.X, cases.y, score, COARSE_POINTS) for cases in samples)
    return lasso_paths(((cases.X, cases.y) for cases in samples), points=COARSE_POINTS)


@dataclass(frozen=True, eq=False)
class FoldPath:
    """One fold's forecasts along a path that was fitted without it."""

    held_out: Mask
    mu: Array
    lam: Array
    log_odds: Array
    """A row for each μ, and a column for each held-out day."""


@dataclass(frozen=True, eq=False)
class FoldPaths:
    """Ten-fold forecasts at any bound μ."""

    penalty: str
    null: HeldOut
    """At μ = 0."""
    folds: tuple[FoldPath, ...]

    @classmethod
    def of(cls, cases: Cases, penalty: str, score: str = "ignorance") -> "FoldPaths":
        masks, folds = blocked_folds(cases), []
        fitted = trainable(cases, masks)
        paths = coarse_paths((cases.take(~held_out) for held_out in fitted), penalty, score)
        for held_out, path in zip(fitted, paths, strict=True):
            log_odds = path.log_odds(cases.matrix_trained_on(~held_out)[held_out])
            folds.append(FoldPath(held_out, path.mu, path.lam, log_odds))
        return cls(penalty, without_inputs(cases, masks), tuple(folds))

    def at(self, mu: float) -> HeldOut:
        return replace(self.null, log_odds=self.log_odds(np.array([mu]))[0])

    def lambdas(self, mu: float) -> list[float]:
        """For each fold, the penalty that gives it a bound above 0."""
        if self.penalty == "ridge":  # Its λ is infinite at 0, and √μ grows like 1 / λ.
            return [1 / np.interp(mu**0.5, fold.mu**0.5, 1 / fold.lam) for fold in self.folds]
        return [float(np.interp(mu, fold.mu, fold.lam)) for fold in self.folds]

    def log_odds(self, bounds: Array) -> Array:
        """A row a bound. Interpolated in the coefficients' size, which for the ridge is √μ."""
        power = 0.5 if self.penalty == "ridge" else 1
        log_odds = np.tile(self.null.log_odds, (len(bounds), 1))
        for fold in self.folds:
            place = np.interp(bounds**power, fold.mu**power, np.arange(len(fold.mu)))
            row, share = place.astype(int), (place % 1)[:, None]
            below, above = fold.log_odds[row], fold.log_odds[np.minimum(row + 1, len(fold.mu) - 1)]
            log_odds[:, fold.held_out] = below + share * (above - below)
        log_odds[bounds == 0] = self.null.log_odds
        return log_odds
