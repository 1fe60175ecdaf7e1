"""Hessians, their factors, and the leave-one-out formula that rests on them."""

import numpy as np
from scipy.linalg import lapack

from logitcore.errors import ConvergenceError
from logitcore.fitting.scores import Array, Score

# The share added to a Hessian's diagonal, so that collinear inputs can be factored. It bends
# the steps a little, never the point they lead to.
JITTER = 1e-13
# 1 − wh is 0 for a day that alone fixes a coefficient. The floor keeps its score finite.
LEAST_SLACK = 1e-6


def hessian(rows: Array, w: Array, ridge: Array | float = 0.0) -> Array:
    """XᵀWX / N + diag(ridge). NumPy does `a @ a.T` as a symmetric product, at half the cost."""
    scaled = rows * np.sqrt(np.maximum(w, 0) / len(w))
    matrix = scaled @ scaled.T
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
