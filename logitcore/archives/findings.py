"""Notes, warnings and questions as data: what was found, and the settings that would settle it.

No message of the core names an option. Each front end spells a `Remedy` in its own way: the
command as a flag, Python as a keyword, and the Data page as a button.
"""

import json
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal, Self, TypeVar

from logitcore.errors import InputError

T = TypeVar("T")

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
    """A setting that settles a question or a warning, or that undoes what a note reports."""

    field: str
    """A field of the mapping, such as "date_order", or an entry of one, such as "units.prcp" or
    "columns.NAME". Besides: "outcome" (a column), "download" (a built-in archive), "era5", and
    a study's "inputs" and "without"."""
    value: Any = None
    """None where the user must supply it."""
    meaning: str = ""
    """A few words that fit on a button, such as "Day first: 03/04 is 3 April"."""

    def applied_to(self, mapping: T) -> T:
        """The mapping with this setting made. A value of None leaves the setting open."""
        if self.field == "outcome":
            return Remedy(f"columns.{self.value}", "obs").applied_to(mapping)
        name, _, entry = self.field.partition(".")
        value = self.value
        if entry:
            entries = getattr(mapping, name) | {entry: value}
            value = {key: kept for key, kept in entries.items() if kept is not None}
        return replace(mapping, **{name: value})  # type: ignore[type-var]


class Note(str):
    """A sentence on what was done, with the settings that would change it.

    As text it is the sentence alone, so it can stand wherever a plain note does.
    """

    finding: str
    remedies: tuple[Remedy, ...]
    way_out: str

    def __new__(cls, finding: str, *remedies: Remedy, way_out: str = "") -> Self:
        note = super().__new__(cls, f"{finding} {way_out}".strip())
        note.finding, note.remedies, note.way_out = str(finding), remedies, way_out
        return note


@dataclass(frozen=True)
class Doubt:
    """A warning: a sign that the data was misread, or would mislead."""

    finding: str
    way_out: str = ""
    """A sentence on what no setting can do, such as "Take it out of the file."."""
    leaks: tuple[str, ...] = ()
    """The Archive's columns that give the outcome away. A fit that uses one repeats the finding."""
    remedies: tuple[Remedy, ...] = ()
    kind: str = ""
    """Which check raised it, such as "lost days" or "shift"."""

    @property
    def note(self) -> Note:
        """The warning as it stands among an archive's notes."""
        return Note(WARNING + self.finding, *self.remedies, way_out=self.way_out)

    def __str__(self) -> str:
        return str(self.note)


class Question(InputError):
    """A refusal that a setting would settle. As text, it spells the settings as Python does."""

    def __init__(self, finding: str, *remedies: Remedy, way_out: str = "") -> None:
        self.finding, self.remedies, self.way_out = finding, remedies, way_out
        super().__init__(worded(self, as_keyword))

    def retold(self, prefix: str = "") -> "Question":
        return Question(prefix + self.finding, *self.remedies, way_out=self.way_out)

    def __reduce__(self) -> tuple[Any, tuple]:
        return partial(type(self), way_out=self.way_out), (self.finding, *self.remedies)


def prefixed(prefix: str, message: str | InputError) -> str:
    """A note of `prefix` and then the message, which keeps its remedies if it has any."""
    if isinstance(message, Note | Question):
        return Note(prefix + message.finding, *message.remedies, way_out=message.way_out)
    return f"{prefix}{message}"


def worded(message: object, spell: Callable[[Remedy], str]) -> str:
    """A note or an error as text, with its remedies as `spell` writes them.

    A remedy spelt as "" is left out. No punctuation touches a remedy, so that it can be copied.
    """
    if not isinstance(message, Note | Question):
        return str(message)
    offers = {spelt: _aside(remedy) for remedy in message.remedies if (spelt := spell(remedy))}
    advice = " or ".join(spelt + aside for spelt, aside in offers.items())
    if advice:
        routine = isinstance(message, Note) and not message.startswith(WARNING)
        purpose = " to change this" if routine else " to settle it"
        advice = f"Use {advice}{'' if [*offers.values()][-1] else purpose}."
    return " ".join(filter(None, [message.finding, advice, message.way_out]))


def _aside(remedy: Remedy) -> str:
    meaning = remedy.meaning
    if meaning in ("", str(remedy.value)):
        return ""
    is_name = remedy.field == "encoding" or meaning[1:2].isupper()
    return f" ({meaning if is_name else meaning[0].lower() + meaning[1:]})"


def as_keyword(remedy: Remedy) -> str:
    """A remedy as an argument of `logitcore.load`, or as the call that it stands for."""
    name, _, entry = remedy.field.partition(".")
    value = _literal(remedy.value)
    if name == "download":
        return f"logitcore.archives.download({value})"
    if name == "era5":
        return 'outcome="era5"'
    if entry or name in ("columns", "units"):
        return f"{name}={{{_literal(entry or None)}: {value}}}"
    return f"{name}={value}"


def _literal(value: object) -> str:
    if value is None:
        return "…"
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str) else repr(value)
