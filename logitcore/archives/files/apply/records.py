"""Each file's `Part`, the `Records` of all, and the steps in time between their rows."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from logitcore.archives.files import names, thresholds
from logitcore.archives.files.apply.duplicates import one_row_each
from logitcore.archives.files.apply.log import DAY_KEYS, KEYS, Log
from logitcore.archives.files.apply.numbers import Floats
from logitcore.archives.files.apply.times import DAY, clocks, span
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.formats.sources import check_unpacked
from logitcore.archives.files.plan.plan import Plan
from logitcore.words import listed


@dataclass(frozen=True)
class Part:
    """What one file adds to the Archive."""

    sheet: Sheet
    keys: pd.DataFrame
    values: dict[str, Floats]
    """By their names in the Archive."""
    sources: dict[str, str]
    """The file's column for each of those names."""

    @property
    def is_gauge(self) -> bool:
        """Whether it gives observations alone."""
        return list(self.values) == ["obs"]


@dataclass(frozen=True)
class Records:
    """Either table is None if no file gives it."""

    forecasts: pd.DataFrame | None
    """By station, date and lead. It has `obs` too if their own files do."""
    gauges: pd.DataFrame | None
    """`obs` by station and date, from files of observations alone."""
    rivals: tuple[str, ...] = ()
    """The columns of ready-made probabilities."""


def stacked(parts: list[Part], plan: Plan, log: Log) -> Records:
    """The files one below the other, with one row for each case."""
    gauges = [part for part in parts if part.is_gauge]
    forecasts = [part for part in parts if not part.is_gauge]
    rivals = dict.fromkeys(
        name
        for part, how in zip(parts, plan.files, strict=True)
        for name, source in part.sources.items()
        if how.columns[source] == "rival"
    )
    return Records(_stack(forecasts, KEYS, log), _stack(gauges, DAY_KEYS, log), tuple(rivals))


def _stack(parts: list[Part], keys: list[str], log: Log) -> pd.DataFrame | None:
    if not parts:
        return None
    files = listed((part.sheet.name for part in parts), 3)
    columns = dict.fromkeys(name for part in parts for name in part.values)
    places = {name: n for n, name in enumerate(columns)}
    cases = pd.concat([part.keys[keys] for part in parts], ignore_index=True)
    check_unpacked(files, 8 * len(cases) * (len(places) + len(keys)), len(places))
    block, start = np.full((len(places), len(cases)), np.nan), 0
    for part in parts:
        rows = slice(start, start := start + len(part.keys))
        for name, values in part.values.items():
            block[places[name], rows] = values
    table = pd.concat([cases, pd.DataFrame(block.T, columns=list(places), copy=False)], axis=1)
    return one_row_each(table, keys, files, log)


def is_rain(name: str) -> bool:
    """Whether a column of the Archive forecasts rain."""
    return name == "prcp" or name.startswith("prcp_")


def rain_columns(table: pd.DataFrame) -> list[str]:
    """The forecasts of rain; failing those, the inputs whose names speak of it."""
    found = [name for name in table.columns if is_rain(name)]
    return found or [n for n in table.columns[: thresholds.MOST_COMPARED] if _speaks_of_rain(n)]


def _speaks_of_rain(name: str) -> bool:
    return names.quantity_in(name) == "prcp" and "prob" not in name.lower()


def issues(table: pd.DataFrame) -> pd.Series:
    """When each forecast was made."""
    return table["date"] - span(table["lead_h"].to_numpy())


def gaps(dates: pd.Series, groups: list[pd.Series]) -> pd.Series:
    """The hours since the row before, within each group."""
    return dates.sort_values().groupby(groups).diff().reindex(dates.index).dt.total_seconds() / 3600


def usual(hours: pd.Series) -> float:
    """The commonest value, or infinity if there is none."""
    return float(hours.mode().iloc[0]) if hours.notna().any() else np.inf


def clock(table: pd.DataFrame) -> float:
    """The commonest time of day, in hours."""
    return usual(clocks(table["date"]))


def gauge_step(gauges: pd.DataFrame) -> float:
    """The usual hours between observations, up to a day."""
    step = usual(gaps(gauges["date"], [gauges["station"]]))
    return step if step <= thresholds.LONGEST_GAUGE_STEP else DAY


def forecast_steps(table: pd.DataFrame, plan: Plan) -> tuple[pd.Series, list[pd.Series]]:
    """The hours of rain in each row, and what makes rows a series: a run, or else a lead."""
    run, series = [table["station"], issues(table)], [table["station"], table["lead_h"]]
    step = min(usual(gaps(table["date"], series)), DAY)
    if any(file.leads for file in plan.files):  # Each lead was a column, and so a series.
        return pd.Series(step, table.index), series
    if table["lead_h"].nunique() > 1 and (since := gaps(table["date"], run)).notna().any():
        # A step that only some runs lack must not lengthen the next.
        steps = since.groupby(table["lead_h"]).transform("min")
        if step > thresholds.HOURLY_SERIES or steps.min() < DAY:
            first = table["lead_h"].where(table["lead_h"] > 0).clip(upper=steps.min())
            return steps.fillna(first).fillna(steps.min()), run
    # Two runs a day, each with a day's rain at a lead of 24 h, are no series of half days.
    if thresholds.LONGEST_SERIES_STEP < step < table["lead_h"].min():
        step = DAY
    return pd.Series(step, table.index), series


def is_daily(table: pd.DataFrame) -> bool:
    """Whether there is one time of day, give or take summer time or a late reading."""
    hours = clocks(table["date"]).unique()
    if len(hours) > 1 and np.ptp(hours) <= thresholds.SAME_READING:
        times = table[DAY_KEYS].drop_duplicates()
        return not times.assign(date=times["date"].dt.normalize()).duplicated().any()
    return len(hours) == 1


def moved(table: pd.DataFrame, hours: float) -> pd.DataFrame:
    """The table with its dates so many hours later."""
    return table.assign(date=table["date"] + span(hours)) if hours else table
