"""The ensemble's cache: a file for each grid cell and run, which any period can reuse."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from pathlib import Path

import numpy as np

from logitcore.archives import cache
from logitcore.archives.services import place as clock
from logitcore.archives.services.ensemble.service import GRID, SERVICE, SHAPE, Days, is_usable
from logitcore.archives.services.place import Place

FILLING_DAYS = 2  # A run so young may yet arrive, or fill up.
WEEK = timedelta(days=7)


@dataclass(frozen=True)
class CachedRun:
    """One run as far as it is known, with the first and last time that it was asked for."""

    run: date
    days: Days | None
    """None if the service has no such run."""
    first_asked: datetime
    last_asked: datetime

    @property
    def count(self) -> int:
        """The number of values that are not missing."""
        return 0 if self.days is None else int(np.isfinite(self.days).sum())

    @property
    def is_due(self) -> bool:
        """Whether to ask again. A gap is believed for as long as it is known to have lasted."""
        if self.count == np.prod(SHAPE):
            return False
        if (self.last_asked.date() - self.run).days < FILLING_DAYS:
            return True
        believed = min(self.last_asked - self.first_asked, cache.LONGEST_GAP)
        if self.days is None or is_usable(self.days):  # Unlike an outage, these seldom mend.
            believed = max(believed, WEEK)
        return clock.now() >= self.last_asked + believed


def folder(place: Place) -> Path:
    """The folder of the place's grid cell.

    A point midway between two cells may be given either, so it has a folder of its own.
    """
    in_cells = (place.latitude / GRID, place.longitude / GRID)
    key = f"{SERVICE.address} {[(math.floor(x + 0.5), math.ceil(x - 0.5)) for x in in_cells]}"
    return cache.folder() / SERVICE.folder / cache.hashed(key)[:32]


def runs_of(place: Place) -> Iterator[date]:
    """The days of the place's cached runs that have values, oldest first."""
    for file in sorted(folder(place).glob("????-??-??.json")):
        if (held := read(place, date.fromisoformat(file.stem))) and held.count:
            yield held.run


def read(place: Place, run: date) -> CachedRun | None:
    """The cached run of that day, or None if it was never asked for."""

    def parse(held: dict) -> CachedRun:
        days = None if held["days"] is None else np.array(held["days"], float).reshape(SHAPE)
        first, last = map(datetime.fromisoformat, held["asked"])
        return CachedRun(run, days, first, last)

    return cache.read_json(folder(place) / f"{run}.json", parse)


def write(place: Place, run: date, days: Days | None) -> CachedRun:
    """Cache an answer, and return what is now known. One with more gaps replaces no values."""
    now, old = clock.now(), read(place, run)
    new = CachedRun(run, days, now, now)
    if old and old.count >= new.count:
        new = CachedRun(run, days if old.days is None else old.days, old.first_asked, now)
    held = {
        "asked": [new.first_asked.isoformat(), now.isoformat()],
        "days": None if new.days is None else new.days.ravel().tolist(),
    }
    cache.write_json(folder(place) / f"{run}.json", held)
    return new
