"""Which side's steps must be summed, so that forecasts and observations cover the same hours."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from logitcore.archives.files import thresholds
from logitcore.archives.files.apply.log import Log
from logitcore.archives.files.apply.records import (
    Records,
    clock,
    forecast_steps,
    gauge_step,
    is_daily,
    is_rain,
    moved,
    rain_columns,
    usual,
)
from logitcore.archives.files.apply.summing import gauge_sums, lateness
from logitcore.archives.files.apply.times import DAY, clocks
from logitcore.archives.files.detect.given import AS_FITTED
from logitcore.archives.files.detect.periods import (
    Period,
    forecast_tables,
    gauge_period,
    observed_hours,
    stated_period,
)
from logitcore.archives.files.detect.shift import gain
from logitcore.archives.files.detect.table import Proposals, Tables
from logitcore.archives.files.plan.plan import Plan
from logitcore.archives.files.plan.proposals import Proposal, Strength, remark
from logitcore.archives.findings import Doubt

_CHECK_HOURS = "Check that both cover the same hours."
_SUMMING = ("period_hours", "sum_forecasts", "forecast_before", "forecast_end", "forecast_offset")


def _proposed(strength: Strength = Strength.FILES, why: str = "", **fields: Any) -> Proposals:
    return (Proposal(field, value, strength, why) for field, value in fields.items())


def _found(field: str, period: Period, says: str | Doubt | None = None) -> Proposal:
    return Proposal(field, period, Strength.FILES, period.evidence, period.sure, says)


def of_forecasts(tables: Tables, records: Records, plan: Plan) -> Proposals:
    """Steps shorter than the observations' period are summed to it."""
    table, gauges, hours = records.forecasts, records.gauges, observed_hours(tables, records, plan)
    period = stated_period(forecast_tables(tables, plan), plan, False)
    if plan.accumulated:
        period = replace(period, hours=plan.total_hours)
    if table is None or gauges is None or not hours or not (rain := rain_columns(table)):
        yield _found("forecast_period", period)
        return
    (steps, series), note = forecast_steps(table, plan), None
    short = usual(steps) < hours or (steps < hours).mean() > thresholds.SHORT_STEPS
    if short and "obs" not in table:
        if not period.hours and _as_large(table[rain[0]], gauges["obs"]):
            period = replace(period, hours=hours, evidence="its size shows it", sure=False)
            note = (
                f"Forecast rain is as large as the observations of {hours:g} h, so each step is "
                "taken for a total over those hours, and is not summed."
            )
        if (period.hours or 0) < hours:
            before = 1 if period.before is None else period.before
            yield from _proposed(sum_forecasts=True, forecast_before=before)
            table = moved(table[["date"]], usual(steps) * (1 - before))
            period = Period(hours, 1, "it was summed from shorter steps", True)
        before_stamp = gauge_period(tables, plan).before
        end = clock(gauges) + hours * (0 if before_stamp is None else 1 - before_stamp)
        yield from _proposed(forecast_end=end)
        at_midnight = not (end + lateness(table["date"], end, hours)[1]) % DAY
        if series[1].name == "lead_h" and period.sure and hours == DAY and at_midnight:
            # A series has no run whose issue and lead would fix the stamp, so it takes its day's.
            yield from _proposed(forecast_offset=-DAY)
            period = replace(period, before=0)
    yield from _proposed(period_hours=hours, drop_empty_leads=period.hours == hours)
    yield _found("forecast_period", period, note)


def _as_large(forecasts: pd.Series, observations: pd.Series) -> bool:
    enough = min(forecasts.count(), observations.count()) >= thresholds.FEWEST_CASES
    return bool(enough and forecasts.mean() > thresholds.AS_LARGE * observations.mean() > 0)


