"""Fetching and updating a place: its forecasts, and the best observations for them."""

import re
import time
from collections.abc import Callable
from dataclasses import replace
from datetime import date

from logitcore.archives.archive import Archive
from logitcore.archives.fetched import LOST_DAYS, Fetched
from logitcore.archives.files import Mapping
from logitcore.archives.files.reader import RECOGNISE
from logitcore.archives.findings import Doubt
from logitcore.archives.layout import make_table
from logitcore.archives.services import ensemble, open_meteo
from logitcore.archives.services.client import Progress
from logitcore.archives.services.ensemble.credit import with_era5_credit
from logitcore.archives.services.outcome import (
    Choice,
    Outcome,
    best_gauge,
    era5_instead,
    extend_outcome,
    fetch_outcome,
    start_search,
)
from logitcore.archives.services.place import Place, latest_day
from logitcore.errors import InputError

SOURCES = {"open-meteo": "Open-Meteo", "ensemble": "ECMWF ensemble"}
DEFAULT_START = date(2024, 2, 15)  # ECMWF's archive is then a week old, and so has every lead.
CATCHING_UP_S = 120

Stop = Callable[[], bool]


def default_place(
    latitude: float, longitude: float, name: str = "", elevation: float | None = None
) -> Place:
    """A Place with every day worth asking for. Degrees north and east; metres above the sea."""
    return Place(latitude, longitude, DEFAULT_START, latest_day(), name, elevation=elevation)


def fetch_place(
    place: Place,
    source: str = "open-meteo",
    outcome: Choice = "era5",
    progress: Progress | None = None,
    stop: Stop | None = None,
    mapping: Mapping = RECOGNISE,
) -> Fetched:
    """Fetch a place's past forecasts from one of `SOURCES`, and its observed rain.

    `outcome` is "nearest", "era5" or the user's gauge, which `mapping` describes. `stop` is polled,
    by the ensemble only: once it is true, the result is made of what has come.
    """
    if source not in SOURCES:
        raise InputError(f"There is no source {source!r}. Choose from {', '.join(SOURCES)}.")
    if source == "open-meteo" and outcome == "era5":  # What can be refused is asked for first.
        share = len(place.models) / (len(place.models) + 1)
        forecasts = open_meteo.forecasts(place, _part(progress, 0, share))
        return Fetched(
            place, source, forecasts, fetch_outcome(place, outcome, _part(progress, share, 1))
        )
    if outcome == "nearest":
        return _with_nearest_gauge(place, source, progress, stop, mapping)
    found = fetch_outcome(place, outcome, _part(progress, 0, 0.1))
    forecasts = _forecasts(place, source, found, _part(progress, 0.1, 1), stop)
    return Fetched(place, source, forecasts, found, mapping)


def _with_nearest_gauge(
    place: Place, source: str, progress: Progress | None, stop: Stop | None, mapping: Mapping
) -> Fetched:
    """The place with the best gauge that passes the checks against its forecasts.

    Failing that, it is one that is merely in doubt, which the forecasts may be to blame for. One
    whose lost days bias every probability is never taken: ERA5 then stands in.
    """
    before, after = _part(progress, 0, 0.1), _part(progress, 0.95, 0.99)
    search = start_search(place)
    first = best_gauge(search, before) or era5_instead(search, before)
    forecasts = _forecasts(place, source, first, _part(progress, 0.1, 0.95), stop)
    fetched, in_doubt = Fetched(place, source, forecasts, first, mapping), None
    while (gauge := fetched.outcome.gauge) and (doubt := fetched.gauge_doubt):
        search.pass_over(gauge, _reason(doubt))
        if doubt.kind != LOST_DAYS:
            in_doubt = in_doubt or fetched
        if outcome := best_gauge(search, after):
            fetched = replace(fetched, outcome=outcome)
        elif in_doubt:
            fetched = in_doubt
            break
        else:
            credited = with_era5_credit(forecasts) if source == "ensemble" else forecasts
            fetched = replace(fetched, forecasts=credited, outcome=era5_instead(search, after))
    if progress:
        progress(1.0, "Done")
    return fetched


def _reason(doubt: Doubt) -> str:
    """Why a gauge is passed over, to follow its name."""
    sign = re.split(r"[.:](?: |$)", doubt.finding)[0]
    verdict = "may be faulty"
    if doubt.kind == LOST_DAYS:
        verdict = "seems to " + ("omit dry days" if "too high" in doubt.finding else "fail in rain")
    return f"{verdict} ({sign[0].lower()}{sign[1:]})"


