"""Importance's controls: the buttons that adopt a shortlist, and the choice of a comparison."""

from collections.abc import Mapping
from dataclasses import replace

import streamlit as st

from logitcore.answers.importance import change, shortlist
from logitcore.answers.importance.change_sentences import NOUNS, Comparison
from logitcore.archives import Archive
from logitcore.drawing.text import plain
from logitcore.errors import InputError
from logitcore.inputs.setup import Setup
from logitcore.studies.importance.change import Column, Over
from logitcore.studies.importance.shared import column_of
from logitcore.studies.importance.shortlist import Shortlist
from logitcore.validation.tuning import Tuning
from pages.shell import choices, excluded_inputs, figures, jobs


def show_shortlist(archive: Archive, setup: Setup, found: Shortlist) -> None:
    """Show the answer with its stand-ins unfolded, and the button that adopts the set."""
    answer, stand_ins = shortlist.answer(archive, found), shortlist.stand_ins(found)
    figures.show(replace(answer, fine_print=()))
    if stand_ins:
        st.markdown("  \n".join(map(plain, stand_ins)))
    with st.container(horizontal=True, vertical_alignment="center"):
        if found.adopted:
            st.markdown(":material/check: Every page now uses the marked set.", width="content")
        elif found.offered and found.verdict != "all needed":
            size = len(found.offered.subset)
            st.button(
                f"Use {'this input' if size == 1 else f'these {size} inputs'} on every page",
                key="use-shortlist",
                type="primary" if found.verdict == "enough" and not setup.only else "secondary",
                on_click=excluded_inputs.use_only,
                args=(found.only(found.offered.subset),),
            )
        if setup.only:
            st.button(
                "Go back to the whole set",
                key="undo-shortlist",
                icon=":material/undo:",
                on_click=excluded_inputs.use_only,
                args=((),),
            )
    rest = [paragraph for paragraph in answer.fine_print if paragraph not in stand_ins]
    figures.show_fine_print(rest)


def show_comparison(options: Mapping[Over, Comparison], tuning: Tuning) -> Over:
    """Show the choice among the `options`, and its answer as columns come. Returns the choice."""
    over = next(iter(options))
    if len(options) > 1:
        over = choices.one(
            "Compare over",
            "over",
            list(options),
            buttons=True,
            format_func=lambda over: NOUNS[over].capitalize(),
        )
    comparison, place = options[over], st.empty()
    results: dict[Setup, Column | InputError] = {}
    for batch in jobs.as_ready(column_of, comparison.archive, comparison.calls(tuning)):
        results.update(batch)
        missing = len(comparison.shown) - len(results)
        with place.container():
            figures.show(change.answer(comparison, results), version=missing)
    return over
