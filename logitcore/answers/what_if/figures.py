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
    shifts = cached(what_if.shifts_of, archive, setup, model)
    curve, observed = what_if.partial_effect(model, training, columns, shifts)
    shown = what_if.axis_unit(model.inputs[columns[0]])
    turn = what_if.turning_point(curve)
    curve["value"], observed = shown.of(curve["value"].to_numpy()), shown.of(observed)
    about, cases = model.inputs[columns[0]].about, training.nouns.cases
    shade, p = colour(about), curve["probability"].to_numpy()
    fig = charts.stacked(title, "Probability, %", cases.title(), 400, lower_share=0.2)
    fig.add_scatter(x=curve["value"], y=100 * p, line_color=shade, mode="lines", name="")
    low, high = 100 * curve["low"], 100 * curve["high"]
    outline = {"x": [*curve["value"], *curve["value"][::-1]], "y": [*low, *high[::-1]]}
    look = {"fill": "toself", "fillcolor": shade, "opacity": 0.2, "line_width": 0}
    fig.add_scatter(**outline, **look, mode="lines", hoverinfo="skip", name="95 % band")
    counts, edges = np.histogram(observed, 50)
    fig.add_bar(x=(edges[1:] + edges[:-1]) / 2, y=counts, yaxis="y2", marker_color=GREY, name=cases)
    steady = (np.diff(p) * (p[-1] - p[0]) >= -1e-12).all()
    how = "" if steady else ", though not at every step"
    way = "rises" if p[-1] > p[0] else "falls"
    span = f"from {percent(p[0])} to {percent(p[-1])}"
    answer = f"As the variable grows, the probability {way} {span}{how}."
    if not model.fit.coef[columns].any():
        answer = "It does not: the model leaves it out. A larger bound μ would let it in."
    elif turn:
        x, kind = shown.of(np.array(turn[0])).item(), turn[2]
        y = 100 * np.interp(x, curve["value"], p)
        words = f"{x:.{0 if abs(x) >= 100 else 2}f} {shown.unit}".strip()
        point = {"mode": "markers+text", "marker": {"color": shade, "size": 11}, "name": ""}
        side = "bottom center" if kind == "peaks" else "top center"
        fig.add_scatter(x=[x], y=[y], text=[f"turns at {label(words)}"], textposition=side, **point)
        answer = f"The probability {kind} at {words}."
        if (beyond := min((observed > x).mean(), (observed < x).mean())) < 0.05:
            share = f"{100 * beyond:.1f} % of {cases}"
            answer += f" Only {share} lie past that point, so the turn may not be real."
    if model.fit.coef[columns].any() and what_if.allows_no_effect(curve):
        answer += " But the shaded 95 % band also allows no effect, or the opposite one."
    elif turn and what_if.allows_no_turn(curve):
        answer += " The shaded 95 % band also allows a curve without that turn."
    question = f"How does one variable move the probability on an average {training.nouns.case}?"
    detail = "The curve adds up all inputs made from this variable, such as its square and root."
    if what_if.dependent_shares(model, columns):
        detail += " The share of wet members grows with the amount, as it does on a usual day."
    held = "Everything else is held at its average (a partial effect)."
    blocks = "halves of the days, drawn in blocks" if archive.dated else "halves of the rows"
    banded = (
        f"The shaded 95 % band shows how far the curve could move with other training {cases}. It "
        f"comes from refits on random {blocks}. They keep the model's inputs and its penalty, so "
        "the band does not cover a variable that was left out, or a bound that is too tight."
    )
    table = {title: curve["value"], "Probability, %": 100 * p}
    return Answer(
        question,
        answer,
        fig,
        pd.DataFrame(table | {"95 % band from, %": low, "95 % band to, %": high}),
        model_caption(archive, setup, model, f"Varied: {title}", held, "Shaded: 95 % band"),
        [held, detail, banded, f"The bars count the training {cases} with each value."],
    )
