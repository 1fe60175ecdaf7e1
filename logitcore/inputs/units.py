"""The units in which inputs are chosen: an input, or several that make sense only together."""

from collections.abc import Sequence
from typing import NamedTuple

from logitcore.archives.columns import category_column
from logitcore.inputs.features import Input
from logitcore.inputs.input_selection import Words, exact_words, named, words_for


class Unit(NamedTuple):
    """One input, the season's two waves, a category's indicators, or an ensemble's members."""

    label: str
    variable: str
    columns: tuple[int, ...]
    kind: str
    """One of "input", "season", "category" and "members"."""


def units_of(inputs: Sequence[Input]) -> list[Unit]:
    """Every input in one unit, in the inputs' order."""
    together: dict[tuple[str, ...], list[int]] = {}
    for column, item in enumerate(inputs):
        together.setdefault(_key(item), []).append(column)
    return [_unit(inputs[columns[0]], tuple(columns)) for columns in together.values()]


def words_of(units: Sequence[Unit], inputs: Sequence[Input], among: Sequence[Input]) -> list[Words]:
    """For each unit of `inputs`, the words that pick just it from a set: one word, if one can."""
    exact, found = exact_words(among, [item.name for item in inputs]), []
    for unit in units:
        own = [inputs[j] for j in unit.columns]
        shared = words_for(own[0]) if len(own) > 1 else ()
        single = [word for word in shared if set(named(among, [word])) == set(own)]
        found.append(tuple(single[:1] or [exact[j] for j in unit.columns]))
    return found


def _key(item: Input) -> tuple[str, ...]:
    if not item.sources:
        return ("season",)
    if item.product == "e":
        return ("members", item.variable, item.transform)
    if category := category_column(item.sources[0]):
        return ("category", category)
    return ("input", item.name)


def _unit(first: Input, columns: tuple[int, ...]) -> Unit:
    kind, *names = _key(first)
    if kind == "members" and len(columns) == 1:
        kind = "input"
    label = first.label
    if kind == "members":
        label = f"{len(columns)} members".join(first.group.rsplit("members", 1))
    elif kind == "season":
        label = first.about.label
    elif kind == "category":
        label = names[0]
    return Unit(label, label if kind == "category" else first.variable, columns, kind)
