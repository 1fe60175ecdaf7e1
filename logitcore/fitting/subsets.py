"""One λ and many subsets of the inputs. Each fit starts from the most similar one before it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from logitcore.fitting.active_set import LassoSolver
from logitcore.fitting.hessians import loo_margins
from logitcore.fitting.newton import InverseHessian, minimise
from logitcore.fitting.problem import KKT_LIMIT, Problem, prepare, tolerance
from logitcore.fitting.scores import IGNORANCE, Array

Mask = NDArray[np.bool_]


@dataclass(eq=False)
class Solution:
    """A fit on some of a problem's rows, with zeros in β for the others."""

    problem: Problem
    beta: Array
    ridge_lam: float
    """0 for the lasso."""

    @property
    def coef(self) -> Array:
        """One for each column of X, for scaled inputs."""
        return self.problem.coef(self.beta)

    def log_odds(self, X: Array) -> Array:
        """For other days, from all columns of X in their own units."""
        slopes = self.coef / self.problem.scale
        used = slopes != 0
        return self.beta[0] + (X[:, used] - self.problem.mean[used]) @ slopes[used]

    @cached_property
    def loo_log_odds(self) -> Array:
        """For each training day, by the paper's formula."""
        used = np.append(True, self.beta[1:] != 0)
        rows, beta = self.problem.rows[used], self.beta[used]
        return self.problem.sign * loo_margins(rows, beta, self.ridge_lam, IGNORANCE)[0]


class SubsetFits:
    """The "lasso" or the "ridge" of y on any subset of X's columns, under the Ignorance.

    A lasso fit also solves every subset that has its non-zero inputs, and none of those that
    would enter it. Such subsets cost nothing, and get the same `Solution` object.
    """

    def __init__(self, X: Array, y: Array, penalty: str, lam: float) -> None:
        self.problem, self.penalty, self.lam = prepare(X, y), penalty, lam
        self._known: list[tuple[int, int, Solution]] = []  # bits of the rows used, and wanted
        self._remember(self.problem.intercept_alone())

    def on(self, columns: Mask) -> Solution:
        """The fit on the columns that are true in this mask."""
        rows = np.append(True, columns[self.problem.varies])
        offered = _bits(rows)
        faults = [
            (used & ~offered | wanted & offered).bit_count() for used, wanted, _ in self._known
        ]
        nearest = self._known[int(np.argmin(faults))][2]
        if not min(faults):
            return nearest
        beta = np.zeros(len(rows))
        beta[rows] = self._solve(self.problem.rows[rows], nearest.beta[rows])
        return self._remember(beta)

    def _solve(self, rows: Array, start: Array) -> Array:
        if self.penalty == "ridge":
            return minimise(InverseHessian(rows), start, self.lam, IGNORANCE, tolerance(self.lam))
        solver = LassoSolver(rows, start, self.lam)
        solver.solve(self.lam)
        return solver.beta

    def _remember(self, beta: Array) -> Solution:
        rows, lasso = self.problem.rows, self.penalty == "lasso"
        pull = rows @ IGNORANCE.slopes(beta @ rows)[0] / rows.shape[1]
        wanted = (beta == 0) & (np.abs(pull) > lasso * self.lam + KKT_LIMIT)
        solution = Solution(self.problem, beta, 0.0 if lasso else self.lam)
        self._known.append((_bits(beta != 0), _bits(wanted), solution))
        return solution


def _bits(mask: Mask) -> int:
    return int.from_bytes(np.packbits(mask).tobytes())
