"""Climatology, and the scores of forecasts for unseen days."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import expit
from sklearn.metrics import log_loss

import logitcore
from logitcore.inputs.cases import select_cases
from logitcore.inputs.periods import six_months
from logitcore.inputs.setup import Event, Setup
from logitcore.validation.climatology import climatology_log_odds
from logitcore.validation.curve import curve_of
from logitcore.validation.intervals import skill_interval
from logitcore.validation.refits import Refits
from logitcore.validation.tuning import Tuning


def test_climatology_leaves_the_day_out():
    found = climatology_log_odds(np.array([1.0, 1, 0, 0, 0]))
    assert_allclose(expit(found), [0.25, 0.25, 0.5, 0.5, 0.5])
    assert climatology_log_odds(np.array([1.0, 0, 0])).tolist() == [-np.inf, 0, 0]


@pytest.mark.parametrize("dated", [True, False])
def test_climatology_is_the_same_at_every_bound_and_skill_starts_from_zero(simulated, dated):
    setup = Setup("Fablehaven", 240, "recommended", Event(), *six_months(simulated, "Fablehaven"))
    curve = curve_of(replace(select_cases(simulated, setup), dated=dated))
    y = curve.y
    by_hand = log_loss(y, (y.sum() - y) / (len(y) - 1))
    for mu in (0, 0.001, 0.05, curve.auto, 2, 6):
        found = curve.held_out(curve.path.at(mu))
        assert found.climatology_scores().mean() == pytest.approx(by_hand)
        assert found.skill().value == pytest.approx(1 - found.scores().mean() / by_hand)
        assert found.daily_skill().mean() == pytest.approx(found.skill().value, abs=1e-12)
        assert mu > 0.001 or abs(found.skill().value) < 0.001
        # The folds' handicap is forgiven only to a forecast that does not beat climatology.
        assert found.skill().value <= max(1 - log_loss(y, found.probability) / by_hand, 0) + 1e-9


@pytest.mark.parametrize("penalty", ["lasso", "ridge"])
def test_a_refit_is_the_fit_from_scratch_whatever_came_before(simulated, penalty):
    cases = select_cases(simulated, Setup("Mockford", 48, "recommended"))
    refits, random = Refits.of(cases, Tuning(penalty)), np.random.default_rng(0)
    for _ in range(12):
        columns = np.flatnonzero(random.random(len(cases.inputs)) < 0.6)
        X, lam = cases.X[:, columns], refits.fit.lam
        if penalty == "ridge":
            fit = logitcore.ridge(X, cases.y, lam)
        else:
            fit = (path := logitcore.lasso_path(X, cases.y, [lam])).at(path.mu[0])
        assert_allclose(refits.on(columns).log_odds, fit.loo_log_odds, atol=1e-3)
    assert refits.on([]).skill().value == 0
    assert refits.without([]).skill() == refits.whole.skill()


def test_a_wild_miss_does_not_raise_the_upper_end():
    random = np.random.default_rng(0)
    y, reference = 1.0 * (random.random(182) < 0.5), np.full(182, np.log(2))
    daily = random.exponential(0.5, 182)
    highs = []
    for miss in (7, 30, 100, 1000):
        daily[0] = miss
        value, low, high = skill_interval(daily, reference, y)
        assert low < value < high
        highs.append(high)
        turned = skill_interval(reference, daily, y)
        assert 1 - turned.low == pytest.approx(1 / (1 - high))
    assert max(highs) == highs[0] < 0.6
