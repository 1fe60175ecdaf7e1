"""The scenes of Learn on scores, over-fitting, collinearity and tuning: steps 2, 3, 5 and 6."""

from dataclasses import replace

import numpy as np

from logitcore.answers.learn import lesson_text
from logitcore.answers.learn.lesson_text import Lesson
from logitcore.archives import Archive
from logitcore.drawing.live import (
    CURSOR,
    POSITION,
    Axis,
    Chart,
    Column,
    Control,
    Dots,
    Jump,
    Label,
    Line,
    Mark,
    Now,
    Play,
    Rule,
    Scene,
    Sentence,
    Slot,
    Table,
)
from logitcore.drawing.palette import BLUE, GREEN, GREY, ORANGE, RED, VIOLET
from logitcore.inputs.features import Array
from logitcore.inputs.setup import Setup
from logitcore.studies.cache import cached
from logitcore.studies.lessons import scoring, small_samples
from pages.shell import progress

TRUTH = 70
CLEAR_REGRET = 0.03  # in the score
SCORE_AXIS = Axis(label="Score (smaller is better)")
CRITERIA = {
    "real": ("leave-one-out", GREEN),
    "formula": ("formula", ORANGE),
    "half_aic": ("AIC", VIOLET),
    "folds": ("ten folds", BLUE),
}
CRITERIA_OF_PART = {
    1: ["real"],
    2: ["real", "formula"],
    3: ["real", "half_aic"],
    4: list(CRITERIA),
}


def proper_score_scene() -> Lesson:
    """Step 2: the expected value of proper and improper scores, over the issued probability."""
    table = scoring.expected_scores(TRUTH / 100)
    at = (100 * table["issued"]).round().to_numpy()
    titles = {
        "ignorance": "Ignorance: proper",
        "brier": "Brier: proper",
        "absolute": "Plain error: improper",
    }
    panels = []
    for name, title in titles.items():
        honest, proper = table[name][at == TRUTH].item(), name != "absolute"
        shade = BLUE if proper else RED
        floor = Label("entropy" if proper else "if honest", along=0, side="below")
        gap = Line(x=[POSITION] * 2, y=[honest, Now(name)], colour=ORANGE, width=5)
        panels.append(
            Chart(
                title=title,
                x=Axis(label="You say, %", range=[0, 100]),
                y=Axis(label="Average score", range=[0, 2 if name == "ignorance" else 0.8]),
                marks=[
                    Rule(x=TRUTH, colour=GREY, dash="dot", label=Label("truth")),
                    Rule(y=honest, colour=GREY, dash="dash", label=floor),
                    Line(x=at, y=Column(name), colour=shade, width=3, name=name),
                    replace(gap, label=Label("divergence")) if proper else gap,
                    Dots(x=POSITION, y=Now(name), colour=shade, width=13),
                ],
            )
        )
    sentence: Sentence = [
        *("If you say ", Slot(POSITION, "int")),
        *(" %, your average Ignorance is ", Slot(Now("ignorance"), "f3")),
        *(", Brier score ", Slot(Now("brier"), "f3")),
        *(" and plain error ", Slot(Now("absolute"), "f3"), "."),
    ]
    held = {name: table[name].to_numpy() for name in titles}
    control = Control.stepped("You say", at, 30, unit=" %")
    scene = Scene.lesson(sentence, [control], Table(at, held=held), panels)
    return Lesson(scene, preface=lesson_text.ENTROPY)


