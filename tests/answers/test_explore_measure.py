"""Explore by a chosen reference and score, and by variable."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import logitcore
from logitcore.answers.explore import scene
from logitcore.drawing.live.spoken import formatted
from logitcore.studies.measured_curve import measured
from logitcore.validation.measure import USUAL_MEASURE
from logitcore.words import points, span
from tests.answers.test_explore import chosen_row


def seasonal_table(season, days=1500):
    rng, dates = np.random.default_rng(1), pd.date_range("2015-01-01", periods=days)
    a, b, c = rng.normal(size=(3, days))
    cold = season * np.cos(2 * np.pi * dates.day_of_year.to_numpy() / 365.25) + 1.5 * a
    frost = rng.random(days) < expit(cold)
    columns = {"date": dates, "a": a, "near_a": a + 0.5 * b, "c": c, "frost": frost * 1}
    return logitcore.load(pd.DataFrame(columns), outcome="frost")


@pytest.fixture(scope="module")
def frost():
    return seasonal_table(3)


@pytest.mark.parametrize("score", ["ignorance", "brier"])
@pytest.mark.parametrize("reference", ["climatology", "seasonal_climatology"])
def test_the_skill_is_by_the_measure_and_the_fit_is_not(frost, reference, score):
    study = logitcore.Study(frost, reference=reference, score=score, without="c")
    [answer], summary = logitcore.show(study).answers, study.summary()
    assert study.coefficients().equals(logitcore.Study(frost, without="c").coefficients())

    def mean_score(p):
        right = np.where(study.y, p, 1 - p)
        return np.mean((1 - right) ** 2 if score == "brier" else -np.log(right))

    model, rival = study._model, study._yardstick.forecast
    against = rival.scores(score).mean() if rival else mean_score(study.y.mean())
    unseen = 1 - mean_score(model.held_out.probability) / against
    training = 1 - mean_score(expit(model.fit.log_odds(study.X.to_numpy()))) / against
    assert summary["skill"] == pytest.approx(unseen, abs=1e-3)
    assert summary["training_skill"] == pytest.approx(training)
    row = chosen_row(answer)
    assert row.filter(like="Skill on unseen").item() == pytest.approx(100 * summary["skill"])
    assert row["Skill on training days, %"] == pytest.approx(100 * training)
    assert row["Refitted skill, %"] == pytest.approx(100 * study.refitted_skill())
    assert study.refitted_skill() == pytest.approx(unseen, abs=0.02)
    assert f"is {100 * summary['skill']:.1f} %" in answer.sentence  # the knock-out's remark
    assert f"{score.title()} score against {reference.replace('_', ' ')}" in answer.caption
    assert ("the average" in answer.sentence) == (reference == "climatology")
    assert ('"text":"AIC"' in answer.figure.text) == (score == "ignorance")


def test_a_strong_season_joins_the_headline_and_the_notes(frost):
    skill = points(logitcore.Study(frost, reference="seasonal_climatology").summary()["skill"])
    study = logitcore.Study(frost)
    [answer] = logitcore.show(study).answers
    assert f"the average, and {skill} better than seasonal climatology" in answer.sentence
    assert f"Against seasonal climatology, the model's skill is {skill}" in " ".join(study.notes)
    flat = logitcore.Study(seasonal_table(0))
    assert "seasonal" not in logitcore.show(flat).answers[0].sentence + " ".join(flat.notes)


def test_a_variables_line_is_the_spread_of_its_summed_terms(frost):
    study = logitcore.Study(frost, groups={"Both": ["a", "near_a"]}, mu=9)
    [answer] = logitcore.show(study).answers
    terms = (study.X - study.X.mean()) / study.X.std(ddof=0) * study.coefficients()
    row = chosen_row(answer)
    for name, columns in {"Both": "^(near_)?a", "Season": "^season"}.items():
        direct = terms.filter(regex=columns).sum(axis=1).std(ddof=0)
        assert row[f"Weight of {name}"] == pytest.approx(direct)
    spec = json.loads(answer.figure.text)
    assert spec["switch"]["value"] == "variable"
    _, bars = (panel for panel in spec["panels"] if panel.get("only") == "variable")
    weights, mu = np.array(spec["tables"][0]["linear"]["weight"]), np.array(spec["tables"][0]["at"])
    notches = [one for one in spec["controls"][0]["notches"] if one["only"] == "variable"]
    assert len(bars["rows"]) == len(notches) == 3
    for bar, notch in zip(bars["rows"], notches, strict=True):
        assert mu[weights[:, bar["entries"][0]] == 0].max() == pytest.approx(notch["at"], rel=1e-5)
    assert "Scaled coefficients" in logitcore.show(study, paths="input").answers[0].sentence
    with pytest.raises(logitcore.InputError, match="variable"):
        logitcore.show(study, paths="group")


def test_an_interval_never_has_equal_ends(frost):
    for ends in [(0.041, 0.043), (0.0401, 0.0403), (0.04, 0.04), (0, 0), (-3, -2), (np.nan, 1)]:
        assert formatted(ends, "span") == span(*ends)
    assert formatted((np.nan, np.nan), "interval") == "No interval can be given"
    [answer] = logitcore.show(logitcore.Study(frost, mu=0)).answers
    assert "Nothing to be unsure of" in answer.sentence


def test_the_refit_has_the_inputs_that_remain_where_one_leaves():
    rng = np.random.default_rng(0)
    a, b, noise = rng.normal(size=(3, 1500))
    table = pd.DataFrame({"a": a, "b": b, "proxy": a + b + 0.7 * noise})
    table["y"] = (rng.random(1500) < expit(2.6 * (a + b) - 0.5 * table["proxy"])) * 1
    study = logitcore.Study(archive := logitcore.load(table, outcome="y"))
    path = measured(archive, study._setup, "lasso", False, USUAL_MEASURE).curve.path
    relaxed = scene.relaxed_lasso(archive, study._setup, USUAL_MEASURE)
    assert not all(event.enters for event in path.events)
    for mu in path.mu:
        assert relaxed.size[relaxed.step(mu)] == np.count_nonzero(path.at(mu).coef)
