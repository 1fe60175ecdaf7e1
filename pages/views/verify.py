"""The charts of the Verify page."""

import numpy as np
import pandas as pd

from logitcore.archives import Archive
from logitcore.inputs.data_warnings import FEW_EVENTS
from logitcore.inputs.setup import Setup
from logitcore.models.model import Model
from logitcore.studies import verification
from logitcore.studies.calibration import Calibration, calibration_test
from logitcore.studies.reference_forecasts import (
    CLIMATOLOGY,
    MODEL,
    Forecasts,
    beside_model,
    comparison,
)
from logitcore.validation.curve import validation_curve
from logitcore.validation.held_out import Method
from logitcore.validation.intervals import Estimate
from logitcore.validation.tuning import Tuning
from logitcore.words import Nouns, listed, points, span
from pages.drawing import charts
from pages.drawing.charts import Chart
from pages.drawing.palette import BLUE, GREEN, GREY, ORANGE, PINK, RED, VIOLET
from pages.drawing.text import label, percent
from pages.shell import jobs
from pages.views.skill import SCORE_NAMES

FAULTS = {
    "too high": "they are too high",
    "too low": "they are too low",
    "too sure": "they are too sure, and should keep nearer to the average",
    "too cautious": "they are too cautious, and could go further from the average",
    "uneven": "they are off in part of their range",
}
VERDICTS = {
    "worse": "It clearly beats",
    "better": "It is clearly beaten by",
    "unclear": "The data cannot tell it from",
    "infinite": "The Brier score is needed to compare it with",
}
BASE_RATE = "Base rate"
FAINT = "rgba(138,143,152,0.22)"
DIAGONAL = {"x": [0, 1], "y": [0, 1], "mode": "lines", "hoverinfo": "skip", "showlegend": False}
SHARE = {"range": [-0.01, 1.01], "tickformat": ".0%"}


def forecasts_of(
    archive: Archive, setup: Setup, tuning: Tuning, method: Method | None
) -> Forecasts:
    """The shared model's forecasts beside the others. With no `method`, the headline's is used."""
    curve = jobs.cached(validation_curve, archive, setup, tuning.penalty, False)
    return beside_model(archive, setup, Model.on(curve, tuning.bound), method)


def title(forecasts: Forecasts, name: str) -> str:
    """The plain title of the forecast `name`."""
    return BASE_RATE if name == CLIMATOLOGY and not forecasts.dated else name


def reliability(forecasts: Forecasts, name: str) -> Chart:
    """The reliability diagram of the forecast `name`."""
    p = forecasts[name].without_fold_drift()
    table = verification.reliability(p, forecasts.y, forecasts.days)
    test = calibration_test(p, forecasts.y, forecasts.days)
    days = forecasts.nouns.cases
    fig = charts.stacked("Forecast probability", "Observed frequency", days.title(), 440, 0.18)
    fig.update_layout(xaxis=SHARE, yaxis=SHARE)
    edge = {"x": table["forecast"], "mode": "lines", "line_width": 0, "hoverinfo": "skip"}
    fig.add_scatter(y=table["low"], **edge)
    fig.add_scatter(y=table["high"], fill="tonexty", fillcolor=FAINT, **edge)
    fig.add_scatter(line={"color": GREY, "dash": "dot", "width": 1}, **DIAGONAL)
    mode = "lines+markers" if len(table) < 15 else "lines"
    fig.add_scatter(x=table["forecast"], y=table["observed"], mode=mode, line_color=BLUE, name="")
    counts, edges = np.histogram(p, 20, (0, 1))
    fig.add_bar(x=edges[1:] - 0.025, y=counts, yaxis="y2", marker_color=GREY, name=days)
    if test.reliable == "no" or len(table) == 1:
        shown, shade = test.worst, RED if test.reliable == "no" else BLUE
        at = {"mode": "lines", "line": {"color": GREY, "width": 5}, "name": "by chance"}
        fig.add_scatter(x=[shown.forecast] * 2, y=shown.consistency_interval(), **at)
        dot = {"mode": "markers", "marker": {"color": shade, "size": 11}, "cliponaxis": False}
        fig.add_scatter(x=[shown.forecast], y=[shown.observed], name="observed", **dot)
    key = "A reliable curve mostly keeps to the grey band." if len(table) > 1 else ""
    answer = f"{_verdict(test, days)} {key}".strip()
    return Chart("Do the probabilities mean what they say?", answer, fig, table)


