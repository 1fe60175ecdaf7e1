"""Bringing forecasts and observations to the same hours, and then together."""

from dataclasses import replace

import numpy as np
import pandas as pd

from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.mapping import Mapping
from logitcore.archives.files.meaning import joining, periods, summing
from logitcore.archives.files.meaning.accumulation import gauge_amounts, per_period
from logitcore.archives.files.meaning.periods import DAY, HOUR, Period, clock, is_rain
from logitcore.archives.files.meaning.shaping import Part
from logitcore.archives.findings import Doubt
from logitcore.errors import InputError
from logitcore.words import listed

_SAID = "as --shift says, counting from the dates in the files."


def paired(
    table: pd.DataFrame,
    measured: pd.DataFrame | None,
    runs: list[Part],
    sheets: list[Sheet],
    mapping: Mapping,
    observed: str,
    notes: list[str],
) -> pd.DataFrame:
    """The dated forecasts of `runs`, each with the observation of its own period."""
    ours = [part.sheet for part in runs]
    theirs = [sheet for sheet in sheets if not any(sheet is other for other in ours)]
    forecast, gauge = periods.period_of(ours, False), periods.period_of(theirs, True)
    rain = measured is not None and observed == "prcp"
    hours = None
    if measured is not None and rain:
        measured = gauge_amounts(measured, mapping.accumulated, notes)
        hours = max(summing.step_of(measured), min(gauge.hours or 0, DAY))
    running = False
    if mapping.accumulated or not all("logitcore" in sheet.facts for sheet in ours):
        shortest = np.diff(np.union1d(table["lead_h"], [0])).min(initial=DAY)
        period = hours if hours and (hours == DAY or hours > shortest) else None
        table, running = per_period(table, mapping.accumulated, ours, period, notes)
        forecast = replace(forecast, hours=period) if running else forecast

    days, why = 0, ""
    if measured is not None and hours:
        rivals = [name for part in runs for name in part.rivals]
        table, forecast = _lengthened(table, forecast, measured, gauge, hours, rivals, notes)
        if hours == DAY and forecast.hours != DAY:
            _doubt_short_rain(table, forecast, ours[0])
        if summing.step_of(measured) < DAY:
            table = table if forecast.hours else _of_one_step(table, notes)
            measured, gauge = _summed_to(table, forecast, measured, gauge, notes)
        if joining.is_daily(measured) and joining.is_daily(table):
            days, why = periods.days_apart(table, measured, forecast, gauge)
        elif joining.is_daily(measured):
            notes.append(
                "The observations are daily, and only forecasts valid at their time of day are "
                "matched. Check that both cover the same hours."
            )
        periods.record(theirs, True, gauge)
    elif measured is not None and summing.step_of(measured) < DAY and joining.is_daily(table):
        notes.append(f"Each forecast has the observation of {clock(table['date']):02.0f}:00.")
    elif measured is None and "obs" not in table and any(map(is_rain, table.columns)):
        step = forecast.hours or summing.usual(summing.forecast_steps(table)[0])
        if step < DAY:
            notes.append(
                f"Forecast rain is for steps of {step:g} h. For a model fitted to daily rain, add "
                "a file of daily observations, so that the steps are summed as they were then."
            )
    periods.record(ours, False, forecast)

    if mapping.shift is None:
        why += " --shift 0 keeps the dates in the files."
    else:
        if days and days != mapping.shift:
            notes.append(f"Without --shift, the observations would have moved {days:+} day.")
        days, why = mapping.shift, _SAID
        table = joining.moved_within(table, days) if days and "obs" in table else table
    joining.record_move(sheets, days, why, notes)
    if measured is None:
        return table
    return joining.with_observations(table, joining.moved(measured, days), notes)


def _lengthened(
    table: pd.DataFrame,
    forecast: Period,
    measured: pd.DataFrame,
    gauge: Period,
    hours: float,
    rivals: list[str],
    notes: list[str],
) -> tuple[pd.DataFrame, Period]:
    """Forecasts of steps shorter than the observations' `hours`, as totals over those."""
    rain = [name for name in table.columns if is_rain(name)]
    if not rain:
        return table, forecast
    steps, series = summing.forecast_steps(table)
    short = summing.usual(steps) < hours or (steps < hours).mean() > 0.2
    if short and "obs" not in table:
        if not forecast.hours and _as_large(table[rain[0]], measured["obs"]):
            notes.append(
                f"Forecast rain is as large as the observations of {hours:g} h, so each step is "
                "taken for a total over those hours, and is not summed."
            )
            forecast = replace(forecast, hours=hours, evidence="its size shows it", sure=False)
        if (forecast.hours or 0) < hours:
            table = summing.forecasts_summed(table, forecast, hours, rivals, notes)
            forecast = Period(hours, 1, "it was summed from shorter steps", True)
        ends = clock(measured["date"]) + hours * (
            1 - gauge.before if gauge.before is not None else 0
        )
        table = summing.ending_at(table, ends, hours, notes)
        if (
            series[1].name == "lead_h"
            and forecast.sure
            and hours == DAY
            and not clock(table["date"])
        ):
            # A series has no run whose issue and lead would fix the stamp, so it takes its day's.
            table = joining.moved(table, -1)
            forecast = replace(forecast, before=0)
    if forecast.hours == hours:
        table = _without_empty_leads(table, rain, hours, notes)
    return table, forecast


