"""The columns that place a row: its dates, and the lead and station that tell repeats apart."""

import re
import shlex
from itertools import combinations

import numpy as np
import pandas as pd

from logitcore.archives.files import names
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.mapping import Ambiguous, Mapping
from logitcore.archives.files.meaning import cells, dates
from logitcore.archives.files.meaning.numbers import is_numeric
from logitcore.errors import InputError

_PARTS = ("year", "month", "day")
_KEYS = ("station", "date", "issue", "lead", "member", "variable", "hour", *_PARTS)
_ORDERS = (_PARTS, ("day", "month", "year"), ("month", "day", "year"))
_RANGES = {"year": (1800, 2100), "month": (1, 12), "day": (1, 31)}
_POSITION = ("lat", "latitude", "lon", "long", "longitude")
_LONGEST_LEAD = 400 * 24


def is_dated(sheet: Sheet) -> bool:
    return any(map(sheet.having, ("date", "issue", "year")))


def settle_times(sheet: Sheet, free: list[str], mapping: Mapping) -> None:
    """What `date`, `time` and `day` mean depends on the columns beside them."""
    roles = sheet.roles
    called = {names.plain(name): name for name in free}
    dated = [name for name, role in roles.items() if role == "date"]
    lead = names.plain(sheet.having("lead") or "")
    for plain in ("date", "time", "unixtime"):
        name = called.get(plain)
        if name in dated and not sheet.having("issue"):
            beside_valid = any(names.plain(other).startswith("valid") for other in dated)
            # ECMWF's tools and verif stamp a forecast with its start.
            start = lead and (plain != "date" or lead == "step" or "verif" in sheet.facts)
            if beside_valid or start:
                why = "the valid date is beside it" if beside_valid else "a lead is beside it"
                sheet.decide(name, "role", "issue", why, beside_valid or "verif" in sheet.facts)
            elif lead and lead != "leadh" and len(dated) == 1:
                sheet.note(f"{name!r} is taken for the valid date, not the date of issue.")
                sheet.decide(name, "role", "date", "no other date is beside the lead", False)
    if len(dated) == 2 and not sheet.having("issue") and set(dated) <= set(free):
        _find_issue(sheet, dated, mapping)
    whole = sheet.having("date") or sheet.having("issue")
    if not whole and not all(map(sheet.having, _PARTS)):
        _find_parts(sheet, free)
    in_parts = sheet.having("year") and sheet.having("day")
    for name in free:
        part = roles[name] in _PARTS
        if part and whole:
            sheet.decide(name, "role", "ignore", f"{whole!r} has the whole date", True)
        elif (part or (roles[name] == "hour" and not whole)) and not in_parts:
            role = "input" if is_numeric(sheet.columns[name]) else "ignore"
            sheet.decide(name, "role", role, "it makes no date with the other columns", True)
    if "id" in called and not sheet.having("station"):
        values = sheet.columns[called["id"]]
        if "verif" in sheet.facts or (whole and values.duplicated().any()):
            sheet.decide(called["id"], "role", "station", "an id that repeats", False)


def _times(sheet: Sheet, name: str, mapping: Mapping, rows: int) -> np.ndarray:
    scratch = Sheet(sheet.name, {name: cells.sample(sheet.columns[name], rows)}, facts=sheet.facts)
    return dates.to_times(scratch, name, mapping.date_order)


def _find_issue(sheet: Sheet, pair: list[str], mapping: Mapping) -> None:
    try:
        first, second = (_times(sheet, name, mapping, 300) for name in pair)
    except InputError:
        return  # The column that is kept will be refused with its cause.
    # Such as `date` and `datetime`: one moment, told twice.
    usual = all(names.plain(name) in names.KEYS for name in pair)
    if usual and (first.astype("datetime64[D]") == second.astype("datetime64[D]")).all():
        return
    gap = (second - first) / np.timedelta64(1, "h")
    gap = gap[np.isfinite(gap)]
    for (issue, valid), hours in [(pair, gap), (pair[::-1], -gap)]:
        if hours.any() and ((hours >= 0) & (hours <= _LONGEST_LEAD) & (hours % 1 == 0)).all():
            sheet.decide(issue, "role", "issue", f"its dates come before those of {valid!r}", False)


def _find_parts(sheet: Sheet, free: list[str]) -> None:
    """Three neighbours that make a run of days, in whatever language they are named."""
    columns = list(sheet.columns)[:40]
    for trio in zip(columns, columns[1:], columns[2:], strict=False):
        for order in _ORDERS:
            parts = dict(zip(order, trio, strict=True))
            named = sum(sheet.roles[name] == part for part, name in parts.items())
            open_to = all(
                sheet.roles[name] == part or (name in free and sheet.roles[name] == "input")
                for part, name in parts.items()
            )
            if not open_to or not all(
                cells.are_whole(sheet.columns[parts[part]], *_RANGES[part]) for part in _PARTS
            ):
                continue
            top = {part: cells.numbers(sheet.columns[n].iloc[:20_000]) for part, n in parts.items()}
            rows = pd.DataFrame(top).dropna().drop_duplicates()
            days = pd.to_datetime(rows, errors="coerce").sort_values()
            steps = days.diff().dt.days.dropna()
            in_a_run = len(steps) > 1 and steps.median() <= (7 if len(steps) > 30 else 1)
            if days.notna().all() and (in_a_run or named == 2):
                for part, name in parts.items():
                    if sheet.roles[name] != part:
                        sheet.decide(name, "role", part, "with its neighbours it makes dates", True)
                return


