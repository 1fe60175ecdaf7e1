"""Those messages of the reader that still spell flags, brought into the form of the others."""

import re
from dataclasses import replace
from typing import Any

from logitcore.archives import Archive
from logitcore.archives.findings import Question, Remedy
from logitcore.errors import InputError

_FLAG = r"--[a-z-]+(?: (?:[A-Z]+\b|-?\d+|\w+=\S*[^\s.,;]|[dm]{2}y|[.,](?= |$)))?"


def as_data(outcome: Archive | InputError) -> Archive | InputError:
    """What reading gave, with remedies in place of `option` and `choices`."""
    if isinstance(outcome, Archive):
        doubts = (
            replace(doubt, way_out="", remedies=_remedies(doubt)) if doubt.choices else doubt
            for doubt in outcome.doubts
        )
        notes = (_without_flags(note) if "--" in note else note for note in outcome.notes)
        return replace(outcome, doubts=tuple(doubts), notes=tuple(notes))
    if not hasattr(outcome, "choices"):
        return InputError(_without_flags(str(outcome))) if "--" in str(outcome) else outcome
    last = re.fullmatch(r"(?s)(.*[.?]) [A-Z].* --[a-z].*?(?:, or ((?!.*--).*))?", str(outcome))
    way_out = f"Or {last[2]}" if last and last[2] else ""
    return Question(last[1] if last else str(outcome), *_remedies(outcome), way_out=way_out)


def _remedies(old: Any) -> tuple[Remedy, ...]:
    return tuple(Remedy(old.option, *choice) for choice in old.choices.items())


def _without_flags(text: str) -> str:
    return re.sub(rf"(?:a )?{_FLAG}(?: or {_FLAG})*(?: file)?", "the settings", text)
