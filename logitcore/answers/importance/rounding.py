"""Contributions in whole points, rounded so that parts add up to their total."""

from collections.abc import Sequence

import numpy as np

from logitcore.studies.importance.contributions import Contributions, Share
from logitcore.words import points


def apportioned(values: Sequence[float], total: int) -> list[int]:
    """Each value rounded down, or up for the largest remainders, so that they sum to `total`."""
    whole = np.floor(values).astype(int)
    whole[np.argsort(whole - np.array(values), kind="stable")[: total - whole.sum()]] += 1
    return whole.tolist()


def whole_points(found: Contributions) -> dict[Share, int]:
    """For every variable and part; none if there is nothing to share out."""

    def split(shares: Sequence[Share], total: int) -> dict[Share, int]:
        values = [100 * share.contribution.value for share in shares]
        return dict(zip(shares, apportioned(values, total), strict=True))

    if not found.is_shared or not np.isfinite(found.skill.value):
        return {}
    rounded = split(found.summands, round(100 * found.skill.value))
    for variable in found.variables:
        rounded |= split(variable.parts, rounded[variable])
    return rounded


def in_points(skill: float) -> str:
    """A fraction of skill as a bare number of points."""
    return points(skill, "")


def written(whole: int) -> str:
    """A whole number of points, with a true minus sign."""
    return in_points(whole / 100)
