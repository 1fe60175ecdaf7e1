"""The scenes of Learn's step 6: criteria for the bound μ, beside real refits."""

from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from logitcore.answers.caption import caption, days_of
from logitcore.answers.learn.lesson import (
    SCORE_AXIS,
    Lesson,
    bound,
    counted,
    knocked_out,
    live_answer,
    score,
)
from logitcore.archives import Archive
from logitcore.drawing.live import (
    CURSOR,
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
    Slot,
    Table,
)
from logitcore.drawing.palette import BLUE, GREEN, ORANGE, VIOLET
from logitcore.errors import InputError
from logitcore.inputs.features import Array
from logitcore.inputs.setup import Setup
from logitcore.studies.cache import cached
from logitcore.studies.lessons import small_samples
from logitcore.words import joined

CLEAR_REGRET = 0.03  # in the score
CRITERIA = {
    "real": ("leave-one-out", GREEN),
    "formula": ("formula", ORANGE),
    "half_aic": ("AIC", VIOLET),
    "folds": ("ten folds", BLUE),
}
QUESTIONS = {
    "real": "Which bound is best?",
    "formula": "Can one fit find the best bound?",
    "half_aic": "Does AIC find the best bound?",
    "folds": "Which bound does each method pick?",
}
ESTIMATES = {"formula": "The formula says", "half_aic": "AIC says", "folds": "Ten folds say"}


class Refits(NamedTuple):
    """The slow part of a scene, as calls of a cached function."""

    doing: str
    function: Callable[..., tuple[Array, float]]
    calls: Sequence[tuple[Hashable, ...]]


def refits(archive: Archive, setup: Setup, case: str | None) -> Refits:
    """The refits without each day, ten to a call. With no `case`, there are many inputs."""
    many = case != "few"
    days = len(cached(small_samples.selection_criteria, archive, setup, many).cases.y)
    calls = [(range(first, min(first + 10, days)), setup, many) for first in range(0, days, 10)]
    return Refits(f"Refitting without each {archive.nouns.case}", _refit, calls)


def _refit(archive: Archive, days: range, setup: Setup, many: bool) -> tuple[Array, float]:
    return small_samples.exact_leave_one_out(
        cached(small_samples.selection_criteria, archive, setup, many), days
    )


def leave_one_out_scene(archive: Archive, setup: Setup) -> Lesson:
    """Part 1: the score of hidden days over the bound."""
    found = _Criteria.of(archive, setup, "many")
    real, row = found.table["real"].to_numpy(), found.best("real")
    said = [f"The lowest point is at {found.pick('real')}, with a score of {score(real[row])}."]
    if row:
        said.append(f"At μ = 0 the fit uses no input, and scores {score(real[0])}.")
    else:
        said.append("Here no input helps: the fit is best with none.")
    if real[-1] - real[row] > CLEAR_REGRET:
        said.append(f"At the loosest bound it over-fits, and scores {score(real[-1])}.")
    else:
        said.append(
            "Even the loosest bound scores about as well, so here the fit hardly over-fits."
        )
    return found.lesson(["real"], " ".join(said))


def shortcut_scene(archive: Archive, setup: Setup) -> Lesson:
    """Part 2: the leave-one-out formula beside the refits."""
    found = _Criteria.of(archive, setup, "many")
    slow, quick = found.seconds["real"], found.seconds["formula"]
    times = f"The formula took {_seconds(quick)}, and the refits {_seconds(slow)}."
    return found.lesson(["real", "formula"], f"{found.verdict('formula', 'The formula')} {times}")


def aic_scene(archive: Archive, setup: Setup, case: str) -> Lesson:
    """Part 3: AIC beside the refits, in the `case` of "many" inputs or "few"."""
    found = _Criteria.of(archive, setup, case)
    return found.lesson(["real", "half_aic"], f"{found.opening} {found.verdict('half_aic', 'AIC')}")


def folds_scene(archive: Archive, setup: Setup, case: str) -> Lesson:
    """Part 4: all four criteria, in the `case` of "many" inputs or "few"."""
    found = _Criteria.of(archive, setup, case)
    names = {
        "real": "leave-one-out",
        "formula": "the formula",
        "half_aic": "AIC",
        "folds": "ten folds",
    }
    picks = [f"{said} {found.pick(name)} ({found.earned(name)})" for name, said in names.items()]
    poor = [said for name, said in names.items() if found.regret(name) > CLEAR_REGRET]
    verdict = "All four choices are about equally good."
    if poor:
        verdict = f"The bound picked by {joined(poor)} is clearly worse than the best."
    solution = (
        f"{found.opening} these are the picks, each with the score of hidden "
        f"{archive.nouns.cases} there: {joined(picks)}. {verdict}"
    )
    return found.lesson(list(CRITERIA), solution)


def _seconds(seconds: float) -> str:
    return f"{float(f'{seconds:.2g}'):g} s"


