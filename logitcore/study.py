"""One station, lead time and event, for notebooks: a thin front on what the commands call."""

import math
from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from typing import TypeVar

import pandas as pd

from logitcore.archives import Archive
from logitcore.archives.findings import WARNING, as_keyword, worded
from logitcore.errors import InputError
from logitcore.fitting.scores import score_named
from logitcore.inputs import input_selection, sets
from logitcore.inputs.cases import select_cases
from logitcore.inputs.periods import months_label, parse_months
from logitcore.inputs.setup import Event, Setup
from logitcore.studies import forecast, importance, skill, verification
from logitcore.studies.importance.contributions import contributions_at
from logitcore.studies.importance.shortlist import shortlist_at
from logitcore.words import listed

T = TypeVar("T")


class Study:
    """The usable days of one station and lead time, and the commands' tables for them.

    Args:
        archive: from `logitcore.load`.
        station, lead: may be left out where there is only one. The lead is in hours.
        inputs: the name of a set, or a mix such as "prcp+mslp:h+mean:plain". By default
            "recommended".
        threshold, below: the event is an observation above the threshold, or below it.
        start, end: the first and last valid date.
        without: what to leave out of the inputs: a variable such as "mslp", its members
            ("mslp_e"), or an input; or a list of these.
        only: use just these inputs of the set, named as for `without`. The season is not added.
        months: use just the days of these months, such as [12, 1, 2] or "12,1,2".
    """

    def __init__(
        self,
        archive: Archive,
        station: str | None = None,
        lead: int | None = None,
        inputs: str | None = None,
        threshold: float = 0.0,
        below: bool = False,
        start: date | str | None = None,
        end: date | str | None = None,
        without: str | Iterable[str] | None = None,
        only: str | Iterable[str] | None = None,
        months: int | str | Iterable[int] | None = None,
    ) -> None:
        if not isinstance(archive, Archive):
            raise InputError(
                f"A Study needs an archive; got {type(archive).__name__}. "
                "Pass it through logitcore.load first."
            )
        if not isinstance(inputs, str | None):
            raise InputError(f"inputs must name a set or a mix; got {inputs!r:.80}.")
        station = _only(archive.stations, "station") if station is None else str(station)
        lead = _only(archive.leads(station), "lead") if lead is None else lead
        inputs = inputs or sets.RECOMMENDED
        event = Event(_number(threshold), bool(below))
        self._archive = archive
        period = _day(start, "start"), _day(end, "end")
        out = input_selection.checked(archive, [inputs], _names(without))
        picks = input_selection.checked(archive, [inputs], _names(only), "pick from")
        self._setup = Setup(
            station,
            lead,
            inputs,
            event,
            *period,
            without=out,
            only=picks,
            months=parse_months(months),
        )
        self._cases = select_cases(archive, self._setup)

    def __repr__(self) -> str:
        cases, setup = self._cases, self._setup
        out = f", only {listed(setup.only)}" if setup.only else ""
        out += f", without {listed(setup.without)}" if setup.without else ""
        months = f" in {months_label(setup.months)}" if setup.months else ""
        return (
            f"<Study {setup.place}{' (simulated)' * self._archive.simulated}: "
            f"{setup.event.describe(self._archive)} on {cases.y.sum():,.0f} of "
            f"{len(cases.y):,} {cases.nouns.cases}{months}; "
            f"{len(cases.inputs):,} inputs ({setup.inputs}{out})>"
        )

    @property
    def X(self) -> pd.DataFrame:
        """A row a day and a column an input, in the inputs' own units."""
        names = [item.name for item in self._cases.inputs]
        return pd.DataFrame(self._cases.X, self._index(), names, copy=True)

    @property
    def y(self) -> pd.Series:
        """1 on days with the event, else 0."""
        return pd.Series(self._cases.y.astype(int), self._index(), name="event")

    @property
    def notes(self) -> tuple[str, ...]:
        """What was left out and why, and any warning: what a command writes to standard error."""
        archive, setup = self._archive, self._setup
        caution = archive.threshold_warning(setup.event.threshold)
        own = archive.not_among_doubts(self._cases.notes)
        notes = (*archive.notes, *sets.absences(archive, setup.inputs), caution, *own)
        said = dict.fromkeys(worded(note, as_keyword) for note in notes if note)
        return tuple(sorted(said, key=lambda note: note.startswith(WARNING)))

    def skill(self, score: str = "ignorance") -> pd.DataFrame:
        """The table of `logitcore skill`."""
        score_named(score)
        table, _ = skill.skill_at(self._archive, self._setup, [self._setup.set_name], score)
        return table[skill.COLUMNS]

    def contributions(self) -> pd.DataFrame:
        """The table of `logitcore contributions`."""
        return contributions_at(self._archive, self._setup)[0]

    def importance(self) -> pd.DataFrame:
        """The table of `logitcore importance`."""
        return importance.importance_at(self._archive, self._setup)[0]

    def shortlist(self) -> pd.DataFrame:
        """The table of `logitcore shortlist`."""
        return shortlist_at(self._archive, self._setup)[0]

    def verify(self, score: str = "ignorance") -> pd.DataFrame:
        """The table of `logitcore verify`."""
        score_named(score)
        return verification.verify_at(self._archive, self._setup, score)[0]

    def forecast(
        self, day: date | str | None = None, thresholds: Iterable[float] | None = None
    ) -> pd.DataFrame:
        """The table of `logitcore forecast`, for every lead: the week from `day`, as forecast then.

        With no day: the coming days if the archive has them, else a recent week. With no
        thresholds: the study's event and, for rain, 0.2 (on ERA5, 0.5), 1, 5 and 10 mm.
        """
        archive, event = self._archive, self._setup.event
        events = [event, *forecast.usual_events(archive)]
        if thresholds is not None:
            given = thresholds if isinstance(thresholds, Iterable) else [thresholds]
            events = [Event(_number(value), event.below) for value in given]
        if not events or not all(math.isfinite(one.threshold) for one in events):
            raise InputError(f"thresholds must list finite numbers; got {thresholds!r:.80}.")
        setup = replace(self._setup, event=events[0])
        return forecast.forecast_at(archive, setup, events, _day(day, "day"))[0]

    def _index(self) -> pd.Index:
        if self._archive.dated:
            return pd.DatetimeIndex(self._cases.rows["date"], name="date")
        return self._cases.rows.index.rename("row")


def _only(options: tuple[T, ...], name: str) -> T:
    if len(options) > 1:
        raise InputError(
            f"There are {len(options)} {name}s. Give {name}=, one of {listed(options)}."
        )
    return options[0]


def _names(given: str | Iterable[str] | None) -> list[str]:
    if given is None:
        return []
    several = isinstance(given, Iterable) and not isinstance(given, str)
    return [str(name) for name in (given if several else [given])]


def _number(threshold: float) -> float:
    try:
        return float(threshold)
    except (TypeError, ValueError):
        raise InputError(f"threshold must be a number; got {threshold!r:.80}.") from None


def _day(given: date | str | None, name: str) -> date | None:
    if given is None:
        return None
    try:
        # Only ISO text: 03/04/2020 is another day in another country.
        return date.fromisoformat(str(given)[:10])
    except ValueError:
        raise InputError(f"{name} must be a date such as 2020-12-31; got {given!r:.80}.") from None
