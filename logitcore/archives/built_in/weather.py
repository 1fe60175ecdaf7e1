"""Made-up weather in which the true probability of rain is known at every lead.

Moisture, pressure and temperature are each a sum of independent, persistent Gaussian layers. Layer
k can be foreseen k days ahead and no further. What is known at a lead is therefore independent of
what is not, and the probability of rain is a Gaussian integral over the unknown layers.
"""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Climate:
    """The constants of one simulated station. Pressures are in hPa and temperatures in °C."""

    wetness: float
    """Mean rain potential. At 0, about half of the days are wet."""
    summer_wetness: float
    """What midsummer adds to the potential, and midwinter takes away."""
    rain_mm: float
    """The amount that falls at a potential of 1."""
    mslp: float
    mslp_sd: float
    t2m: float
    summer_t2m: float
    t2m_sd: float


CLIMATES = {
    "Fablehaven": Climate(0.15, -0.25, 4.0, 1013.5, 9.0, 9.5, 6.5, 2.2),  # A coast, wet in winter.
    "Mockford": Climate(-0.25, 0.12, 4.4, 1015.5, 7.5, 10.5, 9.5, 3.6),  # A dry plain.
    "Pretend Peak": Climate(-0.05, 0.32, 6.2, 1015.0, 7.0, 3.5, 8.5, 3.8),  # Wet in summer.
}

MOISTURE, PRESSURE, TEMPERATURE = range(3)
# The share of each field's variance that can be foreseen 0, 1, … 10 days ahead.
KNOWN = np.array(
    [
        [1, 0.85, 0.82, 0.78, 0.72, 0.63, 0.50, 0.37, 0.25, 0.16, 0.09],
        [1, 0.99, 0.97, 0.93, 0.86, 0.76, 0.63, 0.50, 0.37, 0.26, 0.17],
        [1, 0.93, 0.90, 0.86, 0.80, 0.72, 0.62, 0.51, 0.40, 0.30, 0.22],
    ]
)
# Each layer's correlation from one day to the next: what is foreseen longest changes slowest.
_PERSISTENCE = np.linspace([0.15, 0.55, 0.5], [0.8, 0.93, 0.92], KNOWN.shape[1], axis=1)

SKEW = 1.7
_LOWS_BRING_RAIN = 0.2
_WETTEST_HPA = 1012.0
_CURVATURE = 0.0028  # Rain potential per hPa².
_STEPS_PER_MM = 10
_NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(48)

STATE = ("state_potential", "state_mslp")


def draw_anomalies(rng: np.random.Generator, days: int) -> Floats:
    """Standardised anomalies by [field, days ahead, date]. 0 days ahead is what happens."""
    layers = rng.standard_normal((days, *KNOWN.shape))
    layers[1:] *= np.sqrt(1 - _PERSISTENCE**2)
    for day in range(1, days):
        layers[day] += _PERSISTENCE * layers[day - 1]
    layers *= np.sqrt(-np.diff(KNOWN, append=0))
    return layers[..., ::-1].cumsum(axis=-1)[..., ::-1].transpose(1, 2, 0)


def fields(climate: Climate, summer: Floats, anomalies: Floats) -> tuple[Floats, Floats, Floats]:
    """Rain potential, pressure (hPa) and temperature (°C). `summer` runs from −1 to 1."""
    moisture, pressure, temperature = anomalies
    usual = climate.wetness + climate.summer_wetness * summer
    return (
        usual + moisture - _LOWS_BRING_RAIN * pressure,
        climate.mslp + climate.mslp_sd * pressure,
        climate.t2m + climate.summer_t2m * summer + climate.t2m_sd * temperature,
    )


def observe(climate: Climate, potential: Floats, mslp: Floats) -> Floats:
    """The gauge's reading in mm, rounded up to its next step."""
    amount = climate.rain_mm * np.maximum(potential + _pressure_effect(climate, mslp), 0) ** SKEW
    return np.ceil(amount * _STEPS_PER_MM) / _STEPS_PER_MM


def true_probability(rows: pd.DataFrame, threshold: float) -> Floats:
    """The probability that `obs` exceeds `threshold`, given what could be known at each lead."""
    from scipy.special import ndtr  # Slow to import, and reading an archive does without it.

    if threshold < 0:
        return np.ones(len(rows))
    probability = np.empty(len(rows))
    state = rows[list(STATE)].to_numpy()
    groups: dict = rows.groupby(["station", "lead_h"]).indices
    for (station, lead), where in groups.items():
        climate = CLIMATES[station]
        unknown = np.sqrt(1 - KNOWN[:, lead // 24])
        needed = (_step_at_or_below(threshold) / climate.rain_mm) ** (1 / SKEW)
        # Unknown moisture integrates in closed form; unknown pressure, being curved, by quadrature.
        surprise = unknown[PRESSURE] * _NODES
        potential = state[where, :1] - _LOWS_BRING_RAIN * surprise
        potential += _pressure_effect(climate, state[where, 1:] + climate.mslp_sd * surprise)
        probability[where] = ndtr((potential - needed) / unknown[MOISTURE]) @ _WEIGHTS
    return np.minimum(probability / _WEIGHTS.sum(), 1)


def _pressure_effect(climate: Climate, mslp: Floats) -> Floats:
    """What pressure adds to the potential, unknown to the rain forecasts. Zero on average."""
    mean_square = (climate.mslp - _WETTEST_HPA) ** 2 + climate.mslp_sd**2
    return _CURVATURE * (mean_square - (mslp - _WETTEST_HPA) ** 2)


def _step_at_or_below(threshold: float) -> float:
    """A reading exceeds `threshold` exactly when the unrounded amount exceeds this."""
    if not math.isfinite(threshold):
        return threshold
    steps = round(threshold * _STEPS_PER_MM)
    return (steps - (steps / _STEPS_PER_MM > threshold)) / _STEPS_PER_MM
