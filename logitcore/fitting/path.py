"""A sequence of fits under a loosening bound."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from logitcore.errors import InputError
from logitcore.fitting.fit import Fit
from logitcore.fitting.leave_one_out import checked_log_odds
from logitcore.fitting.problem import Problem, non_negative
from logitcore.fitting.scores import Array

if TYPE_CHECKING:
    import pandas as pd

_FIGURES = ("mu", "lam", "delta", "aic", "train_score", "loo_score", "intercept")


class Event(NamedTuple):
    """As μ grows past `mu`, the coefficient of `column` leaves zero (`enters`) or returns to it."""

    mu: float
    lam: float
    column: int
    enters: bool


@dataclass(frozen=True, eq=False, repr=False)
class Path(ABC):
    """One row a fit, tightest bound first; the fields are those of `Fit`.

    `end` says why the path stops where it does. `events` is empty unless they were located.
    """

    penalty: ClassVar[str]

    lam: Array
    mu: Array
    intercept: Array
    coef: Array
    train_score: Array
    delta: Array
    aic: Array
    events: tuple[Event, ...]
    end: str
    score: str
    _problem: Problem
    _loo: Array  # NaN until first asked for

    def __repr__(self) -> str:
        points, inputs = self.coef.shape
        return (
            f"<Path: {self.penalty}, {inputs} inputs, {len(self._problem.sign)} days, "
            f"{points} points from mu={self.mu[0]:.3g} to {self.mu[-1]:.3g}>"
        )

    def to_frame(self) -> "pd.DataFrame":
        """A row a point: its figures, then the coefficient of each scaled input, by name.

        An array's inputs are x0, x1…. One that is named like a figure gets "_coef" after its name.
        """
        import pandas as pd  # slow to import, and the fits do without it

        names = self._problem.names or [f"x{column}" for column in range(self.coef.shape[1])]
        labels = [f"{name}_coef" if name in _FIGURES else name for name in names]
        figures = pd.DataFrame({name: getattr(self, name) for name in _FIGURES})
        return pd.concat([figures, pd.DataFrame(self.coef, columns=labels, copy=True)], axis=1)

    @property
    def complete(self) -> bool:
        """Whether the last row is the unpenalised fit."""
        return bool(self.lam[-1] == 0)

    @property
    def loo_score(self) -> Array:
        """The leave-one-out score of every row, computed on first use."""
        return self.loo_scores(np.arange(len(self.lam)))

    def loo_scores(self, rows: ArrayLike) -> Array:
        """The leave-one-out scores of these rows only. Each is computed once."""
        index = np.asarray(rows) if np.size(rows) else np.zeros(0, dtype=int)
        for row in np.ravel(np.arange(len(self.lam))[index]):
            if np.isnan(self._loo[row]):
                self._loo[row] = self._loo_score_of_row(row)
        return self._loo[index]

    @property
    def used_up_to(self) -> np.ndarray:
        """Points × inputs: whether the input is in the model between a row and the one before."""
        used = self.coef != 0
        return used | np.vstack([used[:1], used[:-1]])

    @property
    def drop_out_mu(self) -> Array:
        """For each column, the μ below which it is zero for good; inf if it never enters.

        Where events were not located, this is the last row before the column first appears.
        """
        used = self.coef != 0
        return np.where(used.any(axis=0), np.append(0, self.mu)[used.argmax(axis=0)], np.inf)

    def at(self, mu: float) -> Fit:
        """The exact fit at the bound `mu`; the unpenalised fit where the bound does not bind."""
        mu = non_negative(mu, "mu")
        row = int(np.searchsorted(self.mu, mu))
        if row < len(self.mu) and self.mu[row] == mu:
            return self._fit_of_row(row)
        if row == len(self.mu) and (self.complete or mu <= self.mu[-1] * (1 + 1e-13)):
            return self._fit_of_row(row - 1)
        return self._fit_before(row, mu)

    def log_odds(self, X: ArrayLike) -> Array:
        """Log-odds as points × days, for X as days × the fitted inputs, in order and own units."""
        scaled = (np.asarray(X, dtype=float) - self._problem.mean) / self._problem.scale
        return self.intercept[:, None] + self.coef @ scaled.T

    def checked_log_odds(self, fit: Fit) -> Array:
        """The `loo_log_odds` of a fit on this path, mended on days where the formula overshoots."""
        return checked_log_odds(self._problem, fit)

    def checked_row(self, row: int) -> tuple[Fit, Array]:
        """The fit of a row, with its `checked_log_odds`."""
        fit = self._fit_of_row(row)
        return fit, self.checked_log_odds(fit)

    def _beta(self, row: int) -> Array:
        return self._problem.beta(self.intercept[row], self.coef[row])

    def _loo_score_of_row(self, row: int) -> float:
        return self._fit_of_row(row).loo_score

    def _past_the_end(self, mu: float) -> InputError:
        return InputError(f"mu must be at most {self.mu[-1]:.6g}; got {mu:g}. {self.end}")

    @abstractmethod
    def _fit_of_row(self, row: int) -> Fit: ...

    @abstractmethod
    def _fit_before(self, row: int, mu: float) -> Fit:
        """The fit at a bound between rows `row − 1` and `row`, either of which may not exist."""
