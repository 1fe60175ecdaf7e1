"""Open-Meteo's latest run as rows for the coming days, from the same series as the past ones.

Series N holds, for each hour, the newest run that began at least N days before it. Once the 00 UTC
run of day D is in, series k is final for day D + k − 1, and so is what a model was trained on.
"""

from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive, Run
from logitcore.archives.layout import make_table
from logitcore.archives.services import client
from logitcore.archives.services.open_meteo.credit import credited_models
from logitcore.archives.services.open_meteo.days import by_lead, side_by_side
from logitcore.archives.services.open_meteo.service import (
    LEAD_DAYS,
    THEIR_NAMES,
    Piece,
    series,
    title,
)
from logitcore.archives.services.place import Place, now
from logitcore.errors import InputError
from logitcore.words import listed

IN_AFTER = timedelta(hours=8)  # About when the 00 UTC run has reached the service.
BETWEEN_RUNS_H = 6
DAY = timedelta(days=1)


def with_latest_run(
    archive: Archive, place: Place, progress: client.Progress | None = None
) -> Archive:
    """The archive that was fetched for `place`, with a row for each coming day, and its `run`."""
    advance = progress or (lambda *_: None)
    fetched, due = now(), due_day()
    hours = _download(place, due, advance)
    newest = {model: newest_day(table, due) for model, table in hours.items()}
    day, notes = min(newest.values()), []
    if behind := [title(model) for model in hours if newest[model] < due]:
        if due - day >= len(LEAD_DAYS[:-1]) * DAY:
            raise client.Unavailable(
                f"Open-Meteo's newest run of {listed(behind)} seems to be six or more days old: "
                "it gives the same values at every lead. Try again later, or choose another model."
            )
        notes.append(
            f"Open-Meteo has no newer 00 UTC run of {listed(behind)} than that of {day}, though "
            f"that of {due} is due. These are the forecasts of {day}."
        )
        hours = _download(place, day, advance)
    elif late := [title(model) for model, table in hours.items() if is_late(table, day)]:
        notes.append(
            f"The 00 UTC run of {listed(late)} seems not to be in yet, so the last hours of each "
            "day come from the run before it."
        )
    if due < fetched.date():
        notes.append("Today's 00 UTC run is not in before about 08 UTC.")
    week = {model: final_rows(table, day) for model, table in hours.items()}
    rows = _as_trained(side_by_side(week), archive, place)
    if rows.isna().all(axis=None):
        raise client.Unavailable(
            f"Open-Meteo sent no forecasts of {listed(map(title, week))} for {place.coordinates} "
            f"from {day} on. It may be a passing outage: try again later."
        )
    if lacking := [f"{valid:%Y-%m-%d}" for _, valid in rows.index[rows.isna().any(axis=1)]]:
        notes.append(f"Open-Meteo lacks all or part of the forecast for {listed(lacking)}.")
    advance(1.0, "Done")
    run = Run(datetime.combine(day, time(), UTC), fetched, tuple(notes), with_earlier_runs=True)
    return replace(archive, table=_joined(archive, rows.dropna(how="all"), place.station), run=run)


def due_day() -> date:
    """The day of the newest 00 UTC run that can be in."""
    return (now() - IN_AFTER).date()


def piece(place: Place, model: str, day: date) -> Piece:
    """The request for all the hours that a model's run of `day` covers."""
    return Piece(place, model, day, day + (len(LEAD_DAYS) + 1) * DAY)


def final_rows(hours: pd.DataFrame, day: date) -> pd.DataFrame:
    """A row a lead, each for the one day on which it is final."""
    days = pd.date_range(day, periods=len(LEAD_DAYS))
    return by_lead(hours, days).loc[[(24 * k, days[k - 1]) for k in LEAD_DAYS]]


def newest_day(hours: pd.DataFrame, due: date) -> date:
    """The day of the newest run that is in, which is `due` at the latest.

    The service names no run, but its series differ only as far ahead as new runs have come.
    """
    day = due
    while _unchanged(hours, day, 24):
        day -= DAY
    return day


def is_late(hours: pd.DataFrame, day: date) -> bool:
    """Whether the 00 UTC run of `day` is plainly not in."""
    return _unchanged(hours, day, BETWEEN_RUNS_H)


def _unchanged(hours: pd.DataFrame, day: date, span_h: int) -> bool:
    """Whether it is plain that no run began in the `span_h` hours up to 00 UTC on `day`.

    Such a run is in series N, but not in N + 1, during the hours just before `day` + N + 1.
    """
    compared = False
    for n in LEAD_DAYS[:-1]:
        end = pd.Timestamp(day + (n + 1) * DAY)
        window = hours[(hours.index >= end - pd.Timedelta(hours=span_h)) & (hours.index < end)]
        for ours, theirs in THEIR_NAMES.items():
            difference = (window[series(theirs, n)] - window[series(theirs, n + 1)]).dropna()
            if difference.any():
                return False
            compared |= ours != "prcp" and not difference.empty  # Dry hours agree in any two runs.
    return compared


def _download(place: Place, day: date, progress: client.Progress) -> dict[str, pd.DataFrame]:
    models, hours = dict.fromkeys(place.models), {}
    for done, model in enumerate(models):

        def tell(text: str, share: float = done / len(models)) -> None:
            progress(share, text)

        tell(f"{title(model)}, the coming days")
        hours[model] = piece(place, model, day).ask(tell)
    return hours


def _as_trained(rows: pd.DataFrame, archive: Archive, place: Place) -> pd.DataFrame:
    """Only the archive's columns and leads."""
    fits = place.station in archive.stations and set(archive.forecasts) <= set(rows)
    # The columns of a single model do not name it, but the credit does.
    if not fits or not set(credited_models(archive)) <= set(map(title, place.models)):
        raise InputError(
            f"{archive.name} was not fetched from Open-Meteo for {place.station} with "
            f"{listed(map(title, place.models))}, so their coming days do not fit it. "
            "Fetch the place again."
        )
    trained = rows.index.get_level_values(0).isin(archive.leads(place.station))
    return rows.loc[trained, list(archive.forecasts)]


def _joined(archive: Archive, rows: pd.DataFrame, station: str) -> pd.DataFrame:
    """The archive's table with the new rows.

    Early in the day the first row is yesterday's, which the archive may have, observed.
    """
    leads, dates = map(rows.index.get_level_values, (0, 1))
    values = np.column_stack([np.full(len(rows), np.nan), rows])
    new = make_table([station] * len(rows), dates, leads, values, ["obs", *rows])
    keys = ["station", "lead_h", "date"]
    table = pd.concat([archive.table, new]).groupby(keys, as_index=False).last()
    return table[list(archive.table)]
