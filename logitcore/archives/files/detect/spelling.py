"""How a file writes its numbers, dates and lead times."""

import re
from contextlib import suppress
from zoneinfo import ZoneInfo, available_timezones

import numpy as np
import pandas as pd

from logitcore.archives.files import names, thresholds
from logitcore.archives.files.apply.numbers import BadCell, Floats
from logitcore.archives.files.apply.times import THREE_NUMBERS, clocks, spellings, to_hours
from logitcore.archives.files.detect.given import AS_FITTED, YOURS
from logitcore.archives.files.detect.table import Proposals, Table
from logitcore.archives.files.plan.plan import is_forecast
from logitcore.archives.files.plan.proposals import Strength
from logitcore.archives.findings import Doubt, Question, Remedy

# 1,013 is a thousand and thirteen, or a little over one.
_EITHER = r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}"
_DECIMALS = [(mark, rf"[^{mark}]*\{mark}\d+([eE].*)?") for mark in ".,"]
_LEAD_UNITS = {"h": "h", "d": "d", "w": "w", "min": "m(?!o|il|ic)", "s": "s"}
_PROVEN = "the cells allow nothing else"


def decimal_mark(table: Table) -> Proposals:
    """A cell such as 2,5 or 2.5 shows it. 1,013 does not."""
    values = [table.cells[n] for n, r in table.roles.items() if r == "obs" or is_forecast(r)]
    texts = [cells for cells in values if cells.values.dtype.kind == "O" and not cells.are_words]
    commas = [c for c in texts if c.plain is None and c.values.str.contains(",", regex=False).any()]
    if not commas and table.sheet.delimiter != ";":
        return
    marks, doubtful = set(), None
    for cells in [*commas[: thresholds.MOST_COMPARED], *texts[: thresholds.MOST_COMPARED]]:
        first = thresholds.FIRST_CELLS
        for text in (cells.values.iloc[:first].dropna(), cells.values.iloc[first:].dropna()):
            either = text.str.fullmatch(_EITHER)
            doubtful = text[either].iloc[0] if either.any() else doubtful
            shown = {mark for mark, form in _DECIMALS if text[~either].str.fullmatch(form).any()}
            marks |= shown
            if shown:
                break
    if len(marks) == 1 or doubtful is None:
        yield table.propose("decimal", "," if marks == {","} else ".", Strength.STATED, _PROVEN)
    elif table.fitted:
        yield table.propose("decimal", table.fitted.decimal, Strength.MODEL, AS_FITTED)
    else:
        question = Question(
            f"In {table.sheet.name}, {doubtful} may have a decimal mark or a mark for thousands.",
            Remedy("decimal", ".", "The decimal mark is a point"),
            Remedy("decimal", ",", "The decimal mark is a comma"),
        )
        yield table.propose("decimal", ".", Strength.VALUES, says=question)


def _time_columns(table: Table) -> list[str]:
    return [name for name, role in table.roles.items() if role in ("date", "issue")]


def date_order(table: Table) -> Proposals:
    """A number above 12 shows where the day stands."""
    found: list[re.Match[str]] = []
    for name in _time_columns(table):
        values = table.sheet.columns[name]
        if values.dtype.kind == "O":
            short = values.str.match(r"'?\d\d?[-/. ]", na=False)
            texts = (text.lower().lstrip("'") for text in spellings(values[short])[1])
            found += filter(None, map(THREE_NUMBERS.fullmatch, texts))
    day_first, month_first = (any(int(match[n]) > 12 for match in found) for n in (1, 2))
    if day_first or month_first:
        yield table.propose("date_order", "dmy" if day_first else "mdy", Strength.STATED, _PROVEN)
    elif odd := [match[0] for match in found if match[1] != match[2]]:
        question = Question(
            f"The dates of {table.sheet.name}, such as {odd[0]}, may have the day or the "
            "month first.",
            Remedy("date_order", "dmy", "Day first: 03/04 is 3 April"),
            Remedy("date_order", "mdy", "Month first: 03/04 is 4 March"),
        )
        yield table.propose("date_order", "dmy", Strength.VALUES, says=question)
        if table.fitted and table.fitted.date_order:
            yield table.propose("date_order", table.fitted.date_order, Strength.MODEL, AS_FITTED)


