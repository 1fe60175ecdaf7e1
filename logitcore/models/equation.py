"""A model as plain numbers: what its file holds, with no need of the training days."""

from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
import pandas as pd

from logitcore.inputs.cases import Cases
from logitcore.inputs.features import Array, Input, base_values, with_squares
from logitcore.models.model import Model


@dataclass(frozen=True, eq=False)
class Equation:
    """An intercept, and the inputs that have a coefficient."""

    intercept: float
    inputs: tuple[Input, ...]
    numbers: Array
    """A column an input. The rows are centre, mean, scale, coef, low and high."""

    @staticmethod
    def of(model: Model, cases: Cases) -> "Equation":
        """The equation of a model that was fitted on these cases."""
        used = model.fit.coef != 0
        numbers = numbers_of(model, cases)[:, used]
        return Equation(model.fit.intercept, tuple(compress(model.inputs, used)), numbers)

    def log_odds(self, base: Array) -> Array:
        """From base values: a row a day and a column an input, not yet squared."""
        centre, mean, scale, coef, *_ = self.numbers
        return self.intercept + (with_squares(self.inputs, base, centre) - mean) / scale @ coef

    def with_range_of(self, rows: pd.DataFrame) -> "Equation":
        """This equation, with the range of these rows where an old file states none."""
        numbers = self.numbers.copy()
        seen = np.vstack([numbers[0], base_values(self.inputs, rows)])
        ends = np.array([np.nanmin(seen, axis=0), np.nanmax(seen, axis=0)])
        numbers[-2:] = np.where(np.isfinite(numbers[-2:]), numbers[-2:], ends)
        return replace(self, numbers=numbers)


def numbers_of(model: Model, cases: Cases) -> Array:
    """The `numbers` of all of a model's inputs, with a coefficient or not."""
    fit, seen = model.fit, (cases.base.min(axis=0), cases.base.max(axis=0))
    return np.array([model.centres, fit.mean, fit.scale, fit.coef, *seen])
