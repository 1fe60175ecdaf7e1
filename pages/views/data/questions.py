"""The reader's questions and doubts, each answered with a click."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from logitcore.archives import Archive
from pages.drawing.text import plain
from pages.shell import user_data
from pages.views.data.messages import without_flags

Answer = Callable[[str, Any], None]


def buttons(key: str, option: str, choices: Mapping[Any, str], answer: Answer) -> None:
    """Show a button for each of the `choices`. A click calls `answer(option, value)`."""
    for number, (value, meaning) in enumerate(choices.items()):
        st.button(plain(meaning), f"answer-{key}-{number}", on_click=answer, args=(option, value))


def reset_shown() -> None:
    """Start a run, in which each doubt is shown once, at the first place that offers it."""
    st.session_state["doubts-shown"] = []


def doubts(archive: Archive, answer: Answer | None) -> None:
    """Show the archive's open doubts, with buttons that call `answer(option, value)`.

    Without `answer`, the archive's files are not at hand to be read again.
    """
    shown = st.session_state["doubts-shown"]
    for doubt in user_data.open_doubts(archive):
        if doubt.finding in shown:
            continue
        shown.append(doubt.finding)
        key, choices = f"doubt-{len(shown)}", doubt.choices if answer else {}
        way_out = without_flags(doubt.way_out) if not doubt.choices else ""
        if doubt.choices and not answer:
            way_out = "To correct it, load the files on this page."
        st.warning(plain(f"{without_flags(doubt.finding)} {way_out}"))
        with st.container(horizontal=True):
            if answer:
                buttons(key, doubt.option, choices, answer)
            if len(choices) < 2 and not any(text.startswith("Keep") for text in choices.values()):
                st.button("Keep it as it is", key, on_click=_accept, args=(doubt.finding,))


def loaded_doubts(archive: Archive) -> None:
    """Show the doubts of the chosen archive, with answers if its files are at hand."""
    mine = user_data.current()
    upload = mine.uploads.get(mine.origin) if archive is mine.archive else None
    doubts(archive, upload.set if upload else None)


def _accept(finding: str) -> None:
    user_data.current().accepted.add(finding)
