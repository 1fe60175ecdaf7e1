"""The answer of a week, and the sentences on its training and its weak spots."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from logitcore.answers.answer import Answer
from logitcore.answers.caption import caption, days_of, in_words, inputs_of, score_of
from logitcore.answers.forecast import figures
from logitcore.archives import Archive
from logitcore.drawing.text import percent
from logitcore.inputs import sets
from logitcore.inputs.periods import period_label
from logitcore.inputs.setup import Event
from logitcore.studies import forecast
from logitcore.studies.forecast import Day
from logitcore.validation.tuning import Tuning
from logitcore.words import with_unit

VERDICTS = {"unclear": "not clearly better"}


def answer(
    archive: Archive, days: Sequence[Day], events: Sequence[Event], tuning: Tuning, live: bool
) -> Answer:
    """These days' probabilities of the `events`. `live` is whether the days are still to come."""
    events = [event for event in days[0].chances if event in events]
    named = days[0].setup.event.describe(archive)
    if len(days) == 1:
        chance = days[0].chance
        question = "How does the day compare with the usual?"
        sentence = (
            f"The chance of {named} {'is' if live else 'was'} {percent(chance.probability)}, "
            f"against a usual {percent(chance.usual)}."
        )
        figure = figures.one_day(archive, days[0], events)
    else:
        least, *_, most = sorted(days, key=lambda day: day.chance.probability)
        low, high = (percent(day.chance.probability) for day in (least, most))
        spread = f"highest on {most.name} ({high}) and lowest on {least.name} ({low})"
        question = "On which days is it likely?"
        if forecast.usual_events(archive):
            question = "When is rain likely, and how much?"
        sentence = f"The chance of {named} is {spread if low != high else f'{low} on every day'}."
        figure = figures.week(archive, days, events)
    table = pd.DataFrame([_row(archive, day, event) for day in days for event in events])
    return Answer(
        question,
        sentence,
        figure,
        table.dropna(axis="columns", how="all"),
        _caption(archive, days, events, tuning, live),
        _fine_print(days),
    )


def cautions(archive: Archive, days: Sequence[Day], events: Sequence[Event]) -> list[str]:
    """Sentences on where these days' numbers are not to be taken at their word."""
    sentences = forecast.cautions(archive, days, events)
    if moved := [day for day in days if day.chance.moved]:
        changes = ", ".join(
            f"{day.name} from {percent(day.chance.own)} to {percent(day.chance.probability)}"
            for day in moved
        )
        sentences.append(
            "Each threshold has its own model, and a higher one must not be more likely to be "
            f"exceeded than a lower one. To keep that order, the chance was moved on {changes}. "
            "What if shows it before this move."
        )
    if len(archive.leads(days[0].setup.station)) == 1:
        lead = f"one lead time, {days[0].setup.lead} h" if archive.has_leads else "no lead times"
        sentences.append(f"This data has {lead}, so a forecast covers one day and not a week.")
    return sentences


def training(archive: Archive, days: Sequence[Day], tuning: Tuning, notes: Sequence[str]) -> str:
    """How the models were trained. It ends with these `notes` of the first day's."""
    setup, counts = days[0].setup, sorted({day.days for day in days})
    many = f"{counts[0]:,}" + (f" to {counts[-1]:,}" if len(counts) > 1 else "")
    name = sets.set_title(archive, setup.inputs).partition(":")[0]
    inputs = "those that you picked" if setup.only else f"the set “{name}”"
    sentences = [
        "Each lead time and threshold has its own model, which learned from "
        f"{many} days ({period_label(setup)}). The usual chance and the skill come from the same "
        f"days. The inputs are {inputs}, and the fit is a {_model(archive, days[0], tuning)}."
    ]
    if notes and len(days) > 1:
        sentences.append(f"At {setup.lead} h:")
    return " ".join([*sentences, *notes])


def _model(archive: Archive, day: Day, tuning: Tuning) -> str:
    model = in_words(tuning, archive.nouns)
    if tuning.bound == "auto" or len(day.chances) == 1:
        return model
    own = day.setup.event.describe(archive)
    return f"{model} for {own}, and with the recommended bound for the other thresholds"


def _caption(
    archive: Archive, days: Sequence[Day], events: Sequence[Event], tuning: Tuning, live: bool
) -> str:
    fullest = max(days, key=lambda day: day.inputs).setup
    dates = " to ".join(dict.fromkeys(f"{day.date:%Y-%m-%d}" for day in (days[0], days[-1])))
    is_rough = any(np.isnan(day.chances[event].own) for day in days for event in events)
    rough = "A threshold with too few events has no model of its own" if is_rough else ""
    trained_on = [day.trained_on for day in days]
    return caption(
        archive,
        [replace(day.setup, event=event) for day in days for event in events],
        days=days_of(archive, *trained_on, kind="training", months=[fullest.months]),
        inputs=inputs_of(archive, fullest, *(day.inputs for day in days)),
        model=f"For each lead and threshold, a {_model(archive, days[0], tuning)}",
        score=score_of("ignorance", "climatology or its seasonal form, whichever scores better"),
        also=[
            "“Usual” is seasonal climatology",
            rough,
            f"Forecast for {dates}" if live else f"As it would have been forecast for {dates}",
        ],
    )


def _fine_print(days: Sequence[Day]) -> list[str]:
    paragraphs = [
        "“Usual” is the event's chance at this time of year. Skill is the gain in score over it on "
        "training days that the fit did not see: 0 % is none, and 100 % is perfect. Its range is a "
        "95 % interval.",
        "The usual chance already knows the season, so the model gets no credit for that. Its "
        "skill here can therefore be lower than on Explore.",
    ]
    if sources := dict.fromkeys(day.raw.source for day in days if day.raw):
        paragraphs.append(
            "“Raw” is the weather model's own forecast, before it is turned into a probability: "
            f"{' or '.join(sources)}."
        )
    return paragraphs


def _row(archive: Archive, day: Day, event: Event) -> dict[str, object]:
    """None stands for what the data does not have."""
    chance, raw = day.chances[event], day.raw
    shares = {
        "Probability": chance.probability,
        "Usual chance": chance.usual,
        "Skill over usual": chance.skill.value,
        "Skill, low": chance.skill.low,
        "Skill, high": chance.skill.high,
    }
    members = raw.members if raw else np.empty(0)
    happened = "yes" if event.happens(np.array([day.obs]))[0] else "no"
    unit = archive.about(archive.observed).unit
    return {
        "Date": f"{day.date:%Y-%m-%d %H:%M}".removesuffix(" 00:00"),
        "Lead time, h": day.setup.lead if archive.has_leads else None,
        "Event": event.describe(archive),
        **{f"{name}, %": round(100 * share, 4) for name, share in shares.items()},
        "Against usual": VERDICTS.get(chance.verdict, chance.verdict),
        **({with_unit("Raw forecast", raw.unit): float(f"{raw.value:.6g}")} if raw else {}),
        "Runs saying yes": int(event.happens(members).sum()) if members.size else None,
        "Runs": members.size or None,
        with_unit("Observed", unit): day.obs,
        "Happened": None if np.isnan(day.obs) else happened,
        "Training days": day.days,
        "Training days with the event": chance.events,
        "Before ordering the thresholds, %": round(100 * chance.own, 4) if chance.moved else None,
        "Inputs more extreme than in training": day.beyond or None,
    }
