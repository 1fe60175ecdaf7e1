"""Hessians, their factors, and the leave-one-out formula that rests on them."""

from contextlib import suppress

import numpy as np
from scipy.linalg import lapack

from logitcore.errors import ConvergenceError
from logitcore.fitting.scores import Array, Score

# The share added to a Hessian's diagonal, so that collinear inputs can be factored. It bends
# the steps a little, never the point they lead to.
JITTER = 1e-13
# 1 − wh is 0 for a day that alone fixes a coefficient. The floor keeps its score finite.
LEAST_SLACK = 1e-6
# A Hessian that only steers steps can be summed in single precision, at half the cost. That pays
# from this many inputs, and is trusted while each has this share that the others do not explain.
ROUGH_SIZE, ROUGH_PIVOT = 48, 1e-4


def hessian(rows: Array, w: Array, ridge: Array | float = 0.0, rough: bool = False) -> Array:
    """XᵀWX / N + diag(ridge). NumPy does `a @ a.T` as a symmetric product, at half the cost."""
    scaled: np.ndarray = rows.astype(np.float32 if rough else np.float64)
    scaled *= np.sqrt(np.maximum(w, 0) / len(w)).astype(scaled.dtype)
    matrix = (scaled @ scaled.T).astype(float, copy=False)
    if (negative := w < 0).any():
        scaled = rows[:, negative] * np.sqrt(-w[negative] / len(w))
        matrix -= scaled @ scaled.T
    matrix.flat[:: len(matrix) + 1] += ridge + JITTER * np.abs(matrix.diagonal()) + 1e-30
    return matrix


def inverse_root(matrix: Array) -> Array:
    """The triangular T with TᵀT = matrix⁻¹."""
    factor, failed = lapack.dpotrf(matrix.T, lower=True)
    if failed:
        raise ConvergenceError("The Hessian is singular. Use a larger penalty or fewer inputs.")
    return lapack.dtrtri(factor, lower=True, overwrite_c=True)[0]


def safe_inverse_root(rows: Array, w: Array, ridge: Array) -> Array:
    """The same for the Hessian; where it is not convex, without the days that bend it down."""
    try:
        return inverse_root(hessian(rows, w, ridge))
    except ConvergenceError:
        return inverse_root(hessian(rows, np.maximum(w, 0), ridge))


def steering_inverse_root(rows: Array, w: Array, ridge: Array) -> Array:
    """The same, in single precision where that is good enough for a Newton step."""
    if len(rows) >= ROUGH_SIZE and w.min() >= 0:
        with suppress(ConvergenceError):
            matrix = hessian(rows, w, ridge, rough=True)
            root = inverse_root(matrix)
            if np.all(ROUGH_PIVOT * matrix.diagonal() * np.einsum("ij,ij->j", root, root) < 1):
                return root
    return safe_inverse_root(rows, w, ridge)


def ridge_diagonal(size: int, lam: float) -> Array:
    """2Λ: the intercept goes free."""
    diagonal = np.full(size, 2 * lam)
    diagonal[0] = 0
    return diagonal


def loo_margins(rows: Array, beta: Array, lam: float, score: Score) -> Array:
    """Each day's margin after one Newton step towards the fit without that day.

    With H = XᵀWX + 2(N−1)Λ and h = x H⁻¹ xᵀ, it is η + (h d + 2 x H⁻¹ Λβ) / (1 − w h).
    """
    days = rows.shape[1]
    margin = beta @ rows
    d, w = score.slopes(margin)
    ridge = ridge_diagonal(len(beta), lam)
    root = safe_inverse_root(rows, w, ridge * (1 - 1 / days))
    white = _triangular_product(root, rows)
    h = np.einsum("ij,ij->j", white, white) / days
    shrinkage = (root @ (ridge * beta)) @ white / days
    return margin + (h * d + shrinkage) / np.maximum(1 - w * h, LEAST_SLACK)


def _triangular_product(lower: Array, rows: Array, block: int = 64) -> Array:
    # Skips the zeros as BLAS's trmm would, but SciPy's wrapper for that holds the GIL.
    product = np.empty_like(rows)
    for first in range(0, len(rows), block):
        last = first + block
        np.matmul(lower[first:last, :last], rows[:last], out=product[first:last])
    return product
