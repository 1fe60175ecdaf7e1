"""The Verify page: reliability, scores, ROC curve and value of forecasts for unseen days."""

import streamlit as st

from logitcore.answers.verify import charts, saved_model, view
from logitcore.archives import Archive
from logitcore.drawing.text import plain
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.models import saved
from logitcore.studies.cache import cached
from logitcore.studies.reference_forecasts import UNSEEN
from logitcore.validation.held_out import Method
from pages.shell import bound, choices, figures, measure, python_code, sidebar
from pages.shell.remedies import on_page

SCHEMES: dict[str, Method] = {**UNSEEN, "split": "later days"}
TITLES = {"folds": "Ten folds", "loo": "Leave one out", "split": "From a date"}


def show_saved(archive: Archive, setup: Setup, content: bytes, name: str) -> None:
    """Show whether the models in this file still hold on the chosen days."""
    found = saved_model.view(archive, setup, saved.from_json(content, name), measure.chosen())
    for warning in sidebar.notes_not_shown(found.warnings):
        st.warning(plain(on_page(warning)))
    for answer in found.answers:
        figures.show(answer)
        st.caption(plain(answer.caption))  # It counts the days that were left out.
    python_code.show(archive, setup, "verify", summary=False, model=name)


def show_fitted(archive: Archive, setup: Setup) -> None:
    """Show the five answers about the sidebar's model."""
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

    with st.spinner(f"Fitting again without the {nouns.cases} to be scored…", show_time=True):
        test = test_from or SCHEMES[scheme]
        forecasts = cached(
            view.forecasts_of, archive, setup, bound.tuning(), test, measure.chosen()
        )
    with controls:
        name = choices.one(
            "Forecast to inspect",
            "inspect",
            list(forecasts.by_name),
            format_func=lambda name: charts.title(forecasts, name),
            help="The forecast that the charts examine. The comparison of scores always shows all.",
            width=300,
        )
    for warning in forecasts.warnings:
        st.warning(plain(warning))
    notes = sidebar.notes_not_shown(
        note for note in forecasts.notes if note not in forecasts.warnings
    )
    explained = view.how_tested(forecasts)
    if scheme == usual:
        explained += " The skill on the other pages comes from this same test."
    else:
        explained += (
            f" The other pages test by {SCHEMES[usual]}, so the skill below differs from theirs."
        )
    st.caption(plain(" ".join([explained, *notes])))

    ask = view.askers(archive, setup, forecasts, name)
    figures.show_side_by_side(ask["reliability"](), ask["parts"]())
    figures.show(ask["rivals"]())
    figures.show_side_by_side(ask["roc"](), ask["value"]())
    python_code.show(archive, setup, "verify", unseen=test_from or scheme, inspect=name)


archive, setup = sidebar.show()
with st.expander("Does a saved model still hold?"):
    file = st.file_uploader(
        "A model from Data or from `logitcore fit`. Remove it to see the sidebar's model again.",
        "json",
        key="saved-model",
    )
if file:
    show_saved(archive, setup, file.getvalue(), file.name)
else:
    show_fitted(archive, setup)
