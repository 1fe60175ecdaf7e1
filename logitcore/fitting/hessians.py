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
QUICK_PIVOT = 1e-6  # the same share, for inverting by halves in double precision
DAYS_AT_ONCE, BLOCK = 2048, 64  # pieces of a product that stay in the processor's cache


def single_precision(rows: Array) -> np.ndarray | None:
    """The rows in single precision, if there are enough of them for that to pay."""
    return rows.astype(np.float32) if len(rows) >= ROUGH_SIZE else None


def hessian(rows: np.ndarray, w: Array, ridge: Array | float = 0.0) -> np.ndarray:
    """XᵀWX / N + diag(ridge), in the precision of the rows."""
    weight = np.sqrt(np.maximum(w, 0) / len(w)).astype(rows.dtype)
    weight[weight < 1e-15] = 0  # their squares could be subnormal, which is slow
    matrix = np.zeros((len(rows), len(rows)), rows.dtype)
    for first in range(0, len(w), DAYS_AT_ONCE):
        days = slice(first, first + DAYS_AT_ONCE)
        scaled = rows[:, days] * weight[days]
        matrix += scaled @ scaled.T  # NumPy does this as a symmetric product, at half the cost
    if (negative := w < 0).any():
        scaled = rows[:, negative] * np.sqrt(-w[negative] / len(w))
        matrix -= scaled @ scaled.T
    matrix.flat[:: len(matrix) + 1] += ridge + JITTER * np.abs(matrix.diagonal()) + 1e-30
    return matrix


def inverse_root(matrix: Array) -> Array:
    """The triangular T with TᵀT = matrix⁻¹."""
    if len(matrix) > BLOCK and (root := _quick_inverse_root(matrix, QUICK_PIVOT)) is not None:
        return root
    return _stable_inverse_root(matrix)


def _stable_inverse_root(matrix: np.ndarray) -> Array:
    factor, failed = lapack.dpotrf(matrix.T, lower=True)
    if failed:
        raise ConvergenceError("The Hessian is singular. Use a larger penalty or fewer inputs.")
    return lapack.dtrtri(factor, lower=True, overwrite_c=True)[0]


def _quick_inverse_root(matrix: np.ndarray, pivot: float) -> np.ndarray | None:
    """T by halves, or None unless each input has the share `pivot` that no others explain.

    Matrix products are faster than LAPACK here and free the GIL, but lose more digits.
    """

    def by_halves(matrix: np.ndarray) -> np.ndarray:
        if len(matrix) <= BLOCK:
            return _stable_inverse_root(matrix).astype(matrix.dtype, copy=False)
        k = len(matrix) // 2
        root = np.zeros_like(matrix)
        root[:k, :k] = upper = by_halves(matrix[:k, :k])
        white = matrix[k:, :k] @ upper.T
        root[k:, k:] = lower = by_halves(matrix[k:, k:] - white @ white.T)
        root[k:, :k] = -lower @ (white @ upper)
        return root

    with suppress(ConvergenceError), np.errstate(over="ignore", invalid="ignore"):
        root = by_halves(matrix)
        if np.all(pivot * matrix.diagonal() * np.einsum("ij,ij->j", root, root) < 1):
            return root
    return None


def safe_inverse_root(rows: Array, w: Array, ridge: Array) -> Array:
    """`inverse_root` of the Hessian; if it is not convex, without the days that bend it down."""
    try:
        return inverse_root(hessian(rows, w, ridge))
    except ConvergenceError:
        return inverse_root(hessian(rows, np.maximum(w, 0), ridge))


def approximate_inverse_root(
    rows: Array, rows32: np.ndarray | None, w: Array, ridge: Array
) -> np.ndarray:
    """`safe_inverse_root`, from the single-precision `rows32` where those are good enough."""
    if rows32 is not None and w.min() >= 0 and ridge[-1] < 1e20:
        root = _quick_inverse_root(hessian(rows32, w, ridge), ROUGH_PIVOT)
        if root is not None:
            return root
    return safe_inverse_root(rows, w, ridge)


def ridge_diagonal(size: int, lam: float) -> Array:
    """The penalty's part of the Hessian's diagonal: 2λ, but 0 for the intercept."""
    diagonal = np.full(size, 2 * lam)
    diagonal[0] = 0
    return diagonal


def loo_margins(
    rows: Array, beta: Array, lam: float, score: Score, rows32: np.ndarray | None = None
) -> tuple[Array, np.ndarray]:
    """Each day's margin after one Newton step towards the fit without that day; and H's root.

    With H = XᵀWX + 2(N−1)Λ and h = x H⁻¹ xᵀ, it is η + (h d + 2 x H⁻¹ Λβ) / (1 − w h).
    Given `rows32`, h may be in single precision: enough to compare one λ with another.
    """
    days = rows.shape[1]
    margin = beta @ rows
    d, w = score.slopes(margin)
    ridge = ridge_diagonal(len(beta), lam)
    root = approximate_inverse_root(rows, rows32, w, ridge * (1 - 1 / days))
    h = _squared_lengths(root, rows if rows32 is None or root.dtype == float else rows32) / days
    shrinkage = (root @ (ridge * beta)) @ root @ rows / days if lam else 0.0
    return margin + (h * d + shrinkage) / np.maximum(1 - w * h, LEAST_SLACK), root


def _squared_lengths(lower: np.ndarray, rows: np.ndarray) -> Array:
    """Those of the columns of `lower @ rows`, skipping the zeros above the diagonal."""
    total = np.zeros(rows.shape[1])
    for first in range(0, len(rows), BLOCK):
        last = first + BLOCK
        part = lower[first:last, :last] @ rows[:last]
        total += np.einsum("ij,ij->j", part, part)
    return total
