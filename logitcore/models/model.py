"""The fitted Model: what turns forecast columns into a probability, and its skill."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import expit

from logitcore.fitting.fit import Fit
from logitcore.inputs.cases import Cases
from logitcore.inputs.features import Array, Input, base_values, with_squares
from logitcore.validation.curve import ValidationCurve
from logitcore.validation.held_out import HeldOut
from logitcore.validation.intervals import Estimate
from logitcore.validation.tuning import Tuning, tuned_fit


@dataclass(frozen=True, eq=False)
class Model:
    """A fit, the inputs that it was made on, and its forecasts for unseen training days."""

    inputs: tuple[Input, ...]
    centres: Array
    """The training means, about which squares are taken."""
    fit: Fit
    held_out: HeldOut

    @classmethod
    def of(cls, cases: Cases, tuning: Tuning, score: str = "ignorance") -> "Model":
        """The model that this tuning chooses on these days."""
        return cls(cases.inputs, cases.centres, *tuned_fit(cases, tuning, score))

    @classmethod
    def on(cls, curve: ValidationCurve, bound: float | str) -> "Model":
        """The same, at a bound or a criterion, where the days' curve is at hand."""
        fit = curve.path.at(curve.bound(bound))
        return cls(curve.inputs, curve.centres, fit, curve.held_out(fit))

    @property
    def skill(self) -> Estimate:
        """The headline: skill over climatology on unseen days, in the score that was fitted."""
        return self.held_out.skill(self.fit.score)

    def log_odds(self, base: Array) -> Array:
        """From base values: a row a day and a column an input, not yet squared."""
        return self.fit.log_odds(with_squares(self.inputs, base, self.centres))

    def log_odds_of(self, rows: pd.DataFrame) -> Array:
        """From forecast columns; NaN for a row that lacks an input."""
        base = base_values(self.inputs, rows)
        complete = np.isfinite(base).all(axis=1)
        log_odds = np.full(len(rows), np.nan)
        if complete.any():
            log_odds[complete] = self.log_odds(base[complete])
        return log_odds

    def predict(self, rows: pd.DataFrame) -> Array:
        """Probabilities from forecast columns; NaN for a row that lacks an input."""
        return expit(self.log_odds_of(rows))
