"""The nearest of Meteostat's gauges that has measured enough of a period."""

import gzip
import io
import os
import re
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.archives.services import client
from logitcore.archives.services.place import Place, latest_day
from logitcore.errors import InputError

SERVICE = client.Service(
    "Meteostat", "https://data.meteostat.net", "LOGITCORE_METEOSTAT_URL", "meteostat"
)
LIST = client.Request(
    replace(SERVICE, name="Meteostat's list of stations", host="https://raw.githubusercontent.com"),
    "/meteostat/weather-stations/02f064199629c6c3daeeefd867067fb3a690d51e/locations.csv.gz",
)
HOME = "https://meteostat.net/"
CREDIT = "from Meteostat and its providers (CC BY 4.0 or CC BY-NC 4.0: it states both)"
FARTHEST_KM, MOST_METRES, MOST_TRIED = 50, 300, 8
ENOUGH = 0.5  # of the period's days
STOPPED = timedelta(days=60)  # A shorter silence may be a provider's delay.

_OBSERVING = r"(?:dwd_(?:daily|hourly|poi)|eccc_(?:daily|hourly)|ghcnd|isd_lite|metar|gsa_\w+)"
_ID = r"[A-Za-z0-9]{1,12}"  # It becomes part of an address.
_EARTH_KM = 6371.0
_RECORD_MM = 1900  # More than has ever fallen in a day.
_LONG_DROUGHT = 180  # Days. Some airports report 0 whatever falls.

Tell = Callable[[str], None]


@dataclass(frozen=True)
class Gauge:
    """A Meteostat station, `km` from the place."""

    id: str
    km: float
    metres: float | None
    """Above the sea."""
    name: str = ""

    @property
    def title(self) -> str:
        return f"{self.name} ({self.id})" if self.name else f"station {self.id}"

    def __str__(self) -> str:
        height = "of unknown height" if self.metres is None else f"at {self.metres:z,.0f} m"
        return f"{self.title}, {self.km:.1f} km away, {height}"


class NoGauge(InputError):
    """Meteostat answered, and has none that will do. The message says why."""


def nearest(place: Place, progress: client.Progress) -> tuple[Gauge, pd.Series, list[str]]:
    """The gauge, its measured rain by day, and why each nearer one was passed over.

    One that still measures comes before a nearer one that has stopped.
    """
    near, passed = _candidates(place)
    records = [_Record(gauge, place) for gauge in near]
    tests = [(r, r.is_current) for r in records] + [(r, lambda _: True) for r in records]
    for done, (record, is_wanted) in enumerate(tests):

        def tell(text: str, share: float = done / len(tests)) -> None:
            progress(share, text)

        if is_wanted(tell) and record.is_enough(tell):
            passed |= {r.gauge: r.fault for r in records}
            nearer = [g for g in sorted(passed, key=lambda g: g.km) if g.km < record.gauge.km]
            return named(record.gauge), record.rain, [_told(g, passed[g]) for g in nearer]
    passed |= {record.gauge: record.fault for record in records}
    if not passed:
        raise NoGauge(f"Meteostat has no station within {FARTHEST_KM} km.")
    reasons = [_told(g, passed[g]) for g in sorted(passed, key=lambda g: g.km)]
    more = f"; and {len(reasons) - 3} more" if len(reasons) > 3 else ""
    raise NoGauge(
        f"None of the nearest Meteostat stations, within {FARTHEST_KM} km and {MOST_METRES} m of "
        f"height, measured rain on half of the days: {'; '.join(reasons[:3])}{more}."
    )


def _told(gauge: Gauge, fault: str) -> str:
    return f"{gauge.id} at {gauge.km:.1f} km {fault}"


class _Record:
    """A gauge's years, asked for newest first and only while they can change the verdict."""

    def __init__(self, gauge: Gauge, place: Place) -> None:
        self.gauge, self.place, self.fault = gauge, place, ""
        self.unread = list(range(place.start.year, place.end.year + 1))
        self.rain = _no_days()

    @property
    def inside(self) -> pd.Series:
        return self.rain[pd.Timestamp(self.place.start) : pd.Timestamp(self.place.end)]

    def is_current(self, tell: Tell) -> bool:
        since = self.place.end - STOPPED
        while self.inside.empty and self.unread and self.unread[-1] >= since.year:
            self._read(tell)
        if self.inside.empty:
            self.fault = self._silence()
            return False
        self.fault = f"stopped measuring on {self.inside.index[-1]:%Y-%m-%d}"
        return self.inside.index[-1].date() >= since

    def is_enough(self, tell: Tell) -> bool:
        days = pd.date_range(self.place.start, self.place.end)
        while (most := len(self.inside) + days.year.isin(self.unread).sum()) >= ENOUGH * len(days):
            if self.unread:
                self._read(tell)
            elif most >= _LONG_DROUGHT and not self.inside.any():
                self.fault = f"reports 0 mm on all its {most:,} days"
                return False
            else:
                return True
        if self.inside.empty:
            self.fault = self._silence()
        else:
            self.fault = f"measured {'at most ' * bool(self.unread)}{most:,} of {len(days):,} days"
        return False

    def _silence(self) -> str:
        first = date(self.unread[-1] + 1, 1, 1) if self.unread else self.place.start
        return f"has no measured day from {first} to {self.place.end}"

    def _read(self, tell: Tell) -> None:
        self.rain = pd.concat([measured(self.gauge.id, self.unread.pop(), tell), self.rain])


