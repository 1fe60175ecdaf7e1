"""The penalty and bound chosen on Explore, and the model that they give every page."""

import numpy as np
import streamlit as st

from logitcore.archives import Archive
from logitcore.drawing.text import plain
from logitcore.inputs.setup import Setup
from logitcore.studies.cache import cached
from logitcore.studies.shared_model import (
    Chosen,
    chosen,
    model_warnings,
    seasonal_yardstick,
    yardstick_of,
)
from logitcore.validation.intervals import Estimate
from logitcore.validation.tuning import Tuning, parse_bound
from logitcore.words import points, span
from pages.shell import choices, measure, sidebar

PENALTIES = ("lasso", "ridge")
HEADING_HELP = (
    "This line names the data and the event, then the model, then its skill.\n\n"
    "**μ** is a bound on the size of the model's coefficients, which you set on Explore. Under a "
    "tight bound the **lasso** drops inputs, while the **ridge** keeps them all and shrinks them."
    "\n\n**Skill** is how much better the model scores than {reference}, on {cases} that it did "
    "not learn from. {meaning} 0 % is no better, and 100 % is perfect. The brackets hold its 95 % "
    "interval."
)


def penalty() -> str:
    """The visitor's penalty: "lasso" or "ridge"."""
    return choices.parsed("penalty", parse_penalty, "lasso")


def tuning() -> Tuning:
    """The visitor's penalty and bound, as set on Explore."""
    return Tuning(penalty(), choices.parsed("mu", parse_bound, Tuning.bound))


def announce(archive: Archive, setup: Setup) -> Chosen:
    """The chosen model, with the line that opens a page about it."""
    line = st.empty()
    with line, st.spinner("Fitting…"):
        found = chosen(archive, setup, tuning())
    yardstick = yardstick_of(archive, setup, measure.chosen())
    reference, meaning = plain(yardstick.reference.phrase), plain(yardstick.reference.meaning)
    about = HEADING_HELP.format(reference=reference, meaning=meaning, cases=archive.nouns.cases)
    line.markdown(heading(archive, setup, found), help=about)
    for warning in model_warnings(archive, setup, tuning(), measure.chosen()):
        st.warning(plain(warning))
    return found


def heading(archive: Archive, setup: Setup, found: Chosen) -> str:
    """The set-up, the model and its skill in one line of Markdown, the same on every page."""
    fit, held_out = found.model.fit, found.model.held_out
    yardstick = yardstick_of(archive, setup, measure.chosen())
    skill = _in_figures(yardstick.on(held_out).skill()) + plain(yardstick.after_skill)
    if seasonal := cached(seasonal_yardstick, archive, setup, measure.chosen()):
        skill += f", and {_in_figures(seasonal.on(held_out).skill())} against seasonal climatology"
    inputs = "inputs" if len(fit.coef) > 1 else "input"
    return (
        f"{sidebar.heading(archive, setup)} · {fit.penalty} at μ = {found.mu:.3g}, "
        f"{np.count_nonzero(fit.coef)} of {len(fit.coef)} {inputs} :gray[(set on Explore)] · "
        f"skill {skill}"
    )


def _in_figures(skill: Estimate) -> str:
    return f"{points(skill.value)} ({span(skill.low, skill.high)})"


def parse_penalty(text: str) -> str:
    """The penalty that a link names. Raises a ValueError for any other text."""
    return PENALTIES[PENALTIES.index(text)]