def _verdict(test: Calibration, unit: str) -> str:
    shown = test.worst if test.reliable == "no" else test.overall
    p_value = "p < 0.001" if test.p_value < 0.001 else f"p = {test.p_value:.2g}"
    if test.p_value > 0.5:  # Bonferroni's bound runs up to 1, which would read as proof
        p_value = "p > 0.5"
    low, high = shown.consistency_interval()
    facts = (
        f"average {_share(shown.forecast)} and the event came on {_share(shown.observed)}"
        f"{' (red dot)' * (test.reliable == 'no')}; chance allows {_share(low)} to {_share(high)}."
    )
    if test.reliable == "no":
        ends = " to ".join(dict.fromkeys(map(percent, (shown.first, shown.last))))
        ends = ends.replace(" % to", " to")
        which = "" if shown == test.overall else f" with forecasts of {ends}"
        return f"No: {FAULTS[test.fault]} ({p_value}). On {shown.days:,} {unit}{which} they {facts}"
    if test.reliable == "yes":
        return (
            f"Yes: no fault shows ({p_value}), and odds three times too high or too low would "
            f"have shown. The forecasts {facts}"
        )
    return (
        f"Too few {unit} or events to tell ({p_value}): odds three times too high or too low could "
        f"pass unseen. The forecasts {facts}"
    )


def _share(value: float) -> str:
    return (
        f"{100 * value:.1f} %" if 0.0005 < min(value, 1 - value) < 0.1 else percent(round(value, 4))
    )


def parts(forecasts: Forecasts, name: str, score: str) -> Chart:
    """The chart of the decomposition of the forecast's `score`, "ignorance" or "brier"."""
    mean, y = float(forecasts[name].scores(score).mean()), forecasts.y
    found = verification.decomposition(forecasts[name].probability, y, score, mean)
    floor = verification.noise_floor(forecasts[name].without_fold_drift(), y, score, forecasts.days)
    uncertainty, resolution, miscalibration, _ = found.values()
    steps = [uncertainty, -resolution, miscalibration, mean]
    names = ["Uncertainty", "− Resolution", "+ Miscalibration", "= Score"]
    faulty = (
        calibration_test(forecasts[name].without_fold_drift(), y, forecasts.days).reliable == "no"
    )
    shades = [GREY, GREEN, RED if faulty else GREY, BLUE]
    fig = charts.waterfall(SCORE_NAMES[score], names, steps, shades, 440)
    start = uncertainty - resolution
    fig.add_shape(
        x0=1.55,
        x1=2.45,
        y0=start,
        y1=start + floor.high,
        type="rect",
        layer="below",
        fillcolor=FAINT,
        line_width=0,
    )
    fig.add_annotation(x=2, y=start, text="shaded:<br>chance alone", yanchor="top", showarrow=False)
    answer = (
        f"Uncertainty costs {uncertainty:.3f}. Telling {forecasts.nouns.cases} apart (resolution) "
        f"wins back {resolution:z.3f}, and miscalibration loses {miscalibration:z.3f}, leaving "
        f"{mean:.3f} ({score.title()}). Chance alone adds about {floor.value:z.3f} to both, "
        f"even for a reliable forecast (95 % range {floor.low:z.3f} to {floor.high:z.3f})."
    ).replace("inf", "∞")
    chance = dict(zip(("noise_floor", "noise_floor_low", "noise_floor_high"), floor, strict=True))
    return Chart("What is the score made of?", answer, fig, pd.DataFrame([found | chance]))


def rivals(forecasts: Forecasts, score: str) -> Chart:
    """The chart that compares the model with the reference forecasts by `score`."""
    table = comparison(forecasts, score)
    others = table[table["forecast"] != MODEL]
    titles = others["forecast"].map(lambda name: title(forecasts, name))
    names = titles + others["score"].map(": {:.4f}".format).replace(": inf", ": ∞")
    fig = charts.intervals(
        f"How much worse than the model ({SCORE_NAMES[score]}), with 95 % interval",
        names,
        others[["worse_by", "worse_by_low", "worse_by_high"]],
        [_shades(forecasts)[name] for name in others["forecast"]],
    )
    skill, kind = forecasts[MODEL].skill(score), "Brier skill" if score == "brier" else "skill"
    answer = (
        f"On {len(forecasts.y):,} {forecasts.nouns.cases} the model scores "
        f"{table['score'][0]:.4f} ({score.title()}; smaller is better), a {kind} of {_said(skill)}."
    )
    for verdict, words in VERDICTS.items():
        if found := list(map(_short, titles[others["verdict"] == verdict])):
            answer += f" {words} {listed(found)}.".replace(BASE_RATE, forecasts.nouns.reference)
    return Chart("Is the model better than the alternatives?", answer, fig, table)


def infinite_note(table: pd.DataFrame, nouns: Nouns) -> str | None:
    """A sentence on the infinite scores in the table, or None if there are none."""
    rows = table[np.isinf(table["score"])]
    if rows.empty:
        return None
    cases = " and ".join(
        f"{r['forecast']} on {r['certain_and_wrong']:,}" for _, r in rows.iterrows()
    )
    return (
        f"Why ∞? A forecast that says 0 % or 100 % and is wrong scores −ln 0: {cases} of these "
        f"{nouns.cases}. One is enough, and clipping would only hide it. "
        "The Brier score stays finite."
    )


