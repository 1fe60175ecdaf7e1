"""A fit together with what turns forecast columns into its inputs."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import expit

from logitcore.fitting import SCORES, Fit, climatology_log_odds
from logitcore.inputs.features import Array, Input, base_values, with_squares


@dataclass(frozen=True, eq=False)
class Model:
    inputs: tuple[Input, ...]
    centres: Array
    fit: Fit

    def log_odds(self, base: Array) -> Array:
        return self.fit.log_odds(with_squares(self.inputs, base, self.centres))

    def log_odds_of(self, rows: pd.DataFrame) -> Array:
        """From forecast columns; NaN for a row that lacks an input."""
        base = base_values(self.inputs, rows)
        complete = np.isfinite(base).all(axis=1)
        log_odds = np.full(len(rows), np.nan)
        if complete.any():
            log_odds[complete] = self.log_odds(base[complete])
        return log_odds

    def predict(self, rows: pd.DataFrame) -> Array:
        return expit(self.log_odds_of(rows))


def climatology_score(y: Array, score: str = "ignorance") -> float:
    """The mean score of forecasting, each day, the base rate of the other days."""
    return float(SCORES[score].of_log_odds(climatology_log_odds(y), y).mean())
