"""Plotly figures in the house style, each with its question, its answer and its numbers."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from logitcore.tables import to_csv
from pages.parts.text import label, plain


def figure(x: str, y: str, height: int = 340, **layout: Any) -> go.Figure:
    """No template: Streamlit lays its own theme over the figure, light or dark."""
    fig = go.Figure(layout={"template": "none"})
    fig.update_layout(
        height=height,
        showlegend=False,
        margin={"l": 10, "r": 16, "t": 12, "b": 10},
        xaxis={"title": label(x), "automargin": True, "zeroline": False},
        yaxis={"title": label(y), "automargin": True, "zeroline": False},
    )
    return fig.update_layout(layout)


def stacked(x: str, upper: str, lower: str, height: int = 470) -> go.Figure:
    """Two charts on one x axis. Draw on the lower one with yaxis="y2"."""
    below = {"domain": [0, 0.36], "title": label(lower), "rangemode": "tozero", "automargin": True}
    return figure(x, upper, height, yaxis_domain=[0.43, 1], yaxis2=below, xaxis_anchor="y2")


def label_ends(fig: go.Figure, ends: Sequence[tuple[float, str, str]], span: float) -> None:
    """Name lines at the right edge, from (last y, name, colour). `span` is the axis's length."""
    domain = fig.layout.yaxis.domain or (0, 1)
    gap = span * 17 / ((fig.layout.height - 60) * (domain[1] - domain[0]))
    ends = sorted(end for end in ends if np.isfinite(end[0]))
    heights = np.array([end[0] for end in ends])
    steps = gap * np.arange(len(ends))
    apart = np.maximum.accumulate(heights - steps) + steps
    for y, (_, name, colour) in zip(apart - (apart - heights).mean(), ends, strict=True):
        place = {"xref": "paper", "x": 1, "y": y, "xanchor": "left", "showarrow": False}
        fig.add_annotation(text=label(name), font={"color": colour, "size": 13}, **place)
    fig.update_layout(margin_r=min(240, 20 + 6.6 * max(len(end[1]) for end in ends)))


def show(question: str, answer: str, fig: go.Figure, table: pd.DataFrame, version: int = 0) -> None:
    """`version` tells apart the drawings of one chart within a run."""
    name = re.sub(r"\W+", "-", question.lower()).strip("-")
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        st.markdown(f"**{plain(question)}**  \n{plain(answer)}", width="stretch")
        st.download_button(
            "CSV",
            lambda: to_csv(table).encode("utf-8-sig"),
            f"{name}.csv",
            "text/csv",
            key=f"csv-{name}-{version}",
            on_click="ignore",
            type="tertiary",
            icon=":material/download:",
        )
    config = {"displayModeBar": False}
    st.plotly_chart(fig, key=f"chart-{name}-{version}", config=config, alt=f"{question} {answer}")
