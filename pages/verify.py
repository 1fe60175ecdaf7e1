import streamlit as st

from logitcore.models.setup import gather
from logitcore.studies import rivals
from pages.drawing import charts
from pages.drawing.text import plain
from pages.shell import bound, choices, jobs, sidebar
from pages.views import verify as figures
from pages.views.skill import SCORE_NAMES

SCHEMES = {"folds": "Ten folds", "loo": "Leave one out", "split": "From a date"}
EXPLAINED = {
    "folds": "Each tenth of the period is forecast by a fit on the other nine.",
    "loo": "Each day is forecast without it, by the paper's formula. μ was chosen on all days, and "
    "neighbouring days stay in, so this is the kindest test.",
    "split": "The fit sees only the days before the date, and is scored from it on.",
}

archive, setup = sidebar.show()
chosen = bound.announce(archive, setup)
controls = st.container(horizontal=True)
with controls:
    offered = [name for name in SCHEMES if archive.dated or name != "split"]
    scheme = choices.one("Unseen days", "unseen", offered, buttons=True, format_func=SCHEMES.get)
    test_from = None
    if scheme == "split":
        days = gather(archive, setup).rows["date"].dt.date
        first, middle, last = days.iloc[[0, len(days) // 2, -1]]
        test_from = choices.day("Test from", "split", middle, first, last, width=130)
    score = choices.one("Score", "score", list(SCORE_NAMES), buttons=True, format_func=str.title)

with st.spinner("Fitting again without the days to be scored…", show_time=True):
    if scheme == "loo":
        forecasts = rivals.left_one_out(archive, setup, chosen.model.fit)
    else:
        forecasts = jobs.cached(rivals.refitted, archive, setup, bound.recipe(), test_from)
with controls:
    name = choices.one("Forecast to inspect", "inspect", list(map(str, forecasts.log_odds)))
for warning in forecasts.warnings:
    st.warning(plain(warning))
notes = [note for note in forecasts.notes if note not in forecasts.warnings]
st.caption(plain(" ".join([EXPLAINED[scheme], *notes])))

charts.side_by_side(figures.reliability(forecasts, name), figures.parts(forecasts, name, score))
compared = figures.rivals(forecasts, score)
charts.show(*compared)
if note := figures.infinite_note(compared.table):
    st.info(plain(note))
charts.side_by_side(figures.roc(forecasts, name), figures.value(forecasts, name))
