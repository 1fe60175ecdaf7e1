"""The relaxed lasso: the lasso only selects, and its inputs are fitted again without shrinkage.

After Meinshausen (2007), "Relaxed Lasso", in its fully relaxed form.
"""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from logitcore.fitting import Path
from logitcore.fitting.lasso import lasso_path_up_to
from logitcore.fitting.subsets import SubsetFits
from logitcore.inputs.cases import Cases
from logitcore.inputs.features import Array
from logitcore.validation.curve import NOTABLE_LOSS, ValidationCurve
from logitcore.validation.folds import Mask, blocked_folds, trainable
from logitcore.validation.measure import Yardstick
from logitcore.validation.references import PRIOR_SD

MOST_REFITTED = 25  # inputs

Shrinkage = Literal["most of the loss", "costs", "harmless", "helps"]


@dataclass(frozen=True, eq=False)
class RelaxedCurve:
    """The relaxed lasso's skill on unseen days, a step for each set of inputs on the path."""

    mu: Array
    """The bound at which each step ends. The first step is μ = 0 alone, without inputs."""
    size: NDArray[np.intp]
    skill: Array

    def step(self, mu: float) -> int | None:
        """The step that holds this bound, or None beyond the last."""
        step = int(np.searchsorted(self.mu, mu))
        at_end = step + 1 < len(self.mu) and mu == self.mu[step]
        if at_end and self.size[step + 1] < self.size[step]:
            return step + 1  # At the very bound where an input leaves, it is already out.
        return step if step < len(self.mu) else None


def relaxed_curve(
    cases: Cases, curve: ValidationCurve, yardstick: Yardstick | None = None
) -> RelaxedCurve:
    """The steps of the cases' lasso `curve`, until it first has more than MOST_REFITTED inputs.

    For each step, each of ten folds selects as many inputs by a lasso on its own training days.
    Its days are then forecast from those inputs, held out as for the lasso's own skill.
    """
    ends, chosen = _steps(curve.path)
    sizes, null = chosen.sum(axis=1), curve.held_out(curve.path.at(0))
    log_odds = np.tile(null.log_odds, (len(ends), 1))
    on_all_days = None if curve.folds else _unshrunk(cases.X, cases.y)
    for out in trainable(cases, blocked_folds(cases)):
        X, y = cases.matrix_trained_on(~out), cases.y[~out]
        own_ends, own = _steps(lasso_path_up_to(X[~out], y, sizes.max()))
        fits = on_all_days or _unshrunk(X[~out], y)
        for step in range(1, len(ends)):
            # A path can have several sets of one size, since inputs also leave it.
            nearest = np.lexsort([abs(own_ends - ends[step]), abs(own.sum(axis=1) - sizes[step])])
            fit = fits.on(own[nearest[0]])
            log_odds[step, out] = fit.loo_log_odds[out] if on_all_days else fit.log_odds(X[out])
    forecasts = (replace(null, log_odds=row) for row in log_odds)
    skill = [(yardstick.on(one) if yardstick else one).daily_skill().mean() for one in forecasts]
    return RelaxedCurve(ends, sizes, np.array(skill))


def shrinkage_verdict(refitted: float, shrunk: float, recommended: float) -> Shrinkage:
    """What shrinkage does, from the skills of the refit, the lasso and the recommended bound."""
    gain, loss = refitted - shrunk, recommended - shrunk
    if abs(gain) < NOTABLE_LOSS:
        return "harmless"
    if gain < 0:
        return "helps"
    return "most of the loss" if NOTABLE_LOSS <= loss < 2 * gain else "costs"


def _steps(path: Path) -> tuple[Array, Mask]:
    """Each set of inputs along the path, as a row, and the bound at which it ends."""
    used = path.used_up_to
    used = used[np.maximum.accumulate(used.sum(axis=1)) <= MOST_REFITTED]
    last = np.flatnonzero(np.append((used[:-1] != used[1:]).any(axis=1), True))
    return path.mu[last], used[last]


def _unshrunk(X: Array, y: Array) -> SubsetFits:
    return SubsetFits(X, y, "ridge", 1 / (2 * PRIOR_SD**2 * len(y)))
