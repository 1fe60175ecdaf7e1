"""Whether the visitor's window is narrow. Only a script in the page can tell."""

from pathlib import Path

import streamlit as st

from pages.shell import javascript

NARROW_PIXELS = 1000


def detect_narrow() -> None:
    """Set `narrow` in the session. A wide window reports nothing, and so costs no second run."""
    told = st.session_state.get("screen", {}).get("narrow")
    st.session_state["narrow"] = st.session_state.get("narrow", False) if told is None else told
    data = {"limit": NARROW_PIXELS, "narrow": st.session_state["narrow"]}
    mount = javascript.component("viewport", Path(__file__).with_suffix(".js"))
    mount(key="screen", data=data, on_narrow_change=lambda: None)
