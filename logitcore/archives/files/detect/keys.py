"""The columns that place a row: its dates, and the lead and station that tell repeats apart."""

import re
from collections.abc import Callable
from contextlib import suppress
from itertools import combinations

import numpy as np
import pandas as pd

from logitcore.archives.files import names, thresholds
from logitcore.archives.files.apply.numbers import BadCell
from logitcore.archives.files.apply.times import HOUR, span, to_leads
from logitcore.archives.files.detect.cells import Cells, groups
from logitcore.archives.files.detect.table import Proposals, Table
from logitcore.archives.files.plan.plan import ROLES, TIME_ROLES
from logitcore.archives.files.plan.proposals import Proposal, Strength
from logitcore.archives.findings import Doubt, Note, Question, Remedy

_PARTS = ("year", "month", "day")
_ORDERS = (_PARTS, ("day", "month", "year"), ("month", "day", "year"))
_RANGES = {"year": thresholds.YEARS, "month": (1, 12), "day": (1, 31)}
_POSITION = ("lat", "latitude", "lon", "long", "longitude")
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
            yield table.role(
                name, "ignore", Strength.NAME, "the time of day at which a gauge was read"
            )
        elif role in _PARTS and whole:
            yield table.role(name, "ignore", Strength.NAME, f"{whole!r} has the whole date")
        elif role in (*_PARTS, "hour"):
            parts.setdefault(role, name)
    if whole and "hour" in parts:
        times = table.cells[whole].times(table.mapping.date_order)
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
    for trio in zip(columns, columns[1:], columns[2:], strict=False):
        for order in _ORDERS:
            parts = dict(zip(order, trio, strict=True))
            known = [name for part, name in parts.items() if named.get(part) == name]
            if not all(
                (name in known or (name in free and not names.is_known(name)))
                and table.cells[name].are_whole(*_RANGES[part])
                for part, name in parts.items()
            ):
                continue
            top = {
                p: pd.to_numeric(table.cells[n].values[:20_000], errors="coerce")
                for p, n in parts.items()
            }
            days = pd.to_datetime(pd.DataFrame(top).dropna().drop_duplicates(), errors="coerce")
            steps = days.sort_values().diff().dt.days.dropna()
            most = thresholds.DAYS_BETWEEN_ROWS if len(steps) > thresholds.FEWEST_CASES else 1
            if days.notna().all() and (
                len(known) == 2 or (len(steps) > 1 and steps.median() <= most)
            ):
                return parts
    return {}


def dates(table: Table) -> Proposals:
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
            yield table.role(name, "station", Strength.VALUES, "an id that repeats", sure=False)


def _bare_date(table: Table, name: str, valid: list[str]) -> Proposal | None:
    """`date` and `time` may be either. ECMWF's tools and verif stamp a forecast with its start."""
    lead, is_date = names.plain(table.having("lead") or ""), names.plain(name) == "date"
    if any(names.plain(other).startswith("valid") for other in valid):
        return table.role(name, "issue", Strength.VALUES, "the valid date is beside it")
    if lead and (not is_date or lead == "step" or table.is_verif):
        finding = (
            f"{name!r} in {table.sheet.name} was taken for the date of issue by its name alone."
        )
        doubt = Doubt(finding, remedies=_either(name, "date"), kind="dates")
        says = None if lead in _STEPS or table.is_verif or len(valid) > 1 else doubt
        return table.role(
            name, "issue", Strength.VALUES, "a lead is beside it", sure=table.is_verif, says=says
        )
    if lead and lead != "leadh" and len(valid) == 1:
        note = Note(f"{name!r} is taken for the valid date.", _either(name, "issue")[0])
        return table.role(
            name, "date", Strength.VALUES, "no other date is beside the lead", sure=False, says=note
        )
    return None


def _either(name: str, role: str) -> tuple[Remedy, Remedy]:
    words = {"date": "the valid date", "issue": "the date of issue"}
    (other,) = words.keys() - {role}
    key = f"columns.{name}"
    return Remedy(key, role, f"It is {words[role]}"), Remedy(
        key, other, f"Keep it as {words[other]}"
    )


def _earlier(table: Table, pair: list[str]) -> Proposals:
    first, second = (table.cells[name].times(table.mapping.date_order) for name in pair)
    if first is None or second is None:
        return  # The column that is kept will be refused with its cause.
    # Such as `date` and `datetime`: one moment, told twice.
    usual = all(names.plain(name) in names.KEYS for name in pair)
    if usual and (first.astype("datetime64[D]") == second.astype("datetime64[D]")).all():
        return
    gap = (second - first) / HOUR
    gap = gap[np.isfinite(gap)]
    for (issue, valid), hours in [(pair, gap), (pair[::-1], -gap)]:
        if (
            hours.any()
            and ((hours >= 0) & (hours <= thresholds.LONGEST_LEAD) & (hours % 1 == 0)).all()
        ):
            why = f"its dates come before those of {valid!r}"
            yield table.role(issue, "issue", Strength.VALUES, why, sure=False)


