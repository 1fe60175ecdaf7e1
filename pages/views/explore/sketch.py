"""Explore's first sketch: a coarse path that can be dragged while a slow exact one is computed."""

from logitcore.archives import Archive
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.validation.cross_validation import method_for
from logitcore.validation.curve import validation_curve
from pages.shell import jobs

SLOW = 50_000_000  # days × inputs², from which the exact path takes about half a second
BADGE = ":orange-badge[First sketch: the exact path and the recommended μ follow…]"


def is_needed(archive: Archive, setup: Setup, penalty: str) -> bool:
    """Whether the exact curve has yet to be computed, and a coarse one would be much sooner."""
    if penalty != "lasso" or jobs.is_cached(validation_curve, archive, setup, penalty, False):
        return False
    cases = select_cases(archive, setup)
    days, inputs = cases.base.shape
    # With ten folds, most of the time goes on the folds, which a coarse curve has too.
    return days * inputs**2 >= SLOW and method_for(cases.y) == "leave-one-out"
