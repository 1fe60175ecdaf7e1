"""The board's answer: one day's probability, its reasons, and what the dials make of it."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from typing import Any
from urllib.parse import quote

import pandas as pd

from logitcore.answers.answer import Answer
from logitcore.answers.what_if.figures import model_caption
from logitcore.archives import Archive
from logitcore.drawing.dials import Board
from logitcore.drawing.text import percent
from logitcore.inputs.cases import select_cases
from logitcore.inputs.periods import in_months, months_label
from logitcore.inputs.setup import Setup
from logitcore.inputs.variable_groups import Groups
from logitcore.models.model import Model
from logitcore.studies import what_if
from logitcore.studies.cache import cached
from logitcore.words import joined

EPOCH = date(1970, 1, 1)
MOVED = {"run": "The dials move the run only", "ensemble": "The dials move the ensemble only"}


def answer(
    archive: Archive,
    setup: Setup,
    model: Model,
    day: pd.DataFrame,
    described: Mapping[str, Any],
    changes: what_if.Changes,
    move: str,
) -> Answer:
    """The answer for the one-row `day`, on the board that `board_data.describe` has `described`."""
    words, position = described["words"], position_of(changes)
    steps = what_if.dial_steps(archive, model, day, *changes)
    by_key = {key_of(dial): step for dial, step in steps.items()}
    moved = [
        (_how_far(dial, position[dial["key"]]), by_key[dial["key"]])
        for dial in described["dials"]
        if dial["key"] in by_key
    ]
    before = model.predict(day)[0]
    after = model.predict(what_if.perturbed_day(archive, day, *changes))[0]
    base_rate, reasons = what_if.probability_attributions(
        model, cached(select_cases, archive, setup), day
    )
    variables = dict.fromkeys(item.variable for item in what_if.active_inputs(model))
    lines: dict[tuple[str, str], float] = {}  # by label, and by variable unless it has a group
    members: dict[str, list[str]] = {}
    for variable, about in zip(variables, described["model"]["variables"], strict=True):
        line = (about["group"], "") if about["group"] else (about["label"], variable)
        lines[line] = lines.get(line, 0) + reasons[variable]
        if about["group"]:
            members.setdefault(about["group"], []).append(about["family"] or about["label"])
    grouped = [f"“{group}” is {joined(list(dict.fromkeys(own)))}" for group, own in members.items()]
    rows = [
        (words["usual"], 100 * base_rate, None),
        *((label, None, 100 * step) for (label, _), step in lines.items()),
        (words["before"], 100 * before, None),
    ]
    changed = ""
    if moved:
        rows += [(text, None, 100 * step) for text, step in moved]
        rows.append(("With your changes", 100 * after, None))
        changed = f" With changes ({'; '.join(text for text, _ in moved)}): {percent(after)}."
    if idle := [d["label"] for d in described["dials"] if d["unused"] and d["key"] in by_key]:
        changed += f" No effect in this model: {'; '.join(idle)}."
    case, name = archive.nouns.case, what_if.day_name(archive, day)
    sentence = f"{words['before']}: {percent(before)}.{changed} What happened: {words['outcome']}."
    remarks = " ".join(filter(None, [words["reference"], words["twins"]]))
    also = [f"{case.title()} shown: {name}", MOVED.get(move, ""), *grouped]
    return Answer(
        f"What is the probability {'on' if archive.dated else 'for row'} {name}, and why?",
        f"{sentence} {remarks}".strip(),
        Board(described, {key: position[key] for key in by_key}),
        pd.DataFrame(rows, columns=["Reason", "Probability, %", "Step, percentage points"]),
        model_caption(archive, setup, model, *also),
    )


def off_season(setup: Setup, day: pd.DataFrame) -> str:
    """A warning if the one-row `day` lies outside the model's months, or ""."""
    if in_months(day["date"], setup.months).all():
        return ""
    return (
        f"The model learned from {months_label(setup.months)} only, and may be far off on this day."
    )


def twins_of(
    archive: Archive, setup: Setup, model: Model, day: pd.DataFrame, groups: Groups
) -> what_if.Twins | None:
    """The near twins that cancel in the reasons for the one-row `day`, if any do."""
    _, steps = what_if.probability_attributions(model, cached(select_cases, archive, setup), day)
    return what_if.cancelling_twins(archive, setup, steps, groups)


def twins_sentence(archive: Archive, twins: what_if.Twins | None) -> str:
    """What to make of these twins' steps, or ""."""
    if twins is None:
        return ""
    up, down = (archive.about(name).label for name in (twins.raising, twins.lowering))
    more = len(twins.variables) - 2
    names = joined([up, down, f"{more} more"] if more else [up, down])
    net = f"{100 * twins.net:+z.0f}".replace("-", "−")
    return f"{names} are near twins that partly cancel. Trust only their sum, about {net} points."


def key_of(dial: what_if.Dial | str) -> str:
    """A dial's key in a board's position and in a link. "spread" and "date" are their own keys."""
    if isinstance(dial, str):
        return dial
    return f"{'level' if dial.is_plain else 'forecast'}.{quote(dial.name, safe='')}"


def position_of(changes: what_if.Changes) -> dict[str, float]:
    """The board's position for these changes. A date is in days since 1970."""
    position = {key_of(dial): level for dial, level in changes.levels.items()}
    if changes.spread != 1:
        position["spread"] = changes.spread
    if changes.when:
        position["date"] = (changes.when - EPOCH).days
    return position


def changes_at(position: Mapping[str, float], dials: Sequence[what_if.Dial]) -> what_if.Changes:
    """The changes that a board with these dials makes at this position."""
    levels = {dial: position[key_of(dial)] for dial in dials if key_of(dial) in position}
    when = as_date(position["date"]) if "date" in position else None
    return what_if.Changes(levels, position.get("spread", 1.0), when)


def as_date(days: float) -> date:
    """The date this many days after 1 January 1970."""
    return EPOCH + timedelta(days=days)


def _how_far(dial: Mapping[str, Any], value: float) -> str:
    """Such as "Pressure 1012 → 990 hPa". `howFar` of drawing/dials/dial_scale.js says the same."""
    return f"{dial['label']} {dial['own']} → {reading(dial, value)} {dial['unit']}".strip()


def reading(dial: Mapping[str, Any], value: float) -> str:
    """A value of one of a described board's dials, as the board writes it."""
    if dial["key"] == "date":
        return f"{as_date(value).day} {as_date(value):%b}"
    if dial.get("is_switch") and value in (0, 1):
        return "on" if value else "off"
    if float(f"{value:.8g}") != value:  # computed, as by ×2, and not typed
        value = float(f"{value:.{max(4, len(str(int(abs(value)))) + 1)}g}")
    return f"{value:z.8g}".replace("-", "−")
