"""The Skill page: the paper's comparison of sets of inputs over lead time."""

import time
from collections.abc import Callable
from typing import Any

import numpy as np
import streamlit as st

from logitcore.answers import skill as figures
from logitcore.drawing.text import plain
from logitcore.errors import InputError
from logitcore.inputs import input_selection, sets
from logitcore.inputs.setup import PICKED, Setup
from logitcore.studies import describe, skill
from logitcore.studies.cache import cached
from pages.controls import fine_print
from pages.shell import choices, jobs, python_code, sidebar
from pages.shell.figures import set_source, show_chart
from pages.shell.remedies import on_page

REDRAW_SECONDS, PROGRESS_SECONDS = 4, 1  # each drawing takes a core from the fits

archive, setup = sidebar.show()
st.markdown(sidebar.heading(archive, setup, with_lead=False))
nouns = archive.nouns
single = sets.one_variable_sets(archive)
offered = list(dict.fromkeys([*sets.available_sets(archive), *single, setup.inputs]))
papers = sets.paper_sets(archive)
gone = input_selection.emptied(archive, setup, single[: 3 + len(setup.without)])
usual = list(dict.fromkeys([*(papers or [n for n in single if n not in gone][:3]), setup.inputs]))
if papers and sidebar.link_named_no_inputs():
    choices.put("sets", choices.get("sets", ",".join(papers)))
    choices.write_address()
with st.container(horizontal=True):
    names = choices.several(
        "Sets of inputs, in order",
        "sets",
        offered,
        usual,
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
    score = choices.one(
        "Score",
        "score",
        list(figures.SCORE_NAMES),
        buttons=True,
        format_func=str.title,
        help=figures.SCORE_HELP,
    )
    scale = choices.one(
        "Scale",
        "scale",
        ["skill", "difference"],
        buttons=True,
        format_func=str.title,
        help="Skill says by how many per cent a set scores better than what it is compared with. "
        "Difference gives the same gain in the score's own units, as the paper does.",
    )
names = [*names, PICKED] if setup.only else names
if not names:
    raise InputError("No set of inputs is chosen. Pick at least one above.")
if empty := input_selection.emptied(archive, setup, names):
    titles = "; ".join("your pick" if n == PICKED else sets.set_title(archive, n) for n in empty)
    sentence = f"Not drawn, since every input is left out: {titles}."
    if not (names := [name for name in names if name not in empty]):
        raise InputError(f"{sentence} Bring one back in the sidebar, or pick another set above.")
    st.caption(plain(sentence))

warnings, chart, progress = st.container(), st.empty(), st.empty()
notes, below = st.container(), st.container()
sizes = (
    cached(describe.set_summary, archive, one.inputs, (one,)) for one in map(setup.with_set, names)
)
notes.caption(plain(" ".join(f"Set {s}" if s.split()[0] in sets.SETS else s for s in sizes)))
if setup.only:
    notes.caption(
        f"If you picked these inputs by looking at the same {nouns.cases}, their skill here is "
        "higher than you should expect on new ones."
    )
notes.caption(
    "This page fits each set as the paper does, by the ridge. The other pages use the model set on "
    "Explore, so their skill differs from this."
)
with notes:
    fine_print.expander(figures.skill_fine_print(archive))
python_code.skill(archive, setup, names, score, against)
labels = {name: input_selection.set_label(archive, setup.with_set(name)) for name in names}
leads = archive.leads(setup.station)
planned = skill.plan(archive, setup, names, leads)
# Lead by lead, so that small fits, which hold the GIL, run beside large ones, which free it.
# The sidebar's lead is first, and a lead's last set, often the largest, is not left to run alone.
in_turn = sorted(planned, key=lambda row: row[0].lead != setup.lead)
setups = [one for row in in_turn for one in reversed(row)]
assessments: dict[Setup, skill.Assessment] = {}
deltas: dict[Setup, np.ndarray] = {}


def draw() -> None:
    table = skill.skill_table(planned, assessments, deltas, against == "previous")
    if len(table):
        with chart.container():
            set_source(sidebar.provenance(archive, setup, with_lead=False, with_set=False))
            show_chart(
                figures.skill_question(leads),
                figures.skill_answer(archive, setup, table, assessments, against == "previous"),
                figures.skill_figure(
                    archive, setup, table, names, leads, score, scale == "difference"
                ),
                table.assign(label=table["inputs"].map(labels)),
                version=len(assessments) + len(deltas),
            )


def draw_penalties() -> None:
    set_source(sidebar.provenance(archive, setup))
    try:
        by_penalty = cached(skill.penalty_table, archive, setup, score)
        title = input_selection.set_label(archive, setup)
        show_chart(
            f"Where does over-fitting start? ({f'{setup.lead} h, ' * (len(leads) > 1)}{title})",
            figures.penalty_answer(by_penalty, nouns),
            figures.penalty_figure(by_penalty, score, nouns),
            by_penalty,
        )
    except InputError as error:
        st.warning(plain(str(error)))


def fill(results: dict[Setup, Any], work: Callable[..., Any], due: list[Setup], what: str) -> None:
    drawn, refusals, told_at = 0, set(), -np.inf
    drawn_at = time.monotonic() if assessments else -REDRAW_SECONDS  # the first curves at once
    for batch in jobs.as_ready(work, archive, [(one, score) for one in due]):
        results.update(entry for entry in batch if not isinstance(entry[1], InputError))
        refusals |= {on_page(result) for _, result in batch if isinstance(result, InputError)}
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
        more = f" The same holds for {len(due) - len(results) - 1} more fits."
        notes.warning(plain(min(refusals) + (more if len(refusals) > 1 else "")))


fill(assessments, skill.assess, setups, "Curves")
if not assessments:
    st.stop()
here = [assessments[one] for one in in_turn[0] if one in assessments and one.lead == setup.lead]
for warning in dict.fromkeys(warning for found in here for warning in found.warnings):
    warnings.warning(plain(warning))
left_out = (note for found in here for note in found.notes if note not in found.warnings)
if sentences := " ".join(sidebar.notes_not_shown(dict.fromkeys(left_out))):
    notes.caption(plain(f"At {setup.lead} h: " * (len(leads) > 1) + sentences))
with below:
    draw_penalties()
fill(deltas, figures.deltas_of, [one for one in setups if one in assessments], "Bars on δ")
