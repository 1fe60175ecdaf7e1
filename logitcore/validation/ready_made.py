"""Columns of ready-made probabilities, and the event that each is for."""

import re

import numpy as np

from logitcore.archives.archive import Archive
from logitcore.inputs.cases import Cases
from logitcore.inputs.features import Array
from logitcore.inputs.setup import Event
from logitcore.words import listed

_NUMBER = r"(\d+(?:[.p]\d+)?)"
_STATED = re.compile(
    rf"(?:^|_)(?:(gt|above|over|lt|below|under)_?{_NUMBER}(?:mm)?|{_NUMBER}_?mm)(?:_|$)"
)


def stated_event(column: str) -> Event | None:
    """That of a name such as pop_10mm, pop_gt0.2 or pop_below_0."""
    if not (match := _STATED.search(column.lower())):
        return None
    threshold = float((match[2] or match[3]).replace("p", "."))
    return Event(threshold, below=match[1] in ("lt", "below", "under"))


def probabilities(
    archive: Archive, event: Event, cases: Cases
) -> tuple[dict[str, Array], list[str]]:
    """The columns that may be scored against the event; and what was assumed or left out."""
    found, notes, assumed = {}, [], []
    others: dict[Event, list[str]] = {}
    for column, title in archive.rivals.items():
        p, stated = cases.rows[column].to_numpy(), stated_event(column)
        if title != column:
            stated = Event(archive.usual_threshold)
        if stated and (stated.happens(cases.rows["obs"].to_numpy()) != cases.y).any():
            others.setdefault(stated, []).append(column)
            continue
        per_cent = (p > 1.5).sum() > ((p > 0) & (p < 1)).sum() / 100
        whole = 100 if per_cent else 1
        if (beyond := p[(p < -1e-6) | (p > whole + 1e-6)]).size:
            notes.append(
                f"{column} is not shown: {beyond[0]:g} is no probability. Give values from 0 to 1, "
                "or in per cent, and leave missing ones empty."
            )
            continue
        if per_cent:
            notes.append(f"{column} runs to {np.nanmax(p):g}, so it is read as per cent.")
        found[column] = np.clip(p / whole, 0, 1)
        assumed += [] if stated else [column]
    for stated, columns in others.items():
        notes.append(f"Not shown, being for {stated.describe(archive)}: {listed(columns)}.")
    if assumed:
        notes.append(
            f"Assumed to be probabilities of {event.describe(archive)}: "
            f"{listed(assumed)}. For another event their scores mean nothing; "
            "a name such as pop_above_10 states it."
        )
    return found, notes
