"""The lasso's path: minimise the Ignorance subject to Σ|β| ≤ μ, for every μ."""

from collections.abc import Iterable, Iterator
from itertools import islice, takewhile

import numpy as np
from numpy.typing import ArrayLike

from logitcore.errors import ConvergenceError, InputError
from logitcore.fitting.active_set import NEGLIGIBLE, LassoSolver
from logitcore.fitting.arrays import as_numbers
from logitcore.fitting.fit import Fit, make_fit
from logitcore.fitting.hessians import loo_margins
from logitcore.fitting.leave_one_out import checked_margins
from logitcore.fitting.newton import unpenalised
from logitcore.fitting.path import Event, Path
from logitcore.fitting.problem import Problem, check_points, prepare
from logitcore.fitting.scores import IGNORANCE, Array
from logitcore.fitting.stacked import solve_together

SEPARABLE_END = 1e-3  # where a path with no unpenalised fit ends, as a share of λ_max
COARSE_END = 1e-4  # the last λ of a coarse path before 0, likewise
STRIDE = 0.05  # the most that μ grows from row to row, as a share of 1 + μ
SMALL, STACK = 8_000, 400_000  # cells: of a problem that gains by stacking, and of one stack

Point = tuple[float, Array, float]  # λ, β and the training score


def lasso_path(
    X: ArrayLike, y: ArrayLike, lams: ArrayLike | None = None, *, points: int | None = None
) -> Path:
    """Minimise the mean Ignorance plus λΣ|β|, for inputs scaled to mean 0 and variance 1.

    By default the path runs from the λ that zeroes every coefficient to λ = 0, with a row
    wherever an input enters or leaves. On separable data it ends early, and `end` says so.

    Args:
        X: an array or DataFrame with a row a day and a column an input.
        y: 1 on days with the event, else 0.
        lams: fit just these penalties. The rows come greatest λ first.
        points: fit about this many λ over the whole range, without locating events.

    Raises:
        InputError: for unusable data or arguments.
        ConvergenceError: if a fit misses the KKT limit, or `lams` holds 0 on separable data.
    """
    problem = prepare(X, y)
    solver = _at_lambda_max(problem)
    grid, end = _plan(problem, solver, lams, points)
    if lams is None and points is None:
        return _collect(problem, _through_events(solver, grid[-1]), end, located=True)
    return _collect(problem, _on_grid(solver, grid), end, located=False)


def lasso_path_up_to(X: Array, y: Array, most: int) -> Path:
    """The start of `lasso_path(X, y)`, until it first has more than `most` inputs."""
    problem = prepare(X, y)

    def points() -> Iterator[Point]:
        # Every path gets this far, and few are followed further: only then ask where it ends.
        solver = _at_lambda_max(problem)
        yield from _through_events(solver, SEPARABLE_END * solver.lam)
        grid, _ = _plan(problem, _at_lambda_max(problem), None, None)
        if grid[-1] == 0:
            yield from islice(_through_events(solver, 0.0), 1, None)

    few = takewhile(lambda point: np.count_nonzero(point[1][1:]) <= most, points())
    return _collect(problem, few, f"The path was followed up to {most} inputs.", located=True)


def lasso_path_to_bound(X: Array, y: Array, mu: float, points: int) -> Path:
    """The start of a path of so many `points`, until it reaches the bound `mu`."""
    problem = prepare(X, y)
    solver = _at_lambda_max(problem)

    def within() -> Iterator[Point]:
        for point in _on_grid(solver, solver.lam * np.geomspace(1, SEPARABLE_END, points)):
            yield point
            if _bound(point[1]) >= mu:
                return

    return _collect(problem, within(), f"The path was followed up to μ = {mu:.3g}.", located=False)


