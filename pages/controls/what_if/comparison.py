"""What if's comparison of two set-ups: one pinned as A, and the present one as B."""

import streamlit as st

from logitcore.answers.what_if import comparison
from logitcore.archives import Archive
from logitcore.drawing.text import plain
from logitcore.errors import InputError
from logitcore.inputs import input_selection
from logitcore.inputs.setup import Setup
from logitcore.studies import two_setups
from logitcore.studies.cache import cached
from logitcore.validation.tuning import Tuning
from logitcore.words import listed
from pages.controls.what_if import pin
from pages.shell import bound, choices, figures, measure, progress, python_code


def show(archive: Archive, setup: Setup) -> None:
    """Show the button that pins `setup`, and its comparison with a pinned one that differs."""
    present = (setup, bound.tuning())
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Pin this set-up as A",
            type="secondary" if choices.get("pin") else "primary",
            on_click=_pin,
            args=present,
        )
        st.markdown(
            "A set-up is your choices in the sidebar and on Explore. Pin it, change something, "
            "and see whether the forecasts get better."
        )
    if "pin" in choices.names():
        with progress.section():
            _compare(archive, pin.read(choices.get("pin")), present)


def _pin(setup: Setup, tuning: Tuning) -> None:
    choices.put("pin", pin.write(setup, tuning))
    choices.put("mode", "compare")


def _compare(archive: Archive, pinned: tuple[Setup, Tuning], present: tuple[Setup, Tuning]) -> None:
    cases, score = archive.nouns.cases, measure.chosen().score
    try:
        two_setups.require_same_outcome(pinned[0], present[0])
        _require_known(archive, pinned[0])
        before, now = (comparison.describe(archive, *one, brief=True) for one in (pinned, present))
        st.markdown(f"**A:** {plain(before)}  \n**B, now:** {plain(now)}")
        if pinned == present:
            what = "the inputs, the lead time or the period" if archive.dated else "the inputs"
            st.info(
                f"A is pinned. Now change {what} in the sidebar, or the bound μ on Explore. "
                "That makes B, and the answer appears here."
            )
            return
        with st.spinner(f"Scoring both on unseen {cases}…"):
            cached(two_setups.unseen_scores, archive, *pinned, score)
    except InputError as error:
        raise error.retold("The pinned set-up A cannot be compared. ") from None
    with st.spinner(f"Scoring both on unseen {cases}…"):
        answer = comparison.answer(archive, pinned, present, score)
    figures.show(answer)
    python_code.comparison(archive, pinned, present)


def _require_known(archive: Archive, setup: Setup) -> None:
    known = cached(input_selection.labels, archive, setup.inputs, setup.without)
    if unknown := [word for word in setup.without if word not in known]:
        raise InputError(f"It leaves out {listed(unknown, 3)}, which this data lacks. Pin again.")
