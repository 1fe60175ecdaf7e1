"""The charts of the Verify page."""

import numpy as np
import pandas as pd

from logitcore.studies import verification
from logitcore.studies.rivals import MODEL, Forecasts, comparison
from pages.drawing import charts
from pages.drawing.charts import Chart
from pages.drawing.palette import BLUE, GREEN, GREY, ORANGE, PINK, RED, VIOLET
from pages.drawing.text import label, percent
from pages.views.skill import SCORE_NAMES

UNRELIABLE = "No:"
FAINT = "rgba(138,143,152,0.22)"
DIAGONAL = {"x": [0, 1], "y": [0, 1], "mode": "lines", "hoverinfo": "skip", "showlegend": False}
SHARE = {"range": [-0.01, 1.01], "tickformat": ".0%"}


def reliability(forecasts: Forecasts, name: str) -> Chart:
    p = forecasts.probability(name)
    table = verification.reliability(p, forecasts.y)
    fig = charts.stacked(
        "Forecast probability", "Observed frequency", "Days", 440, lower_share=0.18
    )
    fig.update_layout(xaxis=SHARE, yaxis=SHARE)
    edge = {"x": table["forecast"], "mode": "lines", "line_width": 0, "hoverinfo": "skip"}
    fig.add_scatter(y=table["low"], **edge)
    fig.add_scatter(y=table["high"], fill="tonexty", fillcolor=FAINT, **edge)
    fig.add_scatter(line={"color": GREY, "dash": "dot", "width": 1}, **DIAGONAL)
    mode = "lines+markers" if len(table) < 15 else "lines"
    fig.add_scatter(x=table["forecast"], y=table["observed"], mode=mode, line_color=BLUE, name="")
    counts, edges = np.histogram(p, 20, (0, 1))
    fig.add_bar(x=edges[1:] - 0.025, y=counts, yaxis="y2", marker_color=GREY, name="days")
    inside, verdict = verification.share_in_band(table), verification.verdict(table)
    answer = f"{percent(inside)} of the curve is in the grey band, where about 90 % should be."
    if verdict != "yes":
        beyond = table["observed"] - table["observed"].clip(table["low"], table["high"])
        worst = table.iloc[beyond.abs().argmax()]
        answer = (
            f"{UNRELIABLE if verdict == 'no' else 'Roughly:'} at a forecast of "
            f"{percent(worst['forecast'])}, the event comes on {percent(worst['observed'])} of "
            f"days. {answer}"
        )
    else:
        answer = f"Yes, as far as these days can show: {answer}"
    return Chart("Do the probabilities mean what they say?", answer, fig, table)


def parts(forecasts: Forecasts, name: str, score: str) -> Chart:
    mean = float(forecasts.scores(name, score).mean())
    found = verification.decomposition(forecasts.probability(name), forecasts.y, score, mean)
    uncertainty, resolution, miscalibration, _ = found.values()
    steps = [uncertainty, -resolution, miscalibration, mean]
    names = ["Uncertainty", "− Resolution", "+ Miscalibration", "= Score"]
    fig = charts.waterfall(SCORE_NAMES[score], names, steps, [GREY, GREEN, RED, BLUE], 440)
    answer = (
        f"Uncertainty costs {uncertainty:.3f}. Telling days apart (resolution) wins "
        f"back {resolution:.3f}, and miscalibration loses {miscalibration:.3f}, leaving {mean:.3f} "
        f"({score.title()})."
    ).replace("inf", "∞")
    return Chart("What is the score made of?", answer, fig, pd.DataFrame([found]))


def rivals(forecasts: Forecasts, score: str) -> Chart:
    table = comparison(forecasts, score)
    others = table[table["forecast"] != MODEL]
    names = others["forecast"] + others["score"].map(": {:.4f}".format).replace(": inf", ": ∞")
    fig = charts.intervals(
        f"How much worse than the model ({SCORE_NAMES[score]}), with 95 % interval",
        names,
        others[["worse_by", "worse_by_low", "worse_by_high"]],
        [_shades(forecasts)[name] for name in others["forecast"]],
    )
    wins, loses = others["verdict"] == "worse", others["verdict"] == "better"
    beaten = ", ".join(map(_short, others["forecast"][loses])) or "none"
    answer = (
        f"On {len(forecasts.y):,} days the model scores {table['score'][0]:.4f} "
        f"({score.title()}; smaller is better). It clearly beats {wins.sum()} of the "
        f"{len(others)} others, and is clearly beaten by {beaten}."
    )
    return Chart("Is the model better than the alternatives?", answer, fig, table)


