"""Which dials the model feels, and which of them matter most."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from logitcore.inputs.cases import Cases
from logitcore.inputs.features import ROOTS, Input
from logitcore.models.model import Model
from logitcore.studies.what_if.attribution import log_odds_terms
from logitcore.studies.what_if.perturbation import Dial


def active_inputs(model: Model) -> list[Input]:
    return list(compress(model.inputs, model.fit.coef != 0))


def responds_to(model: Model, dial: Dial) -> bool:
    return bool(_dependent_inputs(model, dial))


def responds_to_spread(model: Model) -> bool:
    """A mean of members does not, unless it is a mean of their roots."""
    return any(
        item.product in ("e", "var", "spread", "share")
        or (item.product == "mean" and item.transform in ROOTS and not item.is_given)
        for item in active_inputs(model)
    )


def ranked_dials(model: Model, training: Cases, dials: Sequence[Dial]) -> list[Dial]:
    """Those that the model feels: the chief one for rain, then by how much their part varies."""
    parts = log_odds_terms(model, training.base)
    moved = {dial: inputs for dial in dials if (inputs := _dependent_inputs(model, dial))}
    ranked = sorted(moved, key=lambda dial: -parts[:, moved[dial]].sum(axis=1).std())
    rain = [dial for dial in ranked if dial.non_negative][:1]
    return list(dict.fromkeys([*rain, *ranked]))


def _dependent_inputs(model: Model, dial: Dial) -> list[int]:
    """The active inputs that follow the dial. A shift of all members leaves their spread alone."""
    columns = set(dial.columns)
    return [
        int(j)
        for j in np.flatnonzero(model.fit.coef)
        if not columns.isdisjoint((item := model.inputs[j]).sources)
        and (item.product not in ("var", "spread") or item.transform in ROOTS or dial.non_negative)
    ]
