"""Which week is shown: the coming days of a fetched place, or any past one."""

from datetime import date

import pandas as pd
import streamlit as st

from logitcore.archives import Archive
from logitcore.inputs.setup import Setup
from logitcore.studies import forecast
from logitcore.studies.cache import cached
from pages.shell import choices

NAME = "week"


def is_live(archive: Archive) -> bool:
    """Whether the coming days are shown: the archive has them, and no past week is chosen."""
    return archive.run is not None and not choices.get(NAME)


def choose_past(archive: Archive, setup: Setup) -> date:
    """Show a date box between two arrows. Returns the nearest first day that has a forecast."""
    earliest, recent, latest = cached(forecast.recent_week, archive, setup.station, setup.months)
    wanted = choices.parsed(NAME, date.fromisoformat, recent)
    known = cached(_known, archive, setup.station, earliest)
    first = min(known, key=lambda day: abs(day - wanted))
    at, one_lead = known.index(first), len(archive.leads(setup.station)) == 1
    with st.container(horizontal=True, vertical_alignment="center", gap="xxsmall", width="content"):
        _step("Previous", ":material/chevron_left:", known[at - 1] if at else None)
        box = {"width": 128, "label_visibility": "collapsed"}
        choices.day("Day" if one_lead else "Week from", NAME, recent, earliest, latest, **box)
        _step("Next", ":material/chevron_right:", known[at + 1] if first < latest else None)
    if first != wanted:
        why = "too few days before it" if wanted < earliest else "no forecast"
        st.caption(f"{wanted} has {why}. This is the nearest, {first}.")
    return first


def past_line(archive: Archive, setup: Setup, first: date) -> str:
    """Markdown that says that the week from the day `first` is a past one."""
    span = "week" if len(archive.leads(setup.station)) > 1 else "day"
    return f":gray-badge[A past {span}] {first:%B %Y}, as forecast then from earlier days only"


def past_week_button(archive: Archive, setup: Setup) -> None:
    """Show a button that switches to a recent past week."""
    recent = cached(forecast.recent_week, archive, setup.station, setup.months)[1]
    st.button("A past week", on_click=choices.put, args=(NAME, recent))


def _known(archive: Archive, station: str, earliest: date) -> list[date]:
    days = pd.DatetimeIndex(forecast.first_days(archive, station)["first"].unique())
    return sorted(day for day in days.date if day >= earliest)


def _step(name: str, icon: str, day: date | None) -> None:
    st.button(name, icon=icon, disabled=not day, on_click=choices.put, args=(NAME, day))
