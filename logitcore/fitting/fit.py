"""One fitted model: its coefficients, its scores and its forecasts."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from logitcore.errors import InputError
from logitcore.fitting.arrays import Names, as_matrix, column_names
from logitcore.fitting.problem import Problem
from logitcore.fitting.scores import BRIER, Array, Score, logistic


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """p = g(intercept + Σ coef · (x − mean) / scale), with g the logistic function.

    `lam` is the penalty and `mu` the matching bound: Σβ² for the ridge, Σ|β| for the lasso.
    `delta` is the effective degrees of freedom; for the lasso, the count of non-zero
    coefficients. `loo_log_odds` forecasts each training day from the others, and `loo_score`
    is its mean score. A constant column has coefficient 0 and scale 1.
    """

    intercept: float
    coef: Array
    lam: float
    mu: float
    train_score: float
    loo_score: float
    delta: float
    aic: float
    cp: float
    score: str
    penalty: str
    mean: Array
    scale: Array
    loo_log_odds: Array
    names: Names = None

    def __repr__(self) -> str:
        return (
            f"<Fit: {self.penalty}, {np.count_nonzero(self.coef)} of {len(self.coef)} inputs, "
            f"{len(self.loo_log_odds)} days, lam={self.lam:.3g}, mu={self.mu:.3g}, "
            f"delta={self.delta:.3g}, loo_score={self.loo_score:.4g} ({self.score})>"
        )

    def log_odds(self, X: ArrayLike) -> Array:
        """The log-odds for each row of X (days × inputs, in their own units).

        A DataFrame's columns are matched by name.
        """
        matrix = as_matrix(X)
        names = column_names(X)
        if names is not None and self.names is not None and names != self.names:
            matrix = matrix[:, _positions(self.names, names)]
        if matrix.shape[1] != len(self.coef):
            raise InputError(
                f"X needs a row a day and the {len(self.coef)} columns that were fitted; "
                f"got shape {np.shape(X)}."
            )
        return self.intercept + ((matrix - self.mean) / self.scale) @ self.coef

    def unscaled(self) -> tuple[float, Array]:
        """The intercept and the coefficients for inputs in their own units."""
        coef = self.coef / self.scale
        return float(self.intercept - coef @ self.mean), coef

    def predict(self, X: ArrayLike) -> Array:
        """The event's probability for each row of X (days × inputs, in their own units)."""
        return logistic(self.log_odds(X))


def _positions(fitted: tuple, given: tuple) -> list[int]:
    missing = [name for name in fitted if name not in given]
    unknown = [name for name in given if name not in fitted]
    if missing or unknown:
        raise InputError(
            f"X must have the columns that were fitted; missing: {missing}, unknown: {unknown}."
        )
    if not len(fitted) == len(given) == len(set(given)):
        raise InputError("Column names repeat, so X must have them in the order that was fitted.")
    return [given.index(name) for name in fitted]


def make_fit(
    problem: Problem, beta: Array, lam: float, loo_margin: Array, score: Score, penalty: str
) -> Fit:
    """The `Fit` of a solution β, with its scores, degrees of freedom and information criteria."""
    days = len(problem.sign)
    margin = beta @ problem.rows
    train, loo = float(score.loss(margin).mean()), float(score.loss(loo_margin).mean())
    variance = float(np.mean(logistic(margin) * logistic(-margin)))
    if penalty == "lasso":
        mu, delta = np.abs(beta[1:]).sum(), float(np.count_nonzero(beta[1:]))
    else:
        mu, delta = beta[1:] @ beta[1:], days * (loo - train)
        if score is BRIER:
            delta /= 2 * variance
    return Fit(
        intercept=float(beta[0]),
        coef=problem.coef(beta),
        lam=float(lam),
        mu=float(mu),
        train_score=train,
        loo_score=loo,
        delta=delta,
        aic=2 * train + 2 * delta / days,
        cp=train + 2 * delta / days * variance,
        score=score.name,
        penalty=penalty,
        mean=problem.mean,
        scale=problem.scale,
        loo_log_odds=problem.sign * loo_margin,
        names=problem.names,
    )
