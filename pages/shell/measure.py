"""The sidebar's "Compare with" and "Score", which set the measure of skill on every page."""

from contextlib import suppress

import streamlit as st

from logitcore.archives import Archive
from logitcore.drawing.text import plain
from logitcore.errors import InputError
from logitcore.fitting.scores import SCORES
from logitcore.inputs.setup import Setup
from logitcore.studies.cache import cached
from logitcore.studies.shared_model import offered_references
from logitcore.validation import references
from logitcore.validation.measure import MEANINGS, Measure
from pages.shell import choices

ABOUT_SKILL = "Skill is the share of this forecast's error that the model removes."
ABOUT_SCORES = "A score is a penalty for being wrong, so smaller is better."
SAME_MODEL = "It changes the measure, and never the model."


def chosen() -> Measure:
    """The visitor's measure, once `show` has checked it."""
    return Measure(choices.get("reference", Measure.reference), choices.get("score", Measure.score))


def say_if_unused(own_reference: str) -> None:
    """On a page with a measure of its own, say so if the visitor has chosen another."""
    if chosen() != Measure():
        st.caption(
            f"This page measures skill by Ignorance against {own_reference}. The sidebar's "
            "“Compare with” and “Score” do not apply here."
        )


def show(archive: Archive, setup: Setup) -> None:
    """Show the references that this set-up has, if there are several, and the scores."""
    offered = {references.CLIMATOLOGY: references.climatology(archive)}
    with suppress(InputError):  # The page gives this refusal, and the choice outlasts it.
        offered = cached(offered_references, archive, setup)
        if len(offered) == 1:
            choices.parsed("reference", offered.__getitem__, None)
    if len(offered) > 1:
        meanings = [f"- {plain(one.meaning)}" for one in offered.values()]
        choices.one(
            "Compare with",
            "reference",
            list(offered),
            format_func=lambda name: offered[name].title,
            help="\n".join([f"{ABOUT_SKILL} {SAME_MODEL}\n", *meanings]),
        )
    choices.one(
        "Score",
        "score",
        list(SCORES),
        buttons=True,
        format_func=str.title,
        help="\n\n".join([f"{ABOUT_SCORES} {SAME_MODEL}", *MEANINGS.values()]),
        width="stretch",
    )
