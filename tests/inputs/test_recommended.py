"""The set `recommended`: its inputs on any data, its scores, and its saved models."""

import json
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.special import expit

from benchmarks.honesty import default_model as bench
from logitcore import InputError
from logitcore.inputs import sets
from logitcore.inputs.cases import NO_SEASON, select_cases
from logitcore.inputs.periods import six_months
from logitcore.inputs.setup import Event, Setup
from logitcore.models import saved
from logitcore.models.model import Model
from logitcore.studies import describe, what_if
from logitcore.validation.curve import validation_curve
from logitcore.validation.tuning import Tuning

SETUP = Setup("A", 24, "recommended")
SHARES = "prcp_share_0.1 prcp_share_1 prcp_share_2 prcp_share_5"
VERSION_2 = Path(__file__).parents[1] / "stored" / "model-v2.json"  # never change or remove


@pytest.fixture
def with_columns(make_archive):
    def make(names, days=120, scale=1.0):
        rng = np.random.default_rng(0)
        signal = rng.normal(size=days)

        def noisy():
            return scale * np.maximum(signal + rng.normal(0, 0.6, days), 0) ** 2

        return make_archive(noisy(), **{name: noisy() for name in names.split()})

    return make


def test_rain_by_hand_with_a_missing_member_and_a_packing_error(make_archive):
    members = {"prcp_e1": [1, 0, 0, 0], "prcp_e2": [8, 0.1, 0, 0], "prcp_e3": [27, np.nan, 0, 0]}
    cases = select_cases(make_archive([1, 0, 1, 0], prcp_h=[8, -0.01, 0, 1], **members), SETUP)
    assert_allclose(cases.X[0], [2, 2, 1, 1, 2 / 3, 2 / 3, 2 / 3])
    root = 0.1 ** (1 / 3)
    assert_allclose(cases.X[1], [0, root / 2, root / 2**0.5, 0, 0, 0, 0])


@pytest.mark.parametrize(
    ("columns", "inputs"),
    [
        ("prcp_h", "prcp_h_cbrt"),
        ("prcp_c", "prcp_c_cbrt"),
        ("prcp_e1", "prcp_e1_cbrt"),
        ("prcp_h_gfs prcp_h_jma", "prcp_h_gfs_cbrt prcp_h_jma_cbrt"),
        ("prcp_e1 prcp_e2", f"prcp_mean_cbrt prcp_spread_cbrt {SHARES}"),
        ("prcp_h prcp_mean wind", "prcp_h_cbrt prcp_mean_cbrt wind"),
        ("t2m_c", "t2m_c t2m_c_sq"),
        ("t2m_h t2m_c t2m_e1 t2m_e2", "t2m_h t2m_h_sq t2m_mean t2m_mean_sq t2m_spread"),
        ("age dose", "age dose"),
    ],
)
def test_it_uses_what_the_data_has(with_columns, columns, inputs):
    archive = with_columns(columns)
    cases = select_cases(archive, SETUP)
    assert [item.name for item in cases.inputs] == inputs.split()
    model = Model.of(cases, Tuning("ridge", "loo"))
    for _, chosen in what_if.effect_axes(model).values():
        assert np.isfinite(what_if.partial_effect(model, cases, chosen)[0].to_numpy()).all()


def test_axams_gives_every_column_as_it_is(axams):
    (station,) = axams.stations
    setup = Setup(station, axams.leads(station)[0], "recommended")
    assert {item.name for item in select_cases(axams, setup).inputs} == set(axams.forecasts)
    assert "recommended (82)" in describe.summary_lines(axams, [setup])[-1]


@pytest.mark.parametrize(("days", "season"), [(182, False), (260, False), (290, True), (800, True)])
def test_the_season_needs_most_of_a_year_and_the_count_says_so(with_columns, days, season):
    archive = with_columns("prcp_h", days)
    cases = select_cases(archive, SETUP)
    assert (len(cases.inputs), NO_SEASON in cases.notes) == ((3, False) if season else (1, True))
    assert f"has {len(cases.inputs)} input" in describe.set_summary(archive, "recommended", [SETUP])
    assert bool(describe.season_note(archive, SETUP)) != season
    assert len(select_cases(archive, replace(SETUP, inputs="I")).inputs) == 3


def test_only_usable_days_count_towards_the_year(with_columns):
    archive = with_columns("prcp_h", 1100)
    assert NO_SEASON in select_cases(archive, replace(SETUP, end=date(2020, 5, 1))).notes
    assert NO_SEASON not in select_cases(replace(archive, dated=False), SETUP).notes
    archive.table.loc[~archive.table["date"].dt.month.isin([12, 1, 2]), "obs"] = np.nan
    assert NO_SEASON in select_cases(archive, SETUP).notes


