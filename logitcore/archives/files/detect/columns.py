"""The role that a column has by itself: by the kind of its cells, by its name, or as a label."""

import re

import numpy as np

from logitcore.archives.columns import model_of
from logitcore.archives.files import names, thresholds
from logitcore.archives.files.detect.cells import Cells
from logitcore.archives.files.detect.dates import date_columns
from logitcore.archives.files.detect.table import Proposals, Table
from logitcore.archives.files.plan.plan import SINGLE_ROLES
from logitcore.archives.files.plan.proposals import Strength
from logitcore.archives.findings import Doubt, Remedy

# In a table without dates, these are numbers like any other.
_ORDINARY = {
    *("number", "mem", "variable", "parameter", "param", "step", "offset", "horizon", "surface"),
    *("lat", "lon", "latitude", "longitude", "altitude", "elev", "elevation"),
}
_LEAD = re.compile(
    r"\blead|\b(fcst|forecast|fc|proj\w*)\b.*\b(hours?|hr|step)\b|\bh(ou)?r (fcst|fc)"
)
_OF_DATES = ("date", "issue", "year", "month", "day", "hour")
_LIKE_AN_ID = "it looks like an id: large whole numbers that hardly repeat"
_A_CODE = "it is written with zeros in front, as a code is"
_PADDED = re.compile(rf"(?<!\S)0\d{{{thresholds.CODE_DIGITS - 1},}}(?!\S)")
_SERIALS = ("no", "nr", "num", "number", "code", "serial", "key", "index")
_YEARS = ("year", "yyyy", "yr", "jahr", "annee", "année", "año", "ano", "anno", "jaar", "season")


def by_kind(table: Table) -> Proposals:
    """Numbers are inputs, and text is not."""
    for name, cells in table.cells.items():
        if not len(cells.known) and cells.values.isna().all():
            role, why = "ignore", "it is empty"
        elif cells.are_numbers:
            role, why = "input", "its values are numbers"
        else:
            role, why = "ignore", f"its values are {'numbers mixed with ' * cells.are_mixed}text"
        yield table.role(name, role, Strength.DEFAULT, why)


def by_name(table: Table) -> Proposals:
    """The usual names, but for those of dates and of a variable alone."""
    dated = table.is_dated or bool(date_columns(table))
    found = {name: _named(name, table.cells[name], dated) for name in table.open_to()}
    if dated and {"1", "2"} <= found.keys() and not table.sheet.headerless:
        runs = {name: names.member_of(name) for name in found if name.isascii() and name.isdigit()}
        found |= {
            name: (f"_{run}", "its name is a member's number") for name, run in runs.items() if run
        }
    members = [role for role, _ in found.values() if role.startswith("_e")]
    first = "_e0" in members  # verif counts members from 0, and we from 1.
    for name, (role, why) in found.items():
        if role.startswith("_e"):
            lone = len(members) == 1 and not table.is_verif
            role = "" if lone else f"_e{int(role[2:]) + first}"
        if role:
            yield table.role(name, role, Strength.NAME, why, sure="member's" not in why)


def _named(name: str, cells: Cells, dated: bool) -> tuple[str, str]:
    """A role and its evidence, or nothing."""
    plain = names.plain(name)
    role = names.KEYS.get(plain, "")
    if role in _OF_DATES or (plain in _ORDINARY and not dated):
        return "", ""
    most_members = min(len(cells.values) - 1, thresholds.MOST_MEMBERS)
    if plain == "number" and cells.values.nunique() > most_members:
        return "ignore", "it counts the rows"
    if role == "ignore":
        return role, "it names the row or its position"
    if role or names.observation_of(name):
        return role or "obs", "its name"
    counts = plain in ("x", "1", "row", "no", "nr") and cells.count_rows(thresholds.FEWEST_NUMBERED)
    if (counts and cells.numbers[0] in (0, 1)) or re.fullmatch(r"unnamed\d+|", plain):
        return "ignore", "it names the rows"
    if role := names.forecast_of(name) or (name if model_of(name) else ""):
        return role, "its name"
    if run := names.run_of(name):
        return f"_{run}", "its name"
    if dated and _LEAD.search(" ".join(names.words(name))) and _are_steps_of_hours(cells):
        return "lead", "its name, and its values are steps of hours"
    return ("rival", "its name") if name.lower().startswith("pop_") else ("", "")


