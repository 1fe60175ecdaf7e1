"""Rain of short steps, summed to longer periods. A period that lacks a step is missing."""

import numpy as np
import pandas as pd

from logitcore.archives.files.meaning.duplicates import KEYS
from logitcore.archives.files.meaning.numbers import Floats
from logitcore.archives.files.meaning.periods import DAY, HOUR, Period, clock, is_rain
from logitcore.errors import InputError
from logitcore.words import listed


def span(hours: float | Floats) -> np.ndarray:
    return np.round(np.asarray(hours) * 3600).astype("timedelta64[s]")


def issues(table: pd.DataFrame) -> pd.Series:
    return table["date"] - span(table["lead_h"].to_numpy())


def gaps(dates: pd.Series, groups: list[pd.Series]) -> pd.Series:
    """The hours since the row before, within each group."""
    return dates.sort_values().groupby(groups).diff().reindex(dates.index).dt.total_seconds() / 3600


def usual(hours: pd.Series) -> float:
    return float(hours.mode().iloc[0]) if hours.notna().any() else np.inf


def step_of(gauges: pd.DataFrame) -> float:
    """The usual hours between observations, up to a day."""
    step = usual(gaps(gauges["date"], [gauges["station"]]))
    return step if step <= 12 else DAY


def _sums(
    groups: np.ndarray, ends: pd.Series, steps: Floats, values: Floats, hours: float
) -> Floats:
    """For each row, its group's sum over the `hours` up to its end, if the steps fill them."""
    seconds = (ends - ends.min()).to_numpy("timedelta64[s]").astype(np.int64)
    places = groups * (seconds.max() + 10**6) + seconds
    order = places.argsort()
    places, steps, values = places[order], np.round(steps[order] * 3600), values[order]
    first = np.searchsorted(places, places - round(hours * 3600), side="right")

    def within(amounts: np.ndarray) -> np.ndarray:
        totals = np.cumsum(amounts, axis=0)
        return totals - totals[first] + amounts[first]

    joined = np.diff(places, prepend=places[0]) == steps
    whole = (within(steps) == round(hours * 3600)) & (within(~joined) == ~joined[first])
    sums = np.empty(values.shape)
    for n, column in enumerate(values.T):
        known = whole & (within(np.isnan(column).astype(int)) == 0)
        # Rounding keeps 0.1 + 0.2 from exceeding a threshold of 0.3.
        sums[order, n] = np.where(known, within(np.nan_to_num(column)).round(6) + 0.0, np.nan)
    return sums


def observations_summed(
    gauges: pd.DataFrame, said: Period, hours: float, clocks: Floats, notes: list[str]
) -> pd.DataFrame:
    """Totals over `hours` that end at those times of day, stamped with their end."""
    usual_steps = gaps(gauges["date"], [gauges["station"]]).groupby(gauges["station"]).agg(usual)
    parts = [
        _station_summed(rows, min(usual_steps[name], DAY), said, hours, clocks, notes)
        for name, rows in gauges.groupby("station")
    ]
    totals = pd.concat(parts, ignore_index=True)
    step = step_of(gauges)
    if totals["obs"].isna().all():
        raise InputError(
            f"The observations come every {step:g} h, and no {hours:g} h of them are complete. "
            "Fill in the missing steps, or give one total of rain for each day."
        )
    lost = totals["obs"].isna().sum()
    notes.append(
        f"Observed rain came every {step:g} h, and was summed over {hours:g} h."
        + " Each value is taken for the rain up to its time." * (not said.sure)
        + f" {lost:,} of {len(totals):,} totals lack a step, and are missing." * bool(lost)
    )
    return totals


def _station_summed(
    rows: pd.DataFrame, step: float, said: Period, hours: float, clocks: Floats, notes: list[str]
) -> pd.DataFrame:
    ends = rows["date"]
    if step == DAY:  # A daily gauge among hourly ones.
        ends = ends + span(DAY * (clock(ends) == 0))
    elif said.before is not None:
        ends = ends + span(step * (1 - said.before))
    # Reports at ten to the hour, or at 06 and 18, never end at midnight: take the nearest.
    late = step / 2 - (step / 2 - clock(ends) + clocks[0]) % step
    if (
        abs(late) >= 1
        and (note := f"Observed totals end {late:+g} h from the forecasts'.") not in notes
    ):
        notes.append(note)
    ends = ends - span(late)
    values = rows[["obs"]].to_numpy()
    if said.hours != hours:  # Else each is already the total of the hours before.
        values = _sums(np.zeros(len(rows), int), ends, np.full(len(rows), step), values, hours)
    wanted = np.isin((ends - ends.dt.normalize()) / HOUR, clocks)
    return rows.assign(date=ends, obs=values[:, 0])[wanted]


def forecast_steps(table: pd.DataFrame) -> tuple[pd.Series, list[pd.Series]]:
    """The hours of rain in each row, and what makes rows a series: a run, or else a lead."""
    run = [table["station"], issues(table)]
    if table["lead_h"].nunique() > 1 and (since := gaps(table["date"], run)).notna().any():
        # A step that only some runs lack must not lengthen the next.
        steps = since.groupby(table["lead_h"]).transform("min")
        first = table["lead_h"].where(table["lead_h"] > 0).clip(upper=steps.min())
        return steps.fillna(first).fillna(steps.min()), run
    series = [table["station"], table["lead_h"]]
    step = min(usual(gaps(table["date"], series)), DAY)
    # Two runs a day, each with a day's rain at a lead of 24 h, are no series of half days.
    if step > 6 and step < table["lead_h"].min():
        step = DAY
    return pd.Series(step, table.index), series


def forecasts_summed(
    table: pd.DataFrame, said: Period, hours: float, rivals: list[str], notes: list[str]
) -> pd.DataFrame:
    """Rain summed, and the other forecasts averaged, over the `hours` up to each row."""
    steps, series = forecast_steps(table)
    names = [name for name in table.columns if name not in (*KEYS, *rivals)]
    others = [name for name in names if not is_rain(name) or name.endswith(("_spread", "_var"))]
    weights = np.where(np.isin(names, others), steps.to_numpy()[:, None] / hours, 1)
    groups = table.groupby(series).ngroup().to_numpy()
    sums = _sums(groups, table["date"], steps.to_numpy(), table[names].to_numpy() * weights, hours)
    late = 0 if said.before is None else usual(steps) * (1 - said.before)
    keys = table[KEYS].assign(date=table["date"] + span(late))
    notes.append(
        f"Forecast rain came every {usual(steps):g} h, and was summed over the {hours:g} h of the "
        "observations; a total that lacks a step is missing."
        + " The other forecasts are their means over those hours." * bool(others)
        + f" Probabilities cannot be summed, so are missing: {listed(rivals)}." * bool(rivals)
    )
    return pd.concat([keys, pd.DataFrame(sums, table.index, names)], axis=1)


def ending_at(table: pd.DataFrame, hour: float, hours: float, notes: list[str]) -> pd.DataFrame:
    """The rows whose period ends nearest to where the observations' does."""
    clocks = (table["date"] - table["date"].dt.normalize()) / HOUR
    late = (clocks - hour + hours / 2) % hours - hours / 2
    nearest = min(late.unique(), key=lambda late: (abs(late), -late))
    if nearest:
        notes.append(f"The forecasts' periods end {nearest:+g} h from the observations'.")
    if others := (late != nearest).sum():
        notes.append(f"Left out {others:,} rows of forecasts that end within an observed period.")
    return table[late == nearest]
