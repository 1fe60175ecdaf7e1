"""Half-sampling: a result varies between halves of the days as it would between whole records."""

from collections.abc import Iterator

import numpy as np

from logitcore.fitting import Fit, lasso_paths
from logitcore.inputs.cases import Cases
from logitcore.validation.folds import random_halves


def half_samples(cases: Cases) -> list[Cases]:
    """The seeded random halves of the days that hold both outcomes."""
    return [cases.take(half) for half in random_halves(cases) if np.ptp(cases.y[half])]


def half_sample_fits(cases: Cases, fit: Fit) -> Iterator[tuple[Cases, Fit]]:
    """Each half with its lasso, at the penalty λ of this `fit` on all the days."""
    halves, lam = half_samples(cases), max(fit.lam, 1e-4)  # a half may be separable
    paths = lasso_paths(((half.X, half.y) for half in halves), np.array([lam]))
    for half, path in zip(halves, paths, strict=True):
        yield half, path.at(path.mu[0])
