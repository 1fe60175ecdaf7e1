"""The ensemble's past runs as an Archive of valid days, with notes on the missing ones."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date, timedelta
from itertools import islice

import numpy as np
import pandas as pd

from logitcore.archives.archive import CONTROL_STANDS_IN, Archive
from logitcore.archives.layout import make_table, run_names
from logitcore.archives.services.client import Progress
from logitcore.archives.services.ensemble import run_cache
from logitcore.archives.services.ensemble.batches import BatchedFetch, Stop
from logitcore.archives.services.ensemble.credit import credit, labelled
from logitcore.archives.services.ensemble.service import (
    DAYS,
    FIRST_RUN,
    MEMBERS,
    SERVICE,
    THEIR_NAMES,
    Days,
)
from logitcore.archives.services.outcome import Outcome
from logitcore.archives.services.place import Place
from logitcore.errors import InputError
from logitcore.words import listed

COLUMNS = [name for variable in THEIR_NAMES for name in run_names(variable, MEMBERS - 1)[1:]]
ENOUGH_RUNS = 60  # With fewer, a forecast is better trained on Open-Meteo's longer record.
_STOPPED, _FAILED = "Stopped with", "could not be fetched"
_REACH = timedelta(days=DAYS - 1)


def fetch(
    place: Place, outcome: Outcome, progress: Progress | None = None, stop: Stop | None = None
) -> Archive:
    """The place's valid days at leads of 24 to 240 h.

    `stop` is asked several times a second. Once it says so, the archive is made of what has come.
    """
    if place.end < FIRST_RUN:
        raise InputError(
            f"The ensemble begins on {FIRST_RUN}, after the period {place.start} to {place.end}. "
            "Choose a later period."
        )
    progress = progress or (lambda *_: None)
    wanted = pd.date_range(max(place.start - _REACH, FIRST_RUN), place.end).date[::-1]
    batches = BatchedFetch(place, list(wanted))
    batches.fill(progress, stop or (lambda: False))
    table = rows_of(place, batches.found)
    table = table[table["date"].between(pd.Timestamp(place.start), pd.Timestamp(place.end))]
    if table.empty:
        raise _nothing(batches)
    if not batches.due:
        progress(1.0, "Done")

    archive = Archive(
        place.station,
        table.reset_index(drop=True),
        tuple(COLUMNS),
        credit=credit(with_era5=outcome.kind == "era5"),
        notes=(
            *_gaps(batches),
            f"For the 0.25° grid cell nearest to {place.coordinates}, be it land or sea. Day k of "
            "a 00 UTC run is the lead of 24k h. A day is the UTC day; pressure and temperature are "
            "for 12:00 UTC.",
            CONTROL_STANDS_IN,
        ),
        control_is_run=True,
    )
    joined = labelled(outcome.join_to(archive))
    # How the user's gauge was read is said of that file, and not of ours.
    return replace(joined, lasting_notes=(archive if outcome.kind == "own" else joined).notes)


def fetched_since(place: Place) -> date | None:
    """The first day that the cache can give at every lead, if it has enough runs to train on."""
    runs = list(islice(run_cache.runs_of(place), ENOUGH_RUNS))
    if len(runs) < ENOUGH_RUNS:
        return None
    return FIRST_RUN if runs[0] == FIRST_RUN else runs[0] + _REACH


def is_fetched(place: Place) -> bool:
    """Whether the cache has enough of the place's runs to train on."""
    return fetched_since(place) is not None


def notes_on_missing_runs(archive: Archive) -> list[str]:
    """The notes on runs that fetching again would bring."""
    return [note for note in archive.notes if note.startswith(_STOPPED) or _FAILED in note]


def rows_of(place: Place, runs: Mapping[date, Days]) -> pd.DataFrame:
    """An Archive's table for these runs, each under the day of its start.

    It is in order of lead and date, with no observations, and no row that is all missing.
    """
    starts = sorted(runs)
    by_run = np.array([runs[start] for start in starts]).reshape(-1, DAYS, len(COLUMNS))
    values = by_run.swapaxes(0, 1).reshape(-1, len(COLUMNS))
    ahead = np.repeat(np.arange(DAYS), len(starts))
    dates = np.tile(np.array(starts, dtype="datetime64[D]"), DAYS) + ahead
    with_obs = np.column_stack([np.full(len(values), np.nan), values])
    stations = [place.station] * len(values)
    table = make_table(stations, dates, 24 * (ahead + 1), with_obs, ["obs", *COLUMNS])
    return table[np.isfinite(values).any(axis=1)]


def _gaps(batches: BatchedFetch) -> Iterator[str]:
    place, found, total = batches.place, batches.found, len(batches.wanted)
    unasked = [run for run in batches.due if run not in batches.runs]
    failed = [run for run in batches.failed if run not in found]
    if unasked:
        yield (
            f"{_STOPPED} {len(found):,} of {total:,} runs. Fetching again carries on "
            f"from {max(unasked)}, into the past."
        )
    if failed:
        yield f"{_of(failed, total)} {_FAILED}: {listed(failed, 4)}. {batches.reason}"
    if missing := sorted(set(batches.wanted) - {*found, *unasked, *failed}):
        yield f"{_of(missing, total)} are missing at the service, or empty: {listed(missing, 4)}."
    gaps = {run: np.isnan(days) for run, days in sorted(found.items()) if np.isnan(days).any()}
    if gaps:
        members = np.any([gap.any(axis=(0, 1)) for gap in gaps.values()], axis=0).sum()
        yield (
            f"Values are missing in {_of(list(gaps), total)}, for {members} of the {MEMBERS} "
            f"members: {listed(gaps, 4)}. Means and spreads are of the other members; a set that "
            "takes each member leaves those days out."
        )
    if place.start - _REACH < FIRST_RUN:
        yield f"The first run is of {FIRST_RUN}, so day k begins k − 1 days after it."


def _of(runs: list[date], total: int) -> str:
    return f"{len(runs):,} of {total:,} runs"


def _nothing(batches: BatchedFetch) -> InputError:
    place = batches.place
    if batches.due:
        return InputError("Stopped before any run had come, so there is nothing to work with yet.")
    if batches.failed:
        return InputError(batches.reason)
    said = batches.reason or "Its answers held no values, which may be a passing outage."
    return InputError(
        f"{SERVICE.name} has no ensemble for {place.coordinates} from {place.start} to "
        f"{place.end}. {said} Choose another period, or try again later."
    )
