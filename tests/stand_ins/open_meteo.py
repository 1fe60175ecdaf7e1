"""A stand-in for Open-Meteo on loopback. It spreads simulated days over their hours."""

import json
import re
import threading
from functools import cache
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pandas as pd

from logitcore.archives import simulate
from tests.stand_ins import loopback

RUNS = {"ecmwf_ifs025": "h", "ncep_gfs_global": "c", "dwd_icon_global": "e1", "jma_gsm": "e2"}
VARIABLES = {
    "precipitation": ("prcp", "mm"),
    "pressure_msl": ("mslp", "hPa"),
    "temperature_2m": ("t2m", "°C"),
}
CYCLE = 1461  # Four years, so that the seasons stay in place.
START, DAY, HOUR = np.datetime64("2001-01-01"), np.timedelta64(1, "D"), np.timedelta64(1, "h")
PLACES = [
    {"name": "Testville", "latitude": 52.52, "longitude": -13.41, "elevation": 38.0}
    | {"country": "Fableland", "admin1": "North", "timezone": "Europe/Berlin", "population": 9000},
    {"name": "Testville", "latitude": -33.9, "longitude": 151.2, "country": "Farland"},
    {"name": "Meridian", "latitude": 51.48},
    {"name": "Kingsport", "names": {"pl": "Królewo"}, "latitude": 52.55, "longitude": -13.4}
    | {"country": "Fableland", "population": 1_700_000},
    {"name": "Królewo", "latitude": 41.4, "longitude": -81.6, "country": "Farland"},
]


@cache
def _weather():
    leads = [24 * n for n in range(1, 8)]
    return simulate(days=CYCLE, stations=["Fablehaven"], leads=leads)


@cache
def _cycle(column, lead):
    return _weather().rows("Fablehaven", lead)[column].to_numpy().round(1)


def daily(model, variable, lead, days):
    """What each UTC day must come to."""
    return _on(model, variable, lead, pd.DatetimeIndex(days).to_numpy())


def _on(model, variable, lead, times):
    """The values of the days that hold these NumPy times. With pandas, answers are far slower."""
    column = "obs" if model == "era5" else f"{variable}_{RUNS[model]}"
    return _cycle(column, lead)[(times - START) // DAY % CYCLE]


def _hourly(model, variable, lead, times):
    hour = (times - START) // HOUR % 24
    if variable != "prcp":  # Right at noon, and at no other hour.
        return (_on(model, variable, lead, times) + 0.1 * (hour - 12)).round(1)
    # All of a day's rain is stamped 01:00, 13:00 and the next 00:00.
    tenths = (10 * _on(model, variable, lead, times - HOUR)).round()
    parts = [tenths // 3, tenths // 3, tenths - 2 * (tenths // 3)]
    return np.select([hour == 1, hour == 13, hour == 0], parts) / 10


def _overwritten(model, variable, series, times, newest_run):
    """Series N holds the newest run that began N days or more before the hour.

    So far enough ahead every series holds the newest run, at its true and longer lead.
    """
    times = times.to_numpy()
    lead_days = np.maximum(series, (times - newest_run.to_numpy()) // DAY)
    values = np.empty(len(times))
    for n in np.unique(lead_days):
        at = lead_days == n
        values[at] = _hourly(model, variable, 24 * min(n, 7), times[at]) + max(n - 7, 0)
    return values.round(1)


def error(status, reason):
    return status, json.dumps({"error": True, "reason": reason})


class Handler(loopback.Handler):
    def do_GET(self):
        server, address = self.server, urlsplit(self.path)
        query = dict(parse_qsl(address.query), path=address.path)
        server.asked.append(query)
        alone = server.busy.acquire(blocking=False)
        fault = server.faults.pop(0) if server.faults else None
        if fault == "silence":
            server.busy.release()
            server.release.wait(5)
            return
        status, body, *headers = fault if isinstance(fault, tuple) else self.answer(query)
        server.overlaps += not alone
        if alone:
            server.busy.release()
        body = server.rewrite(body)
        if fault == "text after data":
            body = body[: len(body) // 2] + "Unexpected error while streaming data: timeoutReached"
        self.reply(status, body.encode(), headers, break_off=fault == "break off")

    def answer(self, query):
        model, archive = query.get("models"), query["path"] == "/v1/archive"
        if query["path"] == "/v1/search":
            return self.search(query)
        if query["path"] not in ("/v1/forecast", "/v1/archive"):
            return error(404, "Not Found")
        if model not in (["era5"] if archive else RUNS):
            return error(400, f"Invalid String value {model} for key models")
        times = pd.date_range(query["start_date"], f"{query['end_date']} 23:00", freq="h")
        stamps = np.datetime_as_string(times.to_numpy(), "m").tolist()
        hours, units = {"time": stamps}, {"time": "iso8601"}
        due = (pd.Timestamp.now("UTC").tz_localize(None) - pd.Timedelta(hours=8)).floor("6h")
        newest_run = pd.Timestamp(self.server.newest_run or due)
        for name in query["hourly"].split(","):
            theirs, day = re.fullmatch(r"(.+?)(?:_previous_day([1-7]))?", name).groups()
            ours, unit = VARIABLES[theirs]
            values = _overwritten(model, ours, int(day or 1), times, newest_run)
            null = np.broadcast_to(self.server.null(model, name, times), len(times))
            key = f"{name}_{model}" if self.server.suffixed else name
            hours[key] = np.where(null, None, values).tolist()
            units[key] = "undefined" if null.all() else unit
        answer = {"latitude": 52.5, "longitude": 13.5, "utc_offset_seconds": 0, "timezone": "GMT"}
        return 200, json.dumps(self.server.edit(answer | {"hourly_units": units, "hourly": hours}))

    def search(self, query):
        if "name" not in query:
            return error(400, "Value of type 'String' required for key 'name'.")
        name, *within = (part.strip().casefold() for part in query["name"].split(","))
        language = query.get("language", "en")

        def is_called(known):
            return known.casefold().startswith(name) if len(name) > 2 else known.casefold() == name

        # The main name and one language's are searched, and the answer is in that language.
        found = [
            place | {"name": local}
            for place in self.server.places
            if is_called(local := place.get("names", {}).get(language, place["name"]))
            or is_called(place["name"])
            if set(within) <= {place.get(key, "").casefold() for key in ("country", "admin1")}
        ][: int(query.get("count", 10))]
        return 200, json.dumps({"generationtime_ms": 0.5} | ({"results": found} if found else {}))


def serving():
    """`faults` are served first, in order, where None is a sound answer.

    `places` are what a search can find. `newest_run` is by default the one that is due now.
    """
    return loopback.serving(
        Handler,
        lambda: {
            "faults": [],
            "busy": threading.Lock(),
            "overlaps": 0,
            "suffixed": False,
            "places": list(PLACES),
            "newest_run": None,
            "null": lambda model, name, times: False,
            "edit": lambda answer: answer,
            "rewrite": lambda text: text,
        },
    )
