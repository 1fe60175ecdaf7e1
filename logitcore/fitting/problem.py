"""Checks on what the caller gives, and the scaled problem that every fitter works on."""

from dataclasses import dataclass
from numbers import Integral, Real

import numpy as np
from numpy.typing import ArrayLike

from logitcore.errors import ConvergenceError, InputError
from logitcore.fitting.arrays import Names, as_matrix, as_numbers, column_names, in_column
from logitcore.fitting.scores import Array

KKT_LIMIT = 1e-7


@dataclass(frozen=True, eq=False)
class Problem:
    """Training days with inputs scaled to mean 0 and variance 1.

    `rows` has one row a coefficient (the intercept, then each input that varies) and one
    column a day, so that a subset of inputs is cheap to gather. Each day is multiplied by its
    `sign`, +1 for an event and −1 otherwise: `beta @ rows` is then the margin, the log-odds
    given to what happened.
    """

    rows: Array
    sign: Array
    varies: np.ndarray
    mean: Array
    scale: Array
    names: Names

    def intercept_alone(self) -> Array:
        """The β of the base rate: its log-odds, then zeros."""
        beta = np.zeros(len(self.rows))
        beta[0] = np.log(np.sum(self.sign > 0) / np.sum(self.sign < 0))
        return beta

    def coef(self, beta: Array) -> Array:
        """One coefficient per column of X, for one fit or a stack of them."""
        coef = np.zeros((*beta.shape[:-1], len(self.varies)))
        coef[..., self.varies] = beta[..., 1:]
        return coef

    def beta(self, intercept: float, coef: Array) -> Array:
        """The inverse of `coef`: the intercept, then the coefficient of each input that varies."""
        return np.concatenate([[intercept], coef[self.varies]])


def prepare(X: ArrayLike, y: ArrayLike) -> Problem:
    """The scaled problem for X (days × inputs) and y (0 or 1 a day), or an InputError."""
    matrix = as_matrix(X)
    sign = 2 * _as_outcomes(y, len(matrix)) - 1
    top, bottom = matrix.max(axis=0), matrix.min(axis=0)
    # Dividing by a power of two is exact, and keeps squares in range whatever the units.
    unit = np.ldexp(1.0, np.frexp(np.maximum(top, -bottom))[1] - 1)
    varies = top / unit - bottom / unit > 8 * np.finfo(float).eps

    rows = np.ones((1 + varies.sum(), len(sign)))
    columns = matrix.T if varies.all() else matrix.T[varies]
    inputs = np.divide(columns, unit[varies, None], out=rows[1:])
    centre = inputs.mean(axis=1)
    inputs -= centre[:, None]
    spread = np.sqrt(np.einsum("ij,ij->i", inputs, inputs) / len(sign))
    inputs /= spread[:, None]
    rows *= sign

    mean, scale = top.copy(), np.ones(len(varies))
    mean[varies], scale[varies] = centre * unit[varies], spread * unit[varies]
    return Problem(rows, sign, varies, mean, scale, column_names(X))


def _as_outcomes(outcomes: ArrayLike, days: int) -> Array:
    y = as_numbers(outcomes, "y")
    if y.ndim == 2 and y.shape[1] == 1:
        y = y[:, 0]
    if y.ndim != 1:
        raise InputError(f"y needs one value a day; got shape {y.shape}.")
    if len(y) != days:
        raise InputError(f"X and y must have the same length; got {days} and {len(y)} days.")
    require_observed(outcomes, np.isnan(y))
    if (other := y[(y != 0) & (y != 1)]).size:
        raise InputError(f"y must be 0 or 1; got {other[0]:g}. Compare it with a threshold first.")
    if not 0 < y.sum() < days:
        raise InputError(
            f"A fit needs both classes, but the event happens on {y.sum():.0f} of {days} days. "
            "Choose a longer period or another threshold."
        )
    return y


def require_observed(y: ArrayLike, missing: np.ndarray) -> None:
    """Raise an InputError that places the first day on which `missing` is true."""
    if missing.any():
        raise InputError(
            f"y is missing{in_column(y, 0, bool(column_names(y)))}: pd.NA or NaN in row "
            f"{missing.argmax()}. Drop unobserved days."
        )


def non_negative(value: float, name: str) -> float:
    """`value` as a float, or an InputError that calls it `name`."""
    if not isinstance(value, Real) or not float(value) >= 0:
        raise InputError(f"{name} must be a number, 0 or more; got {value!r}.")
    return float(value)


def check_points(points: int, least: int) -> None:
    if not isinstance(points, Integral) or points < least:
        raise InputError(f"points must be a whole number, {least} or more; got {points!r}.")


def tolerance(lam: float) -> float:
    """The KKT residual aimed at. It shrinks with λ, or a faint penalty would be lost in it."""
    return min(max(1e-5 * lam, 1e-11), 1e-8)


def require_optimal(residual: float, lam: float) -> None:
    """Raise a ConvergenceError if the KKT residual at this λ is above the limit."""
    if not residual <= KKT_LIMIT:
        raise ConvergenceError(
            f"The fit at λ = {lam:g} did not converge: its KKT residual is {residual:.1e}, above "
            f"{KKT_LIMIT:g}. Use a larger penalty or fewer inputs."
        )
