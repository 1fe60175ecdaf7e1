"""What the single run adds to the ensemble: the model with it, over the model without it."""

from dataclasses import dataclass, replace

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.inputs import input_selection, sets
from logitcore.inputs.features import Input
from logitcore.inputs.setup import Setup
from logitcore.studies import shared_model, skill
from logitcore.studies.cache import cached
from logitcore.studies.importance.change import Verdict, loss_of, verdict_on
from logitcore.studies.importance.contributions import ENSEMBLE, RUN, part_of
from logitcore.validation.intervals import Estimate
from logitcore.validation.measure import Measure
from logitcore.validation.tuning import Tuning


@dataclass(frozen=True, eq=False)
class RunGain:
    """The skill with the run and without it, on the days that both models have."""

    whole: skill.Assessment
    days: int
    with_run: float
    without_run: float
    gain: Estimate
    verdict: Verdict


def with_both(archive: Archive, setup: Setup) -> Setup | None:
    """The set-up if it has a run and an ensemble, or else the recommended set if that has."""
    for one in (setup, setup.with_set(sets.RECOMMENDED)):
        if {RUN, ENSEMBLE} <= {part_of(item, archive) for item in _inputs(archive, one)}:
            return one
    return None


def without_run(archive: Archive, setup: Setup) -> Setup:
    """The set-up with the run of every variable knocked out."""
    run = [item.name for item in _inputs(archive, setup) if part_of(item, archive) == RUN]
    words = input_selection.adding(sets.resolve(archive, setup.inputs), setup.without, run)
    return replace(setup, without=words)


def run_gain(archive: Archive, setup: Setup, tuning: Tuning, measure: Measure) -> RunGain:
    """Both models are Explore's; for `cached`.

    Importance refits at the whole model's λ instead. A verdict that it does not share hangs on
    how the model is tuned, and so counts as unclear.
    """
    refits = shared_model.refits(archive, setup, tuning)
    parts = [part_of(item, archive) for item in refits.cases.inputs]
    if not {RUN, ENSEMBLE} <= set(parts):
        raise InputError(f"{setup.place} has no run beside an ensemble to compare.")
    whole, rest = (
        cached(skill.assess_by, archive, one, tuning, measure)
        for one in (setup, without_run(archive, setup))
    )
    if not (pair := skill.on_common_days(whole, rest)):
        raise InputError(f"{setup.place} has too little data with the run to compare.")
    full = pair[0]
    less = replace(pair[1], reference=full.reference, climatology=full.climatology)
    refitted = refits.without(j for j, part in enumerate(parts) if part == RUN)
    gain, found = loss_of(full, less), full.skill()
    verdict = verdict_on(gain, found)
    if verdict != verdict_on(loss_of(whole.held_out, whole.yardstick.on(refitted)), found):
        verdict = "unclear"
    return RunGain(whole, len(full.y), found.value, found.value - gain.value, gain, verdict)


def _inputs(archive: Archive, setup: Setup) -> tuple[Input, ...]:
    return input_selection.remaining(archive, setup.inputs, setup.without, setup.only)
