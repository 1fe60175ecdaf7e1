"""The paper's figures of skill and δ, and the sentences that read them."""

import re
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from logitcore.archives import Archive
from logitcore.inputs.input_selection import set_label
from logitcore.inputs.sets import SETS
from logitcore.inputs.setup import PICKED, Setup
from logitcore.studies import skill
from logitcore.words import Nouns, points, span
from pages.drawing import charts
from pages.drawing.palette import BLUE, GREY, ORANGE, SERIES, VIOLET
from pages.drawing.responsive import wrapped
from pages.drawing.text import label
from pages.shell import jobs

SCORE_NAMES = {"ignorance": "Ignorance, nats", "brier": "Brier score"}
SCORE_MEANINGS = {
    "ignorance": "Ignorance (the log score) measures surprise: it is −ln of the probability that "
    "was given to what happened, in a unit called the nat. It punishes a confident miss hard.",
    "brier": "The Brier score is the squared gap between the probability and what happened, "
    "counted as 1 or 0.",
}
SCORE_HELP = "\n\n".join(
    ["A score is a penalty for being wrong, so smaller is better.", *SCORE_MEANINGS.values()]
)
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "x", "star", "cross", "hexagon")


def skill_meaning(nouns: Nouns) -> str:
    """What skill is, as plain text."""
    return (
        "Skill is how much better a forecast scores than always forecasting the event's average "
        f"frequency ({nouns.reference}). A skill of 0 % is no better, and 100 % is perfect."
    )


def deltas_of(archive: Archive, setup: Setup, score: str) -> np.ndarray:
    """The effective degrees of freedom δ of the set-up's refit in each fold."""
    return skill.fold_deltas(archive, setup, jobs.cached(skill.assess, archive, setup, score))


def skill_figure(
    archive: Archive,
    setup: Setup,
    table: pd.DataFrame,
    names: Sequence[str],
    leads: Sequence[int],
    score: str,
    difference: bool,
) -> go.Figure:
    """The figure of a skill table over lead time: skill, or the score's `difference`, above δ."""
    column, factor = ("gain", 1) if difference else ("skill", 100)
    upper = f"Fall in {SCORE_NAMES[score]}" if difference else "Skill of the paper's ridge, %"
    fig = charts.stacked("Lead time, h", upper, "Degrees of freedom δ")
    spacing = min(np.diff(leads), default=24)
    fig.update_xaxes(tickvals=leads, range=[leads[0] - spacing / 3, leads[-1] + spacing / 3])
    if len(leads) == 1:  # no curve to draw, so the sets themselves go along the axis
        sets_axis = {"type": "category", "tickvals": None, "range": [-0.5, len(names) - 0.5]}
        fig.update_xaxes(
            title="Set of inputs" + f", at {leads[0]} h" * archive.has_leads, **sets_axis
        )
    fig.update_layout(yaxis={"zeroline": True, "zerolinecolor": GREY, "rangemode": "tozero"})
    ends, at = [], "%{customdata} h: " * archive.has_leads
    for index, name in enumerate(names):
        rows = table[table["inputs"] == name]
        if rows.empty:
            continue
        shade, reference = SERIES[index % len(SERIES)], rows["reference"].iloc[0]
        title = (
            set_label(archive, setup.with_set(name))
            if reference == "climatology"
            else _versus(archive, setup, name, reference)
        )
        for quantity, scale, axis in ((column, factor, "y"), ("delta", 1, "y2")):
            y, low, high = (scale * rows[quantity + end] for end in ("", "_low", "_high"))
            # Sets stand a little apart, so that their bars do not hide each other.
            x = rows["lead_h"] + 0.05 * spacing * (index - (len(names) - 1) / 2)
            fig.add_scatter(
                x=x if len(leads) > 1 else [_tick(title)],
                y=y,
                yaxis=axis,
                mode="lines+markers",
                line_color=shade,
                marker={"symbol": SYMBOLS[index % len(SYMBOLS)], "size": 8},
                error_y={"array": high - y, "arrayminus": y - low, "thickness": 1.2, "width": 3},
                customdata=rows["lead_h"],
                hovertemplate=f"{label(title)}<br>{at}%{{y:.3g}}<extra></extra>",
            )
        ends.append((factor * rows[column].iloc[-1], title, shade))
    shown = factor * table[[column, f"{column}_low", f"{column}_high"]]
    if len(leads) > 1:
        charts.label_ends(fig, ends, max(shown.max().max(), 0) - min(shown.min().min(), 0))
    return fig


