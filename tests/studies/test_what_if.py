"""Changing a day's forecasts, and the effect of one quantity."""

from datetime import date

import numpy as np
import pytest
from scipy.special import expit

from logitcore.errors import InputError
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.models.model import Model
from logitcore.studies import what_if
from logitcore.validation.tuning import Tuning


def test_derived_inputs_follow_a_change(simulated):
    cases = select_cases(simulated, Setup(simulated.stations[0], 48))
    model, day = Model.of(cases, Tuning("ridge")), cases.rows.iloc[[cases.rows["prcp_h"].argmax()]]
    dials = {dial.name: dial for dial in what_if.dials(simulated, model)}
    assert model.predict(what_if.perturbed_day(simulated, day, {})) == pytest.approx(
        model.predict(day)
    )

    now = what_if.perturbed_day(simulated, day, {dials["mslp"]: 900, dials["prcp"]: 0.5}, spread=2)
    before, after = (rows.filter(like="mslp_e").iloc[0] for rows in (day, now))
    assert after.std() == pytest.approx(2 * before.std())
    assert dials["mslp"].level(now) == pytest.approx(900)
    assert dials["prcp"].level(now) == pytest.approx(0.5)
    assert now.filter(like="prcp").min(axis=None) >= 0
    total = model.fit.intercept + what_if.contributions(model, now).sum()
    assert total == pytest.approx(model.log_odds_of(now)[0])


def test_a_planted_turning_point_is_found(make_archive):
    rng = np.random.default_rng(3)
    pressure = rng.normal(1015, 10, 4000)
    wet = rng.random(4000) < expit(1 - ((pressure - 1008) / 12) ** 2)
    cases = select_cases(make_archive(wet, mslp_h=pressure), Setup("A", 24, "II"))
    model = Model.of(cases, Tuning("ridge"))
    curve, _ = what_if.partial_effect(model, cases, what_if.effect_axes(model)["mslp_h"][1])
    at, _, kind = what_if.turning_point(curve)
    plain, squared = (model.fit.coef / model.fit.scale)[2:]
    assert (at, kind) == (pytest.approx(pressure.mean() - plain / (2 * squared)), "peaks")
    assert at == pytest.approx(1008, abs=1)


@pytest.fixture
def planted(make_archive):
    rng = np.random.default_rng(5)
    a, b, flag = rng.normal(size=2000), rng.normal(size=2000), 1.0 * (rng.random(2000) < 0.3)
    wet = rng.random(2000) < expit(-1.5 + 0.7 * a + 2 * b + flag)
    archive = make_archive(wet, idle=rng.normal(size=2000), a=a, b=b, flag=flag)
    cases = select_cases(archive, Setup("A", 24, "all"))
    return archive, cases, Model.of(cases, Tuning("lasso", 2.2))


def test_the_steps_lead_from_the_base_rate_to_the_day_in_any_order(planted):
    _, cases, model = planted
    backwards = cases.using(range(len(cases.inputs))[::-1])
    other = Model.of(backwards, Tuning("lasso", 2.2))
    for day in (cases.rows[i : i + 1] for i in range(5)):
        usual, steps = what_if.probability_attributions(model, cases, day)
        assert usual == pytest.approx(cases.y.mean(), abs=5e-4)
        assert usual + steps.sum() == pytest.approx(model.predict(day)[0])
        assert steps["idle"] == 0
        assert dict(what_if.probability_attributions(other, backwards, day)[1]) == pytest.approx(
            dict(steps), abs=1e-5
        )


def test_the_steps_are_those_against_each_training_day(planted):
    _, cases, model = planted
    gaps = (cases.X[0] - cases.X[1:]) * model.fit.coef / model.fit.scale
    p = model.fit.predict(cases.X)
    shares = gaps / gaps.sum(axis=1, keepdims=True) * (p[0] - p[1:, None])
    steps = what_if.probability_attributions(model, cases, cases.rows[:1])[1]
    assert steps[["a", "b", "flag"]].to_numpy() == pytest.approx(shares.mean(axis=0)[3:], abs=2e-3)


