"""Which dials a model responds to, and how strongly."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from logitcore.inputs.cases import Cases
from logitcore.inputs.features import ROOTS, Input
from logitcore.models.model import Model
from logitcore.studies.what_if.attribution import log_odds_terms
from logitcore.studies.what_if.perturbation import Dial


def active_inputs(model: Model) -> list[Input]:
    """The model's inputs whose coefficient is not zero."""
    return list(compress(model.inputs, model.fit.coef != 0))


def responds_to(model: Model, dial: Dial) -> bool:
    """Whether moving the dial changes an active input of the model."""
    return bool(_dependent_inputs(model, dial))


def responds_to_spread(model: Model) -> bool:
    """Whether widening the ensemble changes an active input of the model.

    It leaves a mean of members alone, but not a mean of their roots.
    """
    return any(
        item.product in ("e", "var", "spread", "share")
        or (item.product == "mean" and item.transform in ROOTS and not item.is_given)
        for item in active_inputs(model)
    )


def ranked_dials(model: Model, training: Cases, dials: Sequence[Dial]) -> list[Dial]:
    """Those of `dials` that the model responds to, the most important first.

    That is by the standard deviation of their contribution over the `training` days.
    """
    parts = log_odds_terms(model, training.base)
    moved = {dial: inputs for dial in dials if (inputs := _dependent_inputs(model, dial))}
    return sorted(moved, key=lambda dial: -parts[:, moved[dial]].sum(axis=1).std())


def _dependent_inputs(model: Model, dial: Dial) -> list[int]:
    """The active inputs that follow the dial. A shift of all members leaves their spread alone."""
    columns = set(dial.moved)
    return [
        int(j)
        for j in np.flatnonzero(model.fit.coef)
        if not columns.isdisjoint((item := model.inputs[j]).sources)
        and (item.product not in ("var", "spread") or item.transform in ROOTS or dial.non_negative)
    ]
