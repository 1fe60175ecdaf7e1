"""The day and the changes that a user asks for, checked; and those that What if opens on."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.arguments import as_day, finite, one_of
from logitcore.errors import InputError
from logitcore.inputs.cases import Cases, select_cases
from logitcore.inputs.periods import in_months
from logitcore.inputs.setup import Setup
from logitcore.models.model import Model
from logitcore.studies.what_if.attribution import notable_days
from logitcore.studies.what_if.perturbation import PARTS, Dial, dials
from logitcore.studies.what_if.sensitivity import ranked_dials
from logitcore.studies.what_if.variable_dials import variable_dials
from logitcore.validation import references

MOST_DIALS = 16


class Changes(NamedTuple):
    """The last arguments of `perturbed_day`."""

    levels: Mapping[Dial, float]
    spread: float
    when: date | None


class DialOffer(NamedTuple):
    """The dials that a day has."""

    felt: list[Dial]
    """Those that the model responds to, the strongest first."""
    idle: list[Dial]
    first: list[Dial]
    """Those of the `felt` that are shown unasked: one for each variable, up to MOST_DIALS."""


def checked_changes(
    archive: Archive,
    model: Model,
    training: Cases,
    forecasts: Mapping[str, float] | None,
    plain: Mapping[str, float] | None,
    spread: float,
    season: date | str | None,
    move: str,
) -> Changes:
    """The changes that these arguments of `Study.probability` ask for. `plain` is its `dials`."""
    part = one_of(move, PARTS, "move")
    levels = _levels("dials", plain, dials(archive, model, part))
    if forecasts is not None:
        whole = _levels("forecasts", forecasts, variable_dials(archive, training.rows, part))
        if twice := [dial.label for dial in whole if overlaps(dial, levels)]:
            raise InputError(f"{twice[0]} is set in both forecasts and dials. Keep one of them.")
        levels |= whole
    return Changes(levels, finite(spread, "spread", 0), as_day(season, "season"))


def _levels(keyword: str, given: object, offered: Iterable[Dial]) -> dict[Dial, float]:
    if not isinstance(given, Mapping | None):
        raise InputError(
            f'{keyword} must map names to levels, as {{"mslp": 990}}; got {given!r:.80}.'
        )
    known = {dial.name: dial for dial in offered}
    return {
        known[one_of(name, known, "A dial")]: finite(level, f"The dial {name}")
        for name, level in (given or {}).items()
    }


def overlaps(dial: Dial, others: Iterable[Dial]) -> bool:
    """Whether one of the `others` moves a column of this dial."""
    return any(not set(dial.moved).isdisjoint(other.moved) for other in others)


def complete_rows(archive: Archive, setup: Setup, model: Model) -> pd.DataFrame:
    """The rows of the set-up's station and lead that the model can forecast."""
    rows = archive.rows(setup.station, setup.lead)
    return rows[np.isfinite(model.log_odds_of(rows))]


def day_row(archive: Archive, setup: Setup, model: Model, day: date | str | int) -> pd.DataFrame:
    """The forecasts of a date or a time; without dates, those of a row, counted from 1."""
    rows = complete_rows(archive, setup, model)
    if archive.dated:
        found = rows[rows["date"].dt.date == as_day(day, "day")]
        if len(at_that_time := found[found["date"].map(str) == str(day).replace("T", " ")]):
            found = at_that_time
    else:
        found = rows[rows.index + 1 == day]
    if found.empty:
        raise InputError(
            f"{setup.place} has no complete forecast for {day!r:.80}. Give "
            f"{'another date' if archive.dated else 'the number of a row, from 1'}."
        )
    return found.iloc[:1]


def day_name(archive: Archive, row: pd.DataFrame) -> str | int:
    """The `day` for which `day_row` gives this one row."""
    if archive.dated:
        return str(row["date"].iloc[0]).removesuffix(" 00:00:00")
    return int(row.index[0]) + 1


def reference_probabilities(archive: Archive, setup: Setup, name: str) -> pd.Series:
    """An offered reference's probability on each of the set-up's days that it has, by date."""
    cases = select_cases(archive, setup)
    held_out = references.forecast(name, archive, setup.event, cases)
    return pd.Series(held_out.probability, cases.rows["date"]).dropna()


def starting_days(setup: Setup, model: Model, rows: pd.DataFrame) -> dict[str, int]:
    """The index labels of the `notable_days` among these `complete_rows`."""
    seen = rows[rows["obs"].notna() & in_months(rows["date"], setup.months)]
    y = setup.event.happens(seen["obs"].to_numpy()).astype(float)
    return {key: seen.index[place] for key, place in notable_days(model, seen, y).items()}


def dial_offer(
    archive: Archive,
    model: Model,
    training: Cases,
    day: pd.DataFrame,
    part: str,
    plain: Iterable[Dial] = (),
) -> DialOffer:
    """The dials of the one-row `day`. `part` is a key of PARTS.

    The `plain` dials take the place of those that move the same columns.
    """
    plain, present = list(plain), set(day.columns[day.iloc[0].notna()])
    own = [d for d in variable_dials(archive, training.rows, part) if not overlaps(d, plain)]
    every = [dial for dial in (*plain, *own) if not present.isdisjoint(dial.columns)]
    felt = ranked_dials(model, training, every)
    # A dial for a spread or a difference leads only where the variable's own has no effect.
    whole, moving = {dial.name for dial in felt}, set(felt)
    leading = [dial for dial in felt if dial.name == dial.variable or dial.variable not in whole]
    idle = [dial for dial in every if dial not in moving]
    return DialOffer(list(dict.fromkeys([*leading, *felt])), idle, leading[:MOST_DIALS])


def with_families(shown: list[Dial], offered: list[Dial]) -> list[Dial]:
    """The `shown` dials in the order `offered`, with a category's switches all together.

    They come together, since one turns the others off.
    """
    families = {dial.family for dial in shown} - {None}
    kin = [dial for dial in offered if dial in shown or dial.family in families]
    places = {dial.family or dial.name: kin.index(dial) for dial in reversed(kin)}
    return sorted(kin, key=lambda dial: places[dial.family or dial.name])
