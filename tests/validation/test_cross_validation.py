"""The headline skill, its interval and the bound to open on, where the truth is known."""

import json
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from scipy import stats
from sklearn.metrics import log_loss

import logitcore
from benchmarks.honesty import headline
from logitcore.cli import main
from logitcore.inputs.cases import select_cases
from logitcore.inputs.periods import six_months
from logitcore.inputs.setup import Event, Setup
from logitcore.studies import skill
from logitcore.validation.curve import validation_curve
from logitcore.validation.folds import blocked_folds
from logitcore.validation.intervals import mean_interval, skill_interval


def short(archive, station, lead, inputs, threshold=0):
    return Setup(station, lead, inputs, Event(threshold), *six_months(archive, station))


@pytest.mark.parametrize("penalty", ["lasso", "ridge"])
def test_the_curve_matches_ten_refits_at_the_same_bound(simulated, penalty):
    setup = short(simulated, "Mockford", 48, "root")
    cases, found = select_cases(simulated, setup), validation_curve(simulated, setup, penalty)
    for mu in (0.4, found.auto, 0.8 * found.path.mu[-1]):
        p, usual = np.empty(len(cases.y)), (cases.y.sum() - cases.y) / (len(cases.y) - 1)
        for test in np.array_split(np.arange(len(cases.y)), 10):
            X, y = np.delete(cases.X, test, axis=0), np.delete(cases.y, test)
            fit = (
                logitcore.ridge(X, y, mu=mu)
                if penalty == "ridge"
                else logitcore.lasso_path(X, y).at(mu)
            )
            p[test] = fit.predict(cases.X[test])
        by_refits = 1 - log_loss(cases.y, p) / log_loss(cases.y, usual)
        assert found.held_out(found.path.at(mu)).skill().value == pytest.approx(
            by_refits, abs=0.004
        )


def test_an_interval_by_hand():
    daily, y = np.repeat(np.arange(10.0), 20), np.arange(200) % 2
    low, high = stats.ttest_1samp(np.arange(10.0), 0).confidence_interval()
    half = 1.2 * (high - low) / 2 + 2 * 9 / 200
    assert mean_interval(daily, y) == pytest.approx([4.5, 4.5 - half, 4.5 + half])


@pytest.mark.parametrize("seed", range(20))
def test_skill_and_its_interval_stay_below_one(seed):
    rng = np.random.default_rng(seed)
    daily, reference = rng.lognormal([[-4], [-2]], 2, (2, 40))
    value, low, high = skill_interval(daily, reference, rng.random(40) < 0.1)
    assert low < value < high < 1


@pytest.mark.slow
@pytest.mark.parametrize("inputs", ["recommended", "summary"])
def test_after_six_months_the_headline_holds_on_later_days(airports, inputs):
    found = headline.rates(headline.airport_cases(airports, inputs))
    assert found["cases"] == 20 and found["excess"] <= 3 and found["above lower limit"] >= 85


@pytest.mark.slow
@pytest.mark.parametrize("judge", [headline.on_explore, headline.on_skill])
@pytest.mark.parametrize("lead", [48, 168])
def test_intervals_cover_on_182_days(judge, lead):
    found = headline.rates(headline.simulated_cases(30, 182, lead), judge)
    assert found["in interval"] >= 90 and found["excess"] <= 3


def test_the_bound_is_not_in_a_dip(airports):
    found = validation_curve(airports, short(airports, "Frankfurt", 24, "IV"))
    near = [
        found.held_out(found.path.at(share * found.auto)).skill().value for share in (0.9, 1, 1.1)
    ]
    assert np.ptp(near) < 0.03


def test_four_events_draw_a_warning_and_no_promise(airports):
    found = validation_curve(airports, short(airports, "London", 48, "summary", 15))
    assert "Only 4 of 182 days" in found.warnings[0]
    assert found.held_out(found.path.at(found.auto)).skill().low < 0


@pytest.mark.parametrize("days", [20, 182, 1000])
def test_a_separable_path_never_opens_at_its_end(make_archive, days):
    x = np.random.default_rng(days).normal(size=days)
    found = validation_curve(make_archive(x > 0, prcp_h=x), Setup("A", 24, "I"))
    assert not found.path.complete and 0 < found.auto < 0.8 * found.path.mu[-1]


@pytest.mark.parametrize("penalty", ["lasso", "ridge"])
@pytest.mark.parametrize(("end", "threshold"), [(date(2001, 6, 1), 12), (None, 0)])
def test_no_inputs_have_no_skill(simulated, penalty, end, threshold):
    found = validation_curve(
        simulated, Setup("Fablehaven", 48, "I", Event(threshold), end=end), penalty
    )
    assert found.held_out(found.path.at(0)).skill() == (0, 0, 0) and found.loo_skill[0] == 0


@pytest.mark.slow
def test_noise_seldom_shows_clear_skill(make_archive):
    lows = []
    for seed in range(20):
        noise = np.random.default_rng(seed).normal(size=(9, 182))
        archive = make_archive(noise[0] > 0.5, **{f"x{j}": noise[j] for j in range(1, 9)})
        found = validation_curve(archive, Setup("A", 24, "all"), coarse=True)
        lows.append(found.held_out(found.path.at(found.auto)).skill().low)
    assert np.sum(np.array(lows) > 0) <= 1


def test_a_table_sorted_by_its_outcome_scores_like_a_shuffled_one(make_archive):
    rng = np.random.default_rng(0)
    x = rng.normal(size=120)
    y = x + rng.logistic(size=120) / 2 > 0
    skills = []
    for order in (np.arange(120), np.argsort(y)):
        table = replace(make_archive(y[order], x=x[order]), dated=False)
        assert all(
            0 < y[order][fold].mean() < 1
            for fold in blocked_folds(select_cases(table, Setup("A", 24, "all")))
        )
        skills.append(validation_curve(table, Setup("A", 24, "all")).table["skill"].max())
    assert skills[0] == pytest.approx(skills[1], abs=0.03)


def test_fit_with_mu_auto_saves_what_explore_opens_on(simulated, tmp_path):
    flags = "simulated --station Mockford --lead 48 --inputs root --end 2001-07-01 --penalty lasso"
    CliRunner().invoke(main, ["fit", *flags.split(), "--mu", "auto", "-o", tmp_path / "m.json"])
    (saved,) = json.loads((tmp_path / "m.json").read_text("utf-8"))["models"]
    found = validation_curve(simulated, Setup("Mockford", 48, "root", end=date(2001, 7, 1)))
    assert saved["penalty"]["mu"] == pytest.approx(found.auto)
    shown = found.table.set_index("mu").loc[found.auto]
    assert list(pd.Series(saved["scores"])[shown.index]) == pytest.approx(list(shown))


@pytest.mark.slow
def test_a_ridge_that_fails_on_rare_events_was_warned_of():
    failed = [
        skill.assess(*case[:2], folds=0).warnings
        for case in headline.simulated_cases(100, 182, 48, 10)
        if headline.unseen_by_ridge(case) < 0
    ]
    assert failed and all(failed)
    assert not skill.assess(*next(headline.simulated_cases(1, 182, 48))[:2], folds=0).warnings