def test_a_mix_takes_the_new_products_once_each(simulated):
    mix = "prcp+mslp:var+spread+share:plain+cbrt"
    names = [item.name for item in sets.resolve(simulated, mix)][2:]
    assert names[:7] == f"prcp_var prcp_spread_cbrt prcp_spread {SHARES}".split()
    assert names[7:] == ["mslp_var", "mslp_spread_cbrt", "mslp_spread"]
    assert sets.absences(simulated, mix) == ["Shares are for rain only, not for Pressure."]


@pytest.mark.parametrize("penalty", ["ridge", "lasso"])
@pytest.mark.parametrize("scale", [0.05, 3], ids=["dry", "wet"])
def test_a_saved_model_gives_the_same_probabilities(with_columns, penalty, scale):
    archive = with_columns("prcp_h prcp_e1 prcp_e2 prcp_e3 t2m_h t2m_e1 t2m_e2", scale=scale)
    archive.table.loc[::7, "prcp_e2"] = np.nan
    cases = select_cases(archive, SETUP)
    assert (np.ptp(cases.X, axis=0) == 0).any() == (scale < 1)
    found = validation_curve(archive, SETUP, penalty)
    model = Model.on(found, "auto")
    record = saved.record(archive, SETUP, model)
    (read,) = saved.from_json(saved.to_json([record]).encode(), "model")
    new = archive.table.assign(prcp_e1=archive.table["prcp_e1"] + 6)
    assert_allclose(read.predict(new), model.predict(new), rtol=1e-12)


def test_a_version_2_file_predicts_as_the_docs_say():
    members = np.array([0, 1, 8])
    day = {"prcp_h": 27, "t2m_h": 4, "t2m_e1": 1, "t2m_e2": 3}
    day |= {f"prcp_e{n}": amount for n, amount in enumerate(members, start=1)}
    by_hand = [3, 1, 1, 2 / 3, 1 / 3, 1 / 3, 1 / 3, 4, 4, 2, 2, 2**0.5]
    (stored,) = json.loads(VERSION_2.read_text("utf-8"))["models"]
    log_odds = stored["intercept"]
    for item, x in zip(stored["inputs"], by_hand, strict=True):
        x = (x - item["centre"]) ** 2 if item["transform"] == "squared" else x
        log_odds += item["coef"] * (x - item["mean"]) / item["scale"]
    (model,) = saved.from_json(VERSION_2.read_bytes(), "model")
    assert_allclose(model.predict(pd.DataFrame([day])), expit(log_odds), rtol=1e-12)
    with pytest.raises(InputError, match="'above' is missing"):
        saved.from_json(VERSION_2.read_bytes().replace(b'"above"', b'"over"'), "model")


def test_the_curve_over_rain_follows_the_days_own_contributions(airports):
    cases = select_cases(airports, Setup("Frankfurt", 48, "recommended"))
    model = Model.of(cases, bench.RIDGE)
    curve, amounts = what_if.partial_effect(model, cases, what_if.effect_axes(model)["prcp"][1])
    actual = [what_if.contributions(model, cases.rows[i : i + 1])["prcp"] for i in range(200)]
    drawn = np.interp(amounts[:200], curve["value"], curve["contribution"])
    assert np.corrcoef(actual, drawn)[0, 1] > 0.97
    assert what_if.turning_point(curve) is None


def test_a_ripple_on_a_rising_curve_is_no_peak():
    x = np.linspace(0, 12, 301)
    assert (
        what_if.turning_point(pd.DataFrame({"value": x, "contribution": x + 2 * np.sin(x)})) is None
    )


@pytest.mark.parametrize("tuning", [bench.RIDGE, bench.LASSO], ids=str)
@pytest.mark.slow
def test_it_reaches_its_target_on_the_second_halves(airports, tuning):
    assert bench.brier_scores(airports, "recommended", bench.by(tuning)).mean() <= 0.1315


@pytest.mark.slow
def test_the_benchmark_scores_root_and_the_published_methods(airports):
    methods = [bench.by(bench.RIDGE), *map(bench.published, bench.PUBLISHED)]
    scores = [bench.brier_scores(airports, "root", method).mean() for method in methods]
    assert_allclose(scores, [0.1334, 0.1378, 0.1382], atol=1e-4)


@pytest.mark.slow
def test_six_months_do_better_without_the_season(airports):
    without, seasonal = (
        bench.brier_scores(airports, "recommended", method, days=182).mean()
        for method in (bench.by(bench.RIDGE), bench.with_season)
    )
    assert without < seasonal - 0.002


@pytest.mark.parametrize("short", [False, True])
def test_a_downpour_is_near_certain_rain(airports, short):
    for station in airports.stations:
        period = six_months(airports, station) if short else ()
        cases = select_cases(airports, Setup(station, 48, "recommended", Event(), *period))
        model, day = Model.of(cases, bench.RIDGE), cases.rows[:1]
        (rain,) = what_if.dials(airports, model)
        p = [
            model.predict(what_if.perturbed_day(airports, day, {rain: mm}))[0]
            for mm in (20, 60, 200)
        ]
        assert 0.9 < p[0] < p[1] < p[2]
