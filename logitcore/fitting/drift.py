"""The error of the lasso's quadratic model, extrapolated along a fine grid of λ."""

from collections import deque
from math import log

import numpy as np

from logitcore.fitting.scores import Array

SMOOTH = 0.8  # the least share of λ that a step may keep for this to work
# Weights that turn the last 2, 3 or 4 evenly spaced values of a polynomial into its next change.
NEXT_CHANGE = {2: (-1, 1), 3: (1, -3, 2), 4: (-1, 4, -6, 3)}


class Drift:
    """The change in correlations that a model with Hessian H will miss on the next step.

    The model holds corr + Hβ constant. In truth that sum is nearly smooth in log λ, even where β
    has a kink because an input enters or leaves.
    """

    def __init__(self) -> None:
        self.solutions: deque[Array] = deque(maxlen=max(NEXT_CHANGE))
        self.stride = 0.0

    def record(self, beta: Array, corr: Array, lam: float, next_lam: float) -> None:
        """Add the solution at λ. Earlier ones count only while λ falls by much the same factor."""
        stride = log(lam / next_lam) if SMOOTH * lam < next_lam < lam else 0.0
        if not 0.8 * self.stride < stride < 1.25 * self.stride:
            self.solutions.clear()
        self.solutions.append(np.concatenate([beta, corr]))
        self.stride = stride

    def expected(self, work: np.ndarray, hessian: np.ndarray) -> Array | None:
        """The drift of the inputs `work`, whose Hessian this is; None after too few solutions."""
        if len(self.solutions) < 2:
            return None
        change = np.dot(NEXT_CHANGE[len(self.solutions)], list(self.solutions))
        beta, corr = change.reshape(2, -1).take(work, axis=1)
        return corr + hessian @ beta.astype(hessian.dtype)
