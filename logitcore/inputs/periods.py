"""The period of a record, and the rows that a set-up's period keeps."""

from datetime import date

import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.inputs.setup import Setup

SIX_MONTHS = 182


def date_range(archive: Archive, station: str) -> tuple[date, date]:
    dates = _dates(archive, station)
    return dates[0].date(), dates[-1].date()


def six_months(archive: Archive, station: str) -> tuple[date, date]:
    """The station's first 182 days with data: the size of the paper's lasso study."""
    dates = _dates(archive, station)[:SIX_MONTHS]
    return dates[0].date(), dates[-1].date()


def _dates(archive: Archive, station: str) -> pd.DatetimeIndex:
    dates = archive.table["date"][archive.table["station"] == station]
    return pd.DatetimeIndex(dates.unique()).sort_values()


def in_period(archive: Archive, setup: Setup) -> pd.DataFrame:
    rows = archive.rows(setup.station, setup.lead)
    if setup.start is None and setup.end is None:
        return rows
    if not archive.dated:
        raise InputError(f"{archive.name} has no dates, so leave out the start and the end.")
    days = rows["date"].dt.date
    first, last = days.iloc[0], days.iloc[-1]
    start, end = setup.start or first, setup.end or last
    inside = rows[(days >= start) & (days <= end)]
    if inside.empty:
        raise InputError(
            f"{setup.place} has no day from {start} to {end}. "
            f"Choose a period between {first} and {last}."
        )
    return inside
