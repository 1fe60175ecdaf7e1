"""A lesson: the answer that a part of Learn shows, with the words that depend on its numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from logitcore.answers.answer import Answer
from logitcore.archives import Archive
from logitcore.drawing.live import Axis, Control, Panel, Scene, Sentence, Table
from logitcore.drawing.live.spoken import formatted, spoken
from logitcore.inputs.input_selection import changes
from logitcore.inputs.setup import Setup

SCORE_AXIS = Axis(label="Score (smaller is better)")


@dataclass(frozen=True, kw_only=True)
class Lesson:
    """One picture of a part. Its words are plain text."""

    answer: Answer
    solution: str
    """The answer to the task, from the picture's own numbers."""
    task: str = ""
    """In place of the part's, where the picture has other controls."""
    preface: str = ""
    """To read before the picture."""
    aside: str = ""
    """To read after the picture."""


def live_answer(
    question: str,
    sentence: Sentence,
    controls: Sequence[Control],
    table: Table,
    panels: Sequence[Panel],
    *,
    numbers: dict[str, Any],
    caption: str,
) -> Answer:
    """The answer whose figure is a lesson's scene. `numbers` are its table's columns."""
    scene = Scene.lesson(sentence, controls, table, panels)
    said = spoken(sentence, _at_start(controls, table))
    return Answer(question, said, scene, pd.DataFrame(numbers), caption)


def _at_start(controls: Sequence[Control], table: Table) -> dict[str, Any]:
    """The table's row on which the controls start. A lesson never starts between two rows."""
    position = controls[0].value
    if len(controls) > 1:
        position = 0
        for control in controls:
            (low, high), step = control.range, control.step or 1
            stops = round((high - low) / step) + 1
            position = position * stops + round((control.value - low) / step)
    row = int(np.abs(table.at - position).argmin())
    columns = {**table.linear, **table.held}
    return {"position": position} | {name: column[row] for name, column in columns.items()}


def knocked_out(archive: Archive, setup: Setup) -> str:
    """Such as "without Pressure", for the caption of a lesson that takes the data's own columns."""
    return changes(archive, setup.with_set("all"), brief=False)


def score(value: float) -> str:
    """A score, written as a scene's sentence writes it."""
    return formatted(value, "f3")


def bound(mu: float) -> str:
    """Such as "μ = 1.25", written as the slider writes it."""
    return f"μ = {formatted(mu, 'sig')}"


def counted(count: int, noun: str) -> str:
    """Such as "1 input" or "54 inputs"."""
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"
