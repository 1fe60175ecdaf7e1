"""Reliability, the score's parts, ROC and economic value of probability forecasts."""

import numpy as np
import pandas as pd
from scipy.optimize import isotonic_regression

from logitcore.archives.archive import Archive
from logitcore.fitting import SCORES
from logitcore.models.inputs import Array
from logitcore.models.intervals import skill_interval
from logitcore.models.recipe import Recipe
from logitcore.models.setup import Setup
from logitcore.studies import rivals

BAND_DRAWS = 400
COLUMNS = [
    *("station", "lead_h", "forecast", "n", "score", "skill", "skill_low", "skill_high"),
    *("auc", "calibration_p", "reliable"),
]


def recalibrated(forecast: Array, outcome: Array) -> Array:
    """The best non-decreasing function of the forecast (CORP; Dimitriadis et al., 2021)."""
    _, level, counts = np.unique(forecast, return_inverse=True, return_counts=True)
    frequency = np.bincount(level, outcome) / counts
    return np.clip(isotonic_regression(frequency, weights=counts).x[level], 0, 1)


def reliability(p: Array, y: Array, seed: int = 0) -> pd.DataFrame:
    """The observed frequency at each forecast, and where 90 % of reliable curves would lie."""
    rng = np.random.default_rng(seed)
    levels, first = np.unique(p, return_index=True)
    shown = np.unique(np.linspace(0, len(levels) - 1, 2000).astype(int))
    levels, first = levels[shown], first[shown]
    draws = [
        recalibrated(p, (rng.random(len(p)) < p).astype(float))[first] for _ in range(BAND_DRAWS)
    ]
    low, high = np.quantile(draws, [0.05, 0.95], axis=0)
    observed = recalibrated(p, y)[first]
    return pd.DataFrame({"forecast": levels, "observed": observed, "low": low, "high": high})


def share_in_band(curve: pd.DataFrame) -> float:
    return float(curve["observed"].between(curve["low"], curve["high"]).mean())


def verdict(curve: pd.DataFrame) -> str:
    """A reliable forecast seldom keeps less than 80 % of its curve in the band."""
    inside = share_in_band(curve)
    return "yes" if inside >= 0.8 else "no" if inside < 0.6 else "unclear"


def verify_at(
    archive: Archive, setup: Setup, score: str = "ignorance"
) -> tuple[pd.DataFrame, list[str]]:
    """A row for the model and for each rival, on days held out in ten folds; and notes."""
    forecasts, rows = rivals.refitted(archive, setup, Recipe()), []
    reference = forecasts.scores(rivals.CLIMATOLOGY, score)
    for name, key in forecasts.keys.items():
        p, daily = forecasts.probability(name), forecasts.scores(name, score)
        skill = skill_interval(daily, reference, forecasts.y)
        area = roc_area(roc(p, forecasts.y))
        rows.append(
            (
                setup.station,
                setup.lead,
                key,
                len(p),
                daily.mean(),
                *skill,
                area,
                np.nan,
                verdict(reliability(p, forecasts.y)),
            )
        )
    return pd.DataFrame(rows, columns=COLUMNS), [f"{setup.place}: {n}" for n in forecasts.notes]


def decomposition(p: Array, y: Array, score: str, mean_score: float) -> dict[str, float]:
    """score = uncertainty − resolution + miscalibration.

    `mean_score` is passed in, since it comes from log-odds, where p may have rounded to 1.
    """
    rule = SCORES[score]
    uncertainty = float(rule.of_probability(np.full(len(y), y.mean()), y).mean())
    calibrated = float(rule.of_probability(recalibrated(p, y), y).mean())
    return {
        "uncertainty": uncertainty,
        "resolution": uncertainty - calibrated,
        "miscalibration": mean_score - calibrated,
        "score": mean_score,
    }


def roc(p: Array, y: Array) -> pd.DataFrame:
    """Hit and false-alarm rates of warning at or above each probability."""
    levels, level = np.unique(-p, return_inverse=True)
    hits, alarms = (
        np.append(0, np.bincount(level, kind).cumsum() / kind.sum()) for kind in (y, 1 - y)
    )
    columns = {
        "warn_from": np.append(np.inf, -levels),
        "false_alarm_rate": alarms,
        "hit_rate": hits,
    }
    return pd.DataFrame(columns)


def roc_area(curve: pd.DataFrame) -> float:
    return float(np.trapezoid(curve["hit_rate"], curve["false_alarm_rate"]))


def economic_value(p: Array, y: Array) -> pd.DataFrame:
    """For a user who protects when p exceeds cost/loss: 0 is climatology's saving, 1 is perfect."""
    ratio = np.arange(1, 100) / 100
    protects = p > ratio[:, None]
    expense = np.where(protects, ratio[:, None], y).mean(axis=1)
    climatology, perfect = np.minimum(ratio, y.mean()), ratio * y.mean()
    return pd.DataFrame(
        {"cost_loss": ratio, "value": (climatology - expense) / (climatology - perfect)}
    )
