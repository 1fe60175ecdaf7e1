"""The figures of skill and δ, and their tables."""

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
from logitcore.validation.measure import Yardstick
from logitcore.words import Nouns

# Each with the width of pen that makes it look as large as the others.
SYMBOLS: Sequence[tuple[Symbol | None, float]] = (
    *((None, 8), ("square", 6), ("diamond", 5.5), ("up", 4.5), ("down", 4.5)),
)
BAR_PIXELS = 1.2
ENDS = ("", " (low)", " (high)")  # of the headings of a value and its bar


def skill_figure(
    archive: Archive,
    setup: Setup,
    table: pd.DataFrame,
    names: Sequence[str],
    leads: Sequence[int],
    by: Yardstick,
    difference: bool,
    by_paper: bool,
) -> Still:
    """The figure of a skill table over lead time: skill, or the score's `difference`, above δ."""
    column, factor = ("gain", 1) if difference else ("skill", 100)
    model = " of the paper's ridge" if by_paper else ""
    upper = (
        f"Fall in {SCORE_NAMES[by.score]}"
        if difference
        else f"{SKILL_NAMES[by.score].capitalize()}{model}, %"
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
            if reference == by.reference.name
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
        axis = _over_leads(leads)
        return _stacked("Lead time, h", axis, (upper, above), ("Degrees of freedom δ", below))
    # With no curve to draw, the sets themselves go along the axis.
    axis = Axis(ticks=[], range=[-0.5, len(titles) - 0.5])
    sets = f"Set of inputs, at {leads[0]} h" if archive.has_leads else "Set of inputs"
    figure = _stacked(sets, axis, (upper, above), ("Degrees of freedom δ", below))
    return replace(figure, categories=titles)


def figure_table(
    archive: Archive, setup: Setup, table: pd.DataFrame, by: Yardstick, difference: bool
) -> pd.DataFrame:
    """The numbers of `skill_figure`, in its units."""
    score = by.score
    if difference:
        shown = _with_ends(table, "gain")
        headings = [f"Fall in {SCORE_NAMES[score]}{end}" for end in ENDS]
    else:
        shown = 100 * _with_ends(table, "skill")
        headings = [f"{SKILL_NAMES[score].capitalize()}, %{end}" for end in ENDS]
    headings += [f"Degrees of freedom δ{end}" for end in ENDS]
    columns = {
        "Set of inputs": [set_label(archive, setup.with_set(name)) for name in table["inputs"]],
        "Against": [short_name(archive, setup, name, by.reference) for name in table["reference"]],
        **({"Lead time, h": table["lead_h"]} if archive.has_leads else {}),
        archive.nouns.cases.title(): table["n"],
    }
    numbers = np.hstack([shown, _with_ends(table, "delta")])
    whole = pd.DataFrame(columns | dict(zip(headings, numbers.T, strict=True)))
    # Only the paper's ridge has bars on δ.
    return whole if table["delta_low"].notna().any() else whole.drop(columns=headings[-2:])


def gain_figure(table: pd.DataFrame, heading: str) -> Still:
    """The table's column of this `heading` over lead time, with its bars."""
    leads = table["Lead time, h"].to_numpy()
    estimates = table[[heading + end for end in ENDS]].to_numpy()
    tips = [f"{lead} h, {verdict}" for lead, verdict in zip(leads, table["Verdict"], strict=True)]
    x, y = _over_leads(leads.tolist()), Axis(label=heading, include=[0], margin=4.6)
    chart = Chart(title=heading, x=x, y=y, marks=list(_series(leads, estimates, tips, 0)))
    return Still(charts=[chart], heights=[340], x_label="Lead time, h")


def _over_leads(leads: Sequence[int]) -> Axis:
    room = min(np.diff(leads), default=24) / 3
    return Axis(ticks=leads, range=[leads[0] - room, leads[-1] + room])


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
    """Training and unseen scores, and δ: over μ for a bound table, over λ for a penalty table."""
    if "mu" in table:
        along, label, marked = table["mu"].to_numpy(), "Bound μ", "the model's μ"
        axis = Axis(range=[0, along.max() or 1])
    else:
        along, label = table["lam"].to_numpy(), "Ridge penalty λ"
        marked = "best λ, then over-fitting →"
        axis = Axis(log=True, range=[along.max(), along.min()], ticks=10.0 ** np.arange(8, -11, -1))
    low = table["train_score"].min()
    high = min(table["loo_score"].max(), 1.4 * table["loo_score"].iloc[0])
    high = min(high, low + max(4 * (table["loo_score"].iloc[-1] - low), 0.15 * low))
    rule = Rule(x=along[table["chosen"].argmax()], colour=GREY, dash="dot")
    scores: list[Mark] = [replace(rule, label=Label(marked))]
    for column, name, shade in (
        ("loo_score", f"Left-out {nouns.cases}", ORANGE),
        ("train_score", f"Training {nouns.cases}", BLUE),
    ):
        scores.append(Line(x=along, y=table[column].to_numpy(), colour=shade, label=Label(name)))
    return _stacked(
        f"{label}: the model is freer to the right",
        axis,
        (SCORE_NAMES[score], scores),
        ("δ", [rule, Line(x=along, y=table["delta"].to_numpy(), colour=VIOLET)]),
        heights=(240, 160),
        upper_range=[low - 0.06 * (high - low), high + 0.12 * (high - low)],
    )


def _versus(archive: Archive, setup: Setup, name: str, reference: str) -> str:
    return f"{short_name(archive, setup, name)} against {short_name(archive, setup, reference)}"
