"""Rain of short steps, summed to longer periods. A period that lacks a step is missing."""

from dataclasses import replace

import numpy as np
import pandas as pd

from logitcore.archives.files import thresholds
from logitcore.archives.files.apply.log import KEYS, SUMMING, Log
from logitcore.archives.files.apply.numbers import Floats
from logitcore.archives.files.apply.records import (
    Records,
    clock,
    forecast_steps,
    gaps,
    gauge_step,
    moved,
    rain_columns,
    usual,
)
from logitcore.archives.files.apply.times import DAY, clocks
from logitcore.archives.files.plan.plan import SPREADS, Plan
from logitcore.archives.findings import Question, Remedy
from logitcore.errors import InputError
from logitcore.words import listed


def _sums(
    groups: np.ndarray, ends: pd.Series, steps: Floats, values: Floats, hours: float
) -> Floats:
    """For each row, its group's sum over the `hours` up to its end, if the steps fill them."""
    seconds = (ends - ends.min()).to_numpy("timedelta64[s]").astype(np.int64)
    places = groups * (seconds.max() + 10**6) + seconds
    order = places.argsort()
    places, steps, values = places[order], np.round(steps[order] * 3600), values[order]
    first = np.searchsorted(places, places - round(hours * 3600), side="right")

    def within(amounts: np.ndarray) -> np.ndarray:
        totals = np.cumsum(amounts, axis=0)
        return totals - totals[first] + amounts[first]

    joined = np.diff(places, prepend=places[0]) == steps
    whole = (within(steps) == round(hours * 3600)) & (within(~joined) == ~joined[first])
    sums = np.empty(values.shape)
    for n, column in enumerate(values.T):
        known = whole & (within(np.isnan(column).astype(int)) == 0)
        # Rounding keeps 0.1 + 0.2 from exceeding a threshold of 0.3.
        sums[order, n] = np.where(known, within(np.nan_to_num(column)).round(6) + 0.0, np.nan)
    return sums


def sum_forecasts(records: Records, plan: Plan, log: Log) -> Records:
    """The records with forecasts over the observations' period, where the plan says so."""
    table, hours = records.forecasts, plan.period_hours
    if table is None:
        return records
    if plan.sum_forecasts:
        table = _forecast_sums(table, plan, list(records.rivals), log)
    if plan.forecast_end is not None:
        late, nearest = lateness(table["date"], plan.forecast_end, hours)
        if nearest:
            log.note(f"The forecasts' periods end {nearest:+g} h from the observations'.")
        summed = ", and are in its sum" if plan.sum_forecasts else ""
        log.leave_out(SUMMING, f"end within an observed period{summed}", (late != nearest).sum())
        table = moved(table[late == nearest], plan.forecast_offset)
    if plan.drop_empty_leads:
        known = table[rain_columns(table)].notna().any(axis=1)
        known = known.groupby(table["lead_h"]).transform("any")
        if not known.any():
            as_amounts = Remedy("accumulated", False, "They are amounts for each period")
            raise Question(
                f"The forecasts' leads ({listed(np.unique(table['lead_h']))} h) give no rain over "
                f"the {hours:g} h of the observations.",
                *([as_amounts] if plan.accumulated else []),
                way_out="Add any steps that are missing.",
            )
        table = _only_leads(table, known, f"give no rain over {hours:g} h", log)
    return replace(records, forecasts=table)


def lateness(ends: pd.Series, hour: float, hours: float) -> tuple[pd.Series, float]:
    """By how much each period of `hours` ends after that time of day, and the least of these."""
    late = (clocks(ends) - hour + hours / 2) % hours - hours / 2
    return late, min(late.unique(), key=lambda late: (abs(late), -late))


def _only_leads(table: pd.DataFrame, kept: pd.Series, reason: str, log: Log) -> pd.DataFrame:
    leads = listed(np.unique(table["lead_h"][~kept]))
    log.leave_out(SUMMING, f"are at leads that {reason}: {leads} h", (~kept).sum())
    return table[kept]


