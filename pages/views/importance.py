"""The figures of the Importance page, and the sentences that read them."""

from itertools import groupby

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from logitcore.archives import Archive
from pages.drawing import charts
from pages.drawing.palette import GREY, colour
from pages.drawing.text import label, percent

MOST_ROWS = 20


def ranking_figure(archive: Archive, table: pd.DataFrame, mu: float) -> go.Figure:
    table = table.head(MOST_ROWS)
    names, shades = table["input"].map(label), table["variable"].map(archive.about).map(colour)
    fig = charts.listing("", names)
    panels: dict[str, tuple[list[float], str, dict[str, object]]] = {
        "xaxis": ([0, 0.34], "Drops out at μ (less is stronger)", {"rangemode": "tozero"}),
        "xaxis2": (
            [0.39, 0.7],
            "Rank, with 95 % of resamples",
            {"tick0": 1, "dtick": len(table) // 6 + 1},
        ),
        "xaxis3": ([0.75, 1], f"In the fit at μ = {mu:.3g}, % of resamples", {"range": [0, 102]}),
    }
    for axis, (domain, title, more) in panels.items():
        fig.update_layout({axis: {"domain": domain, "title": title, "showgrid": True, **more}})
    used = table["drop_out_mu"].where(np.isfinite(table["drop_out_mu"]))
    dots = {"y": names, "marker": {"color": shades, "size": 9}, "hoverinfo": "x+y"}
    text = used.map(" {:.3g}".format)
    fig.add_scatter(x=used, mode="markers+text", text=text, textposition="middle right", **dots)
    fig.update_layout(xaxis_range=[-0.03 * used.max(), 1.2 * used.max() + 0.01])
    if "selected" in table:
        ends = table[["rank_low", "rank_high"]].assign(gap=np.nan).to_numpy().ravel()
        line = {"color": GREY, "width": 3}
        fig.add_scatter(x=ends, y=names.repeat(3), xaxis="x2", mode="lines", line=line)
        fig.add_scatter(x=table["rank"], xaxis="x2", mode="markers", **dots)
        share = 100 * table["selected"]
        fig.add_bar(x=share, y=names, xaxis="x3", orientation="h", marker_color=shades, name="")
    return fig


def ranking_answer(table: pd.DataFrame) -> str:
    first = table.iloc[0]
    answer = f"“{first['input']}” lasts longest"
    if len(table) > 1:
        answer += f", then “{table['input'].iloc[1]}”"
    if "selected" in table:
        answer += (
            f". The leader comes first in {first['first']} of {first['resamples']} resamples of "
            "the days"
        )
    more = f" The first {MOST_ROWS} of {len(table)} are drawn." if len(table) > MOST_ROWS else ""
    return f"{answer}.{more}"


def map_figure(table: pd.DataFrame, across: str, title: str) -> go.Figure:
    ranks = table.pivot(index="input", columns=across, values="rank")
    ranks = ranks.loc[(1 / ranks).sum(axis=1).sort_values(ascending=False).index[:MOST_ROWS]]
    names = ranks.index.map(label)
    fig = charts.listing(title, names)
    fig.update_xaxes(type="category", showgrid=False).update_yaxes(showgrid=False)
    scale = [[0, "#e4edf5"], [1, "#4c9fe4"]]
    return fig.add_heatmap(
        x=[label(str(column)) for column in ranks],
        y=names,
        z=1 / np.sqrt(ranks),
        text=ranks.map(lambda rank: "" if np.isnan(rank) else f"{rank:.0f}"),
        texttemplate="%{text}",
        textfont={"size": 12, "color": "#14202b"},
        hovertemplate="%{y}<br>%{x}: rank %{text}<extra></extra>",
        colorscale=scale,
        showscale=False,
        xgap=2,
        ygap=2,
    )


def lead_answer(table: pd.DataFrame) -> str:
    leaders = table[table["rank"] == 1].sort_values("lead_h")
    spells = []
    for name, rows in groupby(
        zip(leaders["input"], leaders["lead_h"], strict=True), lambda r: r[0]
    ):
        leads = [lead for _, lead in rows]
        span = f"at {leads[0]} h" if len(leads) == 1 else f"from {leads[0]} to {leads[-1]} h"
        spells.append(f"“{name}” {span}")
    return f"First is {', then '.join(spells[:4])}{', …' if len(spells) > 4 else '.'}"


def station_answer(table: pd.DataFrame) -> str:
    leaders = table[table["rank"] == 1]["input"].value_counts()
    count = table["station"].nunique()
    return f"“{leaders.index[0]}” is first at {leaders.iloc[0]} of {count} stations."


def loss_figure(archive: Archive, table: pd.DataFrame) -> go.Figure:
    table = table.head(MOST_ROWS)
    shades = {
        about.label: colour(about) for about in map(archive.about, (*archive.variables, "season"))
    }
    return charts.intervals(
        "Rise in held-out Ignorance without it, nats (with 95 % interval)",
        table["left_out"],
        table[["loss", "loss_low", "loss_high"]],
        [shades.get(name, GREY) for name in table["left_out"]],
    )


def loss_answer(table: pd.DataFrame) -> str:
    clear = table[table["needed"]]
    if clear.empty:
        return "No group is clearly needed: the others can stand in for it, or it has no skill."
    losses = [
        f"{row['left_out']} ({percent(row['loss'] / row['score_with_all'])} worse)"
        for _, row in clear.iterrows()
    ]
    rest = " The rest make no clear difference." if len(clear) < len(table) else ""
    return f"Clearly needed: {', '.join(losses)}.{rest}"
