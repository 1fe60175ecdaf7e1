"""Newton steps on the lasso's non-zero inputs: to a given λ, a given μ, or the next event."""

from collections import deque
from contextlib import suppress
from math import log

import numpy as np

from logitcore.errors import ConvergenceError
from logitcore.fitting.hessians import ROUGH_PIVOT, hessian, single_precision
from logitcore.fitting.newton import MAX_STEPS, ROUNDING
from logitcore.fitting.problem import require_optimal, tolerance
from logitcore.fitting.quadratic import Quadratic
from logitcore.fitting.scores import IGNORANCE, Array

REUSE = 0.4  # a model is dropped at once unless each step cuts the residual to this share
FEW_STEPS = 2  # what a solution takes with a new model
MODEL_COST, INPUTS_A_STEP = 5, 10  # a model costs 5 steps, and one more for every 10 inputs
CLOSE = 10  # from this many times the tolerance, the next step is likely to be the last
SINGLE_NOISE = 2e-9  # about the error of a correlation that is updated in single precision
SMOOTH = 0.8  # over steps that keep this share of λ, the model's error can be extrapolated
# Weights that turn the last 2, 3 or 4 evenly spaced values of a polynomial into its next change.
NEXT_CHANGE = {2: (-1, 1), 3: (1, -3, 2), 4: (-1, 4, -6, 3)}
SURE = 40  # a margin beyond which a day adds nothing to any sum, even in double precision
NEGLIGIBLE = 1e-9  # a correlation or a λ that is as good as 0


