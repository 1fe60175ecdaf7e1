"""A strict stand-in for dynamical.org's point service. It spreads simulated days over steps."""

import gzip
import json
import threading
from datetime import UTC, date, datetime, time, timedelta
from functools import cache

import numpy as np
import pandas as pd

from logitcore.archives import simulate
from tests.stand_ins import loopback

PRODUCT = "ecmwf-ifs-ens-forecast-15-day-0-25-degree"
FIRST_RUN = date(2024, 4, 1)
STEPS = np.array([*range(0, 145, 3), *range(150, 361, 6)])
VARIABLES = {
    "precipitation_surface": ("prcp", "kg m-2 s-1"),
    "pressure_reduced_to_mean_sea_level": ("mslp", "Pa"),
    "temperature_2m": ("t2m", "degree_Celsius"),
}
FIELDS = {"dataProductId", "location", "variables", "initTime", "initTimesAfter", "initTimesBefore"}
FIELDS |= {"maxLeadTimeHours", "queryId"}
RUNS = ["c", *(f"e{n}" for n in range(1, 51))]
CYCLE = 1461  # The same weather as Open-Meteo's stand-in, whose ERA5 is then the outcome.


@cache
def _weather():
    archive = simulate(days=CYCLE, stations=["Fablehaven"], leads=range(24, 241, 24))
    rows = [archive.rows("Fablehaven", lead) for lead in range(24, 241, 24)]
    return {
        name: np.array([one[[f"{name}_{run}" for run in RUNS]] for one in rows]).round(2)
        for name, _ in VARIABLES.values()
    }


