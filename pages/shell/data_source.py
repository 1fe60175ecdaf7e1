"""The sidebar's choice of data: built-in archives, the visitor's own, and stored places."""

import json
import os
from functools import partial
from typing import Any

import streamlit as st

from logitcore import archives
from logitcore.archives import CATALOGUE, Archive, stored_places
from logitcore.archives.fetched import Fetched
from logitcore.archives.files import Mapping
from logitcore.drawing.text import plain
from logitcore.errors import InputError
from logitcore.inputs.sets import RECOMMENDED
from pages.shell import choices, local_places, progress, user_data

# Choices that mean nothing in another archive.
TIED_TO_DATA = (
    *("station", "lead", "start", "end", "threshold", "side", "mu"),
    *("inputs", "variables", "products", "transforms", "sets", "without", "only"),
    *("reference", "groups"),
    *("split", "inspect", "day", "week", "dials", "effect", "pin", "first", "second", "of"),
)
NOT_YOURS = (
    "This link is for someone's own data, which only the browser that loaded it can see. If it "
    "was yours, it was forgotten or the server has restarted: load it again on the Data page."
)
NOT_KEPT = (
    "This link is for a place that was fetched on another computer, or was removed. A link never "
    "names the place: fetch it on the Data page."
)
REMOVAL = "From this computer's list. Its downloads stay in the cache, so a new fetch is quick."


@st.cache_resource(max_entries=len(CATALOGUE) + 1, show_spinner="Reading the data…")
def load_public(*names: str, mapping: str = "") -> Archive:
    """The archive of a catalogue name, or of the files named after `logitcore app`.

    `mapping` is JSON. All visitors share the result, and none may choose a path.
    """
    return archives.load(*names, mapping=Mapping.from_json(mapping) if mapping else Mapping())


def use_archive(archive: Archive, origin: str) -> None:
    """Make this the visitor's data on every page, and rerun. `origin` is that of `UserData`."""
    mine = user_data.current()
    mine.archive, mine.origin, mine.fetched, mine.stored = archive, origin, None, ""
    user_data.save()
    choices.put("data", "own", (*TIED_TO_DATA, "period"))
    st.rerun()


def use_place(fetched: Fetched, week: Archive | None = None, same_place: bool = False) -> None:
    """Make a fetched place the visitor's data, store it where that is enabled, and rerun.

    `week` is its archive with the coming days, which are not stored. With `same_place` it is an
    update, and the sidebar's choices stay.
    """
    mine, key = user_data.current(), ""
    if local_places.is_enabled():
        try:
            key = stored_places.save(fetched)
        except InputError as error:
            choices.notify(f"This place will not outlast a restart. {error}")
    was_held = choices.get("data") in ("own", mine.stored)
    if was_held or week or not (same_place and key):  # A mere update displaces no files.
        if not (same_place and was_held):
            mine.origin = "gauge" if fetched.outcome.kind == "own" and not week else ""
        mine.archive, mine.fetched, mine.stored = week or fetched.archive, fetched, key
        user_data.save()
    choices.put("data", key or "own", () if same_place else (*TIED_TO_DATA, "period"))
    st.rerun()


def chosen_place() -> Fetched | None:
    """What the sidebar's data was made of, if it is a fetched place."""
    name, mine = choices.get("data"), user_data.current()
    if name in ("own", mine.stored):
        return mine.fetched
    saved = local_places.by_key().get(name)
    return local_places.load(saved) if saved else None


def is_stored() -> bool:
    """Whether the chosen data is a place stored on this computer."""
    return choices.get("data").startswith(stored_places.PREFIX)


