"""Half-sampling: a result varies between halves of the days as it would between whole records."""

from collections.abc import Iterator
from itertools import islice

import numpy as np
from scipy.special import expit, stdtrit

from logitcore.fitting import Fit, lasso_paths
from logitcore.inputs.cases import Cases
from logitcore.inputs.features import Array
from logitcore.validation.folds import random_halves
from logitcore.validation.held_out import HeldOut


def half_samples(cases: Cases) -> list[Cases]:
    """The seeded random halves of the days that hold both outcomes."""
    return [cases.take(half) for half in random_halves(cases) if np.ptp(cases.y[half])]


def half_sample_fits(cases: Cases, fit: Fit) -> Iterator[tuple[Cases, Fit]]:
    """Each half with its lasso, at the penalty λ of this `fit` on all the days."""
    halves, lam = half_samples(cases), max(fit.lam, 1e-4)  # a half may be separable
    paths = lasso_paths(((half.X, half.y) for half in halves), np.array([lam]))
    for half, path in zip(halves, paths, strict=True):
        yield half, path.at(path.mu[0])


def band_shifts(cases: Cases, fit: Fit, held_out: HeldOut) -> Array:
    """How the intercept and the coefficients shift in a refit on a half: halves × (1 + inputs).

    They are scaled so that the root of the summed squares of any linear result's shifts is half
    its 95 % interval. A refit keeps the inputs in use and is one Newton step from `fit`, so all
    share one Hessian. The other half of a pair would shift the opposite way.
    """
    used, days = np.flatnonzero(fit.coef), len(cases.y)
    X = np.column_stack([np.ones(days), (cases.X[:, used] - fit.mean[used]) / fit.scale[used]])
    p = expit(X @ np.append(fit.intercept, fit.coef[used]))
    hessian = (X.T * (p * (1 - p))) @ X / days
    ridge = 2 * fit.lam if fit.penalty == "ridge" else 0.0
    hessian += np.diag(np.append(0, np.full(len(used), ridge)) + 1e-9)
    # The errors on unseen days, since a close fit hides how much its days differ.
    gradients = X * (cases.y - held_out.probability)[:, None]
    signs = np.where(list(islice(random_halves(cases), 0, None, 2)), 1.0, -1.0)
    steps = np.linalg.solve(hessian, (signs @ (gradients - gradients.mean(axis=0))).T / days)
    shifts = np.zeros((len(signs), 1 + len(fit.coef)))
    shifts[:, np.append(0, 1 + used)] = steps.T
    return shifts * stdtrit(len(signs), 0.975) / np.sqrt(len(signs))
