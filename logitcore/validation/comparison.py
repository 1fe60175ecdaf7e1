"""What knocking inputs out does to the skill, and whether that is more than noise."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from logitcore.errors import InputError
from logitcore.inputs.cases import FEWEST_OF_A_KIND
from logitcore.validation.curve import ValidationCurve
from logitcore.validation.intervals import Estimate, mean_interval
from logitcore.validation.sample_size import rarer_count

NEGLIGIBLE = 0.0005  # of skill: it shows as 0.0 points


@dataclass(frozen=True)
class Change:
    """The skill before and after, as fractions, and the interval of their difference."""

    before: float
    after: float
    difference: Estimate
    days: int
    """Those that both have. Leaving out an input with gaps brings its missing days back."""

    @property
    def verdict(self) -> Literal["none", "loss", "gain", "noise"]:
        _, low, high = self.difference
        if max(-low, high) < NEGLIGIBLE:
            return "none"
        return "loss" if high < 0 else "gain" if low > 0 else "noise"


def change_of_skill(before: ValidationCurve, after: ValidationCurve) -> Change:
    """Each at its recommended bound, and compared day by day, so that shared luck cancels."""
    _, *shared = np.intersect1d(before.dates, after.dates, return_indices=True)
    if rarer_count(y := before.y[shared[0]]) < FEWEST_OF_A_KIND:
        raise InputError("The two sets of inputs have too little data in common to be compared.")
    old, new = (
        curve.held_out(curve.path.at(curve.auto)).take(days).daily_skill()
        for curve, days in zip((before, after), shared, strict=True)
    )
    difference = mean_interval(new - old, y, before.dated)
    return Change(float(old.mean()), float(new.mean()), difference, len(y))
