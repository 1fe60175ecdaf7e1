"""A stand-in for Meteostat on loopback. Its gauges measure the simulated rain of Open-Meteo's."""

import gzip
import json
import re
from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from tests.stand_ins import loopback
from tests.stand_ins.open_meteo import daily

FORECAST_MM = 77.7  # In every cell that names a forecast.


@dataclass
class Station:
    """By default it lies 0.05° (5.6 km) north of Testville."""

    latitude: float = 52.57
    longitude: float = -13.41
    elevation: float = 48
    name: str | None = "Testville Airfield"
    late: int = 0
    """The days by which its dates are too late."""
    source: Callable = lambda day: "dwd_daily"
    edit: Callable = lambda table: table
    """Of a year's table. None is a 404."""

    def year(self, year):
        today = pd.Timestamp.now("UTC").tz_localize(None).normalize()
        days = pd.date_range(f"{year}-01-01", f"{year}-12-31")
        days = days[days <= today + pd.Timedelta(days=5)]
        sources = pd.Series([self.source(day) if day < today else "dwd_mosmix" for day in days])
        rain = pd.Series(daily("era5", "prcp", 24, days - pd.Timedelta(days=self.late)))
        table = pd.DataFrame({"year": days.year, "month": days.month, "day": days.day})
        rain = rain.mask(sources.str.contains("mosmix|forecast"), FORECAST_MM)
        return self.edit(
            table.assign(temp=9.5, temp_source="metar", prcp=rain, prcp_source=sources)
        )


def locations(stations):
    rows = [f"{key},{s.latitude},{s.longitude},{s.elevation}" for key, s in stations.items()]
    return gzip.compress("\n".join(["id,latitude,longitude,elevation", *rows]).encode())


class Handler(loopback.Handler):
    def do_GET(self):
        self.server.asked.append(self.path)
        status, body = self.server.fault(self.path) or self.answer(self.server.stations)
        self.reply(status, body)

    def answer(self, stations):
        if self.path.endswith("/locations.csv.gz"):
            return 200, locations(stations)
        daily_file = re.fullmatch(r"/daily/(\d{4})/(\w+)\.csv\.gz", self.path)
        if daily_file and daily_file[2] in stations:
            table = stations[daily_file[2]].year(int(daily_file[1]))
            if table is not None:
                return 200, gzip.compress(table.to_csv(index=False).encode())
        record = re.fullmatch(r"/stations/(\w+)\.json", self.path)
        if record and record[1] in stations and (name := stations[record[1]].name):
            return 200, json.dumps({"id": record[1], "name": {"de": "Platz", "en": name}}).encode()
        return 404, b"Not Found"


def serving():
    """`stations` are by id. `fault` gives a status and bytes for a path, or None."""
    return loopback.serving(
        Handler, lambda: {"stations": {"T0001": Station()}, "fault": lambda path: None}
    )
