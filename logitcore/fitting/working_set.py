"""The lasso's present point, the inputs that may move from it, and when to model them afresh."""

from contextlib import suppress

import numpy as np

from logitcore.errors import ConvergenceError
from logitcore.fitting.hessians import ROUGH_PIVOT, hessian, single_precision
from logitcore.fitting.quadratic import Quadratic
from logitcore.fitting.scores import Array

MODEL_COST, INPUTS_A_STEP = 5, 10  # a model costs 5 steps, and one more for every 10 inputs
CLOSE = 10  # from this many times the tolerance, the next step is likely to be the last
SINGLE_NOISE = 2e-9  # about the error of a correlation that is updated in single precision
SURE = 40  # a margin beyond which a day adds nothing to any sum, even in double precision


class WorkingSet:
    """A point β with its exact correlations −∂R/∂β, and a quadratic model that may lag behind.

    The model covers the working set `work`: the active inputs and those close to entering.
    It only proposes steps, and `trial` holds the working set's β and correlations after the latest.
    What counts as a solution is judged on all inputs, without the model.
    """

    def __init__(self, rows: Array, beta: Array) -> None:
        self.rows = rows
        self.model: Quadratic
        self.rows32 = single_precision(rows)  # until single precision has once proved too coarse
        self.work = np.arange(len(rows))
        self._settle(beta)
        self.remodel(np.sign(beta))

    def _settle(self, beta: Array) -> None:
        """Go to β, and work out everything there in double precision."""
        self.beta, self.margin, self.exact = beta, margins(self.rows, beta), True
        self.miss = _miss(self.margin)
        self.corr = self.rows @ self.miss / len(self.miss)
        self._start_trials()

    def _start_trials(self) -> None:
        """Make the exact point the `origin`, from which trials count their changes."""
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
        """Work out the latest trial in double precision, unless that is done."""
        if not self.exact:
            self._settle(self._on_all_inputs(self.trial[0]))

    def signs(self) -> Array:
        """The model's signs. Unlike those of β, they count an input that is just entering."""
        return self._on_all_inputs(self.model.sign)

    def train_score(self) -> float:
        """R at β, from what is at hand: a day scores −ln(miss) − margin."""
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


def margins(rows: Array, beta: Array) -> Array:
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
