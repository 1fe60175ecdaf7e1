"""One day's probabilities, each with the usual chance and the skill that its lead has shown."""

from dataclasses import dataclass, replace
from datetime import datetime
from itertools import compress

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.inputs import input_selection, sets
from logitcore.inputs.cases import Cases, usable_days
from logitcore.inputs.data_warnings import leakage_warnings
from logitcore.inputs.features import Array, base_values, groups_of, outside
from logitcore.inputs.periods import months_label
from logitcore.inputs.setup import Event, Setup
from logitcore.models import behaviour
from logitcore.studies.forecast import thresholds
from logitcore.studies.forecast.raw import Raw, raw_forecast
from logitcore.studies.forecast.threshold_models import ThresholdModels, Verdict, verdict
from logitcore.studies.what_if import season_range
from logitcore.validation.intervals import Estimate
from logitcore.validation.sample_size import FEWEST_DAYS
from logitcore.validation.tuning import Tuning

NEAR = 14  # days of the calendar


@dataclass(frozen=True)
class Chance:
    """One event's probability on one day, beside its usual chance and its skill."""

    probability: float
    usual: float
    skill: Estimate
    """Against the usual chance, on training days that the fit did not see."""
    events: int
    """The training days with the event."""
    own: float
    """From the event's own model, as on What if. NaN where there are too few events for one."""

    @property
    def verdict(self) -> Verdict:
        return verdict(self.skill)

    @property
    def moved(self) -> bool:
        """Whether keeping the thresholds in order changed the whole per cent."""
        return not np.isnan(self.own) and round(self.own, 2) != round(self.probability, 2)


@dataclass(frozen=True, eq=False)
class Day:
    """One day of a week: a `Chance` for each event, and what it was learned from."""

    setup: Setup
    """What was trained on, from its first usable day, and without what this day lacks."""
    date: datetime
    chances: dict[Event, Chance]
    raw: Raw | None
    obs: float
    trained_on: pd.Series
    """The dates of the training days."""
    inputs: int
    """How many were fitted."""
    lacking: str
    """Inputs that this day has no value for, and that its models do without."""
    beyond: str
    """Inputs in use that lie outside the training days' range."""
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def name(self) -> str:
        return f"{self.date:%a} {self.date.day}"

    @property
    def days(self) -> int:
        return len(self.trained_on)

    @property
    def chance(self) -> Chance:
        return self.chances[self.setup.event]


def forecast_day(
    archive: Archive, setup: Setup, when: datetime, tuning: Tuning, more: tuple[Event, ...] = ()
) -> Day:
    """The forecast valid `when`, for the set-up's event, the usual amounts and `more` events.

    A given μ applies to the set-up's event alone.
    """
    rows = archive.rows(setup.station, setup.lead)
    day = rows[rows["date"] == when].iloc[:1]
    setup, cases, lacking = _training(archive, setup, day)
    obs, base = cases.rows["obs"].to_numpy(), base_values(cases.inputs, day)
    others = dict.fromkeys((*thresholds.usual_events(archive), *more), Tuning(tuning.penalty))
    fits = ThresholdModels.of(cases, others | {setup.event: tuning})
    chances = {
        event: Chance(
            float(probability[0]),
            float(fits.usual(event, day)[0]),
            fits.skills[event],
            int(fits.samples[event].y.sum()),
            float(fits.own(event, day)[0]),
        )
        for event, probability in fits.probabilities(day).items()
    }
    used = np.any([np.zeros(base.size), *(m.fit.coef for m in fits.models.values())], axis=0)
    warnings = leakage_warnings(archive, cases.inputs, cases.base, fits.samples[setup.event].y, obs)
    model = fits.models.get(setup.event)
    turn = behaviour.turn_of(archive, cases, setup.event, model) if model else None
    if turn and turn.is_beyond(base_values(turn.gauges, day))[0]:
        finding = behaviour.turn_warning(archive, setup, cases.inputs, turn)
        warnings += (f"The forecast for {when:%Y-%m-%d} lies beyond a turn. {finding}",)
    if setup.months and when.month not in setup.months:
        warnings += (
            f"Only days in {months_label(setup.months)} were learned from, so the probabilities, "
            f"the usual chance and the skill may be far off in {when:%B}. Choose other months, or "
            "all.",
        )
    return Day(
        setup,
        when,
        chances,
        raw_forecast(archive, day),
        float(day["obs"].iloc[0]),
        cases.rows["date"].copy(),  # so that the other columns are not kept
        len(cases.inputs),
        lacking,
        groups_of(cases.inputs, _beyond(cases, day, base[0]) & used),
        cases.notes,
        warnings,
    )


def _training(archive: Archive, setup: Setup, day: pd.DataFrame) -> tuple[Setup, Cases, str]:
    """The set-up and cases to train on, with no `y` yet; and the inputs that the day lacks."""
    place = f"{day['date'].iloc[0]:%Y-%m-%d} ({setup.place})"
    inputs, rows, base, notes = usable_days(archive, setup)
    absent = ~np.isfinite(base_values(inputs, day)[0])
    if absent.any() and not any(item.sources for item in compress(inputs, ~absent)):
        raise InputError(f"The run has no values for {place}.")
    if lacking := groups_of(inputs, absent):
        names = [item.name for item in compress(inputs, absent)]
        words = input_selection.adding(sets.resolve(archive, setup.inputs), setup.without, names)
        setup = replace(setup, without=tuple(sorted(words)))
        inputs, rows, base, notes = usable_days(archive, setup)
    if len(rows) < FEWEST_DAYS:
        wider = "more months" if setup.months else "a longer period"
        raise InputError(
            f"A forecast for {place} needs {FEWEST_DAYS} earlier days to learn from, and has "
            f"{len(rows)}. Choose a later week, {wider} or inputs with fewer gaps."
        )
    first, last = (rows["date"].iloc[at].date() for at in (0, -1))
    cases = Cases(inputs, rows, base, np.empty(0), tuple(notes))
    return replace(setup, start=first, end=last), cases, lacking


def _beyond(cases: Cases, day: pd.DataFrame, base: Array) -> NDArray[np.bool_]:
    """Which inputs lie outside the training range. The season goes round, so it has gaps."""
    season = season_range(cases.rows, day)
    new_season = any(low + NEAR < season.own < high - NEAR for low, high in season.unseen)
    beyond = outside(base, cases.base.min(axis=0), cases.base.max(axis=0))
    return np.where([bool(item.sources) for item in cases.inputs], beyond, new_season)
