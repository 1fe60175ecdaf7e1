"""The Verify page: reliability, scores, ROC curve and value of forecasts for unseen days."""

import streamlit as st

from logitcore.answers.skill import SCORE_HELP, SCORE_NAMES
from logitcore.answers.verify import charts as figures
from logitcore.answers.verify import sentences as verify_sentences
from logitcore.drawing.text import plain
from logitcore.inputs.cases import select_cases
from logitcore.studies import reference_forecasts
from logitcore.studies.cache import cached
from logitcore.validation.held_out import Method
from pages.controls import fine_print
from pages.shell import bound, choices, python_code, sidebar

SCHEMES: dict[str, Method] = {"folds": "ten folds", "loo": "leave-one-out", "split": "later days"}
TITLES = {"folds": "Ten folds", "loo": "Leave one out", "split": "From a date"}
TESTED = "This page tests the forecasts on {cases} that the model did not learn from."
EXPLAINED = {
    "folds": "Each tenth of the {whole} is hidden in turn, and forecast from the rest "
    "(cross-validation).",
    "loo": "Each {case} is forecast as if it had been left out of the fit (the paper's "
    "leave-one-out formula).",
    "split": "The model learns from the days before the date, and is scored from that date on.",
}

archive, setup = sidebar.show()
chosen = bound.announce(archive, setup)
nouns = archive.nouns
controls = st.container(horizontal=True)
with controls:
    offered = [name for name in SCHEMES if archive.dated or name != "split"]
    usual = next(name for name in offered if SCHEMES[name] == chosen.model.held_out.method)
    scheme = choices.one(
        f"Unseen {nouns.cases}",
        "unseen",
        offered,
        usual,
        buttons=True,
        format_func=TITLES.get,
        help=f"How {nouns.cases} are hidden from the model, so that it can be tested on them.",
    )
    test_from = None
    if scheme == "split":
        days = select_cases(archive, setup).rows["date"].dt.date
        first, middle, last = days.iloc[[0, len(days) // 2, -1]]
        test_from = choices.day("Test from", "split", middle, first, last, width=130)
    score = choices.one(
        "Score", "score", list(SCORE_NAMES), buttons=True, format_func=str.title, help=SCORE_HELP
    )

with st.spinner(f"Fitting again without the {nouns.cases} to be scored…", show_time=True):
    if test_from:
        forecasts = cached(reference_forecasts.from_date, archive, setup, bound.tuning(), test_from)
    else:
        forecasts = cached(figures.forecasts_of, archive, setup, bound.tuning(), SCHEMES[scheme])
with controls:
    name = choices.one(
        "Forecast to inspect",
        "inspect",
        list(forecasts.by_name),
        format_func=lambda name: figures.title(forecasts, name),
        help="The forecast that the charts examine. The comparison of scores always shows all.",
        width=300,
    )
for warning in forecasts.warnings:
    st.warning(plain(warning))
notes = sidebar.notes_not_shown(note for note in forecasts.notes if note not in forecasts.warnings)
explained = f"{TESTED} {EXPLAINED[scheme]}".format(
    whole="period" if archive.dated else "table",
    **vars(nouns),
)
if scheme == usual:
    explained += " The skill on the other pages comes from this same test."
else:
    explained += (
        f" The other pages test by {SCHEMES[usual]}, so the skill below differs from theirs."
    )
st.caption(plain(" ".join([explained, *notes])))

fine_print.show(figures.reliability(forecasts, name), figures.parts(forecasts, name, score))
compared = figures.rivals(forecasts, score)
fine_print.show(compared)
if note := verify_sentences.infinite_note(compared.chart.table, forecasts):
    st.info(plain(note))
fine_print.show(figures.roc(forecasts, name), figures.value(forecasts, name))
python_code.verify(archive, setup, score, test_from or scheme)
