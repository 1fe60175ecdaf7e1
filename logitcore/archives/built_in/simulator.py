"""The simulated archive: an imperfect forecasting system run on made-up weather."""

from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from logitcore.archives.archive import Archive
from logitcore.archives.built_in import weather
from logitcore.archives.built_in.catalogue import CATALOGUE
from logitcore.archives.built_in.weather import CLIMATES, Climate, Floats
from logitcore.archives.layout import make_table, run_names
from logitcore.errors import InputError

STATIONS = tuple(CLIMATES)
LEADS = tuple(range(24, 241, 24))

_MEMBERS = 50
_FORECASTS = tuple(name for kind in ("prcp", "mslp", "t2m") for name in run_names(kind, _MEMBERS))
_COLUMNS = ("obs", *_FORECASTS, *weather.STATE)
_FIRST_DATE = np.datetime64("2001-01-01")
_MIDSUMMER = np.datetime64("2001-07-20")

# The models' own errors in standard deviations of each field, 1 to 10 days ahead. The sharp run
# starts closer but drifts off; the coarse members share an error that no averaging removes.
_HIGH_RESOLUTION_ERROR = np.array(
    [
        [0.21, 0.30, 0.42, 0.57, 0.72, 0.82, 0.89, 0.94, 0.97, 1.00],
        [0.04, 0.09, 0.16, 0.25, 0.36, 0.50, 0.63, 0.75, 0.85, 0.92],
        [0.12, 0.18, 0.26, 0.35, 0.45, 0.56, 0.67, 0.77, 0.85, 0.90],
    ]
)
_SHARED_ERROR = np.array(
    [
        [0.36, 0.36, 0.36, 0.36, 0.36, 0.36, 0.36, 0.36, 0.36, 0.36],
        [0.16, 0.21, 0.26, 0.30, 0.33, 0.35, 0.36, 0.36, 0.36, 0.36],
        [0.25, 0.27, 0.29, 0.31, 0.33, 0.35, 0.36, 0.36, 0.36, 0.36],
    ]
)
_SPREAD = 0.75  # Of what cannot be foreseen. Below 1, the ensemble is over-confident.
_CONTROL_SPREAD = 0.7  # Of a member's: the control starts unperturbed.
# The models rain too often and too lightly, and on balance too much.
_DRIZZLE = 0.5
_RAIN_RATE = 0.66

_T = TypeVar("_T")


def simulate(
    seed: int = 0,
    days: int = 1600,
    stations: Sequence[str] = STATIONS,
    leads: Sequence[int] = LEADS,
) -> Archive:
    """A simulated archive of `days` days from 2001, at some of `STATIONS` and `LEADS` (hours).

    A station and lead get the same numbers whichever others are asked for.
    """
    for name, value, least in (("seed", seed, 0), ("days", days, 1)):
        if not isinstance(value, int | np.integer) or value < least:
            raise InputError(f"{name} must be a whole number of {least} or more, not {value!r}.")
    stations = _chosen("station", stations, STATIONS)
    leads = _chosen("lead time", leads, LEADS)
    dates = _FIRST_DATE + np.arange(days)
    summer = np.cos(2 * np.pi * (dates - _MIDSUMMER).astype(float) / 365.2425)

    values = np.empty((len(_COLUMNS), len(stations), len(leads), days))
    for i, station in enumerate(stations):
        climate, stream = CLIMATES[station], STATIONS.index(station)
        anomalies = weather.draw_anomalies(np.random.default_rng([seed, stream, 0]), days)
        potential, mslp, _ = weather.fields(climate, summer, anomalies[:, 0])
        values[0, i] = weather.observe(climate, potential, mslp)
        for j, lead in enumerate(leads):
            known = anomalies[:, lead // 24]
            runs = _draw_runs(np.random.default_rng([seed, stream, lead]), known, lead // 24)
            values[1:-2, i, j] = _in_units(climate, summer, runs)
            values[-2:, i, j] = weather.fields(climate, summer, known)[:2]

    table = make_table(
        np.repeat(stations, len(leads) * days),
        np.tile(dates, len(stations) * len(leads)),
        np.tile(np.repeat(leads, days), len(stations)),
        values.reshape(len(_COLUMNS), -1).T,
        _COLUMNS,
    )
    return Archive(
        "simulated",
        table,
        _FORECASTS,
        credit=CATALOGUE["simulated"].credit,
        simulated=True,
        notes=(
            f"Every number was simulated, from seed {seed}.",
            "The state_* columns give the true probability, and are never used as inputs.",
        ),
        truth=weather.true_probability,
    )


def _chosen(what: str, asked: Sequence[_T], known: Sequence[_T]) -> list[_T]:
    wanted = [asked] if isinstance(asked, str | int) else list(asked)
    unknown = [item for item in wanted if item not in known]
    if unknown or not wanted:
        problem = f"has no {what} {unknown[0]!r}" if unknown else f"needs at least one {what}"
        raise InputError(f"The simulator {problem}. Choose from {', '.join(map(str, known))}.")
    return [item for item in known if item in wanted]


def _draw_runs(rng: np.random.Generator, known: Floats, ahead: int) -> Floats:
    """Anomalies by [field, run, date], the runs being high resolution, control and members.

    They are the known state plus fresh noise, so they say nothing more about the outcome.
    """
    fields, days = known.shape
    runs = rng.standard_normal((fields, 2 + _MEMBERS, days))
    runs[:, 0] *= _HIGH_RESOLUTION_ERROR[:, ahead - 1, None]
    runs[:, 1] *= _CONTROL_SPREAD
    spread = _SPREAD * np.sqrt(1 - weather.KNOWN[:, ahead, None, None])
    runs[:, 1:] *= spread * rng.lognormal(0, 0.15, days)
    runs[:, 1:] += _SHARED_ERROR[:, ahead - 1, None, None] * rng.standard_normal((fields, 1, days))
    runs += known[:, None]
    return runs


def _in_units(climate: Climate, summer: Floats, runs: Floats) -> Floats:
    potential, mslp, t2m = weather.fields(climate, summer, runs)
    prcp = _RAIN_RATE * climate.rain_mm * np.maximum(potential + _DRIZZLE, 0) ** weather.SKEW
    return np.concatenate([prcp, mslp, t2m]).round(2)
