"""Importance: where the skill comes from, which few inputs are enough, and whether that changes."""

import streamlit as st

from logitcore.answers.importance import change, contributions, ranking
from logitcore.studies.cache import cached
from logitcore.studies.importance.shared import contributions_of, ranked, shortlist_of
from pages.controls.groups import show_groups
from pages.controls.importance import show_comparison, show_shortlist
from pages.shell import bound, figures, grouping, measure, progress, python_code, sidebar

archive, setup = sidebar.show()
bound.announce(archive, setup)
tuning, by, groups = bound.tuning(), measure.chosen(), grouping.chosen(archive)

first = st.empty()
with first, st.spinner("Splitting the skill…"):
    found = cached(contributions_of, archive, setup, tuning, True, by, groups)
with first.container():
    figures.show(contributions.answer(archive, found), version=int(found.is_rough))
show_groups(archive, setup)
if found.is_rough:
    found = cached(contributions_of, archive, setup, tuning, False, by, groups)
    with first.container():
        figures.show(contributions.answer(archive, found))

st.divider()
with progress.section():
    with st.spinner("Searching for the fewest inputs…"):
        fewest = cached(shortlist_of, archive, setup, tuning, by)
    show_shortlist(archive, setup, fewest)

over = None
with progress.section():
    if comparisons := change.offered(archive, setup, by, groups):
        st.divider()
        over = show_comparison(comparisons, tuning)

st.divider()
with progress.section():
    with st.spinner("Leaving out each input…"):
        order = cached(ranked, archive, setup, tuning, by, groups)
    figures.show(ranking.answer(archive, order))
python_code.show(archive, setup, "importance", over=over)
