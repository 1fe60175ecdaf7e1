"""The dates of a row: whole or in parts, and whether of its issue or of its validity."""

from collections import defaultdict
from itertools import product

import numpy as np
import pandas as pd

from logitcore.archives.files import names, thresholds
from logitcore.archives.files.apply.numbers import BadCell
from logitcore.archives.files.apply.times import HOUR, span, to_leads
from logitcore.archives.files.detect.cells import Cells, differing, groups
from logitcore.archives.files.detect.table import Proposals, Table, Tables
from logitcore.archives.files.plan.proposals import Proposal, Strength
from logitcore.archives.findings import Doubt, Note, Remedy

_PARTS = ("year", "month", "day")
_ORDERS = (_PARTS, ("day", "month", "year"), ("month", "day", "year"))
_RANGES = {"year": thresholds.YEARS, "month": (1, 12), "day": (1, 31)}
_STEPS = ("step", "leadtime", "forecastperiod", "predictiontimedelta")  # They count from `time`.


def date_columns(table: Table) -> dict[str, str]:
    """The open columns of whole dates: "issue" if the name says so, and else "date"."""
    found = {}
    for name in table.open_to():
        plain, cells = names.plain(name), table.cells[name]
        role = names.KEYS.get(plain)
        if role in ("date", "issue") and not (plain in ("time", "obstime") and cells.are_small):
            found[name] = role
        # Row names and a column called `day` may hold dates. A station's number only resembles one.
        elif role in (None, "ignore", "day", "obs") and plain != "id" and cells.are_dates:
            found[name] = "date"
    return found


def date_parts(table: Table) -> Proposals:
    """The year, month, day and hour, where they make up the date."""
    found = date_columns(table)
    whole = table.having("date") or table.having("issue") or next(iter(found), None)
    parts = {role: name for name, role in table.roles.items() if role in (*_PARTS, "hour")}
    for name in (name for name in table.open_to() if name not in found):
        role = "hour" if names.plain(name) == "time" else names.KEYS.get(names.plain(name), "")
        if names.plain(name) == "obstime":
            yield table.role(name, "ignore", Strength.NAME, "the hour at which a gauge was read")
        elif role in _PARTS and whole:
            yield table.role(name, "ignore", Strength.NAME, f"{whole!r} has the whole date")
        elif role in (*_PARTS, "hour"):
            parts.setdefault(role, name)
    if whole and "hour" in parts:
        times = table.times(whole)
        timed = times is not None and pd.Series(times - times.astype("datetime64[D]")).nunique() > 1
        why = f"{whole!r} has the time of day" if timed else "its name"
        yield table.role(parts["hour"], "ignore" if timed else "hour", Strength.NAME, why)
    elif not whole:
        run = {} if parts.keys() >= set(_PARTS) else _run_of_days(table, parts)
        for role, name in (parts | run).items() if (parts | run).keys() >= {"year", "day"} else ():
            why = "its name" if parts.get(role) == name else "with its neighbours it makes dates"
            yield table.role(name, role, Strength.VALUES, why)


def _run_of_days(table: Table, named: dict[str, str]) -> dict[str, str]:
    """Three neighbours that make a run of days, in whatever language they are named."""
    columns, free = list(table.roles)[: thresholds.MOST_COMPARED], set(table.open_to())

    def may_be(part: str, name: str) -> bool:
        unclaimed = named.get(part) == name or (name in free and not names.is_known(name))
        return unclaimed and table.cells[name].are_whole(*_RANGES[part])

    for trio, order in product(zip(columns, columns[1:], columns[2:], strict=False), _ORDERS):
        parts = dict(zip(order, trio, strict=True))
        if not all(map(may_be, order, trio)):
            continue
        top = pd.DataFrame({part: table.cells[name].values for part, name in parts.items()})
        top = top[: thresholds.RUN_ROWS].apply(pd.to_numeric, errors="coerce")
        days = pd.to_datetime(top.dropna().drop_duplicates(), errors="coerce")
        steps = days.sort_values().diff().dt.days.dropna()
        most = thresholds.DAYS_BETWEEN_ROWS if len(steps) > thresholds.FEWEST_CASES else 1
        in_a_run = len(steps) > 1 and steps.median() <= most
        if days.notna().all() and (in_a_run or len(parts.items() & named.items()) == 2):
            return parts
    return {}


def issue_and_valid(table: Table) -> Proposals:
    """Which dates are those of issue: by their names, those beside them, and their order."""
    found = date_columns(table)
    valid = [name for name in table.roles if found.get(name, table.roles[name]) == "date"]
    special: dict[str, Proposal] = {}
    if "issue" not in (*found.values(), *table.roles.values()):
        plain = ("date", "time", "unixtime")
        bare = [name for word in plain for name in found if names.plain(name) == word]
        options = [proposal for name in bare if (proposal := _bare_date(table, name, valid))]
        if len(valid) == 2 and set(valid) <= found.keys():
            options += _earlier(table, valid)
        special = {proposal.column or "": proposal for proposal in options[:1]}
    for name, role in found.items():
        why = "its name" if names.KEYS.get(names.plain(name)) == role else "its values are dates"
        yield special.get(name) or table.role(name, role, Strength.VALUES, why)
    placed = table.having("station") or not (found or table.is_dated)
    for name in (name for name in table.open_to() if not placed and names.plain(name) == "id"):
        if table.is_verif or table.cells[name].values.duplicated().any():
            yield table.guess(name, "station", Strength.VALUES, "an id that repeats")


