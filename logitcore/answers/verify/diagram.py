"""The reliability diagram. Under a "no" it draws what the tests saw, and no band for the curve.

That band is for one point of the curve at a time, so it can hide a fault that many points share.
"""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from logitcore.drawing import charts
from logitcore.drawing.palette import BLUE, GREY, RED
from logitcore.inputs.features import Array
from logitcore.studies.calibration import Calibration, ForecastBin

FAINT = "rgba(138,143,152,0.22)"
DIAGONAL = {"x": [0, 1], "y": [0, 1], "mode": "lines", "hoverinfo": "skip", "showlegend": False}
SHARE = {"range": [-0.01, 1.01], "tickformat": ".0%"}
TESTS = {"level": "Level", "slope": "Slope", "bin": "One stretch"}
HEIGHT, RARE, FURTHEST = 450, 0.1, 2.0
STRETCHED_TICKS = np.array([0, 0.02, 0.1, 0.25, 0.5, 0.75, 0.9, 1])


def is_stretched(test: Calibration) -> bool:
    """Whether the event, or its absence, is so rare that the days would crowd into a corner."""
    return min(test.overall.observed, 1 - test.overall.observed) < RARE


def marked(test: Calibration, has_curve: bool) -> ForecastBin | None:
    """The days that get a dot: those that show the fault, or all if there is no curve."""
    if test.reliable == "no":
        return test.shown_by
    return None if has_curve else test.overall


def figure(p: Array, curve: pd.DataFrame, test: Calibration, days: str) -> go.Figure:
    """For the probabilities `p`, with their `verification.reliability` curve and their test."""
    faulty, stretched = test.reliable == "no", is_stretched(test)

    def place(share: ArrayLike) -> Array:
        values = np.asarray(share, dtype=float)
        return np.arcsin(np.sqrt(values)) * 2 / np.pi if stretched else values

    def points(x: ArrayLike, y: ArrayLike) -> dict[str, Any]:
        hover = "Forecast %{customdata[0]:.1%}, came %{customdata[1]:.1%}"
        shares = np.column_stack([x, y])
        return {"x": place(x), "y": place(y), "customdata": shares, "hovertemplate": hover}

    title = "Forecast probability (axes stretched)" if stretched else "Forecast probability"
    fig = charts.stacked(title, "How often the event came", days.title(), HEIGHT, 0.15)
    fig.update_layout(xaxis=SHARE, yaxis=SHARE)
    if stretched:
        ticks = STRETCHED_TICKS if test.overall.observed < RARE else 1 - STRETCHED_TICKS
        axis = {"tickvals": place(ticks), "ticktext": [f"{tick:.0%}" for tick in ticks]}
        fig.update_layout(xaxis=axis, yaxis=axis)
    if not faulty:
        edge = {"x": place(curve["forecast"]), "mode": "lines", "line_width": 0}
        fig.add_scatter(y=place(curve["low"]), hoverinfo="skip", **edge)
        fill = {"fill": "tonexty", "fillcolor": FAINT}
        fig.add_scatter(y=place(curve["high"]), hoverinfo="skip", **fill, **edge)
    fig.add_scatter(line={"color": GREY, "dash": "dot", "width": 1}, **DIAGONAL)
    line = {"mode": "lines+markers" if len(curve) < 15 else "lines", "line_color": BLUE}
    fig.add_scatter(name="", **line, **points(curve["forecast"], curve["observed"]))
    counts, edges = np.histogram(place(p), 20, (0, 1))
    bars = {"yaxis": "y2", "marker_color": GREY, "hovertemplate": "%{y}"}
    fig.add_bar(x=edges[1:] - 0.025, y=counts, name=days, **bars)
    if shown := marked(test, len(curve) > 1):
        bar = {"mode": "lines", "line": {"color": GREY, "width": 5}, "name": "by chance"}
        fig.add_scatter(**bar, **points([shown.forecast] * 2, shown.consistency_interval()))
        marker = {"color": RED if faulty else BLUE, "size": 11}
        dot = {"mode": "markers", "marker": marker, "cliponaxis": False, "name": "observed"}
        fig.add_scatter(**dot, **points([shown.forecast], [shown.observed]))
    if faulty:
        _add_tests(fig, test)
    return fig


def table(curve: pd.DataFrame, test: Calibration) -> pd.DataFrame:
    """What `figure` draws. The dot and the tests come in rows below the curve's."""
    headings = {
        "forecast": "Forecast probability, %",
        "observed": "How often the event came, %",
        "low": "Band of reliable curves, % (low)",
        "high": "Band of reliable curves, % (high)",
    }
    drawn = (100 * curve).rename(columns=headings)
    if test.reliable != "no":
        return drawn
    parts = [drawn.iloc[:, :2].assign(Mark="Curve")]
    if shown := marked(test, True):
        names = [*drawn.columns[:2], "By chance, % (low)", "By chance, % (high)"]
        shares = 100 * np.array([[shown.forecast, shown.observed, *shown.consistency_interval()]])
        parts.append(pd.DataFrame(shares, columns=names).assign(Mark="Red dot"))
    tests = {
        "Mark": [f"Test: {name}" for name in TESTS.values()],
        "Gap, where 1 is the limit of chance": [test.evidence[kind] for kind in TESTS],
    }
    return pd.concat([*parts, pd.DataFrame(tests)], ignore_index=True)


def _add_tests(fig: go.Figure, test: Calibration) -> None:
    """A strip above the diagram, in which a test's mark leaves the band just if it says "no"."""
    gaps = np.array([test.evidence[kind] for kind in TESTS])
    names = {"tickvals": [0.5, 1.5], "ticktext": ["Tests: within chance", "beyond chance"]}
    plain = {"showgrid": False, "zeroline": False, "fixedrange": True}
    fig.update_layout(
        yaxis_domain=[0.21, 0.83],
        xaxis3={"anchor": "y3", "side": "top", "range": [0, FURTHEST + 0.05], **names, **plain},
        yaxis3={"anchor": "x3", "domain": [0.87, 1], "range": [2.5, -0.5], "dtick": 1, **plain},
    )
    fig.update_layout(xaxis3_automargin=True, yaxis3_automargin=True)
    band = {"x0": 0, "x1": 1, "y0": 0, "y1": 1, "xref": "x3", "yref": "y3 domain"}
    fig.add_shape(type="rect", layer="below", fillcolor=FAINT, line_width=0, **band)
    fig.add_bar(
        x=gaps.clip(max=FURTHEST),
        y=list(TESTS.values()),
        orientation="h",
        width=0.45,
        marker_color=[RED if gap > 1 else GREY for gap in gaps],
        xaxis="x3",
        yaxis="y3",
        name="tests",
        hoverinfo="skip",
    )