def daily(variable, lead, days):
    """What the valid days must come to, in mm, hPa or °C: a row a day, a column a member."""
    positions = (pd.DatetimeIndex(days) - pd.Timestamp("2001-01-01")).days % CYCLE
    return _weather()[variable][lead // 24 - 1, positions]


def _steps(variable, run):
    """A row a step, a column a member."""
    day = np.maximum(STEPS - 1, 0) // 24
    position = ((run - date(2001, 1, 1)).days + day) % CYCLE
    values, hour = _weather()[variable][np.minimum(day, 9), position], (STEPS - 24 * day)[:, None]
    if variable != "prcp":  # Right at noon, and at no other hour.
        return (values + 0.1 * (hour - 12)) * (100 if variable == "mslp" else 1)
    # Uneven, and heaviest in the step that closes the day.
    hours = np.diff(STEPS, prepend=-3)[:, None]
    share = (hour**2 - (hour - hours) ** 2) / 24**2
    return np.where(hour > 0, values * share / (3600 * hours), np.nan)


def error(status, detail, **headers):
    return status, json.dumps({"detail": detail}), headers


def later(status, seconds):
    return error(status, "Busy", **{"Retry-After": str(seconds)})


PLAIN_500 = 500, "Internal Server Error", {}
GATEWAY_522 = 522, "<html>Connection timed out</html>", {}


class Refusal(Exception):
    pass


def _stamp(run, hours=0):
    return f"{datetime.combine(run, time()) + timedelta(hours=int(hours)):%Y-%m-%dT%H:%M:%SZ}"


def _zoned(text):
    if (moment := datetime.fromisoformat(text)).tzinfo is None:
        raise Refusal(422, [{"loc": ["body"], "msg": "Input should have timezone info"}])
    return moment


class Handler(loopback.Handler):
    def do_POST(self):
        server = self.server
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        server.asked.append(body)
        fault = server.faults.pop(0) if server.faults else None
        if fault == "hang":
            server.hanging.set()
            server.release.wait(60)
        try:
            status, text, headers = fault if isinstance(fault, tuple) else self.answer(body)
        except Refusal as refusal:
            server.refused.append(refusal.args)
            status, text, headers = error(*refusal.args)
        content = text.encode()
        if server.gzip:
            content, headers = gzip.compress(content, 1), headers | {"Content-Encoding": "gzip"}
        self.reply(status, content, headers, break_off=fault == "break off")

    def answer(self, body):
        if self.path != "/v1/forecasts":
            raise Refusal(404, "Not Found")
        is_json = self.headers["Content-Type"] == "application/json"
        if not is_json or set(body) != {"queries"} or not 1 <= len(body["queries"]) <= 10:
            raise Refusal(422, [{"loc": ["body"], "msg": "Expected 1 to 10 queries"}])
        plans = [(query, *self.plan(query)) for query in body["queries"]]
        count = sum(len(q["variables"]) * steps * 51 * len(runs) for q, runs, steps in plans)
        if count > self.server.most_values:
            raise Refusal(422, f"Request of {count} values exceeds the limit")
        runs = [run for _, runs, _ in plans for run in runs]
        if self.server.too_slow(runs):
            return GATEWAY_522
        self.server.served.append(runs)
        answer = self.server.edit({"results": [self.result(*plan) for plan in plans]})
        return 200, json.dumps(answer), {"X-Dynamical-Work-Units": count}

    def plan(self, query):
        unknown = (set(query) - FIELDS) | (set(query["location"]) ^ {"latitude", "longitude"})
        if unknown:
            raise Refusal(422, [{"loc": [*unknown], "msg": "Extra inputs are not permitted"}])
        if query["dataProductId"] != PRODUCT:
            raise Refusal(404, "Unknown data product")
        if unknown := set(query["variables"]) - set(VARIABLES):
            raise Refusal(422, f"Unknown variable {min(unknown)}")
        days = pd.date_range(FIRST_RUN, self.server.newest, tz=UTC)
        bounds = [_zoned(query[k]) for k in ("initTimesAfter", "initTimesBefore") if k in query]
        if len(bounds) == 1 or (bounds and "initTime" in query):
            raise Refusal(422, [{"loc": ["body"], "msg": "Give initTime, or both bounds"}])
        if bounds:
            days = days[(days > bounds[0]) & (days < bounds[1])]
        elif (wanted := query.get("initTime", "latest")) != "latest":
            days = days[days == _zoned(wanted)]
        runs = [day for day in days.date if day not in self.server.absent]
        if not runs:
            raise Refusal(422, "No forecast runs in the requested range")
        if bounds and len(runs) > 10:
            raise Refusal(422, f"{len(runs)} runs match, and at most 10 may")
        steps = int((query.get("maxLeadTimeHours", 360) >= STEPS).sum())
        return runs if bounds else runs[-1:], steps

    def result(self, query, runs, steps):
        names, asked = sorted(query["variables"]), query["location"]
        cell = {name: round(4 * degrees) / 4 for name, degrees in asked.items()}
        return {
            "dataProduct": {"id": PRODUCT, "version": "0.1.0"},
            "point": {"requested": asked, "selected": cell, "method": "nearest"},
            "forecasts": [self.forecast(run, names, steps) for run in runs],
            "variables": {name: {"unit": VARIABLES[name][1]} for name in names},
            "snapshotId": "stand-in",
        }

    def forecast(self, run, names, steps):
        data = {}
        for name in names:
            values = _steps(ours := VARIABLES[name][0], run)
            null = np.isnan(values) | self.server.null(run, ours, STEPS[:, None], np.arange(51))
            data[name] = np.where(null, None, values)[:steps].T.tolist()
        return {
            "initTime": _stamp(run),
            "validTimes": [_stamp(run, hours) for hours in STEPS[:steps]],
            "leadTimeHours": STEPS[:steps].astype(float).tolist(),
            "ensembleMembers": [
                {"member": member, "data": {name: data[name][member] for name in names}}
                for member in range(51)
                if not self.server.lacks(run, member)
            ],
        }


def serving():
    """`faults` are served first, in order: None is sound, and "hang" waits for `release`."""
    return loopback.serving(
        Handler,
        lambda: {
            "served": [],
            "refused": [],
            "faults": [],
            "hanging": threading.Event(),
            "newest": datetime.now(UTC).date(),
            "absent": set(),
            "most_values": 100_000,
            "gzip": False,
            "null": lambda run, variable, step, member: False,
            "lacks": lambda run, member: False,
            "too_slow": lambda runs: False,
            "edit": lambda answer: answer,
        },
    )
