"""The answer below What if's board: the effect of one variable."""

import numpy as np
import pandas as pd

from logitcore.answers.answer import Answer
from logitcore.answers.caption import caption, days_of, inputs_of, model_of
from logitcore.archives import Archive
from logitcore.arguments import one_of
from logitcore.drawing import charts
from logitcore.drawing.palette import GREY, colour
from logitcore.drawing.text import label, percent
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.models.model import Model
from logitcore.studies import what_if
from logitcore.studies.cache import cached


def model_caption(archive: Archive, setup: Setup, model: Model, *also: str) -> str:
    """The caption of a result of this model, which was fitted on the set-up's days."""
    dates = cached(select_cases, archive, setup).rows["date"]
    return caption(
        archive,
        setup,
        days=days_of(archive, dates, kind="training", months=[setup.months]),
        inputs=inputs_of(archive, setup, len(model.inputs)),
        model=model_of(model.fit),
        also=also,
    )


def felt_effects(model: Model) -> list[str]:
    """The keys of those `effect_axes` that the model responds to."""
    axes = what_if.effect_axes(model)
    return [key for key, (_, columns) in axes.items() if model.fit.coef[columns].any()]


def usual_effect(model: Model) -> str | None:
    """Pressure if the model uses it, else its strongest variable. The season alone has none."""
    if "mslp" in felt_effects(model):
        return "mslp"
    axes = what_if.effect_axes(model)
    return max(axes, key=lambda key: abs(model.fit.coef[axes[key][1]]).sum(), default=None)


def effect(archive: Archive, setup: Setup, model: Model, variable: str) -> Answer:
    """The probability over one variable, a key of `effect_axes`, with all others at their means."""
    axes, training = what_if.effect_axes(model), cached(select_cases, archive, setup)
    title, columns = axes[one_of(variable, axes, "effect")]
    curve, observed = what_if.partial_effect(model, training, columns)
    about, cases = model.inputs[columns[0]].about, training.nouns.cases
    shade, p = colour(about), curve["probability"].to_numpy()
    fig = charts.stacked(title, "Probability, %", cases.title(), 400, lower_share=0.2)
    fig.add_scatter(x=curve["value"], y=100 * p, line_color=shade, mode="lines", name="")
    counts, edges = np.histogram(observed, 50)
    fig.add_bar(x=(edges[1:] + edges[:-1]) / 2, y=counts, yaxis="y2", marker_color=GREY, name=cases)
    steady = (np.diff(p) * (p[-1] - p[0]) >= -1e-12).all()
    how = "" if steady else ", though not at every step"
    way = "rises" if p[-1] > p[0] else "falls"
    span = f"from {percent(p[0])} to {percent(p[-1])}"
    answer = f"As the variable grows, the probability {way} {span}{how}."
    if not model.fit.coef[columns].any():
        answer = "It does not: the model leaves it out. A larger bound μ would let it in."
    elif turn := what_if.turning_point(curve):
        x, _, kind = turn
        y = 100 * np.interp(x, curve["value"], p)
        words = f"{x:.{0 if abs(x) >= 100 else 2}f} {about.unit}".strip()
        point = {"mode": "markers+text", "marker": {"color": shade, "size": 11}, "name": ""}
        side = "bottom center" if kind == "peaks" else "top center"
        fig.add_scatter(x=[x], y=[y], text=[f"turns at {label(words)}"], textposition=side, **point)
        answer = f"The probability {kind} at {words}."
        if (beyond := min((observed > x).mean(), (observed < x).mean())) < 0.05:
            share = f"{100 * beyond:.1f} % of {cases}"
            answer += f" Only {share} lie past that point, so the turn may not be real."
    question = f"How does one variable move the probability on an average {training.nouns.case}?"
    detail = "The curve adds up all inputs made from this variable, such as its square and root."
    if what_if.dependent_shares(model, columns):
        detail += " The share of wet members grows with the amount, as it does on a usual day."
    held = "Everything else is held at its average (a partial effect)."
    return Answer(
        question,
        answer,
        fig,
        pd.DataFrame({title: curve["value"], "Probability, %": 100 * p}),
        model_caption(archive, setup, model, f"Varied: {title}", held),
        [held, detail, f"The bars count the training {cases} with each value."],
    )
