"""The measure of skill: a reference and a score. It never changes a fit."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np
from scipy.special import logit

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.inputs.cases import FEWEST_OF_A_KIND, Cases, select_cases
from logitcore.inputs.setup import Event, Setup
from logitcore.validation import ready_made, references
from logitcore.validation.folds import Mask
from logitcore.validation.held_out import HeldOut
from logitcore.validation.references import CLIMATOLOGY, Reference
from logitcore.validation.sample_size import require_enough
from logitcore.words import listed

SUREST = 0.99  # what a given 100 % counts as under the Ignorance, where one miss would be infinite
MEANINGS = {
    "ignorance": "Ignorance (the log score) measures surprise: it is −ln of the probability that "
    "was given to what happened, in a unit called the nat. It punishes a confident miss hard.",
    "brier": "The Brier score is the squared gap between the probability and what happened, "
    "counted as 1 or 0.",
}


@dataclass(frozen=True)
class Measure:
    """The names of what skill is measured against, and of the score that it is measured in."""

    reference: str = CLIMATOLOGY
    score: str = "ignorance"


USUAL_MEASURE = Measure()


@dataclass(frozen=True, eq=False)
class Yardstick:
    """A measure on one set-up's days."""

    reference: Reference
    score: str
    forecast: HeldOut | None = None
    """The reference's, on the `days`. None for climatology, which every forecast carries along."""
    days: Mask | None = None
    """Those that the reference has, unless it has all."""
    notes: tuple[str, ...] = ()
    """What a caption must say of it."""

    @classmethod
    def of(
        cls,
        archive: Archive,
        event: Event,
        cases: Cases,
        measure: Measure,
        test_from: date | None = None,
    ) -> "Yardstick":
        """For all the cases, or for those from `test_from` on. Refuses a reference they lack."""
        if measure.reference == CLIMATOLOGY:
            return cls(references.climatology(archive), measure.score)
        offered, nouns = references.offered(archive, event, cases), cases.nouns
        if not (reference := offered.get(measure.reference)):
            remarks = ready_made.probabilities(archive, event, cases)[1]
            is_column = measure.reference in archive.rivals
            why = "".join(f"{one} " for one in remarks if is_column and measure.reference in one)
            raise InputError(
                f"These {nouns.cases} have no reference {measure.reference!r:.80} for "
                f"{event.describe(archive)}. {why}Choose from {listed(offered, 20)}."
            )
        forecast, notes = references.forecast(reference.name, archive, event, cases, test_from), []
        days = ~np.isnan(forecast.log_odds)
        if not days.all():
            analysis = f"A comparison with {reference.phrase}"
            require_enough(forecast.y[days], analysis, cases.dated, FEWEST_OF_A_KIND)
            notes.append(f"Only the {days.sum():,} {nouns.cases} that it has are compared.")
            forecast = forecast.take(days)
        column = reference.column
        if archive.rivals.get(column) == column and not ready_made.stated_event(column):
            notes.append(f"The column {column} is assumed to be a probability of this event.")
        limit = logit(SUREST)
        if not reference.is_learned and measure.score == "ignorance":
            forecast = replace(forecast, log_odds=forecast.log_odds.clip(-limit, limit))
            notes.append("As a reference under the Ignorance it is kept between 1 and 99 %.")
        if not forecast.scores(measure.score).mean() > 0:
            raise InputError(
                f"Nothing can gain on {reference.phrase}, which is never wrong on these "
                f"{nouns.cases}. It may be the outcome itself. Choose another reference."
            )
        return cls(reference, measure.score, forecast, None if days.all() else days, tuple(notes))

    @property
    def is_usual(self) -> bool:
        return Measure(self.reference.name, self.score) == USUAL_MEASURE

    @property
    def after_skill(self) -> str:
        """What follows a skill's figure to name the measure, or "" for the usual one."""
        score = "" if self.score == USUAL_MEASURE.score else f" in the {self.score.title()} score"
        return "" if self.is_usual else f" against {self.reference.phrase}{score}"

    def on(self, held_out: HeldOut) -> HeldOut:
        """These forecasts on the compared days, with every score and skill by this measure."""
        compared = held_out if self.days is None else held_out.take(self.days)
        return replace(compared, reference=self.forecast, score=self.score)


def yardstick(archive: Archive, setup: Setup, measure: Measure) -> Yardstick:
    """The measure on the set-up's usable days."""
    return Yardstick.of(archive, setup.event, select_cases(archive, setup), measure)
