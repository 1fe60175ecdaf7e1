"""Variables that say nearly the same, and so are worth counting as one."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from logitcore.archives.archive import Archive
from logitcore.archives.columns import category_column
from logitcore.inputs.cases import Cases, select_cases
from logitcore.inputs.setup import Setup
from logitcore.inputs.variable_groups import Groups, variables_of
from logitcore.studies.importance.groups import correlated, standardised
from logitcore.validation.refits import Refits

SIMILAR = 0.85  # the mean correlation between two sets of variables that joins them
LEVELS = ("h", "c", "e", "mean", "other")  # the products that forecast a variable's value


class Alike(NamedTuple):
    """Similar variables, and how much they add to the best of them."""

    rows: tuple[str, ...]
    """The variables or groups that they count for."""
    alone: dict[str, float]
    """The skill of each variable by itself."""
    together: float


def similar_variables(cases: Cases) -> list[tuple[str, ...]]:
    """The sets of two or more variables whose forecasts rise and fall together."""
    columns: dict[str, list[int]] = {}
    for column, item in enumerate(cases.inputs):
        if item.product in LEVELS and not category_column(item.variable):
            columns.setdefault(item.variable, []).append(column)
    series = np.array([standardised(cases.base[:, own].T).mean(axis=0) for own in columns.values()])
    found: dict[int, list[str]] = {}
    for name, cluster in zip(columns, correlated(series, SIMILAR, "average"), strict=True):
        found.setdefault(cluster, []).append(name)
    return [tuple(names) for names in found.values() if len(names) > 1]


def alike(refits: Refits, rows: Mapping[str, Sequence[int]], leader: str) -> Alike | None:
    """For the `rows`, given with their columns, whose variables are all like the leader's."""
    inputs = refits.cases.inputs
    variables = {row: {inputs[j].variable for j in columns} for row, columns in rows.items()}
    for similar in similar_variables(refits.cases):
        inside = tuple(row for row in rows if variables[row] <= set(similar))
        columns = [j for row in inside for j in rows[row]]
        names = dict.fromkeys(inputs[j].variable for j in columns)
        if leader in inside and len(names) > 1:
            own = {name: [j for j in columns if inputs[j].variable == name] for name in names}
            alone = {name: float(refits.on(own[name]).daily_skill().mean()) for name in names}
            return Alike(inside, alone, float(refits.on(columns).daily_skill().mean()))
    return None


def suggested_groups(archive: Archive, setup: Setup, groups: Groups = ()) -> Groups:
    """Further groups to offer: of similar variables that are in none of the `groups` yet."""
    grouped = {member for _, members in groups for member in members}
    found: Groups = ()
    for similar in similar_variables(select_cases(archive, setup)):
        if len(free := tuple(name for name in similar if name not in grouped)) > 1:
            found += ((default_name(archive, free, (*groups, *found)), free),)
    return found


def shared_kind(archive: Archive, variables: Sequence[str]) -> str:
    """Such as "temperature", if that is the only known kind among these variables; or ""."""
    kinds = {archive.about(name).kind for name in variables} - {""}
    return kinds.pop() if len(kinds) == 1 else ""


def default_name(archive: Archive, variables: Sequence[str], groups: Groups) -> str:
    """A name for a group of these variables, which no other variable or group has."""
    others = [name for name in variables_of(archive) if name not in variables]
    taken = {*dict(groups), *others, *(archive.about(name).label for name in others)}
    kind = shared_kind(archive, variables).capitalize()
    name = f"{archive.about(variables[0]).label} and {len(variables) - 1} more"
    numbered = (f"{name} ({number})" for number in range(2, len(taken) + 3))
    return next(one for one in (kind, name, *numbered) if one and one not in taken)
