"""The scenes of Learn on scores, over-fitting, collinearity, tuning and skill: all but 1 and 4."""

from dataclasses import replace

import numpy as np

from logitcore.archives import Archive
from logitcore.inputs.features import Array
from logitcore.inputs.setup import Setup
from logitcore.studies.lessons import scoring, small_samples
from pages.drawing.live import (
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
from pages.drawing.palette import BLUE, GREEN, GREY, ORANGE, RED, VIOLET
from pages.shell import jobs, progress
from pages.views.learn import lesson_text
from pages.views.learn.lesson_text import Lesson

TRUTH = 70
CLEAR_REGRET = 0.03  # in the score
SCORE_AXIS = Axis(label="Score (smaller is better)")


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
                x=Axis(label="Probability that you say, %", range=[0, 100]),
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
        *("Saying ", Slot(POSITION, "int")),
        *(" % averages an Ignorance of ", Slot(Now("ignorance"), "f3")),
        *(", a Brier score of ", Slot(Now("brier"), "f3")),
        *(" and a plain error of ", Slot(Now("absolute"), "f3"), "."),
    ]
    held = {name: table[name].to_numpy() for name in titles}
    control = Control.stepped("You say", at, 30, unit=" %")
    return Lesson(Scene.lesson(sentence, [control], Table(at, held=held), panels))


def over_fitting_scene(archive: Archive, setup: Setup) -> Lesson:
    """Step 3: the training and leave-one-out scores as inputs are added."""
    found, cases = small_samples.over_fitting(archive, setup), archive.nouns.cases
    table, days = found.table, found.days
    at = table.index.to_numpy()
    ends, gap = [Now("train_score"), Now("loo_score")], f"gap = δ ÷ {days}"
    marks: list[Mark] = [
        Line(x=at, y=Column("train_score"), colour=BLUE, width=3, label=Label("training")),
        Line(x=at, y=Column("loo_score"), colour=ORANGE, width=3, label=Label("left out")),
        Line(x=[POSITION] * 2, y=ends, colour=VIOLET, width=4),
        Dots(x=POSITION, y=Now("middle"), colour=VIOLET, width=4, label=Label(gap, side="beside")),
        Dots(x=[POSITION] * 2, y=ends, colour=VIOLET, width=12),
    ]
    note = f"The average of {small_samples.SAMPLES} random samples of only {days} {cases}."
    if days < small_samples.FEW_DAYS:
        note = f"All {days} {cases}."
    if found.real < at[-1]:
        note += f" After the data's {found.real}, the inputs are random numbers."
        marks.append(Rule(x=found.real, colour=GREY, dash="dot", label=Label("random from here")))
    panel = Chart(
        title="Do more inputs give better forecasts?",
        note=note,
        x=Axis(label="Number of inputs", range=[0, at[-1]]),
        y=SCORE_AXIS,
        marks=marks,
    )
    sentence: Sentence = [
        *("Inputs: ", Slot(POSITION, "int")),
        *(f". The training {cases} score ", Slot(Now("train_score"), "f3")),
        *(f" and {cases} left out ", Slot(Now("loo_score"), "f3")),
        *(", so δ = ", Slot(Now("delta"), "f1"), "."),
    ]
    held = {str(name): table[name].to_numpy() for name in table}
    held["middle"] = (held["train_score"] + held["loo_score"]) / 2
    control = Control.stepped("Inputs", at, 10, play=Play("Add inputs"))
    scene = Scene.lesson(sentence, [control], Table(at, held=held), [panel])
    return Lesson(scene, lesson_text.after_over_fitting(found.turn, cases))


