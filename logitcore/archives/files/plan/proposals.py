"""A proposal for one setting of the plan, and the precedence among proposals."""

from dataclasses import dataclass
from enum import IntEnum, auto
from typing import Any

from logitcore.archives.findings import Doubt, Question


class Strength(IntEnum):
    """Where a proposal comes from. A later one beats an earlier; among equals, the first stands."""

    DEFAULT = auto()
    """What holds if nothing is known: numbers are inputs, and rain is in mm."""
    NAME = auto()
    """A column's name."""
    VALUES = auto()
    """A column's own values."""
    NEIGHBOURS = auto()
    """The other columns of its file."""
    FILES = auto()
    """All files taken together."""
    LAYOUT = auto()
    """A published layout, known by its columns."""
    MODEL = auto()
    """How a saved model's forecasts were read."""
    STATED = auto()
    """The file says so, or its cells allow nothing else."""
    SAVED = auto()
    """A saved plan."""
    USER = auto()
    """An option, or a correction on the page."""


@dataclass(frozen=True, slots=True)
class Proposal:
    """A value for a field of the `Plan` or, with `file`, of that file's `FilePlan`.

    A field that neither has is a finding for later detectors, such as "is_gauge".
    """

    field: str
    value: Any
    strength: Strength
    evidence: str = ""
    sure: bool = True
    """If not, it is marked for the user to check."""
    says: str | Doubt | Question | None = None
    """A note, warning or question that the user gets only if this proposal wins."""
    file: int | None = None
    column: str | None = None
    """For the fields that have an entry for each column."""


def remark(says: str | Doubt | Question) -> Proposal:
    """A note, warning or question that no other proposal can overrule."""
    return Proposal("remarks", None, Strength.DEFAULT, says=says, column=str(says))
