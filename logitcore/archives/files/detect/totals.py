"""Whether rain is a running total: along a forecast's leads, or in a gauge's count."""

import numpy as np
import pandas as pd

from logitcore.archives.files import names, thresholds
from logitcore.archives.files.apply.log import DAY_KEYS
from logitcore.archives.files.apply.numbers import Floats
from logitcore.archives.files.apply.records import Records, gaps, usual
from logitcore.archives.files.apply.times import DAY
from logitcore.archives.files.apply.totals import Runs, gauge_changes, next_routine, rain_runs
from logitcore.archives.files.detect.given import AS_FITTED
from logitcore.archives.files.detect.periods import forecast_tables, observed_hours
from logitcore.archives.files.detect.table import Proposals, Table, Tables
from logitcore.archives.files.plan.plan import Plan
from logitcore.archives.files.plan.proposals import Proposal, Strength, remark
from logitcore.archives.findings import Doubt, Question, Remedy

_TOTALS = "totals from the start of the forecast"
_REMEDIES = (
    Remedy("accumulated", True, "They are totals from the start"),
    Remedy("accumulated", False, "Keep them as amounts for each period"),
)


def _trend(changes: Floats) -> tuple[int, float]:
    """The cases that rise, and the falls for each rise."""
    rises, falls = changes > thresholds.PACKED_FALL, changes < -thresholds.PACKED_FALL
    return int(rises.any(axis=-1).sum()), falls.sum() / max(rises.sum(), 1)


def _adds_up(changes: Floats) -> bool:
    rises, falls = _trend(changes)
    return rises >= thresholds.FEWEST_CASES and falls <= thresholds.TOTAL_FALLS


def _changes(runs: Runs, table: pd.DataFrame, columns: list[str]) -> Floats:
    return np.asarray(runs.since(runs.before, table[columns].to_numpy())[runs.before > 0])


def forecast_totals(tables: Tables, records: Records, plan: Plan) -> Proposals:
    """Totals rise with the lead and never fall. Amounts fall as often as they rise."""
    table, ours = records.forecasts, forecast_tables(tables, plan)
    if table is None or not (rain := rain_runs(table)):
        return
    if all(t.sheet.own for t in ours) or any(t.sheet.running_total for t in ours):
        yield Proposal("accumulated", not ours[0].sheet.own, Strength.STATED, "the file says so")
    columns = (column for t in ours for column in plan.files[t.number].columns.items())
    sources = (name for name, role in columns if role.startswith("prcp"))
    is_tp, runs = any(names.plain(name).startswith("tp") for name in sources), Runs(table)
    rises, falls = _trend(_changes(runs, table, rain)) if len(runs.steps) > 2 else (0, 0.0)
    fitted = tables.mapping.model_plan if any(t.fitted for t in ours) else None
    if fitted and not (fitted.accumulated and falls > thresholds.DOUBTFUL_FALLS):
        for field in ("accumulated", "restart_hours", "total_hours"):
            yield Proposal(field, getattr(fitted, field), Strength.MODEL, AS_FITTED)
    trend = f"The rain forecasts rise with lead time in {rises:,} cases and"
    enough, never = rises >= thresholds.FEWEST_CASES, falls <= thresholds.TOTAL_FALLS
    says: str | Doubt | Question | None = None
    if len(runs.steps) <= 2:
        if is_tp and runs.steps[-1] > DAY:
            says = "With one lead time, tp is used as it is, even if it is a running total."
    elif never and not enough and is_tp:
        few = f"{trend} {'hardly' if falls else 'never'} fall, too few to tell whether they are"
        says = Question(f"{few} {_TOTALS}.", *_REMEDIES)
    elif not never and enough and falls <= thresholds.DOUBTFUL_FALLS:
        finding = f"{trend} fall only {falls:.0%} as often. They were read as amounts for each"
        says = Doubt(f"{finding} period, but may be {_TOTALS}.", remedies=_REMEDIES, kind="totals")
    elif not never and is_tp:
        says = "tp falls with lead time, so is no running total."
    yield Proposal("accumulated", bool(enough and never), Strength.VALUES, sure=False, says=says)


