"""Whether the visitor's window is narrow. Only a script in the page can tell."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import streamlit as st

NARROW_PIXELS = 1000


def detect_narrow() -> None:
    """Sets `narrow` in the session. A wide window says nothing, and so costs no second run."""
    told = st.session_state.get("screen", {}).get("narrow")
    st.session_state["narrow"] = st.session_state.get("narrow", False) if told is None else told
    data = {"limit": NARROW_PIXELS, "narrow": st.session_state["narrow"]}
    _component()(key="screen", data=data, on_narrow_change=lambda: None)


@st.cache_resource(max_entries=1, show_spinner=False)
def _component() -> Callable[..., Any]:
    code = Path(__file__).with_suffix(".js").read_text("utf-8")
    return st.components.v2.component("screen", js=code)
