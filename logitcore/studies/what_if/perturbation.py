"""Dials, and the perturbed day that they give.

logitcore/drawing/dials/model.js does the same arithmetic in the browser.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.archives.columns import Conversion, category_column
from logitcore.errors import InputError
from logitcore.inputs.features import Array
from logitcore.models.model import Model

PARTS = {"all": ("h", "c", "e", "mean"), "run": ("h",), "ensemble": ("c", "e", "mean")}
LARGEST = 1e15  # of a dial's value, whose powers must not overflow
MOST_SCALED = 10  # times: beyond it, a nearly dry day's one wet member would get all the rain
DECIMALS = 10  # of rain: a member moved onto a share's threshold must not pass it by rounding error


@dataclass(frozen=True)
class Dial:
    """A control for forecast columns that are changed together. Its level is their mean.

    It is a variable's dial, from `variable_dials`, or a plain one, from `dials`.
    """

    name: str
    label: str
    unit: str
    columns: tuple[str, ...]
    non_negative: bool
    variable: str
    shown: Conversion | None = None
    """From the columns' unit to the dial's. None for a plain dial."""
    followers: tuple[str, ...] = ()
    """Further columns that move, but do not count for the level."""
    pattern: tuple[tuple[float, int], ...] = ()
    """If the dial scales, for each `moved` column: its usual amount, and 2 if it holds a square."""

    @property
    def moved(self) -> tuple[str, ...]:
        """All columns that the dial changes."""
        return (*self.columns, *self.followers)

    @property
    def is_plain(self) -> bool:
        """Whether it is one of `dials`, which links and `dials=` set."""
        return self.shown is None

    @property
    def family(self) -> str | None:
        """The categorical column, if the dial is one of its indicators."""
        return category_column(self.name)

    def level(self, rows: pd.DataFrame) -> Array:
        """The mean of the dial's columns in each of an archive's `rows`, in the dial's unit."""
        mean = rows[list(self.columns)].mean(axis=1).to_numpy()
        return self.shown.of(mean) if self.shown else mean

    def in_columns_unit(self, level: float) -> float:
        """The mean of the dial's columns at this level."""
        if not (to := self.shown):
            return level
        raised = (level - to.offset) / to.factor
        return float(np.sign(raised) * abs(raised) ** (1 / to.power))


def dials(archive: Archive, model: Model, part: str = "all") -> list[Dial]:
    """A plain dial for each of the model's variables with runs or members, and each other column.

    It raises rain by the same amount in each member, and keeps the source's unit.
    `part` is a key of PARTS, and says which of a variable's forecasts move. The dial with the
    largest summed |coefficient| comes first.
    """
    weight: dict[Dial, float] = {}
    for item, coef in zip(model.inputs, model.fit.coef, strict=True):
        about = item.about
        if item.product == "other":
            name, columns = item.sources[0], item.sources
            label = ", ".join(filter(None, [about.label, item.detail]))
        else:
            own = (c for c in archive.columns if c.variable == item.variable)
            name, label = item.variable, about.label
            columns = tuple(column.name for column in own if column.product in PARTS[part])
        if columns:
            dial = Dial(name, label, about.unit, columns, about.kind == "rain", item.variable)
            weight[dial] = weight.get(dial, 0) + abs(coef)
    return sorted(weight, key=lambda dial: -weight[dial])


def check_setting(dial: Dial | None, value: float) -> float:
    """`value`, if the dial can take it, or else an InputError. None is the ensemble's spread."""
    label = dial.label if dial else "Ensemble spread"
    if not abs(value) <= LARGEST:
        raise InputError(f"{label} must be a number no larger than {LARGEST:g}; got {value:g}.")
    if value < 0 and (dial is None or dial.non_negative):
        raise InputError(f"{label} cannot be negative; got {value:g}. Give 0 or more.")
    return value


def perturbed_day(
    archive: Archive,
    day: pd.DataFrame,
    levels: Mapping[Dial, float],
    spread: float = 1.0,
    when: date | None = None,
) -> pd.DataFrame:
    """One row with the forecasts and date of `day`, changed as the dials say.

    Args:
        archive: the archive that `day` comes from.
        day: one of its rows.
        levels: the new level of each dial that moves, in the dial's unit.
        spread: the factor on the members' distances from their mean, 0 or more.
        when: another date, which changes only the season.
    """
    for setting in [(None, spread), *levels.items()]:
        check_setting(*setting)
    values = day[list(archive.forecasts)].iloc[0].copy()
    for name in archive.variables:
        members = [c.name for c in archive.columns if (c.variable, c.product) == (name, "e")]
        if members and spread != 1:
            mean = values[members].mean()
            wider = mean + spread * (values[members] - mean)
            if name == "prcp" and mean > 0:  # no negative rain, and the same mean
                wider = wider.clip(lower=0) * mean / wider.clip(lower=0).mean()
            values[members] = wider.round(DECIMALS) if name == "prcp" else wider
    for column in archive.columns:
        if column.product in ("spread", "var"):
            values[column.name] *= spread ** (2 if column.product == "var" else 1)
    for dial, level in levels.items():
        columns = list(dial.moved)
        values[columns] = _moved(dial, values[columns], dial.in_columns_unit(level))
    return values.to_frame().T.assign(date=pd.Timestamp(when) if when else day["date"].iloc[0])


def _moved(dial: Dial, values: pd.Series, mean: float) -> pd.Series:
    """The `values` of the dial's moved columns, once its own columns have this `mean`."""
    read = values[list(dial.columns)]
    now = read.mean()
    if dial.pattern:
        # What scaling cannot give, as on a dry day, is shared out as the amount usually is.
        usual, power = np.array(dial.pattern).T
        scaled = min(mean, MOST_SCALED * max(now, 0))
        rest = (mean - scaled) * usual / usual[: len(read)][read.notna().to_numpy()].mean()
        sizes = values.where(power == 1, values.abs() ** 0.5)
        moved = (sizes * (scaled / now if now > 0 else 0) + rest) ** power
    elif dial.non_negative and 0 <= mean < now:  # No member may go below zero.
        moved = values * mean / now
    else:
        moved = values + mean - now
    return moved.round(DECIMALS) if dial.non_negative else moved
