"""A stand-in for Open-Meteo on loopback. It spreads simulated days over their hours."""

import json
import re
import threading
from contextlib import contextmanager
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pandas as pd

from logitcore.archives import simulate

RUNS = {"ecmwf_ifs025": "h", "ncep_gfs_global": "c", "dwd_icon_global": "e1", "jma_gsm": "e2"}
VARIABLES = {
    "precipitation": ("prcp", "mm"),
    "pressure_msl": ("mslp", "hPa"),
    "temperature_2m": ("t2m", "°C"),
}
CYCLE = 1461  # Four years, so that the seasons stay in place.


@cache
def _weather():
    leads = [24 * n for n in range(1, 8)]
    return simulate(days=CYCLE, stations=["Fablehaven"], leads=leads)


def daily(model, variable, lead, days):
    """What each UTC day must come to."""
    column = "obs" if model == "era5" else f"{variable}_{RUNS[model]}"
    values = _weather().rows("Fablehaven", lead)[column].to_numpy().round(1)
    return values[(pd.DatetimeIndex(days) - pd.Timestamp("2001-01-01")).days % CYCLE]


def _hourly(model, variable, lead, times):
    if variable != "prcp":  # Right at noon, and at no other hour.
        return (daily(model, variable, lead, times.normalize()) + 0.1 * (times.hour - 12)).round(1)
    # All of a day's rain is stamped 01:00, 13:00 and the next 00:00.
    tenths = (
        10 * daily(model, variable, lead, (times - pd.Timedelta(hours=1)).normalize())
    ).round()
    parts = [tenths // 3, tenths // 3, tenths - 2 * (tenths // 3)]
    return np.select([times.hour == hour for hour in (1, 13, 0)], parts) / 10


def error(status, reason):
    return status, json.dumps({"error": True, "reason": reason})


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server, address = self.server, urlsplit(self.path)
        query = dict(parse_qsl(address.query), path=address.path)
        server.asked.append(query)
        alone = server.busy.acquire(blocking=False)
        fault = server.faults.pop(0) if server.faults else None
        if fault == "silence":
            server.busy.release()
            server.closing.wait(5)
            return
        status, body = fault if isinstance(fault, tuple) else self.answer(query)
        server.overlaps += not alone
        if alone:
            server.busy.release()
        if fault == "text after data":
            body = body[: len(body) // 2] + "Unexpected error while streaming data: timeoutReached"
        self.send_response(status)
        self.send_header("Content-Length", str(len(body.encode())))
        self.end_headers()
        self.wfile.write(body.encode()[: 100 if fault == "break off" else None])

    def answer(self, query):
        model, archive = query.get("models"), query["path"] == "/v1/archive"
        if query["path"] not in ("/v1/forecast", "/v1/archive"):
            return error(404, "Not Found")
        if model not in (["era5"] if archive else RUNS):
            return error(400, f"Invalid String value {model} for key models")
        times = pd.date_range(query["start_date"], f"{query['end_date']} 23:00", freq="h")
        hours, units = {"time": list(times.strftime("%Y-%m-%dT%H:%M"))}, {"time": "iso8601"}
        for name in query["hourly"].split(","):
            theirs, day = re.fullmatch(r"(.+?)(?:_previous_day([1-7]))?", name).groups()
            ours, unit = VARIABLES[theirs]
            values = _hourly(model, ours, 24 * int(day or 1), times)
            null = np.broadcast_to(self.server.null(model, name, times), len(times))
            key = f"{name}_{model}" if self.server.suffixed else name
            hours[key] = [None if gone else float(v) for v, gone in zip(values, null, strict=True)]
            units[key] = "undefined" if null.all() else unit
        answer = {"latitude": 52.5, "longitude": 13.5, "utc_offset_seconds": 0, "timezone": "GMT"}
        return 200, json.dumps(self.server.edit(answer | {"hourly_units": units, "hourly": hours}))

    def log_message(self, *_):
        pass


@contextmanager
def serving():
    """`faults` are served first, in order, where None is a sound answer."""
    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    server.url = f"http://127.0.0.1:{server.server_port}"
    server.asked, server.faults, server.overlaps, server.suffixed = [], [], 0, False
    server.null, server.edit = lambda model, name, times: False, lambda answer: answer
    server.busy, server.closing = threading.Lock(), threading.Event()
    thread = threading.Thread(target=server.serve_forever, args=(0.02,))
    thread.start()
    try:
        yield server
    finally:
        server.closing.set()
        server.shutdown()
        server.server_close()
        thread.join()
