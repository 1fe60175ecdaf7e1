"""What knocking inputs out does to the skill, and whether that is more than noise."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from logitcore.errors import InputError
from logitcore.fitting import SCORES
from logitcore.inputs.cases import FEWEST_OF_A_KIND
from logitcore.inputs.features import Array
from logitcore.validation.curve import ValidationCurve
from logitcore.validation.folds import fair_reference
from logitcore.validation.intervals import Estimate, mean_interval

NEGLIGIBLE = 0.0005  # of skill: it shows as 0.0 points


@dataclass(frozen=True)
class Change:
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
    y = before.judge.y[shared[0]]
    if min(y.sum(), len(y) - y.sum()) < FEWEST_OF_A_KIND:
        raise InputError("The two sets of inputs have too little data in common to be compared.")
    (old, old_reference), (new, new_reference) = map(_scores, (before, after), shared)
    skills = float(1 - old.mean() / old_reference), float(1 - new.mean() / new_reference)
    difference = mean_interval(old / old_reference - new / new_reference, y, before.judge.dated)
    return Change(*skills, difference, len(y))


def _scores(found: ValidationCurve, days: np.ndarray) -> tuple[Array, float]:
    """The score of each of these days when unseen, and climatology's mean."""
    y = found.judge.y
    log_odds, climatology = found.judge.unseen(found.path.at(found.auto))
    daily = SCORES["ignorance"].of_log_odds(log_odds[days], y[days])
    return daily, float(fair_reference(daily, climatology[days], y[days]).mean())
