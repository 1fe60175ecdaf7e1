"""Verify's answer about a saved model: whether it still holds, and since when it does not."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from logitcore.answers.answer import Answer, Term
from logitcore.answers.caption import caption, days_of, score_of
from logitcore.answers.gather import gather
from logitcore.answers.verify.promise import sentence
from logitcore.answers.view import View
from logitcore.archives import Archive
from logitcore.drawing.live import Axis, Chart, Label, Line, Mark, Rule, Still
from logitcore.drawing.palette import BLUE, GREY, ORANGE, RED
from logitcore.inputs.setup import Setup
from logitcore.models.saved import SavedModel
from logitcore.studies.later_verification import LaterVerification, verify_saved_at
from logitcore.validation.measure import Measure

EXCESS, EVIDENCE = "Events beyond those expected", "Evidence ÷ its limit"
FINE_PRINT = (
    Term(
        "The upper line",
        "adds up the events that came, less the model's chances. It wanders about level while the "
        "model holds, falls where its chances are too high, and rises where they are too low.",
    ),
    Term(
        "The lower line",
        "is the strongest evidence so far that the latest weeks, months or years were off: chances "
        "too high, too low or too sure. Above 1 the verdict is no. The limit allows for persistent "
        "weather, a short training record, seasons that the model never saw, and daily looks.",
    ),
    Term(
        "Yes",
        "rules out odds that are off by a factor of three throughout, but not every small fault. "
        "Skill alone gives a no only where a year or more lies clearly below the promise.",
    ),
    "The data is used as it was loaded. The command verify reads files as the model's own were "
    "read.",
)


def view(archive: Archive, setup: Setup, models: Sequence[SavedModel], measure: Measure) -> View:
    """An answer for each of the models that is for the set-up's place."""
    found, _ = verify_saved_at(archive, setup, models, measure)
    answers = [answer(archive, setup, one) for one in found]
    warnings = [warning for one in found for warning in one.warnings]
    return gather("Verify", archive, replace(setup, event=found[0].model.event), answers, warnings)


def answer(archive: Archive, setup: Setup, found: LaterVerification) -> Answer:
    """The verdict, over a chart of the events' excess and of the evidence."""
    model, cases = found.model, found.cases
    dates, p = cases.rows["date"], found.forecast.probability
    along = {"Date": dates.dt.date.to_numpy()} if cases.dated else {"Row": dates.index + 1}
    table = pd.DataFrame(
        {
            **along,
            "Probability, %": 100 * p,
            "Event": cases.y.astype(int),
            EXCESS: (cases.y - p).cumsum(),
            EVIDENCE: np.max(list(found.monitoring.evidence.values()), axis=0),
        }
    )
    period = f", {model.trained[0]} to {model.trained[1]}" if model.trained else ""
    return Answer(
        f"Does the saved model of {model.event_name} still hold?",
        sentence(found),
        _figure(found, table),
        table,
        caption(
            archive,
            replace(setup, event=model.event),
            days=days_of(archive, dates, kind="new", months=[setup.months]),
            model=f"Saved model, trained on {model.days:,} {cases.nouns.cases}{period}",
            score=score_of(model.score, "the base rate of training"),
            also=found.notes,
        ),
        FINE_PRINT,
    )


def _figure(found: LaterVerification, table: pd.DataFrame) -> Still:
    dates, alarm = found.cases.rows["date"], found.monitoring.alarm
    if found.cases.dated:
        x = (dates - dates.iloc[0]).dt.days.to_numpy(dtype=float)
        axis, label = _calendar(dates.iloc[0], dates.iloc[-1]), "Date"
    else:
        x = np.arange(1.0, len(dates) + 1)
        axis, label = Axis(range=[0, len(dates)]), "New rows, in a random order"
    upper: list[Mark] = [Line(x=x, y=table[EXCESS].to_numpy(), colour=BLUE, sparse=True)]
    lower: list[Mark] = [
        Rule(y=1, colour=GREY, dash="dash", label=Label("Limit of chance")),
        Line(x=x, y=table[EVIDENCE].to_numpy(), colour=ORANGE, sparse=True),
    ]
    if alarm and found.cases.dated:
        for marks, day, words in (
            (upper, alarm.since, "Off from about"),
            (lower, alarm.raised, "Alarm on"),
        ):
            said = Label(f"{words} {dates.iloc[day]:%Y-%m-%d}")
            marks.append(Rule(x=x[day], colour=RED, dash="dot", label=said))
    excess = Axis(label="Excess of events", name=EXCESS, include=[-5, 5], margin=4.6)
    evidence = Axis(label=EVIDENCE, include=[0, 1.3], margin=4.6)
    charts = [
        Chart(title=EXCESS, x=replace(axis, ticks=[], names=None), y=excess, marks=upper),
        Chart(title=EVIDENCE, x=axis, y=evidence, marks=lower),
    ]
    return Still(charts=charts, heights=[200, 180], x_label=label)


def _calendar(first: pd.Timestamp, last: pd.Timestamp) -> Axis:
    """An axis in days from `first`, with ticks at the starts of years, months or weeks."""
    days = (last - first).days
    steps = ((1100, "YS", "%Y"), (400, "QS", "%b %Y"), (90, "MS", "%b %Y"), (14, "7D", "%Y-%m-%d"))
    step, form = next(((s, f) for least, s, f in steps if days > least), ("D", "%Y-%m-%d"))
    ticks = pd.date_range(first.normalize(), last, freq=step)
    return Axis(
        range=[0, max(days, 1)],
        ticks=(ticks - first.normalize()).days.tolist(),
        names=ticks.strftime(form).tolist(),
    )
