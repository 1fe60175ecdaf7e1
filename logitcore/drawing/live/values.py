"""The numbers of a scene, and the references by which its parts read them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

Numbers = Sequence[float] | np.ndarray
Entries = np.ndarray | Sequence[np.ndarray] | Sequence[str]
"""A table's column: a number, an array or a text for each position."""


@dataclass(frozen=True)
class Table:
    """Columns of numbers, with a row for each position of the control."""

    at: np.ndarray
    """The control's positions, rising. Each has one row."""
    linear: Mapping[str, np.ndarray] = field(default_factory=dict)
    """Columns that are interpolated between rows."""
    held: Mapping[str, Entries] = field(default_factory=dict)
    """Columns that keep a row's value back to the row before."""
    ends: bool = False
    """Beyond the last position there are no values. Otherwise the last row holds."""


@dataclass(frozen=True)
class Now:
    """A column's value at the control's position. Whatever uses it moves with the control."""

    name: str
    entry: int | None = None
    """Where each row holds an array, picks one entry of it."""
    kind: str = field(default="now", init=False)


@dataclass(frozen=True)
class Column:
    """A column's values at all positions, which stand still."""

    name: str
    entry: int | None = None
    """Where each row holds an array, picks one entry of it."""
    kind: str = field(default="column", init=False)


POSITION = Now("position")
"""Where the control stands. It needs no column."""

Coordinates = float | Now | Column | Sequence[float | Now] | np.ndarray


@dataclass(frozen=True)
class Exact:
    """Values, by column, that replace the tables' while the control stands just at `at`."""

    at: float
    values: Mapping[str, float | str | np.ndarray]


@dataclass(frozen=True)
class Arrival:
    """Numbers that come after the scene is drawn. They replace earlier ones of the same name."""

    name: str
    table: Table | None = None
    exact: Exact | None = None
    moves_control: bool = False
    """The first control goes to `exact.at`, unless the user is holding it."""
    switches_to: str | None = None
    """The choice that the scene's `Switch` then has."""