def repeats(table: Table) -> Proposals:
    """Where dates repeat, the one or two columns that make each row unique are keys too."""
    if not table.is_dated or (table.having("station") and table.having("lead")):
        return
    rows, columns = table.sheet.rows, table.sheet.columns
    keys = (*TIME_ROLES, "station", "member", "variable")
    cases = groups([columns[name] for name, role in table.roles.items() if role in keys])
    if (count := cases.max(initial=0) + 1) > thresholds.REPEATED * rows:
        return
    free = table.open_to(Strength.NEIGHBOURS)[: thresholds.MOST_COMPARED]
    free = [n for n in free if table.roles[n] in ("input", "ignore") and not names.variable_of(n)]
    position = tuple(name for name in free if names.plain(name) in _POSITION)
    options = [(name,) for name in free if name not in position] + [position] * bool(position)
    options = [key for key in options if not any(columns[name].hasnans for name in key)]
    codes = {key: groups([columns[name] for name in key]) for key in options}
    # A key takes each of its values on most dates, which a measurement does not.
    few = [key for key in options if 1 < codes[key].max() + 1 <= min(rows / 2, 3 * rows / count)][
        :8
    ]
    for chosen in [*combinations(few, 1), *combinations(few, 2)]:
        if groups([cases, *map(codes.get, chosen)]).max() + 1 >= thresholds.TOLD_APART * rows:
            taken = set(table.roles.values())
            for key in chosen:
                others = groups([cases, *(codes[other] for other in chosen if other != key)])
                obs = table.having("obs")
                shared = _differing(columns[obs], others) < thresholds.AGREEING if obs else None
                role = "station" if key == position else _key_role(table, key[0], shared)
                if not role:
                    yield _which_key(table, key[0])
                elif role not in taken or (role == "station" and shared is False):
                    why = "it tells repeated dates apart"
                    yield from (
                        table.role(n, role, Strength.NEIGHBOURS, why, sure=False) for n in key
                    )
                taken |= {role} - {"station"}
            return


def _which_key(table: Table, name: str) -> Proposal:
    question = Question(
        f"Dates repeat in {table.sheet.name}, and {name!r} tells their rows apart. Say what it is.",
        *(Remedy(f"columns.{name}", role, ROLES[role]) for role in ("lead", "member", "station")),
    )
    return table.role(
        name, "ignore", Strength.FILES, "it tells repeated dates apart", says=question
    )


def _key_role(table: Table, name: str, shared: bool | None) -> str:
    """Leads and members of a case share its observation. Stations have their own. "" is unclear."""
    values = table.sheet.columns[name]
    found = {str(cell).lower() for cell in values.unique()}
    amounts = np.unique(Cells(pd.Series(values.unique())).numbers)

    def all_are(test: Callable[[str], object]) -> bool:
        return all(map(test, found))

    if all_are(re.compile(r"\d\d?:\d\d(:\d\d)?").fullmatch):
        return "hour"
    if values.dtype.kind == "m" or all_are(re.compile(r"t?\+?\d+ ?[hd]\w*").fullmatch):
        return "lead"
    if np.isnan(amounts).any():
        if any(names.quantity_in(cell) or names.variable_of(cell) for cell in found):
            return "variable"
        return "member" if all_are(names.member_of) else "station"
    least, most = amounts[0], amounts[-1]
    if (amounts % 1).any() or least < 0 or most > thresholds.LONGEST_LEAD:
        return "station"
    if len(amounts) == 24 and most <= 24 and not shared:
        return "hour"
    if not (amounts % 3).any() and most <= thresholds.LONGEST_HOURLY_LEAD:
        if shared is not False or table.having("issue") or _dated_by([table], [name]) == "issue":
            return "lead"
        return "hour" if most < 24 else ""
    if shared is not False and least <= 1:
        return "lead" if most <= thresholds.MEDIUM_RANGE and table.mapping.units.get("lead") else ""
    return "lead" if shared else "station"


def _differing(obs: pd.Series, cases: np.ndarray) -> float:
    """The share of cases with more than one observed value."""
    return float((obs.groupby(cases).nunique() > 1).mean())


def issue_or_valid(tables: list[Table]) -> Proposals:
    """One day has one observation at every lead. That shows which date a lone column holds."""
    alike: dict[tuple, list[Table]] = {}
    for table in tables:
        lone = bool(table.having("date")) != bool(table.having("issue"))
        if lone and table.having("lead") and table.having("obs") and not table.sheet.own:
            alike.setdefault(tuple(table.roles.items()), []).append(table)
    for group in alike.values():
        name = group[0].having("date") or group[0].having("issue") or ""
        if name in group[0].open_to() and (
            role := _dated_by(group, [t.having("lead") or "" for t in group])
        ):
            why = "observations agree at this date" + " plus the lead" * (role == "issue")
            yield from (table.role(name, role, Strength.FILES, why) for table in group)


def _dated_by(tables: list[Table], leads: list[str]) -> str:
    """ "date" or "issue", if observations agree across the leads under that reading alone."""
    parts = []
    for table, lead in zip(tables, leads, strict=True):
        date, obs, station = (
            table.having("date") or table.having("issue"),
            table.having("obs"),
            table.having("station"),
        )
        places = table.sheet.columns[station] if station else pd.Series("", range(table.sheet.rows))
        rows = np.flatnonzero(places == places.iloc[0])  # One station shows it as well as all.
        times = (
            Cells(table.sheet.columns[date].take(rows)).times(table.value("date_order"), whole=True)
            if date
            else None
        )
        if times is not None and obs and not table.having("hour"):
            with suppress(BadCell):
                hours = to_leads(
                    table.sheet.columns[lead].take(rows), table.value("units", lead) or "h"
                )
                values = table.sheet.columns[obs].take(rows).to_numpy()
                keys = {"station": places.iloc[0], "date": times, "issue": times + span(hours)}
                parts.append(pd.DataFrame(keys | {"obs": values}))
    if not parts:
        return ""
    both = pd.concat(parts, ignore_index=True).drop_duplicates(["station", "date", "issue"])
    cases = {role: groups([both["station"], both[role]]) for role in ("date", "issue")}
    for role, other in [("date", "issue"), ("issue", "date")]:
        repeated = cases[role].max(initial=0) + 1 < thresholds.REPEATED * len(both)
        agree = repeated and _differing(both["obs"], cases[role]) < thresholds.AGREEING
        if agree and _differing(both["obs"], cases[other]) > thresholds.DISAGREEING:
            return role
    return ""
