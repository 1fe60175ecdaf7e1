"""The comparison of two set-ups, A and B, on the unseen days that both have."""

import pandas as pd

from logitcore.answers.answer import Answer
from logitcore.answers.caption import caption, changes_of, days_of, score_of
from logitcore.archives import Archive
from logitcore.drawing import charts
from logitcore.drawing.palette import BLUE, GREY
from logitcore.inputs import sets
from logitcore.inputs.periods import period_label
from logitcore.inputs.setup import Setup
from logitcore.studies import two_setups
from logitcore.studies.cache import cached
from logitcore.validation.tuning import Tuning

ERRORS = {
    "ignorance": "the Ignorance: minus the natural logarithm of the probability given to what "
    "happened",
    "brier": "the Brier score: the squared gap between the probability and what happened",
}


def answer(
    archive: Archive, a: tuple[Setup, Tuning], b: tuple[Setup, Tuning], score: str
) -> Answer:
    """B's cumulative gain over A. Both must pass `two_setups.require_same_outcome`."""
    dated, nouns = archive.dated, archive.nouns
    of_a, of_b = (cached(two_setups.unseen_scores, archive, *one, score) for one in (a, b))
    table, verdict = two_setups.b_against_a(of_a, of_b, dated, score)
    name, unit = ("Ignorance", ", nats") if score == "ignorance" else ("Brier score", "")
    axis, x = ("Date", table["date"]) if dated else ("Row", table.index + 1)
    fig = charts.figure(axis, f"B's gain so far{unit} (rising: B is better)", 360)
    fig.update_yaxes(zeroline=True, zerolinecolor=GREY)
    fig.add_scatter(x=x, y=table["gain_so_far"], mode="lines", line_color=BLUE, name="")
    columns = {
        axis: x,
        f"{name} of A{unit}": table["a"],
        f"{name} of B{unit}": table["b"],
        f"B's gain so far{unit}": table["gain_so_far"],
    }
    fine_print = [
        f"Both are scored on the same {nouns.cases}, and each {nouns.case} is forecast by a fit "
        "that did not see it (cross-validation).",
        f"The error is {ERRORS[score]}. The line adds up A's error minus B's, so it rises over "
        f"{nouns.cases} on which B did better.",
    ]
    if dated:
        fine_print.append("Days outside a set-up's period are forecast by its final model.")
    if a[0].months or b[0].months:
        fine_print.append("A model of some months is scored on those months alone.")
    used = caption(
        archive,
        [a[0], b[0]],
        days=days_of(archive, table["date"], kind="common"),
        score=score_of(score),
        also=[f"A: {describe(archive, *a)}", f"B: {describe(archive, *b)}"],
    )
    question = "Does B forecast better than A?"
    return Answer(question, verdict, fig, pd.DataFrame(columns), used, fine_print)


def describe(archive: Archive, setup: Setup, tuning: Tuning, brief: bool = False) -> str:
    """A set-up and its tuning in one line. If `brief`, a long list of inputs is cut short."""
    period = period_label(setup) or f"all {archive.nouns.cases}"
    inputs = [sets.set_title(archive, setup.inputs), changes_of(archive, setup, brief)]
    return " · ".join(filter(None, [setup.place, *inputs, str(tuning), f"trained on {period}"]))
