"""The ensemble's latest usable run, as rows for the coming days."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive, Run
from logitcore.archives.services import client
from logitcore.archives.services import place as clock
from logitcore.archives.services.ensemble import service
from logitcore.archives.services.ensemble.past_runs import rows_of
from logitcore.archives.services.ensemble.service import DAYS, MEMBERS, SERVICE, Days, is_usable
from logitcore.archives.services.place import Place
from logitcore.errors import InputError

# Days back from today. Today's run comes after 08 UTC, so the first request has yesterday's too.
_SEARCH = ((1, 0), (3, 2), (6, 4), (DAYS - 1, 7))


def with_latest_run(
    archive: Archive, place: Place, progress: client.Progress | None = None
) -> Archive:
    """The archive with the latest run's ten days added, and `run` set. They are never cached."""
    progress = progress or (lambda *_: None)
    today = clock.now().date()
    runs: dict[date, Days] = {}
    for answer in _newest_first(place, today, progress):
        runs |= {start: days for start, days in answer.items() if np.isfinite(days).any()}
        if any(map(is_usable, runs.values())):
            break
    if not runs:
        raise InputError(
            f"{SERVICE.name} has no run of the ensemble from the last {DAYS} days, so there is no "
            "forecast of today or later. Try again later."
        )
    start = max(runs, key=lambda run: (is_usable(runs[run]), run))
    rows = rows_of(place, {start: runs[start]}).reindex(columns=archive.table.columns)
    rows["station"] = archive.stations[0]
    # An older run's first days are over, and may be there already with what fell.
    keys = ["station", "lead_h", "date"]
    table = pd.concat([archive.table, rows]).drop_duplicates(keys)
    progress(1.0, "Done")
    run = Run(datetime.combine(start, time(), UTC), clock.now(), tuple(_notes(start, runs, today)))
    return replace(archive, table=table.sort_values(keys, ignore_index=True), run=run)


def _newest_first(
    place: Place, today: date, progress: client.Progress
) -> Iterator[dict[date, Days]]:
    def tell(text: str) -> None:
        progress(0.5, text)

    spans = [[today - timedelta(days=back) for back in span] for span in _SEARCH]
    while spans:
        first, last = spans.pop(0)
        tell("The ensemble's newest run. It may take a minute.")
        try:
            yield service.ask(place, first, last, tell)
        except service.NoRun:
            continue
        except (client.TimedOut, service.TooLarge):
            if first == last:
                raise
            spans[:0] = [[last, last], [first, last - timedelta(days=1)]]


def _notes(start: date, runs: dict[date, Days], today: date) -> Iterator[str]:
    if start < max(runs):
        yield f"The run of {max(runs)} is incomplete, so that of {start} is used."
    elif start < today:
        yield f"The service has no run of today yet, so that of {start} is used."
    if lacking := int(np.isnan(runs[start]).any(axis=(0, 1)).sum()):
        yield f"In this run, values are missing for {lacking} of the {MEMBERS} members."
