"""One lead's models for several thresholds, and the probabilities that they give together."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import pandas as pd
from scipy.special import expit

from logitcore.fitting import SCORES
from logitcore.inputs.cases import Cases
from logitcore.inputs.data_warnings import FEW_EVENTS
from logitcore.inputs.features import Array, base_values
from logitcore.inputs.setup import Event
from logitcore.models.model import Model
from logitcore.studies.forecast import thresholds
from logitcore.validation.curve import curve_of
from logitcore.validation.folds import fair_reference
from logitcore.validation.intervals import Estimate, skill_interval
from logitcore.validation.seasonal_climatology import seasonal_climatology, seasonal_in_folds
from logitcore.validation.tuning import Tuning

Verdict = Literal["better", "unclear", "no better", "too few events"]
SLIGHT = 0.02  # of skill: less is of no use
UNKNOWN = Estimate(np.nan, np.nan, np.nan)


def verdict(skill: Estimate) -> Verdict:
    """Against climatology. Skill that a short record cannot show may yet be there."""
    if np.isnan(skill.value):
        return "too few events"
    if skill.low > 0:
        return "better"
    return "no better" if skill.value < SLIGHT else "unclear"


@dataclass(frozen=True, eq=False)
class Fits:
    samples: dict[Event, Cases]
    """The same days with each event's outcomes, in order of threshold."""
    models: dict[Event, Model]
    """For events with enough days of both kinds. Failing all, for one at the median."""
    skills: dict[Event, Estimate]

    @classmethod
    def of(cls, cases: Cases, tunings: dict[Event, Tuning]) -> "Fits":
        obs = cases.rows["obs"].to_numpy()

        def sample(event: Event) -> Cases:
            return replace(cases, y=event.happens(obs).astype(float))

        samples = {
            event: sample(event) for event in sorted(tunings, key=thresholds.threshold_order)
        }
        models, skills = {}, dict.fromkeys(samples, UNKNOWN)
        for event in filter(lambda event: _has_enough(samples[event].y), samples):
            models[event], skills[event] = _fit(samples[event], tunings[event])
        if not models and _has_enough(sample(median := Event(float(np.median(obs)))).y):
            models[median] = Tuning().fit(sample(median))
        return cls(samples, models, skills)

    def own(self, event: Event, rows: pd.DataFrame) -> Array:
        """From the event's own model, as on What if. NaN if it has none."""
        model = self.models.get(event)
        return model.predict(rows) if model else np.full(len(rows), np.nan)

    def usual(self, event: Event, rows: pd.DataFrame) -> Array:
        return seasonal_climatology(self.samples[event], rows["date"]).clip(
            thresholds.LEAST, 1 - thresholds.LEAST
        )

    def probabilities(self, rows: pd.DataFrame) -> dict[Event, Array]:
        """For rows that have every input. They never cross."""
        base = base_values(next(iter(self.samples.values())).inputs, rows)
        found = {
            event: expit(self.models[event].log_odds(base))
            if event in self.models
            else self._stand_in(event, rows, base)
            for event in self.samples
        }
        return thresholds.made_monotone(found, firm=self.models)

    def _stand_in(self, event: Event, rows: pd.DataFrame, base: Array) -> Array:
        if not self.models:
            return self.usual(event, rows)
        cases, nearest = self.samples[event], _nearest(self.models, event)
        training, new = (
            self.models[nearest].log_odds(values) * (-1 if nearest.below else 1)
            for values in (cases.base, base)
        )
        return thresholds.proportional_odds_fallback(
            event, cases.rows["obs"].to_numpy(), training, new
        )


def _nearest(events: Iterable[Event], to: Event) -> Event:
    return min(events, key=lambda event: abs(event.threshold - to.threshold))


def _has_enough(y: Array) -> bool:
    return min(y.sum(), len(y) - y.sum()) >= FEW_EVENTS


def _fit(cases: Cases, tuning: Tuning) -> tuple[Model, Estimate]:
    """Explore's model. Its skill is over the base rate or the season's, whichever does better."""
    found = curve_of(cases, tuning.penalty, with_curve=False)
    model, score = found.model(found.bound(tuning.bound)), SCORES["ignorance"].of_log_odds
    log_odds, base_rate = found.judge.unseen(model.fit)
    daily = score(log_odds, cases.y)
    rivals = fair_reference(daily, base_rate, cases.y), *score(seasonal_in_folds(cases), cases.y)
    return model, skill_interval(daily, min(rivals, key=np.mean), cases.y)
