"""The scenes of Learn that draw the score's contours over two coefficients: steps 1 and 4."""

from dataclasses import replace

import numpy as np

from logitcore.answers.learn.lesson_text import RIDGES_DELTA, Lesson, about_forecasts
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
    Scene,
    Sentence,
    Slot,
    Table,
)
from logitcore.drawing.palette import BLUE, GREEN, GREY, ORANGE, RED, colour
from logitcore.drawing.text import plain
from logitcore.inputs.features import Array
from logitcore.inputs.setup import Setup
from logitcore.studies.lessons import pairs, score_surface

MOST_DOTS = 700


def first_fit_scene(archive: Archive, setup: Setup, newton: bool) -> Lesson:
    """Step 1: a logistic fit of one input, found by hand or by Newton's steps."""
    found = score_surface.univariate_fit(archive, setup)
    land, best = found.surface, found.newton[-1]
    if newton:
        states, at = found.newton, np.arange(len(found.newton))
        controls = [Control.stepped("Newton's step", at, 0, play=Play("Step down"))]
    else:
        grid = np.meshgrid(land.x, land.y, indexing="ij")
        states = np.column_stack([values.ravel() for values in (*grid, land.scores)])
        at = np.arange(len(states))
        controls = [Control.stepped("Intercept", land.x, 0), Control.stepped("Slope", land.y, 0)]
    xs = np.linspace(np.quantile(found.x, 0.002), np.quantile(found.x, 0.99), 36)
    held = dict(zip(("intercept", "slope", "score"), states.T, strict=True))
    held["curve"] = np.array([found.curve(a, b, xs) for a, b, _ in states]).round(3)

    days = np.unique(np.linspace(0, len(found.y) - 1, MOST_DOTS).astype(int))
    heights = found.y[days] + np.random.default_rng(0).uniform(-0.05, 0.05, len(days))
    item = found.item
    in_units = item.transform == "plain" and item.product not in ("share", "var")
    label = f"{item.label}, {item.about.unit}" if in_units and item.about.unit else item.label
    x_axis = Axis(label=label, range=[xs[0], xs[-1]])
    if found.root:
        amounts = [0, 1, 5, 10, 20, 50, 2, 0.2]
        x_axis = replace(
            x_axis,
            label=f"{replace(item, transform='plain').label}, mm (stretched near 0)",
            ticks=np.power(amounts, 1 / found.root),
            names=[f"{amount:g}" for amount in amounts],
        )
    trail = [
        Line(x=found.newton[:, 0], y=found.newton[:, 1], colour=ORANGE, name="Newton"),
        Dots(x=found.newton[:, 0], y=found.newton[:, 1], colour=ORANGE),
    ]
    panels = [
        Chart(
            title=f"How likely is “{setup.event.describe(archive)}”?",
            x=x_axis,
            y=Axis(label="Probability, %", percent=True, range=[-0.08, 1.08]),
            marks=[
                Dots(x=found.x[days], y=heights, colour=GREY, width=5, opacity=0.55),
                Line(x=xs, y=Now("curve"), colour=BLUE, width=4, name="probability"),
            ],
        ),
        Chart(
            title="Where is the score lowest?",
            tip="Each ring joins equal scores. The lowest is at their centre.",
            x=Axis(label="Intercept", range=land.x[[0, -1]]),
            y=Axis(label="Slope", range=land.y[[0, -1]]),
            marks=[
                *_rings(land, best[2], found.newton[0, 2]),
                *(trail if newton else []),
                Dots(x=Now("intercept"), y=Now("slope"), colour=BLUE, width=16, name="now"),
            ],
        ),
    ]
    sentence: Sentence = [
        *("With intercept ", Slot(Now("intercept"), "f2")),
        *(" and slope ", Slot(Now("slope"), "f2")),
        *(" the score is ", Slot(Now("score"), "f3")),
        f". The best possible is {best[2]:.3f}.",
    ]
    preface = about_forecasts([item])
    if len(np.unique(found.x)) == 2:
        preface = "No input here has a range of values, so the dots stand in just two columns."
    scene = Scene.lesson(sentence, controls, Table(at, held=held), panels)
    return Lesson(scene, preface=preface)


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
    rings = _rings(land, path.train_score[-1], path.train_score[0])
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
    scene = Scene.lesson(sentence, [control], Table(found.mu, held=held), panels)
    task = _what_to_drag(found, names, control.value)
    aside = f"{RIDGES_DELTA} {_full_names(found, names)}".strip()
    return Lesson(scene, task, aside, about_forecasts(found.inputs))


def _what_to_drag(found: score_surface.ConstraintGeometry, names: list[str], start: float) -> str:
    left = [np.flatnonzero(fit.coef) for fit in found.lasso[: (found.mu <= start).sum()]]
    corners = [kept[0] for kept in left if len(kept) == 1]
    if not corners:
        return (
            "These two are so evenly matched that the lasso keeps both almost to the centre. "
            "Change the pair to see its point slide into a corner."
        )
    dropped = plain(names[1 - corners[-1]])
    if len(left[-1]) == 1:
        return (
            f"Drag μ down. {dropped} adds so little that the lasso's point starts in a corner, "
            "with that weight exactly zero. Change the pair to see it on an edge."
        )
    return (
        "Drag μ down. The lasso's point slides into a corner, where the weight "
        f"of {dropped} is exactly zero. A circle has no corners, so ridge keeps both inputs."
    )


def _full_names(found: score_surface.ConstraintGeometry, names: list[str]) -> str:
    both = zip(names, found.inputs, strict=True)
    meanings = [f"{name} is “{item.label}”" for name, item in both if name != item.label]
    return f"In full, {' and '.join(meanings)}." if meanings else ""


def _rings(land: score_surface.ScoreSurface, best: float, worst: float) -> list[Line]:
    lines: list[Array] = land.contours(best, worst)
    return [Line(x=x, y=y, colour=GREY, width=1, opacity=0.7) for x, y in lines]
