"""Safeguarded Newton steps on R(β) + λΣβ², and whether the unpenalised fit exists."""

from collections import deque
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from logitcore.fitting.curvature import ridge_diagonal, safe_inverse_root, steering_inverse_root
from logitcore.fitting.problem import prepare, tolerance
from logitcore.fitting.scores import IGNORANCE, Array, Score

MAX_STEPS = 300
ROUNDING = 1e-14  # a rise of the objective this small is no evidence against a step


def iterates(
    rows: Array, beta: Array, lam: float, score: Score, tol: float, reuse: float = 0.3
) -> Iterator[Array]:
    """Yield β and each improvement on it, until the gradient is within `tol` or none is found.

    A Hessian serves for as long as each step cuts the gradient to the share `reuse`.
    """
    ridge = ridge_diagonal(len(beta), lam)

    def objective(beta: Array, margin: Array) -> float:
        return score.loss(margin).mean() + (ridge * beta) @ beta / 2

    margin = beta @ rows
    value, previous = objective(beta, margin), 0.0
    for _ in range(MAX_STEPS):
        yield beta
        d, w = score.slopes(margin)
        gradient = rows @ d / len(d) + ridge * beta
        residual = np.abs(gradient).max()
        if residual <= tol:
            return
        if residual > reuse * previous:
            root = steering_inverse_root(rows, w, ridge)
        previous = residual
        step = -(root @ gradient) @ root
        shift, promised = step @ rows, gradient @ step
        for _ in range(80):
            trial = objective(beta + step, margin + shift)
            if trial <= value + 1e-4 * promised + ROUNDING * value:
                break
            step, shift, promised, previous = step / 2, shift / 2, promised / 2, 0.0
        else:
            return
        beta, margin, value = beta + step, margin + shift, trial


def minimise(rows: Array, beta: Array, lam: float, score: Score, tol: float) -> Array:
    return deque(iterates(rows, beta, lam, score, tol), maxlen=1)[0]


def unpenalised(rows: Array, beta: Array, score: Score = IGNORANCE) -> Array | None:
    """The fit at λ = 0, or None if its coefficients grow without end.

    A small gradient proves nothing, as it also fades on the way to infinity. There, though,
    each Newton step still adds about 1 to some day's margin (½ under the Brier score).
    """
    for iterate in iterates(rows, beta, 0.0, score, tolerance(0)):
        if (margin := iterate @ rows).min() > 0:
            return None
    d, w = score.slopes(margin)
    root = safe_inverse_root(rows, w, np.zeros(len(beta)))
    step = -(root @ (rows @ d / len(d))) @ root
    return iterate if (step @ rows).max() < 0.1 else None


def newton_steps(x: ArrayLike, y: ArrayLike) -> list[tuple[float, Array]]:
    """The (intercept, coef) of each Newton step from zero on the Ignorance, for scaled inputs.

    There is no penalty, so on separable data the steps lead to no fit: they merely stop.
    """
    problem = prepare(x, y)
    steps = iterates(problem.rows, np.zeros(len(problem.rows)), 0.0, IGNORANCE, 1e-8, reuse=0)
    return [(float(beta[0]), problem.coef(beta)) for beta in steps]
