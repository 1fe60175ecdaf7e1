"""What a result on importance was computed from."""

from dataclasses import dataclass

import pandas as pd

from logitcore.fitting.fit import Fit
from logitcore.inputs.setup import Setup
from logitcore.validation.refits import Refits


@dataclass(frozen=True, eq=False)
class Basis:
    """The set-up, days and model behind a result, and how its days were held out."""

    setup: Setup
    dates: pd.Series
    fit: Fit
    method: str

    @classmethod
    def of(cls, setup: Setup, refits: Refits) -> "Basis":
        return cls(setup, pd.Series(refits.curve.dates), refits.fit, refits.whole.method)
