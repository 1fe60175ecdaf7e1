"""The ridge: minimise R(β) + λΣβ², for a given λ, a given bound, or the best λ."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, partial
from math import exp, inf, log, prod, sqrt

import numpy as np
from numpy.typing import ArrayLike

from logitcore.errors import ConvergenceError, InputError
from logitcore.fitting.fit import Fit, make_fit
from logitcore.fitting.hessians import loo_margins, ridge_diagonal
from logitcore.fitting.lambda_search import Trial, best_fit, best_trials
from logitcore.fitting.newton import InverseHessian, minimise, unpenalised
from logitcore.fitting.path import Path
from logitcore.fitting.problem import (
    Problem,
    check_points,
    non_negative,
    prepare,
    require_optimal,
    tolerance,
)
from logitcore.fitting.scores import IGNORANCE, SCORES, Array, Score, score_named

FAINT = 1e-9  # below this λ the penalty no longer steadies collinear inputs
NEAR = 3  # a Hessian steers the fits whose λ is within this factor of its own
LAX = 30  # times the usual tolerance: enough for trials that place λ and lead to no fit
CRUSHING = 1e200  # above this λ every coefficient is as good as zero


def ridge(
    X: ArrayLike,
    y: ArrayLike,
    lam: float | None = None,
    score: str = "ignorance",
    *,
    mu: float | None = None,
    start: Fit | None = None,
) -> Fit:
    """Minimise the mean score plus λΣβ², for inputs scaled to mean 0 and variance 1.

    Args:
        X: an array or DataFrame with a row a day and a column an input.
        y: 1 on days with the event, else 0.
        lam: the penalty λ. With neither `lam` nor `mu`, leave-one-out chooses it.
        score: "ignorance" or "brier".
        mu: the bound Σβ² ≤ mu, in place of `lam`.
        start: a fit of the same inputs on similar days. The coefficients start from it, and
            the search for λ takes the minimum nearest to its λ.

    Raises:
        InputError: for unusable data or arguments.
        ConvergenceError: if there is no fit, as for lam=0 on separable data.
    """
    if lam is not None and mu is not None:
        raise InputError(f"Give lam or mu, not both; got lam={lam!r} and mu={mu!r}.")
    solver = RidgeSolver(prepare(X, y), score_named(score), start)
    if mu is not None:
        return solver.fit_within(non_negative(mu, "mu"))
    if lam is not None:
        return solver.fit(non_negative(lam, "lam"))
    return solver.best(start.lam if start else None)


def ridge_deltas(samples: Iterable[tuple[Array, Array]], start: Fit) -> list[float]:
    """The δ of `ridge(X, y, start=start)` under its score, for each (X, y) of similar `samples`.

    They come sooner than those fits would, and are as close to the best λ's: about 1 %.
    """
    solvers = (RidgeSolver(prepare(X, y), SCORES[start.score], start) for X, y in samples)
    if start.score != IGNORANCE.name:
        return [solver.best(start.lam).delta for solver in solvers]
    trials = best_trials((partial(solver.trial, laxity=LAX) for solver in solvers), start.lam)
    return [trial.days * (trial.loo_score - trial.train_score) for trial in trials]


def ridge_path(X: ArrayLike, y: ArrayLike, score: str = "ignorance", points: int = 40) -> Path:
    """Ridge fits from the intercept alone to nearly no penalty, the best λ among them.

    Args:
        X, y, score: as for `ridge`.
        points: the number of fits.
    """
    check_points(points, 4)
    solver = RidgeSolver(prepare(X, y), score_named(score))
    best = solver.best()
    lams = np.geomspace(max(100, 10 * best.lam), min(1e-5, best.lam / 100), points - 1)
    lams[1 + np.abs(np.log(lams[1:-1] / best.lam)).argmin()] = best.lam
    fits = [best if lam == best.lam else solver.fit(lam) for lam in (inf, *lams)]

    def column(name: str) -> Array:
        return np.array([getattr(fit, name) for fit in fits])

    return RidgePath(
        lam=column("lam"),
        mu=np.maximum.accumulate(column("mu")),
        intercept=column("intercept"),
        coef=column("coef"),
        train_score=column("train_score"),
        delta=column("delta"),
        aic=column("aic"),
        events=(),
        end=f"The path ends at λ = {lams[-1]:.2g}, well past the best leave-one-out score.",
        score=score,
        _problem=solver.problem,
        _loo=column("loo_score"),
        _fits=tuple(fits),
    )


@dataclass(frozen=True, eq=False, repr=False)
class RidgePath(Path):
    """A path of ridge fits, which solves anew for a bound between its rows."""

    penalty = "ridge"
    _fits: tuple[Fit, ...]

    def _solver(self, row: int) -> "RidgeSolver":
        solver = RidgeSolver(self._problem, SCORES[self.score])
        solver.first = self._beta(min(row, len(self.lam) - 1))
        return solver

    def _fit_of_row(self, row: int) -> Fit:
        return self._fits[row]

    def _fit_before(self, row: int, mu: float) -> Fit:
        return self._solver(row).fit_within(mu, self.lam[row - 1])


class RidgeSolver:
    """Ridge fits of one problem, each started from the nearest one so far."""

    def __init__(self, problem: Problem, score: Score, start: Fit | None = None) -> None:
        self.problem, self.score = problem, score
        self.first = self.null = problem.intercept_alone()
        self.null_score = _objective(problem.rows[:1], self.null[:1], 0.0)
        if start is not None:
            if not isinstance(start, Fit) or len(start.coef) != len(problem.varies):
                raise InputError(f"start must be a Fit of the same {len(problem.varies)} inputs.")
            self.first = problem.beta(start.intercept, start.coef)
        self.solved: dict[float, Array] = {}
        self.rows = problem.rows
        self.inverse, self.inverse_lam = InverseHessian(self.rows), inf
        self.leader: tuple[float, float, np.ndarray | None] = inf, inf, None  # score, λ and root
        self.basis: Array | None = None
        if len(self.rows) > len(problem.sign):
            self._rotate()

    def _rotate(self) -> None:
        """Work in the span of the days, where the solution lies: no more unknowns than days."""
        rows = self.problem.rows
        left, singular, _ = np.linalg.svd(rows[1:], full_matrices=False)
        left = left[:, singular > 1e-10 * singular.max(initial=0)]
        self.basis = np.zeros((len(rows), 1 + left.shape[1]))
        self.basis[0, 0], self.basis[1:, 1:] = 1, left
        self.rows = self.basis.T @ rows
        self.inverse = InverseHessian(self.rows)
        self.solved.clear()
        self.leader = inf, inf, None

    def _start(self, lam: float) -> Array:
        if self.solved:
            beta = _interpolate(self.solved, lam)
        else:
            beta = self.first if self.basis is None else self.first @ self.basis
        # A start that is worse than no inputs at all may sit where the score has no curvature.
        return (
            beta if _objective(self.rows, beta, lam) <= self.null_score else self.null[: len(beta)]
        )

    def solve(self, lam: float, tol: float) -> Array:
        if lam < FAINT and self.basis is None:
            self._rotate()
        if lam == 0:
            return self._solve_unpenalised()
        if self.score is not IGNORANCE or not lam / NEAR < self.inverse_lam < lam * NEAR:
            self.inverse.reset(None)
            self.inverse_lam = lam
        beta = self.solved[lam] = minimise(self.inverse, self._start(lam), lam, IGNORANCE, tol)
        if self.score is IGNORANCE:
            return beta
        # The Brier score is not convex. Always starting it from the Ignorance fit makes its
        # minimum depend on λ alone, not on the fits that came before.
        self.inverse.reset(None)
        return minimise(self.inverse, beta, lam, self.score, tol)

    def _solve_unpenalised(self) -> Array:
        beta = unpenalised(self.rows, self.problem.intercept_alone()[: len(self.rows)])
        if beta is not None and self.score is not IGNORANCE:
            beta = unpenalised(self.rows, beta, self.score)
        if beta is None:
            raise ConvergenceError(
                "There is no unpenalised fit: the inputs separate some or all days with the event "
                "from those without, so the coefficients grow without end. Use a λ above 0 or a "
                "tighter bound."
            )
        return beta

    def fit(self, lam: float) -> Fit:
        if lam > CRUSHING:
            beta = self.problem.intercept_alone()
            loo, _ = loo_margins(self.problem.rows[:1], beta[:1], 0.0, self.score)
            return make_fit(self.problem, beta, lam, loo, self.score, "ridge")
        return self._checked(self.solve(lam, tolerance(lam) / 10), lam)

    def best(self, guess: float | None = None) -> Fit:
        """The fit with the least leave-one-out score; given a `guess` of λ, the nearest such."""
        return best_fit(self.trial, self.fit, self.score.name, guess)

    def trial(self, lam: float, laxity: float = 1) -> Trial:
        """The scores at λ, solved to `laxity` times the usual tolerance."""
        beta = self.solve(lam, laxity * tolerance(lam))
        loo = float(self.score.loss(self._loo_margins(beta, lam, self.inverse.rows32)).mean())
        # The search goes on beside its best λ, so the Hessian there is the one to steer by.
        if loo < self.leader[0]:
            self.leader = loo, lam, self.inverse.root
        _, self.inverse_lam, self.inverse.root = self.leader
        train = self.score.loss(beta @ self.rows).mean()
        return Trial(loo, float(train), float(beta[1:] @ beta[1:]), len(self.problem.sign))

    def _loo_margins(self, beta: Array, lam: float, rows32: np.ndarray | None = None) -> Array:
        loo, root = loo_margins(self.rows, beta, lam, self.score, rows32)
        self.inverse.reset(root)
        self.inverse_lam = lam
        return loo

    def _checked(self, beta: Array, lam: float) -> Fit:
        loo = self._loo_margins(beta, lam)
        beta = beta if self.basis is None else self.basis @ beta
        rows = self.problem.rows
        d, _ = self.score.slopes(beta @ rows)
        gradient = rows @ d / len(d) + ridge_diagonal(len(beta), lam) * beta
        require_optimal(np.abs(gradient).max(), lam)
        return make_fit(self.problem, beta, lam, loo, self.score, "ridge")

    def fit_within(self, mu: float, lam: float = inf) -> Fit:
        """The fit with Σβ² ≤ mu. `lam`, if given, is a λ close to the answer."""
        from scipy.optimize import brentq  # slow to import, and needed nowhere else

        if mu == 0:
            return self.fit(inf)
        if mu == inf:
            return self.fit(0.0)

        @cache
        def excess(t: float) -> float:
            beta = self.solve(exp(t), 1e-13)[1:]
            return float(np.linalg.norm(beta)) / sqrt(mu) - 1

        # No slope of R exceeds 1, so this λ keeps Σβ² within the bound.
        high = log(min(lam, sqrt(len(self.rows)) / sqrt(mu)))
        while excess(high) > 0:
            high += 1
        while excess(low := high - 2) < 0:
            high = low
            if exp(low) < FAINT / 1e4:
                return _within(self.fit(0.0), mu, binds=False)
        lam = exp(brentq(excess, low, high, xtol=1e-12, disp=False))
        return _within(self._checked(self.solve(lam, 1e-13), lam), mu, binds=True)


def _interpolate(solved: dict[float, Array], lam: float) -> Array:
    """β on the parabola in log λ through the nearest solutions, or else the nearest itself."""
    known = {log(other) - log(lam): beta for other, beta in solved.items()}
    near = sorted(known, key=abs)[:3]
    shares = [prod(u / (u - t) for u in near if u != t) for t in near]
    if max(map(abs, shares)) > 2.5 or max(map(abs, near)) > 5:
        return known[near[0]]
    return np.array(shares) @ [known[t] for t in near]


def _objective(rows: Array, beta: Array, lam: float) -> float:
    return IGNORANCE.loss(beta @ rows).mean() + lam * beta[1:] @ beta[1:]


def _within(fit: Fit, mu: float, binds: bool) -> Fit:
    if fit.mu > mu * (1 + 1e-6) or (binds and fit.mu < mu * (1 - 1e-6)):
        raise ConvergenceError(
            f"No λ gives the bound μ = {mu:g}; the nearest fit has μ = {fit.mu:g} at "
            f"λ = {fit.lam:g}. Ask for that, or for a tighter bound."
        )
    return fit
