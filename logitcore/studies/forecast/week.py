"""The days of one run as a table, with what a reader should know of them."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive, Run
from logitcore.archives.findings import prefixed
from logitcore.errors import InputError
from logitcore.inputs.data_warnings import FEW_EVENTS, notes_and_warnings
from logitcore.inputs.features import DAYS_A_YEAR
from logitcore.inputs.setup import Event, Setup
from logitcore.studies.forecast import runs
from logitcore.studies.forecast.days import Day, forecast_day
from logitcore.validation.tuning import RECOMMENDED_TUNING, Tuning

COLUMNS = [
    *("station", "date", "lead_h", "threshold", "probability", "climatology", "skill"),
    *("skill_low", "skill_high", "verdict", "side", "raw", "raw_share", "beyond_training"),
    *("n", "events", "obs"),
]


def forecast_at(
    archive: Archive,
    setup: Setup,
    events: Sequence[Event],
    first: date | None = None,
    tuning: Tuning = RECOMMENDED_TUNING,
) -> tuple[pd.DataFrame, list[str]]:
    """A week's `table` and notes. With no `first` day: the coming days, else a recent week."""
    planned, notes = plan_with_notes(archive, setup, first)
    days, refusals = [], []
    for one, when in planned:
        try:
            days.append(forecast_day(archive, one, when, tuning, tuple(events)))
        except InputError as error:
            refusals.append(error.retold())
    if not days:
        raise refusals[0]
    notes.append(f"Trained on days up to {max(day.setup.end or date.min for day in days)}.")
    notes += [prefixed("Left out: ", refusal) for refusal in refusals]
    notes += cautions(archive, days, events)
    warnings = [warning for day in days for warning in day.warnings]
    return table(days, events), notes + notes_and_warnings([], warnings)


def plan_with_notes(
    archive: Archive, setup: Setup, first: date | None
) -> tuple[list[tuple[Setup, datetime]], list[str]]:
    """The plan of `forecast_at`, and sentences on which week it is."""
    if archive.run and not first:
        return runs.coming(archive, setup), [run_in_words(archive.run), *archive.run.notes]
    first = first or runs.recent_week(archive, setup.station, setup.months)[1]
    planned = runs.plan(archive, setup, first)
    said = f"{setup.station}: the week from {first}, as it would have been forecast then."
    return planned, [said, *runs.gaps(archive, planned)]


def table(days: Sequence[Day], events: Sequence[Event]) -> pd.DataFrame:
    """COLUMNS, with a row for each of these days and events."""
    rows = [
        (
            *(day.setup.station, day.date, day.setup.lead, event.threshold),
            *(chance.probability, chance.usual, *chance.skill, chance.verdict),
            "below" if event.below else "above",
            *((day.raw.value, day.raw.share(event)) if day.raw else (np.nan, np.nan)),
            *(day.beyond, day.days, chance.events, day.obs),
        )
        for day in days
        for event, chance in day.chances.items()
        if event in events
    ]
    digits = ("probability", "climatology", "skill", "skill_low", "skill_high", "raw", "raw_share")
    return pd.DataFrame(rows, columns=COLUMNS).round(dict.fromkeys(digits, 4))


def run_in_words(run: Run, now: datetime | None = None) -> str:
    """A sentence with the newest run's time and age."""
    hours = max(runs.age(run, now).total_seconds(), 0) // 3600
    age = f"{hours:.0f} h" if hours < 72 else f"{hours // 24:.0f} days"
    when = f"{run.issued:%Y-%m-%d %H:%M} UTC"
    source = f"runs up to {when}, the newest" if run.with_earlier_runs else f"the run of {when},"
    if runs.is_old(run, now):
        return (
            f"An old forecast, not today's: from {source} {age} old. Days that are over are left "
            "out."
        )
    return f"From {source} {age} old."


def cautions(archive: Archive, days: Sequence[Day], events: Sequence[Event]) -> list[str]:
    """Sentences on where the numbers are not to be taken at their word, one for each cause."""
    shown = [event for event in days[0].chances if event in events]

    def where(verdict: str) -> str:
        def found(event: Event) -> str:
            return _dates(days, lambda day: day.chances[event].verdict == verdict)

        groups: dict[str, list[Event]] = {}
        for event in filter(found, shown):
            groups.setdefault(found(event), []).append(event)
        return "; ".join(f"{_events(archive, same)} {dates}" for dates, same in groups.items())

    def inputs(named: Callable[[Day], str]) -> str:
        names = dict.fromkeys(name for day in days for name in named(day).split("; ") if name)
        return f"{_dates(days, named)} ({'; '.join(list(names)[:4])})" if names else ""

    sentences = {
        "The model is no better than the usual chance (climatology) for {}.": where("no better"),
        "The model is not clearly better than the usual chance for {}. It may have skill there, "
        "but these days cannot show it.": where("unclear"),
        f"There are too few events to learn from for {{}}: fewer than {FEW_EVENTS} days had the "
        "event, or were without it. These probabilities are rough, and their skill is unknown. "
        "They are scaled from a commoner threshold where there is one.": where("too few events"),
        "Inputs are more extreme than on any training day {}. The model has to go beyond what it "
        "has seen (extrapolate).": inputs(lambda day: day.beyond),
        "The run lacks inputs {}, so the model there is fitted without them.": inputs(
            lambda day: day.lacking
        ),
    }
    said = [sentence.format(found) for sentence, found in sentences.items() if found]
    if max(day.days for day in days) < DAYS_A_YEAR * (len(days[0].setup.months) or 12) / 12:
        said.append(
            "With under a year to learn from, the usual chance says little of the time of year."
        )
    return said


def _dates(days: Sequence[Day], holds: Callable[[Day], object]) -> str:
    marks = [bool(holds(day)) for day in days]
    names = [day.name for day in days if holds(day)]
    if len(names) > 1 and all(marks):
        return "on all days"
    if len(names) > 2 and marks == sorted(marks):
        return f"from {names[0]} on"
    return f"on {', '.join(dict.fromkeys(names))}" if names else ""


def _events(archive: Archive, events: Iterable[Event]) -> str:
    """Such as "rain above 5 mm, 10 mm"."""
    first, *others = (event.describe(archive) for event in events)
    stem = first.rpartition(" above ")[0] + " above "
    return ", ".join([first, *(name.removeprefix(stem) for name in others)])
