"""The View: a named list of answers, which a notebook displays and a file holds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from logitcore.answers.answer import Answer, Term


@dataclass(frozen=True, eq=False)
class View:
    """The answers of one page. Its words are plain text."""

    title: str
    answers: Sequence[Answer]
    warnings: Sequence[str] = ()
    """Reasons not to trust the answers, and why any is missing. They stand first, even if bare."""
    about: Sequence[str | Term] = ()
    """Paragraphs that introduce the answers."""
    notes: Sequence[str] = ()
    """What was left out of the data, and why. They stand last."""
    links: Mapping[str, str] = field(default_factory=dict)
    """Addresses for words in the captions' credit."""
    bare: bool = False
    """Without the title, the paragraphs, the notes and the fine print, as for an iframe."""
