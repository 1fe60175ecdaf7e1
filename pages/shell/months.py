"""The sidebar's choice of months: all, a season, or any."""

import streamlit as st

from logitcore.archives import Archive
from logitcore.inputs.periods import MONTHS, SEASONS, parse_months, require_dates
from pages.shell import choices

ALL, OWN = "All months", "Choose months…"
NAMED = {ALL: (), **SEASONS}


def chosen(archive: Archive) -> tuple[int, ...]:
    """`Setup.months` from the link. Months that cannot be used are reset, with a notice."""

    def parse(text: str) -> tuple[int, ...]:
        require_dates(archive)
        return parse_months(text)

    return choices.parsed("months", parse, ())


def show(months: tuple[int, ...]) -> None:
    """Show the controls, set to these months."""
    state = st.session_state
    name = next((name for name, named in NAMED.items() if named == months), OWN)
    # The list stays open while the visitor's months happen to make a season.
    state["season"] = OWN if state.get("own-months") else name
    st.selectbox(
        "Months",
        [*NAMED, OWN],
        key="season",
        on_change=_follow_season,
        help="Use just the days of these months, in every year: to compare summer with winter.",
    )
    if state["season"] == OWN:
        state["month-list"] = list(months)
        st.multiselect(
            "Days in",
            range(1, len(MONTHS) + 1),
            format_func=lambda month: MONTHS[month - 1],
            key="month-list",
            on_change=_follow_list,
            placeholder="Every month",
        )


def _follow_season() -> None:
    name = st.session_state["season"]
    st.session_state["own-months"] = name == OWN
    if name != OWN:
        _save(NAMED[name])


def _follow_list() -> None:
    st.session_state["own-months"] = True
    _save(parse_months(st.session_state["month-list"]))


def _save(months: tuple[int, ...]) -> None:
    if months:
        choices.put("months", list(months))
    else:
        choices.drop("months")
