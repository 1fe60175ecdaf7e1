"""The Paper page: the paper's experiments as ready views, on the sidebar's data."""

import streamlit as st

from logitcore.answers.paper.experiments import VIEWS
from logitcore.drawing.text import plain
from logitcore.inputs.setup import Setup
from logitcore.studies import paper
from logitcore.studies.cache import cached
from pages.controls.paper import open_full_page
from pages.shell import choices, data_source, python_code, sidebar
from pages.shell.figures import set_source, show_chart

archive, chosen = sidebar.show()
st.markdown(
    "Repeat an experiment from Bröcker's paper on rain forecasts, and compare the results. "
    "Each sets its own inputs and days."
)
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
    chosen = Setup(archive.stations[0], 48)
setup = cached(paper.setup_of, archive, chosen, name)
set_source(sidebar.provenance(archive, setup, not view.over_leads, name != "sets"))
with st.container(horizontal=True, vertical_alignment="center"):
    st.markdown(sidebar.heading(archive, setup, with_lead=not view.over_leads), width="stretch")
    to_come = st.container(width="content").empty()
    hint = f"Sets the sidebar to this view's {'simulated data, ' * bool(lacking)}inputs and days."
    if st.button(view.button, help=hint, icon=":material/arrow_forward:"):
        open_full_page(name, archive, setup, bool(lacking))

one_fit = not view.over_leads
set_source(sidebar.provenance(archive, setup, with_lead=one_fit, with_set=one_fit))
warnings = st.empty()
left, right = (column.empty() for column in st.columns([3, 2], gap="medium"))
if archive.simulated:
    st.caption(
        "The simulator was built to behave much like the paper's data, so agreement shows that "
        "the method works, and is no evidence about real weather."
    )
with st.expander("How this view is made"):
    st.markdown(
        f"{view.method}\n\nThe station, lead time and threshold are the sidebar's, unless the "
        "simulator stands in. Ranges in brackets are "
        "95 % intervals. The paper used ECMWF forecasts for Heligoland from 2001 to 2005. They are "
        "not public, so its own numbers cannot be reproduced."
    )

to_come.markdown(":gray-badge[Fitting…]")
for version, stage in enumerate(view.stages(archive, setup)):
    if stage.notes:
        warnings.warning(plain(" ".join(stage.notes)))
    with left.container():
        show_chart(*stage.chart, version=version)
    right.markdown("\n\n".join(one.markdown(archive.simulated) for one in stage.findings))
    if stage.to_come:
        to_come.markdown(f":gray-badge[{stage.to_come} to come…]")
to_come.empty()
python_code.paper(archive, setup, name, bool(lacking))
