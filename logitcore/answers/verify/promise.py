"""The sentence on whether a saved model still does what it promised. It needs no drawing."""

from dataclasses import replace

import numpy as np

from logitcore.studies.later_verification import LaterVerification, skill_of
from logitcore.studies.monitoring import TOO_SURE, Alarm
from logitcore.validation.sample_size import FEWEST_DAYS
from logitcore.words import points, span


def sentence(found: LaterVerification) -> str:
    """The verdict with its reason, and the skill beside the promise."""
    y, nouns, skill = found.cases.y, found.cases.nouns, _skill(found)
    days = f"{len(y):,} new {nouns.case if len(y) == 1 else nouns.cases}"
    if alarm := found.monitoring.alarm:
        return f"No: {_fault(found, alarm)}; on all {days} {skill}."
    if found.holds == "no":
        return f"No, it has clearly less skill than it promised: on {days} {skill}."
    counts = _counts(found, slice(None))
    if found.holds == "yes":
        return f"Yes, it still does what it promised: on {days} {counts}, and {skill}."
    if found.cases.warnings:
        why = "Unclear, since training rows seem to be among them"
    elif len(y) < FEWEST_DAYS:
        why = f"Too few {nouns.cases} to tell"
    elif found.is_too_short:
        why = f"Too few {nouns.cases} {'with' if y.mean() < 0.5 else 'without'} the event to tell"
    elif found.has_less_skill:
        why = "Unclear, since the skill is low, but that may be the season"
    else:
        why = f"No fault is proven, but these {nouns.cases} cannot rule out a large one"
    return f"{why}: on {days} {counts}, and {skill}."


def _fault(found: LaterVerification, alarm: Alarm) -> str:
    dates, when, part = found.cases.rows["date"], "", slice(None)
    if found.cases.dated:
        part = slice(alarm.since, alarm.until + 1)
        since, until = (f"{dates.iloc[day]:%Y-%m-%d}" for day in (alarm.since, alarm.until))
        is_over = alarm.until < len(dates) - 1
        when = f"from about {since} {f'to {until} ' if is_over else 'onwards, '}"
    if alarm.fault != TOO_SURE:
        return f"{when}its chances were {alarm.fault}, as {_counts(found, part)}"
    forecast = found.forecast.take(np.arange(len(dates))[part])
    # A score is linear in the outcome, so probabilities as outcomes give the expected one.
    expected = replace(forecast, y=forecast.probability).daily_skill().mean()
    return (
        f"{when}its chances were too sure, with a skill of {points(forecast.daily_skill().mean())} "
        f"where they implied {points(expected)}"
    )


def _counts(found: LaterVerification, part: slice) -> str:
    came, expected = found.cases.y[part].sum(), found.forecast.probability[part].sum()
    times = "once" if came == 1 else f"{came:,.0f} times"
    return f"the event came {times} where it expected {expected:,.{int(expected < 10)}f}"


def _skill(found: LaterVerification) -> str:
    """Such as "its skill is 41 % (35 to 46 %), for a promised 43 %"."""
    value, low, high = skill_of(found.forecast)
    said = f"its skill is {points(value)}" + ("" if np.isnan(low) else f" ({span(low, high)})")
    if promised := found.model.promised:
        said += f" for a promised {points(promised.value)}"
    yardstick = found.yardstick
    if yardstick.forecast or yardstick.score != found.model.score:
        value, low, high = skill_of(yardstick.on(found.forecast))
        said += (
            f", or {points(value)} ({span(low, high)}) against {yardstick.reference.phrase} in "
            f"the {yardstick.score.title()} score"
        )
    return said
