import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize
from scipy.special import expit
from sklearn.linear_model import LogisticRegression

from logitcore import ConvergenceError, ridge
from logitcore.fitting import SCORES, newton_steps, ridge_path

both_scores = pytest.mark.parametrize("score", SCORES)


@both_scores
def test_two_groups_by_hand(score):
    fit = ridge([0, 0, 0, 0, 1, 1, 1, 1], [1, 0, 0, 0, 1, 1, 1, 0], 0, score)
    assert_allclose([fit.intercept, *fit.coef], [0, np.log(3)], atol=1e-9)
    assert_allclose(fit.predict([0, 1]), [0.25, 0.75])


@pytest.mark.parametrize("shape", [(200, 6), (300, 60), (40, 90)])
def test_agrees_with_scikit_learn(draw, scaled, shape):
    X, y = draw(*shape)
    peer = LogisticRegression(solver="newton-cholesky", tol=1e-12)
    # Weights set the penalty, whose own argument changes its name in scikit-learn 1.10.
    peer.fit(scaled(X), y, sample_weight=np.full(len(y), 1 / (2 * len(y) * 0.01)))
    fit = ridge(X, y, 0.01)
    assert_allclose(fit.coef, peer.coef_[0], atol=1e-7)
    assert_allclose(fit.predict(X), peer.predict_proba(scaled(X))[:, 1], atol=1e-7)


@both_scores
@pytest.mark.parametrize("lam", [0.003, 0.1])
def test_leave_one_out_formula_against_refits(draw, scaled, score, lam):
    X, y = draw(120, 4)
    fit = ridge(X, y, lam, score)
    design = np.c_[np.ones(len(y)), scaled(X)]

    def objective(beta, Z, y):
        p = expit(Z @ beta)
        if score == "brier":
            loss, d = (p - y) ** 2, 2 * p * (1 - p) * (p - y)
        else:
            loss, d = -np.log(np.where(y, p, 1 - p)), p - y
        free = np.r_[0, beta[1:]]
        return loss.mean() + lam * free @ free, Z.T @ d / len(y) + 2 * lam * free

    refitted = []
    for day, row in enumerate(design):
        others = np.delete(design, day, axis=0), np.delete(y, day)
        start = np.r_[fit.intercept, fit.coef]
        refitted.append(row @ minimize(objective, start, others, jac=True, tol=1e-8).x)
    # The formula must get the effect of leaving out right, not just the score, which barely moves.
    effect = refitted - fit.log_odds(X)
    assert np.linalg.norm(fit.loo_log_odds - refitted) < 0.05 * np.linalg.norm(effect)
    optimism = SCORES[score].of_log_odds(refitted, y).mean() - fit.train_score
    assert fit.loo_score - fit.train_score == pytest.approx(optimism, rel=0.03)


@both_scores
def test_derived_figures_follow_their_definitions(draw, score):
    X, y = draw()
    fit = ridge(X, y, 0.02, score)
    p = fit.predict(X)
    v = np.mean(p * (1 - p))
    train = SCORES[score].of_probability(p, y).mean()
    loo = SCORES[score].of_log_odds(fit.loo_log_odds, y).mean()
    delta = 200 * (loo - train) / (2 * v if score == "brier" else 1)
    assert_allclose(
        [fit.train_score, fit.loo_score, fit.delta, fit.aic, fit.cp, fit.mu],
        [train, loo, delta, 2 * train + delta / 100, train + delta * v / 100, np.sum(fit.coef**2)],
    )
    assert ridge(X, y, 1e6, score).delta == pytest.approx(1, abs=0.02)


@both_scores
def test_hard_cases(hard_case, ridge_kkt, score):
    X, y = hard_case
    for lam in (None, 1e-12, 1e-5, 1e12):
        fit = ridge(X, y, lam, score)
        assert ridge_kkt(X, y, fit) <= 1e-7
        assert np.isfinite([fit.loo_score, fit.delta, fit.aic, fit.cp, *fit.loo_log_odds]).all()


