"""One's own town: the box that fetches it, and the age and outcome of what was fetched."""

import streamlit as st

from logitcore.archives import Archive
from logitcore.archives.places import SOURCES
from logitcore.studies import forecast
from pages.drawing.text import plain
from pages.shell import choices, sources
from pages.views import place_box
from pages.views.forecast import weeks

ICON = ":material/rainy:"


def ask() -> None:
    """Once a place is loaded, the box folds away."""
    loaded = sources.chosen_place()
    with st.expander("Another town") if loaded else st.container(gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="top", key="town"):
            with st.container(width="content"):
                place_box.show()
            wanted = st.button("Get this week", type="primary", icon=ICON, key="get-week")
        if not loaded:
            st.caption(f"Type your town to see its coming days. {place_box.UNTRIED}")
        if wanted:
            place_box.this_week()


def wants_update(archive: Archive) -> bool:
    """A stored place has no coming days until they are asked for."""
    if not sources.chosen_place():
        return False
    if archive.run is None:
        return st.button("Get its coming days", type="primary", icon=ICON)
    if not weeks.is_live(archive):
        st.button("This week", on_click=choices.drop, args=(weeks.NAME,))
        return False
    is_old = forecast.is_old(archive.run)
    return st.button("Update", type="primary" if is_old else "secondary", icon=":material/refresh:")


def update() -> None:
    choices.drop(weeks.NAME)
    place_box.this_week(sources.chosen_place())


def run_line(archive: Archive) -> str:
    assert archive.run
    badge = ":red-badge[Out of date]" if forecast.is_old(archive.run) else ":green-badge[This week]"
    return f"{badge} {plain(forecast.run_in_words(archive.run))}"


def tell_sources(archive: Archive) -> None:
    """What the probabilities are of, and anything odd about the run."""
    if not (place := sources.chosen_place()):
        return
    run_notes = archive.run.notes if archive.run and weeks.is_live(archive) else ()
    outcome = place.outcome.summary or place.outcome.credit
    source = f"{SOURCES[place.source]} at {place.place.coordinates}, for UTC days."
    said = " ".join([source, outcome, place.corrected, *run_notes])
    st.caption(f"{plain(said)} {place_box.UNTRIED}")
