"""What commands print: tables on standard output, notes and progress on standard error."""

import re
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager

import click
import pandas as pd
from tqdm import tqdm

from logitcore.archives.findings import WARNING
from logitcore.cli.flags import in_flags
from logitcore.tables import to_csv

PATIENCE = 1.0  # seconds before a wait is shown
MOST_PLACES = 4
_COUNTS = re.compile(r"only [\d,]+( of [\d,]+)?", re.IGNORECASE)


def print_table(table: pd.DataFrame) -> None:
    """Print CSV in UTF-8, whatever the terminal's encoding."""
    click.echo(to_csv(table).encode(), nl=False)


def note(*sentences: str) -> None:
    """Print each sentence that is not empty on a line of standard error.

    A warning is held back until the command ends, so that no routine note buries it.
    """
    for sentence in filter(None, sentences):
        if sentence.startswith(WARNING):
            _warn_at_end(" ".join(in_flags(sentence).splitlines()))
        else:
            click.echo(in_flags(sentence), err=True)


def note_by_place(notes: Mapping[str, Sequence[str]]) -> None:
    """Print each place's notes, with one line for a warning that several places share.

    Warnings that differ only in their counts of days are one, and the first place's is printed.
    """
    alike: dict[str, dict[str, str]] = {}
    for place, sentences in notes.items():
        for sentence in sentences:
            if sentence.startswith(WARNING):
                alike.setdefault(_COUNTS.sub("", sentence), {}).setdefault(place, sentence)
            else:
                note(sentence)
    for by_place in alike.values():
        first, *others = by_place
        named = "; ".join(others[:MOST_PLACES])
        more = f" and {len(others) - MOST_PLACES:,} more" if len(others) > MOST_PLACES else ""
        likewise = f" Likewise at {named}{more}." if others else ""
        note(f"{WARNING}{first}: {by_place[first].removeprefix(WARNING)}{likewise}")


def _warn_at_end(line: str) -> None:
    context = click.get_current_context().find_root()
    if not (held := context.meta.setdefault(__name__, [])):
        context.call_on_close(lambda: click.echo("\n".join(dict.fromkeys(held)), err=True))
    held.append(line)


@contextmanager
def ticking(doing: str, total: int | None = None) -> Iterator[Callable[[], object]]:
    """On a terminal, a line whose clock runs while a long block does.

    With a `total` of steps it is a bar: call what it yields after each step.
    """
    form = None if total else "{desc}… {elapsed}"
    with tqdm(
        desc=doing,
        total=total,
        bar_format=form,
        delay=PATIENCE,
        miniters=0,
        leave=False,
        disable=None,
    ) as bar:
        finished = threading.Event()

        def tick() -> None:
            while not finished.wait(PATIENCE / 2):
                bar.update(0)

        clock = threading.Thread(target=tick, daemon=True)
        if not bar.disable:
            clock.start()
        try:
            yield bar.update
        finally:
            finished.set()
            if clock.is_alive():
                clock.join()


@contextmanager
def progress() -> Iterator[Callable[[float, str], None]]:
    """A progress bar. Call what it yields with the share done, from 0 to 1, and a line of text."""
    told: set[str] = set()
    with tqdm(total=1.0, bar_format="{percentage:3.0f}%|{bar:20}| {desc}", disable=None) as bar:

        def advance(done: float, doing: str) -> None:
            if bar.disable and doing not in told:
                note(doing)  # Without a terminal, there is a line for each step.
                told.add(doing)
            bar.update(done - bar.n)
            bar.set_description_str(doing)

        yield advance
