"""The inputs that the visitor has left out: kept in the link, and listed with a way back."""

from collections.abc import Collection
from urllib.parse import unquote

import streamlit as st

from logitcore.archives import Archive
from logitcore.inputs import input_selection, sets
from logitcore.inputs.features import Input
from logitcore.inputs.input_selection import Words
from logitcore.inputs.setup import Setup
from logitcore.words import listed
from pages.drawing.text import plain
from pages.shell import choices, jobs

LAST_INPUT = "A model needs at least one input from the data. Bring another back first."
MOST_LISTED = 12


def exclude(archive: Archive, setup: Setup, names: Collection[str]) -> None:
    """Leave out the inputs of these names, unless none would remain. It suits a callback."""
    words = input_selection.adding(sets.resolve(archive, setup.inputs), _words(), names)
    left = input_selection.remaining(archive, setup.inputs, words)
    rows = archive.rows(setup.station, setup.lead)
    if any(rows[list(item.sources)].notna().any(axis=None) for item in left):
        save(words)
    else:
        choices.notify(LAST_INPUT)


def restore(archive: Archive, setup: Setup, names: Collection[str]) -> None:
    """Bring back the inputs of these names. It suits a callback."""
    save(input_selection.removing(sets.resolve(archive, setup.inputs), _words(), names))


def use_only(words: Words) -> None:
    """Make the inputs that these words pick the model of every page. It suits a callback."""
    _put("only", words)
    for name in ("without", "mu"):
        choices.drop(name)


def show_picker(archive: Archive, inputs: str) -> Words:
    """Show what is picked from the set `inputs`, with a way back. Returns `Setup.only`."""
    if words := _words("only"):
        st.button("Use the whole set", icon=":material/undo:", on_click=use_only, args=((),))
    return words


def current(archive: Archive, setup: Setup) -> tuple[Input, ...]:
    """The inputs of the set-up's set that are left out."""
    return input_selection.named(sets.resolve(archive, setup.inputs), setup.without)


def summary(archive: Archive, setup: Setup, most: int = 3) -> str:
    """Such as "without Pressure; Rain, members", or "" if nothing is out."""
    if not setup.without:
        return ""
    names = jobs.cached(input_selection.labels, archive, setup.inputs, setup.without).values()
    return f"without {listed(names, most, '; ')}"


def show(archive: Archive, inputs: str) -> Words:
    """List what is left out of the set `inputs`, with undo buttons. Returns `Setup.without`."""
    if not (asked := _words()):
        return ()
    labels = jobs.cached(input_selection.labels, archive, inputs, asked)
    if unknown := [word for word in asked if word not in labels]:
        st.toast(plain(f"This data has no input {listed(unknown, 3)}, so that is not left out."))
        save(tuple(labels))
    if not labels:
        return ()
    with st.container(key="knocked-out", gap="xxsmall"):
        st.markdown("Left out, on every page")
        for word, label in list(labels.items())[-MOST_LISTED:]:
            st.button(
                plain(label),
                key=f"bring-back-{word.encode().hex()}",
                icon=":material/undo:",
                width="stretch",
                on_click=save,
                args=(tuple(other for other in labels if other != word),),
            )
        if len(labels) > MOST_LISTED:
            st.caption(f"And {len(labels) - MOST_LISTED} earlier.")
        if len(labels) > 1:
            st.button("Bring all back", type="tertiary", on_click=save, args=((),))
    return tuple(sorted(labels))


def _words(choice: str = "without") -> Words:
    return tuple(dict.fromkeys(unquote(w) for w in choices.get(choice).split(",") if w))


def save(words: Words) -> None:
    """Make these words, as in `Setup.without`, the choice of what is left out."""
    _put("without", words)


def _put(choice: str, words: Words) -> None:
    if words:
        choices.put(choice, [word.replace("%", "%25").replace(",", "%2C") for word in words])
    else:
        choices.drop(choice)
