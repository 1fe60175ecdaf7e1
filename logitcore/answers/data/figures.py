"""The Data page's charts: observed against forecast, and the days that can be used."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from logitcore.answers.answer import Answer
from logitcore.answers.caption import caption, days_of, inputs_of
from logitcore.archives import Archive
from logitcore.archives.columns import Variable
from logitcore.drawing import charts
from logitcore.drawing.charts import INK
from logitcore.drawing.palette import BLUE, GREY, ORANGE, colour
from logitcore.drawing.text import percent
from logitcore.inputs.input_selection import remaining
from logitcore.inputs.periods import in_period
from logitcore.inputs.setup import Setup
from logitcore.studies import describe
from logitcore.studies.cache import cached
from logitcore.studies.scatter import Scatter, scatter
from logitcore.words import with_unit

HEIGHT = 300
MOST_DOTS = 2_500
_RAIN_TICKS = np.array([0, 1, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000])


def observed_against_forecast(archive: Archive, setup: Setup) -> Answer:
    """The observation against its own forecast, or else the input that follows it most closely."""
    found = cached(scatter, archive, setup)
    cases = archive.nouns.cases
    closest = f"Of {found.among:,} inputs, “{found.label}” follows it most closely. "
    opening = closest if found.among > 1 else ""
    observed, table = archive.about(archive.observed), found.table
    dates = table["date"] if archive.dated else table["observed"]  # Rows are only counted.
    days = days_of(archive, dates, months=[setup.months])
    against = f"{observed.label}, observed, against “{found.label}”"
    source = caption(archive, setup, days=days, also=[against], with_event=False)
    if found.yes_or_no:
        return _shares(found, opening, cases, source)
    answer = f"{opening}On these {len(table):,} {cases}, "
    if found.alike:
        means = [_amount(table[name].mean(), observed.unit) for name in ("observed", "forecast")]
        answer += "the observations average {} and the forecasts {}, and ".format(*means)
    if np.isnan(found.correlation):
        answer += "one of the two never varies."
    else:
        answer += f"the rank correlation is {found.correlation:z.2f}.".replace("-", "−")
    question = "Do the observations match the forecasts?" if found.alike else _FOLLOWS
    headings = {
        "date": "Date",
        "forecast": with_unit(f"Forecast: {found.label}", found.unit),
        "observed": with_unit("Observed", observed.unit),
    }
    figure = _scatter(found, observed)
    return Answer(question, answer, figure, table.rename(columns=headings), source)


_FOLLOWS = "What does the outcome follow?"


def _amount(value: float, unit: str) -> str:
    digits = f"{value:z,.0f}" if abs(value) >= 100 else f"{value:z.3g}"
    return f"{digits} {unit}".strip().replace("-", "−")


def _scatter(found: Scatter, observed: Variable) -> go.Figure:
    step = len(found.table) // MOST_DOTS + 1
    values = found.table[["forecast", "observed"]].to_numpy()[::step]
    rooted = found.alike and observed.kind == "rain"
    scale = " (root scale)" if rooted else ""
    fig = charts.figure(
        with_unit(found.label, found.unit) + scale + (f"; one dot in {step}" if step > 1 else ""),
        with_unit("Observed", observed.unit),
        HEIGHT,
    )
    drawn = np.sqrt(values.clip(min=0)) if rooted else values
    if rooted and drawn.max() > 2:
        ticks = _RAIN_TICKS[(np.sqrt(_RAIN_TICKS) > drawn.max() / 12) | (_RAIN_TICKS == 0)]
    else:
        ticks = np.array([0, 0.01, 0.1, 0.5, 1, 2, 4])
    if rooted:
        marks = {"tickvals": np.sqrt(ticks), "ticktext": [f"{tick:g}" for tick in ticks]}
        fig.update_xaxes(**marks).update_yaxes(**marks)
    fig.add_scatter(
        x=drawn[:, 0],
        y=drawn[:, 1],
        customdata=values,
        mode="markers",
        marker={"color": colour(observed), "size": 5, "opacity": 0.45},
        hovertemplate="%{customdata[0]:.4~g}, observed %{customdata[1]:.4~g}<extra></extra>",
    )
    if found.alike:
        ends = [drawn.min(), drawn.max()]
        line = {"color": INK, "dash": "dot", "width": 1}
        fig.add_scatter(x=ends, y=ends, mode="lines", line=line, hoverinfo="skip")
        place = {"x": ends[1], "y": ends[1], "xanchor": "right", "yanchor": "bottom"}
        fig.add_annotation(text="equal", showarrow=False, font_color=INK, **place)
    return fig


def _shares(found: Scatter, opening: str, cases: str, source: str) -> Answer:
    table = found.shares()
    low, high = table.iloc[0], table.iloc[-1]
    answer = f"{opening}The outcome is yes (1) on {percent(low['share'])} of the {low['n']:,.0f} "
    if len(table) == 1:
        answer += f"{cases}, and “{found.label}” never varies."
    else:
        answer += (
            f"{cases} with the lowest {'values' if opening else f'“{found.label}”'}, and on "
            f"{percent(high['share'])} of the {high['n']:,.0f} with the highest."
        )
    fig = charts.figure(with_unit(found.label, found.unit), "Outcome is yes, %", HEIGHT)
    fig.update_yaxes(range=[-4, 104]).add_scatter(
        x=table["forecast"],
        y=100 * table["share"],
        customdata=table["n"],
        mode="lines+markers",
        marker={"color": BLUE, "size": 8},
        hovertemplate=f"%{{y:.0f}} % of %{{customdata}} {cases}<extra></extra>",
    )
    if set(table["forecast"]) == {0, 1}:
        fig.update_xaxes(tickvals=[0, 1])
    shown = {
        with_unit(f"Mean of {found.label}", found.unit): table["forecast"],
        "Outcome is yes, %": 100 * table["share"],
        cases.capitalize(): table["n"],
    }
    return Answer(_FOLLOWS, answer, fig, pd.DataFrame(shown), source)


def usable_days(archive: Archive, setup: Setup) -> Answer:
    """The chart of how many days over time are used, unobserved or lack an input."""
    table = cached(describe.coverage_over_time, archive, setup)
    axis, cases = "Month" if archive.dated else "Row", archive.nouns.cases
    fig = charts.figure(axis, cases.capitalize(), HEIGHT, barmode="stack")
    legend = {"orientation": "h", "y": 1, "yanchor": "bottom", "traceorder": "normal"}
    fig.update_layout(showlegend=True, legend=legend)
    for name, shade in zip(describe.DAY_STATUSES, (BLUE, ORANGE, GREY), strict=True):
        if table[name].any():
            fig.add_bar(x=table["from"], y=table[name], name=name.capitalize(), marker_color=shade)
    used, unobserved, lacking = (int(table[name].sum()) for name in describe.DAY_STATUSES)
    lost = {"for want of an observation": unobserved, "for want of a chosen input": lacking}
    causes = " and ".join(f"{count:,} {cause}" for cause, count in lost.items() if count)
    answer = f"{used:,} {cases} are used."
    answer += f" Left out: {causes}." if causes else ""
    headings = {name: f"{name.capitalize()}, {cases}" for name in describe.DAY_STATUSES}
    table = table.rename(columns={"from": "Month" if archive.dated else "From row", **headings})
    if archive.dated:
        table["Month"] = table["Month"].dt.strftime("%Y-%m")
    count = len(remaining(archive, setup.inputs, setup.without, setup.only))
    source = caption(
        archive,
        setup,
        days=days_of(archive, in_period(archive, setup)["date"], months=[setup.months]),
        inputs=inputs_of(archive, setup, count),
        with_event=False,
    )
    return Answer(f"Which {cases} can be used?", answer, fig, table, source)
