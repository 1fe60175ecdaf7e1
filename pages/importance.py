from dataclasses import replace

import streamlit as st

from logitcore.models.setup import Setup
from logitcore.studies import importance
from pages.drawing import charts
from pages.shell import bound, jobs, progress, sidebar
from pages.views import importance as figures

MOST_STATIONS = 20

archive, setup = sidebar.show()
bound.announce(archive, setup)
with st.spinner("Ranking the inputs…"):
    found = jobs.cached(importance.ranking, archive, setup, True)
    charts.show(*figures.ranking(archive, setup))
st.caption(figures.KEY)
with st.expander("How the ranking is made"):
    st.markdown(figures.method(found))
if not set(found.wholes["columns"]) <= set(found.groups["columns"]):
    charts.show(*figures.wholes(archive, found))


def rankings(doing: str, setups: list[Setup]) -> list[importance.Ranking]:
    calls = [(one, one == setup) for one in setups]  # this page's own is already there
    return list(progress.results(doing, importance.ranking, archive, calls).values())


with progress.section():
    leads = [replace(setup, lead=lead) for lead in archive.leads(setup.station)]
    if len(leads) > 1:
        charts.show(*figures.over_leads(rankings("Leads", leads)))

with progress.section():
    names = [name for name in archive.stations if setup.lead in archive.leads(name)]
    if len(names) > MOST_STATIONS:
        st.caption(f"The map shows this station and the first {MOST_STATIONS} of {len(names)}.")
        names = list(dict.fromkeys([*names[:MOST_STATIONS], setup.station]))
    if len(names) > 1:
        stations = [sidebar.at_station(archive, setup, name) for name in names]
        charts.show(*figures.over_stations(rankings("Stations", stations)))
