"""The search for a place by name or coordinates, for Data and Forecast. It is never in a link."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st

from logitcore.archives import fetching
from logitcore.archives.fetched import Fetched
from logitcore.archives.services import geocoding
from logitcore.archives.services.place import Place
from logitcore.drawing.text import linked_markdown, plain
from logitcore.errors import InputError
from pages.shell import data_source, local_places, progress
from pages.shell.remedies import on_page

# Kept for the session only: a link must not tell where a visitor lives.
KEPT: dict[str, Any] = {"persist_state": "session"}
UNTRIED = (
    "The online services have not been run live, only imitated in tests. "
    "`logitcore fetch check` tries them."
)
_NAME, _NORTH, _EAST, _MATCH = "place-name", "place-north", "place-east", "place-match"


@dataclass
class _Search:
    matches: list[geocoding.Match] = field(default_factory=list)
    name: str = ""
    elevation: float | None = None
    typed: bool = False
    """Whether the coordinates were typed since the last fetch. A name then only labels them."""
    due: bool = False
    """Whether the visitor has just asked for a search."""
    fault: str = ""


def show() -> None:
    """Show the fields and the matches. Only Enter or the button sends the name anywhere."""
    box = _state()
    row, below = st.container(horizontal=True, vertical_alignment="bottom"), st.container()
    if box.due:
        with below, st.spinner("Searching…"):
            _search(box)
    # Two pairs, so that a phone breaks the row between them.
    pair: dict[str, Any] = {"horizontal": True, "vertical_alignment": "bottom", "width": "content"}
    with row.container(**pair):
        hint = "Such as Bergen, or Paris, France"
        st.text_input("Name", placeholder=hint, key=_NAME, on_change=_ask, width=245, **KEPT)
        st.button("Search", on_click=_ask, args=(True,), icon=":material/search:")
    with row.container(**pair):
        degrees = {"step": 0.01, "format": "%g", "width": 165, "on_change": _typed, **KEPT}
        st.number_input("Latitude, °N", value=None, placeholder="South: −", key=_NORTH, **degrees)
        st.number_input("Longitude, °E", value=None, placeholder="West: −", key=_EAST, **degrees)
    if box.typed and box.name.strip():
        below.caption("The name labels your coordinates. Press Search to look it up instead.")
    if box.fault:
        below.warning(plain(box.fault))
    if box.matches:
        below.radio(
            "Which one?" if len(box.matches) > 1 else "Found",
            [match.label for match in box.matches],
            index=None,
            format_func=plain,
            captions=[match.size for match in box.matches],
            horizontal=True,
            key=_MATCH,
            on_change=_picked,
            **KEPT,
        )
        below.caption(linked_markdown(geocoding.CREDIT, {"GeoNames": geocoding.HOME}))


def place() -> Place:
    """The place in the fields, with the usual period and model.

    Call it on a click: it raises InputError if a coordinate is missing.
    """
    box, state = _state(), st.session_state
    north, east = state.get(_NORTH), state.get(_EAST)
    if north is None and east is None:
        raise InputError("Search for a place's name, or fill in the latitude and the longitude.")
    if north is None or east is None:
        raise InputError(f"Fill in the {'latitude' if north is None else 'longitude'} too.")
    box.typed = False
    return fetching.default_place(north, east, box.name, box.elevation)


def fetch_week(loaded: Fetched | None = None) -> None:
    """Fetch a place's coming days, make them the visitor's data and rerun, or show why not.

    The place is that in the fields, or one that is `loaded` (see `data_source.chosen_place`).
    """
    bar = st.empty()
    tell = partial(progress.advance, bar)
    try:
        past = fetching.until_yesterday(loaded, tell) if loaded else _past_of(place(), tell)
        week = fetching.with_coming_days(past, tell)
    except InputError as error:
        bar.error(plain(f"{on_page(error)} The data that was loaded before is kept."))
        return
    data_source.use_place(past, week, same_place=loaded is not None)


def _past_of(wanted: Place, tell: fetching.Progress) -> Fetched:
    """A stored place with a sound gauge is carried on, with its period and what was said about
    that gauge. For any other, a gauge is looked for again.
    """
    source = fetching.default_source(wanted)
    for saved in local_places.by_key().values():
        if saved.is_at(wanted) and (saved.name, saved.source) == (wanted.station, source):
            try:
                old = local_places.load(saved)
            except InputError:
                continue  # A new fetch replaces it.
            if old.place.models == wanted.models and old.outcome.gauge and not old.gauge_doubt:
                return fetching.until_yesterday(old, tell)
    return fetching.fetch_training_days(wanted, tell)


def _state() -> _Search:
    state = st.session_state
    if "place-box" not in state:
        state["place-box"] = box = _Search()
        if before := data_source.chosen_place():  # A reload empties the fields, but not this.
            at = before.place
            box.name, box.elevation = at.name, at.elevation
            state.update({_NAME: at.name, _NORTH: at.latitude, _EAST: at.longitude})
    return state["place-box"]


def _ask(by_button: bool = False) -> None:
    box = _state()
    box.name, box.due = st.session_state[_NAME], True
    box.typed &= not by_button


def _search(box: _Search) -> None:
    state, name = st.session_state, box.name.strip()
    box.matches, box.fault, state[_MATCH] = [], "", None
    if not box.typed:  # The last place's coordinates must not go under a new name.
        box.elevation = state[_NORTH] = state[_EAST] = None
        try:
            box.matches = geocoding.search(name, language=st.context.locale) if name else []
        except InputError as error:
            box.fault = str(error)
        if box.matches:
            state[_MATCH] = box.matches[0].label
            _picked()
        elif name and not box.fault:
            box.fault = (
                f"No place called “{name[:60]}” was found. Try another spelling or a larger town "
                "nearby, or type its coordinates."
            )
    box.due = False


def _picked() -> None:
    box, state = _state(), st.session_state
    match = next(match for match in box.matches if match.label == state[_MATCH])
    box.name, box.elevation, box.typed = match.name, match.elevation, False
    state[_NORTH], state[_EAST] = match.latitude, match.longitude


def _typed() -> None:
    box = _state()
    box.matches, box.fault, box.elevation, box.typed = [], "", None, True
    box.name = st.session_state[_NAME]
