"""Explore's live view of a sweep, as a scene."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from logitcore.archives import Archive
from logitcore.errors import InputError
from logitcore.fitting import Fit
from logitcore.models.setup import Setup
from logitcore.models.sweep import Sweep, sweep
from pages.drawing.live import (
    CURSOR,
    POSITION,
    Arrival,
    Axis,
    Bar,
    Bars,
    Chart,
    Column,
    Control,
    Dots,
    Entries,
    Exact,
    Jump,
    Label,
    Line,
    Notch,
    Now,
    Play,
    Scene,
    Sentence,
    Slot,
    Table,
    standalone,
)
from pages.drawing.palette import BLUE, GREY, VIOLET, colour
from pages.shell import bound, jobs, sidebar
from pages.views.explore.paths import path_panels

SKILL_AXIS = Axis(label="Skill, %", name="Skill", percent=True, include=[0], floor=-0.25)
DELTA_AXIS = Axis(label="δ", include=[0, 2])
SKILL_TIP = (
    "Skill is the share by which the Ignorance score beats climatology (the usual frequency of "
    "the event), on days that the fit did not see. The band is its 95 % interval."
)
SKILL = ("skill", "skill_low", "skill_high")


def glossary(found: Sweep) -> str:
    method = (
        "each tenth of the days is forecast by a fit on the other nine. The dashed line is the "
        "paper's leave-one-out formula, which can flatter so short a record"
        if found.judge.folds
        else "each day is left out of its own fit by the paper's leave-one-out formula, which "
        "stands in for ten folds on so long a record"
    )
    return (
        "**μ** limits the total size of the coefficients, which are for inputs scaled to a "
        "standard deviation of 1; **λ** is the penalty that gives the same fit. **Skill** is the "
        "share by which the Ignorance score (−ln of the probability given to what happened) beats "
        f"climatology on unseen days: {method}. **δ** is the number of inputs left under the "
        "lasso, and their effective number under ridge. While you drag, numbers are interpolated."
    )


def explore_scene(archive: Archive, setup: Setup, penalty: str) -> Scene:
    found = jobs.cached(sweep, archive, setup, penalty, False)
    path, lasso = found.path, penalty == "lasso"
    limits, warp = [0, path.mu[-1] or 1], 2.0 if lasso else 0.3
    mu_axis = Axis(label="Bound μ", name="μ", range=limits, warp=warp)
    sentence: Sentence = [
        *("At μ = ", Slot(POSITION, "sig"), " (λ = ", Slot(Now("lam"), "sig"), "), "),
        Slot(Now("count"), "int", testid="active-count"),
        f" of {len(found.inputs)} inputs remain. Unseen days score ",
        *(Slot(Now("skill"), "gain"), " climatology (95 % interval "),
        *(Slot(Now("skill_low"), "points"), " to ", Slot(Now("skill_high"), "points"), " %). "),
        Slot(Now("status"), "text"),
    ]
    panels = [
        *path_panels(found, mu_axis),
        _bars(found),
        *_bound_panels(found, mu_axis),
        *_lead_panels(archive.leads(setup.station), setup.lead),
    ]
    control = _bound_control(found, limits, warp)
    return Scene.of("explore", sentence, [control], _own_tables(found), panels)


def exact_values(found: Sweep, fit: Fit, mu: float) -> Exact:
    return Exact(
        mu,
        {
            "coef": fit.coef,
            "count": int(np.count_nonzero(fit.coef)),
            "lam": fit.lam,
            **dict(zip(SKILL, found.skill_of(fit), strict=True)),
            "delta": fit.delta,
            "status": f"by {found.judge.method}",
        },
    )


def own_numbers(exact: Exact) -> Arrival:
    """The exact fit at the chosen lead time, which also says where the control stands."""
    return Arrival("own", exact=exact, moves_control=True)


def lead_numbers(archive: Archive, other: Setup, penalty: str, mu: float) -> Arrival:
    """Skill and δ at another lead time: over all bounds, and exactly at the chosen one."""
    found = jobs.cached(sweep, archive, other, penalty, True)
    path, curve, delta = found.path, found.curve, f"delta{other.lead}"
    names = [f"{name}{other.lead}" for name in SKILL]
    linear = {ours: curve[name].to_numpy() for ours, name in zip(names, SKILL, strict=True)}
    linear[delta] = np.asarray(np.interp(curve["mu"], path.mu, path.delta))
    table = Table(curve["mu"].to_numpy(), linear, ends=not path.complete)
    exact = None
    if found.reaches(mu):
        fit = jobs.cached(bound.model_at, archive, other, penalty, True, mu).fit
        exact = Exact(
            mu, dict(zip([*names, delta], [*found.skill_of(fit), fit.delta], strict=True))
        )
    return Arrival(f"lead{other.lead}", table, exact)


def explore_file(archive: Archive, setup: Setup, penalty: str, exact: Exact, more: str = "") -> str:
    """The live view with all its lead times, as one HTML file."""
    arrivals = [own_numbers(exact)]
    for lead in set(archive.leads(setup.station)) - {setup.lead}:
        with suppress(InputError):  # the page itself says why a lead is missing
            arrivals.append(lead_numbers(archive, replace(setup, lead=lead), penalty, exact.at))
    scene = jobs.cached(explore_scene, archive, setup, penalty)
    title = f"{'Simulated data: ' if archive.simulated else ''}{setup.place}"
    found = jobs.cached(sweep, archive, setup, penalty, False)
    about = [
        *found.warnings,
        glossary(found).replace("**", ""),
        *sidebar.provenance(archive, setup),
    ]
    return standalone(scene, title, about, archive.links, arrivals, more)


def _bound_control(found: Sweep, limits: Sequence[float], warp: float) -> Control:
    lasso = found.path.penalty == "lasso"
    last_of_group = {columns[0] for columns in found.groups().values()}
    notches = [
        Notch(
            mu,
            colour(item.about),
            f"{item.label} drops out at μ = {mu:.3g}",
            minor=column not in last_of_group,
        )
        for column, (item, mu) in enumerate(zip(found.inputs, found.path.drop_out_mu, strict=True))
        if lasso and np.isfinite(mu)
    ]
    jumps = [
        ("aic", "Best AIC", "The paper's choice: the training score plus a charge for each input"),
        ("loo", "Best leave-one-out", "The least score by the paper's formula for a day left out"),
        ("auto", "Recommended", "The bound to trust on unseen days, where this page opens"),
    ]
    return Control(
        label="Bound μ on Σ|coefficient|" if lasso else "Bound μ on Σ coefficient²",
        tip="Drag it, or use the arrow keys. The marks show where inputs drop out.",
        testid="mu-slider",
        range=limits,
        warp=warp,
        value=found.auto,
        notches=notches,
        play=Play("Tighten", up=False),
        jumps=[Jump(label, found.bound(name), name, tip) for name, label, tip in jumps],
    )


def _own_tables(found: Sweep) -> list[Table]:
    path = found.path
    active = path.coef != 0
    # Between two points, an input is in if it is in at either.
    count = (active | np.vstack([active[:1], active[:-1]])).sum(axis=1)
    linear = {"mu": path.mu, "coef": path.coef, "lam": path.lam, "aic": path.aic}
    held: dict[str, Entries] = {"count": count, "status": ["interpolated"] * len(count)}
    if path.penalty == "lasso":
        held["delta"] = count
    else:
        linear["delta"] = path.delta
    skills = {name: found.curve[name].to_numpy() for name in SKILL}
    return [Table(path.mu, linear, held), Table(found.curve["mu"].to_numpy(), skills)]


def _bars(found: Sweep) -> Bars:
    lasso, rows = found.path.penalty == "lasso", []
    groups = found.groups()
    leavers = {event.column for event in found.path.events if not event.enters}
    for rank, (group, columns) in enumerate(groups.items(), start=1):
        first, mu = found.inputs[columns[0]], found.path.drop_out_mu[columns[0]]
        members = "The sum over the members. Which of them survive is chance."
        rows.append(
            Bar(
                label=f"{rank}. {group}{' *' if leavers.issuperset(columns) else ''}",
                tip=f"{group} ({first.name})" if len(columns) == 1 else f"{group}. {members}",
                colour=colour(first.about),
                entries=columns,
                note=("unused" if np.isinf(mu) else f"{mu:.3g}") if lasso else "never",
            )
        )
    largest = max(np.abs(found.path.coef[:, c].sum(axis=1)).max() for c in groups.values())
    return Bars(
        area="bars",
        title="Which inputs last longest?" if lasso else "How large is each coefficient?",
        note="* Also out at some looser μ."
        if any(leavers.issuperset(columns) for columns in groups.values())
        else "They drop out from the bottom up."
        if lasso
        else "Ridge shrinks, and drops none.",
        headings=("Input", "Scaled coefficient", "", "Out at μ"),
        values=Now("coef"),
        largest=largest or 1,
        warp=0.5,
        rows=rows,
    )


def _bound_panels(found: Sweep, mu_axis: Axis) -> list[Chart]:
    path, lasso = found.path, found.path.penalty == "lasso"
    delta = Line(x=Column("mu"), y=Column("delta"), colour=VIOLET, name="δ")
    if lasso:  # a staircase
        delta = replace(delta, x=np.repeat(path.mu, 2)[:-1], y=np.repeat(path.delta, 2)[1:])
    at, skill, low, high = (found.curve[name].to_numpy() for name in ("mu", *SKILL))
    around = np.append(at, at[::-1]), np.append(low, high[::-1])
    formula = Line(
        x=path.mu[found.scored],
        y=found.loo_skill,
        colour=GREY,
        dash="dash",
        width=1.25,
        name="leave-one-out",
    )
    favoured = Label("recommended", side="below")
    return [
        Chart(
            area="skill",
            title="Which bound forecasts best?",
            note="- - leave-one-out" if found.judge.folds else "",
            tip=SKILL_TIP,
            x=mu_axis,
            y=SKILL_AXIS,
            marks=[
                Line(
                    x=around[0], y=around[1], colour=BLUE, width=0, fill=0.15, name="95 % interval"
                ),
                *([formula] if found.judge.folds else []),
                Line(x=at, y=skill, colour=BLUE, name="skill"),
                Dots(
                    x=found.auto,
                    y=np.interp(found.auto, at, skill),
                    width=6,
                    colour=GREY,
                    label=favoured,
                ),
                CURSOR,
                Dots(x=POSITION, y=Now("skill"), colour=BLUE),
            ],
        ),
        Chart(
            area="delta",
            title="How many degrees of freedom δ?",
            tip="The number of inputs left." if lasso else "The effective number of inputs.",
            x=mu_axis,
            y=replace(DELTA_AXIS, ceiling=3 * len(found.inputs) + 3),
            marks=[delta, CURSOR, Dots(x=POSITION, y=Now("delta"), colour=VIOLET)],
        ),
    ]


def _now(name: str, lead: int, chosen: int) -> Now:
    return Now(name if lead == chosen else f"{name}{lead}")


def _lead_panels(leads: Sequence[int], chosen: int) -> list[Chart]:
    margin = 0.05 * (leads[-1] - leads[0]) or 12
    x_axis = Axis(label="Lead time, h", ticks=leads, range=[leads[0] - margin, leads[-1] + margin])
    panels = []
    for name, title, axis, shade in [
        ("skill", "How far ahead is there skill?", SKILL_AXIS, BLUE),
        ("delta", "And δ at each lead time?", DELTA_AXIS, VIOLET),
    ]:
        heights = [_now(name, lead, chosen) for lead in leads]
        bars = [
            Line(
                x=[lead, lead],
                y=[_now(end, lead, chosen) for end in SKILL[1:]],
                colour=shade,
                width=1.25,
                name="95 % interval",
            )
            for lead in leads
            if name == "skill"
        ]
        panels.append(
            Chart(
                area=f"{name}-lead",
                title=title,
                note="at this μ" if len(leads) > 1 else "One lead only",
                grows=True,
                x=x_axis,
                y=axis,
                marks=[
                    Dots(x=chosen, y=Now(name), colour=shade, width=16, opacity=0.3),
                    *bars,
                    Line(x=leads, y=heights, colour=shade, name=name),
                    Dots(x=leads, y=heights, colour=shade, width=7),
                ],
            )
        )
    return panels
