"""`Guess` and `Doubt`: what the reader took a file to mean, and its warnings on the result."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

WARNING = "Warning: "
Topic = Literal["role", "unit", "period"]


@dataclass(frozen=True)
class Guess:
    """The role, unit or period that a column was taken to have, with the evidence."""

    value: str
    evidence: str
    """Such as "the header says (0.1 mm)"."""
    sure: bool
    """Whether the file or the user states it. If not, it is marked for the user to check."""


@dataclass(frozen=True)
class Doubt:
    """A sign that a file was misread, or would mislead. `option` and `choices` are Ambiguous's."""

    finding: str
    way_out: str = ""
    """A sentence that names the command's option. A page offers `choices` as buttons instead."""
    option: str = ""
    choices: Mapping[Any, str] = field(default_factory=dict)
    leaks: tuple[str, ...] = ()
    """The Archive's columns that give the outcome away. A fit that uses one repeats the finding."""

    def __str__(self) -> str:
        return f"{WARNING}{self.finding} {self.way_out}".strip()
