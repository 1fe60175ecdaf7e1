"""The link from one of the paper's experiments to the full page that continues it."""

import streamlit as st

from logitcore.answers.paper.experiments import VIEWS
from logitcore.archives import Archive
from logitcore.inputs import sets
from logitcore.inputs.setup import Setup
from logitcore.studies import paper
from logitcore.studies.cache import cached
from logitcore.validation.curve import validation_curve
from pages.shell import choices, data_source


def open_full_page(name: paper.Experiment, archive: Archive, setup: Setup, stands_in: bool) -> None:
    """Set the sidebar to this view's set-up, and switch to its full page.

    `stands_in` says that the archive is the simulator, in place of the sidebar's data.
    """
    link: dict[str, object] = {**VIEWS[name].link, "inputs": setup.inputs}
    if stands_in:
        choices.put("data", "simulated", data_source.TIED_TO_DATA)
    if setup.start:
        link["period"] = "six-months"
    if name == "sets":
        link |= {"sets": sets.paper_sets(archive), "fit": "paper"}
    elif name == "over-fitting":
        link["mu"] = float(cached(validation_curve, archive, setup, "lasso", False).path.mu[-1])
    for replaced in (
        *("period", "start", "end", "months", "side", "without", "only"),
        *("penalty", "mu", "reference", "score", "groups"),
        *("question", "fit", "scale", "dials", "effect", "first", "second"),
    ):
        choices.drop(replaced)
    for choice, value in (link | {"station": setup.station, "lead": setup.lead}).items():
        choices.put(choice, value)
    st.switch_page(f"pages/{VIEWS[name].page}.py")
