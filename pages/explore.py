"""The Explore page: drag the bound μ, and see the coefficients and the skill follow."""

from functools import partial

import streamlit as st

from logitcore.answers.explore import sentences
from logitcore.answers.explore.scene import (
    all_inputs_numbers,
    exact_values,
    explore_file,
    explore_scene,
    lead_numbers,
    other_leads,
    own_numbers,
    pick,
    refitted_numbers,
    relaxed_lasso,
    with_none_out,
)
from logitcore.drawing.text import plain
from logitcore.errors import InputError
from logitcore.studies import shared_model
from logitcore.studies.cache import cached
from logitcore.validation.curve import ValidationCurve, validation_curve
from pages.controls import sketch
from pages.shell import bound, choices, jobs, python_code, sidebar
from pages.shell.figures import offer_download
from pages.shell.figures import scene as live_scene
from pages.shell.remedies import on_page

archive, setup = sidebar.show()
with st.container(gap="xxsmall"):
    st.markdown(sentences.welcome(archive))
    top = st.container(
        horizontal=True, vertical_alignment="center", horizontal_alignment="distribute", wrap=False
    )
title = top.container().empty()
to_come = top.container(key="leads-to-come", width="content").empty()
with top:
    penalty = choices.one(
        "Penalty",
        "penalty",
        bound.PENALTIES,
        buttons=True,
        format_func=str.title,
        label_visibility="collapsed",
        forget=["mu"],
    )
title.markdown(sidebar.heading(archive, setup) + " · fitting…", width="content")

warning = st.empty()  # always there, so that the scene below keeps its place
show = partial(
    live_scene.show,
    key="explore",
    on_release=lambda choice: choices.put("mu", choice),
    on_pick=partial(pick, archive, setup),
)


def announce(found: ValidationCurve, badge: str = "") -> None:
    often = f"{'on' if archive.dated else 'in'} {found.events:,} of {found.days:,}"
    heading = sidebar.heading(archive, setup, event_days=f" {often} {archive.nouns.cases}")
    title.markdown(heading + badge, width="content")
    if found.warnings:
        warning.warning(plain(" ".join(found.warnings)))


first = None
if sketch.is_needed(archive, setup, penalty):
    rough = shared_model.chosen(archive, setup, bound.tuning(), coarse=True)
    announce(rough.curve)
    to_come.markdown(sketch.BADGE, width="content")
    first = sketch.until_exact(archive, setup, rough, show)

chosen = shared_model.chosen(archive, setup, bound.tuning())
found, mu = chosen.curve, chosen.mu
scene = cached(explore_scene, archive, setup, penalty)
disagreement = cached(shared_model.disagreement_of, archive, setup, penalty)
announce(found, " :blue-badge[The rules for choosing μ disagree ↓]" * bool(disagreement))
exact = exact_values(found, chosen.model.fit, mu)
if first:
    first.give_way(scene, exact)
    to_come.empty()
else:
    live_scene.feed(scene, "explore", "own", [own_numbers(exact)])
    show(scene)

notes = st.container()
if disagreement:
    notes.info(plain(disagreement))
left_out = sidebar.notes_not_shown(note for note in found.notes if note not in found.warnings)
notes.caption(
    plain(" ".join([*left_out, "Let go of the bound, and the other pages use that model."]))
)
with notes.expander("What do the lines and terms mean?"):
    st.markdown("\n\n".join([*sentences.glossary(found), plain(found.path.end)]))
with notes:
    offer_download(partial(explore_file, archive, setup, penalty, exact), "explore")
python_code.explore(archive, setup)

others = other_leads(archive, setup)
waiting = len(others)
to_do = "leads to complete" if first and first.starts else "more leads to come"
for batch in jobs.as_ready(validation_curve, archive, [(other, penalty, True) for other in others]):
    arrivals = []
    for other, result in batch:
        if isinstance(result, InputError):
            notes.caption(plain(f"Not drawn: {on_page(result)}"))
        else:
            arrivals += lead_numbers(archive, other, penalty, mu)
    live_scene.feed(scene, "explore", waiting, arrivals)
    waiting -= len(batch)
    if waiting:
        to_come.markdown(f":gray-badge[{waiting} {to_do}…]", width="content")
to_come.empty()

wholes = [(whole, penalty, True) for whole in with_none_out(archive, setup)]
for batch in jobs.as_ready(validation_curve, archive, wholes):
    for whole, result in batch:
        if not isinstance(result, InputError):
            numbers = all_inputs_numbers(archive, whole, penalty)
            live_scene.feed(scene, "explore", f"whole{whole.lead}", numbers)

for [(_, relaxed)] in jobs.as_ready(relaxed_lasso, archive, [(setup,)] * (penalty == "lasso")):
    if not isinstance(relaxed, InputError):
        live_scene.feed(scene, "explore", "refitted", refitted_numbers(found, relaxed, mu))
