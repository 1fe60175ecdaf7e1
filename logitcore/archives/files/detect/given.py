"""Proposals that are no guesses: the user's word, a saved plan, and a saved model's plan."""

import re
from collections import Counter
from dataclasses import replace

from logitcore.archives.columns import parse_columns
from logitcore.archives.files import names
from logitcore.archives.files.detect.table import Proposals, Table, Tables
from logitcore.archives.files.formats.cells import column_name
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.mapping import Mapping
from logitcore.archives.files.plan.plan import (
    ROLES,
    RUN,
    TIME_ROLES,
    UNITS,
    FilePlan,
    Plan,
    full_roles,
    is_forecast,
)
from logitcore.archives.files.plan.proposals import Proposal, Strength, remark
from logitcore.archives.findings import Doubt
from logitcore.words import listed

YOURS = "you said so"
SAVED = "the saved plan says so"
AS_FITTED = "the model's forecasts were read so"


def _folded(text: str) -> str:
    return column_name(text).strip().casefold()


def _keys_for(sheet: Sheet, mapping: Mapping) -> dict[str, str]:
    """For a column, the key that names it. Case and a unit count only between lookalikes."""
    said = {_folded(key): key for key in mapping.columns}
    bare = {name: names.split_unit(name)[0].casefold() for name in sheet.columns} if said else {}
    alike, alike_bare = Counter(map(str.casefold, bare)), Counter(bare.values())
    keys = {}
    for name in bare:
        spellings = (f"{sheet.name}:{name}", name)
        found = [key for key in spellings if key in mapping.columns]
        found += [said.get(_folded(key), "") for key in spellings if alike[name.casefold()] == 1]
        if alike_bare[bare[name]] == 1 and mapping.columns.get(said.get(bare[name], "")) == "obs":
            found.append(said[bare[name]])
        if key := next(filter(mapping.columns.get, found), None):
            keys[name] = key
    return keys


def by_user(tables: Tables) -> Proposals:
    """The fields of the mapping. Units and the event are proposed where they can be checked."""
    mapping = tables.mapping
    observed = mapping.observed and (names.variable_of(mapping.observed) or mapping.observed)
    if observed:
        yield Proposal("observed", observed, Strength.USER, YOURS)
    for field in ("accumulated", "shift", "dry_gaps"):
        if (value := getattr(mapping, field)) is not None:
            yield Proposal(field, value, Strength.USER, YOURS)
    keys = [_keys_for(table.sheet, mapping) for table in tables]
    files_with = Counter(key for found in keys for key in found.values())
    for table, found in zip(tables, keys, strict=True):
        for field in ("decimal", "date_order"):
            if value := getattr(mapping, field):
                yield table.propose(field, value, Strength.USER, YOURS)
        for name, key in found.items():
            role = mapping.columns[key]
            if role == "obs" and files_with[key] > 1 and _is_its_only_forecast(table, name):
                run = f"{names.variable_of(name) or ''}_h"
                yield table.guess(name, run, Strength.USER, "another file has the observations")
            else:
                yield table.role(name, role, Strength.USER, YOURS)


def _is_its_only_forecast(table: Table, column: str) -> bool:
    """Forecasts and observations may both be called `rain`. The first have a lead or members."""
    others = (name for name in table.roles if name != column and not table.cells[name].are_dates)
    roles = {table.sheet.roles.get(name) or names.KEYS.get(names.plain(name)) for name in others}
    only_keys = None not in roles and bool(roles & {"lead", "member"})
    return only_keys and names.observation_of(column) is None


def by_user_for_groups(tables: Tables) -> Proposals:
    """A key that is no column of a file may be our name for one, a variable, or a family's stem."""
    mapping, observed = tables.mapping, tables.shared("observed")
    known = {_folded(key) for t in tables for key in _keys_for(t.sheet, mapping).values()}
    if mapping.columns:
        known |= {_folded(k) for t in tables for n in t.roles for k in (n, f"{t.sheet.name}:{n}")}
    absent = []
    for key, role in mapping.columns.items():
        if not role or _folded(key) in known:
            continue
        found = False
        for table in tables if role != "obs" else ():
            roles = full_roles(table.roles, observed)
            for name in (group := _group(roles, key.removeprefix(f"{table.sheet.name}:"))):
                found, own = True, _within(name, roles[name], role, len(group))
                yield table.role(name, own, Strength.USER, YOURS)
        if not found and not (mapping.plan and key in mapping.plan.given.get("columns", ())):
            absent.append(key)
    if absent:
        note = f"The mapping names columns that no file has: {listed(absent)}."
        yield Proposal("absent", absent, Strength.USER, says=note)


def _group(roles: dict[str, str], key: str) -> list[str]:
    wanted = {names.plain(key), names.variable_of(key)} - {"", None}
    ours = {
        name: name if role in ("input", "rival") else role
        for name, role in roles.items()
        if role in ("input", "rival") or role not in ROLES
    }
    found = []
    for name, column in zip(ours, parse_columns(list(ours.values())), strict=True):
        calls = (name, column.name, column.variable, (names.numbered(name) or ("",))[0])
        if wanted & set(map(names.plain, calls)) or key.startswith(f"{name}: "):
            found.append(name)
    return found


