"""The commands that get and describe data."""

from typing import Any

import click
from tqdm import tqdm

from logitcore.archives import CATALOGUE, download, load
from logitcore.cli import options
from logitcore.studies.describe import coverage_table, summary_lines


@click.command()
@click.argument("data")
@options.selection
def describe(data: str, **selection: Any) -> None:
    """What was read from DATA, and how."""
    archive = load(data)
    table = coverage_table(archive, options.selected(archive, None, **selection))
    options.note(*summary_lines(archive))
    options.print_table(table)


@click.group()
def fetch() -> None:
    """Download forecasts."""


def _add_download(name: str) -> None:
    @fetch.command(name, help=f"{CATALOGUE[name].summary} ({CATALOGUE[name].megabytes:g} MB)")
    def command() -> None:
        with tqdm(total=1.0, desc=name, bar_format="{l_bar}{bar}", disable=None) as bar:

            def advance(done: float, _: str) -> None:
                bar.update(done - bar.n)

            download(name, advance)
        options.note(f"{name} is ready. {CATALOGUE[name].credit}")


for _name in (name for name, entry in CATALOGUE.items() if entry.files):
    _add_download(_name)
