"""The archive that the visitor chose, and the button that downloads one."""

import os

import streamlit as st

from logitcore import archives
from logitcore.archives import CATALOGUE, Archive
from logitcore.errors import InputError
from pages.parts import choices
from pages.parts.text import plain

# Choices that mean nothing in another archive.
TIED_TO_DATA = (
    *("station", "lead", "start", "end", "threshold", "side", "mu"),
    *("inputs", "variables", "products", "transforms", "sets"),
    *("split", "inspect", "day", "dials", "effect", "pin", "first", "second"),
)


@st.cache_resource(max_entries=len(CATALOGUE), show_spinner="Reading the archive…")
def catalogued(name: str) -> Archive:
    return archives.load(name)


def choose() -> Archive:
    opening = os.environ.get("LOGITCORE_OPEN")
    default = opening or ("airports" if archives.at_hand("airports") else "simulated")
    name = choices.one(
        "Data",
        "data",
        list(CATALOGUE),
        default,
        format_func=lambda name: CATALOGUE[name].title,
        forget=TIED_TO_DATA,
    )
    choices.put("data", name)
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
        archives.download(name, lambda done, doing: _show(bar, done, doing))
    except InputError as error:
        bar.error(plain(str(error)))
        return
    choices.put("data", name, TIED_TO_DATA if choices.get("data") != name else ())
    st.rerun()


def _show(bar: "st.delta_generator.DeltaGenerator", done: float, doing: str) -> None:
    bar.progress(min(done, 1.0), plain(doing))
