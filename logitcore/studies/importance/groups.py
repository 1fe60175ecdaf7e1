"""Groups of near-duplicate inputs, which are left out together."""

from os.path import commonprefix
from typing import NamedTuple

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage

from logitcore.inputs.cases import Cases
from logitcore.inputs.features import Input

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


def near_duplicates(cases: Cases) -> list[Group]:
    """Every input in one group. All pairs in a group correlate closely, so no chain can form."""
    quantities: dict[tuple[str, tuple[str, ...]], list[int]] = {}
    for column, item in enumerate(cases.inputs):
        sources = () if item.product == "e" else item.sources
        quantities.setdefault((_quantity(item), sources), []).append(column)
    series = np.array([cases.base[:, columns].mean(axis=1) for columns in quantities.values()])
    # The season's two waves are no single series, and so have no twin.
    series[[cases.inputs[columns[0]].product == "cos" for columns in quantities.values()]] = 0
    series -= series[:, :1]  # a constant becomes exactly 0
    series -= series.mean(axis=1, keepdims=True)
    series /= np.maximum(np.linalg.norm(series, axis=1, keepdims=True), np.finfo(float).tiny)
    apart = np.maximum(1 - np.abs(series @ series.T), 0)[np.triu_indices(len(series), 1)]
    clusters = [1]
    if apart.size:
        clusters = fcluster(linkage(apart, "complete"), 1 - NEAR_DUPLICATE, "distance").tolist()
    groups: dict[int, Group] = {}
    for cluster, ((name, _), columns) in zip(clusters, quantities.items(), strict=True):
        names, before = groups.get(cluster, ((), ()))
        groups[cluster] = Group((*names, name), tuple(sorted([*before, *columns])))
    return list(groups.values())


def _quantity(item: Input) -> str:
    """The name that an input shares with its square, its root and its fellow members."""
    if not item.sources:
        return item.about.label
    return item.group if item.transform == "plain" else item.group.rpartition(", ")[0]


def _after(first: str, name: str) -> str:
    """What is left of a name of the same variable, after the words that it shares with `first`."""
    shared = commonprefix([first, name])
    return name[shared.rfind(" ") + 1 :] if ", " in shared else name
