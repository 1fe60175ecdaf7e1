"""Results on importance for the model that every view of a set-up shows, each for `cached`."""

import threading
from contextlib import nullcontext, suppress
from dataclasses import replace

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.studies import shared_model
from logitcore.studies.cache import cached
from logitcore.studies.importance.change import Column, source_losses
from logitcore.studies.importance.contributions import Contributions, contributions
from logitcore.studies.importance.group_ranking import Ranking, ranking
from logitcore.studies.importance.shortlist import Shortlist, shortlist
from logitcore.validation.curve import MANY_INPUTS
from logitcore.validation.tuning import Tuning

# Fits on fewer inputs than this mostly hold the GIL, and take longer side by side than in turn.
WORTH_A_THREAD = 100
_in_turn = threading.Lock()


def contributions_of(
    archive: Archive, setup: Setup, tuning: Tuning, rough: bool = False
) -> Contributions:
    """The variables' contributions to the skill."""
    return contributions(archive, setup, shared_model.refits(archive, setup, tuning), rough)


def shortlist_of(archive: Archive, setup: Setup, tuning: Tuning) -> Shortlist:
    """The fewest inputs that are enough.

    An adopted shortlist stays as it was. A second search, among inputs that these very days chose,
    would flatter a still smaller set.
    """
    if setup.only:
        with suppress(InputError):  # the whole set may have too few days
            before = cached(shortlist_of, archive, replace(setup, only=()), tuning)
            if before.offered and set(before.only(before.offered.subset)) == set(setup.only):
                return replace(before, adopted=True)
    return shortlist(archive, setup, shared_model.refits(archive, setup, tuning))


def column_of(archive: Archive, setup: Setup, tuning: Tuning, is_own: bool) -> Column:
    """A column of a comparison. The view's own set-up gets the numbers of `contributions_of`."""
    if is_own:
        found = cached(contributions_of, archive, setup, tuning, False)
        return Column(found, source_losses(archive, shared_model.refits(archive, setup, tuning)))

    def fitted(coarse: bool) -> Column:
        refits = shared_model.refits(archive, setup, tuning, coarse)
        found = contributions(archive, setup, refits, rough=True)
        return Column(found, source_losses(archive, refits))

    # A coarse path saves time with many inputs, but must not tip a verdict.
    inputs = len(select_cases(archive, setup).inputs)
    with _in_turn if inputs < WORTH_A_THREAD else nullcontext():
        many = inputs > MANY_INPUTS
        return quick if many and not (quick := fitted(True)).is_close_call else fitted(False)


def ranked(archive: Archive, setup: Setup, tuning: Tuning) -> Ranking:
    """The groups of inputs, by what is lost without each."""
    return ranking(shared_model.refits(archive, setup, tuning), setup)
