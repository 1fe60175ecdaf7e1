"""The What if page: change one day's forecasts with dials, or compare two set-ups."""

from functools import partial

import streamlit as st

from logitcore.answers.answer import Answer
from logitcore.answers.what_if import board_data, figures
from logitcore.drawing.dials import Board
from logitcore.drawing.text import percent
from logitcore.inputs.cases import select_cases
from logitcore.studies import what_if
from logitcore.studies.cache import cached
from pages.controls.what_if import comparison, day_controls
from pages.shell import bound, choices, python_code, sidebar
from pages.shell.figures import board, set_source, show_chart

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

about, *credit = bound.provenance(archive, setup, model)
which = issued["date"].dt.date.iloc[0] if archive.dated else issued.index[0] + 1
set_source([f"{archive.nouns.case.title()} {which}. {about}", *credit])
top = st.container()
levels = day_controls.shown_dials(archive, model, training, issued, part)
linked = list(day_controls.read_position(levels, archive.dated))
described = board_data.describe(archive, setup, model, training, issued, levels, linked)


@st.fragment
def live_board() -> None:
    """A release reruns this alone, so nothing around the dials is redrawn."""
    position = day_controls.read_position(levels, archive.dated)
    choices.write_address()
    board.show(
        Answer("", "", Board(described, position), None, about),
        partial(day_controls.write_position, origin),
    )
    moved = {dial: position[key] for key, dial in levels.items() if key in position}
    when = day_controls.as_date(position["date"]) if "date" in position else None
    now = what_if.perturbed_day(archive, issued, moved, position.get("spread", 1.0), when)
    before, after = (percent(model.predict(day)[0]) for day in (issued, now))
    kept = f"The link holds your changes: from {before} to {after}."
    unmoved = "Your changes are kept in this page's link, so you can share them."
    st.markdown(f":gray[:small[{kept if position else unmoved}]]")
    python_code.what_if(archive, setup, issued, moved, position.get("spread", 1.0), when, part)


with top:
    live_board()

if options := what_if.effect_axes(model):  # A pick of the season alone has none.
    st.divider()
    used = sorted(options, key=lambda key: -abs(model.fit.coef[options[key][1]]).sum())
    felt = [key for key in options if model.fit.coef[options[key][1]].any()]
    offered = [key for key in options if key in felt or key in (used[0], choices.get("effect"))]
    default = "mslp" if "mslp" in felt else used[0]
    key = choices.one(
        "Variable", "effect", offered, default, format_func=lambda key: options[key][0], width=380
    )
    set_source([about, *credit])
    show_chart(*figures.effect(model, training, *options[key]))
    detail = "The curve adds up all inputs made from this variable, such as its square and root."
    if what_if.dependent_shares(model, options[key][1]):
        detail += " The share of wet members grows with the amount, as it does on a usual day."
    st.caption("Everything else is held at its average (a partial effect).", help=detail)
