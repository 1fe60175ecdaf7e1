"""The Skill page: sets of inputs over lead time, and what the run adds to the ensemble."""

import time
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import streamlit as st

from logitcore.answers.skill import answers, over_fitting, run
from logitcore.drawing.text import plain
from logitcore.errors import InputError
from logitcore.inputs import input_selection, sets
from logitcore.inputs.setup import Setup
from logitcore.studies import run_gain, skill
from logitcore.studies.cache import cached
from logitcore.studies.shared_model import offered_references
from logitcore.validation import references
from pages.shell import bound, choices, figures, jobs, measure, python_code, sidebar
from pages.shell.remedies import on_page

REDRAW_SECONDS, PROGRESS_SECONDS = 4, 1  # each drawing takes a core from the fits
LONGEST_TITLE = 20  # characters that a button has room for
QUESTIONS = {"sets": "Compare sets of inputs", "run": "Is the run worth having?"}
FITS = {"explore": "As on Explore", "paper": "Paper's ridge"}

archive, setup = sidebar.show()
measured = measure.chosen()
with st.container(horizontal=True, vertical_alignment="center"):
    st.markdown(sidebar.heading(archive, setup, with_lead=False), width="stretch")
    if run_gain.with_both(archive, setup):
        question = choices.one(
            "Question",
            "question",
            list(QUESTIONS),
            buttons=True,
            format_func=QUESTIONS.get,
            label_visibility="collapsed",
        )
    else:
        question = choices.parsed("question", {"sets": "sets"}.__getitem__, "sets")


def show_run() -> None:
    setups, tuning = run.plan(archive, setup, bound.tuning())
    progress = st.progress(0.0, "Fitting with the run and without it…")
    found: dict[Setup, Any] = {}
    for batch in jobs.as_ready(run_gain.run_gain, archive, [(s, tuning, measured) for s in setups]):
        found.update(batch)
        progress.progress(len(found) / len(setups), f"{len(found)} of {len(setups)} lead times")
    progress.empty()
    gains = {one: gain for one, gain in found.items() if not isinstance(gain, InputError)}
    doubts, _ = answers.warnings_and_notes(setup, {one: gains[one].whole for one in gains})
    refusals = [on_page(error) for error in found.values() if isinstance(error, InputError)]
    for warning in filter(None, [*doubts, answers.refused(refusals)]):
        st.warning(plain(warning))
    if gains:
        figures.show(run.answer(archive, setups, tuning, gains))
        python_code.show(
            archive,
            setups[0] if input_selection.is_empty(archive, setup) else setup,
            "skill",
            question="run",
        )


if question == "run":
    show_run()
    st.stop()

papers = sets.paper_sets(archive)
if papers and sidebar.link_named_no_inputs():
    choices.put("sets", choices.get("sets", ",".join(papers)))
    choices.write_address()
# A link may name a set that is not offered, such as "whole ensemble" on data with one run.
wanted = {*sets.offered_sets(archive), *choices.get("sets").split(",")}
named = [name for name in sets.available_sets(archive) if name in wanted]
offered = list(dict.fromkeys([*named, *sets.one_variable_sets(archive), setup.inputs]))
reference = references.climatology(archive)
with suppress(InputError):  # The fits give this refusal.
    reference = cached(offered_references, archive, setup).get(measured.reference, reference)
with st.container(horizontal=True):
    names = choices.several(
        "Sets of inputs, in order",
        "sets",
        offered,
        answers.usual_sets(archive, setup, choices.get("fit")),
        format_func=lambda name: name if name in sets.SETS else sets.set_title(archive, name),
        help=plain(
            "A set is a list of inputs for the model to use. "
            + "; ".join(sets.set_title(archive, name) for name in named)
        ),
        width="stretch",
    )
    rivals = {
        "climatology": "Reference"
        if len(reference.title) > LONGEST_TITLE
        else plain(reference.title),
        "previous": "Previous",
    }
    against = choices.one(
        "Against",
        "against",
        list(rivals),
        buttons=True,
        format_func=rivals.get,
        help=plain(
            f"Compare each set with {reference.phrase}, as chosen in the sidebar, or with the set "
            "before it in the list."
        ),
    )
    scale = choices.one(
        "Scale",
        "scale",
        list(answers.SCALES),
        buttons=True,
        format_func=str.title,
        help="Skill says by how many per cent a set scores better than what it is compared with. "
        "Difference gives the same gain in the score's own units, as the paper does.",
    )
    fit = choices.one(
        "Fit",
        "fit",
        list(FITS),
        buttons=True,
        format_func=FITS.get,
        help="Fit each set as Explore does, or as the paper does: by a ridge whose penalty is "
        "chosen by leave-one-out, with bars on δ from ten refits.",
    )
