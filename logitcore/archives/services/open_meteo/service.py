"""One request to Open-Meteo, and its answer as a table of hours."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd

from logitcore.archives.services import client
from logitcore.archives.services.place import MODELS, Place
from logitcore.errors import InputError

ERA5 = "era5"
THEIR_NAMES = {"prcp": "precipitation", "mslp": "pressure_msl", "t2m": "temperature_2m"}
LEAD_DAYS = range(1, 8)
SETTLED_DAYS = 10  # A later day may still be filling up, so it is not cached.
STAMP = "%Y-%m-%dT%H:%M"

PREVIOUS_RUNS = client.Service(
    "Open-Meteo",
    "https://previous-runs-api.open-meteo.com",
    "LOGITCORE_OPEN_METEO_URL",
    "open-meteo",
    in_pieces=True,
)
ARCHIVE = replace(PREVIOUS_RUNS, host="https://archive-api.open-meteo.com")

_UNITS = {"precipitation": "mm", "pressure_msl": "hPa", "temperature_2m": "°C"}


def series(theirs: str, lead_days: int) -> str:
    """The service's name for a variable as forecast `lead_days` days before."""
    return f"{theirs}_previous_day{lead_days}"


def title(model: str) -> str:
    """A model's plain name."""
    return "ERA5" if model == ERA5 else MODELS.get(model, model)


@dataclass(frozen=True)
class Piece:
    """The request for one model's hours at a place, from day `first` to day `last`.

    With several models in a request, the answer may not say whose numbers it holds.
    """

    place: Place
    model: str
    first: date
    last: date

    @property
    def variables(self) -> list[str]:
        if self.model == ERA5:
            return ["precipitation"]
        return [series(theirs, n) for theirs in THEIR_NAMES.values() for n in LEAD_DAYS]

    @property
    def days(self) -> pd.DatetimeIndex:
        return pd.date_range(self.first, self.last)

    @property
    def hours(self) -> pd.DatetimeIndex:
        return pd.date_range(self.first, periods=24 * len(self.days), freq="h")

    @property
    def request(self) -> client.Request:
        query = {
            "latitude": f"{self.place.latitude:.5f}",
            "longitude": f"{self.place.longitude:.5f}",
            "start_date": self.first,
            "end_date": self.last,
            "hourly": ",".join(self.variables),
            "models": self.model,
            "timezone": "GMT",
        }
        if self.model == ERA5:
            return client.Request(ARCHIVE, "/v1/archive", query)
        return client.Request(PREVIOUS_RUNS, "/v1/forecast", query)

    def ask(self, waiting: Callable[[str], None] | None = None) -> pd.DataFrame:
        """A row for each of its hours in UTC, and a column a variable. Never from the cache."""
        try:
            return client.ask(self.request, self.parse, waiting=waiting)
        except client.Refused as refusal:
            status, reason = refusal.status, refusal.reason
            check = "the coordinates, period and model" if status == 400 else ARCHIVE.setting
            raise client.Refused(
                f"Open-Meteo refused {self.model} at {self.place.coordinates} from {self.first} to "
                f"{self.last}, with status {status} ({reason}). Check {check}.",
                status,
                reason,
            ) from refusal

    def parse(self, content: bytes) -> pd.DataFrame:
        return self.table(client.from_json(content))

    def table(self, answer: dict) -> pd.DataFrame:
        """An answer's JSON as a row an hour and a column a variable. NaN is missing."""
        # A model that does not cover the place has no grid cell there, and may send no hours.
        outside = answer.get("latitude", 0) is None and "hourly" not in answer
        hours, units = {"time": []} if outside else answer["hourly"], answer.get("hourly_units", {})
        keys = {n: n if n in hours else f"{n}_{self.model}" for n in self.variables}
        times = pd.to_datetime(list(map(str, hours["time"])), format=STAMP)
        columns = {name: list(hours[key]) for name, key in keys.items() if key in hours}
        table = pd.DataFrame(columns, index=times, dtype=float)
        table = table.where(np.isfinite(table))
        found = {name: units.get(keys[name]) for name in columns if table[name].notna().any()}
        odd = [
            f"{n} in {u}" for n, u in found.items() if u not in (None, _UNITS[n.split("_prev")[0]])
        ]
        if answer.get("utc_offset_seconds") or not times.is_unique:
            odd.append("times that are not in UTC")
        if odd:
            raise InputError(
                f"Open-Meteo sent {odd[0][:80]}, and logitcore needs mm, hPa, °C and UTC. "
                "Check LOGITCORE_OPEN_METEO_URL, or upgrade logitcore."
            )
        return table.reindex(index=self.hours, columns=self.variables)
