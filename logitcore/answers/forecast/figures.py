"""The figures of a week's probabilities, and of one day's."""

from collections.abc import Sequence
from itertools import cycle

import plotly.graph_objects as go

from logitcore.archives import Archive
from logitcore.drawing import charts
from logitcore.drawing.palette import BLUE, SERIES
from logitcore.drawing.text import label, percent
from logitcore.inputs.setup import Event
from logitcore.studies import forecast
from logitcore.studies.forecast import Day

SHADES = ("#b5d6f0", "#6fb0e3", BLUE, "#17548a")  # of the four amounts


def _short(archive: Archive, event: Event) -> str:
    amount = f"{'<' if event.below else '>'} {event.threshold:g} mm"
    return label(amount if forecast.usual_events(archive) else event.describe(archive))


def _figure() -> go.Figure:
    above = {"orientation": "h", "y": 1, "yanchor": "bottom", "x": 0, "traceorder": "normal"}
    fig = charts.figure(
        "", "Probability, %", 205, showlegend=True, legend=above, hovermode="x unified"
    )
    return fig.update_xaxes(type="category").update_yaxes(range=[0, 104], dtick=25)


def week(archive: Archive, days: Sequence[Day], events: Sequence[Event]) -> go.Figure:
    """Bars for the usual amounts among the `events`, and a line for each other one."""
    x = [day.name for day in days]
    if len(set(x)) < len(x):
        x = [f"{name}, {day.setup.lead} h" for name, day in zip(x, days, strict=True)]
    fig = _figure().update_layout(barmode="overlay", bargap=0.35)
    amounts = forecast.usual_events(archive)

    def heights(of: Event) -> list[float]:
        return [100 * day.chances[of].probability for day in days]

    shades = dict(zip(amounts, SHADES, strict=False))
    colours = cycle(SERIES[1:] if amounts else SERIES)
    for event in events:
        trace = {"x": x, "y": heights(event), "name": _short(archive, event)}
        if event in shades:
            fig.add_bar(marker_color=shades[event], text=_said(days, event), **trace)
        else:
            fig.add_scatter(line_color=next(colours), text=_said(days, event), **trace)
    fig.update_traces(hovertemplate="%{text}").update_traces(
        {"textposition": "none"}, {"type": "bar"}
    )
    return fig.add_scatter(
        x=x,
        y=[100 * day.chance.usual for day in days],
        name=f"usual, {_short(archive, days[0].setup.event)}",
        mode="lines",
        line={"color": charts.INK, "dash": "dash"},
        text=[label(percent(day.chance.usual)) for day in days],
        hovertemplate="%{text}",
    )


def _said(days: Sequence[Day], event: Event) -> list[str]:
    chances = (day.chances[event] for day in days)
    return [label(f"{percent(c.probability)} (usual {percent(c.usual)})") for c in chances]


def one_day(archive: Archive, day: Day, events: Sequence[Event]) -> go.Figure:
    """Each event's probability beside its usual chance."""
    fig = _figure().update_layout(bargap=0.4)
    x = [_short(archive, event) for event in events]
    for name, shade, values in (
        ("forecast", BLUE, [day.chances[event].probability for event in events]),
        ("usual", charts.INK, [day.chances[event].usual for event in events]),
    ):
        text = [label(percent(value)) for value in values]
        y = [100 * value for value in values]
        fig.add_bar(x=x, y=y, name=name, marker_color=shade, text=text, hovertemplate="%{text}")
    return fig.update_traces(textposition="auto")
