"""Safeguarded Newton steps on R(β) + λΣβ², and whether the unpenalised fit exists."""

from collections import deque
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from logitcore.fitting.hessians import approximate_inverse_root, ridge_diagonal, single_precision
from logitcore.fitting.problem import prepare, tolerance
from logitcore.fitting.scores import IGNORANCE, Array, Score

MAX_STEPS = 300
REUSE = {"ignorance": 0.6, "brier": 0.3}  # see `iterates`
# No day's curvature under the Ignorance changes much over a step that moves no margin further than
# this, so Newton's step needs no check; one from a stale Hessian is checked by its gradient.
SHORT = 0.3
ROUNDING = 1e-14  # a rise of the objective this small is no evidence against a step


class InverseHessian:
    """An inverse Hessian TᵀT, corrected by the gradients met since it was taken (L-BFGS)."""

    def __init__(self, rows: Array) -> None:
        self.rows, self.rows32 = rows, single_precision(rows)
        self.root: np.ndarray | None = None
        self.secants: deque[tuple[Array, Array, float]] = deque(maxlen=8)

    def reset(self, root: np.ndarray | None) -> None:
        self.root = None if root is None else root.astype(float, copy=False)
        self.secants.clear()

    def learn(self, step: Array, change: Array) -> None:
        """Take in that this step changed the gradient so."""
        if (bend := float(step @ change)) > 1e-100:
            self.secants.append((step, change, bend))

    def step(self, gradient: Array, w: Array, ridge: Array) -> Array:
        """Newton's step. The Hessian is taken afresh, from `w` and `ridge`, only after a reset."""
        if self.root is None:
            self.reset(approximate_inverse_root(self.rows, self.rows32, w, ridge))
        assert self.root is not None
        rest, shares = -gradient, []
        for step, change, bend in reversed(self.secants):
            shares.append(step @ rest / bend)
            rest -= shares[-1] * change
        result = (self.root @ rest) @ self.root
        for step, change, bend in self.secants:
            result += (shares.pop() - change @ result / bend) * step
        return result


def iterates(
    inverse: InverseHessian, beta: Array, lam: float, score: Score, tol: float, reuse: float
) -> Iterator[tuple[Array, Array]]:
    """Yield β with its margins, and each improvement, until the gradient is within `tol`.

    A Hessian serves for as long as each step cuts the gradient to the share `reuse`.
    """
    rows, ridge = inverse.rows, ridge_diagonal(len(beta), lam)

    def objective(beta: Array, margin: Array) -> float:
        return score.loss(margin).sum() / len(margin) + (ridge * beta) @ beta / 2

    def slopes(beta: Array, margin: Array) -> tuple[Array, Array]:
        d, w = score.slopes(margin)
        return rows @ d / len(d) + ridge * beta, w

    margin = beta @ rows
    previous = np.inf
    gradient, w = slopes(beta, margin)
    inverse.secants.clear()
    for _ in range(MAX_STEPS):
        yield beta, margin
        residual = np.abs(gradient).max()
        if residual <= tol:
            return
        if residual > reuse * previous:
            inverse.reset(None)
        previous = residual
        step = inverse.step(gradient, w, ridge)
        shift = step @ rows
        if score is not IGNORANCE or np.abs(shift).max() > SHORT:
            value, promised = objective(beta, margin), gradient @ step
            for _ in range(80):
                trial = objective(beta + step, margin + shift)
                if trial <= value + 1e-4 * promised + ROUNDING * value:
                    break
                step, shift, promised, previous = step / 2, shift / 2, promised / 2, 0.0
            else:
                return
        beta, margin, before = beta + step, margin + shift, gradient
        gradient, w = slopes(beta, margin)
        inverse.learn(step, gradient - before)


def minimise(inverse: InverseHessian, beta: Array, lam: float, score: Score, tol: float) -> Array:
    """The β that minimises the mean score plus λΣβ², from `beta`, to a gradient within `tol`."""
    return deque(iterates(inverse, beta, lam, score, tol, REUSE[score.name]), maxlen=1)[0][0]


def unpenalised(rows: Array, beta: Array, score: Score = IGNORANCE) -> Array | None:
    """The fit at λ = 0, or None if its coefficients grow without end.

    A small gradient proves nothing, as it also fades on the way to infinity. There, though,
    each Newton step still adds about 1 to some day's margin (½ under the Brier score).
    """
    inverse = InverseHessian(rows)
    for iterate, margin in iterates(inverse, beta, 0.0, score, tolerance(0), REUSE[score.name]):
        if margin.min() > 0:
            return None
        beta = iterate
    d, w = score.slopes(margin)
    inverse.reset(None)
    step = inverse.step(rows @ d / len(d), w, np.zeros(len(beta)))
    return beta if (step @ rows).max() < 0.1 else None


def newton_steps(x: ArrayLike, y: ArrayLike) -> list[tuple[float, Array]]:
    """The (intercept, coef) of each Newton step from zero on the Ignorance, for scaled inputs.

    There is no penalty, so on separable data the steps lead to no fit: they merely stop.
    """
    problem = prepare(x, y)
    zero = np.zeros(len(problem.rows))
    steps = iterates(InverseHessian(problem.rows), zero, 0.0, IGNORANCE, 1e-8, reuse=0)
    return [(float(beta[0]), problem.coef(beta)) for beta, _ in steps]