def clocks_and_zones(table: Table) -> Proposals:
    """Unix time, and midnights shown in UTC, which change hour just as a zone's clocks do."""
    for name in _time_columns(table):
        if names.plain(name) == "unixtime" or (table.is_verif and names.plain(name) == "time"):
            yield table.unit(name, "s", Strength.NAME, "its name")
        times = table.times(name, whole=True) if _has_summer_time(table.times(name)) else None
        if _has_summer_time(times) and (zone := _zone_of_midnights(pd.Series(times))):
            yield table.propose("zones", zone, Strength.VALUES, column=name)


def _has_summer_time(times: np.ndarray | None) -> bool:
    hours = [] if times is None else clocks(pd.Series(times)).dropna().unique()
    return len(hours) == 2 and np.ptp(hours) in (1, 23)


def _zone_of_midnights(moments: pd.Series) -> str | None:
    moments = moments.dropna().drop_duplicates().sort_values()
    hours = clocks(moments)
    changes = moments[(hours != hours.shift()) | (hours != hours.shift(-1))]
    sample = changes.iloc[: thresholds.FIRST_CELLS].dt.tz_localize("UTC")
    for zone in sorted(available_timezones()):
        near = all(time.astimezone(ZoneInfo(zone)).hour == 0 for time in sample.iloc[:3])
        if near and not clocks(sample.dt.tz_convert(ZoneInfo(zone)).dt.tz_localize(None)).any():
            return zone
    return None


def lead_unit(table: Table) -> Proposals:
    """Of bare numbers. A name counts only if the values bear it out."""
    leads = np.zeros(0)
    if name := table.having("lead"):
        with suppress(BadCell):  # It is refused with its cause when it is read.
            hours, bare = to_hours(table.sheet.columns[name].drop_duplicates())
            leads = hours[bare]
    if not name or not len(leads):
        return
    finding = f"The lead times in {name!r} of {table.sheet.name}, up to {leads.max():g},"
    finding += " may be hours or days."
    remedies = Remedy("units.lead", "d", "Days"), Remedy("units.lead", "h", "Hours")
    question = Question(finding, *remedies)
    stated = table.sheet.units.get(name) or names.split_unit(name)[1] or "h" * table.is_verif
    for text, strength, why in [
        (table.mapping.units.get("lead"), Strength.USER, YOURS),
        (stated, Strength.STATED, "the file says so"),
    ]:
        if text:
            known = (unit for unit, start in _LEAD_UNITS.items() if re.match(start, text.lower()))
            unit = next(known, "")
            yield table.unit(name, unit, strength, why, says=None if unit else question)
    if table.fitted and name in table.fitted.units:
        yield table.unit(name, table.fitted.units[name], Strength.MODEL, AS_FITTED)
    if unit := _unit_in_name(name):
        fits = unit == "h" or (unit != "month" and (leads % 24).any()) or not leads.any()
        yield table.unit(name, unit, Strength.NAME, "its name", says=None if fits else question)
    says: Question | Doubt | None = None
    uneven = (leads % thresholds.MODEL_STEP).any() and leads.max() % 12
    if _are_like_days(table, leads):
        says = question
    elif uneven and leads.max() <= thresholds.EXTENDED_RANGE:
        says = Doubt(f"{finding} They were read as hours.", remedies=remedies)
    why = "its values are like hours"
    yield table.unit(name, "h", Strength.DEFAULT, why, sure=False, says=says)


def _unit_in_name(name: str) -> str:
    plain, last = names.plain(name), "".join(names.words(name)[-1:])
    if last == "h" or re.search("hour|hr|^(lead|leadtime|step)h$", plain):
        return "h"
    if last == "d" or re.search("day|^leadd$", plain):
        return "d"
    return "w" if "week" in plain else "month" if "month" in plain else ""


def _are_like_days(table: Table, leads: Floats) -> bool:
    """Models step by 3 or 6 hours, and a forecast valid on a bare date is whole days ahead."""
    if leads.max() <= thresholds.MEDIUM_RANGE:
        return bool((leads % 6).any())
    if not (leads % thresholds.MODEL_STEP).any():
        return False
    valid = table.times(table.having("date"))
    bare = valid is not None and not table.having("hour") and not clocks(pd.Series(valid)).any()
    return bool(not (leads % 7).any() or (bare and leads.max() <= thresholds.EXTENDED_RANGE))
