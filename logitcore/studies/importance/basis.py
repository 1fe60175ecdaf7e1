"""What a result on importance was computed from."""

from dataclasses import dataclass

import pandas as pd

from logitcore.fitting.fit import Fit
from logitcore.inputs.setup import Setup
from logitcore.inputs.variable_groups import Groups, variable_of
from logitcore.validation.held_out import HeldOut
from logitcore.validation.influence import one_day_note
from logitcore.validation.references import CLIMATOLOGY, Reference
from logitcore.validation.refits import Refits


@dataclass(frozen=True, eq=False)
class Basis:
    """The set-up, days, model, measure and groups behind a result."""

    setup: Setup
    dates: pd.Series
    """Of the compared days."""
    fit: Fit
    whole: HeldOut
    """The model's forecasts of those days, by the measure."""
    reference: Reference | None
    """None for climatology."""
    notes: tuple[str, ...]
    """On the reference."""
    groups: Groups
    """Those that the model has inputs of."""

    @classmethod
    def of(cls, setup: Setup, refits: Refits, groups: Groups = ()) -> "Basis":
        dates, yardstick = pd.Series(refits.curve.dates)[refits.days], refits.yardstick
        used = {variable_of(item, groups) for item in refits.cases.inputs}
        groups = tuple((name, members) for name, members in groups if name in used)
        if yardstick is None or yardstick.reference.name == CLIMATOLOGY:
            return cls(setup, dates, refits.fit, refits.whole, None, (), groups)
        reference, notes = yardstick.reference, yardstick.notes
        return cls(setup, dates, refits.fit, refits.whole, reference, notes, groups)

    def one_day_note(self) -> list[str]:
        """A command's warning, if a single day decides the model's skill."""
        return one_day_note(self.whole, self.dates)

    @property
    def against(self) -> str:
        """Such as " against seasonal climatology", to follow "skill"; "" for climatology."""
        return f" against {self.reference.phrase}" if self.reference else ""
