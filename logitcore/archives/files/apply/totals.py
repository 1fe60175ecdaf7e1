"""Running totals of rain, forecast or observed, turned into the amounts of each period."""

from dataclasses import replace

import numpy as np
import pandas as pd

from logitcore.archives.files import thresholds
from logitcore.archives.files.apply.log import DAY_KEYS, SUMMING, Log
from logitcore.archives.files.apply.numbers import Floats
from logitcore.archives.files.apply.records import Records, gaps, issues, usual
from logitcore.archives.files.apply.times import DAY, clocks, span
from logitcore.archives.files.plan.plan import RUN, SPREADS, Plan


class Runs:
    """A table's rows as steps of forecast runs."""

    def __init__(self, table: pd.DataFrame) -> None:
        self.lead = table["lead_h"].to_numpy()
        self.steps = np.union1d(self.lead, [0])
        self.before = self.steps[np.maximum(np.searchsorted(self.steps, self.lead) - 1, 0)]
        self._run = [table["station"], issues(table)]
        self._cases = pd.MultiIndex.from_arrays([*self._run, self.lead])

    def since(self, start: np.ndarray, totals: Floats) -> Floats:
        """What each row's `totals` have added since its run's lead `start`."""
        rows = self._cases.get_indexer(pd.MultiIndex.from_arrays([*self._run, start]))
        earlier = totals[rows]
        earlier[rows < 0] = np.nan
        earlier[start == 0] = 0
        return totals - earlier

    def continuing(self, hours: float) -> np.ndarray:
        """The rows whose total goes on from the lead before, if totals restart so often."""
        return (self.before % hours > 0) & (self.before // hours == (self.lead - 1) // hours)


def rain_runs(table: pd.DataFrame) -> list[str]:
    """The columns of forecast rain that can be running totals. A spread cannot be parted."""
    runs = (name for name in table.columns if name.startswith("prcp_") and RUN.fullmatch(name))
    return [name for name in runs if not name.endswith(SPREADS)]


def to_amounts(records: Records, plan: Plan, log: Log) -> Records:
    """The records with the rain of each step in place of any running total."""
    table, gauges = records.forecasts, records.gauges
    if gauges is not None and plan.extra_reports != "keep":
        gauges = _routine_reports(gauges, plan.extra_reports == "add", log)
    if gauges is not None and plan.gauge_accumulated:
        gauges = _gauge_amounts(gauges, plan.gauge_emptied_at, log)
    if table is not None and plan.restart_hours and not plan.accumulated:
        runs, afresh = Runs(table), f"afresh every {plan.restart_hours:g} h"
        log.note(f"Rain was accumulated {afresh}, and is now that since the lead before.")
        start = np.where(runs.continuing(plan.restart_hours), runs.before, 0)
        table = _added_since(start, runs, table, rain_runs(table), log)
    if table is not None and (plan.accumulated or plan.obs_accumulated):
        table = _differenced(table, plan, log)
    return replace(records, forecasts=table, gauges=gauges)


def _differenced(table: pd.DataFrame, plan: Plan, log: Log) -> pd.DataFrame:
    rain = rain_runs(table) if plan.accumulated else []
    obs = ["obs"] if plan.obs_accumulated and "obs" in table else []
    if not (rain or obs):
        return table
    runs, hours = Runs(table), plan.total_hours
    what = "Forecast and observed rain" if rain and obs else "Rain" if rain else "Observed rain"
    period = f"over {hours:g} hours" if hours else "since the lead before"
    log.note(f"{what} was accumulated from the start of the forecast, and is now that {period}.")
    if rain and (spreads := [f"prcp{ending}" for ending in SPREADS if f"prcp{ending}" in table]):
        log.note(f"{spreads[0]} stays that of the running total: a spread cannot be parted.")
    start = runs.before if hours is None else runs.lead - round(hours)
    if len(set(np.diff(runs.steps))) > 1:  # Among uneven steps, a long one has no known start.
        start = np.where(runs.lead - start > max(DAY, hours or 0), -1, start)
    table = _added_since(start, runs, table, rain + obs, log)
    if not runs.lead.any():
        return table
    log.leave_out(SUMMING, "are at lead 0, when no rain has yet fallen", (runs.lead == 0).sum())
    return table[runs.lead > 0]


def _added_since(
    start: np.ndarray, runs: Runs, table: pd.DataFrame, names: list[str], log: Log
) -> pd.DataFrame:
    """The table with what the totals in `names` added since each row's lead `start`."""
    totals = table[names].to_numpy()
    amounts = runs.since(start, totals)
    if negative := (amounts < 0).sum():
        log.note(f"{negative:,} negative differences, down to {np.nanmin(amounts):g}, became 0.")
    if lost := (np.isnan(amounts) & ~np.isnan(totals)).any(axis=1)[runs.lead > 0].sum():
        log.note(f"{lost:,} rows lack the total at their period's start, so have no rain.")
        log.lose(SUMMING, "lack the total at their period's start", lost)
    table = table.copy()
    table[names] = np.maximum(amounts, 0).round(10)
    return table


def gauge_changes(gauges: pd.DataFrame) -> pd.Series:
    """What each report adds to the one before it; NaN after a gap. `gauges` are in order."""
    since = gaps(gauges["date"], [gauges["station"]])
    return gauges["obs"].diff().where(since <= thresholds.LATE_REPORT * usual(since))


def _gauge_amounts(gauges: pd.DataFrame, emptied_at: int | None, log: Log) -> pd.DataFrame:
    gauges = gauges.sort_values(DAY_KEYS, ignore_index=True)
    changes, emptied = gauge_changes(gauges), gauges["date"].dt.hour == emptied_at
    # What fell in a step when the count dropped unannounced cannot be known.
    amounts = changes.clip(lower=0).mask(changes < -thresholds.PACKED_FALL)
    amounts = amounts.mask(emptied, gauges["obs"]).round(10)
    lost = amounts.isna() & gauges["obs"].notna()
    log.lose(SUMMING, "follow a gap or a fall of the count", gauges[lost])
    log.note("Observed rain was a running total, and is now what each step added.")
    return gauges.assign(obs=amounts)


def next_routine(gauges: pd.DataFrame) -> pd.Series:
    """For each report, the time of its station's routine report at or after it."""
    station, dates = gauges["station"], gauges["date"]
    steps = gaps(dates, [station]).groupby(station).transform(usual).clip(upper=DAY)
    phases = (clocks(dates) % steps).round(6)
    wait = ((phases.groupby(station).transform(usual) - phases) % steps).where(steps < DAY, 0)
    return dates + span(wait.to_numpy())


def _routine_reports(gauges: pd.DataFrame, add: bool, log: Log) -> pd.DataFrame:
    due = next_routine(gauges)
    extra = due != gauges["date"]
    if add:
        log.note(f"{extra.sum():,} reports between the routine ones were added to the next.")
        totals = gauges["obs"].fillna(0).groupby([gauges["station"], due]).transform("sum")
        gauges = gauges.assign(obs=totals.round(10).where(gauges["obs"].notna()))
    else:
        reason = "are extra reports, whose rain the next routine report holds too"
        log.leave_out(SUMMING, reason, extra.sum())
    return gauges[~extra]
