"""The lead, member or station that tells repeated dates apart, whatever its name."""

import re
from collections.abc import Sequence
from itertools import combinations

import numpy as np
import pandas as pd

from logitcore.archives.files import names, thresholds
from logitcore.archives.files.detect.cells import Cells, differing, groups
from logitcore.archives.files.detect.dates import dated_by
from logitcore.archives.files.detect.table import Proposals, Table
from logitcore.archives.files.plan.plan import ROLES, TIME_ROLES
from logitcore.archives.files.plan.proposals import Strength
from logitcore.archives.findings import Question, Remedy

_POSITION = ("lat", "latitude", "lon", "long", "longitude")
_WHY = "it tells repeated dates apart"


def repeats(table: Table) -> Proposals:
    """Where dates repeat, the one or two columns that make each row unique are keys too."""
    if not table.is_dated or (table.having("station") and table.having("lead")):
        return
    rows, columns, obs = table.sheet.rows, table.sheet.columns, table.having("obs")
    keys = (*TIME_ROLES, "station", "member", "variable")
    cases = groups([columns[name] for name, role in table.roles.items() if role in keys])
    if (count := cases.max(initial=0) + 1) > thresholds.REPEATED * rows:
        return
    codes = _candidates(table, min(rows / 2, thresholds.KEY_SPARSENESS * rows / count))
    for chosen in [*combinations(codes, 1), *combinations(codes, 2)]:
        if groups([cases, *map(codes.get, chosen)]).max() + 1 >= thresholds.TOLD_APART * rows:
            break
    else:
        return
    taken = set(table.roles.values())
    for key in chosen:
        others = groups([cases, *(codes[other] for other in chosen if other != key)])
        shared = differing(columns[obs], others) < thresholds.AGREEING if obs else None
        role = "station" if _positions(key) else _key_role(table, key[0], shared)
        if not role:
            yield table.role(key[0], "ignore", Strength.FILES, _WHY, says=_which(table, key[0]))
        elif role not in taken or (role == "station" and shared is False):
            yield from (table.guess(name, role, Strength.NEIGHBOURS, _WHY) for name in key)
        taken |= {role} - {"station"}


def _positions(columns: Sequence[str]) -> tuple[str, ...]:
    return tuple(name for name in columns if names.plain(name) in _POSITION)


def _candidates(table: Table, most: float) -> dict[tuple[str, ...], np.ndarray]:
    """The columns, or the position, that have no gaps and at `most` so many values, numbered."""
    columns, free = table.sheet.columns, table.open_to(Strength.NEIGHBOURS, "input", "ignore")
    free = [name for name in free[: thresholds.MOST_COMPARED] if not names.variable_of(name)]
    position = _positions(free)
    options = [(name,) for name in free if name not in position] + [position] * bool(position)
    options = [key for key in options if not any(columns[name].hasnans for name in key)]
    codes = {key: groups([columns[name] for name in key]) for key in options}
    few = [key for key in options if 1 < codes[key].max() + 1 <= most]
    return {key: codes[key] for key in few[: thresholds.MOST_KEYS]}


def _which(table: Table, name: str) -> Question:
    return Question(
        f"Dates repeat in {table.sheet.name}, and {name!r} tells their rows apart. Say what it is.",
        *(Remedy(f"columns.{name}", role, ROLES[role]) for role in ("lead", "member", "station")),
    )


def _key_role(table: Table, name: str, shared: bool | None) -> str:
    """Leads and members of a case share its observation. Stations have their own. "" is unclear."""
    values = table.sheet.columns[name]
    found = {str(cell).lower() for cell in values.unique()}
    amounts = np.unique(Cells(pd.Series(values.unique())).numbers)
    if all(re.fullmatch(r"\d\d?:\d\d(:\d\d)?|\d\d:?(\d\d)? ?(utc|gmt|z)", cell) for cell in found):
        return "hour"
    if values.dtype.kind == "m" or all(re.fullmatch(r"t?\+?\d+ ?[hd]\w*", cell) for cell in found):
        return "lead"
    if np.isnan(amounts).any():
        if any(names.quantity_in(cell) or names.variable_of(cell) for cell in found):
            return "variable"
        return "member" if all(map(names.member_of, found)) else "station"
    least, most = amounts[0], amounts[-1]
    if (amounts % 1).any() or least < 0 or most > thresholds.LONGEST_LEAD:
        return "station"
    if len(amounts) == 24 and most <= 24 and not shared:
        return "hour"
    if not (amounts % thresholds.MODEL_STEP).any() and most <= thresholds.LONGEST_HOURLY_LEAD:
        if shared is not False or table.having("issue") or dated_by([table], name) == "issue":
            return "lead"
        return "hour" if most < 24 else ""
    if shared is not False and least <= 1:
        return "lead" if most <= thresholds.MEDIUM_RANGE and table.mapping.units.get("lead") else ""
    return "lead" if shared else "station"
