"""Deciding what each column is for."""

import re
from collections import Counter

import numpy as np
import pandas as pd

from logitcore.archives.columns import model_of
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.formats.sources import stem
from logitcore.archives.files.mapping import ROLES, UNITS, Mapping
from logitcore.archives.files.meaning import names, published
from logitcore.archives.files.meaning.numbers import is_numeric
from logitcore.archives.files.meaning.observed import observed_variable
from logitcore.archives.files.meaning.suffixes import take_units

# In a table without dates, these are numbers like any other.
_ORDINARY = {
    *("number", "mem", "variable", "parameter", "param", "step", "offset", "horizon", "surface"),
    *("lat", "lon", "latitude", "longitude", "altitude", "elev", "elevation"),
}


def assign(
    sheets: list[Sheet], mapping: Mapping, guess_outcome: bool = True, gauges_only: bool = False
) -> str:
    """Give every column a role, and return the observed variable."""
    for sheet in sheets:
        take_units(sheet)
        _recognise(sheet, mapping)
    if gauges_only:
        for sheet in sheets:
            _find_rain(sheet)
        return mapping.observed or "prcp"
    if not any(sheet.having("obs") for sheet in sheets):
        _find_outcome(sheets, mapping, guess_outcome)
    observed = observed_variable(sheets, mapping)
    for sheet in sheets:
        # verif counts members from 0, and we from 1.
        shift = "_e0" in sheet.roles.values()
        for name, role in sheet.roles.items():
            if re.fullmatch(r"_(h|c|e\d+)", role):
                run = f"_e{int(role[2:]) + 1}" if shift and role[1] == "e" else role
                sheet.roles[name] = observed + run
    return observed


def _given(sheet: Sheet, mapping: Mapping) -> dict[str, str]:
    """The user's roles. Letter case counts only between columns that differ in nothing else."""
    said = {key.strip().casefold(): role for key, role in mapping.columns.items()}
    alike = Counter(name.casefold() for name in sheet.columns)
    given = {}
    for name in sheet.columns:
        keys = (f"{sheet.name}:{name}", name)
        found = [mapping.columns.get(key) for key in keys]
        found += [said.get(key.casefold()) for key in keys if alike[name.casefold()] == 1]
        if role := next(filter(None, found), None):
            given[name] = role
    return given


def _recognise(sheet: Sheet, mapping: Mapping) -> None:
    given = _given(sheet, mapping)
    fixed = sheet.roles | published.roles(sheet) | given
    roles = {name: fixed.get(name) or _by_name(sheet, name) for name in sheet.columns}
    free = [name for name in roles if name not in fixed]
    sheet.roles = roles
    _settle_times(sheet, free)
    dated = any(map(sheet.having, ("date", "issue", "year")))
    numbered = [name for name in free if name.isascii() and name.isdigit()]
    if dated and {"1", "2"} <= set(numbered):  # A long table, pivoted by member.
        roles.update({name: f"_{run}" for name in numbered if (run := names.member_of(name))})
    for name in free:
        if not dated and names.plain(name) in _ORDINARY:
            roles[name] = "input" if is_numeric(sheet.columns[name]) else "ignore"
    for role in ("station", "date", "issue", "lead", "member", "obs"):
        rivals = [name for name in roles if roles[name] == role]
        rivals.sort(key=lambda name: _preference(name, given, mapping))
        # The same name twice is left for the reader to compare.
        others = [n for n in rivals[1:] if n in free and names.plain(n) != names.plain(rivals[0])]
        others += [n for n in rivals[1:] if n not in given and rivals[0] in given]
        roles.update(dict.fromkeys(others, "ignore"))
    long = sheet.having("member") or sheet.having("variable")
    lone_members = sum(role.startswith("_e") for role in roles.values()) == 1
    for name in free:
        if roles[name] in UNITS and not long:
            taken = f"{roles[name]}_h" in roles.values()
            roles[name] = "input" if taken or not dated else f"{roles[name]}_h"
        elif roles[name].startswith("_e") and lone_members and "verif" not in sheet.facts:
            roles[name] = "input"
        elif long and names.plain(name) in ("value", "forecast", "fcst", "fc", "ens", "ensemble"):
            roles[name] = "value"
    for name, role in given.items():
        if role in (*UNITS, "value") and not long:
            roles[name] = f"{role}_h".removeprefix("value")


def _preference(name: str, given: dict[str, str], mapping: Mapping) -> tuple:
    measures = names.observation_of(name)
    wanted = mapping.observed and measures == mapping.observed
    rank = names.RANK.get(names.plain(name), len(names.RANK))
    return name not in given, not wanted, rank, measures != "prcp"


