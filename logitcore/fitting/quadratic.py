"""The quadratic model of the Ignorance on which the lasso plans its steps."""

import numpy as np
from scipy.linalg import blas

from logitcore.fitting.hessians import inverse_root
from logitcore.fitting.scores import Array

# Updating on an input that is more nearly collinear than this would lose too many digits.
SAFE_PIVOT = 1e-6


class Quadratic:
    """The Hessian H of some inputs, swept on the active ones A (the rest being I):

        ⎡ −H_AA⁻¹        H_AA⁻¹ H_AI             ⎤
        ⎣ H_IA H_AA⁻¹    H_II − H_IA H_AA⁻¹ H_AI ⎦

    Call −∂R/∂β an input's correlation with the residual (`corr`), as LARS does. The *state* holds
    β for the active inputs and the correlation for the others. This matrix times a change in the
    active correlations is the change in the state. An input enters or leaves by a rank-one update.

    `sign` is the sign of each active coefficient; it is 0 for the rest and for the intercept,
    which comes first and is always active. The first sweep is in the Hessian's own precision.
    """

    def __init__(self, hessian: np.ndarray, sign: Array) -> None:
        self.hessian, self.sign = hessian, sign
        self.active = sign != 0
        self.active[0] = True
        self._sweep()

    def _sweep(self) -> None:
        k = int(self.active.sum())
        order = np.argsort(~self.active, kind="stable")
        in_order = self.active[:k].all()
        matrix = self.hessian.copy() if in_order else self.hessian[np.ix_(order, order)]
        root = inverse_root(matrix[:k, :k]).astype(matrix.dtype, copy=False)
        white = root @ matrix[:k, k:]
        matrix[:k, :k] = -(root.T @ root)
        matrix[:k, k:] = root.T @ white
        matrix[k:, :k] = matrix[:k, k:].T
        matrix[k:, k:] -= white.T @ white
        if not in_order:
            matrix[np.ix_(order, order)] = matrix.copy()
        self._tangent: Array | None = None
        self.swept = matrix.astype(float, copy=False).T  # in the layout that BLAS updates in place

    def least_pivot(self) -> float:
        """The least share of any input's curvature that the other active ones do not explain."""
        pivot = self.swept.diagonal().copy()
        pivot[self.active] = -1 / pivot[self.active]
        return (pivot / self.hessian.diagonal()).min()

    def state_at(self, lam: float, beta: Array, corr: Array) -> Array:
        """The state after a Newton step that brings each active correlation to λ · sign."""
        gap = (lam * self.sign - corr) * self.active
        return np.where(self.active, beta, corr) + self.swept.dot(gap)

    def tangent(self) -> Array:
        """The derivative of that state by λ."""
        if self._tangent is None:
            self._tangent = self.swept @ self.sign
        return self._tangent

    def switch(self, j: int, sign: float) -> None:
        """Let input j enter with this sign, or leave if the sign is 0."""
        column = self.swept[:, j].copy()
        pivot = column[j]
        self.sign[j], self.active[j] = sign, sign != 0
        if (pivot if sign else -1 / pivot) < SAFE_PIVOT * self.hessian[j, j]:
            self._sweep()
            return
        outer, self._tangent = column[:, None], None
        self.swept = blas.dgemm(-1 / pivot, outer, outer.T, 1.0, self.swept, overwrite_c=True)
        self.swept[j, :] = self.swept[:, j] = column / abs(pivot)
        self.swept[j, j] = -1 / pivot

    def minimum(self, lam: float, beta: Array, corr: Array, tol: float) -> Array:
        """The model's lasso solution, by the active-set method."""
        for _ in range(10 * len(beta)):
            state = self.state_at(lam, beta, corr)
            goal_beta = state * self.active
            idle_corr = state - goal_beta
            (crossing,) = (state * self.sign < 0).nonzero()
            if crossing.size:
                shares = beta[crossing] / (beta[crossing] - state[crossing])
                j, share = crossing[shares.argmin()], shares.min()
                beta = beta + share * (goal_beta - beta)
                corr = corr + share * (idle_corr + lam * self.sign - corr)
                beta[j] = 0
                beta[beta * self.sign < 0] = 0  # rounding, where two reach zero together
                self.switch(j, 0)
                continue
            beta, j = goal_beta, int(np.abs(idle_corr).argmax())
            if abs(idle_corr[j]) <= lam + tol:
                break
            corr = idle_corr + lam * self.sign
            self.switch(j, np.sign(corr[j]))
        return beta

    def first_event(self, lam: float, state: Array, tol: float) -> tuple[float, int | None, Array]:
        """Given the state at λ, the greatest λ′ > λ at which an input had to enter or leave.

        Returns λ′, that input and the tangent; (λ, None, tangent) if there is none.
        """
        side = np.sign(state)
        tangent = self.tangent()
        slack = np.where(self.active, self.sign * state, lam - side * state)
        (broken,) = (slack < -tol * ~self.active).nonzero()
        if not broken.size:
            return lam, None, tangent
        rate = np.where(self.active, self.sign * tangent, 1 - side * tangent)
        rise = -slack[broken] / np.maximum(rate[broken], 1e-100)
        return lam + rise.max(), int(broken[rise.argmax()]), tangent
