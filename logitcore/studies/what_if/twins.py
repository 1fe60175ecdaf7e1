"""Near twins whose reasons cancel, so that only their sum can be defended."""

from typing import NamedTuple

import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.inputs.setup import Setup
from logitcore.inputs.variable_groups import Groups
from logitcore.studies.cache import cached
from logitcore.studies.importance.similar_variables import suggested_groups

LEAST_CANCELLED = 0.03  # of probability


class Twins(NamedTuple):
    """Variables that say nearly the same, with steps of opposite sign."""

    name: str
    """For their group."""
    variables: tuple[str, ...]
    raising: str
    lowering: str
    """The variables with the largest step each way."""
    net: float
    """The sum of all their steps."""


def cancelling_twins(
    archive: Archive, setup: Setup, steps: pd.Series, groups: Groups = ()
) -> Twins | None:
    """The ungrouped twins that cancel most in these `probability_attributions`, if any do."""
    found, most = None, LEAST_CANCELLED
    if min(steps[steps > 0].sum(), -steps[steps < 0].sum()) < most:
        return None
    for name, variables in cached(suggested_groups, archive, setup, groups):
        own = steps[list(variables)]
        if (cancelled := min(own[own > 0].sum(), -own[own < 0].sum())) >= most:
            most = cancelled
            found = Twins(name, variables, str(own.idxmax()), str(own.idxmin()), float(own.sum()))
    return found
