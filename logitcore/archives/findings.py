"""`Guess` and `Doubt`: what the reader took a file to mean, and its warnings on the result."""

import shlex
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal

from logitcore.errors import InputError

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
class Remedy:
    """A setting that settles a question or a warning. Each front end words it in its own way."""

    field: str
    """One of the mapping's, such as "date_order", "units.prcp" or "columns.NAME"; or "outcome"."""
    value: Any = None
    """None where the user must supply it."""
    meaning: str = ""
    """For a button, such as "Day first: 03/04 is 3 April"."""

    def as_flag(self) -> str:
        """As the command takes it."""
        field, _, name = self.field.partition(".")
        value = shlex.quote(str(self.value)) if self.value is not None else ""
        if field == "columns" and self.value == "ignore":
            return f"--ignore {shlex.quote(name)}"
        if field == "columns":
            return f"--role {shlex.quote(name or 'COLUMN')}={value or 'ROLE'}"
        if field == "units":
            return f"--units {name}={self.value or 'UNIT'}"
        if field == "accumulated":
            return "--accumulated" if self.value else "--not-accumulated"
        if field in ("station", "lead", "observed"):
            return f'"{field}" in a --mapping file'
        return f"--{field.replace('_', '-')} {value or {'outcome': 'COLUMN'}.get(field, 'VALUE')}"


def _worded(finding: str, remedies: tuple[Remedy, ...], way_out: str) -> str:
    flags = " or ".join(dict.fromkeys(remedy.as_flag() for remedy in remedies))
    return " ".join(filter(None, [finding, flags and f"Settle it with {flags}.", way_out]))


class Question(InputError):
    """Reading cannot go on: the cause, the settings that would settle it, and any other way out."""

    def __init__(self, finding: str, *remedies: Remedy, way_out: str = "") -> None:
        super().__init__(_worded(finding, remedies, way_out))
        self.finding, self.remedies, self.way_out = finding, remedies, way_out

    def __reduce__(self) -> tuple[Any, tuple]:
        return partial(type(self), way_out=self.way_out), (self.finding, *self.remedies)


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
    remedies: tuple[Remedy, ...] = ()

    def __str__(self) -> str:
        return WARNING + _worded(self.finding, self.remedies, self.way_out)
