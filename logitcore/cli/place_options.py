"""The options that name a place and its outcome, and what every command that fetches shares."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from functools import wraps
from pathlib import Path
from typing import Any, Literal

import click

from logitcore.archives import Archive
from logitcore.archives.fetching import DEFAULT_START
from logitcore.archives.files import Mapping, read_gauge, sources_at, write_csv
from logitcore.archives.services import geocoding
from logitcore.archives.services.outcome import Choice
from logitcore.archives.services.place import DEFAULT_MODEL, Place, coordinates, latest_day
from logitcore.cli import reading
from logitcore.cli.output import note
from logitcore.disk import write_atomically
from logitcore.errors import InputError

Command = Callable[..., None]


@dataclass(frozen=True)
class PlaceOptions:
    """The options that name a place and its outcome, as given."""

    search: str | None
    match: int | None
    lat: float | None
    lon: float | None
    elevation: float | None
    name: str
    gauge: Path | None
    kind: Literal["nearest", "era5"]
    mapping: Mapping

    @property
    def names_a_place(self) -> bool:
        """Whether --place, --lat or --lon was given."""
        return any(given is not None for given in (self.search, self.lat, self.lon))

    def outcome(self) -> Choice:
        """The user's gauge, read from its file, or else "nearest" or "era5"."""
        if self.mapping.shift and self.kind == "era5" and not self.gauge:
            raise InputError("--shift moves a gauge's dates. Add --nearest-gauge or --gauge FILE.")
        return read_gauge(sources_at([self.gauge]), self.mapping) if self.gauge else self.kind

    def place(
        self,
        start: date = DEFAULT_START,
        end: date | None = None,
        models: tuple[str, ...] = (DEFAULT_MODEL,),
    ) -> Place:
        """The Place for these days and models. A name is looked up on the network."""
        place = Place(0, 0, start, end or latest_day(), self.name, models, self.elevation)
        if self.search is None:
            if self.lat is None or self.lon is None:
                raise click.UsageError("Give --place NAME, or both --lat and --lon.")
            if self.match:
                raise click.UsageError("--match picks among the matches of --place. Give both.")
            return replace(place, latitude=self.lat, longitude=self.lon)
        if self.lat is not None or self.lon is not None:
            raise click.UsageError("Give --place or coordinates, not both. --name names a point.")
        found = _picked(self.search, self.match)
        return replace(
            place,
            latitude=found.latitude,
            longitude=found.longitude,
            name=self.name or found.name,
            elevation=found.elevation if self.elevation is None else self.elevation,
        )


def _picked(name: str, number: int | None) -> geocoding.Match:
    if not (matches := geocoding.search(name, language=geocoding.system_language())):
        raise InputError(
            f"No place called {name[:60]!r} was found. Try another spelling or a larger town "
            "nearby, or give --lat and --lon."
        )
    lines = [f"  --match {n}  {match.label}, {match.size}" for n, match in enumerate(matches, 1)]
    if (at := (number or 1) - 1) >= len(matches):
        raise InputError("\n".join([f"{name!r} has no match {number}. Choose from:", *lines]))
    found = matches[at]
    note(f"Taking {found.label}, {found.size}, at {coordinates(found.latitude, found.longitude)}.")
    if len(matches) > 1 and not number:
        note("For another place of that name, add one of:", *lines[1:])
    note(geocoding.CREDIT)
    return found


def located(default: Literal["nearest", "era5"]) -> Callable[[Command], Command]:
    """Give the command one argument, `wanted`, for the place, its outcome and the mapping."""
    usual = {kind: " The default." * (kind == default) for kind in ("nearest", "era5")}

    def decorate(command: Command) -> Command:
        @click.option("--place", "search", metavar="NAME", help="Such as 'Paris, France'.")
        @click.option("--match", type=click.IntRange(1), metavar="N", help="Of several so named.")
        @click.option("--lat", type=float, help="Degrees north, in place of --place.")
        @click.option("--lon", type=float, help="Degrees east.")
        @click.option(
            "--elevation",
            type=click.FloatRange(-500, 9000),
            metavar="METRES",
            help="Of the place, to find a gauge at a like height.",
        )
        @click.option("--name", default="", help="To call the place by in the results.")
        @click.option(
            "--nearest-gauge",
            is_flag=True,
            help=f"The outcome is Meteostat's nearest gauge, or else ERA5.{usual['nearest']}",
        )
        @click.option("--era5", is_flag=True, help=f"The outcome is a reanalysis.{usual['era5']}")
        @click.option("--gauge", type=Path, help="The outcome is your file of daily rain.")
        @reading.how_to_read
        @wraps(command)
        def gathered(nearest_gauge: bool, era5: bool, **others: Any) -> None:
            if nearest_gauge + era5 + bool(others["gauge"]) > 1:
                raise click.UsageError("Give only one of --nearest-gauge, --era5 and --gauge.")
            others["kind"] = "nearest" if nearest_gauge else "era5" if era5 else default
            wanted = PlaceOptions(
                **{name: others.pop(name) for name in PlaceOptions.__annotations__}
            )
            command(wanted=wanted, **others)

        return gathered

    return decorate


def period_and_output(command: Command) -> Command:
    """Give a command that writes a fetched place its `start`, `end` and `output`."""
    day = click.DateTime(["%Y-%m-%d"])
    start = click.option("--start", type=day, required=True, help="The first day.")
    end = click.option("--end", type=day, required=True, help="The last day.")
    output = click.option("-o", "--output", type=Path, required=True, help="The CSV file to write.")
    return start(end(output(command)))


def write(archive: Archive, output: Path, terms: str) -> None:
    """Write a fetched archive as CSV, and print its notes, credit and `terms`."""
    write_atomically(output, write_csv(archive))
    note(*archive.notes, archive.credit, terms, archive.threshold_note)
    note(f"Wrote {len(archive.table):,} rows to {output}.")
