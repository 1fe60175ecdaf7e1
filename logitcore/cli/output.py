"""What commands print: tables on standard output, notes and progress on standard error."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click
import pandas as pd
from tqdm import tqdm

from logitcore.tables import to_csv


def print_table(table: pd.DataFrame) -> None:
    """Print CSV in UTF-8, whatever the terminal's encoding."""
    click.echo(to_csv(table).encode(), nl=False)


def note(*sentences: str) -> None:
    """Print each sentence that is not empty on a line of standard error."""
    for sentence in filter(None, sentences):
        click.echo(sentence, err=True)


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