def _tick(title: str) -> str:
    """A column's name that is too long for a line breaks between its parts."""
    parted = re.sub(r"\S{13,}", lambda word: word[0].replace("_", "_ "), title)
    return wrapped(label(parted), 12)


def skill_question(leads: Sequence[int], of: str = "does each set of inputs have") -> str:
    """The title of the skill figure. It asks about lead time only if there are several."""
    return f"How much skill {of}{', and how far ahead' * (len(leads) > 1)}?"


def skill_answer(
    archive: Archive,
    setup: Setup,
    table: pd.DataFrame,
    assessments: Mapping[Setup, skill.Assessment],
    stepwise: bool = False,
) -> str:
    """The sentence that reads a skill table at the set-up's lead; set by set if `stepwise`."""
    lead = setup.lead
    rows = table[table["lead_h"] == lead].set_index("inputs")
    days, at = archive.nouns.cases, f"At {lead} h" if archive.has_leads else ""
    if rows.empty:
        return f"There is no result{f' at {lead} h' if at else ''} yet."
    if stepwise and len(rows) > 1:
        opening, *steps = (_step(archive, setup, str(name), row) for name, row in rows.iterrows())
        sentences = [f"{at or f'On these {days}'}, {opening}"]
        sentences += [step[0].upper() + step[1:] for step in steps]
        key = "The brackets give how much better the first scores, and its 95 % interval."
        return ". ".join([*sentences, key])
    here = {one.set_name: found for one, found in assessments.items() if one.lead == lead}
    first, *close = skill.contenders(here)
    best = rows.loc[[first]].iloc[0]
    name = _as_subject(archive, setup, first)
    subject = f"{name} forecasts best, with" if len(rows) > 1 else f"{name} has"
    opening = f"{at}, {subject}" if at else f"T{subject[1:]}"
    answer = (
        f"{opening} a skill of {points(best['skill'])} "
        f"(95 % interval {span(best['skill_low'], best['skill_high'])})."
    )
    alike = [_short(archive, setup, other) for other in close]
    alike += [] if skill.is_clear(best) else [archive.nouns.reference]
    if alike:
        answer += (
            f" These {days} cannot tell whether it is really better than {' or '.join(alike)}."
        )
    return (
        f"{answer} A skill of 0 % is no better than always forecasting the average "
        f"({archive.nouns.reference}), and 100 % is perfect. Fitted by the paper's ridge, this set "
        f"acts like {best['delta']:.1f} freely fitted numbers (its degrees of freedom δ). One of "
        "them is the intercept, which sets the average, so δ can exceed the count of inputs."
    )


def skill_fine_print(archive: Archive) -> list[str]:
    """How the skill figure is made, as paragraphs of plain text."""
    day, days = archive.nouns.case, archive.nouns.cases
    hidden = "a run of days" if archive.dated else "a tenth of the rows"
    return [
        "The ridge keeps every input, but holds the coefficients near zero with a penalty λ. It "
        f"takes the λ that forecasts best when one {day} at a time is left out (leave-one-out).",
        f"Skill is scored on {days} that the fit did not see. The model is fitted ten times, each "
        f"time without {hidden}, and forecasts the hidden {days}. On long records the paper's "
        "leave-one-out formula is used instead.",
        "δ, the effective degrees of freedom, counts about 1 for the intercept and usually less "
        "than 1 for each input. A stronger penalty lowers it. It is measured from the scores, so "
        f"a few extreme {days} that sway the fit can raise it further.",
        "The bars on skill are 95 % intervals. The bars on δ show its range over the ten fits.",
    ]


