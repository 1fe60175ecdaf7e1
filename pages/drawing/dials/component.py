"""The board of dials as a Streamlit component."""

import hashlib
import json
from collections.abc import Callable, Mapping
from pathlib import Path

import streamlit as st

from pages.drawing import javascript
from pages.drawing.live.encoding import as_json

HERE = Path(__file__).parent
KEY = "dials"


def show(
    board: Mapping[str, object],
    position: Mapping[str, float],
    on_release: Callable[[dict[str, float]], None],
) -> None:
    """Show the `board` of `board_data.describe`, with its dials at `position`.

    A position holds the dials that are off the day's own value, by their keys. `on_release` gets
    the new one when a dial is let go.
    """

    def released() -> None:
        on_release(dict(st.session_state[KEY]["released"]["position"]))

    text = json.dumps(as_json(board))
    last = st.session_state.get(KEY, {}).get("released") or {}
    data = {
        "id": hashlib.sha256(text.encode()).hexdigest(),
        "board": text,
        "position": dict(position),
        "heard": last.get("time"),
    }
    mount = javascript.component("dials", HERE / "component.js", HERE / "dials.css")
    mount(key=KEY, data=data, on_released_change=released)
