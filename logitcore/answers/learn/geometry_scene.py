"""The scene of Learn's step 4: the bounds of the lasso and of ridge, over the score's rings."""

from dataclasses import replace

import numpy as np

from logitcore.answers.learn.first_fit_scene import fit_caption, score_rings
from logitcore.answers.learn.lesson import Lesson, bound, live_answer
from logitcore.answers.learn.lesson_text import RIDGES_DELTA, about_forecasts
from logitcore.archives import Archive
from logitcore.drawing.live import (
    CURSOR,
    POSITION,
    Axis,
    Chart,
    Column,
    Control,
    Dots,
    Entries,
    Label,
    Line,
    Mark,
    Notch,
    Now,
    Play,
    Rule,
    Sentence,
    Slot,
    Table,
)
from logitcore.drawing.live.spoken import formatted
from logitcore.drawing.palette import GREEN, RED, colour
from logitcore.inputs.setup import Setup
from logitcore.studies.lessons import pairs, score_surface


def geometry_scene(archive: Archive, setup: Setup, pair: pairs.Pair) -> Lesson:
    """Step 4: why the lasso gives zeros and ridge does not, for a `pair` of input columns."""
    found = score_surface.constraint_geometry(archive, setup, pair)
    land, path = found.surface, found.path
    angles = np.linspace(0, 2 * np.pi, 73)
    outlines = {
        "lasso": (found.mu, np.array([[1, 0, -1, 0, 1], [0, 1, 0, -1, 0]])),
        "ridge": (found.radius, np.array([np.cos(angles), np.sin(angles)])),
    }
    held: dict[str, Entries] = {}
    for name, fits in (("lasso", found.lasso), ("ridge", found.ridge)):
        size, shape = outlines[name]
        held[name] = np.array([fit.coef for fit in fits])
        held[f"{name}_lam"] = np.array([fit.lam for fit in fits])
        held[f"{name}_edge"] = size[:, None, None] * shape
        held[f"{name}_ring"] = [land.contour(fit.train_score).round(4) for fit in fits]
    places = (
        "At the centre: both are zero.",
        "In a corner: one is zero.",
        "On an edge: both are in.",
    )
    held["place"] = [places[np.count_nonzero(fit.coef)] for fit in found.lasso]

    names = pairs.short_names(found.inputs)
    axes = [f"Weight of {name}" if len(name) <= pairs.SHORT_NAME else name for name in names]
    rings = score_rings(land, path.train_score[-1], path.train_score[0])
    span = land.x[-1] - land.x[0]
    cross = path.coef[-1] + 0.018 * span * np.array(
        [[-1, -1], [1, 1], [np.nan] * 2, [-1, 1], [1, -1]]
    )

    def plane(name: str, title: str, shade: str) -> Chart:
        edge, ring = f"{name}_edge", f"{name}_ring"
        return Chart(
            title=title,
            square=True,
            x=Axis(label=axes[0], range=land.x[[0, -1]]),
            y=Axis(label=axes[1], range=land.y[[0, -1]], margin=2.9),
            marks=[
                *rings,
                Rule(x=0, opacity=0.45, width=1),
                Line(x=Column(name, 0), y=Column(name, 1), colour=shade, dash="dot", name=name),
                Line(x=cross[:, 0], y=cross[:, 1], width=2.5),
                Line(x=Now(edge, 0), y=Now(edge, 1), colour=shade, fill=0.18, width=2.5),
                Line(x=Now(ring, 0), y=Now(ring, 1), width=1.6),
                Dots(x=Now(name, 0), y=Now(name, 1), colour=shade, width=15),
            ],
        )

    marks: list[Mark] = [CURSOR]
    top = max(path.coef.max(), 0)
    for j, item in enumerate(found.inputs):
        shade = colour(item.about)
        line = Line(
            x=path.mu, y=path.coef[:, j], colour=shade, width=3, dash="dash" if j else "solid"
        )
        height = top + (0.24 - 0.12 * j) * (top - min(path.coef.min(), 0))
        key = replace(line, x=path.mu[-1] * np.array([0.02, 0.12]), y=[height] * 2, name="")
        marks += [
            replace(line, name=item.name),
            replace(key, label=Label(names[j], along=1, side="beside")),
            Dots(x=POSITION, y=Now("lasso", j), colour=shade, width=12),
        ]
    paths = Chart(
        title="The lasso's weights",
        x=Axis(label="Bound μ", range=[0, path.mu[-1]]),
        y=Axis(label="Weight", include=[0], margin=3.3),
        marks=marks,
    )
    mid_edge = (min(path.drop_out_mu.max(), path.mu[-1]) + path.mu[-1]) / 2
    control = Control.stepped(
        "Bound μ",
        found.mu,
        found.mu[np.abs(found.mu - mid_edge).argmin()],
        testid="mu-slider",
        play=Play("Tighten", up=False),
        notches=[
            Notch(mu, RED, f"{name} drops out")
            for name, mu in zip(names, path.drop_out_mu, strict=True)
            if mu <= found.mu[-1]
        ],
    )
    sentence: Sentence = [
        *(
            "The lasso's weights are ",
            Slot(Now("lasso", 0), "coef"),
            " and ",
            Slot(Now("lasso", 1), "coef"),
        ),
        *(" (λ = ", Slot(Now("lasso_lam"), "sig"), "). ", Slot(Now("place"), "text")),
        *(" Ridge's are ", Slot(Now("ridge", 0), "coef"), " and ", Slot(Now("ridge", 1), "coef")),
        *(" (λ = ", Slot(Now("ridge_lam"), "sig"), ")."),
    ]
    panels = [
        plane("lasso", "Lasso: a diamond", RED),
        plane("ridge", "Ridge: a circle", GREEN),
        paths,
    ]
    labels, numbers = [item.label for item in found.inputs], {"Bound μ": found.mu}
    for kind, fits in (("Lasso", found.lasso), ("Ridge", found.ridge)):
        for j, label in enumerate(labels):
            heading = f"{kind}: weight of {label}, log-odds per standard deviation"
            numbers[heading] = np.array([fit.coef[j] for fit in fits])
        numbers[f"{kind}: penalty λ"] = np.array([fit.lam for fit in fits])
    answer = live_answer(
        "Why does the lasso make zeros, and ridge none?",
        sentence,
        [control],
        Table(found.mu, held=held),
        panels,
        numbers=numbers,
        caption=fit_caption(archive, setup, labels, "Lasso and ridge"),
    )
    return Lesson(
        answer=answer,
        solution=_where_the_corner_is(found, names),
        preface=about_forecasts(found.inputs),
        aside=f"{RIDGES_DELTA} {_full_names(found, names)}".strip(),
    )


def _where_the_corner_is(found: score_surface.ConstraintGeometry, names: list[str]) -> str:
    on_an_edge = [row for row, fit in enumerate(found.lasso) if fit.coef.all()]
    last = on_an_edge[0] - 1 if on_an_edge else len(found.mu) - 1
    if not last:
        return (
            "Not here: these two are so evenly matched that the lasso keeps both down to "
            f"{bound(found.mu[1])}, the slider's last stop before 0. So does ridge."
        )
    dropped = int(np.abs(found.lasso[last].coef).argmin())
    where = f"From {bound(found.mu[last])} down" if on_an_edge else "At every μ above 0"
    return (
        f"{where}, the lasso's point is in a corner, where the weight of {names[dropped]} is "
        f"exactly zero. At {bound(found.mu[last])} ridge still gives it "
        f"{formatted(found.ridge[last].coef[dropped], 'coef')}. A circle has no corners, so "
        "ridge keeps both inputs until μ is 0."
    )


def _full_names(found: score_surface.ConstraintGeometry, names: list[str]) -> str:
    both = zip(names, found.inputs, strict=True)
    meanings = [f"{name} is “{item.label}”" for name, item in both if name != item.label]
    return f"In full, {' and '.join(meanings)}." if meanings else ""