def _are_steps_of_hours(cells: Cells) -> bool:
    whole = cells.are_whole(0, thresholds.LONGEST_LEAD)
    return whole and cells.known.max() >= 24 and not (cells.known % thresholds.MODEL_STEP).any()


def counters(table: Table) -> Proposals:
    """`obs` may also be the number of an observation."""
    for name in table.open_to(Strength.LAYOUT, "obs"):
        if table.cells[name].count_rows():
            yield table.role(name, "ignore", Strength.VALUES, "it counts the rows")


def runners_up(table: Table) -> Proposals:
    """Of several columns named for one role, the one with the most usual name keeps it."""

    def preference(name: str) -> tuple:
        measures = names.observation_of(name)
        wanted = table.mapping.observed and measures == table.mapping.observed
        rank = names.RANK.get(names.plain(name), len(names.RANK))
        clock = table.roles[name] == "date" and ":" in str(table.cells[name].values.iloc[0])
        return not wanted, rank, measures != "prcp", clock

    best: dict[str, str] = {}
    for name in sorted(table.open_to(Strength.LAYOUT, *SINGLE_ROLES), key=preference):
        first = best.setdefault(table.roles[name], name)
        if names.plain(name) != names.plain(first):  # The same name twice is compared later.
            yield table.guess(name, "ignore", Strength.NEIGHBOURS, f"{first!r} has that role")


def bare_variables(table: Table) -> Proposals:
    """A variable's name alone is its single run, unless the table has a row a member."""
    long, taken = table.having("member") or table.having("variable"), set(table.roles.values())
    for name in table.open_to(Strength.VALUES):
        variable = names.variable_of(name)
        if long and names.plain(name) in ("value", "forecast", "fcst", "fc", "ens", "ensemble"):
            yield table.role(name, "value", Strength.NEIGHBOURS, "the values of a long table")
        elif variable and long:
            yield table.role(name, variable, Strength.NAME, "its name")
        elif variable and table.is_dated and f"{variable}_h" not in taken:
            taken.add(f"{variable}_h")
            yield table.role(name, f"{variable}_h", Strength.NAME, "its name")


def labels(table: Table) -> Proposals:
    """Row counters, ids and years say nothing of a new case. Alone, they are all there is."""
    inputs, dated = table.open_to(Strength.NAME, "input"), table.is_dated
    found = {name: why for name in inputs if (why := _label(table, name, dated))}
    words = (table.cells[name] for name in table.open_to(Strength.NAME, "ignore") if not dated)
    grouping = any(1 < len(cells.kinds) <= thresholds.MOST_CATEGORIES for cells in words)
    if len(found) == len(table.forecast_columns) and not grouping:
        return
    for name, why in found.items():
        remedies = (Remedy(f"columns.{name}", "input", "Use it as an input"),)
        doubt = Doubt(f"{name!r} was left out, since {why}.", remedies=remedies)
        says = doubt if why in (_LIKE_AN_ID, _A_CODE) else None
        yield table.role(name, "ignore", Strength.VALUES, why, sure=not says, says=says)


def _label(table: Table, name: str, dated: bool) -> str:
    """Why a column is a label, or ""."""
    if not (cells := table.cells[name]).are_whole(0):
        return ""
    plain, last, found = names.plain(name), "".join(names.words(name)[-1:]), cells.known
    enough, steps = len(found) >= thresholds.FEWEST_COUNTED, np.diff(found)
    in_order = enough and steps.any() and (steps >= 0).all()
    if cells.are_whole(*thresholds.YEARS) and (plain in _YEARS or in_order):
        return "it is the year"
    if cells.count_rows():
        return "it counts the rows"
    distinct = enough and len(np.unique(found)) >= thresholds.ID_DISTINCT * len(found)
    if last == "id" or (distinct and plain in _SERIALS):
        return "its name says that it is an id"
    if _PADDED.search(" ".join(map(str, cells.sample.tolist()))):
        return _A_CODE
    if not distinct or np.median(found) < thresholds.SMALLEST_ID:
        return ""
    leading = table.sheet.headerless and name == next(iter(table.roles))
    rising = not dated and (steps > 0).mean() >= thresholds.ID_RISING
    return _LIKE_AN_ID if leading or rising or last in _SERIALS or plain.endswith("id") else ""
