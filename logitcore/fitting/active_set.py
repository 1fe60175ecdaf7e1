"""Newton steps on the lasso's non-zero inputs: to a given λ, a given μ, or the next event."""

import numpy as np

from logitcore.errors import ConvergenceError
from logitcore.fitting.drift import Drift
from logitcore.fitting.newton import MAX_STEPS, ROUNDING
from logitcore.fitting.problem import require_optimal, tolerance
from logitcore.fitting.scores import IGNORANCE, Array
from logitcore.fitting.working_set import WorkingSet, margins

REUSE = 0.4  # a model is dropped at once unless each step cuts the residual to this share
FEW_STEPS = 2  # what a solution takes with a new model
NEGLIGIBLE = 1e-9  # a correlation or a λ that is as good as 0


class LassoSolver(WorkingSet):
    """Moves a point from one lasso solution to another. `lam` is the λ that it solves."""

    def __init__(self, rows: Array, beta: Array, lam: float) -> None:
        super().__init__(rows, beta)
        self.lam, self.drift = lam, Drift()

    def is_solved(self) -> bool:
        """Whether the point is as good as a blend of two solutions can be expected to be."""
        return self.residual(self.lam) <= 3 * _tolerance(self.lam)

    def solve(self, lam: float) -> None:
        """Go to the solution at λ, from anywhere.

        After a first guess, every step cuts the least residual by a tenth, or lowers R + λΣ|β|.
        """
        self._renew_if_due()
        tol, previous = _tolerance(lam), np.inf
        least = residual = self.residual(lam)
        self.drift.record(self.beta, self.corr, self.lam, lam)
        drift = self.drift.expected(self.work, self.model.hessian)
        for step in range(MAX_STEPS):
            if residual <= tol:
                break
            if residual > REUSE * previous:
                self.remodel(np.sign(self._on_all_inputs(self.trial[0])))
            self.excess_steps += step >= FEW_STEPS
            start, corr = self.trial
            try:
                goal = self.model.minimum(
                    lam, start, corr if drift is None else corr + drift, tol / 2
                )
            except ConvergenceError:
                self._sharpen(np.sign(self._on_all_inputs(start)))
                drift, previous = None, np.inf
                continue
            previous, residual = residual, self._move(goal, lam, tol, residual)
            if drift is not None:  # a guess says nothing of the model
                drift, previous, least = None, np.inf, residual
            elif residual > 0.9 * least and self._back_off(start, goal, lam):
                residual, previous = self.residual(lam), 0.0
            least = min(least, residual)
        if residual > tol:
            require_optimal(self.residual(lam), lam)
        self.lam = lam
        if previous == 0:  # a shortened step leaves the model with another active set than β's
            self.remodel(np.sign(self.beta))

    def _back_off(self, start: Array, goal: Array, lam: float) -> bool:
        """Halve the step just taken until it lowers the objective. Say whether that was needed."""
        start, beta = self._on_all_inputs(start), self._on_all_inputs(goal)
        limit = _objective(self.rows, start, lam) * (1 + ROUNDING)
        if _objective(self.rows, beta, lam) <= limit:
            return False
        for _ in range(80):
            if _objective(self.rows, beta := (start + beta) / 2, lam) <= limit:
                break
        self._settle(beta)
        return True

    def slide_to(self, mu: float) -> bool:
        """Newton steps on β and λ together, which succeed if no input has to enter or leave."""
        previous = np.inf
        start = self.beta
        while self.model.sign.any():
            model, tangent = self.model, self.model.tangent()
            state = model.state_at(self.lam, *self.trial)
            change = (mu - model.sign @ state) / (model.sign @ tangent)
            self.lam = max(self.lam + float(change), 0.0)
            beta = (state + change * tangent) * model.active
            if (beta * model.sign).min() < 0:
                break
            beta[1:] *= mu / (model.sign @ beta or mu)  # rounding only
            residual = self._move(beta, self.lam, tol := _tolerance(self.lam), previous)
            if residual <= tol:
                return True
            if residual > previous / 2 or residual > self.lam:
                break
            previous = residual
        self._settle(start)
        return False

    def advance(self, floor: float, last: float) -> None:
        """From a solution, lower λ until an input enters or leaves, or else to `floor` ≥ `last`."""
        if self.lam <= 10 * NEGLIGIBLE:
            self.lam = last  # too faint for events to be told apart, and within the KKT limit
            require_optimal(self.residual(last), last)
            return
        self._renew_if_due()
        top, beta, sign = self.lam, self.beta, self.signs()
        least_step = 4 * _tolerance(top)
        floor = max(min(floor, top - least_step), last)
        while True:
            try:
                if self._reach_event(floor):
                    return
            except ConvergenceError:
                self._sharpen(sign)
            self._settle(beta)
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
        for step in range(16 + len(self.work)):
            self.excess_steps += step >= FEW_STEPS
            model = self.model
            state = model.state_at(floor, *self.trial)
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
            residual = self._move(beta, lam, tol := _tolerance(lam), previous)
            if j is not None:
                residual = max(residual, abs(abs(self.trial[1][j]) - lam))
            if residual <= tol:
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


def _objective(rows: Array, beta: Array, lam: float) -> float:
    return IGNORANCE.loss(margins(rows, beta)).mean() + lam * np.abs(beta[1:]).sum()
