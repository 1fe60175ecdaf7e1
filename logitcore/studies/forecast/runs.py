"""Which rows come from one run, and which days were known when it was made.

A week is named by its first day D, that of the 24 h row. The row of lead 24k is dated D + k − 1.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive, Run
from logitcore.errors import InputError
from logitcore.inputs.periods import in_months
from logitcore.inputs.setup import Setup
from logitcore.validation.sample_size import FEWEST_DAYS
from logitcore.words import listed

# The day before D may be incomplete when the run starts: a gauge's day can end in the morning,
# and some archives date the 24 h row by the day after the run.
UNKNOWN = timedelta(days=2)
RECENT = 30  # runs
REPLACED_AFTER = timedelta(hours=24 + 9)  # by then the next 00 UTC run is in


def first_days(archive: Archive, station: str) -> pd.DataFrame:
    """The station's `lead_h`, `date` and `obs`, with the `first` day of each row's week."""
    if not archive.dated:
        raise InputError(
            f"{archive.name} has no dates, so it has no week to forecast. What if gives the "
            "probability of any row, and Data applies the model to new rows."
        )
    leads = archive.leads(station)
    places = np.concatenate([archive.positions[station, lead] for lead in leads])
    rows = archive.table[["lead_h", "date", "obs"]].take(places)
    hours, dates = rows["lead_h"], rows["date"]
    if (dates != dates.dt.normalize()).any():  # With times of day, the run's own start is known.
        start = dates - pd.to_timedelta(hours, "h")
        earliest = start == start.groupby(start.dt.normalize()).transform("min")
        return rows.assign(first=start.dt.normalize())[earliest]
    ahead = hours // 24 if 0 in leads else (hours - 1) // 24
    return rows.assign(first=dates - pd.to_timedelta(ahead, "D"))


def recent_week(
    archive: Archive, station: str, months: Collection[int] = ()
) -> tuple[date, date, date]:
    """The first week with enough days before it, a recent one with all its outcomes, the last.

    The recent one lies in these `months`, if any does.
    """
    rows = first_days(archive, station)
    observed = np.sort(rows["date"][rows["obs"].notna()].dt.normalize().unique())
    if len(observed) >= FEWEST_DAYS:
        rows = rows[rows["first"] >= observed[FEWEST_DAYS - 1] + np.timedelta64(UNKNOWN)]
    if len(observed) < FEWEST_DAYS or rows.empty:
        raise InputError(
            f"A forecast needs {FEWEST_DAYS} observed days to learn from, and a run after them. "
            f"{station} has {len(observed)} in all. Load a longer record."
        )
    weeks = rows.groupby("first")["obs"].agg(["count", "nunique"])
    inside = in_months(rows["date"], months).groupby(rows["first"]).all()
    wanted = weeks[inside] if inside.any() else weeks
    full = wanted[wanted["count"] == wanted["count"].max()].tail(RECENT)
    varied = full[full["nunique"] > full["count"] / 2]  # A dry spell would show little.
    shown = varied if len(varied) else full
    return weeks.index[0].date(), shown.index[-1].date(), weeks.index[-1].date()


def plan(archive: Archive, setup: Setup, first: date) -> list[tuple[Setup, datetime]]:
    """For each day of that week: the set-up to train on, and the day itself."""
    rows = first_days(archive, setup.station)
    week = rows[rows["first"] == pd.Timestamp(first)].drop_duplicates("lead_h")
    if week.empty:
        days = rows["first"].drop_duplicates()
        nearest = days.iloc[int((days - pd.Timestamp(first)).abs().argmin())]
        raise InputError(
            f"{setup.station} has no forecast for a week from {first}. The nearest is from "
            f"{nearest:%Y-%m-%d}."
        )
    end = min(setup.end or date.max, first - UNKNOWN)
    if setup.start and setup.start > end:
        raise InputError(
            f"The period starts on {setup.start}, and a forecast for the week from {first} may "
            f"learn only from days up to {end}. Choose a later week or an earlier period."
        )
    if end < rows["date"].min().date():
        raise InputError(
            f"A forecast needs {FEWEST_DAYS} earlier days to learn from, and {setup.station} has "
            f"none up to {end}. Choose a later week or a longer period."
        )
    return [
        (replace(setup, lead=int(lead), end=end), day.to_pydatetime())
        for lead, day in zip(week["lead_h"], week["date"], strict=True)
    ]


def gaps(archive: Archive, planned: Sequence[tuple[Setup, datetime]]) -> list[str]:
    """A sentence, if a past run lacks some of the station's leads."""
    present = {setup.lead for setup, _ in planned}
    absent = [lead for lead in archive.leads(planned[0][0].station) if lead not in present]
    return [f"The data has no forecast from this run at {listed(absent)} h."] if absent else []


def coming(
    archive: Archive, setup: Setup, now: datetime | None = None
) -> list[tuple[Setup, datetime]]:
    """The `plan` of the archive's own run, without the days that are over."""
    assert archive.run
    today = (now or datetime.now(UTC)).date()
    week = plan(archive, setup, archive.run.issued.date())
    if not (left := [(one, day) for one, day in week if day.date() >= today]):
        raise InputError(
            f"The forecast of {archive.run.issued:%Y-%m-%d} reaches only to "
            f"{week[-1][1]:%Y-%m-%d}, so it says nothing of the coming days. Update it."
        )
    return left


def age(run: Run, now: datetime | None = None) -> timedelta:
    return (now or datetime.now(UTC)) - run.issued


def is_old(run: Run, now: datetime | None = None) -> bool:
    """Whether a newer run should be in."""
    return age(run, now) > REPLACED_AFTER
