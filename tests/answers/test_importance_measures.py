"""Importance against other references, with groups, and in whole points. All data is simulated."""

import io
import re

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from scipy.special import expit
from sklearn.metrics import brier_score_loss

import logitcore
from logitcore.answers.importance.rounding import apportioned
from logitcore.cli import main
from logitcore.studies.importance.similar_variables import suggested_groups

WARM = ["t2m", "tmin", "dewpoint", "skin"]
DAYS = 1500


@pytest.fixture(scope="module")
def table():
    random = np.random.default_rng(0)
    air = 4 - 7 * np.cos(2 * np.pi * np.arange(DAYS) / 365.25) + 3.5 * random.normal(size=DAYS)
    columns = {name: air + 1.2 * random.normal(size=DAYS) for name in WARM}
    keys = {"station": "A", "date": pd.date_range("2010", periods=DAYS), "lead_h": 24}
    obs = air + 2 * random.normal(size=DAYS)
    return pd.DataFrame(keys | {"obs": obs} | columns | {"wind": random.normal(size=DAYS)})


@pytest.fixture(scope="module")
def frost(table):
    archive = logitcore.load(table)
    return lambda **choices: logitcore.Study(archive, below=True, **choices)


def test_against_the_season_shares_add_up_and_noise_takes_no_blame(frost):
    study = frost(reference="seasonal_climatology", groups={"Warmth": WARM})
    shares = study.contributions().query("part == ''").set_index("variable")["contribution"]
    assert shares.sum() == pytest.approx(study.shortlist()["skill_of_all"][0])
    assert 0.2 < shares.sum() < frost().summary()["skill"] - 0.1
    assert abs(shares["wind"]) < 0.01 and shares["Warmth"] > 0.9 * shares.sum()
    for answer in logitcore.show(study, "importance").answers:
        assert "against seasonal climatology" in answer.caption


def test_similar_variables_are_offered_and_said_to_be_so(frost):
    study = frost(groups={"<Warmth>": WARM})
    ((_, offered),) = suggested_groups(study._archive, study._setup)
    assert set(offered) == set(WARM)
    assert not suggested_groups(study._archive, study._setup, study._groups)
    first, _, change, ranking = logitcore.show(study, "importance").answers
    assert re.match(r"Four .* \(the group “<Warmth>”\) share \d+ of the \d+ points", first.sentence)
    assert "“<Warmth>” stands for" in first.caption and "<Warmth>" not in first.figure
    assert "<Warmth>" in set(change.table["Variable"])
    assert ranking.sentence.startswith("The other inputs cannot replace “<Warmth>”")


def test_rain_and_pressure_are_no_group(simulated):
    study = logitcore.Study(simulated, station="Mockford", lead=48)
    assert not suggested_groups(simulated, study._setup)


def test_the_command_takes_a_group_a_score_and_a_bound(table, frost, tmp_path):
    table.to_csv(path := tmp_path / "frost.csv", index=False)
    flags = ["--below", f"--group=Warmth={','.join(WARM)}", "--score=brier", "--mu=simplest"]
    printed = CliRunner().invoke(main, ["contributions", str(path), *flags]).stdout
    own = frost(groups={"Warmth": WARM}, score="brier", mu="simplest").contributions()
    found = pd.read_csv(io.StringIO(printed))
    assert list(found["variable"]) == list(own["variable"])
    assert list(found["contribution"]) == pytest.approx(list(own["contribution"]), abs=1e-4)


def rival_study(weight, **choices):
    """The rival knows `weight` times the true log-odds, of which the model sees only a part."""
    random = np.random.default_rng(1)
    x, hidden, noise = random.normal(size=(3, DAYS))
    log_odds = 1.5 * (x + hidden)
    obs = 3.0 * (random.random(DAYS) < expit(log_odds))
    keys = {"station": "A", "date": pd.date_range("2010", periods=DAYS), "lead_h": 24}
    rival = np.where(np.arange(DAYS) < 200, np.nan, expit(weight * log_odds))
    frame = pd.DataFrame(keys | {"obs": obs, "x": x, "noise": noise, "pop_rival": rival})
    return logitcore.Study(logitcore.load(frame), reference="pop_rival", **choices), frame.dropna()


def test_a_model_worse_than_the_reference_has_nothing_to_share_out():
    study, _ = rival_study(1)
    first = logitcore.show(study, "importance").answers[0]
    assert "nothing to share out" in first.sentence and "1,300 days" in first.caption
    assert study.contributions()["contribution"].isna().all()


def test_no_variable_gets_the_credit_for_a_reference_worse_than_climatology():
    study, days = rival_study(-0.3, score="brier")
    shares = study.contributions().set_index("variable")["contribution"]
    y = days["obs"] > 0
    expected = 1 - y.var() / brier_score_loss(y, days["pop_rival"])
    assert shares["(intercept)"] == pytest.approx(expected, abs=0.005)
    assert abs(shares["noise"]) < 0.005
    assert shares.sum() == pytest.approx(study.shortlist()["skill_of_all"][0])


def test_rounded_parts_add_up_and_stay_within_a_point():
    assert apportioned([50.6, 0.55], 51) == [51, 0]
    for values in np.random.default_rng(0).normal(0, 5, size=(50, 6)):
        whole = apportioned(values, round(values.sum()))
        assert sum(whole) == round(values.sum()) and np.abs(whole - values).max() < 1


def test_the_shortlist_gives_the_skill_that_its_set_shows_as_the_model(frost):
    fewest = logitcore.show(frost(), "importance").answers[1]
    picked = frost(only=fewest.table.query("Marked == 'yes'")["Inputs"].item().split())
    assert f"Explore will show {100 * picked.summary()['skill']:.0f} %" in fewest.sentence
