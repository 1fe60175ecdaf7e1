"""Importance: where the skill comes from, which few inputs are enough, and whether that changes."""

import streamlit as st

from logitcore.answers.importance import change, contributions, ranking, shortlist
from logitcore.studies.cache import cached
from pages.shell import bound, progress, python_code, sidebar
from pages.shell.figures import show_chart

archive, setup = sidebar.show()
bound.announce(archive, setup)
tuning = bound.tuning()

first = st.empty()
with first, st.spinner("Splitting the skill…"):
    found = cached(contributions.contributions_of, archive, setup, tuning, True)
with first.container():
    show_chart(*contributions.chart(archive, found), version=int(found.is_rough))
if found.is_rough:
    found = cached(contributions.contributions_of, archive, setup, tuning, False)
    with first.container():
        show_chart(*contributions.chart(archive, found))
with st.expander("How the skill is split"):
    st.markdown(contributions.method(archive.nouns))

st.divider()
adopted = False
with progress.section():
    with st.spinner("Searching for the fewest inputs…"):
        fewest = cached(shortlist.shortlist_of, archive, setup, tuning)
    shortlist.show(archive, setup, fewest)
    adopted = fewest.adopted

with progress.section():
    if comparisons := change.offered(archive, setup):
        st.divider()
        change.show(comparisons, tuning)

st.divider()
with progress.section():
    with st.spinner("Leaving out each input…"):
        ranked = cached(ranking.ranked, archive, setup, tuning)
    show_chart(*ranking.chart(archive, ranked))
    with st.expander("How this table is made"):
        st.markdown(ranking.method(archive.nouns))
python_code.importance(archive, setup, adopted)
