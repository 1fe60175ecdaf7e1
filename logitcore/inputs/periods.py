"""The period of a record, and the rows that a set-up's period keeps."""

from collections.abc import Collection, Iterable
from datetime import date

import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.inputs.setup import Setup

SIX_MONTHS = 182
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
# Named by their months, since summer in one hemisphere is winter in the other.
SEASONS: dict[str, tuple[int, ...]] = {
    "Dec–Feb": (1, 2, 12),
    "Mar–May": (3, 4, 5),
    "Jun–Aug": (6, 7, 8),
    "Sep–Nov": (9, 10, 11),
}


def parse_months(given: str | int | Iterable[int | str] | None) -> tuple[int, ...]:
    """`Setup.months` from text such as "12,1,2", or from numbers. All twelve are no choice."""
    if given is None:
        return ()
    parts = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    texts = [text.strip() for part in parts for text in str(part).split(",")]
    numbers = {text: month for month in range(1, 13) for text in (str(month), f"{month:02}")}
    if odd := [text for text in texts if text not in numbers]:
        raise InputError(
            f"{odd[0]!r:.40} is not a month. Give numbers from 1 to 12, such as 12,1,2 for "
            "December to February."
        )
    months = sorted({numbers[text] for text in texts})
    return tuple(months) if len(months) < len(MONTHS) else ()


def months_label(months: Collection[int]) -> str:
    """Such as "Dec–Feb" or "Apr, Jun–Aug". No months give ""."""
    runs = []
    for first in sorted(month for month in months if (month - 2) % 12 + 1 not in months):
        last = first
        while last % 12 + 1 in months:
            last = last % 12 + 1
        runs.append("–".join(MONTHS[month - 1] for month in dict.fromkeys((first, last))))
    return ", ".join(runs)


def period_label(setup: Setup) -> str:
    """Such as "2015-01-01 to 2019-12-31, Dec–Feb", or "" for all days."""
    dates = f"{setup.start} to {setup.end}" if setup.start else ""
    return ", ".join(filter(None, [dates, months_label(setup.months)]))


def date_range(archive: Archive, station: str) -> tuple[date, date]:
    """The station's first and last day."""
    dates = _dates(archive, station)
    return dates[0].date(), dates[-1].date()


def six_months(archive: Archive, station: str, months: Collection[int] = ()) -> tuple[date, date]:
    """The station's first 182 days with data in these months: the size of the paper's study."""
    dates = _dates(archive, station)
    inside = dates[dates.month.isin(months)]
    dates = (inside if len(inside) else dates)[:SIX_MONTHS]
    return dates[0].date(), dates[-1].date()


def _dates(archive: Archive, station: str) -> pd.DatetimeIndex:
    dates = archive.table["date"][archive.table["station"] == station]
    return pd.DatetimeIndex(dates.unique()).sort_values()


def in_months(dates: pd.Series, months: Collection[int]) -> pd.Series:
    """Whether each date lies in one of these months. With no months, all do."""
    return dates.dt.month.isin(months or range(1, 13))


def require_dates(archive: Archive) -> None:
    """Refuse a choice of months on a plain table."""
    if not archive.dated:
        raise InputError(f"{archive.name} has no dates, so leave out the months.")


def in_period(archive: Archive, setup: Setup) -> pd.DataFrame:
    """The set-up's rows from its start to its end, in its months."""
    rows = _between_dates(archive, setup)
    if not setup.months:
        return rows
    require_dates(archive)
    inside = rows[in_months(rows["date"], setup.months)]
    if inside.empty:
        first, last = rows["date"].iloc[[0, -1]].dt.date
        raise InputError(
            f"{setup.place} has no day in {months_label(setup.months)} from {first} to {last}. "
            f"Choose among {months_label(set(rows['date'].dt.month))}"
            f"{', or a longer period' if setup.start or setup.end else ''}."
        )
    return inside


def _between_dates(archive: Archive, setup: Setup) -> pd.DataFrame:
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
