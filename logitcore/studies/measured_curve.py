"""The shared validation curve with its skill by a chosen measure, which changes no fit."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from logitcore.archives import Archive
from logitcore.fitting.fit import Fit
from logitcore.fitting.path import Path
from logitcore.inputs.cases import select_cases
from logitcore.inputs.features import Array
from logitcore.inputs.setup import Setup
from logitcore.studies.cache import cached
from logitcore.studies.shared_model import seasonal_yardstick, yardstick_of
from logitcore.validation.curve import ValidationCurve, validation_curve
from logitcore.validation.intervals import Estimate
from logitcore.validation.measure import USUAL_MEASURE, Measure, Yardstick
from logitcore.validation.references import SEASONAL


@dataclass(frozen=True, eq=False)
class MeasuredCurve:
    """A set-up's curve, and the `table` of its `skills` by the yardstick of a measure."""

    archive: Archive
    setup: Setup
    measure: Measure
    curve: ValidationCurve
    coarse: bool
    yardstick: Yardstick
    table: pd.DataFrame

    @property
    def auto_skill(self) -> float:
        return self.interpolated(self.curve.auto)

    def interpolated(self, mu: float) -> float:
        """The skill on unseen days at this bound, between the table's rows."""
        return float(np.interp(mu, self.table["mu"], self.table["skill"]))

    def skill(self, fit: Fit) -> Estimate:
        """The skill on unseen days of a fit on this path."""
        return self.yardstick.on(self.curve.held_out(fit)).skill()

    def training_skill(self, fits: Fit | Path) -> Array:
        """The skill on the training days, of one fit or along the path."""
        if self.yardstick.is_usual:
            return self.curve.training_skill(fits.train_score)
        X = select_cases(self.archive, self.setup).X
        return self.curve.training_skill_by(self.yardstick, fits.log_odds(X))

    def seasonal(self) -> "MeasuredCurve | None":
        """The same against seasonal climatology, where a headline gives that too."""
        if not cached(seasonal_yardstick, self.archive, self.setup, self.measure):
            return None
        measure = Measure(SEASONAL, self.measure.score)
        return measured(self.archive, self.setup, self.curve.path.penalty, self.coarse, measure)


def measured(
    archive: Archive, setup: Setup, penalty: str, coarse: bool, measure: Measure
) -> MeasuredCurve:
    """The shared curve by this measure. Refuses a reference that the set-up's days lack."""
    curve = cached(validation_curve, archive, setup, penalty, coarse)
    table = curve.table
    if measure != USUAL_MEASURE:
        table = cached(_skills, archive, setup, penalty, coarse, measure)
    yardstick = yardstick_of(archive, setup, measure)
    return MeasuredCurve(archive, setup, measure, curve, coarse, yardstick, table)


def measured_start(
    archive: Archive, setup: Setup, start: ValidationCurve, measure: Measure
) -> MeasuredCurve:
    """The same for the `start_of_curve`, which is not shared."""
    yardstick = yardstick_of(archive, setup, measure)
    return MeasuredCurve(archive, setup, measure, start, True, yardstick, start.skills(yardstick))


def _skills(
    archive: Archive, setup: Setup, penalty: str, coarse: bool, measure: Measure
) -> pd.DataFrame:
    curve = cached(validation_curve, archive, setup, penalty, coarse)
    return curve.skills(yardstick_of(archive, setup, measure))
