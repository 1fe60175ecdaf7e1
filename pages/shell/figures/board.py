"""The board of dials as a Streamlit component."""

import hashlib
import json
from collections.abc import Callable
from typing import cast

import streamlit as st

from logitcore.answers.answer import Answer
from logitcore.drawing.dials import HERE, Board
from logitcore.drawing.live.encoding import as_json
from pages.shell import javascript

KEY = "dials"


def show(
    answer: Answer,
    on_release: Callable[[dict[str, float]], None],
) -> None:
    """Show an answer whose figure is a board.

    A position holds the dials that are off the day's own value, by their keys. `on_release` gets
    the new one when a dial is let go.
    """

    def released() -> None:
        on_release(dict(st.session_state[KEY]["released"]["position"]))

    board = cast(Board, answer.figure)
    text = json.dumps(as_json(board.data))
    last = st.session_state.get(KEY, {}).get("released") or {}
    data = {
        "id": hashlib.sha256(text.encode()).hexdigest(),
        "board": text,
        "caption": answer.caption,
        "position": dict(board.position),
        "heard": last.get("time"),
    }
    mount = javascript.component("dials", HERE / "component.js", HERE / "dials.css")
    mount(key=KEY, data=data, on_released_change=released)