def roc(forecasts: Forecasts, name: str) -> Chart:
    """The ROC curve of the forecast `name`."""
    day, days = forecasts.nouns.case, forecasts.nouns.cases
    fig = charts.figure(
        f"False alarms, of {days} without the event", f"Hits, of {days} with it", 400
    )
    fig.update_layout(xaxis=SHARE, yaxis=SHARE, showlegend=True)
    fig.update_layout(legend={"x": 1, "y": 0.03, "xanchor": "right", "yanchor": "bottom"})
    fig.add_scatter(line={"color": GREY, "dash": "dot", "width": 1}, **DIAGONAL)
    curves = {
        n: verification.roc(forecasts[n].without_fold_drift(), forecasts.y)
        for n in _drawn(forecasts, name)
    }
    for drawn, curve in curves.items():
        entry = f"{label(_short(title(forecasts, drawn)))}: {verification.roc_area(curve):.3f}"
        line = _line(forecasts, drawn, name)
        fig.add_scatter(x=curve["false_alarm_rate"], y=curve["hit_rate"], name=entry, **line)
    area, low, high = verification.roc_area_interval(
        forecasts[name].without_fold_drift(), forecasts.y, forecasts.dated
    )
    interval = f" (95 % interval {low:.2f} to {high:.2f})" if low < high else ""
    answer = (
        f"The area under the ROC curve is {area:.3f}{interval}: the chance that a {day} with the "
        f"event got a higher probability than a {day} without. Guessing gives 0.5."
    ) + _doubt(forecasts, low < 0.5 < high, "guessing")
    return Chart(f"How well does it tell the {days} apart?", answer, fig, _stacked(curves))


def value(forecasts: Forecasts, name: str) -> Chart:
    """The chart of the economic value of the forecast `name`, over the cost-loss ratio."""
    fig = charts.figure(
        "Cost of protecting ÷ loss if unprotected", "Share of a perfect saving", 400
    )
    fig.update_layout(yaxis={"range": [-0.1, 1], "tickformat": ".0%"}, xaxis_range=[0, 1])
    curves = {
        drawn: verification.economic_value(forecasts[drawn].without_fold_drift(), forecasts.y)
        for drawn in _drawn(forecasts, name)
    }
    for drawn, curve in curves.items():
        line = _line(forecasts, drawn, name)
        entry = label(_short(title(forecasts, drawn)))
        fig.add_scatter(x=curve["cost_loss"], y=curve["value"], name=entry, **line)
    legend = {"orientation": "h", "y": 1, "yanchor": "top", "x": 0, "bgcolor": "rgba(0,0,0,0)"}
    fig.update_layout(showlegend=True, legend=legend)
    ratio = forecasts.y.mean()
    worth = verification.value_at_base_rate(
        forecasts[name].without_fold_drift(), forecasts.y, forecasts.dated
    )
    shade = _shades(forecasts)[name]
    bar = {
        "array": [worth.high - worth.value],
        "arrayminus": [worth.value - worth.low],
        "color": shade,
    }
    dot = {
        "marker": {"color": shade, "size": 9},
        "mode": "markers",
        "showlegend": False,
        "name": "",
    }
    fig.add_scatter(x=[ratio], y=[worth.value], error_y=bar, **dot)
    answer = (
        f"Acting on it makes {_said(worth)} of a perfect forecast's saving where cost ÷ loss is "
        f"{ratio:.2g}, the event's frequency. That ratio suits a forecast best: read the curve at "
        "your own."
    ) + _doubt(forecasts, worth.low < 0 < worth.high, "no saving")
    return Chart("What is it worth to a user?", answer, fig, _stacked(curves))


def _said(estimate: Estimate) -> str:
    value, low, high = estimate
    return points(value) + (f" (95 % interval {span(low, high)})" if low < high else "")


def _doubt(forecasts: Forecasts, unclear: bool, nothing: str) -> str:
    if min(forecasts.y.sum(), (1 - forecasts.y).sum()) < FEW_EVENTS:
        few = f"fewer than {FEW_EVENTS} {forecasts.nouns.cases} of a kind"
        return f" With {few}, this is mostly luck."
    return f" The data cannot tell this from {nothing}." if unclear else ""


def _drawn(forecasts: Forecasts, name: str) -> list[str]:
    others = [n for n in forecasts.by_name if n not in (name, "Climatology")]
    return [*others, name]


def _shades(forecasts: Forecasts) -> dict[str, str]:
    fixed = {MODEL: BLUE, "Climatology": GREY, "Seasonal climatology": GREEN, "Raw ensemble": RED}
    others = [name for name in forecasts.by_name if name not in fixed]
    return fixed | {name: (ORANGE, VIOLET, PINK)[i % 3] for i, name in enumerate(others)}


def _line(forecasts: Forecasts, drawn: str, chosen: str) -> dict[str, object]:
    style = {"color": _shades(forecasts)[drawn], "width": 3 if drawn == chosen else 1.2}
    return {"mode": "lines", "line": style}


def _short(name: str) -> str:
    return name.rpartition("(")[2].removesuffix(")")


def _stacked(curves: dict[str, pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(curves, names=["forecast"]).reset_index(level=0)