def penalty_figure(table: pd.DataFrame, score: str, nouns: Nouns) -> go.Figure:
    """The figure of a penalty table: training and leave-one-out scores, and δ, over λ."""
    fig = charts.stacked(
        "Ridge penalty λ: the model is freer to the right", SCORE_NAMES[score], "δ", 400
    )
    fig.update_xaxes(type="log", autorange="reversed", exponentformat="power", dtick=1)
    lines = [
        ("loo_score", f"Left-out {nouns.cases}", ORANGE),
        ("train_score", f"Training {nouns.cases}", BLUE),
    ]
    low = table["train_score"].min()
    high = min(table["loo_score"].max(), 1.4 * table["loo_score"].iloc[0])
    high = min(high, low + max(4 * (table["loo_score"].iloc[-1] - low), 0.15 * low))
    for column, name, shade in lines:
        fig.add_scatter(x=table["lam"], y=table[column], name=name, line_color=shade, mode="lines")
    fig.add_scatter(
        x=table["lam"], y=table["delta"], yaxis="y2", name="δ", line_color=VIOLET, mode="lines"
    )
    best = table.iloc[table["chosen"].argmax()]
    across = {"yref": "paper", "y0": 0, "y1": 1, "line": {"color": GREY, "dash": "dot"}}
    fig.add_shape(type="line", x0=best["lam"], x1=best["lam"], **across)
    beside = {"yref": "paper", "y": 1, "xanchor": "left", "showarrow": False}
    fig.add_annotation(
        x=np.log10(best["lam"]), text="best λ:<br>over-fitting →", align="left", **beside
    )
    fig.update_layout(yaxis_range=[low - 0.06 * (high - low), high + 0.06 * (high - low)])
    ends = [(min(table[column].iloc[-1], high), name, shade) for column, name, shade in lines]
    charts.label_ends(fig, ends, high - low)
    return fig


def penalty_answer(table: pd.DataFrame, nouns: Nouns) -> str:
    """The sentence that reads a penalty table: the best λ, and whether a looser one over-fits."""
    best, last = table.iloc[table["chosen"].argmax()], table.iloc[-1]
    found = (
        f"λ = {best['lam']:.2g}, where the model acts like {best['delta']:.1f} freely fitted "
        "numbers (δ, which counts the intercept too)"
    )
    if not skill.over_fits(table):
        return (
            f"The model hardly over-fits (learns noise), as it has plenty of {nouns.cases} for "
            f"these inputs. The score on {nouns.cases} left out of the fit is best at {found}, "
            "and a weaker penalty hardly hurts."
        )
    return (
        "The model starts to learn noise, or over-fit, to the right of the dotted line. There it "
        f"scores ever better on the {nouns.cases} that it learned from, but worse on "
        f"{nouns.cases} left out, whose score rises from {best['loo_score']:.3f} to "
        f"{last['loo_score']:.3f}. The best penalty is {found}."
    )


def _step(archive: Archive, setup: Setup, name: str, row: pd.Series) -> str:
    """The verdict on the set `name` against the reference in its `row` of a skill table."""
    own, other = _as_subject(archive, setup, name), _short(archive, setup, row["reference"])
    verdict = f"{own} is clearly {'better' if row['skill_low'] > 0 else 'worse'} than {other}"
    if not skill.is_clear(row):
        verdict = f"it is unclear whether {own} is better than {other}"
    gain = f"{100 * row['skill']:+.1f}".replace("-", "−")
    return f"{verdict} ({gain} %, {span(row['skill_low'], row['skill_high'])})"


def _short(archive: Archive, setup: Setup, name: str) -> str:
    if name == "climatology":
        return archive.nouns.reference
    text = set_label(archive, setup.with_set(name), short=True)
    # Without quotes, "all scores best" would read as a phrase.
    return f"“{text}”" if name in SETS and (name.islower() or text != name) else text


def _as_subject(archive: Archive, setup: Setup, name: str) -> str:
    """A bare "I" would read as a pronoun."""
    return "the set " * (name != PICKED) + _short(archive, setup, name)


def _versus(archive: Archive, setup: Setup, name: str, reference: str) -> str:
    return f"{_short(archive, setup, name)} against {_short(archive, setup, reference)}"
