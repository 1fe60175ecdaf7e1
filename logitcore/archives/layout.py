"""Our own table layout: station, date, lead_h, then the numbers."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

FIRST_ROW = np.datetime64("2000-01-01", "s")  # the rows of a plain table count as days from here on


def run_names(variable: str, members: int) -> list[str]:
    """The columns of one variable: high-resolution run, control, members."""
    return [f"{variable}_h", f"{variable}_c", *(f"{variable}_e{n + 1}" for n in range(members))]


def make_table(
    station: ArrayLike,
    date: ArrayLike,
    lead_h: ArrayLike,
    values: NDArray[np.float64],
    names: Sequence[str],
) -> pd.DataFrame:
    """An Archive's table, from n stations, dates and lead times in hours, and n × k `values`.

    `names` are the k columns of `values`. These stay one block, so that taking rows is one copy.
    """
    table = pd.DataFrame(values, columns=list(names), copy=False)
    table.insert(0, "station", pd.Index(np.asarray(station), dtype="str"))
    table.insert(1, "date", np.asarray(date, dtype="datetime64[s]"))
    table.insert(2, "lead_h", np.asarray(lead_h, dtype=np.int64))
    return table


def case_name(date: np.datetime64, dated: bool) -> str:
    """A case as its user can find it: by its date, or by its row in a plain table."""
    if dated:
        return f"{pd.Timestamp(date):%Y-%m-%d %H:%M}".removesuffix(" 00:00")
    return f"data row {(date - FIRST_ROW) // np.timedelta64(1, 'D') + 1:,}"
