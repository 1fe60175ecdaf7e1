"""The Explore page: drag the bound μ, and see the coefficients and the skill follow."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

import streamlit as st

from logitcore.answers.explore import by_variable
from logitcore.answers.explore.scene import (
    all_inputs_numbers,
    default_by,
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
from logitcore.inputs.variable_groups import variable_of
from logitcore.studies import shared_model
from logitcore.studies.cache import cached
from logitcore.studies.measured_curve import measured
from logitcore.validation.curve import ValidationCurve, validation_curve
from pages.controls import sketch
from pages.shell import (
    bound,
    choices,
    excluded_inputs,
    figures,
    grouping,
    jobs,
    measure,
    python_code,
    sidebar,
)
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
tuning, chosen_measure, groups = bound.tuning(), measure.chosen(), grouping.chosen(archive)
asked_by = choices.parsed("paths", {name: name for name in by_variable.CHOICES}.__getitem__, None)
title.markdown(sidebar.heading(archive, setup) + " · fitting…", width="content")
warning = st.empty()  # always there, so that the scene below keeps its place


def pick(out: Sequence[str], back: Sequence[str]) -> None:
    """Follow the visitor's clicks on groups of inputs, or on whole variables."""
    inputs = sets.resolve(archive, setup.inputs)
    for keys, follow in ((back, excluded_inputs.restore), (out, excluded_inputs.exclude)):
        names = [
            item.name
            for item in inputs
            if item.group in keys or by_variable.key_of(variable_of(item, groups)) in keys
        ]
        if names:
            follow(archive, setup, names)


show = partial(
    live_scene.show,
    key="explore",
    on_release=partial(choices.put, "mu"),
    on_pick=pick,
    on_switch=partial(choices.put, "paths"),
)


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
        coarse = measured(archive, setup, penalty, True, chosen_measure)
        by = asked_by or default_by(coarse, groups)
        first = sketch.until_exact(coarse, rough, groups, by, show)
    chosen = shared_model.chosen(archive, setup, tuning)
    found = measured(archive, setup, penalty, False, chosen_measure)
    scene = cached(explore_scene, archive, setup, penalty, False, chosen_measure, groups)
    disagreement = cached(shared_model.disagreement_of, archive, setup, penalty, chosen_measure)
except Exception:  # The frame says why nothing more will come.
    title.markdown(sidebar.heading(archive, setup), width="content")
    to_come.empty()
    raise

curve, mu, by = chosen.curve, chosen.mu, asked_by or default_by(found, groups)
badge = " :blue-badge[The rules for choosing μ disagree ↓]" if disagreement else ""
if shared_model.turn_note(archive, setup, chosen.model):  # A box here would shift the slider.
    badge = f" :orange-badge[The model turns the wrong way ↓]{badge}"
announce(curve, badge)
exact = exact_values(found, chosen.model.fit, mu, groups)
shown = answer(found, groups, by, exact)
if first:
    first.give_way(shown, exact, by)
    to_come.empty()
else:
    live_scene.feed(scene, "explore", "own", [own_numbers(exact, by)])
    show(shown)

notes = st.container()
for caution in shared_model.model_warnings(archive, setup, tuning, chosen_measure):
    if caution not in curve.warnings:  # Those stand above the charts.
        notes.warning(plain(caution))
if disagreement:
    notes.info(plain(disagreement))
left_out = sidebar.notes_not_shown(note for note in curve.notes if note not in curve.warnings)
left_out = [*left_out, *found.yardstick.notes]
notes.caption(
    plain(" ".join([*left_out, "Let go of the bound, and the other pages use that model."]))
)
with notes:
    figures.show_fine_print(shown.fine_print, "What do the lines and terms mean?")
    whole_view = partial(view, measure=chosen_measure, groups=groups, paths=asked_by)
    figures.offer_download(lambda: whole_view(archive, setup, tuning).to_html(), "explore")
python_code.show(archive, setup, "explore", paths=asked_by)

others = other_leads(archive, setup)
waiting = len(others)
to_do = "leads to complete" if first and first.starts else "more leads to come"
for batch in jobs.as_ready(validation_curve, archive, [(other, penalty, True) for other in others]):
    arrivals = []
    for other, _ in batch:
        try:
            arrivals += lead_numbers(found, other, mu)
        except InputError as error:
            notes.caption(plain(f"Not drawn: {on_page(error)}"))
    live_scene.feed(scene, "explore", waiting, arrivals)
    waiting -= len(batch)
    if waiting:
        to_come.markdown(f":gray-badge[{waiting} {to_do}…]", width="content")
to_come.empty()

wholes = [(whole, penalty, True) for whole in with_none_out(archive, setup)]
for batch in jobs.as_ready(validation_curve, archive, wholes):
    for whole, _ in batch:
        with suppress(InputError):  # it is only a line to compare with
            numbers = all_inputs_numbers(measured(archive, whole, penalty, True, chosen_measure))
            live_scene.feed(scene, "explore", f"whole{whole.lead}", numbers)

lassos = [(setup, chosen_measure)] if penalty == "lasso" else []
for [(_, relaxed)] in jobs.as_ready(relaxed_lasso, archive, lassos):
    if not isinstance(relaxed, InputError):
        live_scene.feed(scene, "explore", "refitted", refitted_numbers(found, relaxed, mu))
