"""JavaScript modules as Streamlit components, each bundled and registered once."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import streamlit as st

from logitcore.drawing import bundle


@st.cache_resource(show_spinner=False)
def component(name: str, entry: Path, *sheets: Path) -> Callable[..., Any]:
    """The function that mounts the module at `entry`. Its CSS `sheets` apply to the whole page."""
    return st.components.v2.component(
        name, js=bundle.script(entry), css=bundle.styles(*sheets) or None, isolate_styles=not sheets
    )
