import streamlit as st

from pages.drawing import charts
from pages.shell import bound, jobs, sidebar
from pages.views import importance as figures

archive, setup = sidebar.show()
bound.announce(archive, setup)
with st.spinner("Ranking the inputs…"):
    found = jobs.cached(figures.ranked, archive, setup, bound.tuning())
charts.show(*figures.ranking(archive, found))
st.caption(figures.KEY)
with st.expander("How the ranking is made"):
    st.markdown(figures.method(archive.nouns))
