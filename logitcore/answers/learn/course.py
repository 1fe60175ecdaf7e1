"""All of Learn as a static site, and one part of it as a handout. They need no server."""

import io
import re
import zipfile
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from html import escape
from pathlib import Path

from logitcore.answers.learn import lesson_text
from logitcore.answers.learn.formula import formula_html
from logitcore.answers.learn.lesson import Lesson
from logitcore.answers.learn.steps import PARTS, STEPS, Part, Source, simulated_instead
from logitcore.answers.view import warnings_html
from logitcore.archives import Archive
from logitcore.disk import write_atomically
from logitcore.drawing import bundle, document
from logitcore.drawing.text import linked_html
from logitcore.errors import InputError
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.studies.cache import cached

HERE = Path(__file__).parent
TITLE, INDEX = "Logistic regression and the lasso", "index.html"
OURS = "<!-- A page of logitcore's course. Exporting again replaces it. -->"


@dataclass(frozen=True)
class Screen:
    """A part with all that a file holds of it."""

    number: str
    part: Part
    source: Source
    lessons: dict[str, Lesson]
    """By the title of the switch's button. Without a switch there is one, by ""."""
    opening: str
    """The title of the one that shows first."""

    @property
    def words(self) -> lesson_text.Words:
        return self.part.words.told(self.source.archive.nouns)

    @property
    def is_simulated(self) -> bool:
        return self.source.archive.simulated and self.part.uses != "nothing"

    @property
    def warnings(self) -> list[str]:
        """Reasons not to trust any result on these days."""
        if self.part.uses == "nothing":
            return []
        archive, setup, _ = self.source
        own = archive.not_among_doubts(cached(select_cases, archive, setup).warnings)
        return [*(doubt.finding for doubt in archive.doubts), *own]


def screen(archive: Archive, setup: Setup, number: str, chosen: Hashable = None) -> Screen:
    """The part with this `number`, opening on the `chosen` value of its switch.

    Where the data cannot carry it, it shows simulated data and says why.
    """
    part = PARTS[number]
    try:
        return _screen(number, part.source(archive, setup), chosen)
    except InputError as refusal:
        # A refusal ends with the way out, which the reader of a file cannot take.
        cause = re.sub(r"(?<=\.) [^.]*\.$", "", str(refusal))
        return _screen(number, simulated_instead(archive, setup, cause), None)


def _screen(number: str, source: Source, chosen: Hashable) -> Screen:
    part, lessons, refusals = PARTS[number], {}, []
    options = part.switch.options(source.archive, source.setup, chosen) if part.switch else {}
    for value, title in options.items() or [(None, "")]:
        try:
            lessons[title] = part.lesson(source, value)
        except InputError as refusal:
            refusals.append(refusal)
    # A task may name any button of a fixed switch. Of the pairs of inputs, one is enough.
    if refusals and (not lessons or (part.switch and part.switch.titles)):
        raise refusals[0]
    return Screen(number, part, source, lessons, options.get(chosen, next(iter(lessons))))


def handout(archive: Archive, setup: Setup, number: str, chosen: Hashable = None) -> str:
    """The text of one HTML file with a part, which opens on the `chosen` value of its switch."""
    return _page(screen(archive, setup, number, chosen))


def files(archive: Archive, setup: Setup, bare: bool = False) -> dict[str, str]:
    """The text of each of the course's files, by name. `bare` leaves out prose and navigation."""
    screens = [screen(archive, setup, number) for number in PARTS]
    pages = {
        file_name(one.number): _page(one, "" if bare else _navigation(one.number), bare)
        for one in screens
    }
    return {INDEX: _index(screens)} | pages


def paths(folder: Path) -> list[Path]:
    """The files that `save` writes."""
    return [folder / name for name in [INDEX, *map(file_name, PARTS)]]


def save(archive: Archive, setup: Setup, folder: str | Path, bare: bool = False) -> None:
    """Write the course into `folder`. It replaces an earlier course there, and nothing else."""
    folder = Path(folder)
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file, and the course needs a folder. Give another name.")
    for path in paths(folder):
        if path.exists() and (path.is_dir() or OURS.encode() not in path.read_bytes()):
            raise InputError(
                f"{path} is no page of the course, and would be lost. Give another folder."
            )
    written = files(archive, setup, bare)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Could not make {folder}: {error.strerror}. Give another.") from error
    for name, text in written.items():
        write_atomically(folder / name, text)


