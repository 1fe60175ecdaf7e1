"""A test of calibration that allows for autocorrelated errors, and isotonic recalibration."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq, isotonic_regression
from scipy.special import chdtrc, chdtri, expit, logit, ndtri, rel_entr

from logitcore.inputs.data_warnings import FEW_EVENTS
from logitcore.inputs.features import Array

Days = NDArray[np.int64] | None  # each day's number, or None where rows have no dates

SIZE, SIZE_WITH_FEW_EVENTS = 0.05, 0.001
SHARES = {"level": 0.5, "slope": 0.25, "bin": 0.25}  # of the size, for each kind of fault
ODDS_FACTOR, POWER = 3, 0.9  # "yes" needs this chance of catching odds that are off by this factor
MEMORY_DAYS, BINS = 20, 6
NEAREST_TO_CERTAIN, COARSEST_ROUNDING = 1e-6, 0.1


class ForecastBin(NamedTuple):
    """The days whose forecast lies from `first` to `last`, with its mean and the event's share."""

    first: float
    last: float
    days: int
    forecast: float
    observed: float
    effective_days: float
    """As many independent days with one forecast would tell as much."""

    def deviance(self, observed: float) -> float:
        """The binomial deviance of this observed frequency from the mean forecast."""
        apart = rel_entr([observed, 1 - observed], [self.forecast, 1 - self.forecast])
        return float(2 * self.effective_days * max(apart.sum(), 0))

    @property
    def p_value(self) -> float:
        return float(chdtrc(1, self.deviance(self.observed)))

    @property
    def is_beyond_chance(self) -> bool:
        """Whether the observed frequency lies outside its `consistency_interval`."""
        return self.p_value < SIZE

    def consistency_interval(self, size: float = SIZE) -> tuple[float, float]:
        """The observed frequencies outside which a reliable forecast falls with chance `size`."""

        def excess(observed: float) -> float:
            return self.deviance(observed) - float(chdtri(1, size))

        low, high = (
            brentq(excess, end, self.forecast) if excess(end) > 0 else end for end in (0, 1)
        )
        return low, high


@dataclass(frozen=True)
class Calibration:
    """The result of `calibration_test`."""

    p_value: float
    reliable: str
    """"yes", "no" or "unclear"."""
    fault: str
    """The likeliest: "too high", "too low", "too sure", "too cautious" or "uneven"."""
    overall: ForecastBin
    worst: ForecastBin
    """The bin that shows the fault best."""
    variance_inflation: float
    """How many days tell as much as one independent day."""
    evidence: dict[str, float]
    """Each test's normal deviate, over the largest put down to chance. Above 1, it says "no"."""

    @property
    def shown_by(self) -> ForecastBin | None:
        """Under a "no", the bin that shows the fault, if one does by itself."""
        return self.worst if self.reliable == "no" and self.worst.is_beyond_chance else None


def recalibrated(forecast: Array, outcome: Array) -> Array:
    """The isotonic regression of `outcome` on the probabilities `forecast`, a value a day.

    It is the best non-decreasing function of the forecast (CORP; Dimitriadis et al., 2021).
    """
    _, level, counts = np.unique(forecast, return_inverse=True, return_counts=True)
    frequency = np.bincount(level, outcome) / counts
    return np.clip(isotonic_regression(frequency, weights=counts).x[level], 0, 1)