def _doubt_short_rain(table: pd.DataFrame, forecast: Period, sheet: Sheet) -> None:
    last = table["lead_h"].max()
    hours = forecast.hours or (last if forecast.before == 1 and last else DAY)
    if hours < DAY and periods.rain_of(sheet, False):
        finding = f"The forecasts hold {hours:g} h of rain, and the observations a whole day's."
        sheet.doubts.append(Doubt(finding, "Add the other steps, or observations of those hours."))


def _as_large(forecasts: pd.Series, observations: pd.Series) -> bool:
    enough = min(forecasts.count(), observations.count()) >= 30
    return bool(enough and forecasts.mean() > 0.75 * observations.mean() > 0)


def _without_empty_leads(
    table: pd.DataFrame, rain: list[str], hours: float, notes: list[str]
) -> pd.DataFrame:
    known = table[rain].notna().any(axis=1).groupby(table["lead_h"]).transform("any")
    if known.all():
        return table
    leads = listed(map(str, np.unique(table["lead_h"][~known])))
    if not known.any():
        raise InputError(
            f"The forecasts' leads ({leads} h) give no rain over the {hours:g} h of the "
            "observations. Add the steps that are missing, or give rain for each such period "
            "with --not-accumulated."
        )
    notes.append(f"Left out leads whose steps give no rain over {hours:g} h: {leads} h.")
    return table[known]


def _of_one_step(table: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """Observations are summed over one period, so forecasts of any other would be mismatched."""
    steps = summing.forecast_steps(table)[0].clip(upper=DAY)
    other = steps != summing.usual(steps)
    if other.any():
        leads = listed(map(str, np.unique(table["lead_h"][other])))
        notes.append(f"Left out leads whose step is not {summing.usual(steps):g} h: {leads} h.")
    return table[~other]


def _summed_to(
    table: pd.DataFrame, forecast: Period, measured: pd.DataFrame, gauge: Period, notes: list[str]
) -> tuple[pd.DataFrame, Period]:
    """Observations of short steps as totals over the forecasts' period, stamped as they are."""
    step = summing.step_of(measured)
    clocks = np.unique((table["date"] - table["date"].dt.normalize()) / HOUR)
    hours = forecast.hours or summing.usual(summing.forecast_steps(table)[0])
    if not forecast.hours and table["lead_h"].nunique() == 1 and clocks.any():
        hours = min(hours, table["lead_h"].iloc[0] or DAY)  # No rain falls before the issue.
    hours = min(hours, DAY)
    named_day = hours == DAY and not clocks.any()
    if hours <= step:
        if gauge.sure and gauge.before is not None:
            before = 1 if forecast.before is None else forecast.before
            measured = measured.assign(
                date=measured["date"] + summing.span(step * (before - gauge.before))
            )
        return measured, gauge if gauge.sure else Period(step, 1, f"it comes every {step:g} h")
    ahead = 0 if forecast.before is None or named_day else hours * (1 - forecast.before)
    if forecast.before is None and hours == DAY and len(clocks) == 1 and not named_day:
        # A stamp such as noon may end the 24 hours, or just stand for its calendar day.
        ending, day = (
            summing.observations_summed(measured, gauge, DAY, end, [])
            for end in (clocks, 0 * clocks)
        )
        ahead = DAY - clocks[0] if periods.gain(table, ending, joining.moved(day, -1)) > 1 else 0
    totals = summing.observations_summed(measured, gauge, hours, (clocks + ahead) % DAY, notes)
    totals["date"] -= summing.span(DAY if named_day else ahead)
    before = 0 if named_day else 1 - ahead / hours
    return totals, Period(hours, before, f"it was summed from steps of {step:g} h", True)


def gauge_days(
    gauges: pd.DataFrame, sheets: list[Sheet], mapping: Mapping, notes: list[str]
) -> pd.DataFrame:
    """A gauge alone, with each total stamped with its day."""
    gauge, days = periods.period_of(sheets, True), 0
    gauges = gauge_amounts(gauges, mapping.accumulated, notes)
    if (step := summing.step_of(gauges)) < DAY:
        gauges = joining.moved(
            summing.observations_summed(gauges, gauge, DAY, np.zeros(1), notes), -1
        )
        gauge = Period(DAY, 0, f"it was summed from steps of {step:g} h", True)
    elif gauge.sure and gauge.before is not None:
        days = int((clock(gauges["date"]) + DAY * (0.5 - gauge.before)) // DAY)
    periods.record(sheets, True, gauge)
    why = f"since their rain is of {gauge}." if mapping.shift is None else _SAID
    days = days if mapping.shift is None else mapping.shift
    joining.record_move(sheets, days, why, notes)
    return joining.moved(gauges, days)
