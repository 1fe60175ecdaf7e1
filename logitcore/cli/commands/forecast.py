"""Probabilities for the coming days at a place, or for a past week of DATA.

A place is fetched from Open-Meteo, or from the ensemble if you have fetched that for it. DATA
needs no network. Without --day, a recent week is shown.
"""

import math
from dataclasses import replace
from datetime import datetime

import click
import pandas as pd

from logitcore.archives import Archive, fetching
from logitcore.archives.findings import WARNING, prefixed
from logitcore.cli import options, place_options, reading
from logitcore.cli.output import note, note_by_place, print_table, progress
from logitcore.errors import InputError
from logitcore.inputs import input_selection, sets
from logitcore.inputs.setup import Event, Setup
from logitcore.studies.forecast import drizzle_warning, forecast_at, usual_events


@click.command()
@click.argument("data", nargs=-1)
@click.option("--day", type=options.DAY, help="A past week's first day, as forecast then.")
@click.option(
    "--threshold",
    "thresholds",
    type=float,
    multiple=True,
    help="The event is obs above this. May be repeated. For rain, by default 0.2 (on ERA5, 0.5), "
    "1, 5 and 10.",
)
@click.option("--below", is_flag=True, help="The event is obs below the threshold.")
@click.option("--station", multiple=True, help="Of DATA. May be repeated. By default, all.")
@click.option("--start", type=options.DAY, help="The first day to train on.")
@options.months
@options.inputs
@options.without
@place_options.located("nearest")
def forecast(
    data: tuple[str, ...],
    wanted: place_options.PlaceOptions,
    day: datetime | None,
    thresholds: tuple[float, ...],
    below: bool,
    station: tuple[str, ...],
    start: datetime | None,
    inputs: str | None,
    months: tuple[str, ...],
    without: tuple[str, ...],
    only: tuple[str, ...],
) -> None:
    if odd := [value for value in thresholds if not math.isfinite(value)]:
        raise InputError(f"--threshold {odd[0]} is no amount. Give a number, such as 1.")
    archive = _archive(data, wanted, past=day is not None)
    usual = [event.threshold for event in usual_events(archive)] or [archive.usual_threshold]
    events = [Event(value, below) for value in dict.fromkeys(thresholds or usual)]
    inputs = inputs or sets.RECOMMENDED
    out = input_selection.checked(archive, [inputs], without)
    setup = Setup("", 0, inputs, events[0], start and start.date(), without=out)
    picks = input_selection.checked(archive, [inputs], only, "pick from")
    setup = replace(setup, only=picks, months=options.chosen_months(archive, months))
    note(*(text for text in sets.absences(archive, inputs) if text not in archive.notes))
    tables, refusals, said = [], [], {}
    for name in dict.fromkeys(station) or archive.stations:
        archive.leads(name)  # An unknown station is a mistake, and not one to leave out.
        try:
            table, notes = forecast_at(
                archive, replace(setup, station=name), events, day and day.date()
            )
        except InputError as error:
            refusals.append(error.retold())
        else:
            tables.append(table)
            said[name] = archive.not_among_doubts(notes)
    note_by_place(said)
    if not tables:
        raise refusals[0]
    note(*(prefixed("Left out: ", refusal) for refusal in refusals), archive.credit)
    if drizzle := drizzle_warning(archive, events):
        note(WARNING + drizzle)
    print_table(pd.concat(tables))


def _archive(data: tuple[str, ...], wanted: place_options.PlaceOptions, past: bool) -> Archive:
    if bool(data) == wanted.names_a_place:
        raise click.UsageError(
            "Give either a place (--place NAME, or --lat and --lon) for the coming days, or DATA "
            "for a past week."
        )
    if data:
        if wanted.gauge:
            raise click.UsageError("--gauge goes with a place. Name its file as part of DATA.")
        return reading.Data(data, wanted.mapping).load()
    outcome, where = wanted.outcome(), wanted.place()
    with progress() as advance:
        if past:
            source = fetching.default_source(where)
            archive = fetching.fetch_place(
                where, source, outcome, advance, mapping=wanted.mapping
            ).archive
        else:
            archive = fetching.fetch_this_week(where, advance, outcome, wanted.mapping)
    note(*archive.notes)
    return archive
