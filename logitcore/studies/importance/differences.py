"""The clear differences between the columns of a comparison."""

from collections.abc import Mapping
from itertools import permutations
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from logitcore.inputs.features import Array
from logitcore.inputs.setup import Setup
from logitcore.studies.importance.basis import Basis
from logitcore.studies.importance.change import Column, Key
from logitcore.studies.importance.contributions import NEGLIGIBLE, POOLED
from logitcore.validation.intervals import mean_interval

WHOLE: Key = ("", "whole")  # the skill
REST: Key = ("", "rest")  # the contributions of all variables but the main one
FALSE_ALARMS = 0.05
MOST_OF = 0.75  # of REST's change: a single variable that makes more is named in its place


class Difference(NamedTuple):
    """A share, WHOLE or REST that is clearly larger under one set-up than under another."""

    key: Key
    larger: Setup
    smaller: Setup


class Figure(NamedTuple):
    """A number of a column, which is the mean of its `daily` values."""

    value: float
    daily: Array
    sampling_error: float


def main_variable(columns: Mapping[Setup, Column]) -> str:
    """The one that contributes most, over all columns with clear skill; or ""."""
    totals: dict[str, float] = {}
    for column in columns.values():
        for share in column.contributions.variables if column.has_skill else ():
            totals[share.variable] = totals.get(share.variable, 0) + share.contribution.value
    return max(totals, key=totals.__getitem__, default="")


def figures(column: Column, main: str) -> dict[Key, Figure]:
    """What can be compared. A column without clear skill has no split to compare."""
    found = column.contributions
    known = {WHOLE: Figure(found.skill.value, found.basis.whole.daily_skill(), 0.0)}
    if not column.has_skill:
        return known
    for key, share in column.shares.items():
        if share.variable != POOLED:
            known[key] = Figure(share.contribution.value, share.daily, share.sampling_error)
    others = [share.daily for share in found.variables if share.variable != main]
    if len(others) > 1 and (main, "") in known:
        daily = np.sum(others, axis=0)
        known[REST] = Figure(float(daily.mean()), daily, known[main, ""].sampling_error)
    return known


def differences(columns: Mapping[Setup, Column]) -> list[Difference]:
    """The widest clear difference of WHOLE, REST and each variable (or else a part); widest first.

    Clear means that the gap survives Bonferroni's rule for all the pairs looked at. WHOLE, REST and
    the shares each get a third of the false alarms.
    """
    main = main_variable(columns)
    known = {setup: figures(column, main) for setup, column in columns.items()}
    gaps = {
        Difference(key, one, other): figure.value - known[other][key].value
        for one, other in permutations(known, 2)
        for key, figure in known[one].items()
        if key in known[other] and columns[one].has_skill
    }
    pairs = len(columns) * (len(columns) - 1)
    of_shares = sum(bool(difference.key[0]) for difference in gaps)
    widest: dict[str | Key, Difference] = {}
    for difference in sorted(gaps, key=lambda d: (all(d.key), -gaps[d])):
        key, *both = difference
        subject, tests = (key[0], of_shares) if key[0] else (key, pairs)
        if subject in widest or gaps[difference] < NEGLIGIBLE:
            continue
        larger, smaller = ((columns[one].contributions.basis, known[one][key]) for one in both)
        widening = ndtri(FALSE_ALARMS / 3 / tests) / ndtri(0.025)
        if larger[1].value > 0 and gaps[difference] > _margin(larger, smaller, widening):
            widest[subject] = difference
    lesser = [gaps[one] for one in widest.values() if one.key[0] not in ("", main)]
    if REST in widest and max(lesser, default=0) > MOST_OF * gaps[widest[REST]]:
        del widest[REST]
    return sorted(widest.values(), key=lambda difference: -gaps[difference])


def _margin(larger: tuple[Basis, Figure], smaller: tuple[Basis, Figure], widening: float) -> float:
    """The gap that chance can explain. The days that both columns have are paired."""
    both = (larger, smaller)
    dates, day = np.unique(np.concatenate([basis.dates for basis, _ in both]), return_inverse=True)
    pulls = np.concatenate([_pull(*larger), -_pull(*smaller)])
    rarer = min((basis.whole for basis, _ in both), key=lambda one: one.y.var() * len(one.y))
    daily = len(dates) * np.bincount(day, pulls).astype(float)
    _, low, high = mean_interval(daily, rarer.y, rarer.dated)
    # The interval of no gain at all holds the allowances for luck, sampled orders and shrinkage.
    of_larger, of_smaller = (
        basis.whole.long_run_interval(np.zeros(len(figure.daily)), figure.sampling_error)
        for basis, figure in both
    )
    half = max((high - low) / 2, np.hypot(of_larger.low, of_smaller.low))
    return float(widening * half + of_smaller.high + of_smaller.low)


def _pull(basis: Basis, figure: Figure) -> Array:
    """How far each day moves the figure, which is a ratio to the reference's mean score."""
    reference = basis.whole.reference_scores()
    return (figure.daily - figure.value * reference / reference.mean()) / len(reference)
