import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize
from scipy.special import expit

from logitcore import ConvergenceError, InputError, lasso_path, ridge
from logitcore.fitting import SCORES, ridge_path
from logitcore.fitting.lasso import lasso_path_up_to


@pytest.fixture
def check(lasso_kkt):
    """Every row of a path is optimal, and so are the fits between rows and right next to them."""

    def check(X, y, path):
        for row in zip(path.intercept, path.coef, path.lam, strict=True):
            assert lasso_kkt(X, y, *row) <= 1e-7
        assert np.all(np.diff(path.mu) >= 0) and np.all(np.diff(path.lam) < 0)
        assert_allclose(path.mu, np.abs(path.coef).sum(axis=1), atol=1e-9)
        assert np.isfinite(path.loo_score).all()
        beside = path.mu[len(path.mu) // 2] * np.array([1 - 1e-10, 1 + 1e-10])
        for mu in np.minimum([*np.linspace(0, path.mu[-1], 6), *beside, 1e-15], path.mu[-1]):
            fit = path.at(mu)
            assert np.abs(fit.coef).sum() == pytest.approx(mu, abs=1e-9)
            assert lasso_kkt(X, y, fit.intercept, fit.coef, fit.lam) <= 1e-7

    return check


@pytest.mark.parametrize("points", [None, 10])
def test_hard_cases(hard_case, check, points):
    check(*hard_case, lasso_path(*hard_case, points=points))


@pytest.mark.parametrize("seed", range(20))
def test_random_small_problems_full_of_ties(check, seed):
    rng = np.random.default_rng(seed)
    days, inputs = rng.integers(4, 40), rng.integers(1, 15)
    X, y = 1.0 * rng.poisson(0.7, (days, inputs)), np.r_[0, 1, rng.integers(0, 2, days - 2)]
    check(X, y, lasso_path(X, y))


def test_two_groups_by_hand():
    # The input's correlation is 3/4 − g(β), so λ_max is 1/4 and β = logit(3/4 − λ).
    path = lasso_path([0, 0, 0, 0, 1, 1, 1, 1], [1, 0, 0, 0, 1, 1, 1, 0])
    assert path.complete
    assert path.events == ((0, 0.25, 0, True),)
    assert_allclose(expit(path.coef[:, 0]), 0.75 - path.lam, atol=1e-7)


def test_agrees_with_a_general_optimiser(draw, scaled):
    X, y = draw()
    design = np.c_[np.ones(len(y)), scaled(X), -scaled(X)]

    def objective(split, lam):
        eta, price = design @ split, np.r_[0, np.full(12, lam)]
        value = np.mean(np.logaddexp(0, eta) - y * eta) + price @ split
        return value, design.T @ (expit(eta) - y) / len(y) + price

    path = lasso_path(X, y, [0.01, 5, 0.05, 0])
    assert path.lam.tolist() == [5, 0.05, 0.01, 0]
    bounds = [(None, None)] + [(0, None)] * 12
    for lam, coef in zip(path.lam, path.coef, strict=True):
        split = minimize(objective, np.zeros(13), lam, jac=True, bounds=bounds, tol=1e-14).x
        assert_allclose(coef, split[1:7] - split[7:], atol=1e-5)


def test_events_are_located(draw, slopes):
    X, y = draw(60, 25)
    path = lasso_path(X, y)
    assert not all(event.enters for event in path.events)
    assert [event.mu for event in path.events] == sorted(event.mu for event in path.events)
    for event in path.events:
        fit = path.at(event.mu)
        assert fit.coef[event.column] == 0
        slope = slopes(X, y, fit.intercept, fit.coef)[1][event.column]
        assert abs(slope) == pytest.approx(event.lam, abs=1e-7)
        before, after = (path.at(max(event.mu + shift, 0)) for shift in (-1e-4, 1e-4))
        assert (before.coef[event.column] == 0) == event.enters == (after.coef[event.column] != 0)
    for column, mu in enumerate(path.drop_out_mu):
        assert mu == min((e.mu for e in path.events if e.column == column), default=np.inf)


def test_straight_lines_between_rows_draw_the_path(draw):
    path = lasso_path(*draw(200, 12))
    for row, mu in enumerate((path.mu[1:] + path.mu[:-1]) / 2):
        assert_allclose(path.coef[row : row + 2].mean(axis=0), path.at(mu).coef, atol=1e-3)


def test_a_complete_path_ends_at_the_unpenalised_fit(draw):
    X, y = draw()
    free = ridge(X, y, 0)
    for path in (lasso_path(X, y), lasso_path(X, y, points=12)):
        fit = path.at(np.inf)
        assert path.complete and fit.lam == 0
        assert_allclose([*fit.coef, fit.loo_score], [*free.coef, free.loo_score], atol=1e-7)
        assert np.array_equal(path.delta, np.count_nonzero(path.coef, axis=1))
        assert_allclose(path.aic, 2 * path.train_score + 2 * path.delta / 200)
        assert (fit.aic, fit.delta) == pytest.approx((path.aic[-1], 6))


@pytest.mark.parametrize("x", [[-2, -1, 1, 2], [-1, 0, 0, 1]], ids=["separable", "quasi-separable"])
def test_a_separable_path_says_why_it_ends(x):
    y = [0, 0, 1, 1]
    path = lasso_path(x, y)
    assert not path.complete and "separable" in path.end
    assert lasso_path(x, y, points=5).lam[-1] == pytest.approx(path.lam[-1])
    with pytest.raises(InputError, match="at most.*separable"):
        path.at(2 * path.mu[-1])
    with pytest.raises(ConvergenceError, match="separable"):
        lasso_path(x, y, [0.1, 0])


def test_a_bound_before_the_first_given_lambda(draw):
    X, y = draw()
    assert_allclose(lasso_path(X, y, [0.001]).at(0.7).coef, lasso_path(X, y).at(0.7).coef, 0, 1e-6)


def test_leave_one_out_formula_against_refits(draw):
    X, y = draw(120, 4)
    path = lasso_path(X, y, [0.005])
    refitted = []
    for day in range(len(y)):
        others = lasso_path(np.delete(X, day, axis=0), np.delete(y, day), [0.005])
        refitted.append(others.at(others.mu[0]).log_odds(X[[day]])[0])
    optimism = SCORES["ignorance"].of_log_odds(refitted, y).mean() - path.train_score
    assert path.loo_score - path.train_score == pytest.approx(optimism, rel=0.1)


def test_an_unfinished_fit_is_never_returned(draw, monkeypatch):
    monkeypatch.setattr("logitcore.fitting.active_set.MAX_STEPS", 1)
    with pytest.raises(ConvergenceError, match="KKT residual"):
        lasso_path(*draw(), [0.01])


@pytest.mark.parametrize("make", [lasso_path, ridge_path])
def test_paths_can_be_pickled_and_shared_between_threads(draw, make):
    path = make(*draw())
    copy = pickle.loads(pickle.dumps(path))
    assert np.array_equal(copy.loo_scores([5, -1]), path.loo_score[[5, -1]])
    assert copy.loo_scores([]).size == 0
    bounds = np.linspace(0, path.mu[-1], 12)
    with ThreadPoolExecutor(4) as pool:
        for mu, fit in zip(bounds, pool.map(copy.at, bounds), strict=True):
            assert_allclose(pickle.loads(pickle.dumps(fit)).coef, path.at(mu).coef)


@pytest.mark.parametrize("spacing", [np.geomspace, np.linspace])
def test_fine_grids_on_hard_cases(hard_case, lasso_kkt, spacing):
    # On these the solver extrapolates its first guesses and the weights of its Hessians.
    X, y = hard_case
    path = lasso_path(X, y, spacing(0.5, 1e-4, 50))
    for row in zip(path.intercept, path.coef, path.lam, strict=True):
        assert lasso_kkt(X, y, *row) <= 1e-7
    daily = np.logaddexp(0, (1 - 2.0 * y) * path.log_odds(X))
    assert_allclose(path.train_score, daily.mean(axis=1), atol=1e-12)


@pytest.mark.parametrize("most", [3, 1000])
def test_the_start_of_a_path_has_the_events_of_the_whole(draw, most):
    for X, y in (draw(300, 40), draw(30, 40), (np.ones((4, 1)), np.array([0, 1, 0, 1]))):
        whole, start = lasso_path(X, y), lasso_path_up_to(X, y, most)
        rows = np.sum(np.maximum.accumulate(whole.delta) <= most)
        assert start.lam[-1] == pytest.approx(whole.lam[rows - 1])
        expected = [event for event in whole.events if event.lam >= whole.lam[rows - 1]]
        assert len(expected) - len(start.events) in (0, 1)  # the one that would be too many
        assert_allclose(start.events, expected[: len(start.events)], atol=1e-5)
