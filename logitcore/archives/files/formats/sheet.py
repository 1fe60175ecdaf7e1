"""A file once opened: named columns, and whatever the file says about them."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from logitcore.archives.files.mapping import Ambiguous
from logitcore.archives.findings import Doubt, Guess, Topic
from logitcore.errors import InputError
from logitcore.words import listed


@dataclass
class Sheet:
    name: str
    columns: dict[str, pd.Series]
    """Text (with NaN for an empty cell), numbers, times or durations; all of one length."""
    units: dict[str, str] = field(default_factory=dict)
    facts: dict[str, str] = field(default_factory=dict)
    """From comment lines and attributes: variable, units, credit, simulated…"""
    roles: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    preamble: list[str] = field(default_factory=list)
    """The lines above the header, comments included."""
    attributes: dict[str, dict[str, str]] = field(default_factory=dict)
    """By column: NetCDF's attributes, with those of its packing."""
    guesses: dict[tuple[str, Topic], Guess] = field(default_factory=dict)
    doubts: list[Doubt] = field(default_factory=list)
    ours: dict[str, str] = field(default_factory=dict)
    """For each column of values, its name in the Archive."""
    coded: dict[str, dict[str, np.ndarray]] = field(default_factory=dict)
    """For a column of words, the columns of 0 and 1 that stand for it in the Archive."""
    candidates: list[str] = field(default_factory=list)
    """The columns that could be the outcome, where none was chosen."""
    questions: list[InputError] = field(default_factory=list)
    """Raised when the file is read, but not when its columns are only surveyed."""

    def decide(self, column: str, topic: Topic, value: str, evidence: str, sure: bool) -> None:
        self.guesses[column, topic] = Guess(value, evidence, sure)
        if topic == "role":
            self.roles[column] = value

    def note(self, sentence: str) -> None:
        self.notes.append(sentence)

    def having(self, role: str) -> str | None:
        return next((name for name, taken in self.roles.items() if taken == role), None)

    @property
    def rows(self) -> int:
        return len(next(iter(self.columns.values()), ()))


def choose(name: str, found: list[str], wanted: str | None, kind: str) -> str:
    """Which of a file's tables to read."""
    if not found:
        raise InputError(f"{name} has no {kind} with named columns and data. Save one in it.")
    if wanted in found:
        return wanted
    if len(found) == 1 and not wanted:
        return found[0]
    problem = f"no {kind} of data named {wanted!r}" if wanted else f"more than one {kind} of data"
    raise Ambiguous(
        f"{name} has {problem}. Choose from {listed(found)} with --sheet.",
        "sheet",
        {title: title for title in found},
    )


def unguarded(text: str) -> str:
    """Text without the apostrophe that keeps a spreadsheet from running it."""
    return text[1:] if text.startswith(("'=", "'+", "'-", "'@")) else text


def distinct(header: Iterable[object]) -> list[str]:
    """Tidy column names. A repeated one is numbered, as in "obs [2]"."""
    seen: Counter[str] = Counter()
    names = []
    for position, cell in enumerate(header):
        name = " ".join(str(cell).replace("\ufeff", "").replace("\u200b", "").split())
        name = unguarded(name) or f"Unnamed: {position}"
        while seen[name]:
            seen[name] += 1
            name = f"{name} [{seen[name]}]"
        seen[name] += 1
        names.append(name)
    return names


def told(sheets: list[Sheet]) -> list[str]:
    """Each note once, with the files that it is about."""
    about: dict[str, list[str]] = {}
    for sheet in sheets:
        for note in dict.fromkeys(sheet.notes):
            about.setdefault(note, []).append(sheet.name)
    return [
        note if len(files) == len(sheets) else f"{listed(files, 2)}: {note}"
        for note, files in about.items()
    ]
