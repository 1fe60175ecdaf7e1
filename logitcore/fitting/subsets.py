"""One λ and many subsets of the inputs. Each fit starts from the most similar one before it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from logitcore.fitting.hessians import loo_margins
from logitcore.fitting.leave_one_out import checked_margins, solved_from
from logitcore.fitting.problem import KKT_LIMIT, Problem, prepare
from logitcore.fitting.scores import IGNORANCE, Array

Mask = NDArray[np.bool_]


@dataclass(eq=False)
class Solution:
    """A fit on some of a problem's rows, with zeros in β for the others."""

    problem: Problem
    beta: Array
    penalty: str
    lam: float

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
        """For each training day, by the paper's formula where that can be trusted."""
        used = np.append(True, self.beta[1:] != 0)
        problem, ridge_lam = self.problem, self.lam if self.penalty == "ridge" else 0.0
        loo, root = loo_margins(problem.rows[used], self.beta[used], ridge_lam, IGNORANCE)
        return problem.sign * checked_margins(problem, self.beta, self.penalty, self.lam, loo, root)


class SubsetFits:
    """The "lasso" or the "ridge" of y on any subset of X's columns, under the Ignorance.

    A lasso fit also solves every subset that has its non-zero inputs, and none of those that
    would enter it. Such subsets cost nothing, and get the same `Solution` object.
    """

    def __init__(self, X: Array, y: Array, penalty: str, lam: float) -> None:
        self.problem, self.penalty, self.lam = prepare(X, y), penalty, lam
        self._known: list[Solution] = []
        # A column for each of them: the bits of the rows that it uses, and of those that it wants.
        self._used = self._wanted = np.empty(
            (len(_bits(self.problem.rows[:, 0] != 0)), 0), np.uint64
        )
        self._remember(self.problem.intercept_alone())

    def on(self, columns: Mask) -> Solution:
        """The fit on the columns that are true in this mask."""
        rows = np.append(True, columns[self.problem.varies])
        offered = _bits(rows)
        faults = np.bitwise_count(self._used & ~offered | self._wanted & offered).sum(axis=0)
        nearest = self._known[faults.argmin()]
        if not faults.min():
            return nearest
        beta = np.zeros(len(rows))
        beta[rows] = solved_from(
            nearest.beta[rows], self.problem.rows[rows], self.penalty, self.lam
        )
        return self._remember(beta)

    def _remember(self, beta: Array) -> Solution:
        rows, lasso = self.problem.rows, self.penalty == "lasso"
        pull = rows @ IGNORANCE.slopes(beta @ rows)[0] / rows.shape[1]
        wanted = (beta == 0) & (np.abs(pull) > lasso * self.lam + KKT_LIMIT)
        solution = Solution(self.problem, beta, self.penalty, self.lam)
        self._known.append(solution)
        self._used = np.hstack([self._used, _bits(beta != 0)])
        self._wanted = np.hstack([self._wanted, _bits(wanted)])
        return solution


def _bits(mask: Mask) -> NDArray[np.uint64]:
    """A column of words, with 64 entries in each."""
    padded = np.append(mask, np.zeros(-len(mask) % 64, dtype=bool))
    return np.packbits(padded).view(np.uint64)[:, None]