def updated(
    old: Fetched,
    progress: Progress | None = None,
    stop: Stop | None = None,
    end: date | None = None,
) -> Fetched:
    """The place extended to `end` or yesterday, with the same outcome. Cached days are reused."""
    place = replace(old.place, end=max(old.place.end, end or latest_day()))
    outcome = extend_outcome(old.outcome, place, _part(progress, 0, 0.1))
    new = _forecasts(place, old.source, outcome, _part(progress, 0.1, 1), stop)
    return replace(old, place=place, forecasts=_merged(old.forecasts, new), outcome=outcome)


def update_summary(old: Fetched, new: Fetched) -> str:
    """A sentence on how many days of forecasts and observations `new` adds to `old`."""
    before, after = old.archive.table, new.archive.table
    days = after["date"].nunique() - before["date"].nunique()
    seen = (
        after["date"][after["obs"].notna()].nunique()
        - before["date"][before["obs"].notna()].nunique()
    )
    if days <= 0 and seen <= 0:
        return f"{new.place.station} has no new days yet."
    return (
        f"New days at {new.place.station}: {days:,} of forecasts, {max(seen, 0):,} of observations."
    )


def fetch_this_week(
    place: Place,
    progress: Progress | None = None,
    outcome: Choice = "nearest",
    mapping: Mapping = RECOGNISE,
) -> Archive:
    """An archive of past days to train on, and of the coming days from the same source."""
    return with_coming_days(fetch_training_days(place, progress, outcome, mapping), progress)


def fetch_training_days(
    place: Place,
    progress: Progress | None = None,
    outcome: Choice = "nearest",
    mapping: Mapping = RECOGNISE,
) -> Fetched:
    """The past days that a forecast trains on.

    They are the ensemble's as far back as it was fetched, or else Open-Meteo's, which is quick.
    """
    if since := ensemble.fetched_since(place):
        place = replace(place, start=min(max(place.start, since), place.end))
    return fetch_place(place, default_source(place), outcome, progress, _soon(), mapping)


def until_yesterday(old: Fetched, progress: Progress | None = None) -> Fetched:
    """`updated`, but an ensemble whose fetch was stopped is not carried on into the past."""
    if old.source == "ensemble":
        table = old.forecasts.table
        start = table["date"][table["lead_h"] == table["lead_h"].max()].min().date()
        new = updated(replace(old, place=replace(old.place, start=start)), progress, _soon())
        return replace(new, place=replace(new.place, start=old.place.start))
    return updated(old, progress)


def _soon() -> Stop:
    """A stop after `CATCHING_UP_S`, so that a forecast does not wait for months of old runs."""
    deadline = time.monotonic() + CATCHING_UP_S
    return lambda: time.monotonic() > deadline


def default_source(place: Place) -> str:
    """The key of `SOURCES` to train on: the ensemble if enough of it is cached for the place."""
    return "ensemble" if ensemble.is_fetched(place) else "open-meteo"


def with_coming_days(past: Fetched, progress: Progress | None = None) -> Archive:
    """The place's archive, with the latest run's rows added and `run` set."""
    service = ensemble if past.source == "ensemble" else open_meteo
    return service.with_latest_run(past.archive, past.place, progress)


def _part(progress: Progress | None, first: float, last: float) -> Progress:
    """A step's share of the whole bar. Only the last step may say that all is done."""

    def tell(done: float, text: str) -> None:
        if progress and (done < 1 or last == 1):
            progress(last - (1 - done) * (last - first), text)

    return tell


def _forecasts(
    place: Place, source: str, outcome: Outcome, progress: Progress, stop: Stop | None
) -> Archive:
    if source == "ensemble":
        return outcome.without_own_notes(ensemble.fetch(place, outcome, progress, stop))
    return open_meteo.forecasts(place, progress)


def _merged(old: Archive, new: Archive) -> Archive:
    """New values replace old ones, but a gap in the new loses nothing."""
    names = tuple(dict.fromkeys([*old.forecasts, *new.forecasts]))
    before, after = (
        a.table.drop(columns="station").set_index(["lead_h", "date"]) for a in (old, new)
    )
    both = after.combine_first(before).sort_index()[["obs", *names]]
    leads, dates = map(both.index.get_level_values, (0, 1))
    table = make_table(
        [old.stations[0]] * len(both), dates, leads, both.to_numpy(), list(both.columns)
    )
    return replace(
        new,
        table=table,
        forecasts=names,
        credit=(new if len(new.forecasts) == len(names) else old).credit,
        own_columns={**old.own_columns, **new.own_columns},
    )
