"""95 % intervals for mean scores and for skill, which allow for persistent weather."""

from typing import NamedTuple

import numpy as np
from scipy.special import chdtri, stdtrit

from logitcore.inputs.features import Array

RUNS = 10
MANY_EVENTS = 100
# A difference of scores, summed over all days, that proves nothing: a likelihood ratio of 1.1. The
# solver's tolerance and the leave-one-out formula err by less, but the same way on every day.
RESOLUTION = 0.1
WILD = 7.0  # nats: a miss at odds of over a thousand to one


class Estimate(NamedTuple):
    """A value with the ends of its 95 % interval."""

    value: float
    low: float
    high: float


def luckiest_gain(candidates: int, chance: float) -> float:
    """The nats, over all days, that the luckiest of so many useless inputs gains by this chance."""
    return float(chdtri(1, chance / candidates) / 2)


def standard_error(daily: Array, dated: bool = True) -> float:
    """The standard error of the mean, from ten long runs of days, which are nearly independent.

    Ten numbers can agree by chance, so it is never taken below that of independent days.
    """
    samples = [daily]
    if dated and len(daily) > RUNS:
        lengths = (len(daily) + np.arange(RUNS)[::-1]) // RUNS  # the longer runs come first
        samples.append(np.add.reduceat(daily, lengths.cumsum() - lengths) / lengths)
    return float(max(sample.std(ddof=1) / np.sqrt(len(sample)) for sample in samples))


def mean_interval(daily: Array, y: Array, dated: bool = True) -> Estimate:
    """The mean of daily differences of scores. `y` says on which days the event came."""
    if not np.isfinite(daily).all():
        return Estimate(float(daily.mean()), np.nan, np.nan)
    # The folds share their training days, and a short record may lack the bad misses that a mean
    # score hangs on. Both allowances were set on the simulator (`make bench-honesty`).
    rarer = max(min(y.sum(), len(y) - y.sum()), 1)
    widening = 1 + 2 / np.sqrt(rarer)
    unseen_misses = 2 * np.abs(daily).max() / len(daily) * min(1, MANY_EVENTS / rarer)
    freedom = min(RUNS, len(daily)) - 1 if dated else len(daily) - 1
    half = widening * stdtrit(freedom, 0.975) * standard_error(daily, dated) + unseen_misses
    mean = daily.mean()
    return _resolved(Estimate(float(mean), float(mean - half), float(mean + half)), len(daily))


def skill_interval(daily: Array, reference: Array, y: Array, dated: bool = True) -> Estimate:
    """1 − score / reference. The interval is taken for the ratio's logarithm, so stays below 1.

    A wild miss would widen it on both sides. But a forecast is no better than with its misses cut
    down to WILD, so the interval of that one limits the upper end; and the reference's, the lower.
    """
    if not np.isfinite(daily).all() or not daily.mean() > 0:
        return Estimate(float(1 - daily.mean() / reference.mean()), np.nan, np.nan)
    value, low, high = _by_logarithm(daily, reference, y, dated)
    if daily.max() > WILD:
        high = min(high, _by_logarithm(daily.clip(max=WILD), reference, y, dated).high)
    if WILD < reference.max() < np.inf:
        low = max(low, _by_logarithm(daily, reference.clip(max=WILD), y, dated).low)
    return _resolved(Estimate(value, low, high), len(daily))


def _by_logarithm(daily: Array, reference: Array, y: Array, dated: bool) -> Estimate:
    _, low, high = mean_interval(daily / daily.mean() - reference / reference.mean(), y, dated)
    ratios = daily.mean() / reference.mean() * np.exp([0, high, low])
    return Estimate(*(1 - ratios).tolist())


def _resolved(found: Estimate, days: int) -> Estimate:
    """The interval, stretched to 0 if the mean is too small to be told from it, however steady."""
    if abs(found.value) * days >= RESOLUTION:
        return found
    return Estimate(found.value, min(found.low, 0.0), max(found.high, 0.0))
