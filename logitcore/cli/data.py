"""The commands that get and describe data."""

from contextlib import suppress
from typing import Any

import click
from tqdm import tqdm

from logitcore.archives import CATALOGUE, download
from logitcore.cli import options, reading
from logitcore.errors import InputError
from logitcore.studies.describe import coverage_table, summary_lines
from logitcore.studies.setup import gather


@click.command()
@reading.data
@options.selection
def describe(data: reading.Data, **selection: Any) -> None:
    """What was read from DATA, and how."""
    archive = data.load()
    setups = options.selected(archive, "all", **selection)
    options.note(*summary_lines(archive))
    for setup in setups:
        with suppress(InputError):  # the table shows why a station cannot be fitted
            options.note(*(f"{setup.place}: {text}" for text in gather(archive, setup).giveaways))
    options.print_table(coverage_table(archive, setups))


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
