"""The Skill page: the paper's comparison of sets of inputs over lead time."""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
import streamlit as st

from logitcore.answers.skill import answers
from logitcore.drawing.text import plain
from logitcore.errors import InputError
from logitcore.inputs import input_selection, sets
from logitcore.inputs.setup import Setup
from logitcore.studies import skill
from pages.shell import choices, figures, jobs, measure, python_code, sidebar
from pages.shell.remedies import on_page

REDRAW_SECONDS, PROGRESS_SECONDS = 4, 1  # each drawing takes a core from the fits

archive, setup = sidebar.show()
st.markdown(sidebar.heading(archive, setup, with_lead=False))
nouns = archive.nouns
single = sets.one_variable_sets(archive)
offered = list(dict.fromkeys([*sets.available_sets(archive), *single, setup.inputs]))
papers = sets.paper_sets(archive)
if papers and sidebar.link_named_no_inputs():
    choices.put("sets", choices.get("sets", ",".join(papers)))
    choices.write_address()
with st.container(horizontal=True):
    names = choices.several(
        "Sets of inputs, in order",
        "sets",
        offered,
        answers.usual_sets(archive, setup),
        format_func=lambda name: name if name in sets.SETS else sets.set_title(archive, name),
        help=plain(
            "A set is a list of inputs for the model to use. "
            + "; ".join(sets.set_title(archive, name) for name in sets.available_sets(archive))
        ),
        width="stretch",
    )
    rivals = {
        "climatology": nouns.reference.removeprefix("the ").capitalize(),
        "previous": "Previous",
    }
    against = choices.one(
        "Against",
        "against",
        list(rivals),
        buttons=True,
        format_func=rivals.get,
        help=f"Compare each set with always forecasting the average ({nouns.reference}), or with "
        "the set before it in the list.",
    )
    score = measure.chosen().score
    scale = choices.one(
        "Scale",
        "scale",
        list(answers.SCALES),
        buttons=True,
        format_func=str.title,
        help="Skill says by how many per cent a set scores better than what it is compared with. "
        "Difference gives the same gain in the score's own units, as the paper does.",
    )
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
notes.caption(
    "This page fits each set as the paper does, by the ridge. The other pages use the model set on "
    "Explore, so their skill differs from this."
)
# A Study needs a set with an input left, and takes only the knock-outs that touch that set.
studied = setup.with_set(names[0]) if input_selection.is_empty(archive, setup) else setup
own = input_selection.left_out_of(archive, studied, [studied.set_name])
more = [word for word in input_selection.left_out_of(archive, setup, names) if word not in own]
options: dict[str, Any] = {"score": score, "against": against, "scale": scale}
python_code.show(archive, studied, "skill", sets=names, **options, without=more or None)
leads = archive.leads(setup.station)
planned = skill.plan(archive, setup, names, leads)
# Lead by lead, so that small fits, which hold the GIL, run beside large ones, which free it.
# The sidebar's lead is first, and a lead's last set, often the largest, is not left to run alone.
in_turn = sorted(planned, key=lambda row: row[0].lead != setup.lead)
setups = [one for row in in_turn for one in reversed(row)]
assessments: dict[Setup, skill.Assessment] = {}
deltas: dict[Setup, np.ndarray] = {}


def draw() -> None:
    with suppress(InputError):  # A set may be ready before the one that it is compared with.
        answer = answers.skill_answer(archive, setup, planned, assessments, deltas, **options)
        with chart.container():
            figures.show(answer, version=len(assessments) + len(deltas))


def fill(results: dict[Setup, Any], work: Callable[..., Any], due: list[Setup], what: str) -> None:
    drawn, refusals, told_at = 0, list[str](), -np.inf
    drawn_at = time.monotonic() if assessments else -REDRAW_SECONDS  # the first curves at once
    for batch in jobs.as_ready(work, archive, [(one, score) for one in due]):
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


fill(assessments, skill.assess, setups, "Curves")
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
        figures.show(answers.penalty_answer(archive, setup, score))
    except InputError as error:
        st.warning(plain(str(error)))
fill(deltas, answers.deltas_of, [one for one in setups if one in assessments], "Bars on δ")
