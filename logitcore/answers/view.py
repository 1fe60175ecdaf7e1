"""The View: a named list of answers, which a notebook displays and a file holds."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from pathlib import Path

from logitcore.answers.answer import FINE_PRINT, Answer, Term
from logitcore.disk import refuse_to_replace, write_atomically
from logitcore.drawing import document, pictures
from logitcore.drawing.dials import Board
from logitcore.drawing.live import Scene
from logitcore.drawing.text import linked_html
from logitcore.errors import InputError
from logitcore.tables import to_csv

NO_SCRIPTS = "To see the charts, run this cell again or trust the notebook."


@dataclass(frozen=True, eq=False, repr=False)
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
    data_files: Sequence[Path] = ()
    """The files that the data was read from."""

    def to_html(self) -> str:
        """The view as one HTML document, which needs no server and no network."""
        return document.page(self.title, self.body_html())

    def body_html(self) -> str:
        """The body of that document."""
        warnings = warnings_html(self.warnings)
        answers = [answer_html(answer, self.links, self.bare) for answer in self.answers]
        if self.bare:
            return "\n".join([warnings, *answers])
        title, about = f"<h1>{escape(self.title)}</h1>", paragraphs_html(self.about, self.links)
        return "\n".join([title, warnings, about, *answers, notes_html(self.notes)])

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write `to_html()` to the file at `path`, replacing anything but the data's files."""
        if not isinstance(path, str | os.PathLike):
            raise InputError(f'path must name a file, such as "view.html", but is {path!r}.')
        refuse_to_replace(Path(path), self.data_files)
        write_atomically(Path(path).expanduser(), self.to_html())

    def _repr_html_(self) -> str:
        said = [Term(answer.question, answer.sentence) for answer in self.answers]
        fallback = paragraphs_html([*self.warnings, *said, NO_SCRIPTS], {})
        return document.cell(self.to_html(), self.title, fallback)

    def __repr__(self) -> str:
        count = len(self.answers)
        return f"<View {self.title!r} with {count} {'answer' if count == 1 else 'answers'}>"


def answer_html(
    answer: Answer, links: Mapping[str, str], bare: bool = False, credited: str = ""
) -> str:
    """One answer, for the body of a `document.page`. If `bare`, it has no fine print.

    `credited` is a credit that the page has given already. A saved picture still has it.
    """
    caption = answer.caption.removesuffix(credited).rstrip()
    figure, tools, sentence = answer.figure, "", ""
    # These have their own buttons, and their own words, which follow the controls.
    if not isinstance(figure, Scene | Board):
        words = answer.question, answer.sentence, answer.caption
        tools = pictures.tools_html(*words, to_csv(answer.table))
        sentence = f"<p>{escape(answer.sentence)}</p>"
    return (
        '<section class="doc-answer pic-figure">'
        f"<header><h2>{escape(answer.question)}</h2>{tools}</header>"
        f"{sentence}{document.figure_html(figure, answer.caption)}"
        f'<p class="doc-caption">{linked_html(caption, links)}</p>'
        f"{'' if bare else folded_html(FINE_PRINT, answer.fine_print)}</section>"
    )


def warnings_html(warnings: Iterable[str]) -> str:
    """Each warning in a coloured box."""
    return "".join(f'<p class="doc-warning" role="note">{escape(one)}</p>' for one in warnings)


def notes_html(notes: Sequence[str]) -> str:
    """The notes on the data under their heading, if there are any."""
    return f"<h2>Notes on the data</h2>{_list_html(notes)}" if notes else ""


def paragraphs_html(paragraphs: Iterable[str | Term], links: Mapping[str, str]) -> str:
    """These paragraphs, with the words in `links` leading to their addresses."""
    return "".join(f"<p>{_words_html(one, links)}</p>" for one in paragraphs if one)


def folded_html(title: str, paragraphs: Sequence[str | Term]) -> str:
    """These paragraphs, if there are any, as a list that is folded under its title."""
    if not any(paragraphs):
        return ""
    return f"<details><summary>{escape(title)}</summary>{_list_html(paragraphs)}</details>"


def _list_html(paragraphs: Iterable[str | Term]) -> str:
    return f"<ul>{''.join(f'<li>{_words_html(one, {})}</li>' for one in paragraphs if one)}</ul>"


def _words_html(paragraph: str | Term, links: Mapping[str, str]) -> str:
    if isinstance(paragraph, Term):
        return f"<b>{escape(paragraph.term)}</b> {linked_html(paragraph.rest, links)}"
    return linked_html(paragraph, links)
