"""The Paper page: the paper's experiments as ready views, on the sidebar's data."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace

import streamlit as st

from logitcore.answers import skill as skill_view
from logitcore.answers.paper import experiments
from logitcore.answers.paper.experiments import SCORE, VIEWS
from logitcore.drawing.text import plain
from logitcore.studies import paper, skill
from logitcore.studies.cache import cached
from logitcore.validation.tuning import RECOMMENDED_TUNING
from pages.controls.paper import open_full_page
from pages.shell import choices, data_source, figures, jobs, measure, python_code, sidebar

archive, chosen = sidebar.show()
st.markdown(experiments.ABOUT)
name = choices.one(
    "Experiment",
    "view",
    list(VIEWS),
    buttons=True,
    format_func=lambda name: VIEWS[name].title,
    label_visibility="collapsed",
)
view = VIEWS[name]
if lacking := paper.lacking(archive, chosen.station, name):
    st.info(f"The sidebar's data lacks {lacking}, so this view uses simulated data.")
    archive = data_source.load_public("simulated")
    chosen = experiments.stand_in(archive)
setup = cached(paper.setup_of, archive, chosen, name)
with st.container(horizontal=True, vertical_alignment="center"):
    st.markdown(sidebar.heading(archive, setup, with_lead=not view.over_leads), width="stretch")
    to_come = st.container(width="content").empty()
    hint = f"Sets the sidebar to this view's {'simulated data, ' * bool(lacking)}inputs and days."
    if st.button(view.button, help=hint, icon=":material/arrow_forward:"):
        open_full_page(name, archive, setup, bool(lacking))

measure.say_if_unused("climatology or the set before, as the paper does")
warnings = st.empty()
places = [column.empty() for column in st.columns([3, 2], gap="medium")]


def show(outcome: experiments.Outcome, version: int) -> None:
    if outcome.warnings:
        warnings.warning(plain(" ".join(outcome.warnings)))
    for place, answer in zip(places, experiments.answers(archive, view, outcome), strict=True):
        with place.container():
            figures.show(answer, version)


def fit(what: str, work: Callable[..., object], calls: Sequence[tuple[Hashable, ...]]) -> None:
    """Fill the cache side by side, under a badge that counts what is done."""
    done = 0
    to_come.markdown(f":gray-badge[{what} to come…]")
    for batch in jobs.as_ready(work, archive, calls):
        done += len(batch)
        to_come.markdown(f":gray-badge[{what} to come… {done} of {len(calls)}]")


to_come.markdown(":gray-badge[Fitting…]")
if name == "sets":
    planned = experiments.plan_of_sets(archive, setup)
    every = [(one, SCORE) for row in planned for one in row]
    if len(planned[0]) > 2:  # The last set is by far the slowest.
        fit("Fits", skill.assess, [(one, SCORE) for row in planned for one in row[:-1]])
        show(experiments.of_sets(archive, setup, last=False, bars=False), 2)
    fit(f"Set {planned[0][-1].set_name}", skill.assess, every)
    show(experiments.of_sets(archive, setup, bars=False), 1)
    fit("Bars on δ", skill_view.deltas_of, every)
elif name == "ensemble":
    leads = archive.leads(setup.station)
    fit("Lead times", paper.sources, [(replace(setup, lead=lead),) for lead in leads])
show(view.run(archive, setup), 0)
to_come.empty()
data = "simulated" if lacking else ""
python_code.show(archive, setup, "paper", tuning=RECOMMENDED_TUNING, data=data, experiment=name)
