"""The What if page: change one day's forecasts with dials, or compare two set-ups."""

from functools import partial

import streamlit as st

from logitcore.answers.what_if import board, board_data
from logitcore.answers.what_if.figures import effect, felt_effects, usual_effect
from logitcore.drawing.text import percent
from logitcore.inputs.cases import select_cases
from logitcore.studies import what_if
from logitcore.studies.cache import cached
from pages.controls.groups import show_groups
from pages.controls.what_if import comparison, day_controls, twins
from pages.shell import bound, choices, figures, grouping, measure, python_code, sidebar
from pages.shell.figures.board import show as show_board

archive, setup = sidebar.show()
modes = {"day": f"Change one {archive.nouns.case}", "compare": "Compare two set-ups"}
pinned = "pin" in choices.names()
mode = choices.one(
    "What to try",
    "mode",
    list(modes),
    "compare" if pinned else "day",
    buttons=True,
    format_func=modes.get,
    label_visibility="collapsed",
)
model = bound.announce(archive, setup).model
if mode == "compare":
    comparison.show(archive, setup)
    if choices.get("mode"):  # A link with a pin and no mode shows its dials too.
        st.stop()
    st.divider()

training = cached(select_cases, archive, setup)
issued, part = day_controls.starting_day(archive, setup, model)
origin = day_controls.origin(setup, issued, part)

groups = grouping.chosen(archive)
cancelling = board.twins_of(archive, setup, model, issued, groups)
with st.container():  # It is always there, so that the board keeps its place.
    if cancelling:
        twins.show_offers(archive, setup, cancelling)
top = st.container()
if groups:
    show_groups(archive, setup)
dials = day_controls.shown_dials(archive, model, training, issued, part)
linked = list(day_controls.read_position(dials, archive.dated))
described = board_data.describe(
    archive,
    setup,
    model,
    training,
    issued,
    dials,
    linked,
    measure.chosen(),
    groups,
    cancelling,
)

variable = None
if usual := usual_effect(model):
    st.divider()
    axes, felt = what_if.effect_axes(model), felt_effects(model)
    offered = [key for key in axes if key in (*felt, usual, choices.get("effect"))]
    variable = choices.one(
        "Variable", "effect", offered, usual, format_func=lambda key: axes[key][0], width=380
    )


@st.fragment
def live_board() -> None:
    """A release reruns this alone, so nothing around the dials is redrawn."""
    position = day_controls.read_position(dials, archive.dated)
    choices.write_address()
    changes = board.changes_at(position, dials)
    answer = board.answer(archive, setup, model, issued, described, changes, part)
    show_board(answer, partial(day_controls.write_position, origin))
    now = what_if.perturbed_day(archive, issued, *changes)
    before, after = (percent(model.predict(day)[0]) for day in (issued, now))
    kept = f"The link holds your changes: from {before} to {after}."
    unmoved = "Your changes are kept in this page's link, so you can share them."
    st.markdown(f":gray[:small[{kept if position else unmoved}]]")
    levels = changes.levels.items()
    python_code.show(
        archive,
        setup,
        "what-if",
        day=what_if.day_name(archive, issued),
        forecasts={dial.name: to for dial, to in levels if not dial.is_plain} or None,
        dials={dial.name: to for dial, to in levels if dial.is_plain} or None,
        spread=position.get("spread"),
        season=changes.when,
        move=None if part == "all" else part,
        effect=variable,
    )


with top:
    live_board()
if variable:
    figures.show(effect(archive, setup, model, variable))
