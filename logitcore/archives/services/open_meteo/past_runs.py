"""Open-Meteo's past forecasts as an Archive, and ERA5's daily rain."""

from collections.abc import Iterator
from datetime import timedelta

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.archives.columns import variable
from logitcore.archives.layout import make_table
from logitcore.archives.services.client import Progress
from logitcore.archives.services.open_meteo.credit import credit, labelled
from logitcore.archives.services.open_meteo.day_cache import hourly
from logitcore.archives.services.open_meteo.days import (
    by_lead,
    rain,
    side_by_side,
    without_faulty_rain,
)
from logitcore.archives.services.open_meteo.service import ERA5
from logitcore.archives.services.place import MODELS, Place, latest_day
from logitcore.errors import InputError
from logitcore.words import listed

ERA5_BEHIND = timedelta(days=5)
DAY = timedelta(days=1)


def forecasts(place: Place, progress: Progress | None = None) -> Archive:
    """The place's valid days at leads of 24 to 168 h. `obs` is missing until an Outcome joins."""
    ends = dict.fromkeys(place.models, place.end + DAY)  # Its 00:00 closes the last day's rain.
    hours = hourly(place, ends, progress)
    days = pd.date_range(place.start, place.end)
    forecasts, notes = {}, []
    for model in ends:
        sent = by_lead(hours[model], days)
        forecasts[model], left_out = without_faulty_rain(model, sent)
        notes += [*_gaps(model, sent), *left_out]
    table = side_by_side(forecasts).dropna(how="all").dropna(axis=1, how="all")
    if table.empty:
        raise InputError(
            f"Open-Meteo has no forecasts of {listed(forecasts)} for {place.coordinates} from "
            f"{place.start} to {place.end}. Most models begin in early 2024, and jma_gsm in 2018: "
            "choose a later period or another model. If it is a passing outage, try again later."
        )
    names, (leads, dates) = tuple(table.columns), map(table.index.get_level_values, (0, 1))
    values = np.column_stack([np.full(len(table), np.nan), table])
    used = [MODELS.get(m, m) for m, found in forecasts.items() if found.notna().any(axis=None)]
    archive = Archive(
        place.station,
        make_table([place.station] * len(table), dates, leads, values, ["obs", *names]),
        names,
        credit=credit(used),
        notes=(
            f"For the grid cell at {place.coordinates}. A day is the UTC day; pressure and "
            "temperature are for 12:00 UTC.",
            *notes,
        ),
    )
    return labelled(archive)


def era5(place: Place, progress: Progress | None = None) -> pd.Series:
    """ERA5's rain in mm for each UTC day of the period. NaN is missing, as the last five are."""
    days = pd.date_range(place.start, place.end)
    hours = hourly(place, {ERA5: min(place.end, latest_day() - ERA5_BEHIND) + DAY}, progress)
    fallen = hours[ERA5]["precipitation"] if ERA5 in hours else pd.Series(dtype=float)
    return pd.Series(rain(fallen, days), days)


def _gaps(model: str, table: pd.DataFrame) -> Iterator[str]:
    title, present = MODELS.get(model, model), table.notna()
    if not present.any(axis=None):
        yield f"{title} has no forecasts for this place and period, and was left out."
        return
    leads = present.any(axis=1).groupby(level=0).any()
    if not leads.all():
        yield f"{title} has no forecasts for leads of {listed(leads.index[~leads])} h."
    for name in table.columns[~present.any()]:
        yield f"{title} has no forecasts of {variable(name).label.lower()}."
    whole = present.loc[leads.index[leads], present.any()].all(axis=1).groupby(level=1).all()
    if not whole.all():
        late = whole.any() and not whole.iloc[0]
        first = f" Its first whole day is {whole.idxmax():%Y-%m-%d}." if late else ""
        yield (
            f"{title} lacks an hour or more on {(~whole).sum():,} of {len(whole):,} days, which "
            f"are missing at the leads concerned.{first}"
        )