def measured(station: str, year: int, tell: Tell = lambda _: None) -> pd.Series:
    """Rain in mm on the days on which it was observed. Only a 404 means that there are none."""
    tell(f"Meteostat station {station}, {year}")
    request = client.Request(SERVICE, f"/daily/{year}/{station}.csv.gz")
    settled = latest_day() > date(year, 12, 31) + STOPPED
    try:
        rain = client.ask(request, _rain, (lambda r: not r.empty) if settled else None, tell)
    except client.Refused as refusal:
        if refusal.status != 404:
            raise
        return _no_days()
    return rain[pd.DatetimeIndex(rain.index).year == year]


def _no_days() -> pd.Series:
    return pd.Series(index=pd.DatetimeIndex([], dtype="datetime64[s]"), dtype=float)


def _table(content: bytes) -> pd.DataFrame:
    try:
        # On its way, the file may have been unpacked already.
        text = gzip.decompress(content) if content.startswith(b"\x1f\x8b") else content
    except zlib.error as error:
        raise ValueError from error
    return pd.read_csv(io.BytesIO(text), dtype=str, keep_default_na=False).fillna("")


def _rain(content: bytes) -> pd.Series:
    table = _table(content)
    days = pd.to_datetime(table[["year", "month", "day"]].astype(int), errors="coerce")
    if table.empty or not {"prcp", "prcp_source"} <= set(table):
        return _no_days()  # Without its source, an amount may be a forecast.
    rain = pd.to_numeric(table["prcp"], errors="coerce").astype(float)
    observed = table["prcp_source"].str.fullmatch(rf" *{_OBSERVING}(?: +{_OBSERVING})* *")
    sound = observed & rain.between(0, _RECORD_MM) & days.notna()
    found = pd.Series(rain[sound].to_numpy(), pd.DatetimeIndex(days[sound]).as_unit("s"))
    return found[~found.index.duplicated(keep=False)].sort_index()


def _candidates(place: Place) -> tuple[list[Gauge], dict[Gauge, str]]:
    """The nearest few, and those that lie too high or too low."""
    near: list[Gauge] = []
    passed = {}
    for gauge in _within_reach(place):
        higher = 0.0
        if gauge.metres is not None and place.elevation is not None:
            higher = gauge.metres - place.elevation
        if abs(higher) > MOST_METRES:
            passed[gauge] = f"lies {abs(higher):,.0f} m {'higher' if higher > 0 else 'lower'}"
        elif len(near) < MOST_TRIED:
            near.append(gauge)
    return near, passed


def _within_reach(place: Place) -> Iterator[Gauge]:
    table = stations()
    north, east = np.radians(table["latitude"]), np.radians(table["longitude"])
    here_north, here_east = np.radians([place.latitude, place.longitude])
    haversine = (
        np.sin((north - here_north) / 2) ** 2
        + np.cos(north) * np.cos(here_north) * np.sin((east - here_east) / 2) ** 2
    )
    table["km"] = 2 * _EARTH_KM * np.arcsin(np.sqrt(np.clip(haversine, 0, 1)))
    table = table[table["km"] <= FARTHEST_KM].sort_values(["km", "id"])
    for station, km, metres in zip(table["id"], table["km"], table["elevation"], strict=True):
        yield Gauge(station, km, metres if -500 < metres < 9000 else None)  # −9999 is unknown.


def own_list() -> Path | None:
    """The list of stations in LOGITCORE_DATA, if it is there."""
    folder = os.environ.get("LOGITCORE_DATA", "")
    path = Path(folder).expanduser() / "meteostat/locations.csv.gz"
    return path if folder and os.path.isfile(path) else None  # noqa: PTH113


def stations() -> pd.DataFrame:
    """A row a station: `id`, `latitude`, `longitude` and `elevation` in metres.

    The list is read from LOGITCORE_DATA if it is there. Else it is downloaded, once.
    """
    if path := own_list():
        try:
            return _stations(path.read_bytes())
        except (OSError, EOFError, ValueError, KeyError) as error:
            raise InputError(
                f"{path} is damaged or unreadable. Remove it, and a good copy is downloaded."
            ) from error
    try:
        return client.ask(LIST, _stations, lambda _: True)
    except InputError as error:
        raise InputError(
            f"{error} Or set LOGITCORE_DATA to a folder that holds meteostat/locations.csv.gz."
        ) from error


def _stations(content: bytes) -> pd.DataFrame:
    table = _table(content)
    numbers = table[["latitude", "longitude", "elevation"]].apply(pd.to_numeric, errors="coerce")
    if not (sound := table["id"].str.fullmatch(_ID)).any():
        raise ValueError
    return numbers.astype(float).assign(id=table["id"])[sound].drop_duplicates("id")


def named(gauge: Gauge) -> Gauge:
    """The gauge with its name. One whose name cannot be had goes by its number."""
    request = client.Request(SERVICE, f"/stations/{gauge.id}.json")
    try:
        return replace(gauge, name=client.ask(request, _name, bool, retry=False))
    except (client.Refused, client.Unavailable):
        return gauge


def _name(content: bytes) -> str:
    names = client.from_json(content)["name"]
    name = names.get("en") or next(iter(names.values())) if isinstance(names, dict) else names
    # Two slashes would end the credit in a saved file.
    return " ".join(re.sub(r"[\x00-\x1f]|//", " ", name).split())[:80]


def labelled(archive: Archive) -> Archive:
    """The archive with the link that its credit implies. A saved file keeps only the credit."""
    credited = CREDIT in archive.credit
    return replace(archive, links={**archive.links, "Meteostat": HOME}) if credited else archive
