"""The sequential test, on outcomes that are drawn from known probabilities."""

import numpy as np
import pytest
from scipy.special import expit, logit, ndtr

from logitcore.studies.monitoring import TOO_HIGH, TOO_LOW, TOO_SURE, monitor


def alarm(seed, days, spoil=lambda log_odds: log_odds):
    """With errors that persist, and forecasts that are spoiled after the first year."""
    random = np.random.default_rng(seed)
    log_odds = random.normal(-0.5, 2, days)
    luck = np.convolve(random.normal(size=days + 2), np.ones(3) / np.sqrt(3), "valid")
    y = (logit(ndtr(luck)) < log_odds).astype(float)
    issued = np.concatenate([log_odds[:365], spoil(log_odds[365:])])
    return monitor(issued, y, expit(log_odds).mean(), 1461, np.zeros(days, dtype=bool)).alarm


def test_true_probabilities_rarely_raise_an_alarm_in_five_years():
    assert sum(bool(alarm(seed, 1826)) for seed in range(60)) <= 3


@pytest.mark.parametrize(
    ("spoil", "fault"),
    [(lambda x: x + 1.7, TOO_HIGH), (lambda x: x - 1.7, TOO_LOW), (lambda x: x[::-1], TOO_SURE)],
)
def test_a_fault_is_caught_named_and_dated(spoil, fault):
    caught = [found for seed in range(20) if (found := alarm(seed, 730, spoil))]
    assert sum(found.fault == fault for found in caught) >= 18
    assert np.median([abs(found.since - 365) for found in caught]) < 30
