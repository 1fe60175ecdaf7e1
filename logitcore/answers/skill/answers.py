"""Skill's answers: the skill of sets of inputs at every lead, and where over-fitting starts."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

import numpy as np

from logitcore.answers.answer import Answer
from logitcore.answers.caption import caption, changes_of, days_of, in_words
from logitcore.answers.gather import gather
from logitcore.answers.skill import figures, over_fitting, run, sentences
from logitcore.answers.view import View
from logitcore.archives import Archive
from logitcore.arguments import as_names, one_of
from logitcore.errors import InputError
from logitcore.inputs import input_selection
from logitcore.inputs.sets import (
    SETS,
    offered_sets,
    one_variable_sets,
    paper_sets,
    resolve,
    set_title,
)
from logitcore.inputs.setup import PICKED, Setup
from logitcore.studies import describe, run_gain, skill
from logitcore.studies.cache import cached
from logitcore.validation.measure import USUAL_MEASURE, Measure
from logitcore.validation.tuning import Tuning

T = TypeVar("T")
QUESTIONS, FITS = ("sets", "run"), ("explore", "paper")
# "climatology" stands for whichever reference is chosen, as released links have it.
REFERENCES, SCALES = ("climatology", "previous"), ("skill", "difference")
RIDGE = "The paper's ridge, with λ chosen by leave-one-out"

Assessments = Mapping[Setup, skill.Assessment]


def view(
    archive: Archive,
    setup: Setup,
    tuning: Tuning,
    *,
    measure: Measure = USUAL_MEASURE,
    question: str = "sets",
    fit: str = "explore",
    sets: str | Iterable[str] | None = None,
    against: str = "climatology",
    scale: str = "skill",
    without: str | Iterable[str] | None = None,
) -> View:
    """The Skill page.

    Args:
        question: "sets", or "run" for what the run adds to the ensemble, with no other option.
        fit: "explore" for the model of every page, or "paper" for the paper's ridge.
        sets: the sets of inputs to compare. By default `usual_sets`.
        against: "climatology" for the measure's reference, or "previous" for the set before.
        scale: "skill" in per cent, or "difference" in the score's own unit.
        without: more to leave out of `sets`, which the set-up's own set need not have.
    """
    if one_of(question, QUESTIONS, "question") == "run":
        if (fit, sets, against, scale, without) != (FITS[0], None, REFERENCES[0], SCALES[0], None):
            raise InputError('question="run" takes no other option.')
        return _run_view(archive, setup, tuning, measure)
    shared = tuning if one_of(fit, FITS, "fit") == "explore" else None
    one_of(against, REFERENCES, "against")
    one_of(scale, SCALES, "scale")
    asked = usual_sets(archive, setup, fit) if sets is None else as_names(sets)
    whole = [setup.with_set(name).inputs for name in asked]
    more = input_selection.checked(archive, whole, as_names(without))
    setup = replace(setup, without=tuple(dict.fromkeys([*setup.without, *more])))
    names, not_drawn = drawn_sets(archive, setup, asked)
    if not names:
        raise InputError(not_drawn or "sets is empty. Name at least one set of inputs.")
    planned = skill.plan(archive, setup, names, archive.leads(setup.station), not shared)
    every = [one for row in planned for one in row]
    assessments, refusals = _each(skill.assess_by, archive, calls(every, setup, shared, measure))
    score, with_bars = measure.score, () if shared else assessments
    deltas = {one: cached(deltas_of, archive, one, score) for one in with_bars}
    askers = [
        partial(skill_answer, archive, setup, planned, assessments, deltas, score, against, scale),
        partial(over_fitting.answer, archive, setup, shared, score),
    ]
    warnings, notes = warnings_and_notes(setup, assessments)
    warnings += [not_drawn, refused(refusals)]
    return gather("Skill", archive, setup, askers, warnings, notes, about(archive, setup, names))


def _run_view(archive: Archive, setup: Setup, tuning: Tuning, measure: Measure) -> View:
    setups, tuning = run.plan(archive, setup, tuning)
    gains, refusals = _each(run_gain.run_gain, archive, [(one, tuning, measure) for one in setups])
    warnings, notes = warnings_and_notes(setup, {one: gains[one].whole for one in gains})
    answer = run.answer(archive, setups, tuning, gains)
    return gather("Skill", archive, setup, [answer], [*warnings, refused(refusals)], notes)


def _each(
    work: Callable[..., T], archive: Archive, due: Iterable[tuple[Setup, *tuple[Hashable, ...]]]
) -> tuple[dict[Setup, T], list[str]]:
    """The result for each set-up that has one, and the refusals. Raises the first if none has."""
    found, refusals = {}, []
    for arguments in due:
        try:
            found[arguments[0]] = cached(work, archive, *arguments)
        except InputError as error:
            refusals.append(str(error))
    if not found:
        raise InputError(refusals[0])
    return found, refusals


def calls(
    setups: Iterable[Setup], own: Setup, tuning: Tuning | None, measure: Measure
) -> list[tuple[Setup, Tuning | None, Measure]]:
    """The arguments of `skill.assess_by` for each of these set-ups."""
    return [(one, tuning and skill.tuning_for(one, own, tuning), measure) for one in setups]


def usual_sets(archive: Archive, setup: Setup, fit: str = "explore") -> list[str]:
    """The paper's sets or else three of one variable each, and the set-up's own; no two alike.

    Exact paths on IV at every lead are slow, so only the paper's fit has that set unasked.
    """
    single, offered = one_variable_sets(archive), offered_sets(archive)
    gone = input_selection.emptied(archive, setup, single[: 3 + len(setup.without)])
    first = [n for n in paper_sets(archive) if n in offered and (n != "IV" or fit == "paper")]
    first = first or [name for name in single if name not in gone][:3]
    distinct = {frozenset(resolve(archive, name)): name for name in (*first, setup.inputs)}
    return list(distinct.values())


def drawn_sets(archive: Archive, setup: Setup, asked: Sequence[str]) -> tuple[list[str], str]:
    """The sets `asked` for and any pick, less the empty ones; and a sentence on those, or ""."""
    names = list(dict.fromkeys([*asked, PICKED] if setup.only else asked))
    empty = input_selection.emptied(archive, setup, names)
    titles = "; ".join("your pick" if n == PICKED else set_title(archive, n) for n in empty)
    said = f"Not drawn, since every input is left out: {titles}." if empty else ""
    return [name for name in names if name not in empty], said


def about(archive: Archive, setup: Setup, names: Sequence[str]) -> list[str]:
    """Paragraphs on what these sets hold, and on the bias of a pick."""
    setups = map(setup.with_set, names)
    sizes = (cached(describe.set_summary, archive, one.inputs, (one,)) for one in setups)
    said = " ".join(f"Set {size}" if size.split()[0] in SETS else size for size in sizes)
    bias = (
        f"If you picked these inputs by looking at the same {archive.nouns.cases}, their skill "
        "here is higher than you should expect on new ones."
    )
    return [said, bias] if setup.only else [said]


def warnings_and_notes(setup: Setup, assessments: Assessments) -> tuple[list[str], list[str]]:
    """Those of the fits at the set-up's own lead."""
    here = [found for one, found in assessments.items() if one.lead == setup.lead]
    warnings = dict.fromkeys(warning for found in here for warning in found.warnings)
    notes = dict.fromkeys(note for found in here for note in found.notes if note not in warnings)
    return list(warnings), list(notes)