def test_the_dials_that_matter_come_first_and_an_idle_one_not_at_all(planted):
    archive, cases, model = planted
    first = what_if.ranked_dials(model, cases, what_if.dials(archive, model))
    assert [dial.name for dial in first] == ["b", "a", "flag"]
    assert not what_if.responds_to_spread(model)
    b, _, flag = (what_if.level_range(dial, cases.rows, cases.rows[:1]) for dial in first)
    assert flag.is_switch and not b.is_switch
    assert b.unseen == ((b.low, cases.rows["b"].min()), (cases.rows["b"].max(), b.high))


def test_the_season_is_unseen_outside_the_training_months(planted):
    rows = planted[1].rows
    assert what_if.season_range(rows, rows[:1]).unseen == ()
    reach = what_if.season_range(rows[31:100], rows[:1])
    (_, first), (last, _) = reach.unseen
    assert (first - reach.low, last - reach.low, reach.high - reach.low) == (31, 99, 365)


@pytest.fixture(scope="module")
def board(simulated):
    cases = select_cases(simulated, Setup(simulated.stations[0], 48, "recommended"))
    model = Model.of(cases, Tuning("ridge", 1.0))
    day = cases.rows.iloc[[np.abs(model.log_odds_of(cases.rows)).argmin()]]
    return model, day, {dial.name: dial for dial in what_if.dials(simulated, model)}


@pytest.mark.parametrize("seed", range(4))
def test_the_dials_steps_add_up_in_any_order(simulated, board, seed):
    (model, day, dials), rng = board, np.random.default_rng(seed)
    levels = {dial: dial.level(day)[0] * rng.uniform(0.97, 1.03) for dial in dials.values()}
    rest = rng.uniform(0, 3), date(2001, 1 + 3 * seed, 9)
    steps = what_if.dial_steps(simulated, model, day, levels, *rest)
    now = what_if.perturbed_day(simulated, day, levels, *rest)
    assert set(steps) == {*levels, "spread", "date"}
    assert sum(steps.values()) == pytest.approx(model.predict(now)[0] - model.predict(day)[0])
    backwards = dict(reversed(levels.items()))
    assert what_if.dial_steps(simulated, model, day, backwards, *rest) == pytest.approx(steps)


def test_only_a_moved_dial_has_a_step(simulated, board):
    model, day, dials = board
    still = {dial: dial.level(day)[0] for dial in dials.values()}
    assert what_if.dial_steps(simulated, model, day, still, 1, day["date"].iloc[0].date()) == {}
    lower = still | {dials["mslp"]: 990}
    change = model.predict(what_if.perturbed_day(simulated, day, lower)) - model.predict(day)
    steps = what_if.dial_steps(simulated, model, day, lower)
    assert steps == pytest.approx({dials["mslp"]: change[0]})


@pytest.mark.parametrize("size", [0.5, 30])
def test_two_opposed_dials_get_the_mean_of_both_orders(planted, size):
    archive, cases, model = planted
    day, dials = cases.rows[:1], {dial.name: dial for dial in what_if.dials(archive, model)}
    a, b = day["a"] + 3 * size, day["b"] - size
    days = (day, day.assign(a=a), day.assign(b=b), day.assign(a=a, b=b))
    neither, only_a, only_b, both = (model.predict(one)[0] for one in days)
    steps = what_if.dial_steps(archive, model, day, {dials["a"]: a.item(), dials["b"]: b.item()})
    assert steps[dials["a"]] == pytest.approx((only_a - neither + both - only_b) / 2)
    assert steps[dials["b"]] == pytest.approx((only_b - neither + both - only_a) / 2)


@pytest.mark.parametrize("value", [-1e-9, -2, np.nan, np.inf, 1e300])
def test_a_spread_or_rain_that_cannot_be_is_refused(simulated, board, value):
    model, day, dials = board
    with pytest.raises(InputError, match="Ensemble spread"):
        what_if.dial_steps(simulated, model, day, {}, spread=value)
    with pytest.raises(InputError, match="Rain"):
        what_if.perturbed_day(simulated, day, {dials["prcp"]: value})
