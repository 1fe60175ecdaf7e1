"""Models for a file: a place's entries for its thresholds, and what speaks against them."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from logitcore.archives.archive import Archive
from logitcore.archives.findings import Note
from logitcore.errors import InputError
from logitcore.inputs import sets
from logitcore.inputs.cases import Cases, select_cases, usable_days
from logitcore.inputs.data_warnings import leakage_warnings, notes_and_warnings, stray_cell_warnings
from logitcore.inputs.setup import Event, Setup
from logitcore.models import behaviour, saved
from logitcore.models.model import Model
from logitcore.models.saved.writing import Record, stand_in_record
from logitcore.validation.curve import validation_curve
from logitcore.validation.influence import one_day_note
from logitcore.validation.intervals import skill_interval
from logitcore.validation.tuning import RECOMMENDED_TUNING, Tuning

CLEAR_GAP = 0.02  # of skill: less is not worth a warning, however sure
LARGE = 50_000_000  # days × inputs², from which the dashboard's model is only sketched
MOST_NAMED = 4


@dataclass(frozen=True)
class Shortfall:
    """The skills of a model and of the dashboard's, where that is clearly the better."""

    place: str
    skill: float
    recommended: float


@dataclass(frozen=True, eq=False)
class Fitted:
    """A place's entries for the model file."""

    records: list[Record]
    turns: dict[Setup, tuple[behaviour.Turn, Note]]
    """Each turn with its warning, by the set-up of its model."""
    shortfall: Shortfall | None


def fit_place(
    archive: Archive,
    setup: Setup,
    tuning: Tuning,
    more: tuple[tuple[Event, Tuning], ...] = (),
    score: str = "ignorance",
    compare: bool = False,
) -> tuple[Fitted, list[str]]:
    """The models of the set-up's event and of `more` events, and notes.

    With `compare`, the first that has a model of its own is tried against the dashboard's.
    """
    tunings = dict(more) | {setup.event: tuning}
    if len(tunings) > 1:
        cases, models, records, warnings = _several(archive, setup, tunings, score)
    else:
        cases = select_cases(archive, setup)
        models = {setup.event: Model.of(cases, tuning, score)}
        records = [saved.record(archive, setup, models[setup.event], cases)]
        warnings = list(cases.warnings)
    turns = {}
    for event, model in models.items():
        which = f"For {event.describe(archive)}: " if len(tunings) > 1 else ""
        held_out = replace(model.held_out, score=model.fit.score)
        warnings += [which + warning for warning in one_day_note(held_out, cases.rows["date"])]
        if turn := behaviour.turn_of(archive, cases, event, model):
            one = replace(setup, event=event)
            turns[one] = turn, behaviour.turn_warning(archive, one, cases.inputs, turn)
    shortfall = None
    if compare:
        event, model = next(iter(models.items()))
        with suppress(InputError):  # Then the dashboard has no model to offer.
            shortfall = _shortfall(archive, replace(setup, event=event), cases, model)
        if shortfall and len(tunings) > 1:
            shortfall = replace(shortfall, place=f"{setup.place}, {event.describe(archive)}")
    return Fitted(records, turns, shortfall), notes_and_warnings(cases.notes, warnings, setup.place)


def turns_warning(
    archive: Archive, places: Sequence[Fitted], but: Setup | None = None
) -> Note | None:
    """One warning for all models that turn, `but` for one. It gives the worst in full."""
    turns = {one: found for place in places for one, found in place.turns.items() if one != but}
    if not turns:
        return None
    worst = max(turns, key=lambda one: np.ptp(turns[one][0].chances))
    _, warning = turns.pop(worst)
    others = []
    for one, (turn, _) in turns.items():
        event = "" if one.event == worst.event else f", for {one.event.describe(archive)}"
        others.append(f"{one.place}{event} ({turn.where})")
    likewise = f"Likewise at {in_short(others)}." if others else ""
    way_out = f"{warning.way_out} {likewise}".strip()
    return Note(f"{worst.place}: {warning.finding}", *warning.remedies, way_out=way_out)