def tell_repeats_apart(sheet: Sheet, free: list[str], mapping: Mapping) -> None:
    """Where dates repeat, the one or two columns that make each row unique are keys too."""
    if not is_dated(sheet) or (sheet.having("station") and sheet.having("lead")):
        return
    keys = [name for name, role in sheet.roles.items() if role in _KEYS]
    cases = _groups([sheet.columns[name] for name in keys])
    count = cases.max(initial=0) + 1
    if count > 0.8 * sheet.rows:
        return
    options = {
        name: sheet.columns[name]
        for name in free[:60]
        if sheet.roles[name] in ("input", "ignore", "year", "month", "day") and name not in keys
    }
    position = [name for name in options if names.plain(name) in _POSITION]
    if position:
        parts = [options.pop(name).astype("str") for name in position]
        options[" ".join(position)] = sum((" " + part for part in parts[1:]), parts[0])
    sizes = {name: values.nunique() for name, values in options.items() if not values.hasnans}
    # A key takes each of its values on most dates, which a measurement does not.
    most = min(sheet.rows / 2, 3 * sheet.rows / count)
    few = [name for name in sizes if 1 < sizes[name] <= most][:8]
    for chosen in [*combinations(few, 1), *combinations(few, 2)]:
        if _groups([cases, *(options[name] for name in chosen)]).max() + 1 < 0.99 * sheet.rows:
            continue
        for name in chosen:
            others = _groups([cases, *(options[other] for other in chosen if other != name)])
            if position and name == " ".join(position):
                _place_by_position(sheet, name, options[name])
            else:
                _name_key(sheet, name, others, mapping)
        return


def _groups(columns: list) -> np.ndarray:
    codes = np.zeros(len(columns[0]), dtype=np.int64)
    for values in columns:
        own, found = pd.factorize(values, use_na_sentinel=False)
        codes = pd.factorize(codes * len(found) + own)[0]
    return codes


def _place_by_position(sheet: Sheet, name: str, places: pd.Series) -> None:
    if not sheet.having("station"):
        sheet.columns[name] = places
        sheet.decide(name, "role", "station", "the position tells repeated dates apart", True)


def _name_key(sheet: Sheet, name: str, cases: np.ndarray, mapping: Mapping) -> None:
    """Leads and members of a case share its observation. Stations have their own."""
    values, obs = sheet.columns[name], sheet.having("obs")
    found = {str(cell).lower() for cell in values.unique()}
    shared = _agree(sheet.columns[obs], cases) if obs else None
    amounts = np.unique(cells.numbers(pd.Series(values.unique())))
    role = "station"
    if all(re.fullmatch(r"\d\d?:\d\d(:\d\d)?", cell) for cell in found):
        role = "hour"
    elif values.dtype.kind == "m" or all(re.fullmatch(r"t?\+?\d+ ?[hd]\w*", c) for c in found):
        role = "lead"
    elif np.isnan(amounts).any():
        if any(names.quantity_in(cell) or names.variable_of(cell) for cell in found):
            role = "variable"
        elif all(map(names.member_of, found)):
            role = "member"
    elif (amounts % 1 == 0).all() and amounts[0] >= 0 and amounts[-1] <= _LONGEST_LEAD:
        in_hours = not (amounts % 3).any() and amounts[-1] <= 1200
        if len(amounts) == 24 and amounts[-1] <= 24 and not shared:
            role = "hour"
        elif in_hours and shared is False and not _is_issue(sheet, name, mapping):
            role = "hour" if amounts[-1] < 24 else ""
        elif in_hours or (shared and amounts[0] > 1):
            role = "lead"
        elif shared is not False and amounts[0] <= 1:
            role = "lead" if amounts[-1] <= 16 and mapping.units.get("lead") else ""
    if role and not sheet.having(role):
        sheet.decide(name, "role", role, "it tells repeated dates apart", False)
    elif not role:
        sheet.questions.append(
            Ambiguous(
                f"Dates repeat in {sheet.name}, and {name!r} tells their rows apart. Say what it "
                f"is with --role {shlex.quote(f'{name}=lead')}, or =member, or =station.",
                f"columns.{name}",
                {"lead": "Lead time", "member": "Ensemble member", "station": "Station"},
            )
        )


def _agree(obs: pd.Series, cases: np.ndarray) -> bool:
    return bool((obs.groupby(cases).nunique() > 1).mean() < 0.01)


def _is_issue(sheet: Sheet, lead: str, mapping: Mapping) -> bool:
    """If observations agree at the date plus the lead, the date is that of issue, and so marked."""
    if not (date := sheet.having("date")) or sheet.having("issue"):
        return bool(sheet.having("issue"))
    hours = cells.numbers(sheet.columns[lead]).astype("timedelta64[h]")
    try:
        valid = _times(sheet, date, mapping, sheet.rows + 1) + hours
    except InputError:
        return False
    places = [sheet.columns[name] for name, role in sheet.roles.items() if role == "station"]
    cases = _groups([valid, *places])
    obs = sheet.columns[sheet.having("obs") or ""]
    if found := cases.max() + 1 < 0.8 * sheet.rows and _agree(obs, cases):
        sheet.decide(date, "role", "issue", "observations agree at this date plus the lead", True)
    return bool(found)
