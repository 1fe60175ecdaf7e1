import json
import re
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize_scalar
from scipy.special import expit, rel_entr
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import log_loss
from streamlit.testing.v1 import AppTest

import logitcore
from logitcore.answers.learn import curve_scenes
from logitcore.answers.learn.first_fit_scene import first_fit_scene
from logitcore.answers.learn.geometry_scene import geometry_scene
from logitcore.answers.learn.steps import STEPS
from logitcore.errors import InputError
from logitcore.inputs.cases import select_cases
from logitcore.inputs.periods import six_months
from logitcore.inputs.setup import Setup
from logitcore.locations import APP
from logitcore.studies.lessons import pairs, score_surface, scoring, small_samples


@pytest.fixture(scope="module")
def setup(simulated):
    return Setup(simulated.stations[0], 48)


@pytest.fixture(scope="module")
def plain_table(tmp_path_factory):
    """Three unrelated columns, sorted by the outcome."""
    rng = np.random.default_rng(0)
    table = pd.DataFrame(rng.normal(size=(500, 3)), columns=["age", "dose", "height"])
    table["outcome"] = 1 * (rng.random(500) < expit(1.5 * table["dose"] - 0.7 * table["age"]))
    file = tmp_path_factory.mktemp("lessons") / "trial.csv"
    table.sort_values("outcome").to_csv(file, index=False)
    archive = logitcore.archives.load(file)
    return archive, Setup(archive.stations[0], 0, "recommended")


def test_newton_ends_at_the_bottom_of_the_valley(simulated, setup):
    found = score_surface.univariate_fit(simulated, setup)
    intercept, slope, score = found.newton[-1]
    assert (np.diff(found.newton[:, 2]) < 1e-12).all()
    assert score == pytest.approx(log_loss(found.y, found.curve(intercept, slope, found.x)))
    assert score <= found.surface.scores.min() < score + 0.002


def test_only_the_improper_score_rewards_exaggeration():
    table = scoring.expected_scores(0.7).set_index("issued")
    assert table.idxmin().to_dict() == {"ignorance": 0.7, "brier": 0.7, "absolute": 0.99}
    assert table["brier"][0.5] == pytest.approx(0.21 + 0.2**2)


@pytest.mark.parametrize("data", ["simulated", "airports"])
def test_the_drawn_point_is_the_cores_solution_on_the_drawn_boundary(request, data):
    archive = request.getfixturevalue(data)
    setup = Setup(archive.stations[1], 48)
    pair = pairs.most_familiar_pair(archive, setup)
    cases = select_cases(archive, setup).using(pair)
    (table,) = json.loads(geometry_scene(archive, setup, pair).answer.figure.text)["tables"]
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
    assert score_surface.profile_score(offsets, y)[0] == pytest.approx(best.fun, abs=1e-7)


def test_over_fitting_shows(simulated, setup):
    table = small_samples.over_fitting(simulated, setup).table
    assert table["train_score"].iloc[-1] < table["train_score"][3] - 0.03
    assert table["loo_score"].iloc[-1] > table["loo_score"].min() + 0.05
    assert_allclose(table["loo_score"] - table["train_score"], table["delta"] / 100)


def test_twins_swing_share_and_are_picked(simulated, setup):
    coef = small_samples.bootstrap_coefficients(simulated, setup).coef
    assert np.nanstd(coef["none"]) > 5 * coef["ridge"].std()
    assert coef["ridge"].all()
    assert (coef["lasso"] == 0).any(axis=0).all()


@pytest.mark.slow
def test_real_refits_agree_with_the_formula_and_expose_aic(simulated, setup):
    for many in (False, True):
        found = small_samples.selection_criteria(simulated, setup, many)
        real = small_samples.exact_leave_one_out(found, range(len(found.cases.y)))[0].mean(axis=0)
        regret = real[found.table[["formula", "half_aic"]].idxmin()] - real.min()
        assert regret[0] < 0.03
        assert (regret[1] > 0.05) == many


