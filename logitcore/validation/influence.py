"""The warning that a single day decides a skill."""

import numpy as np
from numpy.typing import ArrayLike

from logitcore.archives.layout import case_name
from logitcore.inputs.data_warnings import FEW_EVENTS
from logitcore.validation.held_out import HeldOut
from logitcore.validation.sample_size import rarer_count
from logitcore.words import Nouns, points

LARGE_PART = 0.05  # of a score
LARGE_CHANGE = 0.05  # of skill
NEAR_PERFECT = 0.85  # of skill: beyond it, any one miss is much of the little score left
ALONE = 2.5  # times the change that any other day makes. Each of a few events counts for much.


def one_day_warning(held_out: HeldOut, dates: ArrayLike, nouns: Nouns) -> str | None:
    """A warning that names the day, if one makes a large part of a score and moves the skill.

    `dates` are those of the held-out days: after `Yardstick.on`, only the yardstick's `days`.
    """
    dates, scores = np.asarray(dates), np.array([held_out.scores(), held_out.reference_scores()])
    if len(dates) != len(held_out.y):
        raise ValueError(f"Got {len(dates)} dates for {len(held_out.y)} held-out days.")
    if rarer_count(held_out.y) < FEW_EVENTS or not np.isfinite(scores).all():
        return None  # Other warnings say that there is no skill to tell.
    totals = scores.sum(axis=1, keepdims=True)
    rest = totals - scores
    if not (totals.all() and rest[1].all()):
        return None
    skill, without = 1 - totals[0, 0] / totals[1, 0], 1 - rest[0] / rest[1]
    changes = np.abs(without - skill)
    second, day = np.argsort(changes)[-2:]
    own, reference = scores[:, day] / totals[:, 0]
    if changes[day] < max(LARGE_CHANGE, ALONE * changes[second]):
        return None
    if max(own, reference) < LARGE_PART or max(skill, without[day]) < -1:
        return None
    if min(skill, without[day]) > NEAR_PERFECT:
        return None
    whose = "the forecast's" if own > reference else "the reference's"
    return (
        f"One {nouns.case}, {case_name(dates[day], held_out.dated)}, makes "
        f"{points(max(own, reference))} of {whose} score. Without it the skill would be "
        f"{points(without[day])}, not {points(skill)}. Check that {nouns.case}'s data."
    )


def one_day_note(held_out: HeldOut, dates: ArrayLike) -> list[str]:
    """`one_day_warning` as a list, which is empty if there is none."""
    return list(filter(None, [one_day_warning(held_out, dates, Nouns.of(held_out.dated))]))