def calibration_test(forecast: Array, y: Array, days: Days = None) -> Calibration:
    """Whether the probabilities `forecast` are reliable for the outcomes `y` of 0 and 1.

    Likelihood ratios test the level, the slope and bins of the forecast's range. Each is scaled
    down by the errors' autocorrelation over `days`, and Bonferroni's rule joins them.
    """
    p = soften_certainties(forecast, y)
    variance, eta = p * (1 - p), logit(p)
    line = _logistic_fit(eta, y)
    autocorrelation = _Autocorrelation.around(line, y, days)
    forecast_bin = partial(_forecast_bin, forecast, p, y, autocorrelation)

    overall = forecast_bin(np.ones(len(y), dtype=bool))
    parts = [forecast_bin(inside) for inside in _bins(forecast, variance)] or [overall]
    worst = max(parts, key=lambda part: part.deviance(part.observed))

    lean = (eta - np.average(eta, weights=variance)) * np.sqrt(variance)
    gain = 2 * (_loss(_logistic_fit(eta, y, slope=False), y) - _loss(line, y))
    p_values = {
        "level": overall.p_value,
        "slope": float(chdtrc(1, max(gain, 0) / autocorrelation.inflation(lean))),
        "bin": worst.p_value * len(parts),
    }
    p_values = {kind: value / SHARES[kind] for kind, value in p_values.items()}
    p_value = min(1.0, *p_values.values())

    few = min(y.sum(), len(y) - y.sum()) < FEW_EVENTS
    size = SIZE_WITH_FEW_EVENTS if few else SIZE
    if p_value < size:
        reliable = "no"
    else:
        reliable = "yes" if not few and _has_power(eta, overall) else "unclear"

    if (
        p_values["level"] <= max(min(p_values.values()), SIZE**2)
        and overall.p_value < p_values["slope"]
    ):
        fault, worst = "too high" if overall.forecast > overall.observed else "too low", overall
    elif p_values["slope"] <= max(p_values["bin"], SIZE**2):
        fault = (
            "too sure"
            if line.std() < eta.std() or line @ (eta - eta.mean()) < 0
            else "too cautious"
        )
    else:
        fault = "uneven"
    inflation = autocorrelation.inflation(np.sqrt(variance))
    tests = {"level": 1 / SHARES["level"], "slope": 1 / SHARES["slope"]}
    tests["bin"] = len(parts) / SHARES["bin"]  # Bonferroni's factors
    evidence = {
        kind: float(ndtri(p_values[kind] / factor / 2) / ndtri(size / factor / 2))
        for kind, factor in tests.items()
    }
    return Calibration(p_value, reliable, fault, overall, worst, inflation, evidence)


def forecast_bins(forecast: Array, y: Array, days: Days = None) -> list[ForecastBin]:
    """The groups of days that `calibration_test` looks at, from the lowest forecasts up."""
    p = soften_certainties(forecast, y)
    autocorrelation = _Autocorrelation.around(_logistic_fit(logit(p), y), y, days)
    group = _groups(forecast, p * (1 - p))
    return [_forecast_bin(forecast, p, y, autocorrelation, group == n) for n in np.unique(group)]


def soften_certainties(forecast: Array, y: Array) -> Array:
    """The probabilities `forecast`, with 0 and 1 moved towards the frequency of the outcomes `y`.

    A rounded forecast says 0 for anything below half a step, so it may move that far.
    """
    step = np.diff(np.unique(np.append(forecast.round(9), [0, 1]))).min()
    slack = step / 2 if step < COARSEST_ROUNDING + 1e-9 else 0
    p = forecast.copy()
    for end in (0, 1):
        if (certain := forecast == end).any():
            p[certain] = np.clip(y[certain].mean(), end - slack, end + slack)
    return np.clip(p, NEAREST_TO_CERTAIN, 1 - NEAREST_TO_CERTAIN)


def consistency_resamples(forecast: Array, y: Array, days: Days, draws: int) -> Iterator[Array]:
    """`draws` seeded series of outcomes for which the probabilities `forecast` are reliable.

    Their errors are as autocorrelated over `days` as those of the real outcomes `y`.
    """
    rng, p = np.random.default_rng(0), soften_certainties(forecast, y)
    inflation = calibration_test(forecast, y, days).variance_inflation
    gaps = np.ones(len(p)) if days is None else np.diff(days, prepend=days[0])
    # A day keeps the luck of the day before with the probability that gives this inflation.
    keeps = ((inflation - 1) / (inflation + 1)) ** np.maximum(gaps, 1)
    for _ in range(draws):
        luck, fresh = rng.random(len(p)), rng.random(len(p)) >= keeps
        yield (luck[np.maximum.accumulate(fresh * np.arange(len(p)))] < p).astype(float)


