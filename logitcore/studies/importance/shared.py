"""Results on importance for the model that every view of a set-up shows, each for `cached`."""

import threading
from contextlib import nullcontext, suppress
from dataclasses import replace

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.inputs.variable_groups import Groups
from logitcore.studies import shared_model
from logitcore.studies.cache import cached
from logitcore.studies.importance.change import Column, source_losses
from logitcore.studies.importance.contributions import Contributions, contributions
from logitcore.studies.importance.group_ranking import Ranking, ranking
from logitcore.studies.importance.shortlist import Shortlist, shortlist, with_skill_as_model
from logitcore.validation.curve import MANY_INPUTS
from logitcore.validation.measure import USUAL_MEASURE, Measure, yardstick
from logitcore.validation.refits import Refits
from logitcore.validation.tuning import Tuning

# Fits on fewer inputs than this mostly hold the GIL, and take longer side by side than in turn.
WORTH_A_THREAD = 100
_in_turn = threading.Lock()


def contributions_of(
    archive: Archive,
    setup: Setup,
    tuning: Tuning,
    rough: bool = False,
    measure: Measure = USUAL_MEASURE,
    groups: Groups = (),
) -> Contributions:
    """The variables' contributions to the skill."""
    return contributions(archive, setup, _refits(archive, setup, tuning, measure), rough, groups)


def shortlist_of(
    archive: Archive, setup: Setup, tuning: Tuning, measure: Measure = USUAL_MEASURE
) -> Shortlist:
    """The fewest inputs that are enough.

    An adopted shortlist stays as it was. A second search, among inputs that these very days chose,
    would flatter a still smaller set.
    """
    if setup.only:
        with suppress(InputError):  # the whole set may have too few days
            before = cached(shortlist_of, archive, replace(setup, only=()), tuning, measure)
            if before.offered and set(before.only(before.offered.subset)) == set(setup.only):
                return with_skill_as_model(archive, replace(before, adopted=True), tuning, measure)
    found = shortlist(archive, setup, _refits(archive, setup, tuning, measure))
    # A page's pick resets the bound, which is on a sum over the inputs.
    return with_skill_as_model(archive, found, Tuning(tuning.penalty), measure)


def column_of(
    archive: Archive,
    setup: Setup,
    tuning: Tuning,
    is_own: bool,
    measure: Measure = USUAL_MEASURE,
    groups: Groups = (),
) -> Column:
    """A column of a comparison. The view's own set-up gets the numbers of `contributions_of`."""
    if is_own:
        found = cached(contributions_of, archive, setup, tuning, False, measure, groups)
        return Column(found, source_losses(archive, _refits(archive, setup, tuning, measure)))

    def fitted(coarse: bool) -> Column:
        refits = _refits(archive, setup, tuning, measure, coarse)
        found = contributions(archive, setup, refits, rough=True, chosen=groups)
        return Column(found, source_losses(archive, refits))

    # A coarse path saves time with many inputs, but must not tip a verdict.
    inputs = len(select_cases(archive, setup).inputs)
    with _in_turn if inputs < WORTH_A_THREAD else nullcontext():
        many = inputs > MANY_INPUTS
        return quick if many and not (quick := fitted(True)).is_close_call else fitted(False)


def ranked(
    archive: Archive,
    setup: Setup,
    tuning: Tuning,
    measure: Measure = USUAL_MEASURE,
    groups: Groups = (),
) -> Ranking:
    """The groups of inputs, by what is lost without each."""
    return ranking(_refits(archive, setup, tuning, measure), setup, groups)


def _refits(
    archive: Archive, setup: Setup, tuning: Tuning, measure: Measure, coarse: bool = False
) -> Refits:
    """Refits of the model that this tuning chooses, on the shared curve."""
    by = cached(yardstick, archive, setup, measure)
    return shared_model.refits(archive, setup, tuning, coarse, by)
