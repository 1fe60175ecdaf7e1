"""Knock-outs whose true effect is known."""

import numpy as np
import pytest

from logitcore.inputs.setup import Setup
from logitcore.validation.comparison import change_of_skill
from logitcore.validation.curve import validation_curve


def sweeps(make_archive, days, seed, *outs, gaps=0):
    rng = np.random.default_rng(seed)
    signal, helper, noise = rng.normal(size=(3, days))
    obs = (2 * signal + helper > rng.logistic(size=days)).astype(float)
    noise[:gaps] = np.nan
    archive = make_archive(obs, signal=signal, helper=helper, noise=noise)
    return [
        validation_curve(archive, Setup("A", 24, "recommended", without=out)) for out in ((), *outs)
    ]


@pytest.mark.parametrize("days", [300, 1000])  # judged by ten folds, and by leave-one-out
def test_a_cause_is_missed_and_noise_is_not(make_archive, days):
    for seed in range(4):
        whole, no_signal, no_noise = sweeps(make_archive, days, seed, ("signal",), ("noise",))
        lost = change_of_skill(whole, no_signal)
        assert lost.verdict == "loss"
        assert change_of_skill(no_signal, whole).verdict == "gain"
        assert change_of_skill(whole, no_noise).verdict in ("noise", "none")
        assert change_of_skill(whole, whole).verdict == "none"
        headlines = [
            found.held_out(found.path.at(found.auto)).skill().value for found in (whole, no_signal)
        ]
        assert [lost.before, lost.after] == pytest.approx(headlines)
        assert lost.difference.value == pytest.approx(headlines[1] - headlines[0])


def test_days_that_a_gap_had_hidden_stay_out_of_the_comparison(make_archive):
    whole, no_noise = sweeps(make_archive, 1000, 0, ("noise",), gaps=60)
    change = change_of_skill(whole, no_noise)
    assert (whole.days, no_noise.days, change.days) == (940, 1000, 940)
    assert abs(change.difference.value) < 0.01


@pytest.mark.parametrize("penalty", ["lasso", "ridge"])
def test_aic_implies_the_leave_one_out_skill_of_a_long_unpenalised_fit(simulated, penalty):
    found = validation_curve(simulated, Setup(simulated.stations[0], 120, "I"), penalty)
    assert found.aic_skill[-1] == pytest.approx(found.loo_skill[-1], abs=0.002)
