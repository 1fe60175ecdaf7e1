"""The frame around every page: menu, style, and refusals shown as sentences."""

import gc
import importlib
import runpy
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import streamlit as st

from logitcore.drawing.text import plain
from logitcore.errors import OUT_OF_MEMORY, InputError
from pages.shell import choices, cookie, javascript, viewport

HERE = Path(__file__).parent


def run(pages: Sequence[Any]) -> None:
    """Draw the menu of these `st.Page`s, and run the chosen one. A refusal becomes a warning."""
    st.set_page_config(layout="wide", initial_sidebar_state="auto", page_icon=HERE / "icon.svg")
    page = st.navigation(pages, position="top")
    st.set_page_config(page_title=f"{page.title} · logitcore")
    st.html(HERE / "frame.css")
    cookie.send()
    javascript.component("history", HERE / "history.js")(key="history")
    viewport.detect_narrow()
    st.session_state["framed"] = True
    choices.read_address(page.title)
    _import_libraries()
    from pages.shell import figures, remedies  # need pandas, for which the menu does not wait

    figures.mount()
    try:
        page.run()
    except InputError as error:
        st.warning(plain(remedies.on_page(error)))
    except MemoryError:
        st.error(OUT_OF_MEMORY)


@st.cache_resource(show_spinner="Starting…")
def _import_libraries() -> None:
    """Import what every page needs, and hide it from the garbage collector.

    Imports leave little garbage, but so many objects that each full collection would stall a
    page for a tenth of a second.
    """
    gc.disable()
    try:
        importlib.import_module("logitcore.studies.shared_model")
        gc.freeze()
    finally:
        gc.enable()


def enter() -> None:
    """Start a page.

    Until a server has run app.py once, Streamlit runs the files in pages/ directly and makes
    its own menu. Such a visit is sent through app.py.
    """
    if not st.session_state.get("framed"):
        runpy.run_path(str(HERE.parents[1] / "app.py"))
        st.stop()
