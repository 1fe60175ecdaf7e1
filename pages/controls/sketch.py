"""Explore's first sketch: a coarse path that can be dragged while a slow exact one is computed."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import cast

import numpy as np

from logitcore.answers.answer import Answer
from logitcore.answers.explore.scene import (
    along_bounds,
    exact_values,
    explore_scene,
    other_leads,
    own_numbers,
)
from logitcore.answers.explore.view import answer
from logitcore.archives import Archive
from logitcore.drawing import live
from logitcore.errors import InputError
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.inputs.variable_groups import Groups
from logitcore.studies import shared_model
from logitcore.studies.cache import cached, is_cached
from logitcore.studies.measured_curve import MeasuredCurve, measured_start
from logitcore.validation.cross_validation import method_for
from logitcore.validation.curve import (
    MANY_INPUTS,
    start_of_curve,
    validation_curve,
)
from pages.shell import jobs
from pages.shell.figures import scene as live_scene

SLOW = 50_000_000  # days × inputs², from which the exact path takes about half a second
REACH = 1.25  # of the other leads' first curves, as a multiple of the sketch's bound
BADGE = ":orange-badge[First sketch: the exact path and the recommended μ follow…]"


@dataclass(frozen=True)
class Sketch:
    """A sketch on screen, and the starts of the other leads' curves that it has."""

    scene: live.Scene
    starts: list[MeasuredCurve] = field(default_factory=list)

    def give_way(self, shown: Answer, exact: live.Exact, by: str | None) -> None:
        """Replace it by the exact answer, which takes over the other leads at its own bound."""
        leads = [_lead_at(exact.at, start) for start in self.starts]
        live_scene.feed(
            cast(live.Scene, shown.figure), "explore", "exact", [own_numbers(exact, by), *leads]
        )
        live_scene.refine(self.scene, "explore", shown)


def is_needed(archive: Archive, setup: Setup, penalty: str) -> bool:
    """Whether the exact curve has yet to be computed, and a coarse one would be much sooner."""
    if penalty != "lasso" or is_cached(validation_curve, archive, setup, penalty, False):
        return False
    cases = select_cases(archive, setup)
    days, inputs = cases.base.shape
    # With ten folds, most of the time goes on the folds, which a coarse curve has too.
    return days * inputs**2 >= SLOW and method_for(cases.y) == "leave-one-out"


def until_exact(
    found: MeasuredCurve,
    rough: shared_model.Chosen,
    groups: Groups,
    by: str | None,
    show: Callable[..., None],
) -> Sketch:
    """`show` the sketch of the coarse model, add the other leads, and wait for the exact scene."""
    archive, setup, measure = found.archive, found.setup, found.measure
    sketch = Sketch(cached(explore_scene, archive, setup, "lasso", True, measure, groups))
    exact = exact_values(found, rough.model.fit, rough.mu, groups)
    live_scene.feed(sketch.scene, "explore", "own", [own_numbers(exact, by)])
    show(answer(found, groups, by, exact), sketch=True)
    others = other_leads(archive, setup)
    is_tight = np.count_nonzero(rough.model.fit.coef) <= MANY_INPUTS  # or a start is no quicker
    starts = [(other, REACH * rough.mu) for other in others if is_tight]
    exact_scene = explore_scene, archive, [(setup, "lasso", False, measure, groups)]
    with jobs.ahead(*exact_scene):
        for batch in jobs.as_ready(start_of_curve, archive, starts):
            new = []
            for other, start in batch:
                with suppress(InputError):  # The page says later why a lead is missing.
                    if not isinstance(start, InputError):
                        new.append(measured_start(archive, other, start, measure))
            sketch.starts.extend(new)
            arrivals = [_lead_at(rough.mu, start) for start in new]
            live_scene.feed(sketch.scene, "explore", f"start{batch[0][0].lead}", arrivals)
        with jobs.ahead(validation_curve, archive, [(other, "lasso", True) for other in others]):
            list(jobs.as_ready(*exact_scene))  # in the pool, so that a new choice abandons it
    return sketch


def _lead_at(mu: float, start: MeasuredCurve) -> live.Arrival:
    return along_bounds(start, mu, start.curve.path.at(mu) if start.curve.reaches(mu) else None)
