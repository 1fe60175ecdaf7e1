"""Importance, verification and what-if, on planted data and against other libraries."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from model_diagnostics.scoring import LogLoss, SquaredError, decompose
from numpy.testing import assert_allclose
from scipy.signal import lfilter
from scipy.special import expit
from sklearn.metrics import roc_auc_score, roc_curve

from benchmarks.rivals import mean_brier_scores
from logitcore import InputError
from logitcore.fitting import SCORES
from logitcore.models.recipe import Recipe, mean_interval
from logitcore.models.setup import Event, Setup, gather
from logitcore.studies import importance, rivals, verification, what_if

ALL = Setup("A", 24, "all")


def persistent(rng, *shape, memory=0.8):
    noise = rng.normal(size=(*shape[:-1], shape[-1] + 50))
    return lfilter([np.sqrt(1 - memory**2)], [1, -memory], noise)[..., 50:]


@pytest.fixture
def planted(make_archive):
    def make(seed=0, strength=2.0, days=600):
        rng = np.random.default_rng(seed)
        x = persistent(rng, 5, days)
        wet = rng.random(days) < expit(strength * x[2])
        twin = x[0] + 0.05 * rng.normal(size=days)
        return make_archive(wet, a=x[0], b=x[1], strong=x[2], d=x[3], e=x[4], twin=twin)

    return make


@pytest.fixture
def forecasts():
    rng = np.random.default_rng(1)
    p = rng.beta(2, 2, 500).round(2).clip(0.01, 0.99)  # with ties
    return p, 1.0 * (rng.random(500) < p**2)


def test_a_strong_input_ranks_first_and_is_missed(planted):
    archive = planted()
    resampled = importance.resampled_rankings(archive, range(12), ALL, 1.0)
    first = importance.stability(importance.ranking(archive, ALL), resampled).iloc[0]
    assert (first["input"], first["rank_high"], first["selected"]) == ("strong", 1, 1)
    assert importance.near_duplicates(archive, ALL) == [["a", "twin"]]

    groups = importance.removable(gather(archive, ALL).inputs)
    scores = {
        n: importance.daily_scores(archive, groups.get(n), ALL, Recipe())
        for n in ("all", "strong", "b")
    }
    losses = importance.loss_table(scores.pop("all"), scores).set_index("left_out")
    assert losses["loss_low"]["strong"] > 0.1
    assert losses["loss_low"]["b"] < 0


@pytest.mark.parametrize("penalty", ["lasso", "ridge"])
def test_noise_gains_no_held_out_skill(planted, penalty):
    gains = []
    for seed in range(6):
        found = rivals.refitted(planted(seed, strength=0, days=300), ALL, Recipe(penalty))
        gains.append(rivals.comparison(found, "ignorance").set_index("forecast").loc["Climatology"])
    assert np.mean([gain["worse_by"] for gain in gains]) < 0.001
    assert all(gain["worse_by_low"] <= 0 for gain in gains)


def test_intervals_cover_95_percent_under_persistent_weather():
    rng = np.random.default_rng(2)
    signal, other, luck = persistent(rng, 3, 1000, 1000)
    y = 1.0 * (signal + luck > 0)
    score = SCORES["ignorance"].of_log_odds
    daily = score(signal + other, y) - score(1.7 * signal, y)
    intervals = np.array([mean_interval(record) for record in daily])
    covered = (intervals[:, 1] < daily.mean()) & (daily.mean() < intervals[:, 2])
    naive = np.abs(intervals[:, 0] - daily.mean()) < 1.96 * daily.std(axis=1) / np.sqrt(1000)
    assert 0.93 <= covered.mean() <= 0.97
    assert naive.mean() < 0.85


def test_no_forecast_depends_on_its_own_outcome(planted, make_archive):
    archive, split = planted(), date(2021, 1, 1)
    table = archive.table
    flipped = np.where(table["date"] >= pd.Timestamp(split), 1 - table["obs"], table["obs"])
    other = make_archive(flipped, **{name: table[name] for name in archive.forecasts})
    first, second = (rivals.refitted(data, ALL, Recipe(), split) for data in (archive, other))
    pd.testing.assert_frame_equal(first.log_odds, second.log_odds)
    assert len(first.y) == 600 - 366


def test_too_few_days_get_a_sentence(planted):
    with pytest.raises(InputError, match="at least 60 days.*there are 40"):
        rivals.refitted(planted(days=40), ALL, Recipe())


@pytest.mark.parametrize(("score", "theirs"), [("ignorance", LogLoss()), ("brier", SquaredError())])
def test_decomposition_matches_model_diagnostics(forecasts, score, theirs):
    p, y = forecasts
    ours = verification.decomposition(p, y, score, SCORES[score].of_probability(p, y).mean())
    expected = decompose(y, p, scoring_function=theirs).row(0, named=True)
    expected["resolution"] = expected.pop("discrimination")
    assert ours == pytest.approx(expected, abs=1e-12)
    total = ours["uncertainty"] - ours["resolution"] + ours["miscalibration"]
    assert total == pytest.approx(ours["score"], abs=1e-15)


def test_roc_matches_scikit_learn(forecasts):
    p, y = forecasts
    curve = verification.roc(p, y)
    alarms, hits, _ = roc_curve(y, p, drop_intermediate=False)
    assert_allclose(curve[["false_alarm_rate", "hit_rate"]].T, [alarms, hits])
    assert verification.roc_area(curve) == pytest.approx(roc_auc_score(y, p))


def test_the_band_holds_reliable_forecasts_only(forecasts):
    p, biased = forecasts
    reliable = 1.0 * (np.random.default_rng(5).random(len(p)) < p)
    tables = [verification.reliability(p, y) for y in (reliable, biased)]
    inside = [table["observed"].between(table["low"], table["high"]).mean() for table in tables]
    assert inside[0] > 0.8 > 0.6 > inside[1]


def test_economic_value_by_hand():
    table = verification.economic_value(np.array([0.9, 0.6, 0.1, 0.1]), np.array([1.0, 0, 0, 0]))
    # At 0.2: expenses are 0.1 with the forecast, 0.2 with climatology, 0.05 when perfect.
    assert table.set_index("cost_loss")["value"][0.2] == pytest.approx(2 / 3)


def test_the_raw_ensemble_is_not_clipped(airports):
    found = rivals.refitted(airports, Setup("Zurich", 48, "I"), Recipe("ridge"))
    raw = rivals.comparison(found, "ignorance").set_index("forecast").loc["Raw ensemble"]
    rows = airports.rows("Zurich", 48)
    wet = (rows.filter(regex="prcp_[ce]") > 0).mean(axis=1)
    assert raw["certain_and_wrong"] == (wet == (rows["obs"] == 0)).sum() > 0
    assert raw["score"] == np.inf


def test_root_beats_the_published_probabilities(airports):
    scores = mean_brier_scores(airports)
    assert scores["Model"] == pytest.approx(0.1334, abs=2e-4)
    assert scores.filter(like="(pop_hclr)").item() == pytest.approx(0.1378, abs=1e-4)
    assert scores.filter(like="(pop_idr)").item() == pytest.approx(0.1382, abs=1e-4)


def test_verdicts(planted):
    archive = planted()
    good = rivals.unseen_scores(archive, ALL, Recipe())
    short = rivals.unseen_scores(
        archive, Setup("A", 24, "all", end=date(2020, 6, 1)), Recipe(bound=0.1)
    )
    assert rivals.b_against_a(short, good)[1].startswith("B is better. On 600 common days")
    assert rivals.b_against_a(good, short)[1].startswith("A is better")
    assert rivals.b_against_a(good, good)[1].startswith("No clear difference")
    with pytest.raises(InputError, match="cannot be compared"):
        rivals.require_same_outcome(ALL, Setup("A", 24, event=Event(1)))


def test_derived_inputs_follow_a_change(simulated):
    cases = gather(simulated, Setup(simulated.stations[0], 48))
    model, day = Recipe("ridge").fit(cases), cases.rows.iloc[[cases.rows["prcp_h"].argmax()]]
    dials = {dial.name: dial for dial in what_if.dials(simulated, model)}
    assert model.predict(what_if.changed(simulated, day, {})) == pytest.approx(model.predict(day))

    now = what_if.changed(simulated, day, {dials["mslp"]: 900, dials["prcp"]: 0.5}, spread=2)
    before, after = (rows.filter(like="mslp_e").iloc[0] for rows in (day, now))
    assert after.std() == pytest.approx(2 * before.std())
    assert dials["mslp"].level(now) == pytest.approx(900)
    assert dials["prcp"].level(now) == pytest.approx(0.5)
    assert now.filter(like="prcp").min(axis=None) >= 0
    total = model.fit.intercept + what_if.contributions(model, now).sum()
    assert total == pytest.approx(model.log_odds_of(now)[0])
    assert "Pressure, ensemble mean" in what_if.beyond_training(cases, now)
    assert what_if.beyond_training(cases, day) == ""


def test_a_planted_turning_point_is_found(make_archive):
    rng = np.random.default_rng(3)
    pressure = rng.normal(1015, 10, 4000)
    wet = rng.random(4000) < expit(1 - ((pressure - 1008) / 12) ** 2)
    cases = gather(make_archive(wet, mslp_h=pressure), Setup("A", 24, "II"))
    model = Recipe("ridge").fit(cases)
    curve, _ = what_if.effect(model, cases, what_if.quantities(model)["mslp_h"][1])
    at, _, kind = what_if.turning_point(curve)
    plain, squared = (model.fit.coef / model.fit.scale)[2:]
    assert (at, kind) == (pytest.approx(pressure.mean() - plain / (2 * squared)), "peaks")
    assert at == pytest.approx(1008, abs=1)


@pytest.mark.parametrize("group", ["Temperature at 850 hPa", "Lapse between levels"])
def test_jointly_collinear_inputs_survive_every_fold(axams, group):
    setup = Setup("Axams", 24, "all")
    columns = importance.removable(gather(axams, setup).inputs)[group]
    assert 0.3 < importance.daily_scores(axams, columns, setup, Recipe()).mean() < 0.4