@pytest.mark.parametrize("seed", range(6))
def test_no_lambda_on_a_grid_beats_the_chosen_one(draw, seed):
    X, y = draw(120, 8, seed)
    if seed % 3 == 1:  # no signal: the best λ may be the greatest
        y = np.roll(y, 1)
    if seed % 3 == 2:  # a second dip, where λ is small enough to use a fine difference
        X[:, 1] = X[:, 2] + 0.01 * X[:, 1]
    best = min(ridge(X, y, lam).loo_score for lam in np.geomspace(1e-8, 1e6, 57))
    assert ridge(X, y).loo_score <= best + 2e-6


@both_scores
def test_a_start_changes_nothing(draw, score):
    X, y = draw(300)
    cold = ridge(X[30:], y[30:], score=score)
    for lam in (None, 0, 1e-4, 50, np.inf):
        start = ridge(X, y, lam, score)
        warm = ridge(X[30:], y[30:], score=score, start=start)
        assert warm.loo_score == pytest.approx(cold.loo_score, abs=2e-6)
    far = ridge(X, X[:, 0] < 0, 1e-10)
    assert_allclose(ridge(X[30:], y[30:], cold.lam, score, start=far).coef, cold.coef, atol=1e-6)


@both_scores
def test_asking_by_bound(draw, ridge_kkt, score):
    X, y = draw()
    free = ridge(X, y, 0, score)
    for mu in (1e-12, 0.5, 0.9999 * free.mu):
        fit = ridge(X, y, score=score, mu=mu)
        assert fit.mu == pytest.approx(mu, rel=1e-8)
        assert ridge_kkt(X, y, fit) <= 1e-7
    assert ridge(X, y, score=score, mu=2 * free.mu).lam == 0
    alone = ridge(X, y, score=score, mu=0)
    assert alone.lam == np.inf and not alone.coef.any()
    assert_allclose(alone.predict(X), y.mean())


@pytest.mark.parametrize("x", [[-2, -1, 1, 2], [-1, 0, 0, 1]], ids=["separable", "quasi-separable"])
def test_separable_data_have_no_unpenalised_fit(x):
    with pytest.raises(ConvergenceError, match="separate"):
        ridge(x, [0, 0, 1, 1], 0)
    assert ridge(x, [0, 0, 1, 1], mu=9).mu == pytest.approx(9)


def test_an_unfinished_fit_is_never_returned(draw, monkeypatch):
    monkeypatch.setattr("logitcore.fitting.newton.MAX_STEPS", 2)
    with pytest.raises(ConvergenceError, match="KKT residual"):
        ridge(*draw(), 0.01)


def test_copies_share_a_coefficient_without_a_penalty(draw):
    X, y = draw()
    coef = ridge(np.c_[X, 1.8 * X[:, 0] + 32], y, 0).coef
    assert_allclose(coef[[0, -1]], ridge(X, y, 0).coef[0] / 2)


@both_scores
def test_ridge_path(draw, score):
    X, y = draw()
    path, best = ridge_path(X, y, score), ridge(X, y, score=score)
    assert (path.penalty, len(path.lam), path.lam[0], path.mu[0]) == ("ridge", 40, np.inf, 0)
    assert np.all(np.diff(path.lam) < 0) and np.all(np.diff(path.mu) > 0)
    assert path.lam[path.loo_score.argmin()] == best.lam >= 99 * path.lam[-1]
    assert path.events == () and not path.drop_out_mu.any()
    assert_allclose(path.at(best.mu).coef, best.coef, atol=1e-7)
    assert_allclose(path.at(0.3).coef, ridge(X, y, score=score, mu=0.3).coef, atol=1e-7)
    assert path.at(1e6).lam == 0


def test_newton_steps_lead_from_zero_to_the_fit(draw, scaled):
    X, y = draw()
    x = X[:, 0]
    steps = [[intercept, *coef] for intercept, coef in newton_steps(x, y)]
    assert steps[0] == [0, 0] and len(steps) < 9
    assert_allclose(steps[1], [4 * (y.mean() - 0.5), 4 * np.mean(scaled(x) * y)])
    fit = ridge(x, y, 0)
    assert_allclose(steps[-1], [fit.intercept, *fit.coef], atol=1e-6)
