"""Forward selection with swaps. Score tests screen the candidates, and refits decide among them."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack
from scipy.special import expit

from logitcore.fitting.problem import prepare
from logitcore.fitting.scores import Array

Subset = frozenset[int]

PRECISION = 0.25  # of a prior on scaled coefficients, which keeps a separable fit finite
REFITS_TO_ADD, REFITS_TO_SWAP = 4, 2
SETTLED = 1e-3  # nats over all days: a smaller gain ends a fit, and is not worth a swap
MAX_STEPS = 50


class _Fit(NamedTuple):
    cost: float
    """Half of AIC: the Ignorance summed over the days, the prior's penalty, and 1 a column."""
    beta: dict[int, float]
    """By row of the problem."""


class Stepwise:
    """The search for the subsets of `units` that fit y best. A unit is a list of X's columns."""

    def __init__(self, X: Array, y: Array, units: Sequence[Sequence[int]]) -> None:
        problem = prepare(X, y)
        row_of = np.cumsum(problem.varies)
        self._rows, self._squares = problem.rows, problem.rows**2
        self._units = [[int(row_of[j]) for j in unit if problem.varies[j]] for unit in units]
        self._first = np.array([rows[0] if rows else 0 for rows in self._units])
        self._widths = np.array([len(rows) for rows in self._units])
        self._fits: dict[Subset, _Fit] = {}
        self._fit(frozenset(), {0: problem.intercept_alone()[0]})

    def subsets(self) -> Iterator[Subset]:
        """The best subset that is found of size 1, 2, 3…

        Each size is also reached from the next, by dropping a unit. That finds a pair which only
        together beats a decoy.
        """
        best = self._grown(frozenset())
        while len(best) < len(self._units):
            larger = self._grown(best)
            back = min((larger - {unit} for unit in sorted(larger)), key=self._cost)
            yield self._settled(back) if self._cost(back) < self._cost(best) - SETTLED else best
            best = larger
        yield best

    def rivals(self, subset: Subset, unit: int) -> list[int]:
        """The units that would gain in this one's place, but under half as much beside it."""
        self._fit(rest := subset - {unit}, self._fit(subset).beta)
        instead, beside = self._gains(rest), self._gains(subset)
        overlaps = (instead > self._widths) & (beside < instead / 2)
        return [other for other in self._candidates(rest) if overlaps[other] and other != unit]

    def _candidates(self, kept: Subset) -> list[int]:
        """The units that could join a subset, the most promising first."""
        order = np.argsort(self._widths - self._gains(kept), kind="stable").tolist()
        return [unit for unit in order if unit not in kept]

    def _cost(self, subset: Subset) -> float:
        return self._fit(subset).cost

    def _grown(self, subset: Subset) -> Subset:
        return self._settled(self._with_best(subset, REFITS_TO_ADD))

    def _settled(self, subset: Subset) -> Subset:
        while (swapped := self._swapped(subset)) != subset:
            subset = swapped
        return subset

    def _with_best(self, kept: Subset, refits: int) -> Subset:
        start = self._fit(kept).beta
        larger = [kept | {unit} for unit in self._candidates(kept)[:refits]]
        return min(larger, key=lambda subset: self._fit(subset, start).cost)

    def _swapped(self, subset: Subset) -> Subset:
        """The subset after the first swap that lowers its cost, or itself."""
        cost, beta = self._fit(subset)
        for unit in sorted(subset):
            self._fit(rest := subset - {unit}, beta)
            other = self._with_best(rest, REFITS_TO_SWAP)
            if self._cost(other) < cost - SETTLED:
                return other
        return subset

    def _gains(self, kept: Subset) -> Array:
        """For each unit, the nats that one Newton step promises: Rao's score test."""
        beta = self._fit(kept).beta
        used = self._rows[list(beta)]
        miss = expit(-(np.array(list(beta.values())) @ used))
        weight = miss * (1 - miss)
        cross = (used * weight) @ self._rows.T
        explained = _solve(cross[:, list(beta)] + _prior(len(beta)), cross)
        slope = self._rows @ miss
        curvature = self._squares @ weight - (cross * explained).sum(axis=0) + PRECISION
        gains = (slope**2 / curvature / 2)[self._first]
        for unit in np.flatnonzero(self._widths != 1):
            own = self._units[unit]
            block = (self._rows[own] * weight) @ self._rows[own].T + PRECISION * np.eye(len(own))
            block -= cross[:, own].T @ explained[:, own]
            gains[unit] = slope[own] @ np.linalg.solve(block, slope[own]) / 2
        return gains

    def _fit(self, subset: Subset, start: dict[int, float] | None = None) -> _Fit:
        if subset not in self._fits:
            used = [0, *(row for unit in sorted(subset) for row in self._units[unit])]
            beta = np.array([(start or {}).get(row, 0.0) for row in used])
            cost, beta = _newton(self._rows[used], beta)
            self._fits[subset] = _Fit(cost + len(used), dict(zip(used, beta.tolist(), strict=True)))
        return self._fits[subset]


@cache
def _prior(size: int) -> Array:
    """Its Hessian. The intercept is all but free."""
    return np.diag([1e-9] + [PRECISION] * (size - 1))


def _solve(matrix: Array, right: Array) -> Array:
    """`np.linalg.solve` at a third of its cost a call. The prior keeps each matrix regular."""
    return lapack.dgesv(matrix, right)[2]


def _newton(rows: Array, beta: Array) -> tuple[float, Array]:
    """The least penalised Ignorance, summed over the days, and its β. It stops once `SETTLED`."""
    prior = _prior(len(beta))

    def cost_and_miss(beta: Array) -> tuple[float, Array]:
        odds = np.exp(np.minimum(-(beta @ rows), 700))
        return float(np.log1p(odds).sum() + beta @ prior @ beta / 2), odds / (1 + odds)

    cost, miss = cost_and_miss(beta)
    for _ in range(MAX_STEPS):
        slope = rows @ miss - prior @ beta
        step = _solve((rows * (miss * (1 - miss))) @ rows.T + prior, slope)
        if (promised := float(slope @ step) / 2) < SETTLED:
            return cost - promised, beta + step
        while (trial := cost_and_miss(beta + step))[0] > cost:
            step /= 2
        beta, (cost, miss) = beta + step, trial
    return cost, beta
