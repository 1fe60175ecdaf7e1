"""`Study` gives what the commands print."""

import io

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import logitcore
from logitcore.cli import main


@pytest.mark.parametrize("table", ["skill", "verify", "importance"])
def test_a_study_gives_the_commands_table(simulated, table):
    study = logitcore.Study(simulated, "Mockford", 48, "root", threshold=1, end="2001-12-31")
    flags = "simulated --station Mockford --lead 48 --inputs root --threshold 1 --end 2001-12-31"
    printed = CliRunner().invoke(main, [table, *flags.split()], catch_exceptions=False).stdout
    expected = pd.read_csv(io.StringIO(printed))
    pd.testing.assert_frame_equal(getattr(study, table)(), expected, check_dtype=False)


def test_x_and_y_are_by_date_and_the_users_own(simulated):
    study = logitcore.Study(simulated, "Mockford", 48, "I", below=True, threshold=2)
    rows = simulated.rows("Mockford", 48).set_index("date")
    assert study.X["prcp_h"].equals(rows["prcp_h"]) and list(study.y) == list(rows["obs"] < 2)
    changed = study.X
    changed.iloc[:] = 0
    assert study.X["prcp_h"].any()
    assert len(repr(study)) < 120 and "simulated" in repr(study) and len(repr(simulated)) < 160


def test_the_only_station_and_lead_need_no_naming(make_archive):
    archive = make_archive(np.arange(30) % 2, prcp_h=np.arange(30))
    assert len(logitcore.Study(archive).y) == 30


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"lead": 48}, "Give station=, one of Fablehaven"),
        ({"station": "Mockford"}, "Give lead=, one of 24"),
        ({"station": "Mockford", "lead": 47}, "no lead time of 47"),
        ({"station": "Mockford", "lead": 48, "start": "03/04/2002"}, "such as 2020-12-31"),
        ({"station": "Mockford", "lead": 48, "inputs": ["I"]}, "name a set"),
        ({"station": "Mockford", "lead": 48, "penalty": "l1"}, "one of lasso, ridge"),
        ({"station": "Mockford", "lead": 48, "mu": -1}, "0 or more"),
    ],
)
def test_refusals(simulated, given, message):
    with pytest.raises(logitcore.InputError, match=message):
        logitcore.Study(simulated, **given)


def test_a_study_has_the_fit_of_its_penalty_and_bound(simulated):
    study = logitcore.Study(simulated, "Mockford", 48, "I", end="2001-06-30", penalty="ridge", mu=1)
    fit = logitcore.ridge(study.X, study.y, mu=1)
    assert list(study.coefficients()) == pytest.approx(fit.coef, abs=1e-5)
    assert study.probability("2001-01-03") == pytest.approx(fit.predict(study.X)[2], abs=1e-5)
    for day, changes, message in [
        ("1999-01-01", {}, "no complete forecast"),
        ("2001-01-03", {"dials": {"mslp": 990}}, "one of prcp"),
        ("2001-01-03", {"spread": -1}, "0 or more"),
    ]:
        with pytest.raises(logitcore.InputError, match=message):
            study.probability(day, **changes)


def test_ready_made_forecasts_go_by_their_columns(airports):
    table = logitcore.Study(airports, "London", 24, "root").verify("brier").set_index("forecast")
    rows = airports.rows("London", 24)
    by_hand = ((rows["pop_idr"] - (rows["obs"] > 0)) ** 2).mean()
    assert table.loc["pop_idr", "score"] == pytest.approx(by_hand)


def test_compare_agrees_with_each_skill_and_refuses_what_cannot_be_compared(simulated):
    a, b = (logitcore.Study(simulated, "Mockford", lead, "I") for lead in (120, 24))
    error_of_a, error_of_b = (1 - study.summary()["skill"] for study in (a, b))
    assert b.compare(a)["skill"] == pytest.approx(1 - error_of_b / error_of_a, abs=0.005)
    for other in (logitcore.Study(simulated, "Mockford", 24, "I", threshold=1), "a"):
        with pytest.raises(logitcore.InputError, match="compare"):
            b.compare(other)
    with pytest.raises(logitcore.InputError, match="one of prcp"):
        b.effect("mslp")