def as_the_models(tables: Tables, records: Records, plan: Plan) -> Proposals:
    """New forecasts are summed as a saved model's were. Without its plan, a note says how."""
    table, fitted = records.forecasts, tables.model_plan
    if table is None or records.gauges is not None or not any(map(is_rain, table.columns)):
        return
    stated = plan.total_hours if plan.accumulated else stated_period(tables, plan, False).hours
    step = usual(forecast_steps(table, plan)[0]) if fitted or "obs" not in table else DAY
    if fitted and fitted.forecast_end is not None:
        if step < fitted.period_hours:
            fields = {field: getattr(fitted, field) for field in _SUMMING}
            yield from _proposed(Strength.MODEL, AS_FITTED, drop_empty_leads=True, **fields)
        elif fitted.sum_forecasts:
            finding = "The model's rain was summed from steps, but these forecasts show none."
            finding += " Each was taken for a total."
            yield remark(Doubt(finding, "Give all steps if it is not."))
    elif "obs" not in table and (stated or step) < DAY and not fitted:
        yield remark(
            f"Forecast rain is for steps of {stated or step:g} h. For a model fitted to daily "
            "rain, add a file of daily observations, so that the steps are summed as then."
        )


def of_gauges(tables: Tables, records: Records, plan: Plan) -> Proposals:
    """Observations of short steps are summed to the forecasts' period, and stamped as those are."""
    table, gauges, gauge = records.forecasts, records.gauges, gauge_period(tables, plan)
    if gauges is None:
        return
    step = gauge_step(gauges)
    if plan.observed != "prcp" or step == DAY:
        yield _found("gauge_period", gauge, _mismatch(tables, records, plan))
        return
    forecast: Period = tables.shared("forecast_period")
    hours, stamps = DAY, np.zeros(1)
    if table is not None:
        stamps, hours = np.unique(clocks(table["date"])), min(forecast.hours or DAY, DAY)
        if not forecast.hours:
            hours = usual(forecast_steps(table, plan)[0].clip(upper=DAY))
            yield from _proposed(forecast_step=hours)  # Any other would be mismatched.
            if table["lead_h"].nunique() == 1 and stamps.any():  # No rain falls before the issue.
                hours = min(hours, float(table["lead_h"].iloc[0]) or DAY)
    before = 1 if forecast.before is None else forecast.before
    if hours <= step:
        if gauge.sure and gauge.before is not None:
            yield from _proposed(gauge_offset=step * (before - gauge.before))
        as_seen = Period(step, 1, f"it comes every {step:g} h")
        yield _found("gauge_period", gauge if gauge.sure else as_seen)
        return
    fields: dict[str, Any] = {"gauge_sum_hours": hours, "gauge_has_totals": gauge.hours == hours}
    fields["gauge_before"] = 1 if gauge.before is None else gauge.before
    # A bare date is its day.
    ahead = DAY if hours == DAY and not stamps.any() else hours * (1 - before)
    timed = hours == DAY and len(stamps) == 1 and stamps[0]
    if table is not None and forecast.before is None and timed:
        # A stamp such as noon may end the 24 hours, or just stand for its calendar day.
        summing = replace(plan, **fields)
        ending, day = (gauge_sums(gauges, end, summing, Log()) for end in (stamps, 0 * stamps))
        by_day = gain(table, ending, moved(day, -DAY)) > thresholds.BETTER
        ahead = DAY - float(stamps[0]) if by_day else 0
    yield from _proposed(gauge_offset=-ahead, **fields)
    period = Period(hours, 1 - ahead / hours, f"it was summed from steps of {step:g} h", True)
    note = None if gauge.sure else "Each observation is taken for the rain up to its time."
    yield _found("gauge_period", period, note)


def _mismatch(tables: Tables, records: Records, plan: Plan) -> str | Doubt | None:
    """What to say where the two sides stay of different lengths."""
    table, gauges = records.forecasts, records.gauges
    if table is None or gauges is None:
        return None
    if plan.observed != "prcp":
        hourly = gauge_step(gauges) < DAY and is_daily(table)
        return f"Each forecast has the observation of {clock(table):02.0f}:00." if hourly else None
    forecast, last = tables.shared("forecast_period"), table["lead_h"].max()
    hours = forecast.hours or (last if forecast.before == 1 and last else DAY)
    if hours < DAY and any(map(is_rain, table.columns)):
        finding = f"The forecasts hold {hours:g} h of rain, and the observations a whole day's."
        return Doubt(finding, "Add the other steps, or observations of those hours.", kind="period")
    if is_daily(gauges) and not is_daily(table):
        finding = "The observations are daily, and only forecasts valid at their time of day"
        doubt = Doubt(f"{finding} are matched.", _CHECK_HOURS, kind="period")
        short = usual(forecast_steps(table, plan)[0]) < DAY
        return doubt if short else f"{doubt.finding} {_CHECK_HOURS}"
    return None
