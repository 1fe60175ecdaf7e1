"""Explore as an answer: what the bound μ does to the coefficients and the skill."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import pandas as pd

from logitcore.answers.answer import Answer
from logitcore.answers.caption import caption, days_of, inputs_of, score_of, title_of
from logitcore.answers.explore import by_variable, scene, sentences
from logitcore.answers.explore.table import along_path
from logitcore.answers.gather import gather
from logitcore.answers.view import View
from logitcore.archives import Archive
from logitcore.arguments import one_of
from logitcore.drawing.live import Arrival, Exact
from logitcore.drawing.live.spoken import spoken
from logitcore.errors import InputError
from logitcore.inputs.setup import Setup
from logitcore.inputs.variable_groups import Groups, about
from logitcore.studies import shared_model
from logitcore.studies.cache import cached
from logitcore.studies.measured_curve import MeasuredCurve, measured
from logitcore.studies.variable_weights import variables
from logitcore.validation.measure import USUAL_MEASURE, Measure
from logitcore.validation.tuning import Tuning
from logitcore.words import points

QUESTION = "What does the bound μ do to the coefficients and the skill?"


def view(
    archive: Archive,
    setup: Setup,
    tuning: Tuning,
    *,
    measure: Measure = USUAL_MEASURE,
    groups: Groups = (),
    paths: str | None = None,
) -> View:
    """The live view with all its lead times, starting at the bound that the tuning chooses.

    `paths` opens them by "input" or by "variable". By default, many lines open by variable.
    """
    by = None if paths is None else one_of(paths, by_variable.CHOICES, "paths")
    chosen = shared_model.chosen(archive, setup, tuning)
    found = measured(archive, setup, tuning.penalty, False, measure)
    later, missing = _later_numbers(found, chosen.mu)
    exact = scene.exact_values(found, chosen.model.fit, chosen.mu, groups)
    by = by or scene.default_by(found, groups)
    shown = answer(found, groups, by, exact, [scene.own_numbers(exact, by), *later])
    disagreement = cached(shared_model.disagreement_of, archive, setup, tuning.penalty, measure)
    warnings = [*shared_model.model_warnings(archive, setup, tuning, measure), *missing]
    notes = [disagreement or "", *found.curve.notes]
    return gather(title_of(archive, setup), archive, setup, [shown], warnings, notes)


def answer(
    found: MeasuredCurve,
    groups: Groups,
    by: str | None,
    exact: Exact,
    arrivals: Sequence[Arrival] = (),
) -> Answer:
    """The live view of a curve, with its words at the `exact` fit and `by` input or variable.

    A page gives no `arrivals`, and feeds them as they come.
    """
    archive, setup, curve = found.archive, found.setup, found.curve
    choices = curve.path.penalty, found.coarse, found.measure, groups
    figure = cached(scene.explore_scene, archive, setup, *choices)
    _, whole, remark = scene.comparison(found)
    known = [scene.own_numbers(exact), *arrivals]
    if whole:
        known += scene.all_inputs_numbers(whole)
    now: dict[str, Any] = {"position": exact.at, "refit": ""}
    for arrival in known:
        now |= arrival.exact.values if arrival.exact else {}
    refitted = now.get("refitted") if not now["refit"] else None
    has_switch, labels = bool(scene.default_by(found, groups)), []
    if has_switch and by == by_variable.VARIABLE:
        columns = cached(variables, archive, setup, groups).columns
        labels = [about(archive, name, groups).label for name in columns]
    said = [
        spoken(sentences.headline(found), now),
        "" if refitted is None else f"Refitted without shrinkage, they score {points(refitted)}.",
        remark,
        sentences.weights(labels, now["weight"])
        if labels
        else sentences.coefficients(curve.groups(), now["coef"]),
    ]
    tables, names = scene.own_tables(found, groups), [item.name for item in curve.inputs]
    return Answer(
        QUESTION,
        " ".join(filter(None, said)),
        replace(figure, arrivals=arrivals),
        along_path(tables, known, exact.at, _headings(found), names, labels),
        _caption(found),
        sentences.glossary(found, has_switch),
    )


def _later_numbers(found: MeasuredCurve, mu: float) -> tuple[list[Arrival], list[str]]:
    """All that the page feeds to its scene after drawing it, and why any of that is missing."""
    archive, setup, measure = found.archive, found.setup, found.measure
    penalty, arrivals, missing = found.curve.path.penalty, [], []
    for other in scene.other_leads(archive, setup):
        try:
            arrivals += scene.lead_numbers(found, other, mu)
        except InputError as error:
            missing.append(f"Not drawn at {other.lead} h: {error}")
    for whole in scene.with_none_out(archive, setup):
        with suppress(InputError):  # it is only a line to compare with
            arrivals += scene.all_inputs_numbers(measured(archive, whole, penalty, True, measure))
    if penalty == "lasso":
        try:
            relaxed = cached(scene.relaxed_lasso, archive, setup, measure)
            arrivals += scene.refitted_numbers(found, relaxed, mu)
        except InputError as error:
            missing.append(f"The refitted skill is not drawn: {error}")
    return arrivals, missing


def _headings(found: MeasuredCurve) -> dict[str, str]:
    lead, cases = found.setup.lead, found.curve.nouns.cases
    headings = {
        "skill": f"Skill on unseen {cases}{found.yardstick.after_skill}, %",
        "skill_low": "Low end of its 95 % interval, %",
        "skill_high": "High end of its 95 % interval, %",
        "seasonal": "Skill against seasonal climatology, %",
        "training": f"Skill on training {cases}, %",
        "refitted": "Refitted skill, %",
        f"whole{lead}": "Skill with all inputs, %",
    }
    for other in (hours for hours in found.archive.leads(found.setup.station) if hours != lead):
        headings[f"skill{other}"] = f"Skill at {other} h, %"
        headings[f"skill_low{other}"] = f"Low end at {other} h, %"
        headings[f"skill_high{other}"] = f"High end at {other} h, %"
        headings[f"whole{other}"] = f"Skill with all inputs at {other} h, %"
        headings[f"delta{other}"] = f"δ at {other} h"
    return headings


def _caption(found: MeasuredCurve) -> str:
    """It names no bound, and so stays true after a drag."""
    archive, setup, curve, yardstick = found.archive, found.setup, found.curve, found.yardstick
    several_leads = len(archive.leads(setup.station)) > 1
    return caption(
        archive,
        setup,
        days=days_of(archive, pd.Series(curve.dates), months=[setup.months]),
        inputs=inputs_of(archive, setup, len(curve.inputs)),
        model=curve.path.penalty.title(),
        score=score_of(yardstick.score, yardstick.reference.phrase, curve.method),
        also=[
            *yardstick.notes,
            "Other lead times are fitted on their own days" if several_leads else "",
        ],
    )
