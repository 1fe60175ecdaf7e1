"""Verify's answers, each under the `caption` that it is given. Their words are in `sentences`."""

import pandas as pd

from logitcore.answers.answer import Answer
from logitcore.answers.skill import SCORE_NAMES
from logitcore.answers.verify import diagram
from logitcore.answers.verify import sentences as said
from logitcore.answers.verify.diagram import DIAGONAL, FAINT, SHARE
from logitcore.drawing import charts
from logitcore.drawing.palette import BLUE, GREEN, GREY, ORANGE, PINK, RED, VIOLET
from logitcore.drawing.text import label
from logitcore.studies import verification
from logitcore.studies.calibration import calibration_test
from logitcore.studies.reference_forecasts import (
    CLIMATOLOGY,
    MODEL,
    Forecasts,
    comparison,
)


def title(forecasts: Forecasts, name: str) -> str:
    """The plain title of the forecast `name`."""
    return name if name == MODEL else forecasts.rivals[name].title


def reliability(forecasts: Forecasts, name: str, caption: str) -> Answer:
    """The reliability diagram of the forecast `name`."""
    p = forecasts[name].without_fold_drift()
    curve = verification.reliability(p, forecasts.y, forecasts.days)
    test = calibration_test(p, forecasts.y, forecasts.days)
    fig = diagram.figure(p, curve, test, forecasts.nouns.cases)
    answer, fine_print = said.reliability(forecasts, name, test, has_band=len(curve) > 1)
    question = "Do the probabilities mean what they say?"
    return Answer(question, answer, fig, diagram.table(curve, test), caption, fine_print)


def parts(forecasts: Forecasts, name: str, score: str, caption: str) -> Answer:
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
    shades = [GREY, GREEN, RED if faulty and miscalibration > floor.high else GREY, BLUE]
    fig = charts.waterfall(SCORE_NAMES[score], names, steps, shades, diagram.HEIGHT)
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
    answer, fine_print = said.parts(
        forecasts, name, (uncertainty, resolution, miscalibration, mean), floor, score, faulty
    )
    # No name starts with a sign, which a spreadsheet would take for a formula.
    rows = [part.title() for part in found]
    rows += [f"Miscalibration by chance alone{end}" for end in ("", " (low)", " (high)")]
    table = pd.DataFrame({"Part": rows, SCORE_NAMES[score]: [*steps, *floor]})
    return Answer("What is the score made of?", answer, fig, table, caption, fine_print)


def rivals(forecasts: Forecasts, caption: str) -> Answer:
    """The chart that compares the model with the reference forecasts by the chosen score."""
    table, score = comparison(forecasts), forecasts.yardstick.score
    others = table[table["forecast"] != MODEL]
    titles = others["forecast"].map(lambda name: title(forecasts, name))
    names = titles + others["score"].map(": {:.4f}".format).replace(": inf", ": ∞")
    fig = charts.intervals(
        f"How much worse than the model ({SCORE_NAMES[score]}), with 95 % interval",
        names,
        others[["worse_by", "worse_by_low", "worse_by_high"]],
        [_shades(forecasts)[name] for name in others["forecast"]],
    )
    verdicts = dict(zip(others["forecast"], others["verdict"], strict=True))
    answer, fine_print = said.rivals(forecasts, table["score"][0], verdicts)
    answer = " ".join(filter(None, [answer, said.infinite_note(table, forecasts)]))
    worse = f"Worse than the model by {SCORE_NAMES[score]}"
    headings = {
        "forecast": "Forecast",
        "score": SCORE_NAMES[score],
        "worse_by": worse,
        "worse_by_low": f"{worse} (low)",
        "worse_by_high": f"{worse} (high)",
        "certain_and_wrong": f"Certain and wrong, {forecasts.nouns.cases}",
        "verdict": "Beside the model",
    }
    table["forecast"] = [title(forecasts, name) for name in table["forecast"]]
    table.loc[0, "verdict"] = ""
    question = "Is the model better than the alternatives?"
    return Answer(question, answer, fig, table.rename(columns=headings), caption, fine_print)


