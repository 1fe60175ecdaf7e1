"""`Archive`: the one table of forecasts and observations that every source is brought into."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from itertools import compress
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from logitcore.archives.account import Account
from logitcore.archives.columns import (
    VARIABLES,
    Column,
    Variable,
    category_column,
    parse_columns,
    variable,
)
from logitcore.archives.digest import digest_of
from logitcore.archives.findings import Doubt
from logitcore.errors import InputError
from logitcore.words import Nouns, listed

CONTROL_STANDS_IN = "There is no separate high-resolution run, so the control stands in for it."
_OF_THE_WHOLE = ("non_negative", "has_gaps", "has_leads", "yes_or_no")


@dataclass(frozen=True)
class Run:
    """The forecast behind an archive's coming days. Times are in UTC, with their zone.

    With D the day of `issued`, its row of lead 24k is dated D + k − 1.
    """

    issued: datetime
    fetched: datetime
    notes: tuple[str, ...] = ()
    with_earlier_runs: bool = False
    """Whether most hours come from earlier runs, so that `issued` is only the newest."""


@dataclass(frozen=True, eq=False, repr=False)
class Archive:
    """Forecasts with their observations. Treat `table` as read-only: it is shared.

    `table` has one row for each `station` (text), valid `date` and `lead_h` (whole hours). `obs`
    and the `forecasts` columns are float64, with NaN where a value is missing.
    """

    name: str
    table: pd.DataFrame
    forecasts: tuple[str, ...]
    """The columns that may serve as inputs."""
    observed: str = "prcp"
    """The variable that `obs` measures."""
    rivals: Mapping[str, str] = field(default_factory=dict)
    """Columns of ready-made probabilities, with their plain names. Never inputs.

    One with a plain name of its own is known to its source, and is for the usual threshold.
    """
    credit: str = ""
    simulated: bool = False
    dated: bool = True
    """False if the source had no dates: `date` then only keeps the rows in order."""
    notes: tuple[str, ...] = ()
    """What was done to the source while reading it, a sentence each."""
    truth: Callable[[pd.DataFrame, float], NDArray[np.float64]] | None = None
    """For rows of `table` and a threshold, the true probability that `obs` exceeds it."""
    links: Mapping[str, str] = field(default_factory=dict)
    """Words of the credit that must link to an address wherever the data is shown."""
    usual_threshold: float = 0.0
    threshold_note: str = ""
    """Why a threshold of 0 misleads on this data, if it does."""
    own_columns: Mapping[str, Column] = field(default_factory=dict)
    own_variables: Mapping[str, Variable] = field(default_factory=dict)
    """What the source's own names mean, where our layout's rules cannot tell."""
    doubts: tuple[Doubt, ...] = ()
    """Signs that the source was misread, or would mislead. Each is among the notes too."""
    control_is_run: bool = False
    """Whether the source has no high-resolution run, and sets are to take the control for it."""
    lasting_notes: tuple[str, ...] = ()
    """Those of the notes that stay true of the numbers, and so go with them into a file."""
    run: Run | None = None
    """Set where the table has rows for the coming days, whose `obs` is missing."""
    account: Account = ()
    """The rows and observations that were lost while reading files."""
    plan: str = ""
    """How its files were read, as the text of a mapping file with every field filled."""
    files: tuple[Path, ...] = ()
    """The files that it was read from, which nothing made of it may replace."""

    def __repr__(self) -> str:
        leads = sorted(set(self.table["lead_h"]))
        span = f"{leads[0]} h" if len(leads) == 1 else f"{leads[0]} to {leads[-1]} h"
        return (
            f"<Archive {self.name!r}{' (simulated)' * self.simulated}: {len(self.table):,} rows, "
            f"{len(self.forecasts):,} forecast columns; {listed(self.stations, 4)}; {span}>"
        )

    def about(self, name: str) -> Variable:
        """The plain name and unit of a variable."""
        about = self.own_variables.get(name) or variable(name)
        place = self._places.get(category_column(name) or name)
        return Variable(about.label, about.unit, about.kind, place, about.shown_as)

    @cached_property
    def _places(self) -> dict[str, int]:
        """Variables of no known kind are numbered after our own, if those can occur."""
        unknown = [v for v in self.variables if not (self.own_variables.get(v) or variable(v)).kind]
        first = len(VARIABLES) * (self.dated or len(unknown) < len(self.variables))
        columns = dict.fromkeys(category_column(name) or name for name in unknown)
        return {name: place for place, name in enumerate(columns, first)}

    def with_doubts(self, *doubts: Doubt) -> "Archive":
        """A copy with these doubts added, to its notes too."""
        notes = (*self.notes, *(doubt.note for doubt in doubts))
        return replace(self, doubts=(*self.doubts, *doubts), notes=notes) if doubts else self

    def not_among_doubts(self, sentences: Iterable[str]) -> list[str]:
        """The sentences that repeat no doubt, for where the doubts are shown too."""
        return [text for text in sentences if not any(d.finding in text for d in self.doubts)]

    def threshold_warning(self, threshold: float) -> str:
        """Why this threshold, in the unit of `obs`, misleads on this data; "" if it does not."""
        return self.threshold_note if threshold <= 0 else ""

    @property
    def nouns(self) -> Nouns:
        """What sentences call a case: a day, or a row where there are no dates."""
        return Nouns.of(self.dated)

    @cached_property
    def has_leads(self) -> bool:
        """False where the source states no lead time, and 0 stands in for it."""
        return bool(self.table["lead_h"].any())

    @cached_property
    def yes_or_no(self) -> bool:
        """Whether the observation is itself the event, as 1 or 0."""
        return set(self.table["obs"].dropna().unique()) == {0, 1}

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        """The variable and product of each forecast column, in the order of `forecasts`."""
        return tuple(self.own_columns.get(c.name, c) for c in parse_columns(self.forecasts))

    @cached_property
    def columns_by_variable(self) -> Mapping[str, list[Column]]:
        """The forecast columns of each variable, in order."""
        found: dict[str, list[Column]] = {}
        for column in self.columns:
            found.setdefault(column.variable, []).append(column)
        return found

    @cached_property
    def variables(self) -> tuple[str, ...]:
        """The weather variables among the forecast columns, such as "prcp"."""
        return tuple(self.columns_by_variable)

    @cached_property
    def has_gaps(self) -> bool:
        """Whether any forecast value is missing."""
        return bool(self.table[list(self.forecasts)].isna().any(axis=None))

    @cached_property
    def non_negative(self) -> frozenset[str]:
        """The variables that have a square root. Rain does, whatever packing errors it carries."""
        negative = (self.table[list(self.forecasts)] < 0).any()
        signed = {column.variable for column in compress(self.columns, negative)}
        return frozenset(self.variables) - (signed - {"prcp"})

    @cached_property
    def stations(self) -> tuple[str, ...]:
        """The stations' names, sorted."""
        return tuple(dict.fromkeys(station for station, _ in self.positions))

    def leads(self, station: str) -> tuple[int, ...]:
        """A station's lead times in hours, ascending. An unknown station is an InputError."""
        if station not in self.stations:
            known = ", ".join(self.stations[:12]) + (", …" if len(self.stations) > 12 else "")
            raise InputError(f"{self.name} has no station {station!r}. Choose from {known}.")
        return tuple(lead for name, lead in self.positions if name == station)

    def rows(self, station: str, lead: int) -> pd.DataFrame:
        """The rows of one station and lead time (in hours), in order of date."""
        if (station, lead) not in self.positions:
            known = ", ".join(map(str, self.leads(station)))
            raise InputError(f"{station} has no lead time of {lead} h. Choose from {known}.")
        rows = self.table.take(self.positions[station, lead])
        return rows.sort_values("date", kind="stable", ignore_index=True)

    def only(self, station: str, lead: int) -> "Archive":
        """The archive of one station and lead time (in hours).

        Its sets resolve to the same inputs as on the whole archive.
        """
        part = replace(self, table=self.rows(station, lead))
        vars(part).update({name: getattr(self, name) for name in _OF_THE_WHOLE})
        return part

    @cached_property
    def digest(self) -> str:
        """A fingerprint for cache keys: of all but `files`, and of what `only` carries over."""
        carried = [getattr(self, name) for name in _OF_THE_WHOLE]
        return digest_of((replace(self, files=()), carried))

    @cached_property
    def positions(self) -> dict[tuple[str, int], NDArray[np.intp]]:
        """For each station and lead time in hours, the numbers of its rows in `table`."""
        groups: dict = self.table.groupby(["station", "lead_h"]).indices
        return {(str(name), int(lead)): groups[name, lead] for name, lead in sorted(groups)}
