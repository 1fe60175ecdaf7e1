"""A saved model's forecasts for new days."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit

from logitcore.archives.archive import Archive
from logitcore.archives.files.plan.plan import Plan
from logitcore.archives.findings import WARNING
from logitcore.errors import InputError
from logitcore.inputs.features import (
    Array,
    Input,
    base_values,
    groups_of,
    outside,
    with_squares,
)
from logitcore.inputs.periods import in_months, months_label
from logitcore.inputs.setup import Event, place_name
from logitcore.validation.intervals import Estimate
from logitcore.words import listed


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
    intercept: float
    inputs: tuple[Input, ...]
    numbers: Array
    """A column an input. The rows are centre, mean, scale, coef, low and high."""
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

    def predict(self, rows: pd.DataFrame) -> Array:
        """The final probabilities from forecast columns; NaN for a row that lacks an input."""
        centre, mean, scale, coef, *_ = self.numbers
        X = with_squares(self.inputs, base_values(self.inputs, rows), centre)
        return expit(self.intercept + (X - mean) / scale @ coef)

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
        *_, low, high = self.numbers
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
    """A probability for each row that has a model, and notes on the rows that get none."""
    by_place = {(model.station, model.lead): model for model in models}
    places = [(name, lead) for name in archive.stations for lead in archive.leads(name)]
    if not (matched := [place for place in places if place in by_place]):
        raise InputError(
            f"The model is for {_listed(list(by_place))}, but the data is for {_listed(places)}. "
            "Give the data the same station and lead, or fit a model for it."
        )
    tables, notes, warnings = [], [], []
    for place in matched:
        model, rows = by_place[place], archive.rows(*place)
        if not archive.dated and any(not item.sources for item in model.inputs):
            raise InputError("The model needs the season, but the data has no dates. Add them.")
        dates = rows["date"].dt.date if archive.dated else None
        keys = {"station": model.station, "date": dates, "lead_h": model.lead}
        tables.append(pd.DataFrame(keys | {"probability": model.predict(rows)}))
        warnings += [model.months_warning(archive, rows), model.range_warning(archive, rows)]
    table = pd.concat(tables, ignore_index=True)
    events = dict.fromkeys(by_place[place].event_name for place in matched)
    notes.append(f"The probabilities are of {' or '.join(events)}.")
    if any(by_place[place].simulated for place in matched):
        notes.append("The model was trained on simulated data.")
    if only := dict.fromkeys(word for place in matched for word in by_place[place].only):
        notes.append(f"The model was fitted on only {listed(only)}.")
    if without := dict.fromkeys(word for place in matched for word in by_place[place].without):
        notes.append(f"The model was fitted without {listed(without)}.")
    if unmatched := [place for place in places if place not in by_place]:
        notes.append(f"There is no model for {_listed(unmatched)}, so those rows are left out.")
    if empty := int(table["probability"].isna().sum()):
        notes.append(f"{empty:,} of {len(table):,} rows lack an input, and have no probability.")
    return table, [*notes, *filter(None, dict.fromkeys(warnings))]


def _listed(places: Sequence[tuple[str, int]]) -> str:
    more = f" and {len(places) - 4} more" if len(places) > 4 else ""
    return "; ".join(place_name(*place) for place in places[:4]) + more
