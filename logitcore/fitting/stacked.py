"""Many small lasso problems solved as one stack of arrays, which saves NumPy's cost a call."""

from collections.abc import Sequence

import numpy as np

from logitcore.fitting.problem import Problem, tolerance
from logitcore.fitting.scores import Array

STEPS_A_PENALTY, STEPS_AN_INPUT = 6, 4


def solve_together(problems: Sequence[Problem], lams: Array) -> list[Array]:
    """For each problem, β at each of its row of `lams`. NaN where the steps did not get there.

    All take Newton steps side by side, and each moves to its next λ once its KKT conditions hold.
    """
    height, width = np.max([problem.rows.shape for problem in problems], axis=0)
    rows, beta = np.zeros((len(problems), height, width)), np.zeros((len(problems), height))
    for k, problem in enumerate(problems):  # padding with zeros changes no sum
        rows[k, : len(problem.rows), : len(problem.sign)] = problem.rows
        beta[k, 0] = problem.intercept_alone()[0]
    days = np.array([[len(problem.sign)] for problem in problems])
    limits = np.vectorize(tolerance)(lams)
    found = np.full((*lams.shape, height), np.nan)
    which, at, moved = np.arange(len(rows)), np.zeros(len(rows), int), np.ones(len(rows), bool)

    for _ in range(STEPS_A_PENALTY * lams.shape[1] + STEPS_AN_INPUT * height):
        miss = 1 / (1 + np.exp(np.minimum(beta[:, None] @ rows, 700)))
        corr = (rows @ miss.swapaxes(1, 2))[..., 0] / days
        sign, free = np.sign(beta), beta != 0
        sign[:, 0], free[:, 0] = 0, True
        lam, limit = lams[which, at, None], limits[which, at]
        unrest = (free * np.abs(corr - lam * sign)).max(axis=1)
        excess = ~free * (np.abs(corr) - lam)

        solved = np.maximum(unrest, excess.max(axis=1)) <= limit
        found[which[solved], at[solved]] = beta[solved]
        at = at + solved
        if not (going := at < lams.shape[1]).any():
            break
        # One input enters at a time, once the others have nearly settled.
        enters = np.flatnonzero(~solved & moved & (excess.max(axis=1) > unrest))
        newcomer = enters, excess.argmax(axis=1)[enters]
        sign[newcomer], free[newcomer] = np.sign(corr[newcomer]), True
        if not going.all():
            which, at, rows, days, beta, miss, corr, sign, free = (
                part[going] for part in (which, at, rows, days, beta, miss, corr, sign, free)
            )
        slope = days * (corr - lams[which, at, None] * sign)
        beta, moved = _up_to_a_zero(beta, _newton_step(rows, miss, slope, free), sign)
    return [betas[:, : len(problem.rows)] for betas, problem in zip(found, problems, strict=True)]


def _newton_step(rows: Array, miss: Array, slope: Array, free: np.ndarray) -> Array:
    size = free.sum(axis=1).max()
    chosen = np.arange(len(rows))[:, None], np.argsort(~free, axis=1, kind="stable")[:, :size]
    weighted, free = rows[chosen], free[chosen]
    weighted *= np.sqrt(miss * (1 - miss))
    hessian = weighted @ weighted.swapaxes(1, 2)
    hessian *= free[:, :, None] & free[:, None]
    hessian.reshape(len(rows), -1)[:, :: size + 1] += np.where(free, 1e-10, 1)
    step = np.zeros_like(slope)
    step[chosen] = np.linalg.solve(hessian, (slope[chosen] * free)[..., None])[..., 0]
    return step


def _up_to_a_zero(beta: Array, step: Array, sign: Array) -> tuple[Array, np.ndarray]:
    """A step ends where a coefficient would change its sign. Also tells which moved at all."""
    reach = np.divide(-beta, step, out=np.full_like(beta, np.inf), where=step * sign < 0)
    share = np.minimum(reach.min(axis=1, keepdims=True), 1)
    return np.where(reach <= share, 0, beta + share * step), share[:, 0] > 0
