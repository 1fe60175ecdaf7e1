"""Newton steps on the lasso's non-zero inputs: to a given λ, a given μ, or the next event."""

from contextlib import suppress

import numpy as np

from logitcore.errors import ConvergenceError
from logitcore.fitting.curvature import ROUGH_PIVOT, ROUGH_SIZE, hessian
from logitcore.fitting.newton import MAX_STEPS, ROUNDING
from logitcore.fitting.problem import require_optimal, tolerance
from logitcore.fitting.quadratic import Quadratic
from logitcore.fitting.scores import IGNORANCE, Array

REUSE = 0.25  # a model serves while each step cuts the residual to this share
NEGLIGIBLE = 1e-9  # a pull or a λ that is as good as 0


class LassoSolver:
    """A point β with its exact pulls −∂R/∂β, and a quadratic model that may lag behind it.

    The model covers the working set `work`: the active inputs and those close to entering.
    It only proposes steps. What counts as a solution is judged on all inputs, without it.
    """

    def __init__(self, rows: Array, beta: Array, lam: float) -> None:
        self.rows, self.lam = rows, lam
        self.model: Quadratic
        self.rough = True  # until single precision has once proved too coarse
        self._settle(beta, beta @ rows)
        self.remodel(np.sign(beta))

    def _settle(self, beta: Array, margin: Array) -> None:
        self.beta, self.margin = beta, margin
        d, self.w = IGNORANCE.slopes(margin)
        self.pull = self.rows @ d / -len(d)

    def _move(self, working_beta: Array, margin: Array | None = None) -> None:
        beta = np.zeros(len(self.rows))
        beta[self.work] = working_beta
        self._settle(beta, self._margin(working_beta) if margin is None else margin)

    def _margin(self, working_beta: Array) -> Array:
        used = 1 + np.flatnonzero(working_beta).max(initial=0)  # the likeliest inputs come first
        return working_beta[:used] @ self.work_rows[:used]

    def signs(self) -> Array:
        """The model's signs. Unlike those of β, they count an input that is just entering."""
        sign = np.zeros(len(self.rows))
        sign[self.work] = self.model.sign
        return sign

    def remodel(self, sign: Array) -> None:
        """Choose the working set afresh, and take its Hessian at the present point."""
        urgency = np.where(sign != 0, 2, np.abs(self.pull))
        urgency[0] = 3
        size = 32 + 5 * np.count_nonzero(sign) // 4
        self.work = np.argsort(-urgency, kind="stable")[:size]
        self.work_rows = self.rows[self.work]
        sign = sign[self.work]
        sign[0] = 0
        if self.rough and len(sign) >= ROUGH_SIZE:
            with suppress(ConvergenceError):
                self.model = Quadratic(hessian(self.work_rows, self.w, rough=True), sign)
                if self.model.least_pivot() > ROUGH_PIVOT:
                    return
            self.rough = False
        self.model = Quadratic(hessian(self.work_rows, self.w), sign)

    def residual(self, lam: float) -> float:
        """The KKT residual: the pull is λ · sign β where β ≠ 0, and at most λ elsewhere."""
        gap = np.abs(self.pull - lam * np.sign(self.beta)) - lam * (self.beta == 0)
        gap[0] = abs(self.pull[0])
        return gap.max()

    def is_solved(self) -> bool:
        """Whether the point is as good as a blend of two solutions can be expected to be."""
        return self.residual(self.lam) <= 3 * _tolerance(self.lam)

    def solve(self, lam: float) -> None:
        """Go to the solution at λ, from anywhere: every step lowers R + λΣ|β|."""
        tol, previous = _tolerance(lam), np.inf
        value = _objective(self.beta, self.margin, lam)
        for _ in range(MAX_STEPS):
            residual = self.residual(lam)
            if residual <= tol:
                break
            if residual > REUSE * previous:
                self.remodel(np.sign(self.beta))
            previous = residual
            beta = self.beta[self.work]
            goal = self.model.minimum(lam, beta, self.pull[self.work], tol / 2)
            for _ in range(80):
                margin = self._margin(goal)
                if (trial := _objective(goal, margin, lam)) <= value * (1 + ROUNDING):
                    break
                goal, previous = (beta + goal) / 2, 0.0
            else:
                break
            self._move(goal, margin)
            value = trial
        require_optimal(self.residual(lam), lam)
        self.lam = lam
        if previous == 0:  # a shortened step leaves the model with another active set than β's
            self.remodel(np.sign(self.beta))

    def slide_to(self, mu: float) -> bool:
        """Newton steps on β and λ together, which succeed if no input has to enter or leave."""
        previous = np.inf
        start = self.beta, self.margin
        while self.model.sign.any():
            model, tangent = self.model, self.model.tangent()
            state = model.state_at(self.lam, self.beta[self.work], self.pull[self.work])
            change = (mu - model.sign @ state) / (model.sign @ tangent)
            self.lam = max(self.lam + float(change), 0.0)
            beta = (state + change * tangent) * model.active
            if (beta * model.sign).min() < 0:
                break
            beta[1:] *= mu / (model.sign @ beta or mu)  # rounding only
            self._move(beta)
            residual = self.residual(self.lam)
            if residual <= _tolerance(self.lam):
                return True
            if residual > previous / 2 or residual > self.lam:
                break
            previous = residual
        self._settle(*start)
        return False

    def advance(self, floor: float, last: float) -> None:
        """From a solution, lower λ until an input enters or leaves, or else to `floor` ≥ `last`."""
        if self.lam <= 10 * NEGLIGIBLE:
            self.lam = last  # too faint for events to be told apart, and within the KKT limit
            require_optimal(self.residual(last), last)
            return
        top, beta, margin, sign = self.lam, self.beta, self.margin, self.signs()
        least_step = 4 * _tolerance(top)
        floor = max(min(floor, top - least_step), last)
        while not self._reach_event(floor):
            self._settle(beta, margin)
            self.remodel(sign)
            floor = top - (top - floor) / 4
            if top - floor < least_step / 4:
                # Several events coincide in a way that the model cannot order: step over them.
                self.solve(max(top - least_step, last))
                return

    def _reach_event(self, floor: float) -> bool:
        """Newton steps on β and λ together, each aimed at the first event that the model sees."""
        top, previous = self.lam, np.inf
        switched: set[int] = set()
        for _ in range(16 + len(self.work)):
            model = self.model
            state = model.state_at(floor, self.beta[self.work], self.pull[self.work])
            lam, j, tangent = model.first_event(floor, state, _tolerance(floor) / 2)
            if j is not None and lam >= top * (1 - 1e-12):
                # A tie with the event that we start from. Before any step, it is one more switch.
                if previous < np.inf or j in switched:
                    return False
                switched.add(j)
                model.switch(j, 0 if model.active[j] else np.sign(state[j]))
                continue
            beta = (state + (lam - floor) * tangent) * model.active
            if j is not None:
                beta[j] = 0
            beta[beta * model.sign < 0] = 0
            self._move(beta)
            residual = self.residual(lam)
            if j is not None:
                residual = max(residual, abs(abs(self.pull[self.work[j]]) - lam))
            if residual <= _tolerance(lam):
                if j is not None:
                    model.switch(j, 0 if model.active[j] else np.sign(state[j]))
                self.lam = lam
                return True
            if residual > 2 * previous:
                return False
            if residual > REUSE * previous:
                self.remodel(self.signs())
            previous = residual
        return False


def _tolerance(lam: float) -> float:
    # Any finer, and inputs that are copies but for rounding would enter with vast coefficients.
    return max(tolerance(lam), NEGLIGIBLE)


def _objective(beta: Array, margin: Array, lam: float) -> float:
    return IGNORANCE.loss(margin).mean() + lam * np.abs(beta[1:]).sum()
