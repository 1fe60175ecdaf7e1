"""The commands that use the network."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

import click
from tqdm import tqdm

from logitcore.archives import CATALOGUE, download
from logitcore.archives.files import (
    Mapping,
    checked_against_gauge,
    read_gauge,
    sources_at,
    write_csv,
)
from logitcore.archives.services import open_meteo
from logitcore.cli import options, reading
from logitcore.disk import write_atomically
from logitcore.errors import InputError


@click.group()
def fetch() -> None:
    """Download forecasts."""


@contextmanager
def _progress() -> Iterator[Callable[[float, str], None]]:
    told: set[str] = set()
    with tqdm(total=1.0, bar_format="{percentage:3.0f}%|{bar:20}| {desc}", disable=None) as bar:

        def advance(done: float, doing: str) -> None:
            if bar.disable and doing not in told:
                options.note(doing)  # Without a terminal, there is a line for each step.
                told.add(doing)
            bar.update(done - bar.n)
            bar.set_description_str(doing)

        yield advance


def _add_download(name: str) -> None:
    @fetch.command(name, help=f"{CATALOGUE[name].summary} ({CATALOGUE[name].megabytes:g} MB)")
    def command() -> None:
        with _progress() as advance:
            download(name, advance)
        options.note(CATALOGUE[name].credit)


for _name in (name for name, entry in CATALOGUE.items() if entry.files):
    _add_download(_name)


@fetch.command("open-meteo", epilog=open_meteo.TERMS)
@click.option("--lat", type=float, required=True, help="Degrees north.")
@click.option("--lon", type=float, required=True, help="Degrees east.")
@click.option("--start", type=options.DAY, required=True, help="The first day.")
@click.option("--end", type=options.DAY, required=True, help="The last day.")
@click.option("--name", default="", help="Of the place. By default, its coordinates.")
@click.option(
    "--models",
    "--model",
    multiple=True,
    default=[open_meteo.DEFAULT_MODEL],
    help=f"Separated by commas: {', '.join(open_meteo.MODELS)}. By default, the first.",
)
@click.option("--gauge", type=Path, help="Your file of daily rain. By default, ERA5 is used.")
@reading.how_to_read
@click.option("-o", "--output", type=Path, required=True, help="The CSV file to write.")
def from_open_meteo(
    lat: float,
    lon: float,
    start: datetime,
    end: datetime,
    name: str,
    models: tuple[str, ...],
    gauge: Path | None,
    mapping: Mapping,
    output: Path,
) -> None:
    """Rain, pressure and temperature for any place, 1 to 7 days ahead."""
    by_label = {label.lower(): model for model, label in open_meteo.MODELS.items()}
    words = [word.strip().lower() for given in models for word in given.split(",")]
    chosen = tuple(by_label.get(word, word) for word in words)
    place = open_meteo.Place(lat, lon, start.date(), end.date(), name, chosen)
    measured = read_gauge(sources_at([gauge]), mapping) if gauge else None
    if gauge and output.exists() and output.samefile(gauge):
        raise InputError(f"-o {output} would overwrite the gauge's file. Choose another name.")
    with _progress() as advance:
        archive = open_meteo.fetch(place, measured, advance)
    if measured:
        archive = checked_against_gauge(archive, mapping)
    write_atomically(output, write_csv(archive))
    options.note(*archive.notes, archive.credit, open_meteo.TERMS)
    options.note(archive.threshold_note)
    options.note(f"Wrote {len(archive.table):,} rows to {output}.")
