"""The charts below What if's board."""

import numpy as np
import pandas as pd

from logitcore.drawing import charts
from logitcore.drawing.charts import Chart
from logitcore.drawing.palette import BLUE, GREY, colour
from logitcore.drawing.text import percent
from logitcore.inputs.cases import Cases
from logitcore.models.model import Model
from logitcore.studies import two_setups, what_if


def effect(model: Model, training: Cases, title: str, columns: list[int]) -> Chart:
    """The chart of the probability over one variable, with all others at their means.

    `columns` are the numbers of that variable's inputs in the model, and `title` names the axis.
    """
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
        answer = "It does not: the model leaves it out. Raise the bound μ on Explore to let it in."
    elif turn := what_if.turning_point(curve):
        x, _, kind = turn
        y = 100 * np.interp(x, curve["value"], p)
        words = f"{x:.{0 if abs(x) >= 100 else 2}f} {about.unit}".strip()
        point = {"mode": "markers+text", "marker": {"color": shade, "size": 11}, "name": ""}
        side = "bottom center" if kind == "peaks" else "top center"
        fig.add_scatter(x=[x], y=[y], text=[f"turns at {words}"], textposition=side, **point)
        answer = f"The probability {kind} at {words}."
        if (beyond := min((observed > x).mean(), (observed < x).mean())) < 0.05:
            share = f"{100 * beyond:.1f} % of {cases}"
            answer += f" Only {share} lie past that point, so the turn may not be real."
    question = f"How does one variable move the probability on an average {training.nouns.case}?"
    return Chart(question, answer, fig, curve)


def b_against_a(a: pd.DataFrame, b: pd.DataFrame, dated: bool) -> Chart:
    """The chart of B's cumulative gain over A, from each set-up's scores on unseen days."""
    table, verdict = two_setups.b_against_a(a, b, dated)
    if not dated:
        table["date"] = table.index + 1
    fig = charts.figure(
        "Date" if dated else "Row", "B's gain so far, nats (rising: B is better)", 360
    )
    fig.update_yaxes(zeroline=True, zerolinecolor=GREY)
    fig.add_scatter(x=table["date"], y=table["gain_so_far"], mode="lines", line_color=BLUE, name="")
    return Chart("Does B forecast better than A?", verdict, fig, table)
