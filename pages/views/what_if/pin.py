"""What if's comparison of two set-ups: one pinned as A, and the present one as B."""

import json
from dataclasses import replace
from datetime import date

import streamlit as st

from logitcore.archives import Archive
from logitcore.inputs import sets
from logitcore.inputs.periods import parse_months, period_label
from logitcore.inputs.setup import Event, Setup
from logitcore.studies import two_setups
from logitcore.validation.tuning import Tuning, parse_bound
from pages.drawing import charts
from pages.drawing.text import plain
from pages.shell import bound, choices, excluded_inputs, jobs, progress
from pages.views.what_if import figures


def show(archive: Archive, setup: Setup) -> None:
    """Show the button that pins `setup`, and its comparison with a pinned one that differs."""
    present = (setup, bound.tuning())
    pinned = choices.parsed("pin", _read, None)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Pin this set-up as A", on_click=choices.put, args=("pin", _write(*present)))
        if pinned:
            before, now = (_describe(archive, *one) for one in (pinned, present))
            st.markdown(f"**A:** {before}  \n**B, now:** {now}")
    if pinned in (None, present):
        what = "the inputs, the lead time or the training period" if archive.dated else "the inputs"
        st.caption(
            f"{'Now' if pinned else 'Then'} change {what} in the sidebar, or μ on Explore, or "
            "knock an input out there, and see here whether it helps."
        )
    elif pinned:
        with progress.section(), st.spinner(f"Scoring both on unseen {archive.nouns.cases}…"):
            two_setups.require_same_outcome(pinned[0], setup)
            a, b = (
                jobs.cached(two_setups.unseen_scores, archive, *one) for one in (pinned, present)
            )
            charts.show(*figures.b_against_a(a, b, archive.dated))
            st.caption(
                f"Training {archive.nouns.cases} are held out as for the skill above."
                + " Days outside a training period are forecast by its model." * archive.dated
                + " A model of some months is scored on those alone."
                * bool(setup.months or pinned[0].months)
            )


def _describe(archive: Archive, setup: Setup, tuning: Tuning) -> str:
    period = period_label(setup) or f"all {archive.nouns.cases}"
    inputs = [sets.set_title(archive, setup.inputs), excluded_inputs.summary(archive, setup)]
    return plain(
        " · ".join(filter(None, [setup.place, *inputs, str(tuning), f"trained on {period}"]))
    )


def _write(setup: Setup, tuning: Tuning) -> str:
    place = [setup.station, setup.lead, setup.inputs, setup.event.threshold, setup.event.below]
    fit = [setup.start, setup.end, tuning.penalty, tuning.bound]
    named = {name: value for name in ("only", "months") if (value := getattr(setup, name))}
    return json.dumps([*place, *fit, *setup.without, *filter(None, [named])], default=str)


def _read(text: str) -> tuple[Setup, Tuning] | None:
    try:
        station, lead, inputs, threshold, below, start, end, penalty, mu, *out = json.loads(text)
        period = [date.fromisoformat(day) if day else None for day in (start, end)]
        event = Event(choices.finite(threshold), bool(below))
        setup = Setup(str(station), int(lead), str(inputs), event, period[0], period[1])
        named = out.pop() if out and isinstance(out[-1], dict) else {}
        only, months = tuple(map(str, named.get("only", ()))), parse_months(named.get("months"))
        setup = replace(setup, without=tuple(map(str, out)), only=only, months=months)
        if setup.inputs not in sets.SETS:
            sets.Mix.parse(setup.inputs)
        return setup, Tuning(bound.parse_penalty(penalty), parse_bound(str(mu)))
    except TypeError as error:
        raise ValueError(text) from error