def infinite_note(table: pd.DataFrame) -> str | None:
    rows = table[np.isinf(table["score"])]
    if rows.empty:
        return None
    cases = " and ".join(
        f"{r['forecast']} on {r['certain_and_wrong']:,}" for _, r in rows.iterrows()
    )
    return (
        f"Why ∞? A forecast that says 0 % or 100 % and is wrong scores −ln 0: {cases} of these "
        "days. One is enough, and clipping would only hide it. The Brier score stays finite."
    )


def roc(forecasts: Forecasts, name: str) -> Chart:
    fig = charts.figure("False alarms, of days without the event", "Hits, of days with it", 400)
    fig.update_layout(xaxis=SHARE, yaxis=SHARE, showlegend=True)
    fig.update_layout(legend={"x": 1, "y": 0.03, "xanchor": "right", "yanchor": "bottom"})
    fig.add_scatter(line={"color": GREY, "dash": "dot", "width": 1}, **DIAGONAL)
    curves = {
        n: verification.roc(forecasts.probability(n), forecasts.y) for n in _drawn(forecasts, name)
    }
    for drawn, curve in curves.items():
        title = f"{label(_short(drawn))}: {verification.roc_area(curve):.3f}"
        line = _line(forecasts, drawn, name)
        fig.add_scatter(x=curve["false_alarm_rate"], y=curve["hit_rate"], name=title, **line)
    answer = (
        f"The area under the ROC curve is {verification.roc_area(curves[name]):.3f}: the chance "
        "that a day with the event got a higher probability than a day without."
    )
    return Chart("How well does it tell the days apart?", answer, fig, _stacked(curves))


def value(forecasts: Forecasts, name: str) -> Chart:
    fig = charts.figure(
        "Cost of protecting ÷ loss if unprotected", "Share of a perfect saving", 400
    )
    fig.update_layout(yaxis={"range": [-0.1, 1], "tickformat": ".0%"}, xaxis_range=[0, 1])
    curves = {
        drawn: verification.economic_value(forecasts.probability(drawn), forecasts.y)
        for drawn in _drawn(forecasts, name)
    }
    for drawn, curve in curves.items():
        line = _line(forecasts, drawn, name)
        fig.add_scatter(x=curve["cost_loss"], y=curve["value"], name=label(_short(drawn)), **line)
    legend = {"orientation": "h", "y": 1, "yanchor": "top", "x": 0, "bgcolor": "rgba(0,0,0,0)"}
    fig.update_layout(showlegend=True, legend=legend)
    best = curves[name].iloc[curves[name]["value"].argmax()]
    answer = (
        f"Protecting when the probability exceeds cost ÷ loss makes up to {percent(best['value'])} "
        f"of a perfect forecast's saving, at a ratio of {best['cost_loss']:.2f}."
    )
    return Chart("What is it worth to a user?", answer, fig, _stacked(curves))


def _drawn(forecasts: Forecasts, name: str) -> list[str]:
    others = [str(n) for n in forecasts.log_odds if n not in (name, "Climatology")]
    return [*others, name]


def _shades(forecasts: Forecasts) -> dict[str, str]:
    fixed = {MODEL: BLUE, "Climatology": GREY, "Seasonal climatology": GREEN, "Raw ensemble": RED}
    others = [str(name) for name in forecasts.log_odds if name not in fixed]
    return fixed | {name: (ORANGE, VIOLET, PINK)[i % 3] for i, name in enumerate(others)}


def _line(forecasts: Forecasts, drawn: str, chosen: str) -> dict[str, object]:
    style = {"color": _shades(forecasts)[drawn], "width": 3 if drawn == chosen else 1.2}
    return {"mode": "lines", "line": style}


def _short(name: str) -> str:
    return name.rpartition("(")[2].removesuffix(")")


def _stacked(curves: dict[str, pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(curves, names=["forecast"]).reset_index(level=0)
