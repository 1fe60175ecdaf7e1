"""One day's probabilities, each with the usual chance and the skill that its lead has shown."""

from dataclasses import dataclass, replace
from datetime import datetime
from itertools import compress
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import expit

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.fitting import SCORES
from logitcore.models import leaving_out, sets
from logitcore.models.held_out import FEWEST_DAYS, fair_reference
from logitcore.models.inputs import Array, base_values, groups_of, outside
from logitcore.models.intervals import Estimate, skill_interval
from logitcore.models.model import Model
from logitcore.models.recipe import Recipe
from logitcore.models.setup import FEW_EVENTS, Cases, Event, Setup, giveaways, usable_days
from logitcore.models.sweep import sweep_of
from logitcore.studies.forecast import ladder
from logitcore.studies.forecast.raw import Raw, raw_forecast
from logitcore.studies.forecast.usual import usual_chance, usual_in_folds
from logitcore.studies.what_if import season_reach

Verdict = Literal["better", "unclear", "no better", "too few events"]
SLIGHT = 0.02  # of skill: less is of no use
NEAR = 14  # days of the calendar
UNKNOWN = Estimate(np.nan, np.nan, np.nan)


@dataclass(frozen=True)
class Chance:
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
        if np.isnan(self.own):
            return "too few events"
        if self.skill.low > 0:
            return "better"
        return "unclear" if self.skill.value >= SLIGHT else "no better"

    @property
    def moved(self) -> bool:
        """Whether keeping the thresholds in order changed the whole per cent."""
        return not np.isnan(self.own) and round(self.own, 2) != round(self.probability, 2)


@dataclass(frozen=True, eq=False)
class Day:
    setup: Setup
    """What was trained on, from its first usable day, and without what this day lacks."""
    date: datetime
    chances: dict[Event, Chance]
    raw: Raw | None
    obs: float
    days: int
    """How many were trained on."""
    lacking: str
    """Inputs that this day has no value for, and that its models do without."""
    beyond: str
    """Inputs in use that lie outside the training days' range."""
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def chance(self) -> Chance:
        return self.chances[self.setup.event]


def forecast_day(
    archive: Archive, setup: Setup, when: datetime, recipe: Recipe, more: tuple[Event, ...] = ()
) -> Day:
    """For the set-up's event, the usual amounts and `more`. A given μ is for the set-up's alone."""
    rows = archive.rows(setup.station, setup.lead)
    day = rows[rows["date"] == when].iloc[:1]
    setup, cases, lacking = _training(archive, setup, day)
    obs, base = cases.rows["obs"].to_numpy(), base_values(cases.inputs, day)
    events = sorted({setup.event, *ladder.usual_events(archive), *more}, key=ladder.rung)
    samples = {event: replace(cases, y=event.happens(obs).astype(float)) for event in events}
    fits = {
        event: _fit(sample, recipe if event == setup.event else Recipe(recipe.penalty))
        for event, sample in samples.items()
        if _rarer(sample.y) >= FEW_EVENTS
    }
    models = {event: model for event, (model, _) in fits.items()}
    own = {event: float(expit(model.log_odds(base)[0])) for event, model in models.items()}
    if len(own) < len(events):
        models = models or _at_the_median(cases)
    stand_ins = {e: _stand_in(e, models, samples[e], day, base) for e in events if e not in own}
    # A stand-in gives way: it weighs next to nothing.
    final = ladder.uncrossed(own | stand_ins, {e: 1.0 if e in own else 1e-9 for e in events})
    chances = {
        event: Chance(
            final[event],
            float(np.clip(usual_chance(sample, day["date"]), ladder.LEAST, 1 - ladder.LEAST)),
            fits[event][1] if event in fits else UNKNOWN,
            int(sample.y.sum()),
            own.get(event, np.nan),
        )
        for event, sample in samples.items()
    }
    used = np.any([np.zeros(base.size), *(model.fit.coef for model in models.values())], axis=0)
    return Day(
        setup,
        when,
        chances,
        raw_forecast(archive, day),
        float(day["obs"].iloc[0]),
        len(obs),
        lacking,
        groups_of(cases.inputs, _beyond(cases, day, base[0]) & used),
        cases.notes,
        giveaways(archive, cases.inputs, cases.base, samples[setup.event].y, obs),
    )


def _training(archive: Archive, setup: Setup, day: pd.DataFrame) -> tuple[Setup, Cases, str]:
    """The outcomes `y` are yet to be set."""
    place = f"{day['date'].iloc[0]:%Y-%m-%d} ({setup.place})"
    inputs, rows, base, notes = usable_days(archive, setup)
    absent = ~np.isfinite(base_values(inputs, day)[0])
    if not any(item.sources for item in compress(inputs, ~absent)):
        raise InputError(f"The run has no values for {place}.")
    if lacking := groups_of(inputs, absent):
        names = [item.name for item in compress(inputs, absent)]
        words = leaving_out.adding(sets.resolve(archive, setup.inputs), setup.without, names)
        setup = replace(setup, without=tuple(sorted(words)))
        inputs, rows, base, notes = usable_days(archive, setup)
    if len(rows) < FEWEST_DAYS:
        raise InputError(
            f"A forecast for {place} needs {FEWEST_DAYS} earlier days to learn from, and has "
            f"{len(rows)}. Choose a later week, a longer period or inputs with fewer gaps."
        )
    first, last = (rows["date"].iloc[at].date() for at in (0, -1))
    cases = Cases(inputs, rows, base, np.empty(0), tuple(notes))
    return replace(setup, start=first, end=last), cases, lacking


def _beyond(cases: Cases, day: pd.DataFrame, base: Array) -> NDArray[np.bool_]:
    """The season goes round, so it has gaps and no ends."""
    season = season_reach(cases.rows, day)
    new_season = any(low + NEAR < season.own < high - NEAR for low, high in season.unseen)
    beyond = outside(base, cases.base.min(axis=0), cases.base.max(axis=0))
    return np.where([bool(item.sources) for item in cases.inputs], beyond, new_season)


def _rarer(y: Array) -> float:
    return min(y.sum(), len(y) - y.sum())


def _fit(cases: Cases, recipe: Recipe) -> tuple[Model, Estimate]:
    """Explore's model. Its skill is over the base rate or the season's, whichever does better."""
    found = sweep_of(cases, recipe.penalty)
    model, score = found.model(found.bound(recipe.bound)), SCORES["ignorance"].of_log_odds
    log_odds, base_rate = found.judge.unseen(model.fit)
    daily = score(log_odds, cases.y)
    rivals = fair_reference(daily, base_rate, cases.y), score(usual_in_folds(cases), cases.y)
    return model, skill_interval(daily, min(rivals, key=np.mean), cases.y)


def _at_the_median(cases: Cases) -> dict[Event, Model]:
    obs = cases.rows["obs"].to_numpy()
    y = (event := Event(float(np.median(obs)))).happens(obs).astype(float)
    return {event: Recipe().fit(replace(cases, y=y))} if _rarer(y) >= FEW_EVENTS else {}


def _stand_in(
    event: Event, models: dict[Event, Model], cases: Cases, day: pd.DataFrame, base: Array
) -> float:
    if not models:
        return usual_chance(cases, day["date"])
    nearest = min(models, key=lambda other: abs(other.threshold - event.threshold))
    training, today = (
        models[nearest].log_odds(values) * (-1 if nearest.below else 1)
        for values in (cases.base, base)
    )
    return ladder.borrowed(event, cases.rows["obs"].to_numpy(), training, today[0])
