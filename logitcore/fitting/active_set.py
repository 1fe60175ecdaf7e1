"""Newton steps on the lasso's non-zero inputs: to a given λ, a given μ, or the next event."""

from contextlib import suppress
from math import log

import numpy as np

from logitcore.errors import ConvergenceError
from logitcore.fitting.hessians import ROUGH_PIVOT, hessian, single_precision
from logitcore.fitting.newton import MAX_STEPS, ROUNDING
from logitcore.fitting.problem import require_optimal, tolerance
from logitcore.fitting.quadratic import Quadratic
from logitcore.fitting.scores import IGNORANCE, Array

REUSE = 0.25  # a model serves while each step cuts the residual to this share
CLOSE = 8  # from this many times the tolerance, the next step is likely to be the last
SINGLE_NOISE = 2e-9  # about the error of a correlation that is updated in single precision
SMOOTH = 0.8  # over steps that keep this share of λ, the model errs much as it did last time
NEGLIGIBLE = 1e-9  # a correlation or a λ that is as good as 0


class LassoSolver:
    """A point β with its exact correlations −∂R/∂β, and a quadratic model that may lag behind.

    The model covers the working set `work`: the active inputs and those close to entering.
    It only proposes steps. What counts as a solution is judged on all inputs, without it.
    """

    def __init__(self, rows: Array, beta: Array, lam: float) -> None:
        self.rows, self.lam = rows, lam
        self.model: Quadratic
        self.last: tuple[float, Array, Array] | None = None  # λ, β and correlations, one solve ago
        self.rows32 = single_precision(rows)  # until single precision has once proved too coarse
        self._settle(beta)
        self.remodel(np.sign(beta))

    def _settle(self, beta: Array) -> None:
        """Go to β, and work out everything there in double precision."""
        self.beta, self.margin, self.exact = beta, beta @ self.rows, True
        d, self.w = IGNORANCE.slopes(self.margin)
        self.corr = self.rows @ d / -len(d)
        self.margin32, self.d32 = self.margin.astype(np.float32), d.astype(np.float32)

    def _move(self, working_beta: Array, lam: float, previous: float) -> float:
        """Go to this β and return the residual at λ, which is exact if it is within tolerance.

        On the way to a solution, it is enough to add the changes in the margins and in the
        working set's correlations, and to take them in single precision. Until `exact` is true
        again, `margin`, `w` and the other correlations are out of date.
        """
        beta = np.zeros(len(self.rows))
        beta[self.work] = working_beta
        if self.work32 is not None and previous > CLOSE * max(_tolerance(lam), SINGLE_NOISE):
            step = (working_beta - self.beta[self.work]).astype(np.float32)
            used = 1 + step.nonzero()[0].max(initial=0)  # the likeliest inputs come first
            margin = self.margin32 + step[:used] @ self.work32[:used]
            d = -1 / (1 + np.exp(np.minimum(margin, 30)))
            corr = self.corr[self.work] - self.work32 @ (d - self.d32) / len(d)
            self.beta, self.corr, self.exact = beta, self.corr.copy(), False
            self.margin32, self.d32, self.corr[self.work] = margin, d, corr
            residual = _residual(working_beta, corr, lam)
            if residual > _tolerance(lam):
                return residual
        self._settle(beta)
        return self.residual(lam)

    def signs(self) -> Array:
        """The model's signs. Unlike those of β, they count an input that is just entering."""
        sign = np.zeros(len(self.rows))
        sign[self.work] = self.model.sign
        return sign

    def remodel(self, sign: Array) -> None:
        """Choose the working set afresh, and take its Hessian at the present point."""
        if not self.exact:
            self._settle(self.beta)
        urgency = np.where(sign != 0, 2, np.abs(self.corr))
        urgency[0] = 3
        size = 32 + 5 * np.count_nonzero(sign) // 4
        self.work = np.argsort(-urgency, kind="stable")[:size]
        sign = sign[self.work]
        sign[0] = 0
        if self.rows32 is not None:
            self.work32: np.ndarray | None = self.rows32[self.work]
            with suppress(ConvergenceError):
                self.model = Quadratic(hessian(self.work32, self.w).astype(float), sign)
                if self.model.least_pivot() > ROUGH_PIVOT:
                    return
        self.rows32 = self.work32 = None
        self.model = Quadratic(hessian(self.rows[self.work], self.w), sign)

    def _sharpen(self, sign: Array) -> None:
        """Give up single precision, in which inputs that are only jointly collinear can enter."""
        if self.rows32 is None:
            raise ConvergenceError("The inputs are too collinear for the lasso. Use fewer of them.")
        self.rows32 = None
        self.remodel(sign)

    def residual(self, lam: float) -> float:
        """The KKT residual on all inputs, in double precision."""
        if not self.exact:
            self._settle(self.beta)
        return _residual(self.beta, self.corr, lam)

    def is_solved(self) -> bool:
        """Whether the point is as good as a blend of two solutions can be expected to be."""
        return self.residual(self.lam) <= 3 * _tolerance(self.lam)

    def solve(self, lam: float) -> None:
        """Go to the solution at λ, from anywhere.

        After a first guess, every step halves the least residual so far or lowers R + λΣ|β|.
        """
        tol, previous = _tolerance(lam), np.inf
        least = residual = self.residual(lam)
        drift = self._drift(lam)
        self.last = self.lam, self.beta, self.corr
        for _ in range(MAX_STEPS):
            if residual <= tol:
                break
            if residual > REUSE * previous:
                self.remodel(np.sign(self.beta))
            previous, least = residual, min(least, residual)
            start, corr = self.beta, self.corr[self.work]
            try:
                goal = self.model.minimum(
                    lam, start[self.work], corr if drift is None else corr + drift, tol / 2
                )
            except ConvergenceError:
                self._sharpen(np.sign(start))
                drift = None
                continue
            residual = self._move(goal, lam, previous)
            if residual > least / 2 and drift is None and self._back_off(start, lam):
                residual, previous = self.residual(lam), 0.0
            drift = None
        if residual > tol:
            require_optimal(self.residual(lam), lam)
        self.lam = lam
        if previous == 0:  # a shortened step leaves the model with another active set than β's
            self.remodel(np.sign(self.beta))

    def _back_off(self, start: Array, lam: float) -> bool:
        """Halve the step just taken until it lowers the objective. Say whether that was needed."""
        limit, beta = _objective(self.rows, start, lam) * (1 + ROUNDING), self.beta
        if _objective(self.rows, beta, lam) <= limit:
            return False
        for _ in range(80):
            if _objective(self.rows, beta := (start + beta) / 2, lam) <= limit:
                break
        self._settle(beta)
        return True

    def _drift(self, lam: float) -> Array | None:
        """The change in correlations that the model will miss on the way to λ, as it did before."""
        if self.last is None:
            return None
        above, beta, corr = self.last
        if not SMOOTH * above < self.lam < above or not SMOOTH * self.lam < lam < self.lam:
            return None
        missed = (self.corr - corr)[self.work] + self.model.hessian @ (self.beta - beta)[self.work]
        return missed * min(log(lam / self.lam) / log(self.lam / above), 1)

    def slide_to(self, mu: float) -> bool:
        """Newton steps on β and λ together, which succeed if no input has to enter or leave."""
        previous = np.inf
        start = self.beta
        while self.model.sign.any():
            model, tangent = self.model, self.model.tangent()
            state = model.state_at(self.lam, self.beta[self.work], self.corr[self.work])
            change = (mu - model.sign @ state) / (model.sign @ tangent)
            self.lam = max(self.lam + float(change), 0.0)
            beta = (state + change * tangent) * model.active
            if (beta * model.sign).min() < 0:
                break
            beta[1:] *= mu / (model.sign @ beta or mu)  # rounding only
            residual = self._move(beta, self.lam, previous)
            if residual <= _tolerance(self.lam):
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
        for _ in range(16 + len(self.work)):
            model = self.model
            state = model.state_at(floor, self.beta[self.work], self.corr[self.work])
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
            residual = self._move(beta, lam, previous)
            if j is not None:
                residual = max(residual, abs(abs(self.corr[self.work[j]]) - lam))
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


def _residual(beta: Array, corr: Array, lam: float) -> float:
    """At a solution, the correlation is λ · sign β where β ≠ 0, and at most λ elsewhere."""
    goal = lam * np.sign(beta)
    gap = np.abs(corr - goal) + (np.abs(goal) - lam)
    gap[0] = abs(corr[0])
    return gap.max()


def _objective(rows: Array, beta: Array, lam: float) -> float:
    return IGNORANCE.loss(beta @ rows).mean() + lam * np.abs(beta[1:]).sum()
