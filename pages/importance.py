"""Importance: where the skill comes from, which few inputs are enough, and whether that changes."""

import streamlit as st

from pages.drawing import charts
from pages.shell import bound, jobs, progress, python_code, sidebar
from pages.views.importance import change, contributions, ranking, shortlist

archive, setup = sidebar.show()
bound.announce(archive, setup)
tuning = bound.tuning()

first = st.empty()
with first, st.spinner("Splitting the skill…"):
    found = jobs.cached(contributions.contributions_of, archive, setup, tuning, True)
with first.container():
    charts.show(*contributions.chart(archive, found), version=int(found.is_rough))
if found.is_rough:
    found = jobs.cached(contributions.contributions_of, archive, setup, tuning, False)
    with first.container():
        charts.show(*contributions.chart(archive, found))
with st.expander("How the skill is split"):
    st.markdown(contributions.method(archive.nouns))

st.divider()
adopted = False
with progress.section():
    with st.spinner("Searching for the fewest inputs…"):
        fewest = jobs.cached(shortlist.shortlist_of, archive, setup, tuning)
    shortlist.show(archive, setup, fewest)
    adopted = fewest.adopted

with progress.section():
    if comparisons := change.offered(archive, setup):
        st.divider()
        change.show(comparisons, tuning)

st.divider()
with progress.section():
    with st.spinner("Leaving out each input…"):
        ranked = jobs.cached(ranking.ranked, archive, setup, tuning)
    charts.show(*ranking.chart(archive, ranked))
    with st.expander("How this table is made"):
        st.markdown(ranking.method(archive.nouns))
python_code.importance(archive, setup, adopted)
