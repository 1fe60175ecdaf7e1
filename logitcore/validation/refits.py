"""A model fitted again at its own penalty λ: on some of its inputs, or on half of its days."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from logitcore.fitting import Fit, lasso_paths
from logitcore.fitting.subsets import Solution, SubsetFits
from logitcore.inputs.cases import Cases
from logitcore.inputs.features import Array
from logitcore.validation.curve import ValidationCurve, curve_of
from logitcore.validation.folds import HALVES, Mask, random_halves
from logitcore.validation.held_out import HeldOut
from logitcore.validation.measure import Yardstick
from logitcore.validation.tuning import Tuning

__all__ = ["HALVES", "Refits", "entry_lambdas", "selections"]


@dataclass(frozen=True, eq=False)
class _Fold:
    held_out: Mask
    X: Array | None
    """The held-out days' inputs. None where the leave-one-out formula forecasts them."""
    fits: SubsetFits
    whole: Solution


class Refits:
    """The forecasts for unseen days of a model that may use only some of its inputs.

    The days are held out as for the model's own skill. In ten folds, each keeps the λ that gives
    it the model's bound. With all inputs the forecasts are the model's, and with none,
    climatology's. A `yardstick` sets the compared days, reference and score of `whole`, `on` and
    `without`.
    """

    def __init__(
        self, cases: Cases, curve: ValidationCurve, fit: Fit, yardstick: Yardstick | None = None
    ) -> None:
        self.cases, self.curve, self.fit, self.yardstick = cases, curve, fit, yardstick
        self._model = curve.held_out(fit)
        self._null = curve.held_out(curve.path.at(0))
        self.whole = self.measured(self._model)
        self._folds = list(self._prepared()) if fit.mu else []

    @classmethod
    def of(
        cls,
        cases: Cases,
        tuning: Tuning,
        curve: ValidationCurve | None = None,
        yardstick: Yardstick | None = None,
    ) -> "Refits":
        """For the model that this tuning chooses. Pass the cases' `curve` if it is at hand."""
        curve = curve or curve_of(cases, tuning.penalty)
        return cls(cases, curve, curve.path.at(curve.bound(tuning.bound)), yardstick)

    @property
    def days(self) -> Mask:
        """Which of the cases are compared."""
        days = self.yardstick.days if self.yardstick else None
        return np.ones(len(self.cases.y), dtype=bool) if days is None else days

    def measured(self, forecasts: HeldOut) -> HeldOut:
        """Forecasts of all the cases, by the yardstick."""
        return self.yardstick.on(forecasts) if self.yardstick else forecasts

    def on(self, columns: Iterable[int]) -> HeldOut:
        """With only these columns of the cases' inputs."""
        offered = np.zeros(len(self.cases.inputs), dtype=bool)
        offered[list(columns)] = True
        log_odds = self._null.log_odds.copy()
        for fold in self._folds:
            solution = fold.fits.on(offered)
            if solution is fold.whole:
                log_odds[fold.held_out] = self._model.log_odds[fold.held_out]
            elif solution.coef.any():
                own = solution.loo_log_odds if fold.X is None else solution.log_odds(fold.X)
                log_odds[fold.held_out] = own
        if np.array_equal(log_odds, self._null.log_odds):
            return self.measured(self._null)
        return self.measured(replace(self._model, log_odds=log_odds))

    def without(self, columns: Iterable[int]) -> HeldOut:
        """With all other columns."""
        return self.on(set(range(len(self.cases.inputs))) - set(columns))

    def _prepared(self) -> Iterable[_Fold]:
        cases, penalty = self.cases, self.fit.penalty
        everything = np.ones(len(cases.inputs), dtype=bool)
        if self.curve.folds is None:
            fits = SubsetFits(cases.X, cases.y, penalty, self.fit.lam)
            yield _Fold(np.ones(len(cases.y), dtype=bool), None, fits, fits.on(everything))
            return
        for fold, lam in zip(
            self.curve.folds.folds, self.curve.folds.lambdas(self.fit.mu), strict=True
        ):
            out, X = fold.held_out, cases.matrix_trained_on(~fold.held_out)
            fits = SubsetFits(X[~out], cases.y[~out], penalty, lam)
            yield _Fold(out, X[out], fits, fits.on(everything))


def selections(cases: Cases, lam: float) -> Mask:
    """The inputs that the lasso uses, a row for each random half of the days.

    `lam` is the penalty for all days. Half the days need √2 times as much.
    """
    halves = (half for half in random_halves(cases) if np.ptp(cases.y[half]))
    samples = ((cases.matrix_trained_on(half)[half], cases.y[half]) for half in halves)
    paths = lasso_paths(samples, np.array([max(np.sqrt(2) * lam, 1e-4)]))  # a half may be separable
    return np.array([path.coef[0] != 0 for path in paths])


def entry_lambdas(cases: Cases) -> Array:
    """For each input, the λ below which it would enter a lasso that had no other."""
    scale = np.where(np.ptp(cases.X, axis=0) > 0, cases.X.std(axis=0), np.inf)
    return np.abs((cases.y - cases.y.mean()) @ cases.X) / len(cases.y) / scale
