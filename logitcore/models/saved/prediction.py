"""A saved model's forecasts for new days."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit

from logitcore.archives.archive import Archive
from logitcore.archives.files.plan.plan import Plan
from logitcore.archives.findings import WARNING
from logitcore.archives.layout import case_name
from logitcore.errors import InputError
from logitcore.inputs.features import (
    Array,
    Input,
    base_values,
    groups_of,
    outside,
)
from logitcore.inputs.periods import in_months, months_label
from logitcore.inputs.setup import Event, place_name
from logitcore.models.behaviour import find_turn
from logitcore.models.equation import Equation
from logitcore.models.thresholds import StandIn, in_order
from logitcore.validation.intervals import Estimate
from logitcore.words import joined, listed

MOST_ROWS = 12  # that a warning names


@dataclass(frozen=True, eq=False)
class Ladder:
    """The thresholds of one station and lead, whose probabilities are kept in order."""

    equations: Mapping[Event, Equation]
    stand_ins: Mapping[Event, StandIn]
    sources: tuple[str, ...]

    def equation_for(self, event: Event) -> Equation:
        return self.equations[self.stand_ins[event].source if event in self.stand_ins else event]

    def probabilities(self, rows: pd.DataFrame) -> dict[Event, Array]:
        log_odds = {
            event: equation.log_odds(base_values(equation.inputs, rows))
            for event, equation in self.equations.items()
        }
        return in_order([*self.equations, *self.stand_ins], log_odds, self.stand_ins)


@dataclass(frozen=True, eq=False)
class SavedModel:
    """A model read from its file. It keeps only the inputs with a coefficient."""

    station: str
    lead: int
    event: Event
    event_name: str
    """Such as "rain above 1 mm"."""
    observed: str
    simulated: bool
    equation: Equation
    """Its own or, for a stand-in, that of the threshold which it is scaled from."""
    sources: tuple[str, ...] = ()
    """The columns that it was fitted on, with a coefficient or not."""
    without: tuple[str, ...] = ()
    only: tuple[str, ...] = ()
    months: tuple[int, ...] = ()
    """Those that it was fitted on, if not all."""
    plan: Plan | None = None
    """How its forecasts were read, if they came from files and the model is not an older one."""
    dated: bool = True
    """False for a model of a plain table."""
    trained: tuple[date, date] | None = None
    """The first and last training day. None for a plain table."""
    days: int | None = None
    events: int | None = None
    """The training days, and those of them with the event."""
    score: str = "ignorance"
    promised: Estimate | None = None
    """Its skill in that score over climatology, on unseen days. Old files have NaN for the ends."""
    ladder: Ladder | None = None
    """All thresholds of its station and lead, if the file has several."""

    @property
    def inputs(self) -> tuple[Input, ...]:
        """Those that its probabilities depend on, which may be through other thresholds."""
        return tuple(self._seen)

    @property
    def numbers(self) -> Array:
        """A column for each of `inputs`. The rows are its mean, low and high in training."""
        return np.array(list(self._seen.values())).reshape(-1, 3).T

    @cached_property
    def _seen(self) -> dict[Input, Array]:
        equations = self.ladder.equations.values() if self.ladder else [self.equation]
        return {
            item: column[[0, -2, -1]]
            for one in equations
            for item, column in zip(one.inputs, one.numbers.T, strict=True)
        }

    @property
    def stand_in(self) -> StandIn | None:
        """How it is scaled from another threshold, if it had too few events for a model."""
        return self.ladder.stand_ins.get(self.event) if self.ladder else None

    def predict(self, rows: pd.DataFrame) -> Array:
        """The final probabilities from forecast columns; NaN for a row that lacks an input.

        Among several thresholds, they are in order with those of the others.
        """
        if self.ladder:
            return self.ladder.probabilities(rows)[self.event]
        return expit(self.equation.log_odds(base_values(self.inputs, rows)))

    def months_warning(self, archive: Archive, rows: pd.DataFrame) -> str:
        """A warning of rows outside the months that the model is for; or ""."""
        if not self.months:
            return ""
        fitted = f"The model was fitted on {months_label(self.months)} only"
        if not archive.dated:
            return f"{WARNING}{fitted}, and the data has no dates to check that by."
        found = rows["date"][~in_months(rows["date"], self.months)]
        if found.empty:
            return ""
        return (
            f"{WARNING}{len(found):,} of {len(rows):,} rows for "
            f"{place_name(self.station, self.lead)}, first on {found.iloc[0]:%Y-%m-%d}, lie "
            f"outside the model's months. {fitted}, and may be far off there."
        )

    def range_warning(self, archive: Archive, rows: pd.DataFrame) -> str:
        """A warning of rows unlike any that the fit saw, where a square can mislead; or ""."""
        _, low, high = self.numbers
        beyond = outside(base_values(self.inputs, rows), low, high)
        if not beyond.any():
            return ""
        found = rows["date"].iloc[np.flatnonzero(beyond.any(axis=1))]
        first = f", first on {found.iloc[0]:%Y-%m-%d}," if archive.dated else ""
        named = [item.named_as_in(archive) for item in self.inputs]
        return (
            f"{WARNING}{len(found):,} of {len(rows):,} rows for "
            f"{place_name(self.station, self.lead)}{first} lie outside the range of the "
            f"training data ({groups_of(named, beyond.max(axis=0))}). "
            "The model may be far off there."
        )

    def turn_warning(self, archive: Archive, rows: pd.DataFrame) -> str:
        """A warning that names the rows beyond where the model turns the wrong way; or ""."""
        event = self.stand_in.source if self.stand_in else self.event
        turn = find_turn(archive, self.equation.with_range_of(rows), self.observed, event)
        if not turn:
            return ""
        complete = np.isfinite(base_values(self.inputs, rows)).all(axis=1)
        dates = rows["date"].to_numpy()[turn.is_beyond(base_values(turn.gauges, rows)) & complete]
        if not dates.size:
            return ""
        names = listed((case_name(day, archive.dated) for day in dates), MOST_ROWS)
        name = event.describe(self.observed) if self.stand_in else self.event_name
        return (
            f"{WARNING}{len(dates):,} of {len(rows):,} rows for "
            f"{place_name(self.station, self.lead)} lie beyond the model's turn: {names}. "
            f"{turn.describe(name)} Do not trust these rows. Fit the model again, which names a "
            "way out."
        )


def defaults(models: Sequence[SavedModel]) -> dict[str, Any]:
    """Fields of a `Mapping` by which new forecasts are read as the models' own were.

    They are the plan and the columns, and the station and lead where all models agree.
    """
    known: dict[str, set[Any]] = {
        "station": {m.station for m in models},
        "lead": {m.lead for m in models},
    }
    sole = {name: next(iter(values)) for name, values in known.items() if len(values) == 1}
    expected = tuple(dict.fromkeys(name for m in models for name in m.sources))
    return sole | {"expected": expected, "model_plan": models[0].plan}


def predictions(models: Sequence[SavedModel], archive: Archive) -> tuple[pd.DataFrame, list[str]]:
    """A probability for each row that has a model, and notes on the rows that get none.

    With several thresholds, a row becomes one for each, which the last column names.
    """
    by_place: dict[tuple[str, int], list[SavedModel]] = {}
    for model in models:
        earlier = by_place.get((model.station, model.lead), []) if model.ladder else []
        by_place[model.station, model.lead] = [*earlier, model]
    places = [(name, lead) for name in archive.stations for lead in archive.leads(name)]
    if not (matched := [place for place in places if place in by_place]):
        raise InputError(
            f"The model is for {_listed(list(by_place))}, but the data is for {_listed(places)}. "
            "Give the data the same station and lead, or fit a model for it."
        )
    tables, notes, warnings = [], [], []
    for place in matched:
        own, rows = by_place[place], archive.rows(*place)
        if not archive.dated and any(not item.sources for item in own[0].inputs):
            raise InputError("The model needs the season, but the data has no dates. Add them.")
        tables.append(_table(archive, own, rows))
        warnings += [own[0].months_warning(archive, rows), own[0].range_warning(archive, rows)]
        warnings += [model.turn_warning(archive, rows) for model in own]
    table = pd.concat(tables, ignore_index=True)
    used = [model for place in matched for model in by_place[place]]
    events = dict.fromkeys(model.event_name for model in used)
    notes.append(f"The probabilities are of {' or '.join(events)}.")
    if rough := dict.fromkeys(model.event_name for model in used if model.stand_in):
        notes.append(
            f"Training had too few events for a model of {joined(list(rough))}: those "
            "probabilities are scaled from another threshold, and are rough."
        )
    if any(model.simulated for model in used):
        notes.append("The model was trained on simulated data.")
    if only := dict.fromkeys(word for model in used for word in model.only):
        notes.append(f"The model was fitted on only {listed(only)}.")
    if without := dict.fromkeys(word for model in used for word in model.without):
        notes.append(f"The model was fitted without {listed(without)}.")
    if unmatched := [place for place in places if place not in by_place]:
        notes.append(f"There is no model for {_listed(unmatched)}, so those rows are left out.")
    if empty := int(table["probability"].isna().sum()):
        notes.append(f"{empty:,} of {len(table):,} rows lack an input, and have no probability.")
    return table, [*notes, *filter(None, dict.fromkeys(warnings))]


def _table(archive: Archive, models: Sequence[SavedModel], rows: pd.DataFrame) -> pd.DataFrame:
    """The probabilities of one place's models, by row and then by threshold."""
    first, count = models[0], len(models)
    dates = rows["date"].dt.date.to_numpy().repeat(count) if archive.dated else None
    chances = np.column_stack([model.predict(rows) for model in models]).ravel()
    columns = {"station": first.station, "date": dates, "lead_h": first.lead}
    table = pd.DataFrame(columns | {"probability": chances})
    if first.ladder:
        table["threshold"] = np.tile([model.event.threshold for model in models], len(rows))
    return table


def _listed(places: Sequence[tuple[str, int]]) -> str:
    more = f" and {len(places) - 4} more" if len(places) > 4 else ""
    return "; ".join(place_name(*place) for place in places[:4]) + more
