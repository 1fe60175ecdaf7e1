"""The What if page: change one day's forecasts, and see the probability follow."""

from functools import partial

import streamlit as st

from logitcore.inputs.cases import select_cases
from logitcore.studies import what_if
from pages.drawing import charts, dials
from pages.drawing.text import percent
from pages.shell import bound, choices, jobs, python_code, sidebar
from pages.views.what_if import board_data, day_controls, figures, pin

archive, setup = sidebar.show()
model = bound.announce(archive, setup).model
training = jobs.cached(select_cases, archive, setup)
issued, part = day_controls.starting_day(archive, setup, model)
origin = day_controls.origin(setup, issued, part)

top = st.container()
levels = day_controls.shown_dials(archive, model, training, issued, part)
keys = [*levels, "spread", *["date"] * archive.dated]
linked = list(day_controls.read_position(keys))
described = board_data.describe(archive, setup, model, training, issued, levels, linked)


@st.fragment
def live_board() -> None:
    """A release reruns this alone, so nothing around the dials is redrawn."""
    position = day_controls.read_position(keys)
    choices.write_address()
    dials.show(described, position, partial(day_controls.write_position, origin))
    moved = {dial: position[key] for key, dial in levels.items() if key in position}
    when = day_controls.as_date(position["date"]) if "date" in position else None
    now = what_if.perturbed_day(archive, issued, moved, position.get("spread", 1.0), when)
    before, after = (percent(model.predict(day)[0]) for day in (issued, now))
    kept = f"The link holds your changes: from {before} to {after}."
    st.markdown(f":gray[:small[{kept if position else 'The link keeps where you leave a dial.'}]]")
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
    charts.show(*figures.effect(model, training, *options[key]))
    caption = "Plain, squared and root terms together, with all other inputs at their means."
    if what_if.dependent_shares(model, options[key][1]):
        caption += (
            " The shares of wet members follow the amount, as in an ensemble of usual spread."
        )
    st.caption(caption)

st.divider()
st.markdown("##### Compare two set-ups")
pin.show(archive, setup)