@pytest.mark.parametrize("study", [scoring.decomposition_by_bound, scoring.decomposition_by_count])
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
    terms = scoring.score_decomposition(np.log(forecast / (1 - forecast)), truth)
    assert terms["potential"] == pytest.approx(divergence(0.45, truth))
    assert terms["lost"] == pytest.approx(divergence(calibrated, truth))
    assert terms["miscalibration"] == pytest.approx(divergence(forecast, calibrated))


def opening_names(archive, setup):
    return pairs.short_names(
        select_cases(archive, setup).using(pairs.most_familiar_pair(archive, setup)).inputs
    )


@pytest.mark.parametrize("inputs", ["recommended", "summary"])
def test_step_4_opens_on_rain_and_season_at_the_airports(airports, inputs):
    for station in airports.stations:
        assert opening_names(airports, Setup(station, 48, inputs)) == ["Rain", "Season"]


def test_step_4_opens_on_plain_names_whatever_is_at_hand(simulated, setup, plain_table):
    assert opening_names(*plain_table) == ["dose", "age"]
    start, end = six_months(simulated, setup.station)
    changes = ({"inputs": "recommended"}, {"start": start, "end": end}, {"without": ("season",)})
    for change in changes:
        first, second = opening_names(simulated, replace(setup, **change))
        assert first == "Rain" and second in ("Season", "Pressure", "Temperature")


@pytest.mark.slow
def test_the_curve_turns_up_at_every_airport_and_lead(airports):
    for station in airports.stations:
        for lead in airports.leads(station):
            found = small_samples.over_fitting(airports, Setup(station, lead))
            unseen = found.table["loo_score"]
            assert 0 < found.turn < 10 and unseen.iloc[-1] > unseen.min() + 0.15
            assert (np.diff(found.table["train_score"]) < 0).all()


def test_the_rise_is_that_of_rows_really_unseen(plain_table):
    found, cases = small_samples.over_fitting(*plain_table), select_cases(*plain_table)
    rng, scores = np.random.default_rng(5), []
    X = np.hstack([cases.X, rng.normal(size=(500, 12))])
    for _ in range(30):
        seen = rng.permutation(500) < 100
        fit = LogisticRegression().fit(X[seen], cases.y[seen], sample_weight=np.full(100, 10))
        scores.append(log_loss(cases.y[~seen], fit.predict_proba(X[~seen])))
    assert found.table["loo_score"][15] == pytest.approx(np.mean(scores), abs=0.06)
    assert (found.real, found.turn) == (3, 2)


def test_no_turn_is_claimed_where_there_is_none():
    flat = pd.DataFrame({"loo_score": [0.69, 0.41, 0.40, 0.41]})
    found = small_samples.OverFitting(flat.assign(train_score=[0.68, 0.4, 0.38, 0.37]), 100, 3)
    assert found.turn is None
    assert "2 inputs, at 0.400. It does not clearly rise" in curve_scenes.where_it_turns(found, "")


def test_a_plain_table_has_rows_and_owns_up_to_what_is_added(plain_table):
    nouns = plain_table[0].nouns
    for number in range(1, 7):
        for part in STEPS[number].parts:
            told = part.words.told(nouns)
            words = f"{told.text} {told.try_this} {told.details}"
            assert re.findall(r"(?i)\b(?:days?|weather)\b", words) == []
    assert "random numbers" in curve_scenes.over_fitting_scene(*plain_table).answer.figure.text
    assert "plus noise" in curve_scenes.collinearity_scene(*plain_table).aside
    assert small_samples.bootstrap_coefficients(*plain_table).correlation > 0.99
    found = small_samples.selection_criteria(*plain_table, many=True)
    assert found.random == 51 and 0.4 < found.cases.y.mean() < 0.6


def test_a_tight_bound_miscalibrates_and_fewer_inputs_do_not(simulated, setup):
    tight = scoring.decomposition_by_bound(simulated, setup).set_index("at").loc[0.3]
    assert tight["miscalibration"] > tight["lost"]
    counted = scoring.decomposition_by_count(simulated, setup)
    assert counted["lost"][0] > counted["lost"][1] > counted["lost"].iloc[-1]
    assert (counted["miscalibration"] < counted["lost"]).all()


