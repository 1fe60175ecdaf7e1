"""Score surfaces over two coefficients: a fit on one input, and the geometry of the bounds."""

from dataclasses import dataclass

import numpy as np
from contourpy import LineType, contour_generator
from scipy.interpolate import RectBivariateSpline
from scipy.special import expit, logit

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.fitting import SCORES, Fit, Path, lasso_path, newton_steps, ridge
from logitcore.inputs.cases import Cases, select_cases
from logitcore.inputs.features import ROOTS, Array, Input
from logitcore.inputs.setup import Setup

ignorance = SCORES["ignorance"].of_log_odds
ENOUGH_VALUES = 5  # of an input, to show the shape of its curve


class ScoreSurface:
    """Mean Ignorance on the grid `x` × `y`, with a spline for accurate contours between points."""

    def __init__(self, x: Array, y: Array, scores: Array) -> None:
        self.x, self.y, self.scores = x, y, scores
        fine = [np.linspace(axis[0], axis[-1], 130) for axis in (x, y)]
        heights = RectBivariateSpline(x, y, scores)(fine[0], fine[1]).T
        self._lines = contour_generator(
            fine[0], fine[1], heights, line_type=LineType.ChunkCombinedNan
        )

    def contour(self, score: float) -> Array:
        """The contour at this score: two rows, x and y, with NaN between separate pieces."""
        points = self._lines.lines(score)[0][0]
        return np.empty((2, 0)) if points is None else np.asarray(points, dtype=float).T

    def contours(self, best: float, worst: float) -> list[Array]:
        """Eight contours, evenly spaced on a quadratic bowl. The fifth is at the score `worst`."""
        return [self.contour(best + (worst - best) * (k / 5) ** 2) for k in range(1, 9)]


@dataclass(frozen=True, eq=False)
class UnivariateFit:
    """A logistic regression on one input `x`, which is in its own units or their root."""

    item: Input
    root: int
    """Of an amount of rain, the degree of that root; else 0."""
    x: Array
    y: Array
    surface: ScoreSurface
    """Over intercept and slope, in round steps."""
    newton: Array
    """Rows of intercept, slope and score."""

    def curve(self, intercept: float, slope: float, x: Array) -> Array:
        """The probability at each `x`, for a slope that refers to the standardised input."""
        return expit(intercept + slope * (x - self.x.mean()) / self.x.std())


def univariate_fit(archive: Archive, setup: Setup) -> UnivariateFit:
    """Newton's steps and the score surface for one input of the set-up.

    That is the high-resolution run of the observed variable, or else the strongest input. One with
    only a few values, such as yes and no, shows no curve and is the last resort.
    """
    cases = select_cases(archive, setup)
    runs = [(item.variable, item.product) == (archive.observed, "h") for item in cases.inputs]
    plain = [item.transform != "squared" for item in cases.inputs]
    values = [min(_distinct_values(x), ENOUGH_VALUES) for x in cases.X.T]
    column = int(np.lexsort(np.array([event_correlations(cases) + runs, plain, values]))[-1])
    item, x = cases.inputs[column], cases.X[:, column]
    if np.ptp(x) == 0:
        raise InputError("No input varies. Choose other inputs.")
    amount = item.variable == "prcp" and item.product in ("h", "c", "e", "mean")
    root = ROOTS.get(item.transform, 2) if amount and item.transform != "squared" else 0
    if root and item.transform == "plain":
        x = np.sqrt(np.maximum(x, 0))
    z = (x - x.mean()) / x.std()
    steps = np.array([(a, b[0]) for a, b in newton_steps(z[:, None], cases.y)])[:12]
    axes = []
    for best in steps[-1]:
        step = 0.2 * np.ceil((abs(best) + 3) / 8)
        low, high = min(best - 2, -1), max(best + 2, 1)
        axes.append(step * np.arange(np.floor(low / step), np.ceil(high / step) + 1))
    scores = [[ignorance(a + b * z, cases.y).mean() for b in axes[1]] for a in axes[0]]
    walked = [ignorance(a + b * z, cases.y).mean() for a, b in steps]
    surface = ScoreSurface(axes[0], axes[1], np.array(scores))
    return UnivariateFit(item, root, x, cases.y, surface, np.column_stack([steps, walked]))


