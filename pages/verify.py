"""The Verify page: reliability, scores, ROC curve and value of forecasts for unseen days."""

import streamlit as st

from logitcore.inputs.cases import select_cases
from logitcore.studies import reference_forecasts
from logitcore.validation.held_out import Method
from pages.drawing import charts
from pages.drawing.text import plain
from pages.shell import bound, choices, jobs, python_code, sidebar
from pages.views import verify as figures
from pages.views.skill import SCORE_NAMES

SCHEMES: dict[str, Method] = {"folds": "ten folds", "loo": "leave-one-out", "split": "later days"}
TITLES = {"folds": "Ten folds", "loo": "Leave one out", "split": "From a date"}
EXPLAINED = {
    "folds": "Each tenth of the {whole} is forecast by a fit on the other nine.",
    "loo": "Each {case} is forecast without it, by the paper's leave-one-out formula.",
    "split": "The fit sees only the days before the date, and is scored from it on.",
}

archive, setup = sidebar.show()
chosen = bound.announce(archive, setup)
nouns = archive.nouns
controls = st.container(horizontal=True)
with controls:
    offered = [name for name in SCHEMES if archive.dated or name != "split"]
    usual = next(name for name in offered if SCHEMES[name] == chosen.model.held_out.method)
    scheme = choices.one(
        f"Unseen {nouns.cases}", "unseen", offered, usual, buttons=True, format_func=TITLES.get
    )
    test_from = None
    if scheme == "split":
        days = select_cases(archive, setup).rows["date"].dt.date
        first, middle, last = days.iloc[[0, len(days) // 2, -1]]
        test_from = choices.day("Test from", "split", middle, first, last, width=130)
    score = choices.one("Score", "score", list(SCORE_NAMES), buttons=True, format_func=str.title)

with st.spinner(f"Fitting again without the {nouns.cases} to be scored…", show_time=True):
    if test_from:
        forecasts = jobs.cached(
            reference_forecasts.from_date, archive, setup, bound.tuning(), test_from
        )
    else:
        forecasts = jobs.cached(
            figures.forecasts_of, archive, setup, bound.tuning(), SCHEMES[scheme]
        )
with controls:
    name = choices.one(
        "Forecast to inspect",
        "inspect",
        list(forecasts.by_name),
        format_func=lambda name: figures.title(forecasts, name),
        width=300,
    )
for warning in forecasts.warnings:
    st.warning(plain(warning))
notes = sidebar.notes_not_shown(note for note in forecasts.notes if note not in forecasts.warnings)
explained = EXPLAINED[scheme].format(
    whole="period" if archive.dated else "table",
    **vars(nouns),
)
if scheme == usual:
    explained += " This is the test behind the skill on every page."
else:
    explained += f" The other pages use {SCHEMES[usual]}, so the skill below differs from theirs."
st.caption(plain(" ".join([explained, *notes])))

charts.side_by_side(figures.reliability(forecasts, name), figures.parts(forecasts, name, score))
compared = figures.rivals(forecasts, score)
charts.show(*compared)
if note := figures.infinite_note(compared.table, nouns):
    st.info(plain(note))
charts.side_by_side(figures.roc(forecasts, name), figures.value(forecasts, name))
python_code.verify(archive, setup, score, test_from or scheme)
