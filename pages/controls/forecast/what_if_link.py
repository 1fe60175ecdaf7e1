"""The link from a forecast day to What if, which sets the sidebar until the visitor returns."""

import numpy as np
import streamlit as st

from logitcore.drawing.text import percent
from logitcore.studies.forecast import Day
from pages.shell import choices, excluded_inputs

OVERRIDDEN = ("period", "start", "end", "without")


def open_day(day: Day) -> None:
    """Switch to What if, with the sidebar set to this day, its lead and its training period."""
    setup, before = day.setup, _overridden()
    choices.put("period", "dates")
    choices.put("start", setup.start)
    choices.put("end", setup.end)
    excluded_inputs.save(setup.without)
    choices.put("lead", setup.lead)
    choices.put("day", day.date.date())
    choices.put("mode", "day")
    choices.drop_prefixed("set.")
    st.session_state["lent"] = before, _overridden()
    shown = percent(day.chance.probability)
    if np.isnan(day.chance.own):
        choices.notify(
            f"Forecast's {shown} is scaled from a commoner threshold, since this event is too "
            "rare. What if shows the event's own model."
        )
    elif day.chance.moved:
        choices.notify(
            f"Forecast shows {shown}: it moved this model's {percent(day.chance.own)} so that the "
            "thresholds do not cross."
        )
    st.switch_page("pages/what-if.py")


def restore_sidebar() -> None:
    """Undo the choices of `open_day`, unless the visitor has changed them since.

    Otherwise every later week would be trained on the days before the one that was opened.
    """
    before, lent = st.session_state.pop("lent", ({}, {}))
    if lent == _overridden():
        for name, value in before.items():
            if value:
                choices.put(name, value)
            else:
                choices.drop(name)


def _overridden() -> dict[str, str]:
    return {name: choices.get(name) for name in OVERRIDDEN}