def choose() -> Archive:
    """Show the select box of data, with its buttons. Returns the chosen archive.

    Raises InputError if that has yet to be downloaded.
    """
    default = "airports" if archives.at_hand("airports") else "simulated"
    others: dict[str, Archive] = {}
    if opening := os.environ.get("LOGITCORE_OPEN"):
        given = json.loads(opening)
        default = given["names"][0]
        if default not in CATALOGUE:
            default = "given"
            others[default] = load_public(*given["names"], mapping=given["mapping"])
    mine, loss, places = user_data.current(), user_data.eviction_notice(), local_places.by_key()
    if mine.stored not in places:
        mine.stored = ""
    if mine.archive is not None:
        others[held := mine.stored or "own"] = mine.archive
        if not opening and not st.query_params and not choices.get("data"):
            default = held
        if choices.get("data") == "own" != held:
            choices.put("data", held, ["of"])
    if choices.get("data") not in (*others, *places) and (
        choices.get("data") == "own" or is_stored()
    ):
        loss = loss or (NOT_KEPT if is_stored() else NOT_YOURS)
        choices.put("data", default, (*TIED_TO_DATA, "period"))
    titles = {name: entry.title for name, entry in CATALOGUE.items()}
    titles |= {
        name: f"Yours: {archive.name}" if name == "own" else archive.name
        for name, archive in others.items()
    }
    titles |= local_places.titles(places)
    name = choices.one(
        "Data", "data", list(titles), default, format_func=titles.get, forget=TIED_TO_DATA
    )
    choices.put("data", name)
    if (
        loss and loss == user_data.eviction_notice()
    ):  # It lasts while this tab holds on to the data.
        st.warning(loss)
    elif loss:
        st.session_state["loss"] = (name, loss)
    if name == "own":
        choices.put("of", choices.get("of", mine.tag))
    tertiary: dict[str, Any] = {"type": "tertiary", "icon": ":material/delete:"}
    if name in places:
        st.button(
            "Remove this place", help=REMOVAL, on_click=_remove, args=(places[name],), **tertiary
        )
    if (mine.archive is not None and not mine.stored) or mine.uploads:
        st.button("Forget my data", help=user_data.TERMS, on_click=_forget, **tertiary)
    if name in others:
        return others[name]
    if name in places:
        choices.write_address()
        return local_places.load(places[name]).archive
    if not archives.at_hand(name):
        choices.write_address()
        _download_button(name, f"Download ({CATALOGUE[name].megabytes:g} MB)")
        raise InputError(
            f"{CATALOGUE[name].title} is not on this computer yet. Download it with the button "
            f"in the sidebar, or choose other data. {CATALOGUE[name].credit}"
        )
    if name == "simulated" and not archives.at_hand("airports"):
        _download_button("airports", f"Get real forecasts ({CATALOGUE['airports'].megabytes:g} MB)")
    return load_public(name)


def show_missing_data_notice() -> None:
    """Say why other data is shown than was asked for. Not in the sidebar, which a phone hides."""
    instead, loss = st.session_state.get("loss", ("", ""))
    if not loss or instead != choices.get("data"):
        st.session_state.pop("loss", None)
        return
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.warning(loss)
        st.button("OK", key="loss-read", on_click=st.session_state.pop, args=("loss", None))


def show_foreign_link_notice(archive: Archive) -> None:
    """Say that `archive` is the visitor's own, if the link to it came from another browser."""
    tag = user_data.current().tag
    if choices.get("data") != "own" or choices.get("of") == tag:
        return
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.info(
            f"You are seeing your own data, {plain(archive.name)}. A link never carries data: "
            "if someone sent you this one, ask them for their files."
        )
        st.button("OK", on_click=choices.put, args=("of", tag))


def _forget() -> None:
    user_data.forget()
    local_places.load.clear()
    if choices.get("data") == "own":
        choices.put("inputs", RECOMMENDED, ("data", *TIED_TO_DATA, "period"))
    stay = " Stored places stay until you remove them." * bool(local_places.by_key())
    st.toast(f"Your files and data are forgotten.{stay}")


def _remove(saved: stored_places.StoredPlace) -> None:
    mine = user_data.current()
    try:
        stored_places.remove(saved)
    except InputError as error:
        choices.notify(str(error))
        return
    local_places.load.clear()
    if mine.stored == saved.key:
        mine.archive, mine.origin, mine.fetched, mine.stored = None, "", None, ""
    choices.put("inputs", RECOMMENDED, ("data", *TIED_TO_DATA, "period"))
    choices.notify(f"{saved.name} was removed.")


def _download_button(name: str, label: str) -> None:
    if not st.button(label, type="primary", width="stretch", help=plain(CATALOGUE[name].credit)):
        return
    bar = st.progress(0.0)
    try:
        archives.download(name, partial(progress.advance, bar))
    except InputError as error:
        bar.error(plain(str(error)))
        return
    choices.put("data", name, TIED_TO_DATA if choices.get("data") != name else ())
    st.rerun()
