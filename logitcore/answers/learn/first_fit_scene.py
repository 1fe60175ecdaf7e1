"""The scene of Learn's step 1: a logistic curve, and the score's rings over its two numbers."""

from dataclasses import replace

import numpy as np

from logitcore.answers.caption import caption, days_of
from logitcore.answers.learn.lesson import Lesson, counted, live_answer, score
from logitcore.answers.learn.lesson_text import about_forecasts
from logitcore.archives import Archive
from logitcore.drawing.live import (
    Axis,
    Chart,
    Control,
    Dots,
    Line,
    Now,
    Play,
    Sentence,
    Slot,
    Table,
)
from logitcore.drawing.live.spoken import formatted
from logitcore.drawing.palette import BLUE, GREY, ORANGE
from logitcore.inputs.cases import select_cases
from logitcore.inputs.features import Array
from logitcore.inputs.setup import Setup
from logitcore.studies.lessons import score_surface

MOST_DOTS = 700
NEWTONS_TASK = (
    "Press “Step down”, and watch the dot head for the centre of the rings. How many steps does "
    "it take until the score stops falling?"
)


def first_fit_scene(archive: Archive, setup: Setup, search: str) -> Lesson:
    """Step 1: a logistic fit of one input, whose `search` is by "hand" or by "newton"."""
    newton = search == "newton"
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
                *score_rings(land, best[2], found.newton[0, 2]),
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
    answer = live_answer(
        panels[0].title,
        sentence,
        controls,
        Table(at, held=held),
        panels,
        numbers=({"Newton's step": at} if newton else {})
        | dict(zip(("Intercept", "Slope", "Score, nats"), states.T, strict=True)),
        caption=fit_caption(archive, setup, [item.label], "Logistic regression with no bound"),
    )
    if newton:
        solution = _steps_needed(states)
        return Lesson(answer=answer, task=NEWTONS_TASK, solution=solution, preface=preface)
    return Lesson(answer=answer, solution=_lowest_by_hand(states, found), preface=preface)


def _fit_in_words(state: Array) -> str:
    return f"intercept {formatted(state[0], 'f2')} and slope {formatted(state[1], 'f2')}"


def _lowest_by_hand(states: Array, found: score_surface.UnivariateFit) -> str:
    lowest, best = states[states[:, 2].argmin()], found.newton[-1]
    said = (
        f"The sliders' lowest score is {score(lowest[2])}, at {_fit_in_words(lowest)}. The exact "
        f"fit, which Newton's steps find, has {_fit_in_words(best)}."
    )
    if abs(lowest[1]) < 1e-9:
        return f"{said} The curve is nearly flat: “{found.item.label}” says little of the event."
    sign, likely = ("positive", "more") if best[1] > 0 else ("negative", "less")
    return (
        f"{said} The slope is {sign}: the larger “{found.item.label}” is, the {likely} likely "
        "the event."
    )


def _steps_needed(states: Array) -> str:
    shown = [score(value) for value in states[:, 2]]
    steps = shown.index(shown[-1])
    if not steps:
        return f"None: the score starts at {shown[0]}, and this input cannot lower it."
    return (
        f"The score falls from {shown[0]} to {shown[-1]} in {counted(steps, 'step')}, and then "
        f"its three decimals stay the same. The fit ends at {_fit_in_words(states[-1])}."
    )


def fit_caption(archive: Archive, setup: Setup, labels: list[str], model: str) -> str:
    """The caption of a fit of the inputs with these `labels`, on all the set-up's days."""
    dates = select_cases(archive, setup).rows["date"]
    return caption(
        archive,
        setup,
        days=days_of(archive, dates, months=[setup.months]),
        inputs=f"{counted(len(labels), 'input')} ({'; '.join(labels)})",
        model=model,
        score=f"Ignorance score on the training {archive.nouns.cases}",
    )


def score_rings(land: score_surface.ScoreSurface, best: float, worst: float) -> list[Line]:
    """Grey contours of the score, around its `best` value."""
    lines: list[Array] = land.contours(best, worst)
    return [Line(x=x, y=y, colour=GREY, width=1, opacity=0.7) for x, y in lines]
