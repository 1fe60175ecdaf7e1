"""Curves with so many inputs that only some of their bounds are scored."""

import numpy as np
import pytest

from logitcore.inputs.setup import Setup
from logitcore.validation.curve import start_of_curve, validation_curve

WIDE = Setup("Fablehaven", 48, "IV")


@pytest.fixture(scope="module")
def exact(simulated):
    return validation_curve(simulated, WIDE)


def test_the_recommended_bound_is_the_best_of_all_rows_near_it(exact):
    path = exact.path
    near = np.flatnonzero(path.mu < 2 * exact.auto)
    assert len(exact.scored) < len(path.mu) / 5
    assert exact.auto == path.mu[near[path.loo_scores(near).argmin()]]
    assert exact.loo_score[:20] == pytest.approx(path.loo_scores(exact.scored[:20]))


def test_a_coarse_curve_skips_only_bounds_that_are_worse_than_its_best(simulated):
    coarse = validation_curve(simulated, WIDE, coarse=True)
    path = coarse.path
    assert len(coarse.scored) < len(path.mu)
    assert coarse.auto == path.mu[path.loo_score.argmin()]
    assert coarse.table["mu"].iloc[-1] == path.mu[-1]


@pytest.mark.parametrize("mu", [0, 0.3, 7])
def test_the_start_of_a_curve_has_the_fits_of_the_whole(simulated, exact, mu):
    start = start_of_curve(simulated, WIDE, mu)
    assert start.reaches(mu) and not start.reaches(2 * mu + 1)
    ours, whole = start.path.at(mu), exact.path.at(mu)
    assert ours.coef == pytest.approx(whole.coef, abs=1e-5)
    assert start.held_out(ours).skill() == pytest.approx(exact.held_out(whole).skill(), abs=1e-6)
