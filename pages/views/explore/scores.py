"""Explore's charts of skill and δ: over the bound, and over lead time."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from logitcore.validation.curve import ValidationCurve
from pages.drawing.live import (
    CURSOR,
    POSITION,
    Axis,
    Chart,
    Column,
    Dash,
    Dots,
    Label,
    Line,
    Mark,
    Now,
    Rule,
    Swatch,
    Table,
)
from pages.drawing.palette import BLUE, GREEN, GREY, ORANGE, VIOLET
from pages.views.explore import sentences

SKILL_AXIS = Axis(label="Skill, %", name="Skill", percent=True, include=[0], floor=-0.25)
DELTA_AXIS = Axis(label="δ", include=[0, 2])
SKILL = ("skill", "skill_low", "skill_high")


def skill_chart(found: ValidationCurve, whole: ValidationCurve | None, mu_axis: Axis) -> Chart:
    """`whole` is the sweep with nothing knocked out, if something is."""
    path, method = found.path, found.method
    at, skill, low, high = (found.table[name].to_numpy() for name in ("mu", *SKILL))
    around = np.append(at, at[::-1]), np.append(low, high[::-1])
    marks: list[Mark] = [
        Line(x=around[0], y=around[1], colour=BLUE, width=0, fill=0.15, name="95 % interval")
    ]
    if whole:
        bounds = np.union1d(at, whole.table["mu"][whole.table["mu"] < at[-1]])
        before = np.interp(bounds, whole.table["mu"], whole.table["skill"])
        marks.append(Line(x=bounds, y=before, colour=GREY, width=1.5, label=Label("all inputs")))
    criteria: list[tuple[str, str, np.ndarray, np.ndarray, str, Dash]] = [
        ("aic", "AIC", path.mu, found.aic_skill, ORANGE, "dot")
    ]
    if found.folds:
        scored = path.mu[found.scored]
        criteria.append(("loo", "leave-one-out", scored, found.loo_skill, GREEN, "dash"))
    marks.append(Line(x=at, y=skill, colour=BLUE, width=2.5, name="skill", label=Label(method)))
    best = []
    for choice, name, x, y, shade, dash in criteria:
        mu = found.bound(choice)
        marks.append(Line(x=x, y=y, colour=shade, dash=dash, width=1.5, label=Label(name)))
        tip = f"Best {name}: μ = {mu:.3g}"
        best.append(Dots(x=mu, y=np.interp(mu, x, y), colour=shade, width=7, tip=tip))
    return Chart(
        area="skill",
        title="Which bound forecasts best?",
        tip=sentences.skill_tip(found.nouns),
        x=mu_axis,
        y=SKILL_AXIS,
        marks=[
            *marks,
            *best,
            Rule(x=found.auto, colour=GREY, dash="dot", label=Label("recommended", along=0)),
            CURSOR,
            Dots(x=POSITION, y=Now("skill"), colour=BLUE),
        ],
    )


def delta_chart(found: ValidationCurve, mu_axis: Axis) -> Chart:
    """The live chart of the effective degrees of freedom δ over the bound μ."""
    path, lasso = found.path, found.path.penalty == "lasso"
    delta = Line(x=Column("mu"), y=Column("delta"), colour=VIOLET, name="δ")
    if lasso:  # a staircase
        delta = replace(delta, x=np.repeat(path.mu, 2)[:-1], y=np.repeat(path.delta, 2)[1:])
    return Chart(
        area="delta",
        title="How many degrees of freedom δ?",
        tip="The number of inputs left." if lasso else "The effective number of inputs.",
        x=mu_axis,
        y=replace(DELTA_AXIS, ceiling=3 * len(found.inputs) + 3),
        marks=[delta, CURSOR, Dots(x=POSITION, y=Now("delta"), colour=VIOLET)],
    )


def at_own_best(found: ValidationCurve, lead: int) -> Table:
    """A lead's skill and δ at its recommended bound, wherever the control stands."""
    delta = np.interp(found.auto, found.path.mu, found.path.delta)
    best = {"skill": found.auto_skill, "delta": delta}
    return Table(np.zeros(1), held={f"best_{n}{lead}": np.array([v]) for n, v in best.items()})


def lead_charts(leads: Sequence[int], chosen: int) -> list[Chart]:
    """The live charts of skill and δ over these lead times, in hours, with one `chosen`."""
    if len(leads) < 2:
        return []

    def now(name: str, lead: int) -> Now:
        return Now(name if lead == chosen else f"{name}{lead}")

    margin = 0.05 * (leads[-1] - leads[0])
    x_axis = Axis(label="Lead time, h", ticks=leads, range=[leads[0] - margin, leads[-1] + margin])
    own_tip = "Each lead at the bound recommended for it. One μ for all over-fits the long leads."
    charts = []
    for name, title, axis, shade in [
        ("skill", "How far ahead is there skill?", SKILL_AXIS, BLUE),
        ("delta", "And δ at each lead time?", DELTA_AXIS, VIOLET),
    ]:
        heights = [now(name, lead) for lead in leads]
        best = [Now(f"best_{name}{lead}") for lead in leads]
        intervals = [
            Line(
                x=[lead, lead],
                y=[now(end, lead) for end in SKILL[1:]],
                colour=shade,
                width=1.25,
                name="95 % interval",
            )
            for lead in leads
            if name == "skill"
        ]
        charts.append(
            Chart(
                area=f"{name}-lead",
                title=title,
                legend=[
                    Swatch("at this μ", shade),
                    Swatch("each at its best μ", "currentColor", "dot", tip=own_tip),
                ],
                grows=True,
                x=x_axis,
                y=axis,
                marks=[
                    Dots(x=chosen, y=Now(name), colour=shade, width=16, opacity=0.3),
                    *intervals,
                    Line(x=leads, y=heights, colour=shade, name=name),
                    Line(x=leads, y=best, dash="dot", width=1.5, name=f"{name} at its best μ"),
                    Dots(x=leads, y=heights, colour=shade, width=7),
                ],
            )
        )
    return charts
