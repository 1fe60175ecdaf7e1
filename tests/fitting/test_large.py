"""Problems wide enough for the fast paths: single precision, and inversion by halves."""

import numpy as np
import pytest

from logitcore import lasso_path, ridge
from logitcore.archives import simulate
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup


@pytest.fixture(scope="module")
def cases():
    archive = simulate(days=400, stations=["Mockford"], leads=[24])
    return select_cases(archive, Setup("Mockford", 24, "IV"))


@pytest.mark.parametrize("days", [60, 182, 400])
def test_a_fine_grid_of_penalties_is_solved(cases, scaled, days):
    X, y = cases.X[:days], cases.y[:days]
    top = lasso_path(X, y, points=2).lam[0]
    path = lasso_path(X, y, np.geomspace(top, top / 1000, 100))
    error = 1 / (1 + np.exp(-path.intercept[:, None] - path.coef @ scaled(X).T)) - y
    lam = path.lam[:, None]
    gap = np.abs(error @ scaled(X) / days + lam * np.sign(path.coef)) - lam * (path.coef == 0)
    assert max(gap.max(), np.abs(error.mean(axis=1)).max()) <= 1e-7


@pytest.mark.parametrize("days", [182, 400])
def test_the_chosen_lambda_is_a_minimum_in_double_precision(cases, days):
    X, y = cases.X[:days], cases.y[:days]
    fit = ridge(X, y)
    assert fit.loo_score == pytest.approx(ridge(X, y, fit.lam).loo_score, abs=1e-9)
    for factor in (0.9, 0.97, 1.03, 1.1):
        assert fit.loo_score <= ridge(X, y, factor * fit.lam).loo_score + 2e-7
