"""A sequential test of whether a fixed model's probabilities still fit the outcomes.

Each day, likelihood ratios over the latest 14, 20, 28, … days ask whether the event came more or
less often than forecast, or the gain on climatology fell short of what the forecasts expected.
The constants were set with `python -m benchmarks.honesty monitoring`.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import expit, logit

from logitcore.inputs.features import Array

TOO_LOW, TOO_HIGH, TOO_SURE = "too low", "too high", "too sure"
SHIFTS = np.array([0.2, 0.35, 0.55, 0.8, 1.2, 1.8, 2.6])  # of the log-odds
SHRINKAGES = np.array([0.1, 0.2, 0.3, 0.45, 0.7, 1.0])  # shares of the way back to climatology
FURTHEST = 4.0  # log-odds from climatology that count, so that one wild miss is no alarm
SHORTEST = 14  # days
LIMIT, LIMIT_GROWTH = 8.5, 5.0  # of the deviance: for one look, and with the log of their number
ESTIMATION = 1.5  # times the error that the training days leave in an intercept's variance
UNSEEN_SEASON = 0.5  # log-odds by which a sound model may be off at a time of year it never saw
MISFIT = 0.15  # the same at any time, since no model has the true form
ODDS_FACTOR = 3  # a "yes" rules out odds that are off by this much
SEASON_DAYS = 91


@dataclass(frozen=True, eq=False)
class Alarm:
    """The fault that went beyond chance. Days are positions in the watched record."""

    fault: str
    since: int
    """The likeliest first day of the fault."""
    raised: int
    """The first day on which any evidence passed the limit."""
    until: int
    """The last day on which its evidence was beyond the limit."""


@dataclass(frozen=True, eq=False)
class Monitoring:
    """The result of `monitor`."""

    evidence: dict[str, Array]
    """For each fault and day: the normal deviate, over the largest that is put down to chance."""
    alarm: Alarm | None
    is_close: bool
    """Whether the record rules out odds that are off by ODDS_FACTOR throughout."""


def monitor(
    log_odds: Array,
    y: Array,
    base_rate: float,
    training_days: int,
    unseen_season: NDArray[np.bool_],
) -> Monitoring:
    """Watch finite forecasts in their order.

    Args:
        base_rate: the event's frequency in training.
        training_days: how many the model had. With few, it is allowed to be further off.
        unseen_season: the days at a time of year that training did not cover.
    """
    p, ones = expit(log_odds), np.ones(len(y))
    variance, inflation = p * (1 - p), _inflation(y - p)
    tilts = {
        TOO_LOW: np.outer(SHIFTS, ones),
        TOO_HIGH: np.outer(-SHIFTS, ones),
        TOO_SURE: np.outer(SHRINKAGES, (logit(base_rate) - log_odds).clip(-FURTHEST, FURTHEST)),
    }
    # Log likelihood ratios of each tilted forecast against the model's, summed from the first day.
    ratios = {
        fault: _summed(tilt * y - np.log1p(p * np.expm1(tilt))) for fault, tilt in tilts.items()
    }
    information, unseen = _summed(variance), _summed(variance * unseen_season)
    rarer = _summed(y if base_rate < 0.5 else 1 - y) / min(base_rate, 1 - base_rate)

    ends, evidence = np.arange(1, len(y) + 1), {fault: np.zeros(len(y)) for fault in tilts}
    dispersion = ones
    for length in _window_lengths(len(y)):
        starts = (ends - length).clip(min=0)
        known = np.maximum(information[ends] - information[starts], 1e-9)
        # A window that is rich in the rarer outcome outweighs the training record sooner.
        weight = np.maximum(ends - starts, rarer[ends] - rarer[starts]) / training_days
        # An error of the model itself is the same every day, and so never averages out.
        dispersion = (
            inflation * (1 + ESTIMATION * weight)
            + (UNSEEN_SEASON * (unseen[ends] - unseen[starts])) ** 2 / known
            + MISFIT**2 * known
        )
        # Short windows are looked at many times, and at least a year of looks is allowed for.
        looks = np.maximum(ends, 365) / np.maximum(ends - starts, SHORTEST)
        limit = dispersion * (LIMIT + LIMIT_GROWTH * np.log(looks))
        for fault, summed in ratios.items():
            deviance = 2 * (summed[:, ends] - summed[:, starts]).max(axis=0)
            evidence[fault] = np.maximum(evidence[fault], np.sqrt(deviance.clip(min=0) / limit))

    known = max(information[-1], 1e-9)
    furthest = abs((y - p).sum()) / known + 1.645 * np.sqrt(dispersion[-1] / known)
    return Monitoring(evidence, _alarm(evidence, ratios), bool(furthest < np.log(ODDS_FACTOR)))


def _alarm(evidence: dict[str, Array], ratios: dict[str, Array]) -> Alarm | None:
    fault = max(evidence, key=lambda name: evidence[name].max())
    if evidence[fault].max() <= 1:
        return None
    raised = int(np.argmax(np.max(list(evidence.values()), axis=0) > 1))
    beyond, peak = np.flatnonzero(evidence[fault] > 1), int(evidence[fault].argmax())
    gained = ratios[fault][:, [peak + 1]] - ratios[fault][:, : raised + 1]
    return Alarm(fault, int(gained.max(axis=0).argmax()), raised, int(beyond[-1]))


def _summed(daily: Array) -> Array:
    """Running sums along the last axis, from a first entry of 0."""
    return np.insert(daily.cumsum(axis=-1), 0, 0, axis=-1)


def _window_lengths(days: int) -> list[int]:
    """Rising by a factor of √2, and ending with all the days."""
    lengths = (round(SHORTEST * 2 ** (step / 2)) for step in range(40))
    return [*(length for length in lengths if length < days), days]


def _inflation(errors: Array) -> float:
    """How many days tell as much as one independent day.

    The errors' slow part is taken out first, or a lasting fault would pass for persistent weather.
    """
    slow = pd.Series(errors).rolling(SEASON_DAYS, center=True, min_periods=1).mean()
    fast = errors - slow.to_numpy()
    correlation = float(np.clip(fast[1:] @ fast[:-1] / max(float(fast @ fast), 1e-12), 0, 0.9))
    return 1 + 2 * correlation / (1 - max(correlation, 0.5))