class _Autocorrelation:
    """The correlation of errors that lie some calendar days apart."""

    def __init__(self, errors: Array, variance: Array, days: Days) -> None:
        self.lags: list[tuple[NDArray[np.intp], NDArray[np.intp], float]] = []
        if days is None:
            return
        scale = np.sqrt(variance * (errors @ errors) / variance.sum())
        for lag in range(1, min(MEMORY_DAYS, len(days) // 10) + 1):
            later = np.searchsorted(days, days + lag).clip(max=len(days) - 1)
            first = np.flatnonzero(days[later] == days + lag)
            if (possible := scale[first] @ scale[later[first]]) > 0:
                correlation = errors[first] @ errors[later[first]] / possible
                # Beyond the first lag without correlation there is only noise (Geyer, 1992).
                if correlation <= 0:
                    break
                self.lags.append((first, later[first], min(correlation, 1)))

    @classmethod
    def around(cls, log_odds: Array, y: Array, days: Days) -> "_Autocorrelation":
        return cls(y - expit(log_odds), expit(log_odds) * expit(-log_odds), days)

    def inflation(self, weights: Array) -> float:
        """The variance of a weighted sum of standardised errors, over that on independent days."""
        shared = sum(2 * rho * weights[a] @ weights[b] for a, b, rho in self.lags)
        return float(1 + shared / (weights @ weights)) if shared > 0 else 1.0


def _forecast_bin(
    forecast: Array, p: Array, y: Array, errors: _Autocorrelation, inside: NDArray[np.bool_]
) -> ForecastBin:
    """The days `inside`. `p` is the `forecast` with its certainties softened."""
    variance, mean, count = p * (1 - p), p[inside].mean(), int(inside.sum())
    spread = variance[inside].sum() * errors.inflation(np.sqrt(variance) * inside)
    ends = forecast[inside].min(), forecast[inside].max()
    effective_days = count**2 * mean * (1 - mean) / spread
    return ForecastBin(*ends, count, mean, y[inside].mean(), effective_days)


def _groups(forecast: Array, variance: Array) -> NDArray[np.intp]:
    """Each day's group of like forecasts. The groups each hold as much information."""
    _, level = np.unique(forecast, return_inverse=True)
    weight = np.bincount(level, variance)
    group = (BINS * (weight.cumsum() - weight / 2) / weight.sum()).astype(int)
    return np.unique(group.clip(max=BINS - 1), return_inverse=True)[1][level]


def _bins(forecast: Array, variance: Array) -> Iterator[NDArray[np.bool_]]:
    """Runs of neighbouring groups; and the certain days."""
    group = _groups(forecast, variance)
    for width in range(1, min(group.max(), BINS // 2) + 1):
        for first in range(group.max() + 2 - width):
            yield (first <= group) & (group < first + width)
    yield from (forecast == end for end in (0, 1) if end in forecast)


def _has_power(eta: Array, overall: ForecastBin) -> bool:
    """Whether odds that are too high or too low would show, and these days speak against both."""
    critical = np.sqrt(chdtri(1, SIZE * SHARES["level"]))
    for shift in np.log(ODDS_FACTOR) * np.array([-1, 1]):
        wrong = float(expit(eta + shift).mean())
        if np.sqrt(overall.deviance(wrong)) < critical + ndtri(POWER):
            return False
        if overall._replace(forecast=wrong).p_value > SIZE:
            return False
    return True


def _loss(eta: Array, y: Array) -> float:
    return float(np.logaddexp(0, np.where(y == 1, -eta, eta)).sum())


def _logistic_fit(eta: Array, y: Array, slope: bool = True) -> Array:
    """The log-odds with the best shift and slope. Damped steps stay finite on separable days."""
    X = np.column_stack([np.ones(len(y)), eta - eta.mean()][: 1 + slope])
    for _ in range(50):
        p = expit(eta)
        step = X @ np.linalg.solve(
            (X.T * p * (1 - p)) @ X + 1e-6 * np.eye(1 + slope), X.T @ (y - p)
        )
        before = _loss(eta, y)
        while _loss(eta + step, y) > before:
            step /= 2
        eta = eta + step
        if before - _loss(eta, y) < 1e-4:
            break
    return eta
