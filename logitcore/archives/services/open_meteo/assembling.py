"""Past forecasts and their outcome as an Archive."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.archives.columns import variable
from logitcore.archives.layout import make_table
from logitcore.archives.services.client import Progress
from logitcore.archives.services.open_meteo.credit import credit, labelled, outcome_credit
from logitcore.archives.services.open_meteo.days import (
    by_lead,
    rain,
    side_by_side,
    without_faulty_rain,
)
from logitcore.archives.services.open_meteo.history import hourly
from logitcore.archives.services.open_meteo.service import ERA5
from logitcore.archives.services.place import MODELS, Place, latest_day
from logitcore.errors import InputError
from logitcore.words import listed

ERA5_BEHIND = timedelta(days=5)
DAY = timedelta(days=1)


def fetch(place: Place, gauge: Archive | None = None, progress: Progress | None = None) -> Archive:
    """The outcome is the `gauge`, as `read_gauge` gives it, or else ERA5.

    `progress` gets the share done, from 0 to 1, and a line of text.
    """
    days = pd.date_range(place.start, place.end)
    obs, notes = _measured(gauge, place, days) if gauge else (None, [])
    ends = dict.fromkeys(place.models, place.end + DAY)
    hours = hourly(place, ends if gauge else ends | _era5_end(place), progress)
    archive = _assembled(place, hours)
    observed = pd.Series(_era5_rain(hours, days) if obs is None else obs, days)
    if unobserved := int(observed.isna().sum()):
        why = "" if gauge else _why_unobserved(observed)
        notes.append(f"{unobserved:,} of {len(days):,} days have no observation.{why}")
    table = archive.table.assign(obs=observed[archive.table["date"]].to_numpy())
    said = f"{archive.credit} {outcome_credit(gauged=gauge is not None)}"
    return labelled(replace(archive, table=table, credit=said, notes=(*archive.notes, *notes)))


def forecasts(place: Place, progress: Progress | None = None) -> Archive:
    """With `obs` all missing, for an `Outcome` to be joined to."""
    ends = dict.fromkeys(place.models, place.end + DAY)  # Its 00:00 closes the last day's rain.
    return _assembled(place, hourly(place, ends, progress))


def _assembled(place: Place, hours: dict[str, pd.DataFrame]) -> Archive:
    days = pd.date_range(place.start, place.end)
    forecasts, notes = {}, []
    for model in dict.fromkeys(place.models):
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
    return pd.Series(_era5_rain(hourly(place, _era5_end(place), progress), days), days)


def _era5_end(place: Place) -> dict[str, date]:
    return {ERA5: min(place.end, latest_day() - ERA5_BEHIND) + DAY}


def _era5_rain(hours: dict[str, pd.DataFrame], days: pd.DatetimeIndex) -> np.ndarray:
    return rain(hours[ERA5]["precipitation"] if ERA5 in hours else pd.Series(dtype=float), days)


def _why_unobserved(observed: pd.Series) -> str:
    if observed[observed.index < pd.Timestamp(latest_day() - 2 * ERA5_BEHIND)].hasnans:
        return " Open-Meteo sent no ERA5 for them. If that is an outage, fetch again later."
    return " ERA5 is five days behind."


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


def _measured(gauge: Archive, place: Place, days: pd.DatetimeIndex) -> tuple[np.ndarray, list[str]]:
    stations = gauge.stations
    own = [s for s in stations if len(stations) == 1 or s.casefold() == place.station.casefold()]
    if not own:
        raise InputError(
            f"{gauge.name} has several stations, and none is called {place.station!r}. "
            f"Name the place after one of {listed(stations)}."
        )
    read = gauge.rows(own[0], 0).set_index("date")["obs"]
    if (inside := read.reindex(days)).isna().all():
        raise InputError(
            f"{gauge.name} has no rain measured from {place.start} to {place.end}: its days are "
            f"{read.index[0]:%Y-%m-%d} to {read.index[-1]:%Y-%m-%d}. Choose a period among them."
        )
    taken = "The gauge's days are taken for UTC days. One read in the morning may be a day late."
    return inside.to_numpy(), [*gauge.notes, taken]
