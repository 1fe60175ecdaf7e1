"""The archive that the visitor chose, and the button that downloads one."""

import json
import os
from functools import partial
from typing import Any

import streamlit as st

from logitcore import archives
from logitcore.archives import CATALOGUE, Archive
from logitcore.archives.files import Mapping
from logitcore.errors import InputError
from logitcore.models.sets import RECOMMENDED
from pages.drawing.text import plain
from pages.shell import choices, own, progress

# Choices that mean nothing in another archive.
TIED_TO_DATA = (
    *("station", "lead", "start", "end", "threshold", "side", "mu"),
    *("inputs", "variables", "products", "transforms", "sets", "without"),
    *("split", "inspect", "day", "dials", "effect", "pin", "first", "second", "of"),
)
NOT_YOURS = (
    "This link is for someone's own data, which only the browser that loaded it can see. If it "
    "was yours, it was forgotten or the server has restarted: load it again on the Data page."
)


@st.cache_resource(max_entries=len(CATALOGUE), show_spinner="Reading the archive…")
def catalogued(name: str) -> Archive:
    return archives.load(name)


@st.cache_resource(max_entries=1, show_spinner="Reading the files…")
def _opened_with(opening: str) -> Archive:
    """What the server's owner named after `logitcore app`. No visitor has a say in it."""
    given = json.loads(opening)
    return archives.load(*given["names"], mapping=Mapping.from_json(given["mapping"]))


def adopt(archive: Archive, origin: str, place: dict[str, Any] | None = None) -> None:
    """Make this the visitor's data, on every page. The arguments are those of `own.Own`."""
    mine = own.mine()
    mine.archive, mine.origin, mine.place = archive, origin, place or {}
    own.keep()
    choices.put("data", "own", (*TIED_TO_DATA, "period"))
    st.rerun()


def choose() -> Archive:
    default = "airports" if archives.at_hand("airports") else "simulated"
    others: dict[str, Archive] = {}
    if opening := os.environ.get("LOGITCORE_OPEN"):
        default = json.loads(opening)["names"][0]
        if default not in CATALOGUE:
            default, others["given"] = "given", _opened_with(opening)
    mine, loss = own.mine(), own.loss()
    if mine.archive is not None:
        others["own"] = mine.archive
        if not opening and not st.query_params and not choices.get("data"):
            default = "own"
    elif choices.get("data") == "own":
        choices.put("data", default, (*TIED_TO_DATA, "period"))
        loss = loss or NOT_YOURS
    if loss:
        st.warning(loss)
    titles = {name: entry.title for name, entry in CATALOGUE.items()}
    titles |= {
        name: f"Yours: {archive.name}" if name == "own" else archive.name
        for name, archive in others.items()
    }
    name = choices.one(
        "Data", "data", list(titles), default, format_func=titles.get, forget=TIED_TO_DATA
    )
    choices.put("data", name)
    if name == "own":
        choices.put("of", choices.get("of", mine.tag))
    if mine.archive is not None or mine.uploads:
        icon = ":material/delete:"
        st.button("Forget my data", help=own.TERMS, on_click=_forget, type="tertiary", icon=icon)
    if name in others:
        return others[name]
    if not archives.at_hand(name):
        choices.write_address()
        _offer(name, f"Download ({CATALOGUE[name].megabytes:g} MB)")
        raise InputError(
            f"{CATALOGUE[name].title} is not on this computer yet. Download it with the button "
            f"in the sidebar, or choose other data. {CATALOGUE[name].credit}"
        )
    if name == "simulated" and not archives.at_hand("airports"):
        _offer("airports", f"Get real forecasts ({CATALOGUE['airports'].megabytes:g} MB)")
    return catalogued(name)


def tell_whose(archive: Archive) -> None:
    """Where a link to own data was not made in this browser."""
    tag = own.mine().tag
    if choices.get("data") != "own" or choices.get("of") == tag:
        return
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.info(
            f"You are seeing your own data, {plain(archive.name)}. A link never carries data: "
            "if someone sent you this one, ask them for their files."
        )
        st.button("OK", on_click=choices.put, args=("of", tag))


def _forget() -> None:
    own.forget()
    if choices.get("data") == "own":
        choices.put("inputs", RECOMMENDED, ("data", *TIED_TO_DATA, "period"))
    st.toast("Your files and data are forgotten.")


def _offer(name: str, label: str) -> None:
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
