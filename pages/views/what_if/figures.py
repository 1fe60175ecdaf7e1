"""The charts of the What-if page."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
import pandas as pd

from logitcore.archives import Archive
from logitcore.models.model import Model
from logitcore.models.setup import Cases
from logitcore.studies import rivals, what_if
from pages.drawing import charts
from pages.drawing.charts import Chart
from pages.drawing.palette import BLUE, GREY, colour
from pages.drawing.text import label, percent

MOST_STEPS = 6
MARKERS = {
    "e": ("circle", 7, 0.45),
    "c": ("square-open", 11, 1),
    "h": ("diamond", 13, 1),
    "mean": ("x", 11, 1),
}
KEYS = {
    "e": "Dots are members",
    "h": "◆ is the high-resolution run",
    "c": "□ is the control",
    "mean": "✖ is the ensemble mean",
}
MODEL_SHAPES = {
    "diamond": "◆",
    "triangle-up": "▲",
    "square": "■",
    "circle": "●",
    "triangle-down": "▼",
    "star": "★",
    "diamond-open": "◇",
}


def ensemble(
    archive: Archive, dials: Sequence[what_if.Dial], issued: pd.DataFrame, now: pd.DataFrame
) -> Chart | None:
    names = [dial.name for dial in dials if dial.name in archive.variables][:3]
    names = [
        n for n in names if any(c.variable == n and c.product != "other" for c in archive.columns)
    ]
    if not names:
        return None
    model_of = {column.name: column.model for column in archive.columns}
    models = dict.fromkeys(filter(None, model_of.values()))
    shapes = dict(zip(models, cycle(MODEL_SHAPES.items()), strict=False))
    fig, tables = charts.figure("", "", 150), []
    fig.update_yaxes(tickvals=[0, 1], ticktext=["Changed", "As issued"], range=[-0.5, 1.5])
    for index, name in enumerate(names, start=1):
        about, axis = archive.about(name), f"x{index}".replace("x1", "x")
        domain = [(index - 1) / len(names), index / len(names) - 0.03]
        title = label(f"{about.label}, {about.unit}".strip(", "))
        style = {"zeroline": False, "tickformat": "~g", "nticks": 5}
        fig.update_layout({f"xaxis{index}": {"domain": domain, "title": title, **style}})
        for product, (symbol, size, opacity) in MARKERS.items():
            columns = [
                c.name for c in archive.columns if (c.variable, c.product) == (name, product)
            ]
            table = pd.DataFrame(
                {"issued": issued[columns].iloc[0], "changed": now[columns].iloc[0]}
            )
            scatter = np.linspace(-0.25, 0.25, len(columns)) * (product == "e")
            symbols = [shapes[model_of[c]][0] if model_of[c] else symbol for c in columns]
            marker = {"symbol": symbols * 2, "size": size, "opacity": opacity}
            fig.add_scatter(
                x=np.append(table["issued"], table["changed"]),
                y=np.append(1 + scatter, scatter),
                xaxis=axis,
                mode="markers",
                marker=marker | {"color": colour(about) if product == "e" else charts.INK},
                text=[label(column) for column in columns] * 2,
                hoverinfo="text+x",
            )
            tables.append(table.rename_axis("column").reset_index())
    held = {column.product for column in archive.columns if not column.model}
    keys = [key for product, key in KEYS.items() if product in held]
    answer = "; ".join([*keys, *(f"{sign} is {name}" for name, (_, sign) in shapes.items())]) + "."
    title = f"What did the {'ensemble' if 'e' in held else 'forecasts'} say?"
    return Chart(title, answer, fig, pd.concat(tables))


def waterfall(archive: Archive, model: Model, issued: pd.DataFrame, now: pd.DataFrame) -> Chart:
    days = {"as_issued": issued, "changed": now}
    table = pd.DataFrame({name: what_if.contributions(model, day) for name, day in days.items()})
    terms = table["changed"][table.abs().max(axis=1).sort_values(ascending=False).index]
    names = [archive.about(str(name)).label for name in terms.index[:MOST_STEPS]]
    steps, shades = (
        list(terms[:MOST_STEPS]),
        [colour(archive.about(str(v))) for v in terms.index[:MOST_STEPS]],
    )
    if len(terms) > MOST_STEPS:
        names, steps, shades = (
            [*names, "Others"],
            [*steps, terms[MOST_STEPS:].sum()],
            [*shades, GREY],
        )
    total = model.fit.intercept + terms.sum()
    fig = charts.waterfall(
        "Log-odds, ln(p ÷ (1 − p))",
        ["Baseline", *names, "This forecast"],
        [model.fit.intercept, *steps, total],
        [GREY, *shades, GREY],
        270,
    )
    top = int(np.argmax(np.abs(steps)))
    answer = (
        f"{names[top]} counts most, {'raising' if steps[top] > 0 else 'lowering'} the log-odds by "
        f"{abs(steps[top]):.2f}. The total, {total:z.2f}, is a probability of "
        f"{percent(model.predict(now)[0])}."
    )
    moved = table["changed"] - table["as_issued"]
    if moved.any():
        most = str(moved.abs().idxmax())
        answer += f" Your changes move {archive.about(most).label}'s part by {moved[most]:+.2f}."
    answer = answer.replace(" -", " −")
    if not any(steps):
        answer = "No input is left at this bound. Loosen μ on Explore."
    table.loc["intercept"] = model.fit.intercept
    return Chart("Why that probability?", answer, fig, table.rename_axis("term").reset_index())


def effect(model: Model, training: Cases, title: str, columns: list[int]) -> Chart:
    curve, observed = what_if.effect(model, training, columns)
    about = model.inputs[columns[0]].about
    shade = colour(about)
    fig = charts.stacked(title, "Contribution to the log-odds", "Days", 400, lower_share=0.2)
    fig.add_scatter(
        x=curve["value"], y=curve["contribution"], line_color=shade, mode="lines", name=""
    )
    counts, edges = np.histogram(observed, 50)
    fig.add_bar(
        x=(edges[1:] + edges[:-1]) / 2, y=counts, yaxis="y2", marker_color=GREY, name="days"
    )
    change = curve["contribution"].iloc[-1] - curve["contribution"].iloc[0]
    steady = (np.diff(curve["contribution"]) * change >= -1e-12).all()
    how = "over the whole range of the data" if steady else "overall, though not at every step"
    answer = f"The contribution {'rises' if change > 0 else 'falls'} {how}."
    if not model.fit.coef[columns].any():
        answer = "It has dropped out at this bound, so it contributes nothing. Loosen μ on Explore."
    elif turn := what_if.turning_point(curve):
        x, y, kind = turn
        words = f"{x:.{0 if abs(x) >= 100 else 2}f} {about.unit}".strip()
        point = {"mode": "markers+text", "marker": {"color": shade, "size": 11}, "name": ""}
        side = "bottom center" if kind == "peaks" else "top center"
        fig.add_scatter(x=[x], y=[y], text=[f"turns at {words}"], textposition=side, **point)
        answer = f"The contribution {kind} at {words}."
        if (beyond := min((observed > x).mean(), (observed < x).mean())) < 0.05:
            answer += f" Only {100 * beyond:.1f} % of days lie beyond, so do not read much into it."
    return Chart("How does one variable move the log-odds?", answer, fig, curve)


def b_against_a(a: pd.DataFrame, b: pd.DataFrame, dated: bool) -> Chart:
    table, verdict = rivals.b_against_a(a, b, dated)
    if not dated:
        table["date"] = table.index + 1
    fig = charts.figure(
        "Date" if dated else "Row", "B's gain so far, nats (rising: B is better)", 300
    )
    fig.update_yaxes(zeroline=True, zerolinecolor=GREY)
    fig.add_scatter(x=table["date"], y=table["gain_so_far"], mode="lines", line_color=BLUE, name="")
    return Chart("Is B better than A?", verdict, fig, table)