def _forecast_sums(table: pd.DataFrame, plan: Plan, rivals: list[str], log: Log) -> pd.DataFrame:
    """Rain summed, and the other forecasts averaged, over the period up to each row."""
    (steps, series), hours = forecast_steps(table, plan), plan.period_hours
    names = [name for name in table.columns if name not in (*KEYS, *rivals)]
    summed = np.isin(names, [name for name in rain_columns(table) if not name.endswith(SPREADS)])
    weights = np.where(summed, 1, steps.to_numpy()[:, None] / hours)
    groups = table.groupby(series).ngroup().to_numpy()
    sums = _sums(groups, table["date"], steps.to_numpy(), table[names].to_numpy() * weights, hours)
    note = (
        f"Forecast rain came every {usual(steps):g} h, and was summed over the {hours:g} h of the "
        "observations; a total that lacks a step is missing."
    )
    if not summed.all():
        note += " The other forecasts are their means over those hours."
    if rivals:
        note += f" Probabilities cannot be summed, so are missing: {listed(rivals)}."
    log.note(note)
    keys = moved(table[KEYS], usual(steps) * (1 - plan.forecast_before))
    return pd.concat([keys, pd.DataFrame(sums, table.index, names)], axis=1)


def sum_gauges(records: Records, plan: Plan, log: Log) -> Records:
    """The records with observations over the forecasts' period, and stamped as those are."""
    table, gauges = records.forecasts, records.gauges
    if gauges is None:
        return records
    if table is not None and plan.forecast_step:
        alike = forecast_steps(table, plan)[0].clip(upper=DAY) == plan.forecast_step
        if alike.any():
            table = _only_leads(table, alike, f"have no step of {plan.forecast_step:g} h", log)
    if hours := plan.gauge_sum_hours:
        stamps = np.zeros(1) if table is None else np.unique(clocks(table["date"]))
        step = gauge_step(gauges)
        gauges = gauge_sums(gauges, (stamps - plan.gauge_offset) % DAY, plan, log)
        lost = gauges["obs"].isna()
        if lost.all():
            raise InputError(
                f"The observations come every {step:g} h, and no {hours:g} h of them are complete. "
                "Fill in the missing steps, or give one total of rain for each day."
            )
        log.lose(SUMMING, "lack one of their steps", gauges[lost])
        note = f"Observed rain came every {step:g} h, and was summed over {hours:g} h."
        if lost.any():
            note += f" {lost.sum():,} of {len(lost):,} totals lack a step, and are missing."
        log.note(note)
    return replace(records, forecasts=table, gauges=moved(gauges, plan.gauge_offset))


def gauge_sums(gauges: pd.DataFrame, wanted: Floats, plan: Plan, log: Log) -> pd.DataFrame:
    """The totals that end at the `wanted` times of day, stamped with their end."""
    hours, parts = plan.gauge_sum_hours or DAY, []
    for _, rows in gauges.groupby("station"):
        step = min(usual(gaps(rows["date"], [rows["station"]])), DAY)
        if step < DAY:
            rows = moved(rows, step * (1 - plan.gauge_before))
        elif clock(rows) == 0:  # A daily gauge among hourly ones is stamped with its day.
            rows = moved(rows, DAY)
        # Reports at ten to the hour, or at 06 and 18, never end at midnight: take the nearest.
        late = step / 2 - (step / 2 - clock(rows) + wanted[0]) % step
        if abs(late) >= thresholds.TOLD_LATENESS:
            log.note(f"Observed totals end {late:+g} h from the forecasts'.")
        rows = moved(rows, -late)
        if not plan.gauge_has_totals:
            group, steps = np.zeros(len(rows), int), np.full(len(rows), step)
            sums = _sums(group, rows["date"], steps, rows[["obs"]].to_numpy(), hours)
            rows = rows.assign(obs=sums[:, 0])
        parts.append(rows[np.isin(clocks(rows["date"]), wanted)])
    return pd.concat(parts, ignore_index=True)
