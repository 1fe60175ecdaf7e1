"""Paths solved together, against the same paths solved alone and the optimality conditions."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import expit

from logitcore.fitting import lasso_path, lasso_paths, stacked
from logitcore.fitting.problem import prepare


def samples(seed, kind):
    rng = np.random.default_rng(seed)
    for _ in range(6):
        days, inputs = rng.integers(60, 160), rng.integers(3, 14)
        X = rng.normal(size=(days, inputs)) + 2 * rng.normal(size=(days, 1))
        y = X[:, 0] + rng.logistic(size=days) * (kind != "separable") > 0
        if kind == "twins and a constant":
            X = np.column_stack([X, X[:, 0], -3 * X[:, 1], np.ones(days)])
        if kind == "rare and skewed":
            X, y = np.exp(X), X[:, 0] + rng.logistic(size=days) > np.quantile(X[:, 0], 0.95)
        yield X, 1.0 * y


@pytest.mark.parametrize("kind", ["plain", "separable", "twins and a constant", "rare and skewed"])
@pytest.mark.parametrize("how", [{"points": 24}, {"lams": np.array([0.1, 0.003])}])
@pytest.mark.parametrize("seed", range(3))
def test_each_is_optimal_and_as_if_alone(seed, kind, how):
    drawn = list(samples(seed, kind))
    for (X, y), path in zip(drawn, lasso_paths(drawn, **how), strict=True):
        alone = lasso_path(X, y, **how)
        assert (path.end, list(path.lam)) == (alone.end, list(alone.lam))
        assert_allclose(path.train_score, alone.train_score, atol=1e-6)
        scaled = (X - X.mean(axis=0)) / np.where(np.ptp(X, axis=0), X.std(axis=0), np.inf)
        corr, lam = (y - expit(path.log_odds(X))) @ scaled / len(y), path.lam[:, None]
        assert (np.abs(corr - lam * np.sign(path.coef)) - lam * (path.coef == 0)).max() < 1e-7


def test_plain_problems_need_no_second_try():
    problems = [prepare(X, y) for X, y in samples(0, "plain")]
    betas = stacked.solve_together(problems, np.tile(np.geomspace(0.5, 1e-3, 20), (6, 1)))
    assert all(np.isfinite(beta).all() for beta in betas)


def test_what_the_stack_leaves_unsolved_is_solved_alone(monkeypatch):
    monkeypatch.setattr(stacked, "STEPS_A_PENALTY", 1)
    monkeypatch.setattr(stacked, "STEPS_AN_INPUT", 0)
    drawn = list(samples(0, "plain"))
    for (X, y), path in zip(drawn, lasso_paths(drawn, points=8), strict=True):
        assert_allclose(path.coef, lasso_path(X, y, points=8).coef)
