"""A view from its answers, with the warnings and notes of the fits and of the archive."""

from collections.abc import Callable, Iterable, Sequence

from logitcore.answers.answer import Answer
from logitcore.answers.view import View
from logitcore.archives import Archive
from logitcore.archives.findings import WARNING, as_keyword, worded
from logitcore.errors import InputError
from logitcore.inputs.setup import Setup


def gather(
    title: str,
    archive: Archive,
    setup: Setup,
    parts: Iterable[Answer | Callable[[], Answer]],
    warnings: Sequence[str] = (),
    notes: Sequence[str] = (),
    about: Sequence[str] = (),
) -> View:
    """The view of these answers, and of calls for more. A refused call becomes a warning."""
    answers, refusals = [], []
    for part in parts:
        try:
            answers.append(part if isinstance(part, Answer) else part())
        except InputError as error:
            refusals.append(worded(error, as_keyword))
    of_archive = [worded(note, as_keyword) for note in archive.notes]
    doubts = [note for note in of_archive if note.startswith(WARNING)]
    own = archive.not_among_doubts([archive.threshold_warning(setup.event.threshold), *warnings])
    said = [text.removeprefix(WARNING) for text in (*doubts, *own, *refusals) if text]
    rest = [note for note in (*of_archive, *notes) if note not in ("", *doubts, *warnings)]
    return View(
        title,
        answers,
        warnings=list(dict.fromkeys(said)),
        about=about,
        notes=list(dict.fromkeys(rest)),
        links=archive.links,
    )


def plainly(archive: Archive, texts: Iterable[str]) -> list[str]:
    """Each sentence once. The archive's own are without the Python that would change them."""
    plain = {
        worded(note, as_keyword).removeprefix(WARNING): note.removeprefix(WARNING)
        for note in archive.notes
    }
    return list(dict.fromkeys(plain.get(text, text) for text in texts))
