"""What commands print: tables on standard output, notes and progress on standard error."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager

import click
import pandas as pd
from tqdm import tqdm

from logitcore.archives.findings import WARNING
from logitcore.cli import clock
from logitcore.cli.flags import in_flags
from logitcore.tables import to_csv

MOST_PLACES = 4
_COUNTS = re.compile(r"only [\d,]+( of [\d,]+)?", re.IGNORECASE)


def echo(text: str | bytes, err: bool = False, nl: bool = True) -> None:
    """`click.echo`, on a line that is cleared of the clock."""
    with clock.hidden():
        click.echo(text, err=err, nl=nl)


def print_table(table: pd.DataFrame) -> None:
    """Print CSV in UTF-8, whatever the terminal's encoding."""
    echo(to_csv(table).encode(), nl=False)


def note(*sentences: str) -> None:
    """Print each sentence that is not empty on a line of standard error.

    A warning is held back until the command ends, so that no routine note buries it.
    """
    for sentence in filter(None, sentences):
        if sentence.startswith(WARNING):
            _warn_at_end(" ".join(in_flags(sentence).splitlines()))
        else:
            echo(in_flags(sentence), err=True)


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
def progress() -> Iterator[Callable[[float, str], None]]:
    """A progress bar. Call what it yields with the share done, from 0 to 1, and a line of text."""
    told: set[str] = set()
    form = "{percentage:3.0f}%|{bar:20}| {desc}"
    with clock.hidden(), tqdm(total=1.0, bar_format=form, position=0, disable=None) as bar:

        def advance(done: float, doing: str) -> None:
            if bar.disable and doing not in told:
                note(doing)  # Without a terminal, there is a line for each step.
                told.add(doing)
            bar.update(done - bar.n)
            bar.set_description_str(doing)

        yield advance
