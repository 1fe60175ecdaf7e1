"""What if's variable dials, bands and near twins."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import logitcore
from logitcore.errors import InputError
from logitcore.fitting import ridge
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.models.model import Model
from logitcore.studies import what_if
from logitcore.validation.half_samples import band_shifts, half_samples
from logitcore.validation.tuning import Tuning


def moved(archive, rows, day, name, level, part="all"):
    (dial,) = (d for d in what_if.variable_dials(archive, rows, part) if d.name == name)
    now = what_if.perturbed_day(archive, day, {dial: level(dial.level(day)[0])})
    return dial, now


def test_doubled_rain_doubles_each_member(simulated):
    rows = simulated.rows("Mockford", 48)
    day = rows[rows["prcp_h"] > 2][:1]
    _, now = moved(simulated, rows, day, "prcp", lambda own: 2 * own)
    assert now.filter(like="prcp").to_numpy() == pytest.approx(2 * day.filter(like="prcp").values)
    _, now = moved(simulated, rows, day, "prcp", lambda own: 2 * own, "run")
    assert now["prcp_h"].item() == pytest.approx(2 * day["prcp_h"].item())
    assert now["prcp_e1"].item() == day["prcp_e1"].item()


@pytest.mark.parametrize("trace", [0, 0.01, -0.01, np.nan])
def test_a_dry_day_gets_rain_with_the_usual_spread(simulated, trace):
    rows = simulated.rows("Mockford", 48)
    day = rows[:1].assign(**dict.fromkeys(rows.filter(like="prcp"), 0.0) | {"prcp_e1": trace})
    dial, now = moved(simulated, rows, day, "prcp", lambda _: 5)
    members = now.filter(like="prcp_e").iloc[0].dropna()
    assert dial.level(now) == pytest.approx(5)
    assert 0 <= members.min() < 4 and 6 < members.max() < 25


def test_a_given_variance_of_rain_grows_with_the_square(make_archive):
    rain = np.random.default_rng(0).gamma(1, 2, 200)
    archive = make_archive(rain > 1, prcp_mean=rain, prcp_var=rain**2 / 4)
    _, now = moved(archive, archive.table, archive.table[:1], "prcp", lambda own: 3 * own)
    assert now["prcp_var"].item() == pytest.approx(9 * rain[0] ** 2 / 4)


def test_brussels_has_both_meanings_of_more_rain(airports):
    study = logitcore.Study(airports, "Brussels", 48)
    rows = airports.rows("Brussels", 48)
    day = rows[rows["date"] == "2014-12-15"]
    twice = {"prcp": 2 * day.filter(regex="prcp_[ce]").mean(axis=None)}
    scaled = study.probability("2014-12-15", forecasts=twice, move="ensemble")
    added = study.probability("2014-12-15", twice, move="ensemble")
    assert (scaled, added) == pytest.approx((0.71, 0.89), abs=0.01)
    with pytest.raises(InputError, match="Rain is set in both"):
        study.probability("2014-12-15", twice, forecasts=twice)


def test_axams_is_set_in_everyday_units_and_only_its_levels_shift(axams):
    rows = axams.rows(axams.stations[0], 24)
    day = rows[rows["tppow_mean"] > 1][:1]
    dial, now = moved(axams, rows, day, "msl", lambda own: own - 10)
    assert dial.unit == "hPa" and dial.level(day) == pytest.approx(day["msl_mean_mean"] / 100)
    gaps = (now[list(axams.forecasts)].iloc[0] - day[list(axams.forecasts)].iloc[0]).round(6)
    assert dict(gaps[gaps != 0]) == {f"msl_mean_{of}": -1000 for of in ("mean", "min", "max")}
    dial, now = moved(axams, rows, day, "t850", lambda _: -5)
    assert dial.unit == "°C" and now["t850_mean_mean"].item() == pytest.approx(268.15)
    dial, now = moved(axams, rows, day, "tppow", lambda own: 2 * own)
    before, after = (one.filter(like="tppow").to_numpy() ** 1.6 for one in (day, now))
    assert dial.unit == "mm" and after == pytest.approx(2 * before)
    dial, _ = moved(axams, rows, day, "t850_spread", lambda own: own)
    assert 0 < dial.level(day)[0] < 2


@pytest.fixture
def planted(make_archive):
    """`high` and `low` are near twins with opposite effects, and `noise` has none."""
    rng = np.random.default_rng(1)
    warmth, gap, noise = rng.normal(size=(3, 1200))
    high, low = warmth + 0.2 * gap, warmth - 0.2 * gap
    wet = rng.random(1200) < expit(3 * high - 2 * low)
    return make_archive(wet, high=high, low=low, noise=noise)


def test_the_band_is_as_wide_as_full_refits_make_it(planted):
    cases = select_cases(planted, Setup("A", 24, "all"))
    model = Model.of(cases, Tuning("ridge"))
    fit, shifts = model.fit, band_shifts(cases, model.fit, model.held_out)
    refits = [ridge(half.X, half.y, fit.lam) for half in half_samples(cases)]
    spread = np.std([[one.intercept, *one.coef] for one in refits], axis=0)
    assert np.linalg.norm(shifts, axis=0)[1:] == pytest.approx(2.09 * spread[1:], rel=0.15)


def test_only_a_useless_variable_is_said_to_allow_no_effect(planted):
    study = logitcore.Study(planted, inputs="all", penalty="ridge")
    for name, unsure in {"noise": True, "high": False}.items():
        answer = logitcore.show(study, "what-if", effect=name).answers[1]
        assert ("allows no effect" in answer.sentence) == unsure
        curve = study.effect(name)
        assert (curve["low"] < curve["probability"]).all()
        assert answer.table["95 % band to, %"].tolist() == pytest.approx(list(100 * curve["high"]))


def test_twins_that_cancel_are_named_until_they_are_one_group(planted):
    day = planted.table["date"][(planted.table["high"] - 1).abs().argmin()].date()
    apart, together = (
        logitcore.show(logitcore.Study(planted, inputs="all", groups=groups), "what-if", day=day)
        for groups in (None, {"Warmth": ["high", "low"]})
    )
    assert "high and low are near twins" in apart.answers[0].sentence
    assert "twins" not in together.answers[0].sentence + " ".join(together.warnings)
    steps, grouped = (
        view.answers[0].table.set_index("Reason")["Step, percentage points"]
        for view in (apart, together)
    )
    assert grouped["Warmth"] == pytest.approx(steps["high"] + steps["low"])
    same_way = pd.Series({"high": 0.2, "low": 0.1, "noise": -0.2})
    assert what_if.cancelling_twins(planted, Setup("A", 24, "all"), same_way) is None


def test_a_variable_outside_the_model_can_be_set_and_has_no_effect(planted):
    study = logitcore.Study(planted, inputs="all", only=["high"])
    board = logitcore.show(study, "what-if", forecasts={"low": 2}).answers[0]
    assert "No effect in this model: low." in board.sentence
    assert board.table["Probability, %"].iloc[-1] == pytest.approx(board.table.iloc[2, 1])
