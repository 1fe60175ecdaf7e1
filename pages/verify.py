"""The Verify page: reliability, scores, ROC curve and value of forecasts for unseen days."""

import streamlit as st

from logitcore.inputs.cases import select_cases
from logitcore.studies import reference_forecasts
from pages.drawing import charts
from pages.drawing.text import plain
from pages.shell import bound, choices, jobs, sidebar
from pages.views import verify as figures
from pages.views.skill import SCORE_NAMES

SCHEMES = {"folds": "Ten folds", "loo": "Leave one out", "split": "From a date"}
EXPLAINED = {
    "folds": "Each tenth of the {whole} is forecast by a fit on the other nine.",
    "loo": "Each {case} is forecast without it, by the paper's formula. μ was chosen on all {cases}"
    "{neighbours}, so this is the kindest test.",
    "split": "The fit sees only the days before the date, and is scored from it on.",
}

archive, setup = sidebar.show()
chosen = bound.announce(archive, setup)
nouns = archive.nouns
controls = st.container(horizontal=True)
with controls:
    offered = [name for name in SCHEMES if archive.dated or name != "split"]
    scheme = choices.one(
        f"Unseen {nouns.cases}", "unseen", offered, buttons=True, format_func=SCHEMES.get
    )
    test_from = None
    if scheme == "split":
        days = select_cases(archive, setup).rows["date"].dt.date
        first, middle, last = days.iloc[[0, len(days) // 2, -1]]
        test_from = choices.day("Test from", "split", middle, first, last, width=130)
    score = choices.one("Score", "score", list(SCORE_NAMES), buttons=True, format_func=str.title)

with st.spinner(f"Fitting again without the {nouns.cases} to be scored…", show_time=True):
    if scheme == "loo":
        forecasts = reference_forecasts.left_one_out(archive, setup, chosen.model.fit)
    else:
        forecasts = jobs.cached(
            reference_forecasts.refitted, archive, setup, bound.tuning(), test_from
        )
with controls:
    name = choices.one(
        "Forecast to inspect",
        "inspect",
        list(map(str, forecasts.log_odds)),
        format_func=lambda name: figures.title(forecasts, name),
        width=300,
    )
for warning in forecasts.warnings:
    st.warning(plain(warning))
notes = sidebar.notes_not_shown(note for note in forecasts.notes if note not in forecasts.warnings)
explained = EXPLAINED[scheme].format(
    whole="period" if archive.dated else "table",
    neighbours=", and neighbouring days stay in" * archive.dated,
    **vars(nouns),
)
st.caption(plain(" ".join([explained, *notes])))

charts.side_by_side(figures.reliability(forecasts, name), figures.parts(forecasts, name, score))
compared = figures.rivals(forecasts, score)
charts.show(*compared)
if note := figures.infinite_note(compared.table, nouns):
    st.info(plain(note))
charts.side_by_side(figures.roc(forecasts, name), figures.value(forecasts, name))