def over_fitting_scene(archive: Archive, setup: Setup) -> Lesson:
    """Step 3: the training and leave-one-out scores as inputs are added."""
    found, cases = small_samples.over_fitting(archive, setup), archive.nouns.cases
    table, days = found.table, found.days
    at = table.index.to_numpy()
    ends = [Now("train_score"), Now("loo_score")]
    marks: list[Mark] = [
        Line(x=at, y=Column("train_score"), colour=BLUE, width=3, label=Label("training")),
        Line(x=at, y=Column("loo_score"), colour=ORANGE, width=3, label=Label("left out")),
        Line(x=[POSITION] * 2, y=ends, colour=VIOLET, width=4),
        Dots(
            x=POSITION, y=Now("middle"), colour=VIOLET, width=4, label=Label("gap", side="beside")
        ),
        Dots(x=[POSITION] * 2, y=ends, colour=VIOLET, width=12),
    ]
    note = f"The average of {small_samples.SAMPLES} random samples of only {days} {cases}."
    if days < small_samples.FEW_DAYS:
        note = f"All {days} {cases}."
    if found.real < at[-1]:
        note += f" The data has {found.real} inputs; the rest are random numbers."
        marks.append(Rule(x=found.real, colour=GREY, dash="dot", label=Label("random from here")))
    panel = Chart(
        title="Do more inputs give better forecasts?",
        note=note,
        x=Axis(label="Number of inputs", range=[0, at[-1]]),
        y=SCORE_AXIS,
        marks=marks,
    )
    sentence: Sentence = [
        *("The score is ", Slot(Now("train_score"), "f3")),
        *(f" on the training {cases} and ", Slot(Now("loo_score"), "f3")),
        *(f" on {cases} left out, so δ = ", Slot(Now("delta"), "f1"), "."),
    ]
    held = {str(name): table[name].to_numpy() for name in table}
    held["middle"] = (held["train_score"] + held["loo_score"]) / 2
    control = Control.stepped("Inputs", at, 10, play=Play("Add inputs"))
    scene = Scene.lesson(sentence, [control], Table(at, held=held), [panel])
    return Lesson(
        scene,
        lesson_text.after_over_fitting(found.turn),
        preface=lesson_text.DELTA_AS_A_GAP.format(cases=cases),
    )


def collinearity_scene(archive: Archive, setup: Setup) -> Lesson:
    """Step 5: two correlated inputs' coefficients over resamples, unbounded, lasso and ridge."""
    found = small_samples.bootstrap_coefficients(archive, setup)
    free = found.coef["none"][np.isfinite(found.coef["none"])]
    swing = [free.min(initial=0) - 0.3, free.max(initial=1) + 0.3]
    bounded = np.append(found.coef["lasso"], found.coef["ridge"])
    near = [min(0, bounded.min()) - 0.05, max(0, bounded.max()) + 0.05]
    kinds = {
        "none": ("No bound", BLUE, swing),
        "lasso": ("Lasso (zoomed in)", RED, near),
        "ridge": ("Ridge (zoomed in)", GREEN, near),
    }
    names = [item.label.removesuffix(", root") for item in found.inputs]
    alone = found.coef["lasso"][np.count_nonzero(found.coef["lasso"], axis=1) == 1]
    panels = [
        Chart(
            title=title,
            square=True,
            x=Axis(label=names[0], range=limits),
            y=Axis(label=names[1], range=limits, margin=3.4),
            marks=[
                *(_piles(alone) if name == "lasso" else []),
                Rule(x=0, opacity=0.45, width=1),
                Dots(x=Column(name, 0), y=Column(name, 1), colour=shade, opacity=0.45, name=name),
                Dots(x=Now(name, 0), y=Now(name, 1), width=20),
                Dots(x=Now(name, 0), y=Now(name, 1), colour=shade, width=15),
            ],
        )
        for name, (title, shade, limits) in kinds.items()
    ]
    at = np.arange(1, small_samples.DRAWS + 1)
    sentence: Sentence = [
        *("The weights are ", Slot(Now("none", 0), "f2"), " and ", Slot(Now("none", 1), "f2")),
        *(" with no bound, ", Slot(Now("ridge", 0), "f2"), " and ", Slot(Now("ridge", 1), "f2")),
        *(
            " with ridge, and ",
            Slot(Now("lasso", 0), "coef"),
            " and ",
            Slot(Now("lasso", 1), "coef"),
        ),
        f" with the lasso, which keeps just one input in {len(alone)} of {len(at)} draws.",
    ]
    control = Control.stepped("Draw", at, 1, play=Play("Draw again", seconds=20))
    scene = Scene.lesson(sentence, [control], Table(at, held=found.coef), panels)
    aside = (
        f"The two inputs' correlation is {found.correlation:.3f}, where 1 would be identical twins."
    )
    if found.made_up:
        aside = f"This data has no twins, so the second input is the first plus noise. {aside}"
    task = lesson_text.after_collinearity(np.count_nonzero(alone, axis=0).tolist())
    return Lesson(scene, task, aside, lesson_text.about_forecasts(found.inputs))


