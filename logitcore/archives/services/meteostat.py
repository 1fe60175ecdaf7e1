"""Meteostat's stations, and the rain that each has measured."""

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
STOPPED = timedelta(days=60)  # A shorter silence may be a provider's delay.

_OBSERVING = r"(?:dwd_(?:daily|hourly|poi)|eccc_(?:daily|hourly)|ghcnd|isd_lite|metar|gsa_\w+)"
_ID = r"[A-Za-z0-9]{1,12}"  # It becomes part of an address.
_EARTH_KM = 6371.0
_RECORD_MM = 1900  # More than has ever fallen in a day.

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


def measured(station: str, year: int, tell: Tell = lambda _: None, retry: bool = True) -> pd.Series:
    """Rain in mm on the days on which it was observed. Only a 404 means that there are none."""
    tell(f"Meteostat station {station}, {year}")
    request = client.Request(SERVICE, f"/daily/{year}/{station}.csv.gz")
    settled = latest_day() > date(year, 12, 31) + STOPPED
    try:
        rain = client.ask(
            request, _rain, (lambda r: not r.empty) if settled else None, tell, retry=retry
        )
    except client.Refused as refusal:
        if refusal.status != 404:
            raise
        return no_days()
    return rain[pd.DatetimeIndex(rain.index).year == year]


def failure(error: client.Refused | client.Unavailable) -> str:
    """Why a station's file did not come, in a few words and without the server's own text."""
    if isinstance(error, client.Refused):
        return f"it answered {error.status}"
    if isinstance(error, client.Unreachable):
        return str(error).rstrip(".")
    return str(error.__cause__ or error).partition(" (")[0]


def no_days() -> pd.Series:
    """A record of rain without any day."""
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
        return no_days()  # Without its source, an amount may be a forecast.
    rain = pd.to_numeric(table["prcp"], errors="coerce").astype(float)
    observed = table["prcp_source"].str.fullmatch(rf" *{_OBSERVING}(?: +{_OBSERVING})* *")
    sound = observed & rain.between(0, _RECORD_MM) & days.notna()
    found = pd.Series(rain[sound].to_numpy(), pd.DatetimeIndex(days[sound]).as_unit("s"))
    return found[~found.index.duplicated(keep=False)].sort_index()


def within(farthest_km: float, place: Place) -> Iterator[Gauge]:
    """The stations this near to the place, the nearest first."""
    table = stations()
    north, east = np.radians(table["latitude"]), np.radians(table["longitude"])
    here_north, here_east = np.radians([place.latitude, place.longitude])
    haversine = (
        np.sin((north - here_north) / 2) ** 2
        + np.cos(north) * np.cos(here_north) * np.sin((east - here_east) / 2) ** 2
    )
    table["km"] = 2 * _EARTH_KM * np.arcsin(np.sqrt(np.clip(haversine, 0, 1)))
    table = table[table["km"] <= farthest_km].sort_values(["km", "id"])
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