def test_step_4_names_the_input_that_drops_out(plain_table):
    assert "weight of age is exactly zero" in geometry_scene(*plain_table, (0, 1)).solution


def test_a_link_that_names_one_input_keeps_its_released_partner():
    app = AppTest.from_file(APP, default_timeout=120).switch_page("pages/learn.py")
    app.query_params.update(data="simulated", step="4", second="season_sin")
    app.run()
    assert app.session_state["choice-first"] == "prcp_h_sq"
    assert app.session_state["choice-second"] == "season_sin"


@pytest.mark.parametrize(
    "step",
    [
        small_samples.over_fitting,
        small_samples.bootstrap_coefficients,
        partial(small_samples.selection_criteria, many=True),
    ],
)
def test_a_short_table_is_refused_in_rows(tmp_path, step):
    table = pd.DataFrame({"dose": np.arange(24.0) ** 2, "outcome": np.arange(24) % 3 // 2})
    table.to_csv(tmp_path / "short.csv", index=False)
    archive = logitcore.archives.load(tmp_path / "short.csv")
    with pytest.raises(InputError, match="Use more rows") as refusal:
        step(archive, Setup(archive.stations[0], 0, "recommended"))
    assert "days" not in str(refusal.value)


def test_step_4_prefers_a_second_input_that_matters(tmp_path):
    rng = np.random.default_rng(0)
    table = pd.DataFrame(rng.normal(size=(4000, 3)), columns=["dose", "age", "height"])
    table["outcome"] = 1 * (rng.random(4000) < expit(table @ [1, 0.6, 0.25]))
    table.to_csv(tmp_path / "trial.csv", index=False)
    archive = logitcore.archives.load(tmp_path / "trial.csv")
    assert opening_names(archive, Setup(archive.stations[0], 0, "recommended")) == ["dose", "age"]


@pytest.mark.parametrize("others", [["age"], []])
@pytest.mark.parametrize("values", [(0, 1), (-3.5, 12), (1, 2, 3)])
def test_step_1_takes_an_input_with_a_range_of_values_if_there_is_one(tmp_path, values, others):
    rng = np.random.default_rng(0)
    table = pd.DataFrame({"group": rng.choice(values, 600), "age": rng.normal(size=600)})
    log_odds = 3 * (table["group"] == values[-1]) - 1.5 + 0.4 * table["age"]
    table["outcome"] = 1 * (rng.random(600) < expit(log_odds))
    table[["group", *others, "outcome"]].to_csv(tmp_path / "trial.csv", index=False)
    archive = logitcore.archives.load(tmp_path / "trial.csv")
    setup = Setup(archive.stations[0], 0, "recommended")
    assert score_surface.univariate_fit(archive, setup).item.label == (others or ["group"])[0]
    owned_up = "two columns" in first_fit_scene(archive, setup, "newton").preface
    assert owned_up == (len(values) == 2 and not others)


def test_an_ensemble_is_explained_where_a_picture_uses_one(simulated, setup, plain_table):
    assert "uses an ensemble: a" in curve_scenes.collinearity_scene(simulated, setup).preface
    assert curve_scenes.collinearity_scene(*plain_table).preface == ""


def test_the_ridges_delta_is_no_count_of_inputs(simulated, setup):
    cases = select_cases(simulated, setup)
    held_back = logitcore.ridge(cases.X, cases.y, lam=1)
    assert held_back.coef.all() and held_back.delta < len(cases.inputs) / 2
    assert small_samples.over_fitting(simulated, setup).table["delta"][30] > 31


@pytest.mark.parametrize(("link", "part"), [({}, 1), ({"limit": "count"}, 4), ({"part": "2"}, 2)])
def test_a_link_opens_the_part_that_it_speaks_of(link, part):
    app = AppTest.from_file(APP, default_timeout=120).switch_page("pages/learn.py")
    app.query_params.update(data="simulated", step="7", **link)
    app.run()
    assert not app.exception and app.session_state["choice-part"] == part