@dataclass(frozen=True)
class _Criteria:
    """A sample's criteria, with the column "real" from the refits."""

    archive: Archive
    setup: Setup
    many: bool
    sample: small_samples.SelectionCriteria
    table: pd.DataFrame
    seconds: dict[str, float]
    hidden: int
    """How many days were hidden in turn: all, unless some refits failed."""

    @classmethod
    def of(cls, archive: Archive, setup: Setup, case: str) -> "_Criteria":
        many = case == "many"
        sample = cached(small_samples.selection_criteria, archive, setup, many)
        done = []
        for call in refits(archive, setup, case).calls:
            with suppress(InputError):  # The caption owns up to it.
                done.append(cached(_refit, archive, *call))
        if not done:
            raise InputError(f"The refits failed. Use more {archive.nouns.cases}.")
        real = np.vstack([scores for scores, _ in done])
        seconds = sample.seconds | {"real": sum(spent for _, spent in done)}
        table = sample.table.assign(real=real.mean(axis=0))
        return cls(archive, setup, many, sample, table, seconds, len(real))

    @property
    def opening(self) -> str:
        return f"With {counted(len(self.sample.cases.inputs), 'input')},"

    def best(self, name: str) -> int:
        return int(self.table[name].argmin())

    def pick(self, name: str) -> str:
        return bound(self.table["mu"][self.best(name)])

    def earned(self, name: str) -> str:
        return score(self.table["real"][self.best(name)])

    def regret(self, name: str) -> float:
        return float(self.table["real"][self.best(name)] - self.table["real"].min())

    def verdict(self, name: str, subject: str) -> str:
        """How a criterion's pick compares with that of the refits."""
        hidden = f"where hidden {self.archive.nouns.cases} score {self.earned(name)}"
        if self.best(name) == self.best("real"):
            return f"{subject} picks the same bound as leave-one-out: {self.pick(name)}, {hidden}."
        if self.regret(name) <= CLEAR_REGRET:
            fault = "about as good"
        elif self.best(name) > self.best("real"):
            fault = "too loose, so the fit over-fits"
        else:
            fault = "too tight, which holds the fit back"
        return (
            f"{subject} picks {self.pick(name)}, {hidden}. Leave-one-out picks "
            f"{self.pick('real')}, where they score {self.earned('real')}. "
            f"{subject}'s choice is {fault}."
        )

    def lesson(self, names: Sequence[str], solution: str) -> Lesson:
        """The picture of these criteria."""
        table, cases, nouns = self.table, self.sample.cases, self.archive.nouns
        mu = table["mu"].to_numpy()
        marks: list[Mark] = [CURSOR]
        for name in names:
            title, shade = CRITERIA[name]
            took = Label(f"{title}: {_seconds(self.seconds[name])}")
            marks.append(Line(x=mu, y=Column(name), colour=shade, width=3, label=took, name=title))
            x, y = mu[self.best(name)], table[name].min()
            marks.append(Dots(x=x, y=y, colour=shade, width=15, tip=f"The lowest point of {title}"))
        used = f"{len(cases.y)} {nouns.cases} with {counted(len(cases.inputs), 'input')}"
        if self.sample.random:
            used += f", {self.sample.random} of them random numbers"
        panel = Chart(
            title=QUESTIONS[names[-1]],
            note=f"Fitted on {used}. A dot marks a lowest point.",
            x=Axis.of_bound(mu[-1], warp=2).spelt_out(),
            y=replace(SCORE_AXIS, ceiling=1.5 * table["real"][0]),
            marks=marks,
        )
        control = Control(
            label="Bound μ",
            range=[0, mu[-1]],
            warp=panel.x.warp,
            value=mu[self.best("half_aic") if "half_aic" in names else len(mu) // 2],
            jumps=[
                Jump(CRITERIA[name][0], mu[self.best(name)], tip="Go to its lowest point")
                for name in names
            ],
            testid="mu-slider",
        )
        sentence: list[str | Slot] = [f"At this bound, hidden {nouns.cases} score "]
        sentence += [Slot(Now("real"), "f3"), "."]
        for name in names[1:]:
            sentence += [f" {ESTIMATES[name]} ", Slot(Now(name), "f3"), "."]
        days = days_of(self.archive, cases.rows["date"], months=[self.setup.months])
        failed = f"Refits failed, so only {self.hidden} {nouns.cases} were hidden"
        answer = live_answer(
            panel.title,
            sentence,
            [control],
            Table(mu, {name: table[name].to_numpy() for name in names}),
            [panel],
            numbers={"Bound μ": mu} | {f"Score by {CRITERIA[n][0]}, nats": table[n] for n in names},
            caption=caption(
                self.archive,
                self.setup,
                days=days.replace(f"{len(cases.y)} {nouns.cases}", used, 1),
                inputs=knocked_out(self.archive, self.setup),
                model="Lasso",
                score=f"Ignorance score, by {joined([CRITERIA[name][0] for name in names])}",
                also=[failed] if self.hidden < len(cases.y) else [],
            ),
        )
        preface = ""
        if "half_aic" in names and self.many and self.sample.periods > 1:
            preface = (
                f"We tried {self.sample.periods} sets of {nouns.cases}, and show the one on which "
                "AIC does worst, so that any fault is easy to see."
            )
        return Lesson(answer=answer, solution=solution, preface=preface)