def other_totals(tables: Tables, records: Records, plan: Plan) -> Proposals:
    """The period of the differences; totals that restart; and other columns that add up."""
    table, ours = records.forecasts, forecast_tables(tables, plan)
    if table is None or tables.mapping.accumulated is False:
        return
    runs, hours = Runs(table), observed_hours(tables, records, plan)
    lengths = set(np.diff(runs.steps).tolist())
    if not (hours and (hours == DAY or hours > min(lengths, default=DAY))):
        hours = lengths.pop() if len(lengths) == 1 else None
    yield Proposal("total_hours", hours, Strength.FILES)
    if len(runs.steps) <= 2 or (all(t.sheet.own for t in ours) and not plan.accumulated):
        return
    if not (rain := rain_runs(table)):
        yield from _unnamed_totals(ours[0], table, runs)
        return
    inside = runs.continuing(thresholds.RESTART_HOURS)
    start = np.where(inside, runs.before, 0)
    if inside.any() and _adds_up(runs.since(start, table[rain].to_numpy())[inside]):
        yield Proposal("restart_hours", thresholds.RESTART_HOURS, Strength.VALUES)
    if "obs" in table:
        rises, falls = _trend(_changes(runs, table, ["obs"]))
        # What fell in one period is the same at every lead; a running total is not.
        same_time = table.groupby(DAY_KEYS)["obs"]
        if rises and falls <= thresholds.TOTAL_FALLS:
            differ = (same_time.max() - same_time.min() > thresholds.PACKED_FALL).any()
            found = rises >= thresholds.FEWEST_CASES or (plan.accumulated and differ)
            yield Proposal("obs_accumulated", bool(found), Strength.VALUES)


def _unnamed_totals(file: Table, table: pd.DataFrame, runs: Runs) -> Proposals:
    """Where no forecast of rain was recognised, an input that adds up from 0 may be one."""
    for name in [name for name in file.inputs if name in table][: thresholds.MOST_COMPARED]:
        from_nothing = (table[name] == 0).any() and table[name].min() > -1
        if from_nothing and _adds_up(_changes(runs, table, [name])):
            finding = f"{name!r} was used as it is, but rises with lead time as {_TOTALS} do."
            rain = Remedy(f"columns.{name}", "prcp_h", "It is rain")
            keep = Remedy(f"columns.{name}", "input", "Keep it")
            yield remark(Doubt(finding, remedies=(rain, keep), kind="totals"))


def gauge_totals(tables: Tables, records: Records, plan: Plan) -> Proposals:
    """A gauge may count up, and be emptied daily or seldom."""
    if records.gauges is None or plan.observed != "prcp" or tables.mapping.accumulated is False:
        return
    gauges = records.gauges.sort_values(DAY_KEYS, ignore_index=True)
    changes, hour = gauge_changes(gauges), gauges["date"].dt.hour
    falls, days = changes < -thresholds.PACKED_FALL, gauges["date"].dt.normalize().nunique()
    step = usual(gaps(gauges["date"], [gauges["station"]]))
    daily = step < DAY / 2 and falls.sum() > thresholds.TOTAL_FALLS * days
    emptied_at = int(usual(hour[falls])) if daily else None
    if _adds_up(changes[hour != emptied_at].to_numpy()[:, None]):
        yield Proposal("gauge_accumulated", True, Strength.VALUES)
        yield Proposal("gauge_emptied_at", emptied_at, Strength.VALUES)


def extra_reports(tables: Tables, records: Records, plan: Plan) -> Proposals:
    """Airports add reports when it rains. Each has the rain since the last routine one."""
    if (gauges := records.gauges) is None or plan.observed != "prcp":
        return
    due = next_routine(gauges)
    extra = due != gauges["date"]
    if not extra.any() or 1 - extra.mean() < thresholds.ROUTINE_SHARE:
        return
    following = gauges["obs"].where(~extra).groupby([gauges["station"], due]).transform("max")
    wet = extra & (gauges["obs"] > 0) & following.notna()
    contained = (gauges["obs"] <= following)[wet].sum() >= thresholds.CONTAINED_SHARE * wet.sum()
    yield Proposal("extra_reports", "drop" if contained else "add", Strength.VALUES, sure=False)
