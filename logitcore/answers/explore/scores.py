"""Explore's charts of skill and δ: over the bound, and over lead time."""

from dataclasses import replace

import numpy as np

from logitcore.answers.explore import sentences
from logitcore.drawing.live import (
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
from logitcore.drawing.palette import BLUE, GREEN, GREY, ORANGE, RED, VIOLET
from logitcore.fitting.path import Path
from logitcore.studies.measured_curve import MeasuredCurve
from logitcore.validation.curve import OVER_FITTING
from logitcore.validation.relaxed import RelaxedCurve

LOWEST_SKILL = -0.25
HEADROOM = 1.15  # for the names above the highest line
DELTA_AXIS = Axis(label="δ", include=[0, 2])
SKILL = ("skill", "skill_low", "skill_high")
REFITTED = Line(
    x=Column("refitted_mu"),
    y=Column("refitted"),
    dash="dash",
    width=1.5,
    label=Label("refitted", along=0),
    tip="The remaining inputs, refitted without shrinkage (the relaxed lasso)",
)


def skill_chart(found: MeasuredCurve, whole: MeasuredCurve | None, mu_axis: Axis) -> Chart:
    """The live chart of skill over the bound μ. `whole` has all inputs, if some are knocked out."""
    curve, path, cases = found.curve, found.curve.path, found.curve.nouns.cases
    at, skill, low, high = (found.table[name].to_numpy() for name in ("mu", *SKILL))
    training = found.training_skill(path)
    marks: list[Mark] = [
        _band(at, low, high, BLUE, name="95 % interval"),
        *_over_fitting(at, skill, np.interp(at, path.mu, training)),
    ]
    if whole:
        bounds = np.union1d(at, whole.table["mu"][whole.table["mu"] < at[-1]])
        before = np.interp(bounds, whole.table["mu"], whole.table["skill"])
        marks.append(Line(x=bounds, y=before, colour=GREY, width=1.5, label=Label("all inputs")))
    criteria: list[tuple[str, str, np.ndarray, np.ndarray, str, Dash]] = [
        ("aic", "AIC", path.mu, curve.aic_skill, ORANGE, "dot")
    ]
    if curve.folds:
        scored = path.mu[curve.scored]
        criteria.append(("loo", "leave-one-out", scored, curve.loo_skill, GREEN, "dashdot"))
    best = []
    for choice, name, x, usual, shade, dash in criteria:
        if (y := curve.rescaled(usual, found.yardstick)) is None:
            continue
        mu = curve.bound(choice)
        marks.append(Line(x=x, y=y, colour=shade, dash=dash, width=1.25, label=Label(name)))
        tip = f"Best {name}: μ = {mu:.3g}"
        best.append(Dots(x=mu, y=np.interp(mu, x, y), colour=shade, width=7, tip=tip))
    marks += [
        Line(x=path.mu, y=training, colour=RED, width=1.5, label=Label(f"training {cases}")),
        Line(x=at, y=skill, colour=BLUE, width=2.5, name="skill", label=Label(f"unseen {cases}")),
    ]
    if path.penalty == "lasso":
        marks.append(REFITTED)
    pick = "best so far" if found.coarse else "recommended"
    axis = _skill_axis(found)
    floor = max(min(skill.min(), 0), axis.floor or 0)  # a wide interval must not flatten the lines
    return Chart(
        area="skill",
        title="Which bound forecasts best?",
        tip=sentences.skill_tip(found),
        grows=True,
        x=mu_axis,
        y=replace(axis, floor=floor, include=[0, HEADROOM * training.max()]),
        marks=[
            *marks,
            *best,
            Rule(x=curve.auto, colour=GREY, dash="dot", label=Label(pick, along=0)),
            CURSOR,
            Dots(x=POSITION, y=Now("skill"), colour=BLUE),
        ],
    )


def _skill_axis(found: MeasuredCurve) -> Axis:
    """It reaches lower where even the best bound loses to the reference."""
    floor = LOWEST_SKILL + min(found.table["skill"].max(), 0)
    name = f"Skill{found.yardstick.after_skill}"
    return Axis(label="Skill, %", name=name, percent=True, include=[0], floor=floor)


def refitted_steps(relaxed: RelaxedCurve) -> Table:
    """The corners of the staircase that the chart of skill draws as "refitted"."""
    mu, skill = np.repeat(relaxed.mu, 2)[1:-1], np.repeat(relaxed.skill[1:], 2)
    return Table(mu, held={"refitted_mu": mu, "refitted": skill}, ends=True)


def _band(x: np.ndarray, low: np.ndarray, high: np.ndarray, colour: str, name: str) -> Line:
    around = np.append(x, x[::-1]), np.append(low, high[::-1])
    return Line(x=around[0], y=around[1], colour=colour, width=0, fill=0.15, name=name)


def _over_fitting(mu: np.ndarray, unseen: np.ndarray, training: np.ndarray) -> list[Mark]:
    """The gap between the two skills, shaded and named from the bound at which it opens."""
    wide = training - unseen >= OVER_FITTING
    if not wide.any():
        return []
    shaded = _band(mu, unseen, np.where(wide, training, unseen), RED, name="")
    return [
        replace(shaded, tip="Over-fitting: skill that is only on the training data"),
        Dots(x=mu[-1], y=training[-1], colour=RED, width=0, name="", label=Label("over-fitting")),
    ]


def delta_chart(path: Path, mu_axis: Axis) -> Chart:
    """The live chart of the effective degrees of freedom δ over the bound μ."""
    lasso = path.penalty == "lasso"
    delta = Line(x=Column("mu"), y=Column("delta"), colour=VIOLET, name="δ")
    if lasso:  # a staircase
        delta = replace(delta, x=np.repeat(path.mu, 2)[:-1], y=np.repeat(path.delta, 2)[1:])
    return Chart(
        area="delta",
        title="Degrees of freedom δ",
        tip="How flexible the model is: "
        + (
            "the number of inputs left."
            if lasso
            else "1 for the intercept, and less for each shrunken input."
        ),
        x=mu_axis,
        y=replace(DELTA_AXIS, ceiling=3 * path.coef.shape[1] + 3),
        marks=[delta, CURSOR, Dots(x=POSITION, y=Now("delta"), colour=VIOLET)],
    )


def at_own_best(found: MeasuredCurve) -> Table:
    """A lead's skill and δ at its recommended bound, wherever the control stands."""
    path, lead = found.curve.path, found.setup.lead
    delta = np.interp(found.curve.auto, path.mu, path.delta)
    best = {"skill": found.auto_skill, "delta": delta}
    return Table(np.zeros(1), held={f"best_{n}{lead}": np.array([v]) for n, v in best.items()})


def with_all_inputs(whole: MeasuredCurve) -> Table:
    """A lead's skill over the bound with nothing knocked out, for the chart over lead time."""
    mu, skill = (whole.table[name].to_numpy() for name in ("mu", "skill"))
    return Table(mu, {f"whole{whole.setup.lead}": skill}, ends=not whole.curve.path.complete)


def lead_charts(found: MeasuredCurve, knocked_out: bool) -> list[Chart]:
    """The live charts of skill and δ over the station's lead times."""
    leads, chosen = found.archive.leads(found.setup.station), found.setup.lead
    if len(leads) < 2:
        return []

    def now(name: str, lead: int) -> Now:
        return Now(name if lead == chosen else f"{name}{lead}")

    margin = 0.05 * (leads[-1] - leads[0])
    x_axis = Axis(label="Lead time, h", ticks=leads, range=[leads[0] - margin, leads[-1] + margin])
    own_tip = "Each lead at the bound recommended for it. One μ for all over-fits the long leads."
    whole = Line(x=leads, y=[Now(f"whole{h}") for h in leads], colour=GREY, name="all inputs")
    whole_swatch = Swatch("all inputs", GREY, tip="Nothing knocked out, at this μ.")
    charts = []
    for name, title, axis, shade in [
        ("skill", "How far ahead is there skill?", _skill_axis(found), BLUE),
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
        compared = knocked_out and name == "skill"
        charts.append(
            Chart(
                area=f"{name}-lead",
                title=title,
                legend=[
                    Swatch("at this μ", shade),
                    Swatch(
                        "at best μ" if compared else "each at its best μ",
                        "currentColor",
                        "dot",
                        tip=own_tip,
                    ),
                    *([whole_swatch] if compared else []),
                ],
                grows=True,
                x=x_axis,
                y=axis,
                marks=[
                    Dots(x=chosen, y=Now(name), colour=shade, width=16, opacity=0.3),
                    *intervals,
                    *([whole] if compared else []),
                    Line(x=leads, y=heights, colour=shade, name=name),
                    Line(x=leads, y=best, dash="dot", width=1.5, name=f"{name} at its best μ"),
                    Dots(x=leads, y=heights, colour=shade, width=7),
                ],
            )
        )
    return charts
