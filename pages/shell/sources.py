"""The archive that the visitor chose, and the button that downloads one."""

import json
import os
from functools import partial

import streamlit as st

from logitcore import archives
from logitcore.archives import CATALOGUE, Archive
from logitcore.archives.files import Mapping
from logitcore.errors import InputError
from pages.drawing.text import plain
from pages.shell import choices, progress

# Choices that mean nothing in another archive.
TIED_TO_DATA = (
    *("station", "lead", "start", "end", "threshold", "side", "mu"),
    *("inputs", "variables", "products", "transforms", "sets"),
    *("split", "inspect", "day", "dials", "effect", "pin", "first", "second"),
)


@st.cache_resource(max_entries=len(CATALOGUE), show_spinner="Reading the archive…")
def catalogued(name: str) -> Archive:
    return archives.load(name)


@st.cache_resource(max_entries=1, show_spinner="Reading the files…")
def _opened_with(opening: str) -> Archive:
    """What the server's owner named after `logitcore app`. No visitor has a say in it."""
    given = json.loads(opening)
    return archives.load(*given["names"], mapping=Mapping.from_json(given["mapping"]))


def adopt(archive: Archive) -> None:
    """Make this the visitor's data, on every page."""
    st.session_state["own-archive"] = archive
    choices.put("data", "own", (*TIED_TO_DATA, "period"))
    st.rerun()


def choose() -> Archive:
    default = "airports" if archives.at_hand("airports") else "simulated"
    others: dict[str, Archive] = {}
    if opening := os.environ.get("LOGITCORE_OPEN"):
        default = json.loads(opening)["names"][0]
        if default not in CATALOGUE:
            default, others["given"] = "given", _opened_with(opening)
    if "own-archive" in st.session_state:
        others["own"] = st.session_state["own-archive"]
    elif choices.get("data") == "own":
        choices.put("data", default, (*TIED_TO_DATA, "period"))
        st.warning(
            "This link is for someone's own data, which lasts only until its tab is closed or "
            "reloaded. Load or fetch it again on the Data page."
        )
    titles = {name: entry.title for name, entry in CATALOGUE.items()}
    titles |= {
        name: f"Yours: {archive.name}" if name == "own" else archive.name
        for name, archive in others.items()
    }
    name = choices.one(
        "Data", "data", list(titles), default, format_func=titles.get, forget=TIED_TO_DATA
    )
    choices.put("data", name)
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
