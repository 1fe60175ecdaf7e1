"""From Open-Meteo's hours to days, in one way for the past and for the coming week."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from logitcore.archives.services.open_meteo.service import LEAD_DAYS, THEIR_NAMES, series, title

# GFS rain beyond 120 h was mended during 16 July 2026, for new runs only.
GFS_MENDED = pd.Timestamp("2026-07-17")
GFS_FAULTY_FROM_H = 120


def rain(hours: pd.Series, days: pd.DatetimeIndex) -> np.ndarray:
    """The total in mm for each of `days`, from hourly amounts. One NaN makes a day NaN.

    A stamp ends its hour, so a day runs from 01:00 to 00:00.
    """
    stamps = pd.date_range(days[0] + pd.Timedelta(hours=1), periods=24 * len(days), freq="h")
    # Rounded, so that 0.1 + 0.2 does not lie above a threshold of 0.3.
    return hours.reindex(stamps).to_numpy().reshape(-1, 24).sum(axis=1).round(6)


def noon(hours: pd.Series, days: pd.DatetimeIndex) -> np.ndarray:
    """The value at 12:00 UTC on each of `days`."""
    return hours.reindex(days + pd.Timedelta(hours=12)).to_numpy()


def by_lead(hours: pd.DataFrame, days: pd.DatetimeIndex) -> pd.DataFrame:
    """A row for each lead in hours and valid date, and a column for each of our variables."""
    tables = {}
    for n in LEAD_DAYS:
        columns = {
            ours: (rain if ours == "prcp" else noon)(hours[series(theirs, n)], days)
            for ours, theirs in THEIR_NAMES.items()
        }
        tables[24 * n] = pd.DataFrame(columns, days)
    return pd.concat(tables)


def without_faulty_rain(model: str, table: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """A table of `by_lead` without GFS's faulty rain, and a note if any was left out.

    The service's own blend, best_match, draws on GFS too.
    """
    leads, dates = map(table.index.get_level_values, (0, 1))
    first_run = dates - pd.to_timedelta(leads, unit="h")
    faulty = (leads >= GFS_FAULTY_FROM_H) & (first_run < GFS_MENDED) & table["prcp"].notna()
    if not (("gfs" in model or model == "best_match") and faulty.any()):
        return table, []
    return table.assign(prcp=table["prcp"].mask(faulty)), [
        f"{title(model)} rain at 5 to 7 days (120 to 168 h) is left out for runs before "
        f"{GFS_MENDED:%Y-%m-%d}, on {dates[faulty].nunique():,} days: Open-Meteo's archive of GFS "
        "holds only about a third of the true amount there."
    ]


def side_by_side(forecasts: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The models' tables as one, under our names for the columns."""
    return pd.DataFrame(
        {
            f"{name}_h" + (f"_{model}" if len(forecasts) > 1 else ""): forecasts[model][name]
            for name in THEIR_NAMES
            for model in forecasts
        }
    )
