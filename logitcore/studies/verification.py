"""Reliability, the score's parts, ROC and economic value of probability forecasts."""

from datetime import date

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from logitcore.archives.archive import Archive
from logitcore.fitting.scores import SCORES
from logitcore.inputs.cases import select_cases
from logitcore.inputs.data_warnings import notes_and_warnings
from logitcore.inputs.features import Array
from logitcore.inputs.setup import Setup
from logitcore.models.model import Model
from logitcore.studies import reference_forecasts
from logitcore.studies.calibration import (
    Days,
    calibration_test,
    consistency_resamples,
    recalibrated,
    soften_certainties,
)
from logitcore.studies.shared_model import seasonal_note
from logitcore.validation.intervals import Estimate, mean_interval, skill_interval
from logitcore.validation.measure import Measure
from logitcore.validation.tuning import Tuning

BAND_DRAWS = 400
COLUMNS = [
    *("station", "lead_h", "forecast", "n", "score", "skill", "skill_low", "skill_high"),
    *("auc", "calibration_p", "reliable"),
]


def reliability(p: Array, y: Array, days: Days = None) -> pd.DataFrame:
    """The observed frequency at each forecast, and where 95 % of reliable curves would lie."""
    levels, first = np.unique(p, return_index=True)
    shown = np.unique(np.linspace(0, len(levels) - 1, 2000).astype(int))
    levels, first = levels[shown], first[shown]
    draws = [
        recalibrated(p, drawn)[first] for drawn in consistency_resamples(p, y, days, BAND_DRAWS)
    ]
    low, high = np.quantile(draws, [0.025, 0.975], axis=0)
    observed = recalibrated(p, y)[first]
    return pd.DataFrame({"forecast": levels, "observed": observed, "low": low, "high": high})


def verify_at(
    archive: Archive, setup: Setup, tuning: Tuning, measure: Measure, test_from: date | None = None
) -> tuple[pd.DataFrame, list[str]]:
    """COLUMNS for the model that Explore shows, and for each other forecast; and notes.

    With `test_from`, all of them learn from the days before it, and are scored on the rest.
    """
    if test_from:
        forecasts = reference_forecasts.from_date(archive, setup, tuning, test_from, measure)
        remark = (
            f"Trained on the {len(forecasts.training_dates):,} days before {test_from}, and "
            f"tested on {len(forecasts.y):,} from then on."
        )
    else:
        model = Model.of(select_cases(archive, setup), tuning)
        forecasts = reference_forecasts.beside_model(archive, setup, model, None, measure)
        remark = seasonal_note(archive, setup, model.held_out, measure)
    yardstick, said = forecasts.yardstick, list(forecasts.notes)
    if yardstick.forecast:
        said.append(" ".join([f"Skill is against {yardstick.reference.phrase}.", *yardstick.notes]))
    if remark:
        said.append(remark)
    notes = notes_and_warnings(said, forecasts.warnings, setup.place)
    return verification_table(setup, forecasts), notes


def verification_table(setup: Setup, forecasts: reference_forecasts.Forecasts) -> pd.DataFrame:
    """COLUMNS, with a row for each of a set-up's forecasts."""
    y, place, rows = forecasts.y, (setup.station, setup.lead), []
    for name, key in forecasts.keys.items():
        held_out, p = forecasts.measured(name), forecasts[name].without_fold_drift()
        test = calibration_test(p, y, forecasts.days)
        measures = (held_out.scores().mean(), *held_out.skill(), roc_area(roc(p, y)))
        rows.append((*place, key, len(y), *measures, test.p_value, test.reliable))
    return pd.DataFrame(rows, columns=COLUMNS)


def noise_floor(p: Array, y: Array, score: str, days: Days = None) -> Estimate:
    """The miscalibration that a reliable forecast is charged by chance, and its 95 % range."""
    rule, meant = SCORES[score].of_probability, soften_certainties(p, y)
    charged = [
        (rule(meant, drawn) - rule(recalibrated(p, drawn), drawn)).mean()
        for drawn in consistency_resamples(p, y, days, BAND_DRAWS)
    ]
    return Estimate(float(np.mean(charged)), *np.quantile(charged, [0.025, 0.975]).tolist())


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
    """The area under a curve from `roc`."""
    return float(np.trapezoid(curve["hit_rate"], curve["false_alarm_rate"]))


def roc_area_interval(p: Array, y: Array, dated: bool = True) -> Estimate:
    """The ROC area with its interval (DeLong et al., 1988), taken in log-odds to stay below 1."""
    area, ranks, shares = roc_area(roc(p, y)), _ranks(p), np.empty(len(y))
    if not 1e-9 < area < 1 - 1e-9:
        return Estimate(area, np.nan, np.nan)
    for kind in (y == 1, y == 0):
        below = (ranks[kind] - _ranks(p[kind])) / (~kind).sum()
        shares[kind] = (below - below.mean()) / kind.mean()
    _, low, high = mean_interval(np.where(y == 1, shares, -shares), y, dated)
    return Estimate(
        area, *expit(logit(area) + np.array([low, high]) / (area * (1 - area))).tolist()
    )


def _ranks(values: Array) -> Array:
    """Ranks from 1, with ties averaged. scipy.stats has them too, but is slow to import."""
    return np.asarray(pd.Series(values).rank(), dtype=np.float64)


def value_at_base_rate(p: Array, y: Array, dated: bool = True) -> Estimate:
    """The economic value where cost ÷ loss is the base rate, and a reliable forecast's is greatest.

    The ratio is fixed beforehand: the curve's highest point is highest partly by luck.
    """
    stake = np.abs(y - y.mean())
    # Always and never protecting cost the same here, so climatology errs on half of each kind.
    return skill_interval(stake * ((p > y.mean()) != y), stake / 2, y, dated)


def economic_value(p: Array, y: Array) -> pd.DataFrame:
    """The value of protecting when p exceeds `cost_loss`: 0 is climatology's, and 1 is perfect."""
    ratio = np.arange(1, 100) / 100
    protects = p > ratio[:, None]
    expense = np.where(protects, ratio[:, None], y).mean(axis=1)
    climatology, perfect = np.minimum(ratio, y.mean()), ratio * y.mean()
    return pd.DataFrame(
        {"cost_loss": ratio, "value": (climatology - expense) / (climatology - perfect)}
    )
