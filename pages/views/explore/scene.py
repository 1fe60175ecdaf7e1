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
from pages.drawing.live import CURSOR, Scene, Spec, standalone
from pages.drawing.palette import BLUE, GREY, VIOLET, colour
from pages.shell import bound, jobs, sidebar
from pages.views.explore.paths import path_panels

SKILL_AXIS = {"label": "Skill, %", "name": "Skill", "percent": True, "include": [0], "floor": -0.25}
GLOSSARY = (
    "**μ** limits the total size of the coefficients, which are for inputs scaled to a standard "
    "deviation of 1; **λ** is the penalty that gives the same fit. **Skill** is the share by "
    "which the Ignorance score (−ln of the probability given to what happened) beats climatology, "
    "each day being left out of its own fit. **δ** is the number of inputs left under the lasso, "
    "and their effective number under ridge. While you drag, numbers are interpolated."
)
SKILL_TIP = (
    "Skill is the share by which the Ignorance score beats climatology (the usual frequency of "
    "the event), with each day forecast by a fit that left it out."
)


def explore_scene(archive: Archive, setup: Setup, penalty: str) -> Scene:
    found = jobs.cached(sweep, archive, setup, penalty, False)
    path, lasso = found.path, penalty == "lasso"
    mu_axis = {"range": [0, path.mu[-1] or 1], "warp": 2.0 if lasso else 0.3, "name": "μ"}
    left = "{count:int} of %d inputs remain" % len(found.inputs)  # noqa: UP031
    sentence = (
        f"At μ = {{position:sig}} (penalty λ = {{lam:sig}}), {left}, and the forecast scores "
        "{skill:gain} climatology. {status:text}"
    )
    panels = [
        *path_panels(found, mu_axis),
        _bars(found),
        *_bound_panels(found, mu_axis),
        *_lead_panels(archive.leads(setup.station), setup.lead),
    ]
    return Scene.of(
        {
            "layout": "explore",
            "sentence": sentence,
            "controls": [bound_control(found, mu_axis)],
            "tables": _own_tables(found),
            "panels": panels,
        }
    )


def exact_values(found: Sweep, fit: Fit, mu: float) -> Spec:
    values = {"coef": fit.coef, "count": np.count_nonzero(fit.coef), "lam": fit.lam}
    scores = {"skill": found.skill_of(fit), "delta": fit.delta, "status": "exact fit"}
    return {"at": mu, "values": values | scores}


def lead_numbers(archive: Archive, other: Setup, penalty: str, mu: float) -> Spec:
    """Skill and δ at another lead time: over all bounds, and exactly at the chosen one."""
    found = jobs.cached(sweep, archive, other, penalty, True)
    path, skill, delta = found.path, f"skill{other.lead}", f"delta{other.lead}"
    linear = {skill: found.skill, delta: path.delta[found.scored]}
    table = {"at": path.mu[found.scored], "linear": linear, "ends": not path.complete}
    numbers = {"name": f"lead{other.lead}", "table": table}
    if not found.reaches(mu):
        return numbers
    fit = jobs.cached(bound.model_at, archive, other, penalty, True, mu).fit
    return numbers | {"exact": {"at": mu, "values": {skill: found.skill_of(fit), delta: fit.delta}}}


def explore_file(archive: Archive, setup: Setup, penalty: str, exact: Spec, more: str = "") -> str:
    """The live view with all its lead times, as one HTML file."""
    arrivals = [{"name": "own", "exact": exact}]
    for lead in set(archive.leads(setup.station)) - {setup.lead}:
        with suppress(InputError):  # the page itself says why a lead is missing
            arrivals.append(lead_numbers(archive, replace(setup, lead=lead), penalty, exact["at"]))
    scene = jobs.cached(explore_scene, archive, setup, penalty)
    title = f"{'Simulated data: ' if archive.simulated else ''}{setup.place}"
    about = [GLOSSARY.replace("**", ""), *sidebar.provenance(archive, setup)]
    return standalone(scene, title, about, arrivals, more)


def bound_control(found: Sweep, mu_axis: Spec) -> Spec:
    lasso = found.path.penalty == "lasso"
    last_of_group = {columns[0] for columns in found.groups().values()}
    marks = [
        {
            "at": mu,
            "colour": colour(item.variable),
            "tip": f"{item.label} drops out at μ = {mu:.3g}",
            "minor": column not in last_of_group,
        }
        for column, (item, mu) in enumerate(zip(found.inputs, found.path.drop_out_mu, strict=True))
        if lasso and np.isfinite(mu)
    ]
    jumps = [
        ("aic", "Best AIC", "The paper's choice: the training score plus a charge for each input"),
        ("loo", "Best leave-one-out", "The bound that best forecasts days left out of the fit"),
    ]
    return mu_axis | {
        "label": "Bound μ on Σ|coefficient|" if lasso else "Bound μ on Σ coefficient²",
        "tip": "Drag it, or use the arrow keys. The marks show where inputs drop out.",
        "testid": "mu-slider",
        "value": found.bound("loo"),
        "marks": marks,
        "play": {"label": "Tighten"},
        "jumps": [
            {"name": n, "label": text, "tip": tip, "at": found.bound(n)} for n, text, tip in jumps
        ],
    }


