"""Health checks: one small request to each service, by the code that fetches from it."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal

import numpy as np
import pandas as pd

from logitcore.archives.services import client, geocoding, meteostat
from logitcore.archives.services.ensemble import service as ensemble
from logitcore.archives.services.open_meteo import days, latest_run
from logitcore.archives.services.open_meteo.service import ARCHIVE, ERA5, PREVIOUS_RUNS, Piece
from logitcore.archives.services.place import DEFAULT_MODEL, Place, coordinates, latest_day
from logitcore.errors import InputError

BERLIN = Place(52.52, 13.41, date(2025, 3, 1), date(2025, 3, 3), "Berlin")
FRANKFURT_AIRPORT, YEAR = "10637", 2025
_POSSIBLE = {"prcp": (0, 500), "mslp": (900, 1100), "t2m": (-50, 50)}


@dataclass(frozen=True)
class HealthCheck:
    """One request to try, and what it should bring."""

    title: str
    service: client.Service
    expected: str
    attempt: Callable[[], str]
    """Says what it found, or raises that."""


@dataclass(frozen=True)
class Result:
    """How one check went. It is "unsure" where a mirror answered, but lacks our example."""

    check: HealthCheck
    verdict: Literal["ok", "unsure", "failed"]
    found: str
    seconds: float


class _Lacking(InputError):
    """A sound answer without our example. The public service has it, but a mirror need not."""


def results(starting: Callable[[HealthCheck], None] = lambda _: None) -> Iterator[Result]:
    """Run every check, whatever became of those before it. `starting` is told of each first."""
    for check in CHECKS:
        starting(check)
        began = time.monotonic()
        verdict: Literal["ok", "unsure", "failed"] = "ok"
        try:
            with client.single_uncached_attempts():
                found = check.attempt()
        except InputError as error:
            excused = isinstance(error, _Lacking) and check.service.own_host
            verdict = "unsure" if excused else "failed"
            found = str(error).removesuffix(client.RESUMES).strip()
        yield Result(check, verdict, found, time.monotonic() - began)


def _all_there(table: pd.DataFrame) -> str:
    names = list(table.columns)
    if impossible := [n for n in names if not table[n].dropna().between(*_POSSIBLE[n]).all()]:
        raise InputError(f"values of {', '.join(impossible)} that cannot be in mm, hPa and °C")
    found = f"{table.count().sum()} of {table.size} values"
    if table.isna().any(axis=None):
        raise InputError(f"{found}, and the others null")
    return found


def _past_days(model: str) -> tuple[pd.DataFrame, pd.DatetimeIndex]:
    piece = Piece(BERLIN, model, BERLIN.start, BERLIN.end + timedelta(days=1))
    return piece.ask(), piece.days[:-1]


def _past() -> str:
    return _all_there(days.by_lead(*_past_days(DEFAULT_MODEL)))


def _coming() -> str:
    due = latest_run.due_day()
    hours = latest_run.piece(BERLIN, DEFAULT_MODEL, due).ask()
    found = _all_there(latest_run.final_rows(hours, due))
    if latest_run.newest_day(hours, due) < due:
        raise InputError(f"{found}, but from an old run: that of {due} is due")
    late = ", which seems not to be in yet" * latest_run.is_late(hours, due)
    return f"{found}, for the 00 UTC run of {due}{late}"


def _era5() -> str:
    hours, period = _past_days(ERA5)
    rain = days.rain(hours["precipitation"], period)
    return f"{_all_there(pd.DataFrame({'prcp': rain}))}, {rain.sum():.1f} mm in all"


def _search() -> str:
    if not (matches := geocoding.search(BERLIN.name, count=1)):
        raise _Lacking("no match")
    best = matches[0]
    found = f"{best.label} at {coordinates(best.latitude, best.longitude)}"
    if abs(best.latitude - BERLIN.latitude) + abs(best.longitude - BERLIN.longitude) > 1:
        raise _Lacking(found)
    return found


def _stations() -> str:
    own = f" in {path}, so nothing was asked" if (path := meteostat.own_list()) else ""
    return f"{len(meteostat.stations()):,} stations{own}"


def _gauge() -> str:
    if (rain := meteostat.measured(FRANKFURT_AIRPORT, YEAR)).empty:
        raise _Lacking("no such file, or no rain in it from a source that measures")
    return f"{len(rain)} measured days, {rain.sum():,.0f} mm in all"


def _ensemble() -> str:
    day = latest_day() - timedelta(days=1)
    try:
        run = ensemble.ask(BERLIN, day, day, lambda _: None).get(day)
    except ensemble.NoRun:
        run = None
    if run is None:
        raise _Lacking(f"no run of {day}")
    found = f"{np.isfinite(run).sum():,} of {run.size:,} values in the run of {day}"
    if not ensemble.is_usable(run):
        raise InputError(f"{found}: a day lacks the control or most members")
    return found


CHECKS = (
    HealthCheck(
        "Open-Meteo, past forecasts", PREVIOUS_RUNS, "3 days at 7 leads, of 3 variables", _past
    ),
    HealthCheck(
        "Open-Meteo, coming days", PREVIOUS_RUNS, "7 days of 3 variables, from a new run", _coming
    ),
    HealthCheck("Open-Meteo, ERA5", ARCHIVE, "3 days of rain", _era5),
    HealthCheck(
        "Open-Meteo, place search (geocoding)",
        geocoding.SERVICE,
        "Berlin near 52.5N 13.4E",
        _search,
    ),
    HealthCheck(
        "Meteostat, list of stations",
        meteostat.LIST.service,
        "a table of stations",
        _stations,
    ),
    HealthCheck(
        "Meteostat, daily rain",
        meteostat.SERVICE,
        f"measured rain at Frankfurt airport ({FRANKFURT_AIRPORT}) in {YEAR}",
        _gauge,
    ),
    HealthCheck(
        "dynamical.org, ensemble",
        ensemble.SERVICE,
        "10 days of 3 variables, for the control and 50 members",
        _ensemble,
    ),
)
