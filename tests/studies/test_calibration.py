"""How often the verdict on reliability is right, on simulated weather with known probabilities."""

import numpy as np
import pytest

from benchmarks.honesty.calibration import verdicts
from logitcore.studies.calibration import SIZE, calibration_test

WRONG = ["odds × 3", "odds ÷ 3"]


@pytest.fixture(scope="module")
def runs():
    return verdicts(range(24), forecasts=["true", *WRONG])


@pytest.mark.slow
def test_tripled_odds_of_heavy_rain_are_caught_on_1600_days(runs):
    tripled = runs.query("forecast == 'odds × 3' and above_mm == 10 and days == 1600")
    assert tripled.groupby("lead_h")["no"].mean().min() >= 0.9


@pytest.mark.slow
def test_a_true_forecast_is_seldom_called_unreliable_at_any_lead():
    true = verdicts(range(60), forecasts=["true"])  # fewer runs cannot tell 6 % from 10 %
    assert true.groupby(["lead_h", "days", "above_mm"])["no"].mean().max() <= 0.1
    assert true.query("days == 1600 and above_mm == 0")["yes"].mean() >= 0.85


@pytest.mark.slow
def test_yes_is_said_only_where_wrong_odds_would_be_caught(runs):
    case = ["station", "lead_h", "days", "above_mm"]
    wrong = runs[runs["forecast"].isin(WRONG)]
    assert wrong.groupby(["forecast", "lead_h", "days", "above_mm"])["yes"].mean().max() <= SIZE
    passed = runs.query("forecast == 'true' and yes")[["seed", *case]]
    assert passed.merge(wrong).groupby(["forecast", "days"])["no"].mean().min() >= 0.9
    # Only on the mountain can six months hold enough heavy rain to tell.
    scarce = runs.query("days == 182 and above_mm == 10 and station != 'Pretend Peak'")
    assert len(scarce) and not scarce["yes"].any()


@pytest.mark.parametrize("events", [0, 1, 5, 9])
@pytest.mark.parametrize("rare", [0, 1])
def test_under_ten_days_of_a_kind_a_perfect_match_is_still_unclear(events, rare):
    p, y = np.full(2000, max(events, 0.5) / 2000), 1.0 * (np.arange(2000) < events)
    assert calibration_test(*((p, y) if rare else (1 - p, 1 - y))).reliable == "unclear"


def test_repeated_days_count_once():
    rng = np.random.default_rng(0)
    p = rng.beta(4, 4, 400)
    y = 1.0 * (rng.random(400) < p)
    assert calibration_test(p, y, np.arange(400)).variance_inflation < 1.3
    spells = calibration_test(p.repeat(4), y.repeat(4), np.arange(1600))
    assert spells.variance_inflation == pytest.approx(4, abs=1)


@pytest.mark.parametrize(
    ("fault", "spoil"),
    [
        ("too high", np.sqrt),
        ("too low", np.square),
        ("too sure", lambda p: p**2 / (p**2 + (1 - p) ** 2)),
        ("too cautious", lambda p: 0.25 + p / 2),
    ],
)
def test_the_fault_is_named(fault, spoil):
    rng = np.random.default_rng(1)
    p = rng.beta(2, 2, 1600)
    found = calibration_test(spoil(p), 1.0 * (rng.random(1600) < p))
    assert (found.reliable, found.fault) == ("no", fault)
