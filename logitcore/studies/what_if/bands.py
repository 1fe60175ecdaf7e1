"""The 95 % band of a curve of probability, from refits on resampled blocks of days.

logitcore/drawing/dials/model.js does the same arithmetic in the browser.
"""

import numpy as np
import pandas as pd
from scipy.special import expit

from logitcore.archives.archive import Archive
from logitcore.inputs.cases import select_cases
from logitcore.inputs.features import Array
from logitcore.inputs.setup import Setup
from logitcore.models.model import Model
from logitcore.studies.cache import cached
from logitcore.validation.half_samples import band_shifts


def shifts_of(archive: Archive, setup: Setup, model: Model) -> Array:
    """The `band_shifts` of the set-up's model, for `cached`."""
    return band_shifts(cached(select_cases, archive, setup), model.fit, model.held_out)


def band(model: Model, shifts: Array, standardised: Array) -> tuple[Array, Array]:
    """The lower and upper probability for each row of `standardised` inputs."""
    log_odds = model.fit.intercept + standardised @ model.fit.coef
    half = np.linalg.norm(shifts[:, 0] + standardised @ shifts[:, 1:].T, axis=1)
    return expit(log_odds - half), expit(log_odds + half)


def allows_no_effect(curve: pd.DataFrame) -> bool:
    """Whether a level line fits between the `low` and `high` of a `partial_effect` table."""
    return bool(curve["low"].max() <= curve["high"].min())


def allows_no_turn(curve: pd.DataFrame) -> bool:
    """Whether a curve that only rises, or only falls, fits between them."""
    low, high = curve["low"], curve["high"]
    return bool((low.cummax() <= high).all() or (high.cummin() >= low).all())
