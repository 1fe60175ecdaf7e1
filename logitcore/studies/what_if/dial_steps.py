"""The attribution of a change in probability to the dials that were moved.

logitcore/drawing/dials/model.js does the same arithmetic in the browser.
"""

from collections.abc import Collection, Mapping
from datetime import date

import numpy as np
import pandas as pd
from scipy.special import expit

from logitcore.archives.archive import Archive
from logitcore.inputs.features import Array
from logitcore.models.model import Model
from logitcore.studies.what_if.perturbation import Dial, perturbed_day


def dial_steps(
    archive: Archive,
    model: Model,
    day: pd.DataFrame,
    levels: Mapping[Dial, float],
    spread: float = 1.0,
    when: date | None = None,
) -> dict[Dial | str, float]:
    """Each moved dial's step from the probability of `day` to that of its `perturbed_day`.

    The arguments are those of `perturbed_day`, and the keys are the dials of `levels`, "spread"
    and "date". The steps add up, and depend on no order. A dial at the day's own value has none.
    """
    moved: list[Dial | str] = [dial for dial in levels if levels[dial] != dial.level(day)[0]]
    if spread != 1:
        moved.append("spread")
    if when not in (None, day["date"].iloc[0].date()):
        moved.append("date")

    def log_odds(dials: Collection[Dial | str]) -> float:
        own = {dial: level for dial, level in levels.items() if dial in dials}
        factor, season = spread if "spread" in dials else 1.0, when if "date" in dials else None
        return model.log_odds_of(perturbed_day(archive, day, own, factor, season))[0]

    # Dials interact only in pairs, a level with the spread. So the mean of moving a dial first
    # and moving it last is its mean over all orders: its Shapley value in log-odds.
    before, after = log_odds([]), log_odds(moved)
    first = np.array([log_odds([dial]) - before for dial in moved])
    last = np.array([after - log_odds(set(moved) - {dial}) for dial in moved])
    steps = _in_probability(before, after, (first + last) / 2)
    return dict(zip(moved, steps.tolist(), strict=True))


def _in_probability(before: float, after: float, pushes: Array) -> Array:
    """Steps in probability, from `pushes` that lead from the log-odds `before` to `after`.

    The upward pushes act together, once before the downward ones and once after, and share the
    mean of the two gains. So pushes that cancel still give steps of under 100 points.
    """
    up, down = pushes[pushes > 0].sum(), pushes[pushes < 0].sum()
    change, swing = expit(after) - expit(before), expit(before + up) - expit(before + down)
    shares = np.divide(pushes, np.where(pushes > 0, up, down), out=0 * pushes, where=pushes != 0)
    return shares * (change + np.sign(pushes) * swing) / 2