def roc(forecasts: Forecasts, name: str, caption: str) -> Answer:
    """The ROC curve of the forecast `name`."""
    days = forecasts.nouns.cases
    fig = charts.figure(
        f"False alarms, of {days} without the event", f"Hits, of {days} with it", 460
    )
    fig.update_layout(xaxis=SHARE, yaxis=SHARE, showlegend=True)
    fig.update_layout(legend={"x": 1, "y": 0.03, "xanchor": "right", "yanchor": "bottom"})
    fig.add_scatter(line={"color": GREY, "dash": "dot", "width": 1}, **DIAGONAL)
    curves = {
        n: verification.roc(forecasts[n].without_fold_drift(), forecasts.y)
        for n in _drawn(forecasts, name)
    }
    for drawn, curve in curves.items():
        entry = f"{label(title(forecasts, drawn))}: {verification.roc_area(curve):.3f}"
        line = _line(forecasts, drawn, name)
        fig.add_scatter(x=curve["false_alarm_rate"], y=curve["hit_rate"], name=entry, **line)
    area = verification.roc_area_interval(
        forecasts[name].without_fold_drift(), forecasts.y, forecasts.dated
    )
    answer, fine_print = said.roc(forecasts, name, area)
    headings = {
        "warn_from": "Warning from a probability of, %",
        "false_alarm_rate": "False alarms, %",
        "hit_rate": "Hits, %",
    }
    table = _stacked(forecasts, {n: 100 * one for n, one in curves.items()}, headings)
    question = f"How well does it tell the {days} apart?"
    return Answer(question, answer, fig, table, caption, fine_print)


def value(forecasts: Forecasts, name: str, caption: str) -> Answer:
    """The chart of the economic value of the forecast `name`, over the cost-loss ratio."""
    fig = charts.figure(
        "Cost of protecting ÷ loss if unprotected", "Share of a perfect forecast's saving", 460
    )
    fig.update_layout(yaxis={"range": [-0.1, 1], "tickformat": ".0%"}, xaxis_range=[0, 1])
    curves = {
        drawn: verification.economic_value(forecasts[drawn].without_fold_drift(), forecasts.y)
        for drawn in _drawn(forecasts, name)
    }
    for drawn, curve in curves.items():
        line = _line(forecasts, drawn, name)
        entry = label(title(forecasts, drawn))
        fig.add_scatter(x=curve["cost_loss"], y=curve["value"], name=entry, **line)
    legend = {"orientation": "h", "y": 1, "yanchor": "bottom", "x": 0, "bgcolor": "rgba(0,0,0,0)"}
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
    answer, fine_print = said.value(forecasts, name, worth)
    headings = {"cost_loss": "Cost ÷ loss", "value": "Share of a perfect forecast's saving, %"}
    in_per_cent = {n: one.assign(value=100 * one["value"]) for n, one in curves.items()}
    table = _stacked(forecasts, in_per_cent, headings)
    return Answer("What is it worth to a user?", answer, fig, table, caption, fine_print)


def _drawn(forecasts: Forecasts, name: str) -> list[str]:
    others = [n for n in forecasts.by_name if n not in (name, CLIMATOLOGY)]
    return [*others, name]


def _shades(forecasts: Forecasts) -> dict[str, str]:
    fixed = {MODEL: BLUE, CLIMATOLOGY: GREY, "Seasonal climatology": GREEN, "Raw ensemble": RED}
    others = [name for name in forecasts.by_name if name not in fixed]
    return fixed | {name: (ORANGE, VIOLET, PINK)[i % 3] for i, name in enumerate(others)}


def _line(forecasts: Forecasts, drawn: str, chosen: str) -> dict[str, object]:
    style = {"color": _shades(forecasts)[drawn], "width": 3 if drawn == chosen else 1.2}
    return {"mode": "lines", "line": style}


def _stacked(
    forecasts: Forecasts, curves: dict[str, pd.DataFrame], headings: dict[str, str]
) -> pd.DataFrame:
    titles = [title(forecasts, name) for name in curves]
    table = pd.concat(list(curves.values()), keys=titles, names=["Forecast"])
    return table.reset_index(level=0).reset_index(drop=True).rename(columns=headings)
