"""The commands that use the network."""

from datetime import datetime
from pathlib import Path

import click

from logitcore.archives import CATALOGUE, download
from logitcore.archives.fetching import fetch_place
from logitcore.archives.services import open_meteo
from logitcore.cli import options
from logitcore.cli.place_options import Wanted, located, progress, write


@click.group()
def fetch() -> None:
    """Download forecasts."""


def _add_download(name: str) -> None:
    @fetch.command(name, help=f"{CATALOGUE[name].summary} ({CATALOGUE[name].megabytes:g} MB)")
    def command() -> None:
        with progress() as advance:
            download(name, advance)
        options.note(CATALOGUE[name].credit)


for _name in (name for name, entry in CATALOGUE.items() if entry.files):
    _add_download(_name)


@fetch.command("open-meteo", epilog=open_meteo.TERMS)
@located("era5")
@click.option("--start", type=options.DAY, required=True, help="The first day.")
@click.option("--end", type=options.DAY, required=True, help="The last day.")
@click.option(
    "--models",
    "--model",
    multiple=True,
    default=[open_meteo.DEFAULT_MODEL],
    help=f"Separated by commas: {', '.join(open_meteo.MODELS)}. By default, the first.",
)
@click.option("-o", "--output", type=Path, required=True, help="The CSV file to write.")
def from_open_meteo(
    wanted: Wanted, start: datetime, end: datetime, models: tuple[str, ...], output: Path
) -> None:
    """Rain, pressure and temperature for any place, 1 to 7 days ahead."""
    by_label = {label.lower(): model for model, label in open_meteo.MODELS.items()}
    words = [word.strip().lower() for given in models for word in given.split(",")]
    chosen = tuple(by_label.get(word, word) for word in words)
    wanted.check_output(output)
    outcome = wanted.outcome()
    place = wanted.place(start.date(), end.date(), chosen)
    with progress() as advance:
        archive = fetch_place(place, "open-meteo", outcome, advance, mapping=wanted.mapping).archive
    write(archive, output, open_meteo.TERMS)
