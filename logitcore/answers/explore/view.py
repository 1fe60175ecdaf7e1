"""Explore as an answer: what the bound μ does to the coefficients and the skill."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import pandas as pd

from logitcore.answers.answer import Answer
from logitcore.answers.caption import caption, days_of, inputs_of, score_of
from logitcore.answers.explore import scene, sentences
from logitcore.answers.explore.table import along_path
from logitcore.answers.gather import gather
from logitcore.answers.view import View
from logitcore.archives import Archive
from logitcore.drawing.live import Arrival, Exact
from logitcore.drawing.live.spoken import spoken
from logitcore.errors import InputError
from logitcore.inputs.setup import Setup
from logitcore.studies import shared_model
from logitcore.studies.cache import cached
from logitcore.validation.curve import ValidationCurve, validation_curve
from logitcore.validation.tuning import Tuning
from logitcore.words import points

QUESTION = "What does the bound μ do to the coefficients and the skill?"


def view(archive: Archive, setup: Setup, tuning: Tuning) -> View:
    """The live view with all its lead times, starting at the bound that the tuning chooses."""
    chosen = shared_model.chosen(archive, setup, tuning)
    found, penalty = chosen.curve, tuning.penalty
    later, missing = _later_numbers(archive, setup, chosen)
    exact = scene.exact_values(found, chosen.model.fit, chosen.mu)
    shown = answer(archive, setup, found, exact, [scene.own_numbers(exact), *later])
    notes = [cached(shared_model.disagreement_of, archive, setup, penalty) or "", *found.notes]
    place = f"{setup.place}: {setup.event.describe(archive)}"
    title = f"Simulated data: {place}" if archive.simulated else place
    return gather(title, archive, setup, [shown], [*found.warnings, *missing], notes)


def answer(
    archive: Archive,
    setup: Setup,
    found: ValidationCurve,
    exact: Exact,
    arrivals: Sequence[Arrival] = (),
    sketch: bool = False,
) -> Answer:
    """The live view of the set-up's curve, with its words at the `exact` fit.

    A page gives no `arrivals`, and feeds them as they come. A `sketch` is of the coarse curve.
    """
    penalty = found.path.penalty
    figure = cached(scene.explore_scene, archive, setup, penalty, sketch)
    _, whole, remark = scene.comparison(archive, setup, penalty, sketch)
    known = [scene.own_numbers(exact), *arrivals]
    if whole:
        known += scene.all_inputs_numbers(whole, setup.lead)
    now: dict[str, Any] = {"position": exact.at, "refit": ""}
    for arrival in known:
        now |= arrival.exact.values if arrival.exact else {}
    refitted = now.get("refitted") if not now["refit"] else None
    said = [
        spoken(sentences.headline(found), now),
        "" if refitted is None else f"Refitted without shrinkage, they score {points(refitted)}.",
        remark,
        sentences.coefficients(found.groups(), now["coef"]),
    ]
    headings = _headings(found, setup.lead, archive.leads(setup.station))
    names = [item.name for item in found.inputs]
    return Answer(
        QUESTION,
        " ".join(filter(None, said)),
        replace(figure, arrivals=arrivals),
        along_path(scene.own_tables(found), known, exact.at, headings, names),
        _caption(archive, setup, found),
        sentences.glossary(found),
    )


def _later_numbers(
    archive: Archive, setup: Setup, chosen: shared_model.Chosen
) -> tuple[list[Arrival], list[str]]:
    """All that the page feeds to its scene after drawing it, and why any of that is missing."""
    penalty, arrivals, missing = chosen.curve.path.penalty, [], []
    for other in scene.other_leads(archive, setup):
        try:
            arrivals += scene.lead_numbers(archive, other, penalty, chosen.mu)
        except InputError as error:
            missing.append(f"Not drawn at {other.lead} h: {error}")
    for whole in scene.with_none_out(archive, setup):
        with suppress(InputError):  # it is only a line to compare with
            curve = cached(validation_curve, archive, whole, penalty, True)
            arrivals += scene.all_inputs_numbers(curve, whole.lead)
    if penalty == "lasso":
        try:
            relaxed = cached(scene.relaxed_lasso, archive, setup)
            arrivals += scene.refitted_numbers(chosen.curve, relaxed, chosen.mu)
        except InputError as error:
            missing.append(f"The refitted skill is not drawn: {error}")
    return arrivals, missing


def _headings(found: ValidationCurve, lead: int, leads: Sequence[int]) -> dict[str, str]:
    headings = {
        "skill": f"Skill on unseen {found.nouns.cases}, %",
        "skill_low": "Low end of its 95 % interval, %",
        "skill_high": "High end of its 95 % interval, %",
        "training": f"Skill on training {found.nouns.cases}, %",
        "refitted": "Refitted skill, %",
        f"whole{lead}": "Skill with all inputs, %",
    }
    for other in (hours for hours in leads if hours != lead):
        headings[f"skill{other}"] = f"Skill at {other} h, %"
        headings[f"skill_low{other}"] = f"Low end at {other} h, %"
        headings[f"skill_high{other}"] = f"High end at {other} h, %"
        headings[f"whole{other}"] = f"Skill with all inputs at {other} h, %"
        headings[f"delta{other}"] = f"δ at {other} h"
    return headings


def _caption(archive: Archive, setup: Setup, found: ValidationCurve) -> str:
    """It names no bound, and so stays true after a drag."""
    several_leads = len(archive.leads(setup.station)) > 1
    return caption(
        archive,
        setup,
        days=days_of(archive, pd.Series(found.dates), months=[setup.months]),
        inputs=inputs_of(archive, setup, len(found.inputs)),
        model=found.path.penalty.title(),
        score=score_of(found.path.score, found.nouns.reference, found.method),
        also=["Other lead times are fitted on their own days"] if several_leads else [],
    )