def _piles(alone: Array) -> list[Dots]:
    """The fits that keep the same one input lie on top of each other, so they are counted."""
    piles = []
    for own in (alone[alone[:, column] != 0] for column in (1, 0)):
        if len(own):
            x, y = own.mean(axis=0)
            label = Label(f"{len(own)} draw{'s' * (len(own) > 1)}", side="below" if x else "above")
            piles.append(Dots(x=x, y=y, colour=RED, label=label))
    return piles


def choosing_scene(archive: Archive, setup: Setup, part: int, many: bool) -> Lesson:
    """Step 6: the `part`'s criteria for μ beside real refits, with `many` inputs or few."""
    found = cached(small_samples.selection_criteria, archive, setup, many)
    days = len(found.cases.y)
    calls = [(range(first, min(first + 10, days)), setup, many) for first in range(0, days, 10)]
    nouns = archive.nouns
    doing = f"Refitting without each {nouns.case}"
    refits = progress.results(doing, _refits, archive, calls).values()
    table = found.table.assign(real=np.vstack([scores for scores, _ in refits]).mean(axis=0))
    seconds = found.seconds | {"real": sum(spent for _, spent in refits)}
    mu = table["mu"].to_numpy()
    kinds = {name: CRITERIA[name] for name in CRITERIA_OF_PART[part]}
    marks: list[Mark] = [CURSOR]
    best = {name: int(table[name].argmin()) for name in kinds}
    for name, (title, shade) in kinds.items():
        took = Label(f"{title}: {seconds[name]:.2g} s")
        marks.append(Line(x=mu, y=Column(name), colour=shade, width=3, label=took))
        tip = f"The lowest point of {title}"
        marks.append(Dots(x=mu[best[name]], y=table[name].min(), colour=shade, width=15, tip=tip))
    random = f", {found.random} of them random numbers" if found.random else ""
    inputs = f"{(count := len(found.cases.inputs))} input{'s' * (count > 1)}{random}"
    panel = Chart(
        title="Which bound is best?",
        note=f"Fitted on {days} {nouns.cases} with {inputs}. A dot marks a lowest point.",
        x=Axis.of_bound(mu[-1], warp=2).spelt_out(),
        y=replace(SCORE_AXIS, ceiling=1.5 * table["real"][0]),
        marks=marks,
    )
    control = Control(
        label="Bound μ",
        range=[0, mu[-1]],
        warp=panel.x.warp,
        value=mu[best.get("half_aic", len(mu) // 2)],
        jumps=[
            Jump(kinds[name][0], mu[row], tip="Go to its lowest point")
            for name, row in best.items()
        ],
        testid="mu-slider",
    )
    sentence: list[str | Slot] = [
        f"At this bound, hidden {nouns.cases} score ",
        Slot(Now("real"), "f3"),
        ".",
    ]
    estimates = {"formula": "The formula says", "half_aic": "AIC says", "folds": "Ten folds say"}
    for name in list(kinds)[1:]:
        sentence += [f" {estimates[name]} ", Slot(Now(name), "f3"), "."]
    linear = {name: table[name].to_numpy() for name in kinds}
    scene = Scene.lesson(sentence, [control], Table(mu, linear), [panel])
    if "half_aic" not in kinds:
        return Lesson(scene)
    regret = table["real"][best["half_aic"]] - table["real"].min()
    error = int(np.sign(best["half_aic"] - best["real"])) if regret > CLEAR_REGRET else 0
    picked = (
        f"We tried {found.periods} sets of {nouns.cases}, and show the one on which AIC "
        "does worst, so that any fault is easy to see."
    )
    return Lesson(
        scene,
        lesson_text.after_aic(many, error),
        preface=picked if many and found.periods > 1 else "",
    )


def _refits(archive: Archive, days: range, setup: Setup, many: bool) -> tuple[Array, float]:
    return small_samples.exact_leave_one_out(
        cached(small_samples.selection_criteria, archive, setup, many), days
    )
