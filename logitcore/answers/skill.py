"""The paper's figures of skill and δ, and the sentences that read them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from logitcore.archives import Archive
from logitcore.drawing.live import Axis, Chart, Dots, Label, Line, Mark, Rule, Still
from logitcore.drawing.live.marks import Symbol
from logitcore.drawing.palette import BLUE, GREY, ORANGE, SERIES, VIOLET
from logitcore.inputs.input_selection import set_label
from logitcore.inputs.sets import SETS
from logitcore.inputs.setup import PICKED, Setup
from logitcore.studies import skill
from logitcore.studies.cache import cached
from logitcore.words import Nouns, points, span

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
# Each with the width of pen that makes it look as large as the others.
SYMBOLS: Sequence[tuple[Symbol | None, float]] = (
    *((None, 8), ("square", 6), ("diamond", 5.5), ("up", 4.5), ("down", 4.5)),
)
BAR_PIXELS = 1.2


def skill_meaning(nouns: Nouns) -> str:
    """What skill is, as plain text."""
    return (
        "Skill is how much better a forecast scores than always forecasting the event's average "
        f"frequency ({nouns.reference}). A skill of 0 % is no better, and 100 % is perfect."
    )


def deltas_of(archive: Archive, setup: Setup, score: str) -> np.ndarray:
    """The effective degrees of freedom δ of the set-up's refit in each fold."""
    return skill.fold_deltas(archive, setup, cached(skill.assess, archive, setup, score))


def skill_figure(
    archive: Archive,
    setup: Setup,
    table: pd.DataFrame,
    names: Sequence[str],
    leads: Sequence[int],
    score: str,
    difference: bool,
) -> Still:
    """The figure of a skill table over lead time: skill, or the score's `difference`, above δ."""
    column, factor = ("gain", 1) if difference else ("skill", 100)
    upper = f"Fall in {SCORE_NAMES[score]}" if difference else "Skill of the paper's ridge, %"
    spacing, curves = min(np.diff(leads), default=24), len(leads) > 1
    titles: list[str] = []
    above: list[Mark] = []
    below: list[Mark] = []
    for index, name in enumerate(names):
        rows = table[table["inputs"] == name]
        if rows.empty:
            continue
        reference = rows["reference"].iloc[0]
        title = (
            set_label(archive, setup.with_set(name))
            if reference == "climatology"
            else _versus(archive, setup, name, reference)
        )
        # Sets stand a little apart, so that their bars do not hide each other.
        x = rows["lead_h"].to_numpy() + 0.05 * spacing * (index - (len(names) - 1) / 2)
        x = x if curves else np.array([len(titles)])
        tips = [title + f", {lead} h" * archive.has_leads for lead in rows["lead_h"]]
        above += _series(x, factor * _with_ends(rows, column), tips, index, title * curves)
        below += _series(x, _with_ends(rows, "delta"), tips, index)
        titles.append(title)
    if curves:
        axis = Axis(ticks=leads, range=[leads[0] - spacing / 3, leads[-1] + spacing / 3])
        return _stacked("Lead time, h", axis, (upper, above), ("Degrees of freedom δ", below))
    # With no curve to draw, the sets themselves go along the axis.
    axis = Axis(ticks=[], range=[-0.5, len(titles) - 0.5])
    sets = "Set of inputs" + f", at {leads[0]} h" * archive.has_leads
    figure = _stacked(sets, axis, (upper, above), ("Degrees of freedom δ", below))
    return replace(figure, categories=titles)


def _with_ends(rows: pd.DataFrame, column: str) -> np.ndarray:
    return np.column_stack([rows[column + end] for end in ("", "_low", "_high")])


def _series(
    x: np.ndarray, estimates: np.ndarray, tips: Sequence[str], index: int, name: str = ""
) -> Iterator[Mark]:
    """The line of the set at `index`, through rows of a value and its bar's two ends."""
    shade, (symbol, size) = SERIES[index % len(SERIES)], SYMBOLS[index % len(SYMBOLS)]
    yield Line(x=x, y=estimates[:, 0], colour=shade, label=Label(name) if name else None)
    for at, (value, low, high), tip in zip(x, estimates, tips, strict=True):
        numbers = f"{value:.3g}"
        if np.isfinite([low, high]).all():
            numbers += f" ({low:.3g} to {high:.3g})"
            yield Line(x=[at, at], y=[low, high], colour=shade, width=BAR_PIXELS)
        said = f"{tip}: {numbers.replace('-', '−')}"
        yield Dots(x=[at], y=[value], colour=shade, symbol=symbol, width=size, tip=said)


def _stacked(
    x_label: str,
    x: Axis,
    upper: tuple[str, Sequence[Mark]],
    lower: tuple[str, Sequence[Mark]],
    heights: Sequence[int] = (280, 190),
    upper_range: Sequence[float] | None = None,
) -> Still:
    """Two charts on the axis `x`, each given as its y axis's label and its marks."""
    axes = replace(x, ticks=[]), x
    charts = [
        Chart(title=y, x=along, y=Axis(label=y, range=ends, include=[0], margin=4.6), marks=marks)
        for (y, marks), along, ends in zip((upper, lower), axes, (upper_range, None), strict=True)
    ]
    return Still(charts=charts, heights=heights, x_label=x_label)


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


def penalty_figure(table: pd.DataFrame, score: str, nouns: Nouns) -> Still:
    """The figure of a penalty table: training and leave-one-out scores, and δ, over λ."""
    lam, best = table["lam"].to_numpy(), table["lam"].iloc[table["chosen"].argmax()]
    low = table["train_score"].min()
    high = min(table["loo_score"].max(), 1.4 * table["loo_score"].iloc[0])
    high = min(high, low + max(4 * (table["loo_score"].iloc[-1] - low), 0.15 * low))
    rule = Rule(x=best, colour=GREY, dash="dot")
    scores: list[Mark] = [replace(rule, label=Label("best λ, then over-fitting →"))]
    for column, name, shade in (
        ("loo_score", f"Left-out {nouns.cases}", ORANGE),
        ("train_score", f"Training {nouns.cases}", BLUE),
    ):
        scores.append(Line(x=lam, y=table[column].to_numpy(), colour=shade, label=Label(name)))
    return _stacked(
        "Ridge penalty λ: the model is freer to the right",
        Axis(log=True, range=[lam.max(), lam.min()], ticks=10.0 ** np.arange(8, -11, -1)),
        (SCORE_NAMES[score], scores),
        ("δ", [rule, Line(x=lam, y=table["delta"].to_numpy(), colour=VIOLET)]),
        heights=(240, 160),
        upper_range=[low - 0.06 * (high - low), high + 0.12 * (high - low)],
    )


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
