"""What CF's conventions say of times: their roles, their bounds and their calendars."""

from datetime import timedelta
from typing import Any

import numpy as np
import pandas as pd
from xarray import Dataset, Variable

from logitcore.archives.files.formats.sheet import Sheet

STANDARD = {"forecast_reference_time": "issue", "forecast_period": "lead"}
_HOURS = {"days": 24, "hours": 1, "minutes": 1 / 60, "seconds": 1 / 3600, "nanoseconds": 1 / 3.6e12}


def _calendar(array: Variable) -> str:
    """The calendar of times that numpy cannot hold, or ""."""
    held = array.dtype.kind == "O" and array.size
    return getattr(array.values.flat[0], "calendar", "") if held else ""


def _unit_hours(array: Variable) -> float | None:
    unit = str(array.attrs.get("units", "")).lower()
    return _HOURS.get("hours" if unit == "h" else unit.removesuffix("s") + "s")


def _hours(values: np.ndarray, like: Variable) -> np.ndarray:
    """Durations, or numbers in the unit of `like`, as hours."""
    if values.dtype.kind in "iuf" and (unit := _unit_hours(like)):
        return values * unit
    return np.asarray(pd.to_timedelta(values) / pd.Timedelta(hours=1))


def role(array: Variable) -> str | None:
    """What a coordinate holds, whatever it is called."""
    if array.dtype.kind == "M" or _calendar(array):
        return "date"
    return "lead" if array.dtype.kind == "m" or _unit_hours(array) else None


def stated_roles(data: Dataset, roles: dict[str, str | None]) -> dict[str, str]:
    """Of the keys' likely `roles`, those that names alone would not settle."""
    standard = {key: str(data[key].attrs.get("standard_name")) for key in roles}
    # A valid_time computed from time and step can inherit their attributes.
    own = [key for key in roles if standard[key] in STANDARD and not key.startswith("valid")]
    stated = {key: STANDARD[standard[key]] for key in own}
    leads = [key for key in roles if roles[key] == "lead"]
    dates = [key for key in roles if roles[key] == "date" and key not in stated]
    if len(leads) == 1:
        stated[leads[0]] = "lead"
    if len(dates) == 1 and leads:
        # WeatherBench and verif count from `time`, whatever attributes it kept from an analysis.
        if "prediction_timedelta" in leads and dates == ["time"]:
            stated["time"] = "date" if "issue" in roles.values() else "issue"
        elif standard[dates[0]] == "time" and "fcst" not in data:
            stated[dates[0]] = "date"
    return stated


def bounded(data: Dataset) -> dict[Any, str]:
    """For each coordinate that has bounds, the name of their variable."""
    named = {key: (v.attrs | v.encoding).get("bounds") for key, v in data.variables.items()}
    return {key: str(name) for key, name in named.items() if str(name) in data.variables}


def bounds(data: Dataset, sheet: Sheet) -> dict[str, str]:
    """The fields' period, as an attribute. Periods that all start at the issue are a fact."""
    for key, name in bounded(data).items():
        stamps, ends = data[key].variable, data[name].variable
        pair = [d for d in ends.dims if d not in stamps.dims]
        issue = stamps.attrs.get("standard_name") == "forecast_reference_time"
        if issue or not (role(stamps) and stamps.size and [ends.sizes[d] for d in pair] == [2]):
            continue
        edges = ends.transpose(*stamps.dims, *pair).values.reshape(-1, 2)
        try:
            offsets = (edges - stamps.values.reshape(-1, 1)).ravel()
        except TypeError:  # Bounds that were not decoded with their times.
            continue
        low, high = np.sort(_hours(offsets, stamps).reshape(-1, 2).round(3)).T
        if np.ptp(high - low) == 0 and high[0] > low[0]:
            return {"hours around the stamp": f"{low[0]} {high[0]}"}
        if len(edges) > 1 and (edges[:, 0] == edges[0, 0]).all():
            sheet.running_total = True
    return {}


def with_valid_times(data: Dataset, roles: dict[Any, str | None]) -> Dataset:
    """Leads must be added in the model's own calendar, where 1 March may follow 28 February."""
    keys = {str(key): kind for key, kind in roles.items() if key in data.variables}
    times = [key for key, kind in keys.items() if kind in ("date", "issue")]
    leads = [key for key, kind in keys.items() if kind == "lead"]
    if len(times) != 1 or len(leads) != 1 or not _calendar(issue := data[times[0]].variable):
        return data
    lead = data[leads[0]].variable
    usual = "issue" if times[0] == "time" else keys[times[0]]
    if role(lead) != "lead" or stated_roles(data, keys).get(times[0], usual) != "issue":
        return data
    hours = _hours(lead.values.ravel(), lead)
    if set(issue.dims) & set(lead.dims) or not np.isfinite(hours).all():
        return data
    spans = np.array([timedelta(hours=float(h)) for h in hours])
    valid = np.add.outer(issue.values.ravel(), spans).reshape(issue.shape + lead.shape)
    return data.assign_coords(valid_time=(issue.dims + lead.dims, valid))


def gregorian(array: Variable, sheet: Sheet) -> Variable:
    """Each time of a model's calendar under the same year, month and day in ours."""
    if not (calendar := _calendar(array)):
        return array
    texts = [time.isoformat() for time in array.values.flat]
    times = pd.to_datetime(texts, format="ISO8601", errors="coerce").to_numpy("datetime64[s]")
    note = f"Dates in the {calendar} calendar keep their year, month and day."
    if lost := np.isnat(times).sum():
        note += f" Left out {lost:,} times on days that ours lacks, such as 30 February."
    sheet.notes.append(note)
    return Variable(array.dims, times.reshape(array.shape))
