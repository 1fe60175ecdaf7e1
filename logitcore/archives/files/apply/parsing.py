"""One file's cells as keys and numbers, still under the file's own names and in its own units."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any
from zoneinfo import available_timezones

import numpy as np
import pandas as pd

from logitcore.archives.files.apply import times
from logitcore.archives.files.apply.duplicates import clash, leaving_out
from logitcore.archives.files.apply.log import READING, Log
from logitcore.archives.files.apply.numbers import BadCell, Floats, to_numbers, without_suffix
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.plan.plan import ROLES, TIME_ROLES, FilePlan, is_forecast
from logitcore.archives.findings import Question, Remedy
from logitcore.errors import InputError
from logitcore.words import listed


@dataclass(frozen=True)
class Parsed:
    """The rows of one file that have their keys."""

    sheet: Sheet
    """The cells of those rows."""
    keys: pd.DataFrame
    """Those of station, date and lead_h that the file has."""
    numbers: dict[str, Floats]
    """By column. Codes such as -999 are still there."""


def parse(sheet: Sheet, plan: FilePlan, event: str | None, log: Log) -> Parsed:
    """Read a file's keys and numbers. An outcome with an `event`, and categories, stay words."""
    sheet = _selected(sheet, plan, log)
    sheet, leads = _a_row_a_lead(sheet, plan) if plan.leads else (sheet, None)
    keys = _keys(sheet, plan, leads, log)
    counts: Counter[str] = Counter()
    numbers = {
        name: _read(sheet, plan, name, to_numbers, plan.decimal, counts, plan.text_is_missing)
        for name in sheet.columns
        if (event is None if plan.columns[name] == "obs" else is_forecast(plan.columns[name]))
        and name not in plan.levels
    }
    if plan.decimal == ",":
        log.note("The decimal mark is a comma.", sheet.name)
    for what, count in (+counts).items():
        log.note(f"{count:,} {what}.", sheet.name)
    usable = keys.notna().all(axis=1).to_numpy()
    if usable.all():
        return Parsed(sheet, keys, numbers)
    if not usable.any():
        empty = listed(keys.columns[keys.isna().all()])
        lacking = f"a {empty}" if empty else f"all of {listed(keys)}"
        raise InputError(
            f"No row of {sheet.name} has {lacking}. Fill that in, or take the empty column out."
        )
    log.leave_out(READING, "lack a station, date or lead", (~usable).sum(), sheet.name)
    numbers = {name: values[usable] for name, values in numbers.items()}
    return Parsed(sheet.take(np.flatnonzero(usable)), keys[usable].reset_index(drop=True), numbers)


def _read(sheet: Sheet, plan: FilePlan, name: str, how: Callable[..., Any], *more: Any) -> Any:
    """What `how` makes of a column's cells, or a question that points to the cell at fault."""
    try:
        return how(sheet.columns[name], *more)
    except BadCell as error:
        remedy = leaving_out(name) if is_forecast(plan.columns[name]) else Remedy(f"columns.{name}")
        finding = f"The column {name!r} of {sheet.name} has {error}."
        raise Question(finding, remedy, way_out=error.way_out) from error


def _selected(sheet: Sheet, plan: FilePlan, log: Log) -> Sheet:
    for name, wanted in plan.only_rows.items():
        rows = np.flatnonzero(sheet.columns.get(name, pd.Series()).astype("str") == wanted)
        if not len(rows):
            raise InputError(f"No row of {sheet.name} has {wanted} in {name!r}, as the plan needs.")
        reason = f"have another {name!r} than {wanted}"
        log.leave_out(READING, reason, sheet.rows - len(rows), sheet.name)
        sheet = sheet.take(rows)
    suffixed = [name for name in plan.suffixes if name in sheet.columns]
    bare = {name: without_suffix(sheet.columns[name], plan.suffixes[name]) for name in suffixed}
    return replace(sheet, columns=sheet.columns | bare)


