"""The paper's figures of skill and δ, and their tables."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from logitcore.answers.skill.sentences import SCORE_NAMES, SKILL_NAMES, short_name
from logitcore.archives import Archive
from logitcore.drawing.live import Axis, Chart, Dots, Label, Line, Mark, Rule, Still
from logitcore.drawing.live.marks import Symbol
from logitcore.drawing.palette import BLUE, GREY, ORANGE, SERIES, VIOLET
from logitcore.inputs.input_selection import set_label
from logitcore.inputs.setup import Setup
from logitcore.words import Nouns

# Each with the width of pen that makes it look as large as the others.
SYMBOLS: Sequence[tuple[Symbol | None, float]] = (
    *((None, 8), ("square", 6), ("diamond", 5.5), ("up", 4.5), ("down", 4.5)),
)
BAR_PIXELS = 1.2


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
    upper = (
        f"Fall in {SCORE_NAMES[score]}"
        if difference
        else f"{SKILL_NAMES[score].capitalize()} of the paper's ridge, %"
    )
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
        tips = [f"{title}, {lead} h" if archive.has_leads else title for lead in rows["lead_h"]]
        above += _series(x, factor * _with_ends(rows, column), tips, index, title if curves else "")
        below += _series(x, _with_ends(rows, "delta"), tips, index)
        titles.append(title)
    if curves:
        axis = Axis(ticks=leads, range=[leads[0] - spacing / 3, leads[-1] + spacing / 3])
        return _stacked("Lead time, h", axis, (upper, above), ("Degrees of freedom δ", below))
    # With no curve to draw, the sets themselves go along the axis.
    axis = Axis(ticks=[], range=[-0.5, len(titles) - 0.5])
    sets = f"Set of inputs, at {leads[0]} h" if archive.has_leads else "Set of inputs"
    figure = _stacked(sets, axis, (upper, above), ("Degrees of freedom δ", below))
    return replace(figure, categories=titles)


def figure_table(
    archive: Archive, setup: Setup, table: pd.DataFrame, score: str, difference: bool
) -> pd.DataFrame:
    """The numbers of `skill_figure`, in its units."""
    ends = ("", " (low)", " (high)")
    if difference:
        shown = _with_ends(table, "gain")
        headings = [f"Fall in {SCORE_NAMES[score]}{end}" for end in ends]
    else:
        shown = 100 * _with_ends(table, "skill")
        headings = [f"{SKILL_NAMES[score].capitalize()}, %{end}" for end in ends]
    headings += [f"Degrees of freedom δ{end}" for end in ends]
    columns = {
        "Set of inputs": [set_label(archive, setup.with_set(name)) for name in table["inputs"]],
        "Against": [short_name(archive, setup, name) for name in table["reference"]],
        **({"Lead time, h": table["lead_h"]} if archive.has_leads else {}),
        archive.nouns.cases.title(): table["n"],
    }
    numbers = np.hstack([shown, _with_ends(table, "delta")])
    return pd.DataFrame(columns | dict(zip(headings, numbers.T, strict=True)))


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


def _versus(archive: Archive, setup: Setup, name: str, reference: str) -> str:
    return f"{short_name(archive, setup, name)} against {short_name(archive, setup, reference)}"
