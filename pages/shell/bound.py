"""The penalty and bound chosen on Explore, and the model that they give every page."""

from dataclasses import dataclass

import numpy as np
import streamlit as st

from logitcore.archives import Archive
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.models.model import Model
from logitcore.validation.curve import ValidationCurve, disagreement, validation_curve
from logitcore.validation.refits import Refits
from logitcore.validation.tuning import CRITERIA, Tuning, parse_bound
from logitcore.words import Nouns, points, span
from pages.drawing import pictures
from pages.drawing.text import plain
from pages.shell import choices, jobs, sidebar

PENALTIES = ("lasso", "ridge")
HEADING_HELP = (
    "This line names the data and the event, then the model, then its skill.\n\n"
    "**μ** is a bound on the size of the model's coefficients, which you set on Explore. Under a "
    "tight bound the **lasso** drops inputs, while the **ridge** keeps them all and shrinks them."
    "\n\n**Skill** is how much better the model scores than always forecasting the average "
    "({reference}), on {cases} that it did not learn from. 0 % is no better, and 100 % is perfect. "
    "The brackets hold its 95 % interval."
)


@dataclass(frozen=True)
class Chosen:
    """The model that every page shows, with its bound and the curve that it lies on."""

    curve: ValidationCurve
    mu: float
    model: Model


def penalty() -> str:
    """The visitor's penalty: "lasso" or "ridge"."""
    return choices.parsed("penalty", parse_penalty, "lasso")


def tuning() -> Tuning:
    """The visitor's penalty and bound, as set on Explore."""
    return Tuning(penalty(), choices.parsed("mu", parse_bound, Tuning.bound))


def chosen(archive: Archive, setup: Setup, coarse: bool = False) -> Chosen:
    """The shared model of this set-up or, for a first sketch, that of its `coarse` curve."""
    found = jobs.cached(validation_curve, archive, setup, penalty(), coarse)
    mu = found.bound(tuning().bound)
    return Chosen(found, mu, jobs.cached(model_at, archive, setup, penalty(), coarse, mu))


def announce(archive: Archive, setup: Setup) -> Chosen:
    """The chosen model, with the line that opens a page about it."""
    line = st.empty()
    with line, st.spinner("Fitting…"):
        found = chosen(archive, setup)
    line.markdown(heading(archive, setup, found), help=HEADING_HELP.format(**vars(archive.nouns)))
    pictures.set_source(provenance(archive, setup, found.model))
    for warning in found.curve.warnings:
        st.warning(plain(warning))
    return found


def provenance(archive: Archive, setup: Setup, model: Model) -> list[str]:
    """The set-up with the model's penalty and bound, and the credit, as plain text."""
    about, *credit = sidebar.provenance(archive, setup)
    return [f"{about} {model.fit.penalty.title()} at μ = {model.fit.mu:.3g}.", *credit]


def heading(archive: Archive, setup: Setup, found: Chosen) -> str:
    """The set-up, the model and its skill in one line of Markdown, the same on every page."""
    fit, skill = found.model.fit, found.model.skill
    left = f"{np.count_nonzero(fit.coef)} of {len(fit.coef)} input{'s' * (len(fit.coef) > 1)}"
    return (
        f"{sidebar.heading(archive, setup)} · {fit.penalty} at μ = {found.mu:.3g}, {left} "
        f":gray[(set on Explore)] · skill {points(skill.value)} ({span(skill.low, skill.high)})"
    )


def in_words(tuning: Tuning, nouns: Nouns) -> str:
    """The penalty and bound, such as "lasso with the bound μ = 2"."""
    if isinstance(tuning.bound, str):
        rule = (
            f"its score on unseen {nouns.cases}"
            if tuning.bound == "auto"
            else CRITERIA[tuning.bound]
        )
        return f"{tuning.penalty} whose bound μ is chosen by {rule}"
    return f"{tuning.penalty} with the bound μ = {tuning.bound:.3g}"


def model_at(archive: Archive, setup: Setup, penalty: str, coarse: bool, mu: float) -> Model:
    """The model at this bound, on the shared curve."""
    return Model.on(jobs.cached(validation_curve, archive, setup, penalty, coarse), mu)


def refits(archive: Archive, setup: Setup, tuning: Tuning, coarse: bool = False) -> Refits:
    """Refits of the model that this tuning chooses, on the shared curve."""
    curve = jobs.cached(validation_curve, archive, setup, tuning.penalty, coarse)
    return Refits.of(select_cases(archive, setup), tuning, curve)


def disagreement_of(archive: Archive, setup: Setup, penalty: str) -> str | None:
    """A warning if the paper's criteria pick a poor bound here, for `jobs.cached`."""
    return disagreement(jobs.cached(validation_curve, archive, setup, penalty, False))


def parse_penalty(text: str) -> str:
    """The penalty that a link names. Raises a ValueError for any other text."""
    return PENALTIES[PENALTIES.index(text)]
