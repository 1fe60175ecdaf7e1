"""The Forecast page's chart of the week."""

import plotly.graph_objects as go
import streamlit as st

from logitcore.archives import Archive
from logitcore.drawing import charts
from logitcore.drawing.palette import BLUE, ORANGE
from logitcore.drawing.text import label, percent
from logitcore.inputs.setup import Event
from logitcore.studies import forecast
from logitcore.studies.forecast import Day

SHADES = ("#b5d6f0", "#6fb0e3", BLUE, "#17548a")  # of the four amounts


def week(archive: Archive, days: list[Day], live: bool) -> charts.Chart:
    """The chart of these days' probabilities. `live` is whether they are still to come."""
    event, events = days[0].setup.event, list(days[0].chances)
    named, table = event.describe(archive), forecast.table(days, events)
    if len(days) == 1:
        chance = days[0].chance
        answer = (
            f"The chance of {named} {'is' if live else 'was'} {percent(chance.probability)}, "
            f"against a usual {percent(chance.usual)}."
        )
        return charts.Chart(
            "How does the day compare with the usual?", answer, _day(archive, days[0]), table
        )
    least, *_, most = sorted(days, key=lambda day: day.chance.probability)
    low, high = (percent(day.chance.probability) for day in (least, most))
    spread = f"highest on {_name(most)} ({high}) and lowest on {_name(least)} ({low})"
    is_rain = bool(forecast.usual_events(archive))
    return charts.Chart(
        "When is rain likely, and how much?" if is_rain else "On which days is it likely?",
        f"The chance of {named} is {spread if low != high else f'{low} on every day'}.",
        _days(archive, days, event),
        table,
    )


def _name(day: Day) -> str:
    return f"{day.date:%a} {day.date.day}"


def _short(archive: Archive, event: Event) -> str:
    amount = f"{'<' if event.below else '>'} {event.threshold:g} mm"
    return label(amount if forecast.usual_events(archive) else event.describe(archive))


def _figure() -> go.Figure:
    height = 300 if st.session_state.get("narrow") else 205
    above = {"orientation": "h", "y": 1, "yanchor": "bottom", "x": 0, "traceorder": "normal"}
    fig = charts.figure(
        "", "Probability, %", height, showlegend=True, legend=above, hovermode="x unified"
    )
    return fig.update_xaxes(type="category").update_yaxes(range=[0, 104], dtick=25)


def _days(archive: Archive, days: list[Day], event: Event) -> go.Figure:
    x = [_name(day) for day in days]
    if len(set(x)) < len(x):
        x = [f"{name}, {day.setup.lead} h" for name, day in zip(x, days, strict=True)]
    fig = _figure().update_layout(barmode="overlay", bargap=0.35)
    amounts = forecast.usual_events(archive)

    def heights(of: Event) -> list[float]:
        return [100 * day.chances[of].probability for day in days]

    for amount, shade in zip(amounts, SHADES, strict=False):
        name = _short(archive, amount)
        fig.add_bar(x=x, y=heights(amount), name=name, marker_color=shade, text=_said(days, amount))
    named = _short(archive, event)
    if event not in amounts:
        line = {"color": ORANGE if amounts else BLUE}
        fig.add_scatter(x=x, y=heights(event), name=named, line=line, text=_said(days, event))
    fig.update_traces(hovertemplate="%{text}").update_traces(
        {"textposition": "none"}, {"type": "bar"}
    )
    return fig.add_scatter(
        x=x,
        y=[100 * day.chance.usual for day in days],
        name=f"usual, {named}",
        mode="lines",
        line={"color": charts.INK, "dash": "dash"},
        text=[label(percent(day.chance.usual)) for day in days],
        hovertemplate="%{text}",
    )


def _said(days: list[Day], event: Event) -> list[str]:
    chances = (day.chances[event] for day in days)
    return [label(f"{percent(c.probability)} (usual {percent(c.usual)})") for c in chances]


def _day(archive: Archive, day: Day) -> go.Figure:
    fig = _figure().update_layout(bargap=0.4)
    x = [_short(archive, event) for event in day.chances]
    for name, shade, values in (
        ("forecast", BLUE, [chance.probability for chance in day.chances.values()]),
        ("usual", charts.INK, [chance.usual for chance in day.chances.values()]),
    ):
        text = [label(percent(value)) for value in values]
        y = [100 * value for value in values]
        fig.add_bar(x=x, y=y, name=name, marker_color=shade, text=text, hovertemplate="%{text}")
    return fig.update_traces(textposition="none" if st.session_state.get("narrow") else "auto")
