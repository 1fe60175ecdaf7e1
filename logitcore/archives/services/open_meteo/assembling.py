"""From Open-Meteo's hours to an Archive of days."""

from collections.abc import Callable, Iterator
from datetime import date, timedelta

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.archives.columns import variable
from logitcore.archives.layout import make_table
from logitcore.archives.services.open_meteo.credit import credit, labelled
from logitcore.archives.services.open_meteo.service import ERA5, Piece, hourly
from logitcore.archives.services.place import MODELS, Place, latest_day
from logitcore.errors import InputError
from logitcore.words import listed

THEIR_NAMES = {"prcp": "precipitation", "mslp": "pressure_msl", "t2m": "temperature_2m"}
LEAD_DAYS = range(1, 8)
ERA5_BEHIND = timedelta(days=5)
DAY = timedelta(days=1)

Progress = Callable[[float, str], None]


def fetch(place: Place, gauge: Archive | None = None, progress: Progress | None = None) -> Archive:
    """The outcome is the `gauge`, as `read_gauge` gives it, or else ERA5.

    `progress` gets the share done, from 0 to 1, and a line of text.
    """
    days = pd.date_range(place.start, place.end)
    obs, notes = _measured(gauge, place, days) if gauge else (None, [])
    hours = _download(list(_pieces(place, with_era5=gauge is None)), progress or (lambda *_: None))
    if obs is None:
        era5 = hours.pop(ERA5)["precipitation"] if ERA5 in hours else pd.Series(dtype=float)
        obs = _rain(era5, days)
    forecasts = {model: _days(table, days) for model, table in hours.items()}
    notes += [note for model, table in forecasts.items() for note in _gaps(model, table)]
    table = pd.DataFrame(
        {
            f"{name}_h" + (f"_{model}" if len(forecasts) > 1 else ""): forecasts[model][name]
            for name in THEIR_NAMES
            for model in forecasts
        }
    )
    table = table.dropna(how="all").dropna(axis=1, how="all")
    if table.empty:
        raise InputError(
            f"Open-Meteo has no forecasts of {listed(forecasts)} for {place.coordinates} from "
            f"{place.start} to {place.end}. Most models begin in early 2024, and jma_gsm in 2018: "
            "choose a later period or another model."
        )
    names, (leads, dates) = tuple(table.columns), map(table.index.get_level_values, (0, 1))
    observed = pd.Series(obs, days)
    if unobserved := int(observed.isna().sum()):
        why = "" if gauge else " ERA5 is five days behind."
        notes.append(f"{unobserved:,} of {len(days):,} days have no observation.{why}")
    values = np.column_stack([observed[dates], table])
    used = [MODELS.get(m, m) for m, found in forecasts.items() if found.notna().any(axis=None)]
    archive = Archive(
        place.station,
        make_table([place.station] * len(table), dates, leads, values, ["obs", *names]),
        names,
        credit=credit(used, gauged=gauge is not None),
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
    pieces = [piece for piece in _pieces(place, with_era5=True) if piece.model == ERA5]
    hours = _download(pieces, progress or (lambda *_: None))
    rain = hours[ERA5]["precipitation"] if ERA5 in hours else pd.Series(dtype=float)
    return pd.Series(_rain(rain, days), days)


def _pieces(place: Place, with_era5: bool) -> Iterator[Piece]:
    """Calendar quarters, so that another period at the same place reuses most of them."""
    last = place.end + DAY  # Its 00:00 closes the last day's rain.
    variables = tuple(f"{v}_previous_day{n}" for v in THEIR_NAMES.values() for n in LEAD_DAYS)
    wanted: dict[str, tuple[tuple[str, ...], date]] = dict.fromkeys(place.models, (variables, last))
    if with_era5:
        wanted[ERA5] = ("precipitation",), min(last, latest_day() + DAY - ERA5_BEHIND)
    for model, (names, end) in wanted.items():
        for quarter in pd.period_range(place.start, end, freq="Q") if place.start <= end else ():
            first = max(place.start, quarter.start_time.date())
            yield Piece(place, model, names, first, min(end, quarter.end_time.date()))


def _download(pieces: list[Piece], progress: Progress) -> dict[str, pd.DataFrame]:
    tables: dict[str, list[pd.DataFrame]] = {}
    for done, piece in enumerate(pieces):

        def tell(text: str, share: float = done / len(pieces)) -> None:
            progress(share, text)

        title = MODELS.get(piece.model, piece.model.upper())
        tell(f"{title}, {piece.first} to {piece.last} ({done + 1} of {len(pieces)})")
        tables.setdefault(piece.model, []).append(hourly(piece, tell))
    progress(1.0, "Done")
    return {model: pd.concat(found) for model, found in tables.items()}


def _rain(hours: pd.Series, days: pd.DatetimeIndex) -> np.ndarray:
    """A stamp ends its hour, so a day runs from 01:00 to 00:00. One NaN makes the sum NaN."""
    stamps = pd.date_range(days[0] + pd.Timedelta(hours=1), periods=24 * len(days), freq="h")
    # Rounded, so that 0.1 + 0.2 does not lie above a threshold of 0.3.
    return hours.reindex(stamps).to_numpy().reshape(-1, 24).sum(axis=1).round(6)


def _noon(hours: pd.Series, days: pd.DatetimeIndex) -> np.ndarray:
    return hours.reindex(days + pd.Timedelta(hours=12)).to_numpy()


def _days(hours: pd.DataFrame, days: pd.DatetimeIndex) -> pd.DataFrame:
    """A row for each lead in hours and valid date, and a column for each of our variables."""
    by_lead = {}
    for n in LEAD_DAYS:
        columns = {
            ours: (_rain if ours == "prcp" else _noon)(hours[f"{theirs}_previous_day{n}"], days)
            for ours, theirs in THEIR_NAMES.items()
        }
        by_lead[24 * n] = pd.DataFrame(columns, days)
    return pd.concat(by_lead)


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
    rain = gauge.rows(own[0], 0).set_index("date")["obs"]
    if (inside := rain.reindex(days)).isna().all():
        raise InputError(
            f"{gauge.name} has no rain measured from {place.start} to {place.end}: its days are "
            f"{rain.index[0]:%Y-%m-%d} to {rain.index[-1]:%Y-%m-%d}. Choose a period among them."
        )
    taken = "The gauge's days are taken for UTC days. One read in the morning may be a day late."
    return inside.to_numpy(), [*gauge.notes, taken]
