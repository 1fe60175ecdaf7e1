"""The two ways out where near twins cancel in a day's reasons: a group, or the short list."""

import streamlit as st

from logitcore.archives import Archive
from logitcore.drawing.text import plain
from logitcore.inputs.setup import Setup
from logitcore.studies.cache import cached
from logitcore.studies.importance.shared import shortlist_of
from logitcore.studies.what_if import Twins
from logitcore.words import listed
from pages.shell import bound, choices, excluded_inputs, grouping, measure, progress


def show_offers(archive: Archive, setup: Setup, twins: Twins) -> None:
    """Show the button that groups these twins, and the one that adopts the short list."""
    names = listed((archive.about(name).label for name in twins.variables), 6)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("Near twins cancel in the reasons.", width="content")
        st.button(
            "Count them as one",
            key="twins-group",
            icon=":material/join:",
            help=plain(f"One step for {names}, on every page. The model stays as it is."),
            on_click=grouping.save,
            args=((*grouping.chosen(archive), (twins.name, twins.variables)),),
        )
        asked = st.button(
            "Explain with the short list's model",
            key="twins-shortlist",
            icon=":material/filter_list:",
            help="Every page then uses the few inputs that are enough. The sidebar undoes it.",
        )
    if asked:
        with progress.section():
            _adopt_shortlist(archive, setup)


def _adopt_shortlist(archive: Archive, setup: Setup) -> None:
    with st.spinner("Searching for the fewest inputs…"):
        found = cached(shortlist_of, archive, setup, bound.tuning(), measure.chosen())
    if found.offered is None:
        st.info("There is no short list, since the model has no clear skill. Group them instead.")
    elif found.adopted or found.verdict == "all needed":
        st.info("The short list needs all of these inputs. Count the twins as one instead.")
    else:
        subset = found.offered.subset
        cost = "" if found.verdict == "enough" else " It may have less skill: see Importance."
        excluded_inputs.use_only(found.only(subset))
        choices.notify(f"Every page now uses {listed(found.labels(subset), 5, '; ')}.{cost}")
        st.rerun()