def collinearity_scene(archive: Archive, setup: Setup) -> Lesson:
    """Step 5: two correlated inputs' coefficients over resamples, unbounded, lasso and ridge."""
    found = small_samples.bootstrap_coefficients(archive, setup)
    free = found.coef["none"][np.isfinite(found.coef["none"])]
    swing = [free.min(initial=0) - 0.3, free.max(initial=1) + 0.3]
    bounded = np.append(found.coef["lasso"], found.coef["ridge"])
    near = [min(0, bounded.min()) - 0.05, max(0, bounded.max()) + 0.05]
    kinds = {
        "none": ("No bound: they swing", BLUE, swing),
        "lasso": ("Lasso picks (zoomed in)", RED, near),
        "ridge": ("Ridge shares (zoomed in)", GREEN, near),
    }
    names = [item.label.removesuffix(", root") for item in found.inputs]
    alone = found.coef["lasso"][np.count_nonzero(found.coef["lasso"], axis=1) == 1]
    panels = [
        Chart(
            title=title,
            square=True,
            x=Axis(label=names[0], range=limits),
            y=Axis(label=names[1], range=limits),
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
        *("No bound: ", Slot(Now("none", 0), "f2"), " and ", Slot(Now("none", 1), "f2")),
        *(". Ridge: ", Slot(Now("ridge", 0), "f2"), " and ", Slot(Now("ridge", 1), "f2")),
        *(". Lasso: ", Slot(Now("lasso", 0), "coef"), " and ", Slot(Now("lasso", 1), "coef")),
        f"; it keeps just one in {len(alone)} of {len(at)} draws.",
    ]
    control = Control.stepped("Draw", at, 1, play=Play("Draw again", seconds=20))
    scene = Scene.lesson(sentence, [control], Table(at, held=found.coef), panels)
    aside = f"The two inputs' correlation is {found.correlation:.3f}."
    if found.made_up:
        aside = f"This data has no twins, so the second input is the first plus noise. {aside}"
    return Lesson(
        scene, lesson_text.after_collinearity(np.count_nonzero(alone, axis=0).tolist()), aside
    )


def _piles(alone: Array) -> list[Dots]:
    """The fits that keep the same one input lie on top of each other, so they are counted."""
    piles = []
    for own in (alone[alone[:, column] != 0] for column in (1, 0)):
        if len(own):
            x, y = own.mean(axis=0)
            label = Label(f"{len(own)} draw{'s' * (len(own) > 1)}", side="below" if x else "above")
            piles.append(Dots(x=x, y=y, colour=RED, label=label))
    return piles


def choosing_scene(archive: Archive, setup: Setup, many: bool) -> Lesson:
    """Step 6: the criteria for μ beside real leave-one-out refits, with `many` inputs or few."""
    found = jobs.cached(small_samples.selection_criteria, archive, setup, many)
    days = len(found.cases.y)
    calls = [(range(first, min(first + 10, days)), setup, many) for first in range(0, days, 10)]
    nouns = archive.nouns
    doing = f"Refitting without each {nouns.case}"
    refits = progress.results(doing, _refits, archive, calls).values()
    table = found.table.assign(real=np.vstack([scores for scores, _ in refits]).mean(axis=0))
    seconds = found.seconds | {"real": sum(spent for _, spent in refits)}
    mu = table["mu"].to_numpy()
    kinds = {
        "half_aic": ("AIC ÷ 2", VIOLET),
        "formula": ("formula", ORANGE),
        "real": ("real refits", GREEN),
        "folds": ("ten folds", BLUE),
    }
    marks: list[Mark] = [CURSOR]
    best = {name: int(table[name].argmin()) for name in kinds}
    for name, (title, shade) in kinds.items():
        took = Label(f"{title}: {seconds[name]:.2g} s")
        marks.append(Line(x=mu, y=Column(name), colour=shade, width=3, label=took))
        tip = f"The lowest point of {title}"
        marks.append(Dots(x=mu[best[name]], y=table[name].min(), colour=shade, width=15, tip=tip))
    picked = f", the worst of {found.periods} samples for AIC" if many and found.periods > 1 else ""
    random = f", {found.random} of them random numbers" if found.random else ""
    inputs = f"{(count := len(found.cases.inputs))} input{'s' * (count > 1)}{random}"
    panel = Chart(
        title="Which bound does each pick, and how fast?",
        note=f"{days} {nouns.cases}{picked}; {inputs}. Dots: lowest points.",
        x=Axis.of_bound(mu[-1], warp=2).spelt_out(),
        y=replace(SCORE_AXIS, ceiling=1.5 * table["real"][0]),
        marks=marks,
    )
    control = Control(
        label="Bound μ",
        range=[0, mu[-1]],
        warp=panel.x.warp,
        value=mu[best["half_aic"]],
        jumps=[Jump(kinds[name][0].removesuffix(" ÷ 2"), mu[row]) for name, row in best.items()],
        testid="mu-slider",
    )
    sentence: Sentence = [
        *("At μ = ", Slot(POSITION, "sig")),
        *(", AIC promises ", Slot(Now("half_aic"), "f3")),
        *(", the formula ", Slot(Now("formula"), "f3")),
        *(", real refits give ", Slot(Now("real"), "f3")),
        *(", and ten folds ", Slot(Now("folds"), "f3"), "."),
    ]
    linear = {name: table[name].to_numpy() for name in kinds}
    scene = Scene.lesson(sentence, [control], Table(mu, linear), [panel])
    regret = table["real"][best["half_aic"]] - table["real"].min()
    error = int(np.sign(best["half_aic"] - best["real"])) if regret > CLEAR_REGRET else 0
    return Lesson(scene, lesson_text.after_choosing(many, error))


def _refits(archive: Archive, days: range, setup: Setup, many: bool) -> tuple[Array, float]:
    return small_samples.exact_leave_one_out(
        jobs.cached(small_samples.selection_criteria, archive, setup, many), days
    )


def terms_scene(archive: Archive, setup: Setup, by_bound: bool) -> Lesson:
    """Step 7: the score's decomposition, over the bound μ or over the count of inputs."""
    decompose = scoring.decomposition_by_bound if by_bound else scoring.decomposition_by_count
    table = decompose(archive, setup)
    at, name = table["at"].to_numpy(), "Bound μ" if by_bound else "Inputs kept"
    held = {str(column): table[column].to_numpy() for column in table}
    held["ideal"] = held["uncertainty"] - held["potential"]
    held["calibrated"] = held["ideal"] + held["lost"]
    steps: dict[str, tuple[float | Now, Now, str]] = {
        "uncert.": (0, Now("uncertainty"), GREY),
        "− potential": (Now("uncertainty"), Now("ideal"), GREEN),
        "+ lost": (Now("ideal"), Now("calibrated"), ORANGE),
        "+ miscal.": (Now("calibrated"), Now("score"), RED),
        "= score": (0, Now("score"), BLUE),
    }
    bars = [
        Line(
            x=[i - 0.35, i + 0.35, i + 0.35, i - 0.35, i - 0.35],
            y=[a, a, b, b, a],
            colour=shade,
            fill=0.85,
            width=1,
            name=title,
        )
        for i, (title, (a, b, shade)) in enumerate(steps.items())
    ]
    losses = [
        Line(x=at, y=Column("lost"), colour=ORANGE, width=3, label=Label("lost information")),
        Line(x=at, y=Column("miscalibration"), colour=RED, width=3, label=Label("miscalibration")),
    ]
    panels = [
        Chart(
            title="What is the score made of?",
            x=Axis(range=[-0.4, 4.35], ticks=range(5), names=list(steps)),
            y=SCORE_AXIS,
            marks=bars,
        ),
        Chart(
            title="Which loss grows?",
            x=Axis(label=name, range=[0, at[-1]]),
            y=Axis(label="Added to the score", include=[0]),
            marks=[*losses, CURSOR],
        ),
    ]
    sentence: Sentence = [
        *("Uncertainty ", Slot(Now("uncertainty"), "f3")),
        *(" − potential ", Slot(Now("potential"), "f3")),
        *(" + lost information ", Slot(Now("lost"), "f3")),
        *(" + miscalibration ", Slot(Now("miscalibration"), "f3")),
        *(" = ", Slot(Now("score"), "f3"), "."),
    ]
    start = at[min(len(at) - 1, 15 if by_bound else 3)]
    control = Control.stepped(name, at, start, testid="mu-slider")
    return Lesson(Scene.lesson(sentence, [control], Table(at, held=held), panels))
