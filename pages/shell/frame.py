"""The frame around every page: menu, style, and refusals shown as sentences."""

import runpy
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import streamlit as st

from logitcore.errors import OUT_OF_MEMORY, InputError
from pages.drawing import pictures
from pages.drawing.text import plain
from pages.shell import cookie, viewport
from pages.shell.remedies import on_page

HERE = Path(__file__).parent


def run(pages: Sequence[Any]) -> None:
    """Draw the menu of these `st.Page`s, and run the chosen one. A refusal becomes a warning."""
    st.set_page_config(layout="wide", initial_sidebar_state="auto", page_icon=HERE / "icon.svg")
    page = st.navigation(pages, position="top")
    st.set_page_config(page_title=f"{page.title} · logitcore")
    st.html(HERE / "frame.css")
    cookie.send()
    viewport.detect_narrow()
    pictures.mount()
    st.session_state["framed"] = True
    try:
        page.run()
    except InputError as error:
        st.warning(plain(on_page(error)))
    except MemoryError:
        st.error(OUT_OF_MEMORY)


def enter() -> None:
    """Start a page.

    Until a server has run app.py once, Streamlit runs the files in pages/ directly and makes
    its own menu. Such a visit is sent through app.py.
    """
    if not st.session_state.get("framed"):
        runpy.run_path(str(HERE.parents[1] / "app.py"))
        st.stop()
