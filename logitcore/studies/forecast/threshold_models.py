"""One lead's models for several thresholds, and the probabilities that they give together."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import pandas as pd

from logitcore.inputs.cases import Cases
from logitcore.inputs.data_warnings import FEW_EVENTS
from logitcore.inputs.features import Array, base_values
from logitcore.inputs.setup import Event
from logitcore.models import thresholds
from logitcore.models.model import Model
from logitcore.validation.climatology import seasonal_climatology
from logitcore.validation.cross_validation import seasonal_reference
from logitcore.validation.intervals import Estimate
from logitcore.validation.sample_size import rarer_count
from logitcore.validation.tuning import Tuning

Verdict = Literal["better", "unclear", "no better", "too few events"]
SLIGHT = 0.02  # of skill: less is of no use
UNKNOWN = Estimate(np.nan, np.nan, np.nan)


def verdict(skill: Estimate) -> Verdict:
    """Whether a skill beats the usual chance. What a short record cannot show may yet be there."""
    if np.isnan(skill.value):
        return "too few events"
    if skill.low > 0:
        return "better"
    return "no better" if skill.value < SLIGHT else "unclear"


@dataclass(frozen=True, eq=False)
class ThresholdModels:
    """A lead's models and skills, by event."""

    samples: dict[Event, Cases]
    """The same days with each event's outcomes, in order of threshold."""
    models: dict[Event, Model]
    """For events with enough days of both kinds. Failing all, for one at the median."""
    skills: dict[Event, Estimate]
    stand_ins: dict[Event, thresholds.StandIn]
    """For the other events, if there is any model."""

    @classmethod
    def of(
        cls, cases: Cases, tunings: dict[Event, Tuning], score: str = "ignorance"
    ) -> "ThresholdModels":
        obs = cases.rows["obs"].to_numpy()

        def sample(event: Event) -> Cases:
            return replace(cases, y=event.happens(obs).astype(float))

        samples = {
            event: sample(event) for event in sorted(tunings, key=thresholds.threshold_order)
        }
        models, skills = {}, dict.fromkeys(samples, UNKNOWN)
        for event in filter(lambda event: _has_enough(samples[event].y), samples):
            models[event], skills[event] = _fit(samples[event], tunings[event], score)
        if not models and _has_enough(sample(median := Event(float(np.median(obs)))).y):
            models[median] = Model.of(sample(median), Tuning())
        stand_ins = {}
        for event in samples:
            if models and event not in models:
                source = _nearest(models, event)
                training = models[source].log_odds(cases.base)
                stand_ins[event] = thresholds.StandIn.fitted(event, source, obs, training)
        return cls(samples, models, skills, stand_ins)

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
        if not self.models:
            usual = {event: self.usual(event, rows) for event in self.samples}
            return thresholds.made_monotone(usual, firm=())
        base = base_values(next(iter(self.samples.values())).inputs, rows)
        log_odds = {event: model.log_odds(base) for event, model in self.models.items()}
        return thresholds.in_order(self.samples, log_odds, self.stand_ins)


def _nearest(events: Iterable[Event], to: Event) -> Event:
    return min(events, key=lambda event: abs(event.threshold - to.threshold))


def _has_enough(y: Array) -> bool:
    return rarer_count(y) >= FEW_EVENTS


def _fit(cases: Cases, tuning: Tuning, score: str) -> tuple[Model, Estimate]:
    """Explore's model, and its skill over climatology or its seasonal form, whichever is better."""
    model = Model.of(cases, tuning, score)
    if not cases.dated:
        return model, model.held_out.skill()
    references = model.held_out.of_climatology(), seasonal_reference(cases)
    return model, model.held_out.skill(over=min(references, key=lambda r: r.scores().mean()))
