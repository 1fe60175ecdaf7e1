"""One request to dynamical.org's point service, and from each run's steps to its ten days."""

import re
import time
from collections.abc import Callable
from datetime import UTC, date, datetime, timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from logitcore.archives.services import client
from logitcore.archives.services.place import Place
from logitcore.errors import InputError

SERVICE = client.Service(
    "dynamical.org", "https://api.dynamical.org", "LOGITCORE_ENSEMBLE_URL", "ensemble", 180.0
)
PRODUCT = "ecmwf-ifs-ens-forecast-15-day-0-25-degree"
FIRST_RUN = date(2024, 4, 1)
GRID = 0.25  # degrees
DAYS, MEMBERS = 10, 51  # Member 0 is the control.
MOST_RUNS = 10  # 99,450 values, and a request may have 100,000.
BURST, BETWEEN_S = 30, 1 / 3  # 180 queries a minute.
STEPS_H = np.array([*range(3, 145, 3), *range(150, 24 * DAYS + 1, 6)])
THEIR_NAMES = {
    "prcp": "precipitation_surface",
    "mslp": "pressure_reduced_to_mean_sea_level",
    "t2m": "temperature_2m",
}
SHAPE = (DAYS, len(THEIR_NAMES), MEMBERS)

Days = NDArray[np.float64]
"""One run by day, variable and member, in mm, hPa and °C. NaN is missing."""

_UNITS = {"prcp": "kg m-2 s-1", "mslp": "Pa", "t2m": "degree_Celsius"}
_POSSIBLE = {"prcp": (0, 3000), "mslp": (800, 1150), "t2m": (-100, 70)}
# One status covers several causes, and only its wording tells them apart.
_NO_RUN = re.compile(r"\b(no|0|zero)\b.*\b(run|init|forecast|data)", re.I)
_TOO_LARGE = re.compile(r"too (many|large)|exceed|at most|limit|maximum|\bvalues\b", re.I)
_MALFORMED = re.compile(r"variable|field|extra|permitted|input should|latitude", re.I)
_due = 0.0


class TooLarge(client.Unavailable):
    """The service's limit is lower than documented."""


class NoRun(InputError):
    """The service has no run in the range. The message is its own."""


def ask(
    place: Place, first: date, last: date, waiting: Callable[[str], None], retry: bool = True
) -> dict[date, Days]:
    """Those that exist of the 00 UTC runs from `first` to `last`, by day. Never from the cache."""
    query = {
        "dataProductId": PRODUCT,
        "location": {"latitude": place.latitude, "longitude": place.longitude},
        "variables": list(THEIR_NAMES.values()),
        # Both bounds are exclusive.
        "initTimesAfter": f"{first - timedelta(days=1)}T23:00:00Z",
        "initTimesBefore": f"{last}T01:00:00Z",
        "maxLeadTimeHours": 24 * DAYS,
    }
    request = client.Request(SERVICE, "/v1/forecasts", body={"queries": [query]})
    _keep_to_the_rate()
    try:
        runs = client.ask(request, _runs, waiting=waiting, retry=retry, retry_timeouts=False)
    except client.Refused as refusal:
        if refusal.status not in (413, 422):
            raise
        if not _NO_RUN.search(refusal.reason):
            if _MALFORMED.search(refusal.reason) and not _TOO_LARGE.search(refusal.reason):
                raise
            if refusal.status == 413 or _TOO_LARGE.search(refusal.reason):
                raise TooLarge(str(refusal)) from refusal
        raise NoRun(refusal.reason) from refusal
    return {day: days for day, days in runs.items() if first <= day <= last}


def is_usable(days: Days) -> bool:
    """Whether every day and variable has the control, and most of the members."""
    present = np.isfinite(days)
    return bool(present[..., 0].all() and (present.mean(axis=2) > 0.5).all())


def _keep_to_the_rate() -> None:
    global _due
    _due = max(_due, time.monotonic()) + BETWEEN_S
    time.sleep(max(0, _due - BURST * BETWEEN_S - time.monotonic()))


def _runs(content: bytes) -> dict[date, Days]:
    (result,) = client.from_json(content)["results"]
    for ours, theirs in THEIR_NAMES.items():
        unit = result.get("variables", {}).get(theirs, {}).get("unit")
        if unit not in (None, _UNITS[ours]):
            raise _changed(f"{theirs} in {str(unit)[:40]!r}, and not in {_UNITS[ours]}")
    runs = {}
    for forecast in result["forecasts"]:
        start = datetime.fromisoformat(forecast["initTime"])
        start = start.astimezone(UTC) if start.tzinfo else start
        if (start.hour, start.minute) == (0, 0):
            runs[start.date()] = _days(forecast)
    return runs


def _days(forecast: dict[str, Any]) -> Days:
    if "ensembleMembers" not in forecast:
        raise _changed("a forecast without members")
    leads = np.array(forecast["leadTimeHours"], dtype=float)
    if odd := set(leads[(leads > 0) & (leads <= 24 * DAYS)]) - set(STEPS_H):
        raise _changed(f"a step at {min(odd):g} h, and not every 3 h and from 144 h every 6 h")
    # A step that is left out stays NaN: the next step's rate does not cover its hours.
    sent, steps = np.isin(leads, STEPS_H), np.full((len(STEPS_H), *SHAPE[1:]), np.nan)
    rows = np.searchsorted(STEPS_H, leads[sent])
    for entry in forecast["ensembleMembers"]:
        for column, name in enumerate(THEIR_NAMES.values()):
            if 0 <= entry["member"] < MEMBERS and (values := entry["data"].get(name)):
                steps[rows, column, entry["member"]] = np.array(values, dtype=float)[sent]

    # A rate is the mean since the step before, so a day has the steps in (its start, its end].
    amounts = np.maximum(steps[:, 0], 0) * 3600 * np.diff(STEPS_H, prepend=0)[:, None]
    rain = np.add.reduceat(amounts, np.flatnonzero(np.diff((STEPS_H - 1) // 24, prepend=-1)))
    noon = steps[STEPS_H % 24 == 12]
    days = np.stack([rain, noon[:, 1] / 100, noon[:, 2]], axis=1)
    for column, (name, (low, high)) in enumerate(_POSSIBLE.items()):
        impossible = (days[:, column] < low) | (days[:, column] > high)
        if impossible.sum() > np.isfinite(days[:, column]).sum() / 10:
            raise _changed(f"values of {THEIR_NAMES[name]} that cannot be in {_UNITS[name]}")
        days[:, column][impossible] = np.nan
    return days.round(6)  # So that 0.1 + 0.2 does not lie above a threshold of 0.3.


def _changed(what: str) -> InputError:
    return InputError(
        f"{SERVICE.name} sent {what}. Its service is a beta and may have changed: "
        f"upgrade logitcore{f', or check {SERVICE.setting}' * bool(SERVICE.own_host)}."
    )
