"""A fit together with what turns forecast columns into its inputs."""

from dataclasses import dataclass

import pandas as pd
from scipy.special import expit

from logitcore.fitting import SCORES, Fit, climatology_log_odds
from logitcore.studies.inputs import Array, Input, base_values, with_squares


@dataclass(frozen=True, eq=False)
class Model:
    inputs: tuple[Input, ...]
    centres: Array
    fit: Fit

    def log_odds(self, base: Array) -> Array:
        return self.fit.log_odds(with_squares(self.inputs, base, self.centres))

    def predict(self, rows: pd.DataFrame) -> Array:
        return expit(self.log_odds(base_values(self.inputs, rows)))


def climatology_score(y: Array, score: str = "ignorance") -> float:
    """The mean score of forecasting, each day, the base rate of the other days."""
    return float(SCORES[score].of_log_odds(climatology_log_odds(y), y).mean())
