"""Plotly figures in the house style, each with its question, its answer and its numbers."""

import textwrap
from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from logitcore.drawing.responsive import LISTING
from logitcore.drawing.text import label

INK = "#7d838c"  # for marks and numbers that must read on light and on dark


def figure(x: str, y: str, height: int = 340, **layout: Any) -> go.Figure:
    """An empty figure with the axis titles `x` and `y`, `height` pixels and any Plotly `layout`.

    It has no template: Streamlit lays its own theme over it, light or dark.
    """
    fig = go.Figure(layout={"template": "none"})
    fig.update_layout(
        height=height,
        showlegend=False,
        margin={"l": 10, "r": 16, "t": 12, "b": 10},
        xaxis={"title": label(x), "automargin": True, "zeroline": False},
        yaxis={"title": label(y), "automargin": True, "zeroline": False},
    )
    return fig.update_layout(layout)


def stacked(
    x: str, upper: str, lower: str, height: int = 470, lower_share: float = 0.36
) -> go.Figure:
    """An empty figure of two charts on one x axis, from the three axes' titles.

    Draw on the lower one, which takes `lower_share` of the height, with yaxis="y2".
    """
    below = {
        "domain": [0, lower_share],
        "title": label(lower),
        "rangemode": "tozero",
        "automargin": True,
    }
    return figure(
        x, upper, height, yaxis_domain=[lower_share + 0.07, 1], yaxis2=below, xaxis_anchor="y2"
    )


def listing(x: str, names: Collection[str]) -> go.Figure:
    """An empty figure with a row for each of the escaped `names`, the first on top."""
    rows = {"type": "category", "categoryarray": list(names), "dtick": 1}
    row_pixels = 24 if len(names) > 9 else 32 if len(names) > 4 else 44
    fig = figure(x, "", 85 + row_pixels * len(names), xaxis_showgrid=True, meta=LISTING)
    return fig.update_yaxes(range=[len(names) - 0.5, -0.5], **rows)


def intervals(x: str, names: pd.Series, values: pd.DataFrame, shades: list[str]) -> go.Figure:
    """A forest plot with a row and a colour for each name, over an axis titled `x`.

    `values` has three columns: the estimate and its interval's ends.
    """
    names = names.map(label)
    fig = listing(x, names).update_xaxes(zeroline=True, zerolinecolor=INK, rangemode="tozero")
    for name, (value, low, high), shade in zip(names, values.to_numpy(), shades, strict=True):
        if np.isfinite(value):
            bar = {"array": [high - value], "arrayminus": [value - low], "color": shade}
            dot = {"color": shade, "size": 10}
            style = {"mode": "markers", "name": "", "cliponaxis": False}
            fig.add_scatter(x=[value], y=[name], error_x=bar, marker=dot, **style)
        else:
            edge = {"xref": "paper", "x": 1, "xanchor": "right", "showarrow": False}
            fig.add_scatter(x=[None], y=[name])
            fig.add_annotation(y=name, text="infinite →", font_color=shade, **edge)
    return fig


def waterfall(
    y: str, names: list[str], steps: list[float], shades: list[str], height: int
) -> go.Figure:
    """A waterfall chart with a name and a colour for each step, along an axis titled `y`.

    Each step starts where the one before ends. The last is their total.
    """
    drawn = np.where(np.isfinite(steps), steps, 0)
    starts = np.append(np.cumsum(drawn[:-1]) - drawn[:-1], 0)
    text = [f"{step:.3f}".replace("-", "−").replace("inf", "∞") for step in steps]
    wrapped = [
        "<br>".join(map(label, textwrap.wrap(name, 16 if len(names) < 6 else 12))) for name in names
    ]
    ends = np.append(starts + drawn, 0)
    room = 0.16 * np.ptp(ends) or 1
    fig = figure(
        "", y, height, yaxis_range=[ends.min() - room * (ends.min() < 0), ends.max() + room]
    )
    fig.update_yaxes(zeroline=True, zerolinecolor=INK).update_xaxes(type="category", tickangle=0)
    bars = {
        "marker_color": shades,
        "textposition": "outside",
        "cliponaxis": False,
        "hoverinfo": "skip",
    }
    return fig.add_bar(x=wrapped, y=drawn, base=starts, text=text, **bars)
