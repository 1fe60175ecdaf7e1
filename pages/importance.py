from concurrent.futures import wait
from dataclasses import replace

import streamlit as st

from logitcore.fitting import Path
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.studies import importance
from pages.drawing import charts
from pages.drawing.text import plain
from pages.shell import bound, jobs, progress, sidebar
from pages.views import importance as figures

MOST_STATIONS = 20
PATH_SECONDS = 0.1  # a longer wait for the paper's order costs more than drawing twice

archive, setup = sidebar.show()
heading = st.empty()
heading.markdown(sidebar.heading(archive, setup))
for warning in jobs.cached(select_cases, archive, setup).warnings:
    st.warning(plain(warning))

leads = [replace(setup, lead=lead) for lead in archive.leads(setup.station)]
names = [name for name in archive.stations if setup.lead in archive.leads(name)]
mapped = dict.fromkeys([*names[:MOST_STATIONS], setup.station])
stations = [sidebar.at_station(archive, setup, name) for name in mapped]


def calls(setups: list[Setup]) -> list[tuple[Setup, bool]]:
    return [(one, one == setup) for one in setups]  # only this page's own needs the wholes


def rankings(doing: str, setups: list[Setup]) -> list[importance.Ranking]:
    return list(progress.results(doing, figures.ranked, archive, calls(setups)).values())


def draw_first(path: Path | None) -> None:
    with first.container():
        charts.show(*figures.ranking(archive, found, path), version=int(path is None))


first = st.empty()
with first, st.spinner("Ranking the inputs…"):  # alone: other fits would share the GIL with it
    found = jobs.cached(figures.ranked, archive, setup, True)
with jobs.ahead(figures.whole_path, archive, [(setup,)]) as (path_job,):
    late = bool(wait([path_job.future], PATH_SECONDS).not_done)
    draw_first(None if late else jobs.cached(figures.whole_path, archive, setup))
    with jobs.ahead(figures.ranked, archive, calls([*leads, *stations])):
        st.caption(figures.KEY)
        with st.expander("How the ranking is made"):
            st.markdown(figures.method(found, archive.nouns))
        if not set(found.wholes["columns"]) <= set(found.groups["columns"]):
            charts.show(*figures.wholes(archive, found))
        if late:
            draw_first(jobs.cached(figures.whole_path, archive, setup))
        with progress.section():
            heading.markdown(bound.heading(archive, setup, bound.chosen(archive, setup)))
        if len(leads) > 1:
            with progress.section():
                charts.show(*figures.over_leads(rankings("Leads", leads)))
        if len(names) > MOST_STATIONS:
            st.caption(f"The map shows this station and the first {MOST_STATIONS} of {len(names)}.")
        if len(stations) > 1:
            with progress.section():
                charts.show(*figures.over_stations(rankings("Stations", stations)))
