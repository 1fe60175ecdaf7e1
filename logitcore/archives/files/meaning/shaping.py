"""From one Sheet to a wide table under our own names and in our own units."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.mapping import ROLES, Mapping
from logitcore.archives.files.meaning import dates
from logitcore.archives.files.meaning.duplicates import KEYS, clash
from logitcore.archives.files.meaning.long_tables import widened
from logitcore.archives.files.meaning.numbers import Floats, to_numbers
from logitcore.archives.files.meaning.units import convert, decode
from logitcore.errors import InputError
from logitcore.words import listed

_VALUES = ("obs", "input", "rival", "value")
_AXAMS_POWER = 1.6


@dataclass
class Part:
    """`table` has those of the keys that the file has, then floats."""

    sheet: Sheet
    table: pd.DataFrame
    rivals: list[str]
    """The columns of ready-made probabilities."""


def shape(sheet: Sheet, mapping: Mapping, observed: str) -> Part:
    _check_keys(sheet)
    keys = _keys(sheet, mapping)
    wanted = [name for name, role in sheet.roles.items() if role in _VALUES or role not in ROLES]
    numbers = to_numbers(sheet, [n for n in wanted if n not in sheet.coded], mapping.decimal)
    decode(sheet, numbers, observed)
    if (name := sheet.facts.get("axams")) in numbers:
        numbers[name] = (np.abs(numbers[name]) ** _AXAMS_POWER).round(3)
        sheet.note(f"As in the Axams archive, {name!r} was raised to the power 1.6, back to mm.")
    ours = {name: _our_name(sheet, name, observed) for name in numbers}
    values = _renamed(sheet, numbers, ours)
    origins = {new: old for old, new in ours.items()}
    sheet.ours = ours | {name: next(iter(coded)) for name, coded in sheet.coded.items()}
    for name, coded in sheet.coded.items():
        values |= coded
        origins |= dict.fromkeys(coded, name)
    _report(sheet, ours | {name: name for name in sheet.coded})

    long = {role: name for role in ("member", "variable") if (name := sheet.having(role))}
    usable = keys.notna().all(axis=1).to_numpy() if len(keys.columns) else np.ones(sheet.rows, bool)
    if not usable.all():
        sheet.note(f"Left out {(~usable).sum():,} rows that lack a station, date or lead time.")
    if not usable.any():
        empty = listed(keys.columns[keys.isna().all()])
        raise InputError(
            f"No row of {sheet.name} has {f'a {empty}' if empty else f'all of {listed(keys)}'}. "
            "Fill that in, or ignore the empty column with --mapping."
        )
    table = pd.concat([keys, pd.DataFrame(values, index=keys.index)], axis=1)
    table = table if usable.all() else table[usable]
    if long:
        table, origins = widened(sheet, table, long, origins)
    convert(sheet, table, origins, mapping, observed)
    return Part(sheet, table, [ours[n] for n in ours if sheet.roles[n] == "rival"])


def _check_keys(sheet: Sheet) -> None:
    seen: dict[str, str] = {}
    for name, role in sheet.roles.items():
        if role in ROLES and role not in (*_VALUES, "ignore"):
            first = seen.setdefault(role, name)
            if not sheet.columns[first].equals(sheet.columns[name]):
                raise clash(sheet, first, name, ROLES[role].lower())


def _keys(sheet: Sheet, mapping: Mapping) -> pd.DataFrame:
    keys = pd.DataFrame(index=pd.RangeIndex(sheet.rows))
    if name := sheet.having("station"):
        codes, texts = dates.spellings(sheet.columns[name])
        keys["station"] = pd.array([text or None for text in texts], dtype="str").take(codes)
    times = {
        role: dates.to_times(sheet, name, mapping.date_order)
        for role in ("issue", "date")
        if (name := sheet.having(role))
    }
    parts = {role: name for role in ("year", "month", "day") if (name := sheet.having(role))}
    if not times and {"year", "day"} <= parts.keys():
        numbers = to_numbers(sheet, list(parts.values()), ".")
        month = numbers.get(parts.get("month", ""))
        times["date"] = dates.from_parts(
            sheet, numbers[parts["year"]], month, numbers[parts["day"]]
        )
    if times and (name := sheet.having("hour")):
        role = next(iter(times))
        hours = dates.to_hours(sheet, name, mapping, clock=True)
        times[role] = times[role].astype("datetime64[D]") + _span(hours)
    lead = None
    if len(times) == 2 and not sheet.having("lead"):
        lead = (times["date"] - times["issue"]) / np.timedelta64(1, "h")
        if (wrong := (lead < 0) | (lead % 1 > 0)).any():
            raise InputError(
                f"Data row {wrong.argmax() + 1:,} of {sheet.name} is valid {lead[wrong][0]:g} h "
                "after its issue, which is no lead time. Check the roles of the two dates."
            )
    elif name := sheet.having("lead"):
        lead = dates.to_hours(sheet, name, mapping)
    if "date" in times:
        keys["date"] = times["date"]
    elif times:
        if lead is None and mapping.lead is None and "verif" not in sheet.facts:
            raise InputError(
                f"{sheet.name} has dates of issue in {sheet.having('issue')!r}, but no lead time. "
                'Add a column lead_h, or set "lead" in a --mapping file.'
            )
        hours = np.full(sheet.rows, float(mapping.lead or 0)) if lead is None else lead
        keys["date"] = times["issue"] + _span(hours)
        sheet.note(f"The valid date is {sheet.having('issue')!r} plus the lead time.")
    if lead is not None:
        keys["lead_h"] = lead
    return keys


def _span(hours: Floats) -> np.ndarray:
    return (hours * 3600).round().astype("timedelta64[s]")


def _our_name(sheet: Sheet, name: str, observed: str) -> str:
    role = sheet.roles[name]
    if role == "value":
        return "value" if sheet.having("variable") else observed
    if role not in ("input", "rival"):
        return role
    if name in (*KEYS, "obs"):
        sheet.note(f"The column {name!r} is called {name}_{role}, since its own name is reserved.")
        return f"{name}_{role}"
    return name


def _renamed(sheet: Sheet, numbers: dict[str, Floats], ours: dict[str, str]) -> dict[str, Floats]:
    first: dict[str, str] = {}
    for name, new in ours.items():
        other = first.setdefault(new, name)
        if other != name and not np.array_equal(numbers[other], numbers[name], equal_nan=True):
            raise clash(sheet, other, name, new)
    return {new: numbers[name] for new, name in first.items()}


def _report(sheet: Sheet, ours: dict[str, str]) -> None:
    roles = sheet.roles
    keys = [n for n, role in roles.items() if n not in ours and role not in ("ignore", n)]
    taken = [f"{n} as {ROLES[roles[n]].lower()}" for n in keys if n != "lead_h"]
    taken += [f"{old} as {new}" for old, new in ours.items() if old != new]
    if taken:
        sheet.note(f"Read {listed(taken, 10)}.")
    for role, what in [("rival", "Ready-made probabilities, never inputs"), ("ignore", "Ignored")]:
        if found := [name for name in roles if roles[name] == role]:
            sheet.note(f"{what} ({len(found)}): {listed(found)}.")
