"""What knocking inputs out, or choosing μ by another rule, does to the skill."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from logitcore.errors import InputError
from logitcore.inputs.cases import FEWEST_OF_A_KIND
from logitcore.validation.curve import NOTABLE_LOSS, ValidationCurve
from logitcore.validation.intervals import Estimate, mean_interval
from logitcore.validation.measure import Yardstick
from logitcore.validation.sample_size import rarer_count
from logitcore.words import points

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


def change_of_skill(
    before: ValidationCurve, after: ValidationCurve, yardstick: Yardstick | None = None
) -> Change:
    """Each at its recommended bound, and compared day by day, so that shared luck cancels.

    The `yardstick` is that of the days of `before`.
    """
    old, new = (curve.held_out(curve.path.at(curve.auto)) for curve in (before, after))
    dates = before.dates
    if yardstick:
        old, dates = yardstick.on(old), before.dates_compared(yardstick)
    _, *shared = np.intersect1d(dates, after.dates, return_indices=True)
    if rarer_count(y := old.y[shared[0]]) < FEWEST_OF_A_KIND:
        raise InputError("The two sets of inputs have too little data in common to be compared.")
    old = old.take(shared[0])
    new = replace(new.take(shared[1]), reference=old.reference, score=old.score)
    first, second = old.daily_skill(), new.daily_skill()
    difference = mean_interval(second - first, y, before.dated)
    return Change(float(first.mean()), float(second.mean()), difference, len(y))


def disagreement(curve: ValidationCurve, yardstick: Yardstick | None = None) -> str | None:
    """A warning, if one of the paper's criteria picks a bound that is worse on unseen days.

    It must be so by the usual measure, which chooses bounds, and by the `yardstick` that is quoted.
    """
    mus = {name: curve.bound(name) for name in ("auto", "aic", "loo")}
    forecasts = {name: curve.held_out(curve.path.at(mu)) for name, mu in mus.items()}
    usual = skill = {name: one.skill().value for name, one in forecasts.items()}
    if yardstick:
        skill = {name: yardstick.on(one).skill().value for name, one in forecasts.items()}
    titles = {"aic": "AIC", "loo": "The leave-one-out formula"}
    picks = [
        f"{title} picks μ = {mus[name]:.3g}, for a skill of {points(skill[name])} on unseen "
        f"{curve.nouns.cases}."
        for name, title in titles.items()
        if min(usual["auto"] - usual[name], skill["auto"] - skill[name]) >= NOTABLE_LOSS
    ]
    if not picks:
        return None
    return (
        f"Trust the recommended bound, μ = {mus['auto']:.3g}, with a skill of "
        f"{points(skill['auto'])}{yardstick.after_skill if yardstick else ''}. The paper's rules "
        f"for choosing μ disagree with it here. {' '.join(picks)}"
    )
