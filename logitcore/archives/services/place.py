"""`Place`: the coordinates and period to ask a service for, checked before anything is asked."""

import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta

from logitcore.errors import InputError

MODELS = {
    "ecmwf_ifs025": "ECMWF",
    "ncep_gfs_global": "GFS",
    "dwd_icon_global": "ICON",
    "cmc_gem_gdps": "GEM",
    "jma_gsm": "JMA",
    "ecmwf_aifs025_single": "AIFS",
    "ecmwf_ifs": "ECMWF 9 km",
}
DEFAULT_MODEL = "ecmwf_ifs025"
EARLIEST = date(2016, 1, 1)
_MODEL = re.compile(r"(?!era5)[a-z][a-z0-9_]{1,60}")


def now() -> datetime:
    """The present in UTC: the one clock of all services."""
    return datetime.now(UTC)


def latest_day() -> date:
    """The last UTC day that is over."""
    return now().date() - timedelta(days=1)


def coordinates(latitude: float, longitude: float) -> str:
    """Degrees north and east as text, such as "52.52N 13.41E"."""
    return f"{abs(latitude):g}{'NS'[latitude < 0]} {abs(longitude):g}{'EW'[longitude < 0]}"


@dataclass(frozen=True)
class Place:
    """A point in degrees north and east, and its first and last valid day in UTC."""

    latitude: float
    longitude: float
    start: date
    end: date
    name: str = ""
    models: tuple[str, ...] = (DEFAULT_MODEL,)
    """Open-Meteo's. The ensemble has no choice of models."""
    elevation: float | None = None
    """In metres, if known. A gauge must lie at a like height."""

    def __post_init__(self) -> None:
        for what, value, most, signs in [
            ("latitude", self.latitude, 90, "south is negative"),
            ("longitude", self.longitude, 180, "west is negative"),
        ]:
            if not abs(value) <= most:
                raise InputError(
                    f"There is no {what} of {value:g}. Give -{most} to {most} degrees: {signs}."
                )
        if not EARLIEST <= self.start <= self.end <= latest_day():
            raise InputError(
                f"The period cannot be {self.start} to {self.end}. Give a start and then an end, "
                f"both from {EARLIEST} to {latest_day()}."
            )
        # Any name that could be one is passed on, since the service has more than we list.
        odd = [model for model in self.models if not _MODEL.fullmatch(model)]
        if odd or not self.models:
            problem = (
                f"{odd[0][:60]!r} is no forecast model's name" if odd else "No model is chosen"
            )
            raise InputError(f"{problem}. Choose from {', '.join(MODELS)}.")
        if self.station.startswith("#"):
            raise InputError(
                f"The name {self.station!r} would be read as a comment in a file. Leave out the #."
            )

    @property
    def station(self) -> str:
        """What the place is called in an Archive: its name, or else its coordinates."""
        return " ".join(self.name.split()) or self.coordinates

    @property
    def coordinates(self) -> str:
        return coordinates(self.latitude, self.longitude)
