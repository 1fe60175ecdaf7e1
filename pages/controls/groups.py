"""The controls that make, name and undo groups of variables, for any page that lists them."""

import streamlit as st

from logitcore.archives import Archive
from logitcore.drawing.text import plain
from logitcore.errors import InputError
from logitcore.inputs import variable_groups
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.inputs.variable_groups import Groups
from logitcore.studies.cache import cached
from logitcore.studies.importance.similar_variables import default_name, suggested_groups
from logitcore.words import listed
from pages.shell import choices, grouping

MOST_OFFERED = 3
ABOUT = "A group counts as one variable on every page. It never changes the model."


def show_groups(archive: Archive, setup: Setup) -> None:
    """Show a row of buttons: groups on offer, groups to undo, and the form for a new one."""
    groups = grouping.chosen(archive)
    free = cached(_ungrouped, archive, setup, groups)
    offered = cached(suggested_groups, archive, setup, groups)[:MOST_OFFERED]
    with st.container(horizontal=True, vertical_alignment="center"):
        for at, group in enumerate(offered):
            st.button(
                plain(f"Count {_labels(archive, group[1])} as one"),
                key=f"group-offer-{at}",
                icon=":material/join:",
                help=f"These variables say nearly the same, so they split their credit. {ABOUT}",
                on_click=grouping.save,
                args=((*groups, group),),
            )
        for at, (name, members) in enumerate(groups):
            st.button(
                plain(f"Ungroup “{name}”"),
                key=f"group-undo-{at}",
                icon=":material/undo:",
                help=plain(_labels(archive, members)),
                on_click=grouping.save,
                args=((*groups[:at], *groups[at + 1 :]),),
            )
        if len(free) > 1:
            _show_form(archive, groups, free)


def _show_form(archive: Archive, groups: Groups, free: list[str]) -> None:
    with st.popover("Group variables"), st.form("group-form", clear_on_submit=True, border=False):
        st.caption(ABOUT)
        st.multiselect(
            "Variables that count as one",
            free,
            key="group-variables",
            format_func=lambda name: archive.about(name).label,
        )
        st.text_input("Name of the group", key="group-name", max_chars=40, placeholder="Optional")
        st.form_submit_button("Make the group", on_click=_make, args=(archive, groups))


def _make(archive: Archive, groups: Groups) -> None:
    members, name = st.session_state["group-variables"], st.session_state["group-name"].strip()
    if len(members) < 2:
        choices.notify("A group needs two or more variables. Choose them from the list.")
    elif name in dict(groups):
        choices.notify(f"There is a group “{name}” already. Choose another name, or ungroup it.")
    else:
        name = name or default_name(archive, members, groups)
        try:
            grouping.save(variable_groups.checked(archive, {**dict(groups), name: members}))
        except InputError as error:
            choices.notify(str(error))


def _ungrouped(archive: Archive, setup: Setup, groups: Groups) -> list[str]:
    """The model's variables that are in no group."""
    used = {variable_groups.variable_of(one, groups) for one in select_cases(archive, setup).inputs}
    return [
        name for name in variable_groups.variables_of(archive) if name in used - {*dict(groups)}
    ]


def _labels(archive: Archive, variables: tuple[str, ...]) -> str:
    return listed((archive.about(name).label for name in variables), 4)
