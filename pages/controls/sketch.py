"""Explore's first sketch: a coarse path that can be dragged while a slow exact one is computed."""

from collections.abc import Callable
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
from logitcore.studies import shared_model
from logitcore.studies.cache import cached, is_cached
from logitcore.validation.cross_validation import method_for
from logitcore.validation.curve import (
    MANY_INPUTS,
    ValidationCurve,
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
    """A sketch on screen, and the starts of the other leads' curves that it has, by lead."""

    scene: live.Scene
    starts: dict[int, ValidationCurve] = field(default_factory=dict)

    def give_way(self, shown: Answer, exact: live.Exact) -> None:
        """Replace it by the exact answer, which takes over the other leads at its own bound."""
        leads = [_lead_at(exact.at, *entry) for entry in self.starts.items()]
        live_scene.feed(
            cast(live.Scene, shown.figure), "explore", "exact", [own_numbers(exact), *leads]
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
    archive: Archive, setup: Setup, rough: shared_model.Chosen, show: Callable[..., None]
) -> Sketch:
    """`show` the sketch of the coarse model, add the other leads, and wait for the exact scene."""
    sketch = Sketch(cached(explore_scene, archive, setup, "lasso", True))
    exact = exact_values(rough.curve, rough.model.fit, rough.mu)
    live_scene.feed(sketch.scene, "explore", "own", [own_numbers(exact)])
    show(answer(archive, setup, rough.curve, exact, sketch=True), sketch=True)
    others = other_leads(archive, setup)
    is_tight = np.count_nonzero(rough.model.fit.coef) <= MANY_INPUTS  # or a start is no quicker
    starts = [(other, REACH * rough.mu) for other in others if is_tight]
    exact_scene = explore_scene, archive, [(setup, "lasso", False)]
    with jobs.ahead(*exact_scene):
        for batch in jobs.as_ready(start_of_curve, archive, starts):
            new = {one.lead: found for one, found in batch if not isinstance(found, InputError)}
            sketch.starts.update(new)
            arrivals = [_lead_at(rough.mu, *entry) for entry in new.items()]
            live_scene.feed(sketch.scene, "explore", f"start{batch[0][0].lead}", arrivals)
        with jobs.ahead(validation_curve, archive, [(other, "lasso", True) for other in others]):
            list(jobs.as_ready(*exact_scene))  # in the pool, so that a new choice abandons it
    return sketch


def _lead_at(mu: float, lead: int, start: ValidationCurve) -> live.Arrival:
    return along_bounds(start, lead, mu, start.path.at(mu) if start.reaches(mu) else None)
