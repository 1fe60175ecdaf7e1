"""The inputs that the visitor has picked or left out: kept in the link, with a way back."""

from collections.abc import Collection, Sequence
from urllib.parse import unquote

import streamlit as st

from logitcore.archives import Archive
from logitcore.drawing.text import plain
from logitcore.errors import InputError
from logitcore.inputs import input_selection, sets
from logitcore.inputs.features import Input
from logitcore.inputs.input_selection import Words
from logitcore.inputs.setup import Setup
from logitcore.studies.cache import cached
from logitcore.words import listed
from pages.shell import choices

LAST_INPUT = "A model needs at least one input from the data. Bring another back first."
PICKER_HELP = (
    "Every page fits just the inputs that you pick. Skill draws them beside the whole sets."
)
MOST_LISTED = 12


def exclude(archive: Archive, setup: Setup, names: Collection[str]) -> None:
    """Leave out the inputs of these names, unless none would remain. It suits a callback."""
    words = input_selection.adding(sets.resolve(archive, setup.inputs), _words(), names)
    left = input_selection.remaining(archive, setup.inputs, words, setup.only)
    rows = archive.rows(setup.station, setup.lead)
    if any(rows[list(item.sources)].notna().any(axis=None) for item in left):
        save(words)
    else:
        choices.notify(LAST_INPUT)


def restore(archive: Archive, setup: Setup, names: Collection[str]) -> None:
    """Bring back the inputs of these names. It suits a callback."""
    save(input_selection.removing(sets.resolve(archive, setup.inputs), _words(), names))


def current(archive: Archive, setup: Setup) -> tuple[Input, ...]:
    """The inputs of the set-up's set, or of its pick, that are left out."""
    inputs = input_selection.picked(archive, setup.inputs, setup.only)
    return input_selection.named(inputs, setup.without)


def summary(archive: Archive, setup: Setup, brief: bool = True) -> str:
    """Such as "only Rain · without Rain, members", or "" if nothing is picked or left out."""
    if not (setup.only or setup.without):
        return ""
    return cached(input_selection.changes, archive, setup, brief)


def use_only(words: Words) -> None:
    """Make the inputs that these words pick the model of every page. It suits a callback.

    No words give the whole set back. The next `show_picker` undoes knock-outs of picked inputs.
    """
    _put("only", words)
    choices.drop("mu")  # A bound is on a sum over the inputs.
    st.session_state["just-picked"] = True


def picked_words() -> Words:
    """The words of the pick as they stand in the link, unchecked."""
    return _words("only")


def show_picker(archive: Archive, inputs: str) -> Words:
    """Show the picker for the set `inputs`, with a way back. Returns `Setup.only`."""
    try:
        offers = cached(input_selection.offers, archive, inputs)
    except InputError:  # a mix with nothing in it: the fit gives the refusal
        return ()
    whole = sets.resolve(archive, inputs) if picked_words() else ()
    words = _checked_pick(whole) if whole else ()
    st.session_state.pop("just-picked", None)
    st.session_state["picker"] = _as_offered(whole, words, offers)
    st.multiselect(
        "Use only",
        list(offers),
        format_func=offers.__getitem__,
        key="picker",
        on_change=lambda: use_only(tuple(st.session_state["picker"])),
        placeholder="Pick a few, or keep all",
        help=PICKER_HELP + " The season is used only if you pick it." * archive.dated,
    )
    if words:
        st.button(
            "Use the whole set",
            icon=":material/undo:",
            type="tertiary",
            on_click=use_only,
            args=((),),
        )
    return words


def _checked_pick(inputs: Sequence[Input]) -> Words:
    """The link's pick. What these inputs lack is dropped from it, with a notice."""
    words = tuple(word for word in picked_words() if input_selection.named(inputs, [word]))
    if unknown := [word for word in picked_words() if word not in words]:
        rest = "it is not picked" if words else "the whole set is used"
        st.toast(plain(f"This set has no input {listed(unknown, 3)}, so {rest}."), duration="long")
        _put("only", words)
    if st.session_state.get("just-picked"):
        names = [item.name for item in input_selection.named(inputs, words)]
        save(input_selection.removing(inputs, _words(), names))
    return words


def _as_offered(inputs: Sequence[Input], words: Words, offers: Collection[str]) -> list[str]:
    """The same pick in the picker's words: a link's `mslp_h` shows as the run and its square."""
    found: list[str] = []
    for word in words:
        names = [item.name for item in input_selection.named(inputs, [word])]
        found += [word] if word in offers else input_selection.exact_words(inputs, names)
    return list(dict.fromkeys(found))


def show(archive: Archive, inputs: str) -> Words:
    """List what is left out of the set `inputs`, with undo buttons. Returns `Setup.without`."""
    if not (asked := _words()):
        return ()
    labels = cached(input_selection.labels, archive, inputs, asked)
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
