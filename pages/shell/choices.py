"""A visitor's choices, kept across pages and mirrored in the address.

Streamlit's own `bind` cannot hold μ, writes labels where links need lasting names, and omits
defaults, which differ between machines.
"""

import math
from collections.abc import Callable, Hashable, Sequence
from datetime import date
from functools import partial
from typing import Any, TypeVar

import streamlit as st
from cachetools import LRUCache

from logitcore.drawing.text import plain
from logitcore.errors import InputError

T = TypeVar("T")
UNNAMED = ""  # The inputs of a link that names none, until the data is known.
OF_PAGE = {
    "Explore": ("paths",),
    "Skill": ("question", "fit", "sets", "against", "scale"),
    "Importance": ("over",),
    "Verify": ("unseen", "split", "inspect"),
    "What if": ("mode", "pin", "day", "move", "dials", "set", "effect"),
    "Forecast": ("week",),
    "Learn": ("step", "part", "search", "first", "second", "beside4", "beside5", "case", "limit"),
    "Paper": ("view",),
    "Data": ("task", "scope", "thresholds"),
}
"""The choices that only some pages have in their address. "set" stands for "set.spread" too."""
ADDRESSES_KEPT = 100


def _state() -> dict[str, str]:
    return st.session_state.setdefault("choices", {})


def get(name: str, default: str = "") -> str:
    """The text of a choice as it stands in the address, or `default`."""
    return _state().get(name, default)


def names() -> list[str]:
    """The names of the choices that are set, even to an empty text."""
    return list(_state())


def put(name: str, value: object, forget: Sequence[str] = ()) -> None:
    """Set a choice to the text of `value`, a list joined by commas, and drop those in `forget`."""
    for other in forget:
        _state().pop(other, None)
    _state()[name] = ",".join(map(str, value)) if isinstance(value, list) else str(value)
    st.session_state["just_chose"] = True


def drop(name: str) -> None:
    """Remove a choice, so that its default holds."""
    _state().pop(name, None)
    st.session_state["just_chose"] = True


def notify(sentence: str) -> None:
    """Show a plain sentence as a toast in the next run. Unlike `st.toast`, it suits a callback."""
    st.session_state["notice"] = sentence


def drop_prefixed(prefix: str) -> None:
    """Remove every choice whose name starts with `prefix`."""
    st.session_state["choices"] = {n: v for n, v in _state().items() if not n.startswith(prefix)}
    st.session_state["just_chose"] = True


def read_address(page: str) -> None:
    """Start the `page` of this title, with the address's choices after a link or after Back."""
    st.session_state["page"] = page
    address = st.query_params.to_dict()
    just_chose = st.session_state.get("just_chose")
    if address and address != st.session_state.get("address") and not just_chose:
        unsaid = {"inputs": UNNAMED} | ({"of": "unknown"} if address.get("data") == "own" else {})
        linked = address | {name: address.get(name, value) for name, value in unsaid.items()}
        st.session_state["choices"] = dict(_visited().get(_place(address), linked))


def write_address() -> None:
    """Write this page's choices to the address, and show the sentence given to `notify`."""
    if notice := st.session_state.pop("notice", ""):
        st.toast(plain(notice), duration="long")
    own = OF_PAGE.get(st.session_state["page"], ())
    foreign = {name for names in OF_PAGE.values() for name in names if name not in own}
    address = {n: value for n, value in _state().items() if n.partition(".")[0] not in foreign}
    _visited()[_place(address)] = dict(_state())
    st.session_state["address"] = address
    st.session_state["just_chose"] = False
    if st.query_params.to_dict() != address:
        st.query_params.from_dict(address)


def _visited() -> LRUCache[Hashable, dict[str, str]]:
    """All choices as they were at each address, so that Back also restores other pages' own."""
    return st.session_state.setdefault("visited", LRUCache(ADDRESSES_KEPT))


def _place(address: dict[str, str]) -> Hashable:
    return st.session_state["page"], frozenset(address.items())


def parsed(name: str, parse: Callable[[str], T], default: T) -> T:
    """The choice as `parse` reads its text, or `default` if it is not set.

    If `parse` raises ValueError or KeyError, the choice is reset with a notice. The notice gives
    the reason of an InputError.
    """
    if name not in _state():
        return default
    try:
        return parse(get(name))
    except (ValueError, KeyError) as error:
        reset = f"{name[:60]} = {_state().pop(name)[:60]} is not available here, so it was reset."
        reason = f" {error!s:.160}" if isinstance(error, InputError) else ""
        st.toast(plain(reset + reason), duration="long")
        return default


def finite(text: str) -> float:
    """The number in `text`. Raises ValueError for anything else, also for NaN and infinity."""
    if not math.isfinite(value := float(text)):
        raise ValueError(text)
    return value


def _widget(
    widget: Callable[..., Any], name: str, value: T, forget: Sequence[str] = (), **options: Any
) -> T:
    key = f"choice-{name}"
    st.session_state[key] = value
    widget(key=key, on_change=lambda: put(name, st.session_state[key], forget), **options)
    return value


def one(
    label: str,
    name: str,
    options: Sequence[T],
    default: T | None = None,
    *,
    buttons: bool = False,
    **more: Any,
) -> T:
    """Show a select box, or `buttons`, for the choice `name`. Returns the chosen option.

    The default is the first option. `more` goes to the widget, except `forget`: the names of
    choices to drop when this one changes.
    """
    by_text = {str(option): option for option in options}
    value = parsed(name, by_text.__getitem__, options[0] if default is None else default)
    widget = partial(st.segmented_control, required=True) if buttons else st.selectbox
    return _widget(widget, name, value, label=label, options=options, **more)


def several(
    label: str, name: str, options: Sequence[str], default: Sequence[str], **more: Any
) -> list[str]:
    """Show a multiselect for the choice `name`. Returns the chosen options, in the order given."""

    def parse(text: str) -> list[str]:
        return [options[options.index(word)] for word in dict.fromkeys(text.split(",")) if word]

    value = parsed(name, parse, list(default))
    return _widget(st.multiselect, name, value, label=label, options=options, **more)


def number(label: str, name: str, default: float, **more: Any) -> float:
    """Show a number input for the choice `name`. Returns its finite value."""
    return _widget(st.number_input, name, parsed(name, finite, default), label=label, **more)


def day(label: str, name: str, default: date, first: date, last: date, **more: Any) -> date:
    """Show a date input for the choice `name`. Returns its date.

    The limits `first` and `last` widen to hold a date from a link.
    """
    value = parsed(name, date.fromisoformat, default)
    limits = {"min_value": min(first, value), "max_value": max(last, value)}
    widget = partial(st.date_input, format="YYYY-MM-DD", **limits)
    return _widget(widget, name, value, label=label, **more)
