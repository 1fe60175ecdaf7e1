"""What if's comparison of two set-ups: one pinned as A, and the present one as B."""

import streamlit as st

from logitcore.answers.what_if import figures
from logitcore.archives import Archive
from logitcore.drawing.text import plain
from logitcore.errors import InputError
from logitcore.inputs import input_selection, sets
from logitcore.inputs.periods import period_label
from logitcore.inputs.setup import Setup
from logitcore.studies import two_setups
from logitcore.studies.cache import cached
from logitcore.validation.tuning import Tuning
from logitcore.words import listed
from pages.controls.what_if import pin
from pages.shell import bound, choices, excluded_inputs, progress, python_code
from pages.shell.figures import set_source, show_chart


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
    cases = archive.nouns.cases
    try:
        two_setups.require_same_outcome(pinned[0], present[0])
        _require_known(archive, pinned[0])
        before, now = (_describe(archive, *one) for one in (pinned, present))
        st.markdown(f"**A:** {plain(before)}  \n**B, now:** {plain(now)}")
        if pinned == present:
            what = "the inputs, the lead time or the period" if archive.dated else "the inputs"
            st.info(
                f"A is pinned. Now change {what} in the sidebar, or the bound μ on Explore. "
                "That makes B, and the answer appears here."
            )
            return
        with st.spinner(f"Scoring both on unseen {cases}…"):
            a = cached(two_setups.unseen_scores, archive, *pinned)
    except InputError as error:
        raise error.retold("The pinned set-up A cannot be compared. ") from None
    with st.spinner(f"Scoring both on unseen {cases}…"):
        b = cached(two_setups.unseen_scores, archive, *present)
    event = present[0].event.describe(archive)
    set_source([f"Event: {event}. A: {before}.", f"B: {now}.", archive.credit])
    show_chart(*figures.b_against_a(a, b, archive.dated))
    with st.expander("How the two are compared"):
        st.markdown(
            f"Both are scored on the same {cases}, and each {archive.nouns.case} is forecast by a "
            "fit that did not see it (cross-validation). The error is the Ignorance: minus the "
            "natural logarithm of the probability given to what happened. The line adds up A's "
            f"error minus B's, so it rises over {cases} on which B did better."
            + " Days outside a set-up's period are forecast by its final model." * archive.dated
            + " A model of some months is scored on those months alone."
            * bool(pinned[0].months or present[0].months)
        )
    python_code.comparison(archive, pinned, present)


def _require_known(archive: Archive, setup: Setup) -> None:
    known = cached(input_selection.labels, archive, setup.inputs, setup.without)
    if unknown := [word for word in setup.without if word not in known]:
        raise InputError(f"It leaves out {listed(unknown, 3)}, which this data lacks. Pin again.")


def _describe(archive: Archive, setup: Setup, tuning: Tuning) -> str:
    period = period_label(setup) or f"all {archive.nouns.cases}"
    inputs = [sets.set_title(archive, setup.inputs), excluded_inputs.summary(archive, setup)]
    return " · ".join(filter(None, [setup.place, *inputs, str(tuning), f"trained on {period}"]))
