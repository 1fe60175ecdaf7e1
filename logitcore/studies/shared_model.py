"""The one model that every view of a set-up shows, on a curve that is computed once."""

from dataclasses import dataclass

from logitcore.archives import Archive
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.models import behaviour
from logitcore.models.model import Model
from logitcore.studies.cache import cached
from logitcore.validation import references
from logitcore.validation.comparison import disagreement
from logitcore.validation.curve import ValidationCurve, validation_curve
from logitcore.validation.held_out import HeldOut
from logitcore.validation.influence import one_day_warning
from logitcore.validation.measure import USUAL_MEASURE, Measure, Yardstick, yardstick
from logitcore.validation.references import CLIMATOLOGY, SEASONAL, Reference
from logitcore.validation.refits import Refits
from logitcore.validation.tuning import Tuning
from logitcore.words import points, span

STRONG_SEASON = 0.10  # the calendar's own skill, from which a skill against climatology flatters


@dataclass(frozen=True)
class Chosen:
    """The model that every page shows, with its bound and the curve that it lies on."""

    curve: ValidationCurve
    mu: float
    model: Model


def chosen(archive: Archive, setup: Setup, tuning: Tuning, coarse: bool = False) -> Chosen:
    """The model that this tuning chooses or, for a first sketch, that of the `coarse` curve."""
    found = cached(validation_curve, archive, setup, tuning.penalty, coarse)
    mu = found.bound(tuning.bound)
    return Chosen(found, mu, cached(model_at, archive, setup, tuning.penalty, coarse, mu))


def model_at(archive: Archive, setup: Setup, penalty: str, coarse: bool, mu: float) -> Model:
    """The model at this bound, on the shared curve."""
    return Model.on(cached(validation_curve, archive, setup, penalty, coarse), mu)


def refits(
    archive: Archive,
    setup: Setup,
    tuning: Tuning,
    coarse: bool = False,
    by: Yardstick | None = None,
) -> Refits:
    """Refits of the model that this tuning chooses, on the shared curve."""
    curve = cached(validation_curve, archive, setup, tuning.penalty, coarse)
    return Refits.of(select_cases(archive, setup), tuning, curve, by)


def offered_references(archive: Archive, setup: Setup) -> dict[str, Reference]:
    """The references that the set-up's days have, for `cached`."""
    return references.offered(archive, setup.event, select_cases(archive, setup))


def yardstick_of(archive: Archive, setup: Setup, measure: Measure) -> Yardstick:
    """The measure on the set-up's days, computed once. Climatology's needs no look at them."""
    if measure.reference == CLIMATOLOGY:
        return Yardstick(references.climatology(archive), measure.score)
    return cached(yardstick, archive, setup, measure)


def one_day_note(curve: ValidationCurve, held_out: HeldOut, measure: Yardstick) -> str | None:
    """A warning if a single day makes much of the score of these forecasts of the curve's days."""
    return one_day_warning(measure.on(held_out), curve.dates_compared(measure), curve.nouns)


def model_warnings(
    archive: Archive, setup: Setup, tuning: Tuning, measure: Measure = USUAL_MEASURE
) -> tuple[str, ...]:
    """All reasons not to trust the shared model or its skill, with no "Warning:" before them."""
    found = chosen(archive, setup, tuning)
    one_day = one_day_note(found.curve, found.model.held_out, yardstick_of(archive, setup, measure))
    return tuple(
        filter(None, [*found.curve.warnings, turn_note(archive, setup, found.model), one_day])
    )


def turn_note(archive: Archive, setup: Setup, model: Model) -> str | None:
    """A warning, with its remedy, if the chance of this model of the set-up turns the wrong way."""
    cases = cached(select_cases, archive, setup)
    turn = behaviour.turn_of(archive, cases, setup.event, model)
    return behaviour.turn_warning(archive, setup, cases.inputs, turn) if turn else None


def seasonal_yardstick(archive: Archive, setup: Setup, measure: Measure) -> Yardstick | None:
    """Seasonal climatology, if the calendar alone gains much on the measure's climatology."""
    if measure.reference != CLIMATOLOGY or not references.has_season(select_cases(archive, setup)):
        return None
    seasonal = cached(yardstick, archive, setup, Measure(SEASONAL, measure.score))
    calendar = seasonal.forecast
    return seasonal if calendar and calendar.skill(measure.score).value >= STRONG_SEASON else None


def seasonal_note(archive: Archive, setup: Setup, held_out: HeldOut, measure: Measure) -> str:
    """The skill of the set-up's `held_out` against its `seasonal_yardstick` in words, or ""."""
    seasonal = cached(seasonal_yardstick, archive, setup, measure)
    if not (seasonal and seasonal.forecast):
        return ""
    calendar, skill = seasonal.forecast.skill(measure.score), seasonal.on(held_out).skill()
    return (
        f"The calendar alone has a skill of {points(calendar.value)} here. Against seasonal "
        f"climatology, the model's skill is {points(skill.value)} ({span(skill.low, skill.high)})."
    )


def disagreement_of(archive: Archive, setup: Setup, penalty: str, measure: Measure) -> str | None:
    """A warning if the paper's criteria pick a poor bound here, for `cached`."""
    curve = cached(validation_curve, archive, setup, penalty, False)
    return disagreement(curve, yardstick_of(archive, setup, measure))
