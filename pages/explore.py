"""The Explore page: drag the bound μ, and see the coefficients and the skill follow."""

from dataclasses import replace
from functools import partial

import streamlit as st

from logitcore.errors import InputError
from logitcore.validation.curve import validation_curve
from pages.drawing import live
from pages.drawing.text import plain
from pages.shell import bound, choices, jobs, python_code, sidebar
from pages.shell.remedies import on_page
from pages.views.explore import sentences
from pages.views.explore.scene import (
    exact_values,
    explore_file,
    explore_scene,
    lead_numbers,
    own_numbers,
    pick,
)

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

chosen = bound.chosen(archive, setup)
found, mu = chosen.curve, chosen.mu
scene = jobs.cached(explore_scene, archive, setup, penalty)
often = f"{'on' if archive.dated else 'in'} {found.events:,} of {found.days:,}"
heading = sidebar.heading(archive, setup, event_days=f" {often} {archive.nouns.cases}")
if disagreement := jobs.cached(bound.disagreement_of, archive, setup, penalty):
    heading += " :blue-badge[The criteria disagree ↓]"
title.markdown(heading, width="content")
with st.empty():  # always there, so that the scene below keeps its place
    if found.warnings:
        st.warning(plain(" ".join(found.warnings)))
exact = exact_values(found, chosen.model.fit, mu)
live.feed(scene, "explore", "own", [own_numbers(exact)])
live.show(scene, "explore", lambda choice: choices.put("mu", choice), partial(pick, archive, setup))

notes = st.container()
if disagreement:
    notes.info(plain(disagreement))
left_out = sidebar.notes_not_shown(note for note in found.notes if note not in found.warnings)
notes.caption(plain(" ".join([*left_out, found.path.end])))
notes.caption(
    f"{sentences.glossary(found)} Let go, and the exact fit becomes the model of the other pages."
)
with notes:
    live.offer_download(partial(explore_file, archive, setup, penalty, exact), "explore")
python_code.explore(archive, setup)

others = [replace(setup, lead=h) for h in archive.leads(setup.station) if h != setup.lead]
waiting = len(others)
for batch in jobs.as_ready(validation_curve, archive, [(other, penalty, True) for other in others]):
    arrivals = []
    for other, result in batch:
        if isinstance(result, InputError):
            notes.caption(plain(f"Not drawn: {on_page(result)}"))
        else:
            arrivals += lead_numbers(archive, other, penalty, mu)
    live.feed(scene, "explore", waiting, arrivals)
    waiting -= len(batch)
    if waiting:
        to_come.markdown(f":gray-badge[{waiting} more leads to come…]", width="content")
to_come.empty()
