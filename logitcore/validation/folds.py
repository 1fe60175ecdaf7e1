"""The ways in which days are split into training days and held-out days."""

from collections.abc import Iterator
from datetime import date

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from logitcore.inputs.cases import Cases
from logitcore.validation.sample_size import require_enough

FOLDS = 10
HALVES, BLOCK_DAYS = 40, 14
Mask = NDArray[np.bool_]


def blocked_folds(cases: Cases, folds: int = FOLDS) -> list[Mask]:
    """Masks of held-out days. Each is a run of consecutive days, because weather persists.

    Rows without dates are dealt out in turn instead, since a table may be sorted by its outcome.
    """
    days = len(cases.y)
    fold = np.arange(days) % folds
    if cases.dated:
        fold.sort()
    else:
        fold[np.argsort(cases.y, kind="stable")] = fold.copy()
    return [fold == number for number in range(min(folds, days))]


def trainable(cases: Cases, folds: list[Mask]) -> list[Mask]:
    """The folds whose training days are of both kinds. The others can only forecast a base rate."""
    return [held_out for held_out in folds if np.ptp(cases.y[~held_out])]


def from_date(cases: Cases, first: date) -> Mask:
    """The days from `first` on. Raises an InputError if either side is too short."""
    held_out = (cases.rows["date"] >= pd.Timestamp(first)).to_numpy()
    require_enough(cases.y[~held_out], f"Training before {first}")
    require_enough(cases.y[held_out], f"Testing from {first}")
    return held_out


def random_halves(cases: Cases) -> Iterator[Mask]:
    """Seeded pairs of halves of the days, dealt in blocks because weather persists."""
    days, random = len(cases.y), np.random.default_rng(0)
    length = min(BLOCK_DAYS, days // 10) if cases.dated else 1
    for _ in range(HALVES // 2):
        block = (np.arange(days) + random.integers(days)) % days // length
        half = random.permutation(block.max() + 1)[block] % 2 == 0
        yield from (half, ~half)