def _a_row_a_lead(sheet: Sheet, plan: FilePlan) -> tuple[Sheet, Floats | None]:
    """Columns of one role and several leads are stacked, under the name of the first."""
    stacks: dict[str, dict[int, str]] = {}
    for name in sheet.columns:
        if name in plan.leads and plan.columns[name] not in ROLES:
            stacks.setdefault(plan.columns[name], {})[plan.leads[name]] = name
    if not (leads := sorted({lead for stack in stacks.values() for lead in stack})):
        return sheet, None
    long = sheet.take(np.tile(np.arange(sheet.rows), len(leads)))
    for stack in stacks.values():
        first, *others = stack.values()
        empty = sheet.columns[first].where(np.zeros(sheet.rows, dtype=bool))
        parts = [sheet.columns[stack[lead]] if lead in stack else empty for lead in leads]
        long.columns[first] = pd.concat(parts, ignore_index=True)
        for name in others:
            del long.columns[name]
    return long, np.repeat(np.array(leads, dtype=float), sheet.rows)


def _keys(sheet: Sheet, plan: FilePlan, lead: Floats | None, log: Log) -> pd.DataFrame:
    read = partial(_read, sheet, plan)
    held: dict[str, str] = {}
    for name, role in plan.columns.items():
        first = held.setdefault(role, name) if role in (*TIME_ROLES, "member", "variable") else name
        if first != name and not sheet.columns[first].equals(sheet.columns[name]):
            raise clash(sheet.name, first, name, ROLES[role].lower())
    keys = pd.DataFrame(index=pd.RangeIndex(sheet.rows))
    if places := [sheet.columns[name] for name, role in plan.columns.items() if role == "station"]:
        keys["station"] = _stations(places)
    found = {r: _times(sheet, plan, held[r], log) for r in ("issue", "date") if r in held}
    if not found and plan.is_dated:
        parts = [held[part] for part in ("year", "month", "day") if part in held]
        year, *month, day = (read(name, to_numbers, ".", Counter()) for name in parts)
        found["date"] = read(held["day"], lambda _: times.from_parts(year, day, *month))
    if found and "hour" in held:
        first, hours = next(iter(found)), read(held["hour"], times.to_clocks)
        found[first] = found[first].astype("datetime64[D]") + times.span(hours)
    if "lead" in held:
        unit = plan.units.get(held["lead"], "h")
        lead = read(held["lead"], times.to_leads, unit)
        if unit != "h":
            unit = "days" if unit == "d" else unit
            log.note(f"Lead times were converted from {unit}.", sheet.name)
    elif len(found) == 2:
        lead = _between(sheet, found["issue"], found["date"])
    if "date" in found:
        keys["date"] = found["date"]
    elif found:
        hours = lead if lead is not None else 0 if plan.is_gauge else plan.lead
        if hours is None:
            finding = f"{sheet.name} has dates of issue in {held['issue']!r}, but no lead time."
            raise Question(finding, Remedy("lead"), way_out="A column lead_h gives several.")
        keys["date"] = found["issue"] + times.span(hours)
        if not plan.is_gauge:
            log.note(f"The valid date is {held['issue']!r} plus the lead time.", sheet.name)
    return keys if lead is None else keys.assign(lead_h=lead)


def _stations(columns: list[pd.Series]) -> pd.Series:
    first, *others = columns
    for other in others:
        if not other.equals(columns[0]):
            first = first.astype("str") + " " + other.astype("str")
    codes, texts = times.spellings(first)
    return pd.Series(pd.array([text or None for text in texts], dtype="str").take(codes))


def _times(sheet: Sheet, plan: FilePlan, name: str, log: Log) -> times.Times:
    order, unix = plan.date_order or "dmy", plan.units.get(name) == "s"
    found, remarks = _read(sheet, plan, name, times.to_times, order, unix, sheet.from_1904)
    if zone := plan.zones.get(name):
        if zone not in available_timezones():
            raise InputError(f"The plan's zone {zone!r:.80} is unknown. Write it like Europe/Rome.")
        local = pd.DatetimeIndex(found, tz="UTC").tz_convert(zone).tz_localize(None)
        found = local.normalize().to_numpy("datetime64[s]")
        remarks.append("are local midnights shown in UTC, and name their days")
    for remark in remarks:
        log.note(f"The times in {name!r} {remark}.", sheet.name)
    return found


def _between(sheet: Sheet, issue: times.Times, valid: times.Times) -> Floats:
    lead: Floats = (valid - issue) / times.HOUR
    if (wrong := (lead < 0) | (lead % 1 > 0)).any():
        raise InputError(
            f"Data row {wrong.argmax() + 1:,} of {sheet.name} is valid {lead[wrong][0]:g} h "
            "after its issue, which is no lead time. Check the roles of the two dates."
        )
    return lead