tuning, score = bound.tuning() if fit == "explore" else None, measured.score
names, not_drawn = answers.drawn_sets(archive, setup, names)
if not_drawn and not names:
    raise InputError(f"{not_drawn} Bring one back in the sidebar, or pick another set above.")
if not names:
    raise InputError("No set of inputs is chosen. Pick at least one above.")
if not_drawn:
    st.caption(plain(not_drawn))

warnings, chart, progress = st.container(), st.empty(), st.empty()
notes, below = st.container(), st.container()
for paragraph in answers.about(archive, setup, names):
    notes.caption(plain(paragraph))
if not tuning:
    notes.caption(
        "Each set is now fitted by the paper's ridge. The other pages use the model set on "
        "Explore, so their skill differs from this."
    )
# A Study needs a set with an input left, and takes only the knock-outs that touch that set.
studied = setup.with_set(names[0]) if input_selection.is_empty(archive, setup) else setup
own = input_selection.left_out_of(archive, studied, [studied.set_name])
more = [word for word in input_selection.left_out_of(archive, setup, names) if word not in own]
options: dict[str, Any] = {"against": against, "scale": scale}
python_code.show(archive, studied, "skill", fit=fit, sets=names, **options, without=more or None)
leads = archive.leads(setup.station)
planned = skill.plan(archive, setup, names, leads, same_days=not tuning)
# Lead by lead, so that small fits, which hold the GIL, run beside large ones, which free it.
# The sidebar's lead is first, and a lead's last set, often the largest, is not left to run alone.
in_turn = sorted(planned, key=lambda row: row[0].lead != setup.lead)
setups = [one for row in in_turn for one in reversed(row)]
assessments: dict[Setup, skill.Assessment] = {}
deltas: dict[Setup, np.ndarray] = {}


def draw() -> None:
    with suppress(InputError):  # A set may be ready before the one that it is compared with.
        answer = answers.skill_answer(
            archive, setup, planned, assessments, deltas, score, **options
        )
        with chart.container():
            figures.show(answer, version=len(assessments) + len(deltas))


def fill(
    results: dict[Setup, Any],
    work: Callable[..., Any],
    due: Sequence[tuple[Hashable, ...]],
    what: str,
) -> None:
    drawn, refusals, told_at = 0, list[str](), -np.inf
    drawn_at = time.monotonic() if assessments else -REDRAW_SECONDS  # the first curves at once
    for batch in jobs.as_ready(work, archive, due):
        results.update(entry for entry in batch if not isinstance(entry[1], InputError))
        refusals += [on_page(result) for _, result in batch if isinstance(result, InputError)]
        if len(results) < len(due) and time.monotonic() > told_at + PROGRESS_SECONDS:
            progress.progress(len(results) / len(due), f"{what}: {len(results)} of {len(due)} fits")
            told_at = time.monotonic()
        if drawn < len(results) < len(due) and time.monotonic() > drawn_at + REDRAW_SECONDS:
            draw()
            drawn, drawn_at = len(results), time.monotonic()
    if len(results) > drawn:
        draw()
    progress.empty()
    if refusals:
        notes.warning(plain(answers.refused(refusals)))


fill(assessments, skill.assess_by, answers.calls(setups, setup, tuning, measured), "Curves")
if not assessments:
    st.stop()
in_order = {one: assessments[one] for one in in_turn[0] if one in assessments}
doubts, left_out = answers.warnings_and_notes(setup, in_order)
for warning in doubts:
    warnings.warning(plain(warning))
if sentences := " ".join(sidebar.notes_not_shown(left_out)):
    notes.caption(plain(f"At {setup.lead} h: {sentences}" if len(leads) > 1 else sentences))
with below:
    try:
        figures.show(over_fitting.answer(archive, setup, tuning, score))
    except InputError as error:
        st.warning(plain(str(error)))
if not tuning:
    fill(
        deltas,
        answers.deltas_of,
        [(one, score) for one in setups if one in assessments],
        "Bars on δ",
    )
