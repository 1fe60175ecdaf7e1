"""Skill's answers: the skill of sets of inputs at every lead, and where over-fitting starts."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from logitcore.answers.answer import Answer
from logitcore.answers.caption import caption, changes_of, days_of, inputs_of, score_of
from logitcore.answers.gather import gather
from logitcore.answers.skill import figures, sentences
from logitcore.answers.view import View
from logitcore.archives import Archive
from logitcore.arguments import as_names, one_of
from logitcore.errors import InputError
from logitcore.inputs import input_selection
from logitcore.inputs.cases import select_cases
from logitcore.inputs.sets import SETS, one_variable_sets, paper_sets, set_title
from logitcore.inputs.setup import PICKED, Setup
from logitcore.studies import describe, skill
from logitcore.studies.cache import cached
from logitcore.validation.tuning import Tuning
from logitcore.words import joined

REFERENCES, SCALES = ("climatology", "previous"), ("skill", "difference")
RIDGE = "The paper's ridge, with λ chosen by leave-one-out"

Assessments = Mapping[Setup, skill.Assessment]


def view(
    archive: Archive,
    setup: Setup,
    tuning: Tuning,
    *,
    score: str = "ignorance",
    sets: str | Iterable[str] | None = None,
    against: str = "climatology",
    scale: str = "skill",
    without: str | Iterable[str] | None = None,
) -> View:
    """The Skill page. It fits the paper's ridge, whatever the `tuning`.

    Args:
        score: "ignorance" or "brier".
        sets: the sets of inputs to compare. By default the paper's, and the set-up's own.
        against: "climatology", or "previous" for the set before.
        scale: "skill" in per cent, or "difference" in the score's own unit.
        without: more to leave out of `sets`, which the set-up's own set need not have.
    """
    one_of(score, sentences.SCORE_NAMES, "score")
    one_of(against, REFERENCES, "against")
    one_of(scale, SCALES, "scale")
    asked = usual_sets(archive, setup) if sets is None else as_names(sets)
    whole = [setup.with_set(name).inputs for name in asked]
    more = input_selection.checked(archive, whole, as_names(without))
    setup = replace(setup, without=tuple(dict.fromkeys([*setup.without, *more])))
    names, not_drawn = drawn_sets(archive, setup, asked)
    if not names:
        raise InputError(not_drawn or "sets is empty. Name at least one set of inputs.")
    planned = skill.plan(archive, setup, names, archive.leads(setup.station))
    assessments, deltas, refusals = {}, {}, []
    for one in (one for row in planned for one in row):
        try:
            assessments[one] = cached(skill.assess, archive, one, score)
            deltas[one] = cached(deltas_of, archive, one, score)
        except InputError as error:
            refusals.append(str(error))
    if not assessments:
        raise InputError(refusals[0])
    askers = [
        partial(skill_answer, archive, setup, planned, assessments, deltas, score, against, scale),
        partial(penalty_answer, archive, setup, score),
    ]
    warnings, notes = warnings_and_notes(setup, assessments)
    warnings += [not_drawn, refused(refusals)]
    return gather("Skill", archive, setup, askers, warnings, notes, about(archive, setup, names))


def usual_sets(archive: Archive, setup: Setup) -> list[str]:
    """The paper's sets or else three of one variable each, and then the set-up's own."""
    single = one_variable_sets(archive)
    gone = input_selection.emptied(archive, setup, single[: 3 + len(setup.without)])
    first = paper_sets(archive) or [name for name in single if name not in gone][:3]
    return list(dict.fromkeys([*first, setup.inputs]))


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
    reference = archive.nouns.reference
    if stepwise and len(names) > 1:
        reference = f"the set before (for the first, {reference})"
    subject = "does each set of inputs have" if len(names) > 1 else "is there"
    return Answer(
        f"How much skill {subject}{', and how far ahead' if len(leads) > 1 else ''}?",
        sentences.skill_sentence(archive, setup, table, assessments, score, stepwise),
        figures.skill_figure(archive, setup, table, names, leads, score, difference),
        figures.figure_table(archive, setup, table, score, difference),
        _caption(archive, used, score, reference),
        sentences.skill_fine_print(archive),
    )


def _caption(archive: Archive, used: Assessments, score: str, reference: str) -> str:
    labels = dict.fromkeys(_set_in_full(archive, one) for one in used)
    methods = joined(sorted({found.held_out.method for found in used.values()}))
    dates = [found.dates for found in used.values()]
    return caption(
        archive,
        list(used),
        days=days_of(archive, *dates, months=[one.months for one in used]),
        model=RIDGE,
        score=score_of(score, reference, methods),
        also=[f"{'Sets' if len(labels) > 1 else 'Set'} of inputs: {'; '.join(labels)}"],
    )


def _set_in_full(archive: Archive, setup: Setup) -> str:
    """The set's name with its pick and with every knock-out that touches it."""
    name = setup.inputs if setup.inputs in SETS else set_title(archive, setup.inputs)
    changes = changes_of(archive, setup)
    return f"{name} ({changes})" if changes else name


def penalty_answer(archive: Archive, setup: Setup, score: str = "ignorance") -> Answer:
    """The ridge's training and leave-one-out scores over λ, for the set-up's own set and lead."""
    table = cached(skill.penalty_table, archive, setup, score)
    cases, nouns = cached(select_cases, archive, setup), archive.nouns
    lead = f"{setup.lead} h, " if len(archive.leads(setup.station)) > 1 else ""
    columns = {
        "Ridge penalty λ": table["lam"],
        f"{sentences.SCORE_NAMES[score]} (training {nouns.cases})": table["train_score"],
        f"{sentences.SCORE_NAMES[score]} (left-out {nouns.cases})": table["loo_score"],
        "Degrees of freedom δ": table["delta"],
        "Best λ": table["chosen"],
    }
    return Answer(
        f"Where does over-fitting start? ({lead}{input_selection.set_label(archive, setup)})",
        sentences.penalty_sentence(table, score, nouns),
        figures.penalty_figure(table, score, nouns),
        pd.DataFrame(columns),
        caption(
            archive,
            setup,
            days=days_of(archive, cases.rows["date"], months=[setup.months]),
            inputs=inputs_of(archive, setup, len(cases.inputs)),
            model="The paper's ridge at every λ",
            score=score_of(score, method="leave-one-out"),
        ),
    )