def _bare_date(table: Table, name: str, valid: list[str]) -> Proposal | None:
    """`date` and `time` may be either. ECMWF's tools and verif stamp a forecast with its start."""
    lead, is_date = names.plain(table.having("lead") or ""), names.plain(name) == "date"
    key, verif = f"columns.{name}", table.is_verif
    if any(names.plain(other).startswith("valid") for other in valid):
        return table.role(name, "issue", Strength.VALUES, "the valid date is beside it")
    if lead and (not is_date or lead == "step" or verif):
        why = "a lead is beside it"
        if lead in _STEPS or verif or len(valid) > 1:
            return table.role(name, "issue", Strength.VALUES, why, sure=verif)
        other = Remedy(key, "date", "It is the valid date")
        keep = Remedy(key, "issue", "Keep it as the date of issue")
        finding = f"{name!r} in {table.sheet.name} was taken for the date of issue"
        doubt = Doubt(f"{finding} by its name alone.", remedies=(other, keep), kind="dates")
        return table.guess(name, "issue", Strength.VALUES, why, says=doubt)
    if lead and lead != "leadh" and len(valid) == 1:
        other = Remedy(key, "issue", "It is the date of issue")
        note = Note(f"{name!r} is taken for the valid date.", other)
        why = "no other date is beside the lead"
        return table.guess(name, "date", Strength.VALUES, why, says=note)
    return None


def _earlier(table: Table, pair: list[str]) -> Proposals:
    first, second = map(table.times, pair)
    if first is None or second is None:
        return  # The column that is kept will be refused with its cause.
    # Such as `date` and `datetime`: one moment, told twice.
    usual = all(names.plain(name) in names.KEYS for name in pair)
    if usual and (first.astype("datetime64[D]") == second.astype("datetime64[D]")).all():
        return
    gap = (second - first) / HOUR
    gap = gap[np.isfinite(gap)]
    for (issue, valid), hours in [(pair, gap), (pair[::-1], -gap)]:
        leads = (hours >= 0) & (hours <= thresholds.LONGEST_LEAD) & (hours % 1 == 0)
        if hours.any() and leads.all():
            why = f"its dates come before those of {valid!r}"
            yield table.guess(issue, "issue", Strength.VALUES, why)


def by_observations(tables: Tables) -> Proposals:
    """One day has one observation at every lead. That shows which date a lone column holds."""
    alike: dict[tuple, list[Table]] = defaultdict(list)
    for table, _ in tables.outcomes:
        lone = bool(table.having("date")) != bool(table.having("issue"))
        if lone and table.having("lead") and not table.sheet.own:
            alike[tuple(table.roles.items())].append(table)
    for group in alike.values():
        name = group[0].having("date") or group[0].having("issue") or ""
        lead = group[0].having("lead") or ""
        if name in group[0].open_to() and (role := dated_by(group, lead)):
            why = "observations agree at this date" + " plus the lead" * (role == "issue")
            yield from (table.role(name, role, Strength.FILES, why) for table in group)


def dated_by(tables: list[Table], lead: str) -> str:
    """The role of the dates, if observations agree across the leads under that reading alone."""
    parts = [part for table in tables if (part := _both_readings(table, lead)) is not None]
    if not parts:
        return ""
    both = pd.concat(parts, ignore_index=True).drop_duplicates(["station", "date", "issue"])
    cases = {role: groups([both["station"], both[role]]) for role in ("date", "issue")}
    for role, other in [("date", "issue"), ("issue", "date")]:
        repeated = cases[role].max(initial=0) + 1 < thresholds.REPEATED * len(both)
        agree = repeated and differing(both["obs"], cases[role]) < thresholds.AGREEING
        if agree and differing(both["obs"], cases[other]) > thresholds.DISAGREEING:
            return role
    return ""


def _both_readings(table: Table, lead: str) -> pd.DataFrame | None:
    """The first station's observations, with their valid time under each role of the dates."""
    columns, date = table.sheet.columns, table.having("date") or table.having("issue")
    obs, station = table.having("obs"), table.having("station")
    if not (date and obs) or table.having("hour"):
        return None
    places = columns[station] if station else pd.Series("", range(table.sheet.rows))
    rows = np.flatnonzero(places == places.iloc[0])
    times = Cells(columns[date].take(rows)).times(table.value("date_order"), whole=True)
    if times is None:
        return None
    try:
        hours = to_leads(columns[lead].take(rows), table.value("units", lead) or "h")
    except BadCell:
        return None
    keys = {"station": places.iloc[0], "date": times, "issue": times + span(hours)}
    return pd.DataFrame(keys | {"obs": columns[obs].take(rows).to_numpy()})
