"""Step 4's choice of two inputs."""

import streamlit as st

from logitcore.archives import Archive
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.studies.cache import cached
from logitcore.studies.lessons import pairs
from pages.shell import choices

PLACES = {"first": "First input", "second": "Second input"}


def choose(archive: Archive, setup: Setup) -> pairs.Pair:
    """Show the choice of two of the set-up's inputs. Returns their column numbers."""
    labels = {item.name: item.label for item in cached(select_cases, archive, setup).inputs}
    names = list(labels)
    named = [place for place in PLACES if choices.get(place)]
    rule = pairs.clearest_pair if len(named) == 1 else pairs.most_familiar_pair
    usual = [names[column] for column in cached(rule, archive, setup)]
    first = choices.parsed("first", {name: name for name in names}.__getitem__, usual[0])
    others = {name: name for name in names if name != first}
    second = choices.parsed("second", others.__getitem__, usual[usual[1] != first])
    shown = {"first": first, "second": second}
    if len(named) == 2 and not all(map(choices.get, PLACES)):  # One has been knocked out since.
        _keep(shown)
    with st.popover("Change the pair"):
        for place, options in (("first", names), ("second", list(others))):
            key = f"choice-{place}"
            st.session_state[key] = shown[place]
            st.selectbox(
                PLACES[place],
                options,
                format_func=labels.__getitem__,
                key=key,
                on_change=_changed,
                args=(place, shown),
                width=330,
            )
    return names.index(first), names.index(second)


def _changed(place: str, shown: dict[str, str]) -> None:
    pair = shown | {place: st.session_state[f"choice-{place}"]}
    if pair["first"] == pair["second"]:
        pair["second"] = shown["first"]
    _keep(pair)


def _keep(pair: dict[str, str]) -> None:
    for place, name in pair.items():
        choices.put(place, name)
