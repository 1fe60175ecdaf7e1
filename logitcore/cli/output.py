"""What commands print: tables on standard output, notes and progress on standard error."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click
import pandas as pd
from tqdm import tqdm

from logitcore.archives.findings import WARNING
from logitcore.cli.flags import in_flags
from logitcore.tables import to_csv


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


def _warn_at_end(line: str) -> None:
    context = click.get_current_context().find_root()
    if not (held := context.meta.setdefault(__name__, [])):
        context.call_on_close(lambda: click.echo("\n".join(dict.fromkeys(held)), err=True))
    held.append(line)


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
