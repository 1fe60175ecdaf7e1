"""The roles that the user gave: to a column, or to all columns of a variable or a family."""

import re
from collections import Counter

from logitcore.archives.columns import parse_columns
from logitcore.archives.files import names
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.mapping import ROLES, RUN, UNITS, Mapping


def _keys_for(sheet: Sheet, mapping: Mapping) -> dict[str, str]:
    """For a column, the key that names it. Case and a unit count only between lookalikes."""
    said = {key.strip().casefold(): key for key in mapping.columns}
    alike = Counter(name.casefold() for name in sheet.columns)
    bare = {name: names.split_unit(name)[0].casefold() for name in sheet.columns} if said else {}
    alike_bare = Counter(bare.values())
    keys = {}
    for name in bare:
        spellings = (f"{sheet.name}:{name}", name)
        found = [key for key in spellings if key in mapping.columns]
        found += [said.get(key.casefold(), "") for key in spellings if alike[name.casefold()] == 1]
        if alike_bare[bare[name]] == 1 and mapping.columns.get(said.get(bare[name], "")) == "obs":
            found.append(said[bare[name]])
        if key := next(filter(mapping.columns.get, found), None):
            keys[name] = key
    return keys


def given_roles(sheet: Sheet, mapping: Mapping) -> dict[str, str]:
    return {name: mapping.columns[key] for name, key in _keys_for(sheet, mapping).items()}


def apply_to_groups(sheets: list[Sheet], mapping: Mapping) -> None:
    """A key that is no column of a file may be our name for one, a variable, or a family's stem."""
    for key in _loose_keys(sheets, mapping):
        role = mapping.columns[key]
        for sheet in sheets:
            group = _group(sheet, key) if role != "obs" else []
            for name in set(group) - set(given_roles(sheet, mapping)):
                sheet.decide(
                    name, "role", _within(sheet, name, role, len(group)), names.YOURS, True
                )
            sheet.facts |= {f"group {key}": "yes"} if group else {}


def unmatched(sheets: list[Sheet], mapping: Mapping) -> list[str]:
    loose = _loose_keys(sheets, mapping)
    return [key for key in loose if not any(f"group {key}" in sheet.facts for sheet in sheets)]


def _loose_keys(sheets: list[Sheet], mapping: Mapping) -> list[str]:
    known = {key for sheet in sheets for key in _keys_for(sheet, mapping).values()}
    known |= {name.casefold() for sheet in sheets for name in sheet.columns}
    known |= {f"{sheet.name}:{name}".casefold() for sheet in sheets for name in sheet.columns}
    return [
        key
        for key, role in mapping.columns.items()
        if role and key not in known and key.strip().casefold() not in known
    ]


def _group(sheet: Sheet, key: str) -> list[str]:
    key = key.removeprefix(f"{sheet.name}:")
    wanted = {names.plain(key), names.variable_of(key)} - {"", None}
    ours = {
        name: name if role in ("input", "rival") else role
        for name, role in sheet.roles.items()
        if role in ("input", "rival") or role not in ROLES
    }
    found = []
    for name, column in zip(ours, parse_columns(list(ours.values())), strict=True):
        calls = (name, column.name, column.variable, (names.numbered(name) or ("",))[0])
        if wanted & set(map(names.plain, calls)) or key.startswith(f"{name}: "):
            found.append(name)
    return found


def _within(sheet: Sheet, name: str, role: str, size: int) -> str:
    """Given a variable, each column of a group keeps its own run."""
    wanted = RUN.fullmatch(role)
    if not (role in UNITS or (wanted and size > 1)):
        return role
    variable = wanted["variable"] if wanted else role
    if run := re.search(r"_([hc]|e\d+|mean|spread|var)$", sheet.roles[name]):
        return variable + run[0]
    number = names.numbered(name)
    return f"{variable}_{names.member_of(str(number[1])) if number and size > 1 else 'h'}"