def _distinct_values(x: Array) -> int:
    """How many values `x` takes. Strays in its lowest and highest hundredth make no curve."""
    bulk = np.clip(x, *np.quantile(x, [0.01, 0.99], method="nearest"))
    return max(len(np.unique(bulk)), 1 + int(np.ptp(x) > 0))


@dataclass(frozen=True, eq=False)
class ConstraintGeometry:
    """Exact lasso and ridge fits on two inputs, at each of the bounds `mu`."""

    inputs: tuple[Input, ...]
    path: Path
    mu: Array
    radius: Array
    """Of the ridge's circle, which reaches the loosest fit when the diamond does."""
    lasso: list[Fit]
    ridge: list[Fit]
    surface: ScoreSurface


def constraint_geometry(
    archive: Archive, setup: Setup, pair: tuple[int, int]
) -> ConstraintGeometry:
    """The fits and the score surface for the set-up's two inputs at the positions `pair`."""
    cases = select_cases(archive, setup).using(pair)
    path = lasso_path(cases.X, cases.y)
    loosest, reach = path.coef[-1], path.mu[-1]
    if reach < 1e-3:
        raise InputError("Neither input tells anything of the event. Choose another pair.")
    power = 10 ** np.floor(np.log10(reach / 60))
    step = power * max(factor for factor in (1, 2, 5) if factor * power <= reach / 60)
    mu = np.round(step * np.arange(np.floor(0.97 * reach / step) + 1), 9)  # short of the best fit
    radius = mu * np.hypot(*loosest) / reach
    ridges = [ridge(cases.X, cases.y, mu=0)]
    for r in radius[1:]:
        ridges.append(ridge(cases.X, cases.y, mu=r**2, start=ridges[-1] if ridges[1:] else None))
    x, y = (0.1 * best + reach * np.linspace(-1, 1, 41) for best in loosest)
    z = (cases.X - ridges[0].mean) / ridges[0].scale
    scores = [profile_score(b * z[:, 0] + np.outer(y, z[:, 1]), cases.y) for b in x]
    lassos = [path.at(bound) for bound in mu]
    return ConstraintGeometry(
        cases.inputs, path, mu, radius, lassos, ridges, ScoreSurface(x, y, np.array(scores))
    )


def profile_score(offsets: Array, y: Array) -> Array:
    """The mean Ignorance of each row of `offsets`, with the intercept at its best.

    `offsets` holds log-odds without an intercept, as fits × days, and `y` the days' outcomes.
    """
    intercept = np.full((len(offsets), 1), logit(y.mean()))
    for _ in range(100):
        p = expit(offsets + intercept)
        step = (p - y).mean(axis=1) / np.maximum((p * (1 - p)).mean(axis=1), 1e-12)
        intercept -= np.clip(step, -1, 1)[:, None]
        if np.abs(step).max() < 1e-4:
            break
    return ignorance(offsets + intercept, y).mean(axis=1)


def event_correlations(cases: Cases) -> Array:
    """The absolute correlation of each input with the event, or 0 for a constant input."""
    varies = np.ptp(cases.X, axis=0) > 0
    covariance = (cases.y - cases.y.mean()) @ (cases.X - cases.X.mean(axis=0)) / len(cases.y)
    return np.abs(covariance) / np.where(varies, cases.X.std(axis=0), np.inf) / cases.y.std()


def correlation(pair: Cases) -> float:
    """The correlation between the two inputs of `pair`."""
    return float(np.asarray(np.corrcoef(pair.X.T))[0, 1])