def in_short(names: Sequence[str]) -> str:
    """The first few of these places, and how many more there are."""
    more = f" and {len(names) - MOST_NAMED:,} more" if len(names) > MOST_NAMED else ""
    return "; ".join(names[:MOST_NAMED]) + more


def _several(
    archive: Archive, setup: Setup, tunings: dict[Event, Tuning], score: str
) -> tuple[Cases, dict[Event, Model], list[Record], list[str]]:
    """The cases, the models that give the chances, the entries and warnings.

    As on the Forecast page, the usual amounts are fitted too: they lend a rare event their model,
    and take part in keeping the order.
    """
    # Imported here, so that a fit of one threshold does not wait for the Forecast page's code.
    from logitcore.studies.forecast.threshold_models import ThresholdModels
    from logitcore.studies.forecast.thresholds import usual_events

    inputs, rows, base, notes = usable_days(archive, setup)
    obs, tuning = rows["obs"].to_numpy(), tunings[setup.event]
    cases = Cases(inputs, rows, base, np.empty(0), tuple(notes), dated=archive.dated)
    usual = tuning if isinstance(tuning.bound, str) else Tuning(tuning.penalty)
    if len(obs):
        fits = ThresholdModels.of(
            cases, dict.fromkeys(usual_events(archive), usual) | tunings, score
        )
    if not len(obs) or not fits.models:
        raise InputError(
            f"{setup.place} has too few {archive.nouns.cases} on either side of every threshold "
            "to fit several together. Use more data, or save one threshold."
        )
    records, models = [], {}
    warnings = list(stray_cell_warnings(archive, setup, inputs, rows))
    for event, sample in fits.samples.items():
        one = replace(setup, event=event)
        if stand_in := fits.stand_ins.get(event):
            entry = stand_in_record(archive, one, stand_in, sample)
        else:
            entry = saved.record(archive, one, fits.models[event], sample)
        records.append(entry if event in tunings else entry | {"supporting": True})
        if event not in tunings:
            continue
        source = stand_in.source if stand_in else event
        models[source] = fits.models[source]
        warnings += leakage_warnings(archive, inputs, base, sample.y, obs)
        if stand_in:
            count = f"{sample.y.sum():,.0f} of {len(obs):,} {archive.nouns.cases}"
            has = "Only {} have {}" if sample.y.mean() < 0.5 else "As many as {} have {}"
            warnings.append(
                f"{has.format(count, event.describe(archive))}, so it has no model of its own. Its "
                f"chances are scaled from {source.describe(archive)}: they are rough, and their "
                "skill is unknown."
            )
    for event in fits.models.keys() - fits.samples.keys():  # The median, where all else failed.
        sample = replace(cases, y=event.happens(obs).astype(float))
        entry = saved.record(archive, replace(setup, event=event), fits.models[event], sample)
        records.append(entry | {"supporting": True})
    return cases, models, records, warnings


def _shortfall(archive: Archive, setup: Setup, cases: Cases, model: Model) -> Shortfall | None:
    """Compares the two models day by day, on the unseen days that both have."""
    setup = setup.with_set(sets.RECOMMENDED)
    theirs, score = select_cases(archive, setup), model.fit.score
    coarse = theirs.base.size * len(theirs.inputs) >= LARGE
    curve = validation_curve(archive, setup, RECOMMENDED_TUNING.penalty, coarse)
    rival = Model.on(curve, RECOMMENDED_TUNING.bound).held_out
    _, ours, same = np.intersect1d(cases.rows["date"], theirs.rows["date"], return_indices=True)
    if not ours.size:
        return None
    paired = rival.scores(score)[same], model.held_out.scores(score)[ours]
    found = Shortfall(setup.place, model.skill.value, rival.skill(score).value)
    is_sure = skill_interval(*paired, rival.y[same], archive.dated).low > 0
    return found if is_sure and found.recommended - found.skill >= CLEAR_GAP else None
