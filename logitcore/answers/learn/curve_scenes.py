"""The scenes of Learn on scores, over-fitting and collinearity: steps 2, 3 and 5."""

from dataclasses import replace

import numpy as np

from logitcore.answers.caption import caption, days_of
from logitcore.answers.learn import lesson_text
from logitcore.answers.learn.lesson import (
    SCORE_AXIS,
    Lesson,
    counted,
    knocked_out,
    live_answer,
    score,
)
from logitcore.archives import Archive
from logitcore.drawing.live import (
    POSITION,
    Axis,
    Chart,
    Column,
    Control,
    Dots,
    Label,
    Line,
    Mark,
    Now,
    Play,
    Rule,
    Sentence,
    Slot,
    Table,
)
from logitcore.drawing.live.spoken import formatted
from logitcore.drawing.palette import BLUE, GREEN, GREY, ORANGE, RED, VIOLET
from logitcore.inputs.features import Array
from logitcore.inputs.setup import Setup
from logitcore.studies.lessons import scoring, small_samples

TRUTH = 70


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
    headings = ("Ignorance, nats", "Brier score", "Plain error")
    answer = live_answer(
        "Which scores reward the true probability?",
        sentence,
        [control],
        Table(at, held=held),
        panels,
        numbers={"You say, %": at} | dict(zip(headings, held.values(), strict=True)),
        caption=f"No data: the average scores for an event whose true probability is {TRUTH} %.",
    )
    moves = {
        name: f"from {score(column[at == TRUTH].item())} to {score(column[-1])}"
        for name, column in held.items()
    }
    solution = (
        f"Between {TRUTH} % and {at[-1]:.0f} %, Ignorance rises {moves['ignorance']} and the Brier "
        f"score {moves['brier']}, but the plain error falls {moves['absolute']}. A forecaster who "
        "is judged by it does best by claiming to be certain."
    )
    return Lesson(answer=answer, solution=solution, preface=lesson_text.ENTROPY)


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
    inputs = f"up to {at[-1]} inputs"
    if found.real < at[-1]:
        inputs += f", {at[-1] - found.real} of them random numbers"
    answer = live_answer(
        panel.title,
        sentence,
        [control],
        Table(at, held=held),
        [panel],
        numbers={
            "Number of inputs": at,
            f"Score on the training {cases}, nats": held["train_score"],
            f"Score on {cases} left out, nats": held["loo_score"],
            "Degrees of freedom δ": held["delta"],
        },
        caption=caption(
            archive,
            setup,
            days=f"{small_samples.SAMPLES} random samples of {days} {cases} with {inputs}, "
            f"drawn from {_all_days(archive, setup)}",
            inputs=knocked_out(archive, setup),
            model=f"Ridge at λ = {small_samples.SLIGHT_PENALTY}",
            score="Ignorance score, in training and by the leave-one-out formula",
        ),
    )
    preface = lesson_text.DELTA_AS_A_GAP.format(cases=cases)
    return Lesson(answer=answer, solution=where_it_turns(found, cases), preface=preface)


def where_it_turns(found: small_samples.OverFitting, cases: str) -> str:
    """The answer to step 3's task."""
    train, unseen = (found.table[name].to_numpy() for name in ("train_score", "loo_score"))
    best, most = int(unseen.argmin()), len(unseen) - 1
    where = f"with {counted(best, 'input')}" if best else "with no input at all"
    lowest = f"The orange curve is lowest {where}, at {score(unseen[best])}."
    if found.turn is None:
        return f"{lowest} It does not clearly rise after that, so there is little over-fitting."
    return (
        f"{lowest} With {most} inputs the training score has fallen from {score(train[best])} to "
        f"{score(train[-1])}, but the score on {cases} left out has risen to {score(unseen[-1])}. "
        "The further inputs only look useful."
    )


def _all_days(archive: Archive, setup: Setup) -> str:
    dates = small_samples.every_column(archive, setup).rows["date"]
    return days_of(archive, dates, months=[setup.months])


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
    labels = [item.label for item in found.inputs]
    answer = live_answer(
        "How steady are the weights of two correlated inputs?",
        sentence,
        [control],
        Table(at, held=found.coef),
        panels,
        numbers={"Draw": at}
        | {
            f"{title}: weight of {label}, log-odds per standard deviation": found.coef[name][:, j]
            for name, title in (("none", "No bound"), ("lasso", "Lasso"), ("ridge", "Ridge"))
            for j, label in enumerate(labels)
        },
        caption=caption(
            archive,
            setup,
            days=f"{len(at)} random draws of {small_samples.TWIN_DAYS} {archive.nouns.cases}, "
            f"from {_all_days(archive, setup)}",
            inputs=f"2 inputs ({'; '.join(labels)})",
            model=f"No bound, lasso at μ = {small_samples.TWIN_BOUNDS['lasso']} and ridge at "
            f"μ = {small_samples.TWIN_BOUNDS['ridge']}",
        ),
    )
    aside = (
        f"The two inputs' correlation is {found.correlation:.3f}, where 1 would be identical twins."
    )
    if found.made_up:
        aside = f"This data has no twins, so the second input is the first plus noise. {aside}"
    return Lesson(
        answer=answer,
        solution=_how_they_swing(found.coef, alone, names),
        preface=lesson_text.about_forecasts(found.inputs),
        aside=aside,
    )


def _how_they_swing(coef: dict[str, Array], alone: Array, names: list[str]) -> str:
    swings = []
    for name, how in (("none", "with no bound"), ("ridge", "with ridge")):
        if len(first := coef[name][np.isfinite(coef[name][:, 0]), 0]):
            low, high = formatted(first.min(), "f2"), formatted(first.max(), "f2")
            swings.append(f"from {low} to {high} {how}")
    swing = f"The weight of “{names[0]}” runs {', and '.join(swings)}."
    picks, draws = np.count_nonzero(alone, axis=0), len(coef["lasso"])
    if not picks.any():
        return f"{swing} Here the lasso never keeps just one of the two."
    if not picks.all():
        return (
            f"{swing} In {picks.max()} of {draws} draws the lasso keeps only "
            f"“{names[picks.argmax()]}”, and it never keeps the other alone."
        )
    return (
        f"{swing} The lasso changes its mind: it keeps only that input in {picks[0]} of {draws} "
        f"draws, and only “{names[1]}” in {picks[1]}. An input that it drops may be no worse than "
        "the twin that it keeps."
    )


def _piles(alone: Array) -> list[Dots]:
    """The fits that keep the same one input lie on top of each other, so they are counted."""
    piles = []
    for own in (alone[alone[:, column] != 0] for column in (1, 0)):
        if len(own):
            x, y = own.mean(axis=0)
            label = Label(counted(len(own), "draw"), side="below" if x else "above")
            piles.append(Dots(x=x, y=y, colour=RED, label=label))
    return piles