class LassoSolver:
    """A point β with its exact correlations −∂R/∂β, and a quadratic model that may lag behind.

    The model covers the working set `work`: the active inputs and those close to entering.
    It only proposes steps, and `trial` holds the working set's β and correlations after the latest.
    What counts as a solution is judged on all inputs, without the model.
    """

    def __init__(self, rows: Array, beta: Array, lam: float) -> None:
        self.rows, self.lam = rows, lam
        self.model: Quadratic
        self.rows32 = single_precision(rows)  # until single precision has once proved too coarse
        self.work = np.arange(len(rows))
        self.trail: deque[tuple[float, Array]] = deque(maxlen=max(NEXT_CHANGE))  # see `_drift`
        self._settle(beta)
        self.remodel(np.sign(beta))

    def _settle(self, beta: Array) -> None:
        """Go to β, and work out everything there in double precision."""
        self.beta, self.margin, self.exact = beta, _margins(self.rows, beta), True
        self.miss = _miss(self.margin)
        self.corr = self.rows @ self.miss / len(self.miss)
        self._start_trials()

    def _start_trials(self) -> None:
        self.origin = self.trial = self.beta[self.work], self.corr[self.work]
        if self.rows32 is not None:
            self.margin32, self.miss32 = self.margin.astype("f4"), self.miss.astype("f4")

    def _on_all_inputs(self, working_beta: Array) -> Array:
        beta = np.zeros(len(self.rows))
        beta[self.work] = working_beta
        return beta

    def _move(self, beta: Array, lam: float, tol: float, previous: float) -> float:
        """Try this β of the working set. Return the residual at λ, which is exact if within `tol`.

        On the way to a solution, it is enough to take the changes in the margins and in the
        working set's correlations since the last exact point, and in single precision.
        """
        if self.work32 is not None and previous > CLOSE * max(tol, SINGLE_NOISE):
            step = (beta - self.origin[0]).astype("f4")
            miss = _miss(self.margin32 + step @ self.work32)
            corr = self.origin[1] + self.work32 @ (miss - self.miss32) / len(miss)
            self.trial, self.exact = (beta, corr), False
            if (residual := _residual(beta, corr, lam)) > tol:
                return residual
        self._settle(self._on_all_inputs(beta))
        return _residual(self.beta, self.corr, lam)

    def _settle_trial(self) -> None:
        if not self.exact:
            self._settle(self._on_all_inputs(self.trial[0]))

    def signs(self) -> Array:
        """The model's signs. Unlike those of β, they count an input that is just entering."""
        return self._on_all_inputs(self.model.sign)

    def train_score(self) -> float:
        """R at the solution, from what is at hand: a day scores −ln(miss) − margin."""
        return -(np.log(self.miss) + np.minimum(self.margin, SURE)).sum() / len(self.miss)

    def remodel(self, sign: Array, margin: Array | None = None) -> None:
        """Choose the working set afresh, and take its Hessian: here, or at the given margins."""
        self._settle_trial()
        miss = self.miss if margin is None else _miss(margin)
        w = miss * (1 - miss)
        self.modelled_at, self.age, self.excess_steps = self.margin, 0, 0  # age counts solutions
        urgency = np.where(sign != 0, 2, np.abs(self.corr))
        urgency[0] = 3
        size = 32 + 6 * np.count_nonzero(sign) // 5
        self.work = np.argsort(-urgency, kind="stable")[:size]
        self._start_trials()
        sign = sign[self.work]
        sign[0] = 0
        if self.rows32 is not None:
            self.work32: np.ndarray | None = self.rows32[self.work]
            with suppress(ConvergenceError):
                self.model = Quadratic(hessian(self.work32, w), sign)
                if self.model.least_pivot() > ROUGH_PIVOT:
                    return
        self.rows32 = self.work32 = None
        self.model = Quadratic(hessian(self.rows[self.work], w), sign)

    def _renew_if_due(self) -> None:
        """Between solutions, replace a model whose excess steps have cost as much as a new one.

        The new Hessian is taken half way along the stretch of path that it is likely to serve.
        """
        self.age += 1
        if self.excess_steps > MODEL_COST + len(self.work) / INPUTS_A_STEP:
            ahead = (self.margin - self.modelled_at) * (self.age + 1) / (2 * self.age)
            self.remodel(self.signs(), self.margin + ahead)

    def _sharpen(self, sign: Array) -> None:
        """Give up single precision, in which inputs that are only jointly collinear can enter."""
        if self.rows32 is None:
            raise ConvergenceError("The inputs are too collinear for the lasso. Use fewer of them.")
        self.rows32 = None
        self.remodel(sign)

    def residual(self, lam: float) -> float:
        """The KKT residual on all inputs, in double precision."""
        self._settle_trial()
        return _residual(self.beta, self.corr, lam)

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
        drift = self._drift(lam)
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

    def _drift(self, lam: float) -> Array | None:
        """The change in correlations that the model will miss on the way to λ.

        It is extrapolated from the last few solutions, if their λ fell by much the same factor.
        """
        if not SMOOTH * self.lam < lam < self.lam:
            self.trail.clear()
            return None
        stride = log(self.lam / lam)
        if self.trail and not 0.8 < stride / self.trail[-1][0] < 1.25:
            self.trail.clear()
        self.trail.append((stride, np.concatenate([self.beta, self.corr])))
        if len(self.trail) < 2:
            return None
        change = np.dot(NEXT_CHANGE[len(self.trail)], [point for _, point in self.trail])
        beta, corr = change[self.work], change[len(self.rows) :][self.work]
        return corr + self.model.hessian @ beta.astype(self.model.hessian.dtype)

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


def _margins(rows: Array, beta: Array) -> Array:
    """β · rows. Gathering the rows in use pays where they are few."""
    (used,) = beta.nonzero()
    return beta[used] @ rows[used] if 5 * len(used) < len(beta) else beta @ rows


def _miss(margin: np.ndarray) -> np.ndarray:
    """The probability given to what did not happen."""
    return 1 / (1 + np.exp(np.minimum(margin, SURE)))


def _residual(beta: Array, corr: Array, lam: float) -> float:
    """At a solution, the correlation is λ · sign β where β ≠ 0, and at most λ elsewhere."""
    goal = lam * np.sign(beta)
    gap = np.abs(corr - goal) + (np.abs(goal) - lam)
    gap[0] = abs(corr[0])
    return float(gap[gap.argmax()])  # quicker than max


def _objective(rows: Array, beta: Array, lam: float) -> float:
    return IGNORANCE.loss(_margins(rows, beta)).mean() + lam * np.abs(beta[1:]).sum()