def lasso_paths(
    samples: Iterable[tuple[Array, Array]], lams: Array | None = None, *, points: int | None = None
) -> Iterator[Path]:
    """A `lasso_path` for each (X, y) of `samples`, in order. Faster for many small ones.

    Give the penalties `lams`, or a number of `points`. Events are not located.
    """
    problems = (prepare(X, y) for X, y in samples)
    for first in problems:
        small = first.rows.size <= SMALL
        stack = [first, *islice(problems, small * STACK // first.rows.size)]
        grids, ends = zip(*(_plan(p, _at_lambda_max(p), lams, points) for p in stack), strict=True)
        together = len(stack) > 2 and len(set(map(len, grids))) == 1
        betas = solve_together(stack, np.array(grids)) if together else [None] * len(stack)
        for problem, grid, end, beta in zip(stack, grids, ends, betas, strict=True):
            found: Iterator[Point]
            if beta is None or np.isnan(beta).any():
                found = _on_grid(_at_lambda_max(problem), grid)
            else:
                found = zip(grid, beta, IGNORANCE.loss(beta @ problem.rows).mean(1), strict=True)
            yield _collect(problem, found, end, located=False)


def _plan(
    problem: Problem, solver: LassoSolver, lams: ArrayLike | None, points: int | None
) -> tuple[Array, str]:
    """The penalties to fit, or with neither argument the first and the last; and why they end."""
    if lams is not None and points is not None:
        raise InputError("Give lams or points, not both.")
    if points is not None:
        check_points(points, 2)
    if lams is not None:
        grid = _as_penalties(lams)
        if grid[-1] == 0 and unpenalised(problem.rows, solver.beta) is None:
            raise ConvergenceError(f"{_SEPARABLE}. Use only λ above 0.")
        return grid, f"The path ends at λ = {grid[-1]:.3g}, the least that was asked for."
    top, points = solver.lam, points or 2
    if not top:
        end = "No input is correlated with the event, so the intercept alone is the best fit."
        return np.zeros(1), end
    if unpenalised(problem.rows, solver.beta) is None:
        end = f"{_SEPARABLE}. The path ends at a thousandth of its first λ."
        return np.geomspace(top, SEPARABLE_END * top, points), end
    end = "The path ends at the unpenalised fit: a looser bound changes nothing."
    return np.append(np.geomspace(top, COARSE_END * top, points - 1), 0), end


_SEPARABLE = (
    "The data are separable: the inputs tell some or all days with the event from those without, "
    "so the coefficients grow without end and there is no unpenalised fit"
)


def _as_penalties(lams: ArrayLike) -> Array:
    grid = np.atleast_1d(as_numbers(lams, "lams"))
    if grid.ndim != 1 or not grid.size or not np.all((grid >= 0) & (grid < np.inf)):
        raise InputError(f"lams must list one or more finite numbers, 0 or more; got {lams!r}.")
    return np.sort(grid)[::-1]


def _at_lambda_max(problem: Problem) -> LassoSolver:
    """The intercept alone, at λ_max: the least λ that zeroes every coefficient."""
    solver = LassoSolver(problem.rows, problem.intercept_alone(), 0.0)
    top = np.abs(solver.corr[1:]).max(initial=0)
    solver.lam = top if top > NEGLIGIBLE else 0.0
    return solver


def _point(solver: LassoSolver) -> Point:
    return solver.lam, solver.beta, solver.train_score()


def _on_grid(solver: LassoSolver, grid: Array) -> Iterator[Point]:
    for lam in grid:
        # Long leaps are slow, and a leap to 0 would not pick the least Σ|β| among equal fits.
        while (between := solver.lam / 10) > max(lam, NEGLIGIBLE):
            solver.solve(between)
        solver.solve(lam)
        yield _point(solver)


def _through_events(solver: LassoSolver, last: float) -> Iterator[Point]:
    for _ in range(2000 + 100 * min(solver.rows.shape)):
        yield _point(solver)
        if solver.lam == last:
            return
        # dμ/dλ says how far λ may fall; before the first input enters it is 0.
        growth = -float(solver.model.sign @ solver.model.tangent())
        reach = STRIDE * (1 + _bound(solver.beta)) / max(growth, 1e-30)
        if growth == 0:
            reach = STRIDE * solver.lam / 10
        floor = 0.0 if reach > 2 * solver.lam else max(solver.lam - reach, solver.lam / 2)
        solver.advance(floor, last)
    raise ConvergenceError(
        f"The path is stuck at λ = {solver.lam:g}. Give lams or points, or use fewer inputs."
    )


def _collect(problem: Problem, points: Iterator[Point], end: str, located: bool) -> Path:
    lam, beta, train = (np.array(column) for column in zip(*points, strict=True))
    coef = problem.coef(beta)
    mu = np.maximum.accumulate(np.abs(beta[:, 1:]).sum(axis=1))  # against rounding only
    delta = np.count_nonzero(coef, axis=1)
    return LassoPath(
        lam=lam,
        mu=mu,
        intercept=beta[:, 0].copy(),
        coef=coef,
        train_score=train,
        delta=delta,
        aic=2 * train + 2 * delta / len(problem.sign),
        events=_events(lam, mu, coef) if located else (),
        end=end,
        score=IGNORANCE.name,
        _problem=problem,
        _loo=np.full(len(lam), np.nan),
    )


def _events(lam: Array, mu: Array, coef: Array) -> tuple[Event, ...]:
    """An input enters on its last row at zero, and leaves on its first."""
    used = coef != 0
    events = []
    for row, column in np.argwhere(used[:-1] != used[1:]):
        enters = not used[row, column]
        at = row if enters else row + 1
        events.append(Event(float(mu[at]), float(lam[at]), int(column), enters))
    return tuple(sorted(events, key=lambda event: -event.lam))


class LassoPath(Path):
    """A path of lasso fits, which solves anew for a bound between its rows."""

    penalty = "lasso"

    def checked_row(self, row: int) -> tuple[Fit, Array]:
        problem, beta, lam = self._problem, self._beta(row), self.lam[row]
        loo, root = self._loo_margins(beta)  # one Hessian for both
        checked = checked_margins(problem, beta, "lasso", lam, loo, root)
        return make_fit(problem, beta, lam, loo, IGNORANCE, "lasso"), problem.sign * checked

    def _loo_margins(self, beta: Array) -> tuple[Array, Array]:
        used = beta != 0
        used[0] = True
        return loo_margins(self._problem.rows[used], beta[used], 0.0, IGNORANCE)

    def _loo_score_of_row(self, row: int) -> float:
        return IGNORANCE.loss(self._loo_margins(self._beta(row))[0]).mean()

    def _fit(self, beta: Array, lam: float) -> Fit:
        return make_fit(self._problem, beta, lam, self._loo_margins(beta)[0], IGNORANCE, "lasso")

    def _fit_of_row(self, row: int) -> Fit:
        return self._fit(self._beta(row), self.lam[row])

    def _fit_before(self, row: int, mu: float) -> Fit:
        if row == len(self.mu):
            raise self._past_the_end(mu)
        rows = self._problem.rows
        loose = self.lam[row], self._beta(row)
        if row:
            tight = self.lam[row - 1], self._beta(row - 1)
        else:
            top = _at_lambda_max(self._problem)
            tight = top.lam, top.beta
        for _ in range(100):
            solver = LassoSolver(rows, *_blend(tight, loose, mu))
            if solver.is_solved() or solver.slide_to(mu):
                return self._fit(solver.beta, solver.lam)
            # An input enters or leaves on the way: narrow the bracket, by at least a tenth.
            edge = (tight[0] - loose[0]) / 10
            solver.solve(min(max(solver.lam, loose[0] + edge), tight[0] - edge))
            if _bound(solver.beta) > mu:
                loose = solver.lam, solver.beta
            else:
                tight = solver.lam, solver.beta
        raise ConvergenceError(f"The fit at μ = {mu:g} did not converge. Try a tighter bound.")


def _bound(beta: Array) -> float:
    return np.abs(beta[1:]).sum()


def _blend(
    tight: tuple[float, Array], loose: tuple[float, Array], mu: float
) -> tuple[Array, float]:
    """The β and λ with Σ|β| = mu on the line between two solutions."""
    share = (mu - _bound(tight[1])) / (_bound(loose[1]) - _bound(tight[1]) or 1)
    share = min(max(share, 0), 1)
    beta = tight[1] + share * (loose[1] - tight[1])
    beta[1:] *= mu / (_bound(beta) or 1)  # it falls short where a coefficient changes sign
    return beta, tight[0] + share * (loose[0] - tight[0])
