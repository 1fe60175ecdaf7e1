"""The account of a reading: which rows and observations were lost, at which step, and why."""

from dataclasses import dataclass
from typing import Literal

import pandas as pd

Step = Literal["reading the cells", "summing the steps", "merging repeated rows", "joining"]


@dataclass(frozen=True, eq=False)
class Loss:
    """Rows that were left out, or whose observation became missing, for one reason."""

    step: Step
    reason: str
    """To follow a count of rows, as in "had the code -1" or "were not among the observations"."""
    rows: int
    days: pd.DataFrame | None = None
    """The `station` and `date`, as in the Archive, whose observation was lost. None if unknown."""


Account = tuple[Loss, ...]