def _own_tables(found: Sweep) -> list[Spec]:
    path = found.path
    active = path.coef != 0
    # Between two points, an input is in if it is in at either.
    count = (active | np.vstack([active[:1], active[:-1]])).sum(axis=1)
    linear = {"mu": path.mu, "coef": path.coef, "lam": path.lam, "aic": path.aic}
    held = {"count": count, "status": ["interpolated"] * len(count)}
    if path.penalty == "lasso":
        held["delta"] = count
    else:
        linear["delta"] = path.delta
    scored = {"scored_mu": path.mu[found.scored], "skill": found.skill}
    return [
        {"at": path.mu, "linear": linear, "held": held},
        {"at": scored["scored_mu"], "linear": scored},
    ]


def _bars(found: Sweep) -> Spec:
    lasso, rows = found.path.penalty == "lasso", []
    groups = found.groups()
    leavers = {event.column for event in found.path.events if not event.enters}
    for rank, (group, columns) in enumerate(groups.items(), start=1):
        first, mu = found.inputs[columns[0]], found.path.drop_out_mu[columns[0]]
        members = "The sum over the members. Which of them survive is chance."
        rows.append(
            {
                "label": f"{rank}. {group}{' *' if leavers.issuperset(columns) else ''}",
                "tip": f"{group} ({first.name})" if len(columns) == 1 else f"{group}. {members}",
                "colour": colour(first.variable),
                "columns": columns,
                "note": ("unused" if np.isinf(mu) else f"{mu:.3g}") if lasso else "never",
            }
        )
    largest = max(np.abs(found.path.coef[:, c].sum(axis=1)).max() for c in groups.values())
    return {
        "area": "bars",
        "title": "Which inputs last longest?" if lasso else "How large is each coefficient?",
        "note": "* Also out at some looser μ."
        if any(leavers.issuperset(columns) for columns in groups.values())
        else "They drop out from the bottom up."
        if lasso
        else "Ridge shrinks, and drops none.",
        "headings": ["Input", "Scaled coefficient", "", "Out at μ"],
        "values": "$coef",
        "largest": largest or 1,
        "warp": 0.5,
        "rows": rows,
    }


def _delta_axis() -> Spec:
    return {"label": "δ", "include": [0, 2]}


def _bound_panels(found: Sweep, mu_axis: Spec) -> list[Spec]:
    path, x_axis = found.path, mu_axis | {"label": "Bound μ"}
    lasso = path.penalty == "lasso"
    steps = {"x": np.repeat(path.mu, 2)[:-1], "y": np.repeat(path.delta, 2)[1:]}
    best = {"kind": "dots", "x": found.bound("loo"), "y": found.skill.max(), "width": 6}
    return [
        {
            "area": "skill",
            "title": "Which bound forecasts best?",
            "tip": SKILL_TIP,
            "x": x_axis,
            "y": SKILL_AXIS,
            "marks": [
                {"x": "@scored_mu", "y": "@skill", "colour": BLUE, "name": "skill"},
                best | {"colour": GREY, "label": "best", "below": True},
                CURSOR,
                {"kind": "dots", "x": "$position", "y": "$skill", "colour": BLUE},
            ],
        },
        {
            "area": "delta",
            "title": "How many degrees of freedom δ?",
            "tip": "The number of inputs left." if lasso else "The effective number of inputs.",
            "x": x_axis,
            "y": _delta_axis() | {"ceiling": 3 * len(found.inputs) + 3},
            "marks": [
                (steps if lasso else {"x": "@mu", "y": "@delta"}) | {"colour": VIOLET, "name": "δ"},
                CURSOR,
                {"kind": "dots", "x": "$position", "y": "$delta", "colour": VIOLET},
            ],
        },
    ]


def _lead_panels(leads: Sequence[int], chosen: int) -> list[Spec]:
    margin = 0.05 * (leads[-1] - leads[0]) or 12
    x_axis = {
        "label": "Lead time, h",
        "ticks": leads,
        "range": [leads[0] - margin, leads[-1] + margin],
    }
    panels = []
    for name, title, axis, shade in [
        ("skill", "How far ahead is there skill?", SKILL_AXIS, BLUE),
        ("delta", "And δ at each lead time?", _delta_axis(), VIOLET),
    ]:
        ys = [f"${name}" if lead == chosen else f"${name}{lead}" for lead in leads]
        curve = {"x": leads, "y": ys, "colour": shade}
        here = {"kind": "dots", "x": chosen, "y": f"${name}", "colour": shade}
        panels.append(
            {
                "area": f"{name}-lead",
                "title": title,
                "note": "at this μ" if len(leads) > 1 else "One lead only",
                "grows": True,
                "x": x_axis,
                "y": axis,
                "marks": [
                    here | {"width": 16, "opacity": 0.3},
                    curve | {"name": name},
                    curve | {"kind": "dots", "width": 7},
                ],
            }
        )
    return panels