def _within(name: str, present: str, role: str, size: int) -> str:
    """Given a variable, each column of a group keeps its own run."""
    wanted = RUN.fullmatch(role)
    if not (role in UNITS or (wanted and size > 1)):
        return role
    variable = wanted["variable"] if wanted else role
    if run := re.search(r"_([hc]|e\d+|mean|spread|var)$", present):
        return variable + run[0]
    number = names.numbered(name)
    return f"{variable}_{names.member_of(str(number[1])) if number and size > 1 else 'h'}"


def saved_file(sheet: Sheet, plan: Plan) -> FilePlan | None:
    """The entry whose columns in use the sheet has: under its own name, or else the closest."""
    header = sheet.columns.keys()
    fitting = [
        file
        for file in [f for f in plan.files if f.name == sheet.name] or plan.files
        if all(name in header or role == "ignore" for name, role in file.columns.items())
    ]
    return max(fitting, key=lambda file: _likeness(file, sheet), default=None)


def _likeness(file: FilePlan, sheet: Sheet) -> tuple[float, bool]:
    header, theirs = sheet.columns.keys(), file.columns.keys()
    lettered = re.sub(r"\d", "", file.name) == re.sub(r"\d", "", sheet.name)
    return len(header & theirs) / len(header | theirs), lettered


def is_complete(sheets: list[Sheet], mapping: Mapping) -> bool:
    """Whether the saved plan was made for these very files, and nothing has been said since."""
    if not mapping.plan or mapping.plan.given != mapping.settings() or mapping.expected:
        return False
    files = [saved_file(sheet, mapping.plan) for sheet in sheets]
    return len(sheets) == len(mapping.plan.files) and all(
        file and (file.name, file.columns.keys()) == (sheet.name, sheet.columns.keys())
        for file, sheet in zip(files, sheets, strict=True)
    )


def by_saved_plan(tables: Tables) -> Proposals:
    """Its every field, but for what rests on a role or a variable that the user has changed."""
    if not (plan := tables.mapping.plan):
        return
    same = all(tables.shared(f) in (None, getattr(plan, f)) for f in ("observed", "accumulated"))
    for table in tables:
        if not (file := saved_file(table.sheet, plan)):
            finding = f"The saved plan has no file with the columns of {table.sheet.name}."
            yield remark(Doubt(f"{finding} They were recognised afresh.", kind="plan"))
            same = False
            continue
        given = {n: r for n, r in full_roles(table.roles, plan.observed).items() if r}
        changed = {name for name, role in given.items() if role != file.columns.get(name)}
        same &= all(given[name] in ("ignore", "input") for name in changed)
        if tables.shared("observed") not in (None, plan.observed):
            observed = ("obs", plan.observed)
            changed |= {name for name, role in file.columns.items() if role.startswith(observed)}
        for field, value in vars(file).items():
            # What another file says of its own station or lead beats the plan's.
            weak = field in ("station", "lead") and file.name != table.sheet.name
            strength = Strength.MODEL if weak else Strength.SAVED
            for column, entry in value.items() if isinstance(value, dict) else [(None, value)]:
                present = column in table.roles if field == "columns" else field != "name"
                if present and column not in changed:
                    yield table.propose(field, entry, strength, SAVED, column=column)
    for field, value in vars(plan).items():
        if same and field not in ("files", "given"):
            yield Proposal(field, value, Strength.SAVED, SAVED)


def fitted_file(sheet: Sheet, plan: Plan | None, alone: bool) -> FilePlan | None:
    """How a model's forecasts were read, if the sheet, `alone` or not, has their layout."""
    files = [file for file in plan.files if not (alone and file.is_gauge)] if plan else []
    best = max(files, key=lambda f: (*_likeness(f, sheet), not f.is_gauge), default=None)
    if not best or sheet.own:
        return None
    shared = [n for n, role in best.columns.items() if n in sheet.columns and is_forecast(role)]
    times = {name for name, role in best.columns.items() if role in TIME_ROLES}
    if times <= sheet.columns.keys():
        return best if shared else None
    # Our own layout has fixed meanings, unless the model was fitted on it too.
    ours = {"date", "lead_h"} <= sheet.columns.keys() and all(map(names.is_ours, shared))
    if ours or not shared:
        return None
    if times == {"date", "lead_h"}:
        return best
    return replace(best, columns={n: role for n, role in best.columns.items() if n not in times})


def by_model(tables: Tables) -> Proposals:
    """How a saved model's files were read. An older model tells only its inputs' names.

    Units, totals and sums are proposed where the new values can be checked against them.
    """
    for table in tables:
        if (plan := tables.model_plan) and (fitted := table.fitted):
            yield Proposal("observed", plan.observed, Strength.MODEL, AS_FITTED)
            for name, role in fitted.columns.items():
                if name in table.roles:
                    role = "ignore" if role == "obs" and plan.event is not None else role
                    yield table.role(name, role, Strength.MODEL, AS_FITTED)
            for field in ("leads", "only_rows", "zones"):
                for name, value in getattr(fitted, field).items():
                    yield table.propose(field, value, Strength.MODEL, AS_FITTED, column=name)
        for name in tables.mapping.expected or ():
            if name in table.roles and not names.is_ours(name):
                yield table.role(name, "input", Strength.MODEL, "the model was fitted on it")
