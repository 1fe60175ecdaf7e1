"""A variable's weight in a fit: the standard deviation of its inputs' summed terms."""

from dataclasses import dataclass

import numpy as np

from logitcore.archives import Archive
from logitcore.inputs.cases import select_cases
from logitcore.inputs.features import Array
from logitcore.inputs.setup import Setup
from logitcore.inputs.variable_groups import Groups, variable_of


@dataclass(frozen=True, eq=False)
class Variables:
    """The columns of each variable or group, and their correlations over the training days."""

    columns: dict[str, list[int]]
    correlations: tuple[Array, ...]

    def weights(self, coef: Array) -> Array:
        """In log-odds, from scaled coefficients: their last axis becomes one of variables."""
        variances = [
            ((coef[..., own] @ correlation) * coef[..., own]).sum(axis=-1)
            for own, correlation in zip(self.columns.values(), self.correlations, strict=True)
        ]
        return np.sqrt(np.stack(variances, axis=-1).clip(min=0))


def variables(archive: Archive, setup: Setup, groups: Groups) -> Variables:
    """The variables of the set-up's inputs, for `cached`."""
    cases, columns = select_cases(archive, setup), dict[str, list[int]]()
    for column, item in enumerate(cases.inputs):
        columns.setdefault(variable_of(item, groups), []).append(column)
    X = cases.X
    scale = X.std(axis=0)
    scaled = (X - X.mean(axis=0)) / np.where(scale > 0, scale, 1)
    parts = (scaled[:, own] for own in columns.values())
    return Variables(columns, tuple(part.T @ part / len(X) for part in parts))