def refused(refusals: Sequence[str]) -> str:
    """One warning for the refusals of many fits, or ""."""
    if len(set(refusals)) < 2:
        return min(refusals, default="")
    return f"{min(refusals)} The same holds for {len(refusals) - 1} more fits."


def deltas_of(archive: Archive, setup: Setup, score: str) -> np.ndarray:
    """The effective degrees of freedom δ of the set-up's refit in each fold."""
    return skill.fold_deltas(archive, setup, cached(skill.assess, archive, setup, score))


def skill_answer(
    archive: Archive,
    setup: Setup,
    planned: Sequence[Sequence[Setup]],
    assessments: Assessments,
    deltas: Mapping[Setup, np.ndarray],
    score: str = "ignorance",
    against: str = "climatology",
    scale: str = "skill",
) -> Answer:
    """The skill of those of the `planned` set-ups, from `skill.plan`, that are assessed so far."""
    stepwise, difference = against == "previous", scale == "difference"
    table = skill.skill_table(planned, assessments, deltas, stepwise)
    if table.empty:
        raise InputError("The first set cannot be fitted, so the next has nothing to beat.")
    names, leads = [one.set_name for one in planned[0]], [row[0].lead for row in planned]
    drawn = set(zip(table["inputs"], table["lead_h"], strict=True))
    used = {
        one: assessments[one] for row in planned for one in row if (one.set_name, one.lead) in drawn
    }
    first = next(iter(used.values()))
    by, by_paper = first.yardstick, first.tuning is None
    subject = "does each set of inputs have" if len(names) > 1 else "is there"
    return Answer(
        f"How much skill {subject}{', and how far ahead' if len(leads) > 1 else ''}?",
        sentences.skill_sentence(archive, setup, table, assessments, score, stepwise),
        figures.skill_figure(archive, setup, table, names, leads, by, difference, by_paper),
        figures.figure_table(archive, setup, table, by, difference),
        _caption(archive, used, stepwise and len(names) > 1),
        sentences.skill_fine_print(archive, by_paper),
    )


def _caption(archive: Archive, used: Assessments, stepwise: bool) -> str:
    labels = dict.fromkeys(_set_in_full(archive, one) for one in used)
    dates = [found.dates for found in used.values()]
    return caption(
        archive,
        list(used),
        days=days_of(archive, *dates, months=[one.months for one in used]),
        model=_models(archive, used),
        score=sentences.measure_of(used.values(), stepwise),
        also=[f"{'Sets' if len(labels) > 1 else 'Set'} of inputs: {'; '.join(labels)}"],
    )


def _models(archive: Archive, used: Assessments) -> str:
    """How the sets were fitted. A given μ holds for one set only."""
    tunings = {found.tuning: one for one, found in used.items() if found.tuning}
    if not tunings:
        return RIDGE
    first, *others = sorted(tunings, key=lambda tuning: isinstance(tuning.bound, str))
    said = f"As on Explore, a {in_words(first, archive.nouns)}"
    if others:
        own = input_selection.set_label(archive, tunings[first], short=True)
        said += f" for {own}; for each other set, a {in_words(others[0], archive.nouns)}"
    return said


def _set_in_full(archive: Archive, setup: Setup) -> str:
    """The set's name with its pick and with every knock-out that touches it."""
    name = setup.inputs if setup.inputs in SETS else set_title(archive, setup.inputs)
    changes = changes_of(archive, setup)
    return f"{name} ({changes})" if changes else name