def zipped(archive: Archive, setup: Setup) -> bytes:
    """The course as a zip file that holds one folder."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, text in files(archive, setup).items():
            packed.writestr(f"lasso-course/{name}", text)
    return content.getvalue()


def file_name(number: str) -> str:
    """Such as "step-6-3.html"."""
    return f"step-{number.replace('.', '-')}.html"


def _document(title: str, body: Iterable[str]) -> str:
    style, script = bundle.styles(HERE / "course.css"), bundle.script(HERE / "course.js")
    return document.page(title, "\n".join([OURS, *filter(None, body)]), style, script)


def _index(screens: list[Screen]) -> str:
    items = [
        f'<li><a href="{file_name(one.number)}"><b>{one.number}</b> {escape(one.words.title)}</a>'
        f" <span>{escape(one.lessons[one.opening].answer.question)}{_badge(one)}</span></li>"
        for one in screens
    ]
    sources = {one.source.archive.credit: one.source.archive.links for one in screens}
    return _document(
        TITLE,
        [
            f"<h1>{TITLE}</h1>",
            f"<p>{len(STEPS)} steps. Each has a picture to drag, and a task with its answer.</p>",
            f'<nav class="course-nav"><a href="{file_name(screens[0].number)}">Start →</a></nav>',
            f'<ul class="course-contents">{"".join(items)}</ul>',
            *(_paragraph("doc-caption", linked_html(*source)) for source in sources.items()),
        ],
    )


def _navigation(number: str) -> str:
    names = [INDEX, *map(file_name, PARTS)]
    here = names.index(file_name(number))
    links = [f'<a href="{INDEX}">Contents</a>', f'<a href="{names[here - 1]}">← Back</a>']
    links += [f'<a href="{name}">Next →</a>' for name in names[here + 1 : here + 2]]
    return f'<nav class="course-nav">{"".join(links)}</nav>'


def _page(shown: Screen, navigation: str = "", bare: bool = False) -> str:
    words, title = shown.words, f"{shown.number} · {shown.words.title}"
    warnings = warnings_html(shown.warnings)
    lessons = [_lesson(shown, name, bare) for name in shown.lessons]
    if bare:
        why = _paragraph("doc-caption", escape(shown.source.why))
        return _document(title, [warnings, _switch(shown), *lessons, why])
    more = []
    if shown.part.glossary(shown.source.archive):
        names = [f"<li><b>{name}:</b> {it}</li>" for name, it in lesson_text.INPUT_NAMES.items()]
        ensemble = f"<p>{_bold(lesson_text.ENSEMBLE)}</p><ul>{''.join(names)}</ul>"
        more.append(_folded(lesson_text.GLOSSARY, ensemble))
    fine_print = f"{formula_html(words.formula)}<p>{_bold(words.details)}</p>"
    more.append(_folded(lesson_text.FINE_PRINT, fine_print))
    return _document(
        title,
        [
            f'<header class="course-head"><h1>{escape(title)}{_badge(shown)}</h1>{navigation}',
            "</header>",
            warnings,
            _paragraph("course-text", _bold(words.text)),
            _switch(shown),
            *lessons,
            f'<div class="course-more">{"".join(more)}</div>',
        ],
    )


def _switch(shown: Screen) -> str:
    if len(shown.lessons) < 2 or not shown.part.switch:
        return ""
    buttons = [
        f'<label><input type="radio" name="switch"{" checked" if name == shown.opening else ""}>'
        f"{escape(name)}</label>"
        for name in shown.lessons
    ]
    group = f'class="course-switch" role="radiogroup" aria-label="{shown.part.switch.name.title()}"'
    return f"<div {group}>{''.join(buttons)}</div>"


def _lesson(shown: Screen, name: str, bare: bool) -> str:
    lesson = shown.lessons[name]
    figure = document.figure_html(lesson.answer.figure, lesson.answer.caption)
    caption = linked_html(lesson.answer.caption, shown.source.archive.links)
    pieces = [figure]
    if not bare:
        task = escape(lesson.task) or _bold(shown.words.try_this)
        pieces = [
            _paragraph("course-preface", escape(lesson.preface)),
            figure,
            _paragraph("course-task", f'<b class="course-badge">Try this</b> {task}'),
            _folded(lesson_text.SOLUTION, _paragraph("course-solution", escape(lesson.solution))),
            _paragraph("course-aside", escape(lesson.aside)),
        ]
    hidden = "" if name == shown.opening else " hidden"
    pieces.append(_paragraph("doc-caption", caption))
    return f'<section class="course-lesson"{hidden}>{"".join(pieces)}</section>'


def _badge(shown: Screen) -> str:
    return ' <small class="course-simulated">Simulated data</small>' if shown.is_simulated else ""


def _bold(words: str) -> str:
    return re.sub(r"\*\*(.+?)\*\*", r"<b>\1</b>", escape(words))


def _paragraph(kind: str, markup: str) -> str:
    return f'<p class="{kind}">{markup}</p>' if markup else ""


def _folded(title: str, markup: str) -> str:
    return f"<details><summary>{escape(title)}</summary>{markup}</details>"
