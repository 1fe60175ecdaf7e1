"""The answers of the experiments whose charts no other page draws."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from logitcore.answers.answer import Answer
from logitcore.answers.paper.findings import skill_text, who_leads
from logitcore.drawing import charts
from logitcore.drawing.palette import BLUE, GREEN, GREY, ORANGE, RED, SERIES, VIOLET
from logitcore.drawing.text import label
from logitcore.studies import paper
from logitcore.validation.curve import ValidationCurve
from logitcore.words import points

NAMED_PATHS = 5
LEGEND_ABOVE = {
    "showlegend": True,
    "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
}


def lasso(curve: ValidationCurve, found: paper.Selection, caption: str) -> Answer:
    """The coefficients above AIC, over the bound. The longest survivors are named."""
    path = curve.path
    shown = slice(np.searchsorted(path.mu, max(1.6 * found.mu, 2)) + 1)
    mu = path.mu[shown]
    fig = charts.stacked("Bound μ, loosening to the right", "Coefficient", "AIC", lower_share=0.27)
    table = {"Bound μ": mu, "AIC": path.aic[shown]}
    for rank, (name, columns) in enumerate(curve.groups().items()):
        named = rank < NAMED_PATHS
        table[f"Coefficient of {name}"] = coefficient = path.coef[shown, columns].sum(axis=1)
        fig.add_scatter(
            x=mu,
            y=coefficient,
            name=label(name),
            mode="lines",
            line={"color": SERIES[rank], "width": 2.5} if named else {"color": GREY, "width": 1},
            showlegend=named,
        )
    fig.add_scatter(
        x=mu, y=path.aic[shown], yaxis="y2", name="AIC", line_color=charts.INK, showlegend=False
    )
    fig.update_traces(mode="lines").update_layout(LEGEND_ABOVE, yaxis2_rangemode="normal")
    _mark(fig, found.mu, "lowest AIC", height=0.27)
    answer = (
        f"AIC, which charges for each input, keeps {found.kept} of {len(curve.inputs)}. On unseen "
        f"days that model has a skill of {skill_text(found.skill)}; the recommended bound has "
        f"{points(curve.auto_skill)}."
    )
    question = "Which inputs does the lasso keep on six months?"
    return Answer(question, answer, fig, pd.DataFrame(table), caption)


def sources(found: Mapping[int, paper.Sources], caption: str) -> Answer:
    """The skill of the run and of the ensemble over lead time, above their difference."""
    fig = charts.stacked("Lead time, h", "Skill on unseen days, %", "Ensemble less run, points")
    lines = {
        "run": ("Run alone", BLUE, "y"),
        "ensemble": ("Ensemble alone", GREEN, "y"),
        "advantage": ("Difference", VIOLET, "y2"),
        "pressure_advantage": ("Difference, pressure only", ORANGE, "y2"),
    }
    table = {}
    for index, (field, own) in enumerate(
        paper.sources_table(found).groupby("quantity", sort=False)
    ):
        name, shade, axis = lines[str(field)]
        y, low, high = (100 * own[column] for column in ("value", "low", "high"))
        for end, values in (("", y), (", low", low), (", high", high)):
            table[f"{name}{end}, {'% skill' if axis == 'y' else 'points'}"] = values.set_axis(
                own["lead_h"]
            )
        fig.add_scatter(
            x=own["lead_h"] + (-1) ** index,  # so that the bars do not hide each other
            y=y,
            yaxis=axis,
            name=name,
            mode="lines+markers",
            line_color=shade,
            error_y={"array": high - y, "arrayminus": y - low, "thickness": 1.2, "width": 3},
            hovertemplate="%{y:.1f}",
        )
    fig.update_layout(LEGEND_ABOVE).update_xaxes(tickvals=list(found))
    fig.update_yaxes(zeroline=True, zerolinecolor=GREY)
    overall = paper.take_over(found)
    answer = f"{who_leads(overall, list(found)).capitalize()}."
    by_lead = pd.DataFrame(table).rename_axis("Lead time, h").reset_index()
    return Answer("Does the ensemble take over from the single run?", answer, fig, by_lead, caption)


def over_fitting(curve: ValidationCurve, found: paper.OverFitting, caption: str) -> Answer:
    """The skill on training days and on unseen days, over the bound."""
    table = found.table
    shown = table[table["mu"] >= min(0.1, table["mu"].iloc[-1] / 10)]
    mu, skill = shown["mu"], 100 * shown
    fig = charts.figure("Bound μ, loosening to the right", "Skill, %", 440, **LEGEND_ABOVE)
    band = {"line_width": 0, "showlegend": False, "hoverinfo": "skip"}
    fig.add_scatter(x=mu, y=skill["skill_low"], **band)
    fig.add_scatter(
        x=mu, y=skill["skill_high"], fill="tonexty", fillcolor="rgba(43,135,209,0.18)", **band
    )
    fig.add_scatter(x=mu, y=skill["train_skill"], name="Training days", line_color=RED)
    fig.add_scatter(x=mu, y=skill["skill"], name="Unseen days, with 95 % interval", line_color=BLUE)
    fig.update_traces(mode="lines").update_xaxes(type="log", dtick=1)
    lowest = np.clip(skill["skill"].min() - 10, -100, -10)
    fig.update_yaxes(range=[lowest, 105], zeroline=True, zerolinecolor=GREY)
    if curve.auto:
        _mark(fig, curve.auto, "recommended bound", height=1)
    end = table.iloc[-1]
    answer = (
        f"With the bound let go, the skill is {points(end['train_skill'])} on the days that the "
        f"model learned from, and {points(end['skill'])} on unseen days. "
    ) + (
        "It has learned their noise: that is over-fitting."
        if found.is_clear
        else "These days cannot tell that gap from chance."
    )
    drawn = {
        "Bound μ": mu,
        "Skill on training days, %": skill["train_skill"],
        "Skill on unseen days, %": skill["skill"],
        "Unseen, low, %": skill["skill_low"],
        "Unseen, high, %": skill["skill_high"],
    }
    return Answer("What does over-fitting look like?", answer, fig, pd.DataFrame(drawn), caption)


def _mark(fig: go.Figure, mu: float, text: str, height: float) -> None:
    """A dotted line across the figure at this bound, named at a share of its `height`."""
    fig.add_shape(
        type="line", x0=mu, x1=mu, yref="paper", y0=0, y1=1, line={"color": GREY, "dash": "dot"}
    )
    x = np.log10(mu) if fig.layout.xaxis.type == "log" else mu
    fig.add_annotation(x=x, y=height, yref="paper", text=text, xanchor="right", showarrow=False)
