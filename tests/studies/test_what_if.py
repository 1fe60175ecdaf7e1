"""Changing a day's forecasts, and the effect of one quantity."""

import numpy as np
import pytest
from scipy.special import expit

from logitcore.models.recipe import Recipe
from logitcore.models.setup import Setup, gather
from logitcore.studies import what_if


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
