"""One's own town: the box that fetches it, and the age and outcome of what was fetched."""

import streamlit as st

from logitcore.archives import Archive
from logitcore.archives.fetching import SOURCES
from logitcore.studies import forecast
from pages.drawing.text import plain
from pages.shell import choices, data_source
from pages.views import place_search
from pages.views.forecast import week_picker

ICON = ":material/rainy:"


def show_search() -> None:
    """Once a place is loaded, the box folds away."""
    loaded = data_source.chosen_place()
    with st.expander("Another town") if loaded else st.container(gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="top", key="town"):
            with st.container(width="content"):
                place_search.show()
            wanted = st.button("Get this week", type="primary", icon=ICON, key="get-week")
        if not loaded:
            st.caption(f"Type your town to see its coming days. {place_search.UNTRIED}")
        if wanted:
            place_search.fetch_week()


def wants_update(archive: Archive) -> bool:
    """A stored place has no coming days until they are asked for."""
    if not data_source.chosen_place():
        return False
    if archive.run is None:
        return st.button("Get its coming days", type="primary", icon=ICON)
    if not week_picker.is_live(archive):
        st.button("This week", on_click=choices.drop, args=(week_picker.NAME,))
        return False
    is_old = forecast.is_old(archive.run)
    return st.button("Update", type="primary" if is_old else "secondary", icon=":material/refresh:")


def update() -> None:
    choices.drop(week_picker.NAME)
    place_search.fetch_week(data_source.chosen_place())


def run_line(archive: Archive) -> str:
    assert archive.run
    badge = ":red-badge[Out of date]" if forecast.is_old(archive.run) else ":green-badge[This week]"
    return f"{badge} {plain(forecast.run_in_words(archive.run))}"


def show_sources(archive: Archive) -> None:
    """What the probabilities are of, and anything odd about the run."""
    if not (place := data_source.chosen_place()):
        return
    run_notes = archive.run.notes if archive.run and week_picker.is_live(archive) else ()
    outcome = place.outcome.summary or place.outcome.credit
    source = f"{SOURCES[place.source]} at {place.place.coordinates}, for UTC days."
    said = " ".join([source, outcome, place.corrected, *run_notes])
    st.caption(f"{plain(said)} {place_search.UNTRIED}")