def _by_name(sheet: Sheet, name: str) -> str:
    """A run whose variable is not yet known comes back as "_h", "_c" or "_e7"."""
    plain, values = names.plain(name), sheet.columns[name]
    if plain == "number" and values.nunique() > min(len(values) - 1, 1000):
        return "ignore"  # It counts rows, not members.
    if plain == "time" and values.dtype.kind != "M" and _is_small(values):
        return "hour"
    if role := names.KEYS.get(plain):
        return role
    if names.observation_of(name):
        return "obs"
    unnamed = re.fullmatch(r"unnamed\d+|", plain)
    if values.dtype.kind == "M" or _looks_like_dates(values):
        return "date"
    if unnamed or (plain in ("x", "1", "row", "no", "nr") and _counts_rows(values)):
        return "ignore"
    if role := names.forecast_of(name) or names.variable_of(name):
        return role
    if model_of(name):
        return name
    if run := names.run_of(name):
        return f"_{run}"
    if name.lower().startswith("pop_"):
        return "rival"
    return "input" if is_numeric(values) and values.notna().any() else "ignore"


def _looks_like_dates(values: pd.Series) -> bool:
    top = values.iloc[:20].dropna()
    pattern = r"(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4})([ T].*)?"
    return values.dtype.kind == "O" and len(top) > 0 and bool(top.str.fullmatch(pattern).all())


def _is_small(values: pd.Series) -> bool:
    """Too small for a date: a time of day, or a plain number."""
    top = values.iloc[:20].dropna().astype("str")
    return bool(top.str.fullmatch(r"\d{1,4}([.,]\d+)?|\d\d?:\d\d(:\d\d)?").all())


def _counts_rows(values: pd.Series) -> bool:
    numbers = pd.to_numeric(values, errors="coerce").to_numpy(float)
    return len(numbers) > 2 and numbers[0] in (0, 1) and bool((np.diff(numbers) == 1).all())


def _settle_times(sheet: Sheet, free: list[str]) -> None:
    """What `date`, `time` and `day` mean depends on the columns beside them."""
    roles = sheet.roles
    called = {names.plain(name): name for name in free}
    dates = [name for name, role in roles.items() if role == "date"]
    lead = names.plain(sheet.having("lead") or "")
    for plain in ("date", "time", "unixtime"):
        name = called.get(plain)
        if name in dates and not sheet.having("issue"):
            beside_valid = any(names.plain(other).startswith("valid") for other in dates)
            # ECMWF's tools and verif stamp a forecast with its start.
            start = lead and (plain != "date" or lead == "step" or "verif" in sheet.facts)
            if beside_valid or start:
                roles[name] = "issue"
            elif lead and lead != "leadh":
                sheet.note(f"{name!r} is taken for the valid date, not the date of issue.")
    whole = sheet.having("date") or sheet.having("issue")
    in_parts = sheet.having("year") and sheet.having("day")
    for name in free:
        part = roles[name] in ("year", "month", "day")
        if part and whole:
            roles[name] = "ignore"
        elif (part or (roles[name] == "hour" and not whole)) and not in_parts:
            roles[name] = "input" if is_numeric(sheet.columns[name]) else "ignore"
    if "id" in called and not sheet.having("station"):
        values = sheet.columns[called["id"]]
        if "verif" in sheet.facts or (whole and values.duplicated().any()):
            roles[called["id"]] = "station"


def _find_outcome(sheets: list[Sheet], mapping: Mapping, guess: bool) -> None:
    """No column is called obs: look for a file of observations, then for an outcome."""
    gauges = [
        sheet for sheet in sheets if re.search("(?<![a-z])obs|gauge", stem(sheet.name).lower())
    ]
    gauges = gauges or [s for s in sheets if not _has_forecasts(s)]
    if len(gauges) == len(sheets):
        gauges = []
    for sheet in sheets:
        given = _given(sheet, mapping)
        values = [n for n, role in sheet.roles.items() if _is_value(role) and n not in given]
        found = [n for word in names.OUTCOMES for n in values if names.plain(n) == word][:1]
        if any(sheet is gauge for gauge in gauges):
            wanted = mapping.observed or "prcp"
            found = found or [name for name in values if names.variable_of(name) == wanted]
            found = found or values
            if len(found) == 1:  # What else a gauge measured is no forecast.
                sheet.roles.update(dict.fromkeys(values, "ignore"))
        elif not found and not _has_forecasts(sheet) and guess:
            found = [name for name in values if _is_binary(sheet.columns[name])]
        if len(found) == 1:
            sheet.roles[found[0]] = "obs"


def _find_rain(sheet: Sheet) -> None:
    """In a gauge's file, one column is the rain, and nothing is a forecast."""
    values = [name for name, role in sheet.roles.items() if _is_value(role) or role == "rival"]
    rain = [name for name in values if names.variable_of(name) == "prcp"]
    rain = rain or [name for name in values if not names.is_known(name)]
    sheet.roles.update(dict.fromkeys(values, "ignore"))
    if len(rain) == 1 and not sheet.having("obs"):
        sheet.roles[rain[0]] = "obs"


def _is_value(role: str) -> bool:
    return role in ("input", "value") or role not in ROLES


def _has_forecasts(sheet: Sheet) -> bool:
    runs = (names.run_of(name) or names.forecast_of(name) for name in sheet.columns)
    return any(map(sheet.having, ("lead", "issue", "member"))) or any(runs)


def _is_binary(values: pd.Series) -> bool:
    kinds = {str(kind).lower().removesuffix(".0") for kind in values.dropna().unique()[:5]} - {"na"}
    return kinds in ({"0", "1"}, {"true", "false"}, {"yes", "no"})
