"""Rain, pressure and temperature for any place, 1 to 7 days ahead."""

from datetime import datetime
from pathlib import Path

import click

from logitcore.archives.fetching import fetch_place
from logitcore.archives.services.open_meteo import DEFAULT_MODEL, MODELS, TERMS
from logitcore.cli.output import progress
from logitcore.cli.place_options import PlaceOptions, located, period_and_output, write


@click.command("open-meteo", epilog=TERMS)
@located("era5")
@click.option(
    "--models",
    "--model",
    multiple=True,
    default=[DEFAULT_MODEL],
    help=f"Separated by commas: {', '.join(MODELS)}. By default, the first.",
)
@period_and_output
def open_meteo(
    wanted: PlaceOptions, start: datetime, end: datetime, models: tuple[str, ...], output: Path
) -> None:
    by_label = {label.lower(): model for model, label in MODELS.items()}
    words = [word.strip().lower() for given in models for word in given.split(",")]
    chosen = tuple(by_label.get(word, word) for word in words)
    outcome = wanted.outcome()
    place = wanted.place(start.date(), end.date(), chosen)
    with progress() as advance:
        archive = fetch_place(place, "open-meteo", outcome, advance, mapping=wanted.mapping).archive
    write(archive, output, TERMS)
