"""Verification, on planted data and against other libraries."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest
from model_diagnostics.scoring import LogLoss, SquaredError, decompose
from numpy.testing import assert_allclose
from scipy.signal import lfilter
from scipy.special import expit
from sklearn.metrics import roc_auc_score, roc_curve

from logitcore import InputError
from logitcore.fitting import SCORES
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Event, Setup
from logitcore.models.model import Model
from logitcore.studies import reference_forecasts, two_setups, verification
from logitcore.validation import ready_made
from logitcore.validation.intervals import mean_interval
from logitcore.validation.measure import Measure
from logitcore.validation.tuning import Tuning

ALL = Setup("A", 24, "all")


def persistent(rng, *shape, memory=0.8):
    noise = rng.normal(size=(*shape[:-1], shape[-1] + 50))
    return lfilter([np.sqrt(1 - memory**2)], [1, -memory], noise)[..., 50:]


def verified(archive, setup, tuning, method=None):
    model = Model.of(select_cases(archive, setup), tuning)
    return reference_forecasts.beside_model(archive, setup, model, method)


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


@pytest.mark.parametrize("penalty", ["lasso", "ridge"])
@pytest.mark.slow
@pytest.mark.parametrize("bound", ["loo", "auto"])
def test_noise_gains_no_held_out_skill(planted, penalty, bound):
    most = 0.002  # 0.3 % of skill: the bound is chosen on the days that score it, so gains a little
    gains = []
    for seed in range(6):
        found = verified(planted(seed, strength=0, days=300), ALL, Tuning(penalty, bound))
        gains.append(reference_forecasts.comparison(found).set_index("forecast").loc["Climatology"])
    assert np.mean([gain["worse_by"] for gain in gains]) < most
    assert all(gain["worse_by_low"] <= 0 for gain in gains)


def test_intervals_cover_95_percent_under_persistent_weather():
    rng = np.random.default_rng(2)
    signal, other, luck = persistent(rng, 3, 1000, 1000)
    y = 1.0 * (signal + luck > 0)
    score = SCORES["ignorance"].of_log_odds
    daily = score(signal + other, y) - score(1.7 * signal, y)
    intervals = np.array([mean_interval(*record) for record in zip(daily, y, strict=True)])
    covered = (intervals[:, 1] < daily.mean()) & (daily.mean() < intervals[:, 2])
    naive = np.abs(intervals[:, 0] - daily.mean()) < 1.96 * daily.std(axis=1) / np.sqrt(1000)
    assert 0.94 <= covered.mean() <= 0.98  # widened on purpose, for the sake of short records
    assert naive.mean() < 0.85


def test_no_forecast_depends_on_its_own_outcome(planted, make_archive):
    archive, split = planted(), date(2021, 1, 1)
    table = archive.table
    flipped = np.where(table["date"] >= pd.Timestamp(split), 1 - table["obs"], table["obs"])
    other = make_archive(flipped, **{name: table[name] for name in archive.forecasts})
    first, second = (
        reference_forecasts.from_date(data, ALL, Tuning(), split) for data in (archive, other)
    )
    for name in (reference_forecasts.MODEL, reference_forecasts.CLIMATOLOGY):
        assert_allclose(first[name].log_odds, second[name].log_odds, rtol=0)
    assert len(first.y) == 600 - 366


def test_too_few_days_get_a_sentence(planted):
    with pytest.raises(InputError, match="at least 60 days.*there are 40"):
        verified(planted(days=40), ALL, Tuning())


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
    found = verified(airports, Setup("Zurich", 48, "I"), Tuning("ridge"))
    raw = reference_forecasts.comparison(found).set_index("forecast").loc["Raw ensemble"]
    rows = airports.rows("Zurich", 48)
    wet = (rows.filter(regex="prcp_[ce]") > 0).mean(axis=1)
    assert raw["certain_and_wrong"] == (wet == (rows["obs"] == 0)).sum() > 0
    assert raw["score"] == np.inf


def test_ready_made_forecasts_are_scored_as_given(airports):
    rows = airports.rows("Frankfurt", 48)[900:]
    setup, start = Setup("Frankfurt", 48, "I"), rows["date"].iloc[0].date()
    found = reference_forecasts.from_date(
        airports, setup, Tuning("ridge", "loo"), start, Measure(score="brier")
    )
    scores = reference_forecasts.comparison(found).set_index("forecast")["score"].rename(found.keys)
    for column in ("pop_hclr", "pop_idr"):
        assert scores[column] == pytest.approx(((rows[column] - (rows["obs"] > 0)) ** 2).mean())


def test_verdicts(planted):
    archive = planted()
    good = two_setups.unseen_scores(archive, ALL, Tuning())
    short = two_setups.unseen_scores(
        archive, Setup("A", 24, "all", end=date(2020, 6, 1)), Tuning(bound=0.1)
    )
    assert two_setups.b_against_a(short, good)[1].startswith("B is better. On 600 common days")
    assert two_setups.b_against_a(good, short)[1].startswith("A is better")
    assert two_setups.b_against_a(good, good)[1].startswith("These days cannot tell")
    with pytest.raises(InputError, match="cannot be compared"):
        two_setups.require_same_outcome(ALL, Setup("A", 24, event=Event(1)))


@pytest.mark.parametrize("scheme", ["folds", "loo", "split"])
@pytest.mark.parametrize("score", SCORES)
def test_without_inputs_there_is_no_skill_and_no_discrimination(planted, scheme, score):
    archive, nothing = planted(days=182), Tuning(bound=0.0)
    if scheme == "split":
        found = reference_forecasts.from_date(archive, ALL, nothing, date(2020, 4, 1))
    else:
        found = verified(
            archive, ALL, nothing, {"folds": "ten folds", "loo": "leave-one-out"}[scheme]
        )
    for name in (reference_forecasts.MODEL, reference_forecasts.CLIMATOLOGY):
        assert found[name].skill(score).value == pytest.approx(0, abs=1e-6)
        curve = verification.roc(found[name].without_fold_drift(), found.y)
        assert verification.roc_area(curve) == 0.5


@pytest.mark.parametrize("score", SCORES)
def test_the_noise_floor_is_what_a_true_forecast_is_charged(score):
    rng = np.random.default_rng(4)
    p = rng.beta(2, 2, 182)

    def charge(y):
        mean = SCORES[score].of_probability(p, y).mean()
        return verification.decomposition(p, y, score, mean)["miscalibration"]

    outcomes = 1.0 * (rng.random((300, 182)) < p)
    charged = np.array([charge(y) for y in outcomes])
    floor = verification.noise_floor(p, outcomes[0], score)
    assert floor.value == pytest.approx(charged.mean(), rel=0.1)
    assert 0.9 <= np.mean((floor.low < charged) & (charged < floor.high)) <= 0.99
    assert charge(1.0 * (rng.random(182) < p**3)) > floor.high


@pytest.mark.parametrize(
    ("column", "event"),
    [
        ("pop_10mm", Event(10)),
        ("pop_gt0p2", Event(0.2)),
        ("pop_below_0", Event(0, below=True)),
        ("pop_model2", None),
    ],
)
def test_a_name_can_state_its_event(column, event):
    assert ready_made.stated_event(column) == event


def test_ready_made_columns_are_never_guessed_at_silently(make_archive):
    rng = np.random.default_rng(6)
    p = rng.random(200)
    columns = {"pop_10mm": p, "pop_1mm": p, "pop_office": 100 * p, "pop_coded": p - 999 * (p < 0.1)}
    archive = make_archive(rng.exponential(8, 200), x=p, **columns)
    archive = replace(archive, forecasts=("x",), rivals={name: name for name in columns})
    setup = replace(ALL, event=Event(10))
    found, notes = ready_made.probabilities(archive, setup.event, select_cases(archive, setup))
    assert set(found) == {"pop_10mm", "pop_office"}
    assert_allclose(found["pop_office"], p)
    for column, remark in [
        ("pop_office", "read as per cent"),
        ("pop_office", "Assumed"),
        ("pop_coded", "no probability"),
        ("pop_1mm", "Not shown"),
    ]:
        assert any(column in note and remark in note for note in notes)
