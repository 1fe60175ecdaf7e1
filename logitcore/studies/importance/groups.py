"""Groups of near-duplicate inputs, which are left out together."""

from os.path import commonprefix
from typing import Literal, NamedTuple

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage

from logitcore.inputs.cases import Cases
from logitcore.inputs.features import Array, Input
from logitcore.inputs.variable_groups import Groups, variable_of

NEAR_DUPLICATE = 0.95


class Group(NamedTuple):
    """Near-duplicate inputs: their plain names, and their columns in the cases."""

    quantities: tuple[str, ...]
    columns: tuple[int, ...]

    @property
    def name(self) -> str:
        """Such as "Rain, mean ≈ max": the words that begin both are not repeated."""
        first, *others = self.quantities
        names = [first, *(_after(first, name) for name in others)]
        return " ≈ ".join(names if len(names) < 4 else [*names[:2], f"{len(names) - 2} more"])


def near_duplicates(cases: Cases, chosen: Groups = ()) -> list[Group]:
    """Every input in one group. All pairs in a group correlate closely, so no chain can form.

    Each of the user's `chosen` groups of variables is a group as it stands.
    """
    quantities: dict[tuple[str, tuple[str, ...]], list[int]] = {}
    given: dict[str, list[int]] = {name: [] for name, _ in chosen}
    for column, item in enumerate(cases.inputs):
        if (variable := variable_of(item, chosen)) in given:
            given[variable].append(column)
            continue
        sources = () if item.product == "e" else item.sources
        quantities.setdefault((_quantity(item), sources), []).append(column)
    own = [Group((name,), tuple(columns)) for name, columns in given.items() if columns]
    if not quantities:
        return own
    series = np.array([cases.base[:, columns].mean(axis=1) for columns in quantities.values()])
    # The season's two waves are no single series, and so have no twin.
    series[[cases.inputs[columns[0]].product == "cos" for columns in quantities.values()]] = 0
    clusters = correlated(series, NEAR_DUPLICATE, "complete")
    groups: dict[int, Group] = {}
    for cluster, ((name, _), columns) in zip(clusters, quantities.items(), strict=True):
        names, before = groups.get(cluster, ((), ()))
        groups[cluster] = Group((*names, name), tuple(sorted([*before, *columns])))
    return [*own, *groups.values()]


def correlated(series: Array, least: float, method: Literal["complete", "average"]) -> list[int]:
    """A cluster's number for each row. Rows join if all pairs, or the average, correlate so."""
    if len(series) < 2:
        return [1] * len(series)
    series = standardised(series)
    apart = np.maximum(1 - np.abs(series @ series.T), 0)[np.triu_indices(len(series), 1)]
    return fcluster(linkage(apart, method), 1 - least, "distance").tolist()


def standardised(series: Array) -> Array:
    """Each row about its mean, and of length 1."""
    series = series - series[:, :1]  # a constant becomes exactly 0
    series -= series.mean(axis=1, keepdims=True)
    return series / np.maximum(np.linalg.norm(series, axis=1, keepdims=True), np.finfo(float).tiny)


def _quantity(item: Input) -> str:
    """The name that an input shares with its square, its root and its fellow members."""
    if not item.sources:
        return item.about.label
    return item.group if item.transform == "plain" else item.group.rpartition(", ")[0]


def _after(first: str, name: str) -> str:
    """What is left of a name of the same variable, after the words that it shares with `first`."""
    shared = commonprefix([first, name])
    return name[shared.rfind(" ") + 1 :] if ", " in shared else name
