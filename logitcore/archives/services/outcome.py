"""What really fell at a place: by the nearest gauge, the user's own, or ERA5."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Literal

import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.archives.findings import Question, Remedy
from logitcore.archives.services import client, meteostat, open_meteo
from logitcore.archives.services.client import Progress
from logitcore.archives.services.gauge_search import GaugeSearch
from logitcore.archives.services.open_meteo.credit import outcome_credit
from logitcore.archives.services.place import Place, latest_day
from logitcore.errors import InputError
from logitcore.words import listed

Choice = Literal["nearest", "era5"] | Archive
"""An Archive is the user's gauge, as `read_gauge` gives it."""

_BEGINS = " Outcome: "
_PASSED_OVER, _NOT_UPDATED = "Stations passed over: ", "The gauge could not be updated "
_ERA5_DUE = timedelta(days=11)


@dataclass(frozen=True, eq=False)
class Outcome:
    """A place's observed daily rain, with its source. `join_to` makes it an archive's `obs`."""

    kind: Literal["nearest", "era5", "own"]
    rain: pd.Series
    """In mm, by day as its source dates it. Days without a value are absent."""
    remarks: tuple[str, ...] = ()
    gauge: meteostat.Gauge | None = None
    why_no_gauge: str = ""
    """Where ERA5 stands in for the nearest gauge."""
    shift: int = 0
    """The days by which the dates move later."""

    @property
    def asked_for(self) -> str:
        """The kind that the user chose, even where ERA5 stands in for it."""
        return "nearest" if self.why_no_gauge else self.kind

    @property
    def credit(self) -> str:
        """The sentence of an archive's credit that names the outcome."""
        if self.gauge:
            return f"Outcome: the gauge at {self.gauge}, {meteostat.CREDIT}."
        return outcome_credit(gauged=self.kind == "own")

    @property
    def summary(self) -> str:
        """What was chosen, for the top of a page."""
        if self.why_no_gauge:
            return f"The outcome is ERA5, a reanalysis, and not a gauge. {self.why_no_gauge}"
        return f"The outcome is the gauge at {self.gauge}." if self.gauge else ""

    @property
    def setbacks(self) -> str:
        """The remarks on stations that were passed over, and on an update that failed."""
        return " ".join(r for r in self.remarks if r.startswith((_PASSED_OVER, _NOT_UPDATED)))

    def on(self, days: pd.DatetimeIndex | pd.Series) -> pd.Series:
        """The rain in mm on these days, after the shift. NaN where there is none."""
        return self.rain.reindex(pd.DatetimeIndex(days) - pd.Timedelta(days=self.shift))

    def join_to(self, archive: Archive) -> Archive:
        """The forecasts with this as `obs`, and with its credit, links, notes and threshold."""
        obs = self.on(archive.table["date"]).to_numpy()
        credit = f"{archive.credit.partition(_BEGINS)[0]} {self.credit}".strip()
        notes = self._notes(archive)
        # How the user's gauge was read is said of that file, and not of ours.
        lasting = notes if self.kind != "own" else []
        archive = replace(
            archive,
            table=archive.table.assign(obs=obs),
            credit=credit,
            notes=(*archive.notes, *notes),
            lasting_notes=(*archive.lasting_notes, *lasting),
        )
        return meteostat.labelled(open_meteo.labelled(archive))

    def without_own_notes(self, archive: Archive) -> Archive:
        """Without the notes and link that `join_to` added, so that another outcome can join."""
        ours = self._notes(archive)
        notes = tuple(note for note in archive.notes if note not in ours)
        lasting = tuple(note for note in archive.lasting_notes if note not in ours)
        links = {name: link for name, link in archive.links.items() if link != meteostat.HOME}
        return replace(archive, notes=notes, lasting_notes=lasting, links=links)

    def _notes(self, archive: Archive) -> list[str]:
        notes = [*filter(None, [self.summary]), *self.remarks]
        rain = self.on(archive.table["date"].drop_duplicates().sort_values())
        if unobserved := int(rain.isna().sum()):
            why = ""
            if self.kind == "era5" and rain[: pd.Timestamp(latest_day() - _ERA5_DUE)].hasnans:
                why = " Open-Meteo sent no ERA5 for them. If that is an outage, fetch again later."
            elif self.kind == "era5":
                why = " ERA5 is five days behind."
            notes.append(f"{unobserved:,} of {len(rain):,} days have no observation.{why}")
        if self.gauge and rain.notna().any() and pd.isna(rain.iloc[-1]):
            notes.append(f"The gauge's last measured day is {rain.dropna().index[-1]:%Y-%m-%d}.")
        return notes


