"""The Forecast page's controls for one's own town: search, update, and the age of the run."""

import streamlit as st

from logitcore.archives import Archive
from logitcore.archives.fetching import SOURCES
from logitcore.drawing.text import plain
from logitcore.studies import forecast
from pages.controls import place_search
from pages.controls.forecast import week_picker
from pages.shell import choices, data_source

ICON = ":material/rainy:"


def show_search() -> None:
    """Show the place search and its button to fetch. It folds away once a place is loaded."""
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
    """Show a fetched place's button for its coming days. Returns whether to fetch them.

    A stored place has none until they are asked for.
    """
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
    """Fetch the chosen place's coming days, and rerun."""
    choices.drop(week_picker.NAME)
    place_search.fetch_week(data_source.chosen_place())


def run_line(archive: Archive) -> str:
    """Markdown that says when the archive's run was issued, and whether it is out of date."""
    assert archive.run
    badge = ":red-badge[Out of date]" if forecast.is_old(archive.run) else ":green-badge[This week]"
    return f"{badge} {plain(forecast.run_in_words(archive.run))}"


def show_sources(archive: Archive) -> None:
    """For a fetched place, say what the probabilities are of, and anything odd about the run."""
    if not (place := data_source.chosen_place()):
        return
    run_notes = archive.run.notes if archive.run and week_picker.is_live(archive) else ()
    outcome = place.outcome.summary or place.outcome.credit
    source = f"{SOURCES[place.source]} at {place.place.coordinates}, for UTC days."
    said = " ".join([source, outcome, place.outcome.setbacks, place.corrected, *run_notes])
    st.caption(f"{plain(said)} {place_search.UNTRIED}")
