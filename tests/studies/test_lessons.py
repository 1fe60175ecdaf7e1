import json

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize_scalar
from scipy.special import expit, rel_entr
from sklearn.metrics import log_loss

import logitcore
from logitcore.models.setup import Setup, gather
from logitcore.studies.lessons import landscape, scoring, small_samples
from pages.views.learn.landscapes import geometry_scene


@pytest.fixture(scope="module")
def setup(simulated):
    return Setup(simulated.stations[0], 48)


def test_newton_ends_at_the_bottom_of_the_valley(simulated, setup):
    found = landscape.first_fit(simulated, setup)
    intercept, slope, score = found.newton[-1]
    assert (np.diff(found.newton[:, 2]) < 1e-12).all()
    assert score == pytest.approx(log_loss(found.y, found.curve(intercept, slope, found.x)))
    assert score <= found.landscape.scores.min() < score + 0.002


def test_only_the_improper_score_rewards_exaggeration():
    table = scoring.expected_scores(0.7).set_index("issued")
    assert table.idxmin().to_dict() == {"ignorance": 0.7, "brier": 0.7, "absolute": 0.99}
    assert table["brier"][0.5] == pytest.approx(0.21 + 0.2**2)


@pytest.mark.parametrize("data", ["simulated", "airports"])
def test_the_drawn_point_is_the_cores_solution_on_the_drawn_boundary(request, data):
    archive = request.getfixturevalue(data)
    setup = Setup(archive.stations[1], 48)
    pair = landscape.plainest_pair(archive, setup)
    cases = gather(archive, setup).using(pair)
    (table,) = json.loads(geometry_scene(archive, setup, pair).text)["tables"]
    drawn, path = table["held"], logitcore.lasso_path(cases.X, cases.y)
    for row in range(1, len(table["at"]), 7):
        lasso, ridge = np.array(drawn["lasso"][row]), np.array(drawn["ridge"][row])
        diamond, circle = np.array(drawn["lasso_edge"][row]), np.array(drawn["ridge_edge"][row])
        assert_allclose(lasso, path.at(table["at"][row]).coef, rtol=1e-5)
        assert_allclose(
            ridge, logitcore.ridge(cases.X, cases.y, drawn["ridge_lam"][row]).coef, rtol=1e-4
        )
        assert_allclose(np.abs(diamond).sum(axis=0), np.abs(lasso).sum(), rtol=2e-5)
        assert_allclose(np.hypot(*circle), np.hypot(*ridge), rtol=2e-5)
        # The ring through the solution touches the diamond, and never enters it.
        ring = np.array(drawn["lasso_ring"][row], dtype=float)
        assert np.nanmin(np.abs(ring).sum(axis=0)) == pytest.approx(
            table["at"][row], abs=0.01 * path.mu[-1]
        )
    in_a_corner = (np.count_nonzero(drawn["lasso"], axis=1) == 1).mean()
    assert 0.25 < in_a_corner < 0.8
    assert np.all(drawn["ridge"][1:])


def test_contours_have_the_intercept_at_its_best():
    rng = np.random.default_rng(0)
    offsets, y = 3 * rng.normal(size=(1, 200)), 1.0 * (rng.random(200) < 0.2)
    best = minimize_scalar(lambda a: log_loss(y, expit(a + offsets[0])), bounds=(-9, 9))
    assert landscape.with_best_intercept(offsets, y)[0] == pytest.approx(best.fun, abs=1e-7)


def test_over_fitting_shows(simulated, setup):
    table = small_samples.over_fitting(simulated, setup)
    assert table["train_score"].iloc[-1] < table["train_score"][3] - 0.03
    assert table["loo_score"].iloc[-1] > table["loo_score"].min() + 0.05
    assert_allclose(table["loo_score"] - table["train_score"], table["delta"] / table["days"])


def test_twins_swing_share_and_are_picked(simulated, setup):
    coef = small_samples.redraws(simulated, setup).coef
    assert np.nanstd(coef["none"]) > 5 * coef["ridge"].std()
    assert coef["ridge"].all()
    assert (coef["lasso"] == 0).any(axis=0).all()


def test_real_refits_agree_with_the_formula_and_expose_aic(simulated, setup):
    for many in (False, True):
        found = small_samples.criteria(simulated, setup, many)
        real = small_samples.real_refits(found, range(len(found.cases.y)))[0].mean(axis=0)
        regret = real[found.table[["formula", "half_aic"]].idxmin()] - real.min()
        assert regret[0] < 0.03
        assert (regret[1] > 0.05) == many


@pytest.mark.parametrize("study", [scoring.terms_by_bound, scoring.terms_by_count])
def test_the_four_terms_add_up(simulated, setup, study):
    table = study(simulated, setup)
    total = table["uncertainty"] - table["potential"] + table["lost"] + table["miscalibration"]
    assert_allclose(total, table["score"], atol=1e-14)
    assert (table > -1e-12).all(axis=None)
    assert table["lost"][0] == pytest.approx(table["potential"][0])  # no inputs: all is lost


def test_the_terms_are_the_papers_divergences():
    def divergence(p, q):
        return np.mean(rel_entr(q, p) + rel_entr(1 - q, 1 - p))

    truth, forecast = np.array([0.1, 0.3, 0.6, 0.8]), np.array([0.4, 0.4, 0.5, 0.5])
    calibrated = np.array([0.2, 0.2, 0.7, 0.7])
    terms = scoring.four_terms(np.log(forecast / (1 - forecast)), truth)
    assert terms["potential"] == pytest.approx(divergence(0.45, truth))
    assert terms["lost"] == pytest.approx(divergence(calibrated, truth))
    assert terms["miscalibration"] == pytest.approx(divergence(forecast, calibrated))
