"""The range of each dial, and the parts of it where the model extrapolates."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.inputs.features import DAYS_A_YEAR, Input, base_values
from logitcore.models.model import Model
from logitcore.studies.what_if.perturbation import Dial
from logitcore.studies.what_if.sensitivity import active_inputs

WIDEST_SPREAD = 3.0
LONGEST_UNSEEN = 14  # days of the calendar


@dataclass(frozen=True)
class DialRange:
    """A dial's range from `low` to `high`, in its own unit. If `whole`, it takes integers only."""

    own: float
    """The day's own value."""
    low: float
    high: float
    unseen: tuple[tuple[float, float], ...] = ()
    """The stretches that no training day reaches."""
    whole: bool = False

    @property
    def is_switch(self) -> bool:
        """Whether the dial has only the positions 0 and 1."""
        return self.whole and (self.low, self.high) == (0, 1)


def level_range(dial: Dial, training: pd.DataFrame, day: pd.DataFrame) -> DialRange:
    """The range of a dial's level: a little beyond the `training` rows and the one row `day`."""
    seen, own = dial.level(training), float(dial.level(day)[0])
    seen = seen[np.isfinite(seen)] if np.isfinite(seen).any() else np.array([own])
    levels = np.append(seen, own)
    if np.isin(levels, (0, 1)).all() and not dial.unit:
        return DialRange(own, 0, 1, whole=True)
    whole = bool((levels == levels.round()).all()) and not dial.non_negative
    margin = np.ptp(levels) / 8 or 1.0
    margin = np.ceil(margin) if whole else margin
    low, high = float(levels.min() - margin), float(levels.max() + margin)
    if dial.non_negative or levels.min() >= 0:
        low = 0.0 if dial.non_negative else max(low, 0.0)
    return DialRange(own, low, high, _unseen_ends(low, seen.min(), seen.max(), high), whole)


def spread_range(
    archive: Archive, model: Model, training: pd.DataFrame, day: pd.DataFrame
) -> DialRange:
    """The range of the factor on the ensemble's spread, for the one row `day`.

    The unseen parts begin where an active variable's spread leaves that of the `training` rows.
    """
    spreads = []
    for name in dict.fromkeys(item.variable for item in active_inputs(model)):
        columns = [column for column in archive.columns if column.variable == name]
        members = [column.name for column in columns if column.product == "e"]
        given = [column.name for column in columns if column.product in ("var", "spread")]
        if sources := tuple(members if len(members) > 1 else given[:1]):
            spreads.append(Input(name, name, "spread", sources=sources, about=archive.about(name)))
    seen, own = (pd.DataFrame(base_values(spreads, rows)) for rows in (training, day))
    factors = seen / own.iloc[0].where(own.iloc[0] > 0)
    ends = _unseen_ends(0, factors.min().max(), factors.max().min(), WIDEST_SPREAD)
    return DialRange(1.0, 0.0, WIDEST_SPREAD, ends)


def season_range(training: pd.DataFrame, day: pd.DataFrame) -> DialRange:
    """The calendar year of the one row `day`, in days since 1970.

    The unseen parts are the seasons that the `training` rows lack for over LONGEST_UNSEEN days.
    """
    today = day["date"].to_numpy().astype("datetime64[D]")[0]
    year = today.astype("datetime64[Y]")
    low, end = np.array([year, year + np.timedelta64(1, "Y")], "datetime64[D]").astype(float)
    days = training["date"].to_numpy().astype("datetime64[D]").astype(float)
    seen = low + np.unique((days - low) % DAYS_A_YEAR)
    seen = np.concatenate([[seen[-1] - DAYS_A_YEAR], seen, [seen[0] + DAYS_A_YEAR]])
    gaps = np.flatnonzero(np.diff(seen) > LONGEST_UNSEEN)
    unseen = tuple((float(seen[i]), float(seen[i + 1])) for i in gaps)
    return DialRange(float(today.astype(float)), float(low), float(end - 1), unseen, whole=True)


def _unseen_ends(
    low: float, least: float, most: float, high: float
) -> tuple[tuple[float, float], ...]:
    return tuple((float(a), float(b)) for a, b in ((low, least), (most, high)) if a < b)
