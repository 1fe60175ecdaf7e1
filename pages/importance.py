from dataclasses import replace

import pandas as pd
import streamlit as st

from logitcore.models.sweep import sweep
from logitcore.studies import importance
from pages.drawing import charts
from pages.drawing.text import plain
from pages.shell import bound, jobs, progress, sidebar
from pages.views import importance as figures

A_JOB, MOST_STATIONS = 4, 20

archive, setup = sidebar.show()
chosen = bound.announce(archive, setup)
lasso = jobs.cached(sweep, archive, setup, "lasso", False)
mu = chosen.mu if bound.penalty() == "lasso" else lasso.bound("loo")
with st.spinner("Ranking the inputs…"):
    ranked = jobs.cached(importance.ranking, archive, setup)
place = st.empty()


def draw_ranking(table: pd.DataFrame) -> None:
    with place.container():
        question = "Which inputs last longest as the lasso's bound tightens, and how sure is that?"
        answer, fig = figures.ranking_answer(table), figures.ranking_figure(archive, table, mu)
        charts.show(question, answer, fig, table, version=len(table.columns))


draw_ranking(ranked)
calls = [(range(seed, seed + A_JOB), setup, mu) for seed in range(0, importance.RESAMPLES, A_JOB)]
drawn = progress.results("Resampling", importance.resampled_rankings, archive, calls)
draw_ranking(importance.stability(ranked, pd.concat(drawn.values())))
members = " Members count as one group, which lasts as long as its last member."
st.caption(
    "A resample draws two-week blocks of days with replacement."
    + (members if ranked["input"].str.contains(", members").any() else "")
)
if clusters := jobs.cached(importance.near_duplicates, archive, setup):
    listed = "".join(
        f"\n- {plain(' ≈ '.join(names[:4]))}{' ≈ …' * (len(names) > 4)}" for names in clusters[:4]
    )
    more = f"\n- and {len(clusters) - 4} more such clusters" if len(clusters) > 4 else ""
    st.info(
        f"**Near duplicates share the credit.** These correlate above {importance.NEAR_DUPLICATE}, "
        f"so a low rank may only mean that a twin got there first:{listed}{more}"
    )

with progress.section():
    groups = importance.removable(chosen.model.inputs)
    kept = [(columns, setup, bound.recipe()) for columns in dict.fromkeys([None, *groups.values()])]
    scores = progress.results("Leaving groups out", importance.daily_scores, archive, kept)
    without = {name: scores[columns] for name, columns in groups.items() if columns in scores}
    if without and None in scores:
        losses = importance.loss_table(chosen.sweep.judge.y, scores[None], without)
        fig = figures.loss_figure(archive, losses)
        charts.show("What would we lose without it?", figures.loss_answer(losses), fig, losses)
        st.caption("The model is fitted again without the group, and scored on ten folds.")

with progress.section():
    leads = [(replace(setup, lead=lead),) for lead in archive.leads(setup.station)]
    if len(leads) > 1:
        table = pd.concat(progress.results("Leads", importance.ranking, archive, leads).values())
        fig = figures.map_figure(table, "lead_h", "Lead time, h (rank 1 lasts longest)")
        charts.show(
            "Does the ranking change with lead time?", figures.lead_answer(table), fig, table
        )
    else:
        st.caption("This data has one lead time, so there is no map over lead times.")

with progress.section():
    names = [name for name in archive.stations if setup.lead in archive.leads(name)]
    if len(names) > MOST_STATIONS:
        st.caption(f"The map shows this station and the first {MOST_STATIONS} of {len(names)}.")
        names = list(dict.fromkeys([*names[:MOST_STATIONS], setup.station]))
    if len(names) > 1:
        stations = [(sidebar.at_station(archive, setup, name),) for name in names]
        found = progress.results("Stations", importance.ranking, archive, stations)
        table = pd.concat(found.values())
        fig = figures.map_figure(table, "station", f"Station, at {setup.lead} h")
        charts.show("Is it the same at other stations?", figures.station_answer(table), fig, table)
    else:
        st.caption("This data has one station, so there is no map over stations.")