def fetch_outcome(
    place: Place, choice: Choice = "era5", progress: Progress | None = None
) -> Outcome:
    """The observed rain for the place's period. ERA5 stands in where no gauge is near enough.

    The gauge is not yet checked against any forecasts: `fetching.fetch_place` does that.
    """
    progress = progress or (lambda *_: None)
    if isinstance(choice, Archive):
        return _own(place, choice)
    if choice == "nearest":
        search = start_search(place)
        return best_gauge(search, progress) or era5_instead(search, progress)
    if choice != "era5":
        raise InputError(f"There is no outcome {choice!r}. Give 'nearest', 'era5' or a gauge.")
    return Outcome("era5", open_meteo.era5(place, progress).dropna())


def extend_outcome(outcome: Outcome, place: Place, progress: Progress) -> Outcome:
    """The same gauge or ERA5, up to the place's last day. Settled days are not asked for."""
    if outcome.kind == "own":
        return outcome
    rain, remarks = outcome.rain, [r for r in outcome.remarks if not r.startswith(_NOT_UPDATED)]
    if not (gauge := outcome.gauge):
        rain = open_meteo.era5(place, progress).dropna().combine_first(rain)
        return replace(outcome, rain=rain.sort_index())
    last = min(rain.index[-1].date(), place.end)
    for year in range((last - meteostat.STOPPED).year, place.end.year + 1):  # Values can come late.
        try:
            rain = meteostat.measured(gauge.id, year, lambda t: progress(0, t)).combine_first(rain)
        except (client.Refused, client.Unavailable) as error:
            why = meteostat.failure(error)
            remarks.append(f"{_NOT_UPDATED}from {year} on ({why}). The days it had are kept.")
            break
    return replace(outcome, rain=rain.sort_index(), remarks=tuple(remarks))


def start_search(place: Place) -> GaugeSearch:
    """A search among the stations near the place. It needs Meteostat's list of them."""
    with _offering_era5():
        return GaugeSearch(place)


def best_gauge(search: GaugeSearch, progress: Progress) -> Outcome | None:
    """The outcome at the best gauge that the search has left, if it has any."""
    with _offering_era5():
        if not (found := search.best(progress)):
            return None
    gauge, rain = found
    remarks = [
        "Only the gauge's measured days count, and none that Meteostat filled from a forecast. "
        "Its day may run from local midnight or from the morning, and is taken for the UTC day."
    ]
    if passed := search.passed_over(gauge):
        remarks.append(f"{_PASSED_OVER}{passed}.")
    if search.place.elevation is None:
        remarks.append("The place's own height is not known, so the gauge's was not compared.")
    return Outcome("nearest", rain, tuple(remarks), gauge)


def era5_instead(search: GaugeSearch, progress: Progress) -> Outcome:
    """ERA5, with the reasons why the search found no gauge."""
    return replace(fetch_outcome(search.place, "era5", progress), why_no_gauge=search.why_none())


@contextmanager
def _offering_era5() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise Question(
            f"The nearest gauge could not be looked for. {error}",
            Remedy("era5", True, "Take ERA5 as the outcome meanwhile"),
        ) from error


def _own(place: Place, gauge: Archive) -> Outcome:
    stations = gauge.stations
    own = [s for s in stations if len(stations) == 1 or s.casefold() == place.station.casefold()]
    if not own:
        raise InputError(
            f"{gauge.name} has several stations, and none is called {place.station!r}. "
            f"Name the place after one of {listed(stations)}."
        )
    rain = gauge.rows(own[0], 0).set_index("date")["obs"]
    if rain.reindex(pd.date_range(place.start, place.end)).isna().all():
        raise InputError(
            f"{gauge.name} has no rain measured from {place.start} to {place.end}: its days are "
            f"{rain.index[0]:%Y-%m-%d} to {rain.index[-1]:%Y-%m-%d}. Choose a period among them."
        )
    taken = "The gauge's days are taken for UTC days. One read in the morning may be a day late."
    return Outcome("own", rain.dropna(), (*gauge.notes, taken))
