"""The Explore page: drag the bound μ, and see the coefficients and the skill follow."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from logitcore.answers.explore.scene import (
    all_inputs_numbers,
    exact_values,
    explore_scene,
    lead_numbers,
    other_leads,
    own_numbers,
    refitted_numbers,
    relaxed_lasso,
    with_none_out,
)
from logitcore.answers.explore.view import answer, view
from logitcore.drawing.text import plain
from logitcore.errors import InputError
from logitcore.inputs import sets
from logitcore.studies import shared_model
from logitcore.studies.cache import cached
from logitcore.validation.curve import ValidationCurve, validation_curve
from pages.controls import sketch
from pages.shell import bound, choices, excluded_inputs, figures, jobs, python_code, sidebar
from pages.shell.figures import scene as live_scene
from pages.shell.remedies import on_page

archive, setup = sidebar.show()
with st.container(gap="xxsmall"):
    st.markdown(
        f"**logitcore** turns {'forecasts' if archive.has_leads else 'your columns'} into "
        "probabilities. **Drag the bound μ** to shrink the inputs' weights (coefficients), and "
        "**click an input** to knock it out."
    )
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
tuning = bound.tuning()
title.markdown(sidebar.heading(archive, setup) + " · fitting…", width="content")
warning = st.empty()  # always there, so that the scene below keeps its place


def pick(out: Sequence[str], back: Sequence[str]) -> None:
    """Follow the visitor's clicks on groups of inputs."""
    inputs = sets.resolve(archive, setup.inputs)
    for groups, follow in ((back, excluded_inputs.restore), (out, excluded_inputs.exclude)):
        if names := [item.name for item in inputs if item.group in groups]:
            follow(archive, setup, names)


show = partial(live_scene.show, key="explore", on_release=partial(choices.put, "mu"), on_pick=pick)


def announce(found: ValidationCurve, badge: str = "") -> None:
    often = f"{'on' if archive.dated else 'in'} {found.events:,} of {found.days:,}"
    heading = sidebar.heading(archive, setup, event_days=f" {often} {archive.nouns.cases}")
    title.markdown(heading + badge, width="content")
    if found.warnings:
        warning.warning(plain(" ".join(found.warnings)))


first = None
try:
    if sketch.is_needed(archive, setup, penalty):
        rough = shared_model.chosen(archive, setup, tuning, coarse=True)
        announce(rough.curve)
        to_come.markdown(sketch.BADGE, width="content")
        first = sketch.until_exact(archive, setup, rough, show)
    chosen = shared_model.chosen(archive, setup, tuning)
    scene = cached(explore_scene, archive, setup, penalty, False)
    disagreement = cached(shared_model.disagreement_of, archive, setup, penalty)
except Exception:  # The frame says why nothing more will come.
    title.markdown(sidebar.heading(archive, setup), width="content")
    to_come.empty()
    raise

found, mu = chosen.curve, chosen.mu
announce(found, " :blue-badge[The rules for choosing μ disagree ↓]" if disagreement else "")
exact = exact_values(found, chosen.model.fit, mu)
shown = answer(archive, setup, found, exact)
if first:
    first.give_way(shown, exact)
    to_come.empty()
else:
    live_scene.feed(scene, "explore", "own", [own_numbers(exact)])
    show(shown)

notes = st.container()
if disagreement:
    notes.info(plain(disagreement))
left_out = sidebar.notes_not_shown(note for note in found.notes if note not in found.warnings)
notes.caption(
    plain(" ".join([*left_out, "Let go of the bound, and the other pages use that model."]))
)
with notes:
    figures.show_fine_print(shown.fine_print, "What do the lines and terms mean?")
    figures.offer_download(lambda: view(archive, setup, tuning).to_html(), "explore")
python_code.show(archive, setup, "explore")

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
            numbers = all_inputs_numbers(result, whole.lead)
            live_scene.feed(scene, "explore", f"whole{whole.lead}", numbers)

lassos = [(setup,)] if penalty == "lasso" else []
for [(_, relaxed)] in jobs.as_ready(relaxed_lasso, archive, lassos):
    if not isinstance(relaxed, InputError):
        live_scene.feed(scene, "explore", "refitted", refitted_numbers(found, relaxed, mu))
