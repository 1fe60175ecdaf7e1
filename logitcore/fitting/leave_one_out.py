"""Leave-one-out forecasts that stay near real refits on days where the paper's formula does not.

The formula is one Newton step. Where a day alone holds a coefficient, as the wettest forecast
holds a square's, the other days have no curvature yet, and the step can go many times too far.
"""

from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from logitcore.errors import ConvergenceError
from logitcore.fitting.active_set import LassoSolver
from logitcore.fitting.fit import Fit
from logitcore.fitting.hessians import ridge_diagonal, safe_inverse_root
from logitcore.fitting.newton import InverseHessian, minimise
from logitcore.fitting.problem import Problem, prepare, tolerance
from logitcore.fitting.scores import IGNORANCE, Array

DOUBTFUL = 4.0  # nats that the formula adds to a day's score, from which its step is checked
# The nats at stake, for each coefficient, that make a check and a refit worth their time.
WORTH_A_CHECK, WORTH_A_REFIT = 0.2, 2.0
HALVINGS = 6


def checked_log_odds(problem: Problem, fit: Fit) -> Array:
    """The `loo_log_odds` of a fit on this problem, mended where they cannot be trusted."""
    if fit.score != IGNORANCE.name:
        return fit.loo_log_odds  # No day's Brier score exceeds 1.
    beta, loo = problem.beta(fit.intercept, fit.coef), problem.sign * fit.loo_log_odds
    return problem.sign * checked_margins(problem, beta, fit.penalty, fit.lam, loo)


def checked_margins(
    problem: Problem, beta: Array, penalty: str, lam: float, loo: Array, root: Array | None = None
) -> Array:
    """The formula's margins `loo` for the solution β, with its doubtful days mended.

    Where most is at stake, a day is really refitted. Otherwise it gets the geometric mean of the
    formula's step and of the best step in that direction: real refits mostly lie between the two.
    Pass the `root` that `loo_margins` gave, if it is at hand.
    """
    margin, used = beta @ problem.rows, np.append(True, beta[1:] != 0)
    limit = max(DOUBTFUL, WORTH_A_CHECK * used.sum())
    (days,) = np.nonzero(margin - loo > limit)  # A score changes by less than its margin.
    stakes = IGNORANCE.loss(loo[days]) - IGNORANCE.loss(margin[days])
    if not (stakes > limit).any():
        return loo
    rows, beta, mended = problem.rows[used], beta[used], loo.copy()
    doubtful, steps = days[stakes > limit], (loo - margin)[days[stakes > limit]]
    if root is None:
        ridge = ridge_diagonal(len(beta), lam if penalty == "ridge" else 0.0)
        root = safe_inverse_root(rows, IGNORANCE.slopes(margin)[1], ridge)
    white = root @ rows[:, doubtful]
    moves = (white * steps / (white**2).sum(axis=0)).T @ root  # of β, a row a day
    shares = _best_shares(rows, beta, penalty, lam, doubtful, moves)
    mended[doubtful] = margin[doubtful] + np.sqrt(shares) * steps
    for day in days[stakes > max(limit, WORTH_A_REFIT * len(beta))]:
        with suppress(ConvergenceError):
            mended[day] = _refitted(rows, problem.sign, beta, penalty, lam, day)
    return mended


def solved_from(start: Array, rows: Array, penalty: str, lam: float) -> Array:
    """The β of the "lasso" or the "ridge" at λ under the Ignorance, from a nearby `start`."""
    if penalty == "ridge":
        return minimise(InverseHessian(rows), start, lam, IGNORANCE, tolerance(lam))
    solver = LassoSolver(rows, start, lam)
    solver.solve(lam)
    return solver.beta


def _best_shares(
    rows: Array, beta: Array, penalty: str, lam: float, days: NDArray[np.intp], moves: Array
) -> Array:
    """For each of the days, the share of its move of β that is best for all other days."""
    margin, shifts = beta @ rows, moves @ rows
    shifts[np.arange(len(days)), days] = 0
    # Single precision is enough for a slope's sign, and three times as fast.
    half_margin, half_shifts = (margin / 2).astype("f4"), (shifts / 2).astype("f4")
    roots = np.ones(len(days))  # of the shares, found by bisection from above
    for halving in range(1, HALVINGS + 1):
        trial = roots - 0.5**halving
        shares = trial[:, None] ** 2
        twice_miss = 1 - np.tanh(half_margin + shares.astype("f4") * half_shifts)
        moved = (beta + shares * moves)[:, 1:]
        pull = 2 * moved if penalty == "ridge" else np.sign(moved)
        slope = lam * np.vecdot(pull, moves[:, 1:]) - np.vecdot(twice_miss, half_shifts) / len(
            margin
        )
        roots = np.where(slope > 0, trial, roots)
    return roots**2


def _refitted(rows: Array, sign: Array, beta: Array, penalty: str, lam: float, day: int) -> float:
    """The day's margin under a fit of the same inputs and λ, scaled and solved without it."""
    X, others = (rows[1:] * sign).T, np.arange(len(sign)) != day
    rest = prepare(X[others], sign[others] > 0)
    start = rest.beta(beta[0] + rest.mean @ beta[1:], beta[1:] * rest.scale)
    found = solved_from(start, rest.rows, penalty, lam)
    return sign[day] * (found[0] + rest.coef(found) @ ((X[day] - rest.mean) / rest.scale))
