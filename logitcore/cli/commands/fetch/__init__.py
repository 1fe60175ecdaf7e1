"""Download forecasts."""

import click

from logitcore.archives import CATALOGUE, Entry, download
from logitcore.cli.lazy_group import LazyGroup
from logitcore.cli.output import note, progress

fetch = LazyGroup("fetch", package=__name__)


def _download_command(entry: Entry) -> click.Command:
    @click.command(entry.name, help=f"{entry.summary} ({entry.megabytes:g} MB)")
    def command() -> None:
        with progress() as advance:
            download(entry.name, advance)
        note(entry.credit)

    return command


for _entry in CATALOGUE.values():
    if _entry.files:
        fetch.add_command(_download_command(_entry))
