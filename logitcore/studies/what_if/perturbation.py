"""Dials, and the perturbed day that they give.

logitcore/drawing/dials/model.js does the same arithmetic in the browser.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.archives.columns import category_column
from logitcore.errors import InputError
from logitcore.inputs.features import Array
from logitcore.models.model import Model

PARTS = {"all": ("h", "c", "e", "mean"), "run": ("h",), "ensemble": ("c", "e", "mean")}
LARGEST = 1e15  # of a dial's value, whose powers must not overflow
DECIMALS = 10  # of rain: a member moved onto a share's threshold must not pass it by rounding error


@dataclass(frozen=True)
class Dial:
    """A control for forecast columns that are changed together. Its level is their mean."""

    name: str
    label: str
    unit: str
    columns: tuple[str, ...]
    non_negative: bool
    variable: str

    @property
    def family(self) -> str | None:
        """The categorical column, if the dial is one of its indicators."""
        return category_column(self.name)

    def level(self, rows: pd.DataFrame) -> Array:
        """The mean of the dial's columns in each of an archive's `rows`, in the dial's unit."""
        return rows[list(self.columns)].mean(axis=1).to_numpy()


def dials(archive: Archive, model: Model, part: str = "all") -> list[Dial]:
    """A dial for each of the model's variables with runs or members, and each other column.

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
        columns = list(dial.columns)
        now = values[columns].mean()
        # Less rain is scaled down, so that no member goes below zero.
        shrinks = dial.non_negative and 0 <= level < now
        moved = values[columns] * level / now if shrinks else values[columns] + level - now
        values[columns] = moved.round(DECIMALS) if dial.non_negative else moved
    return values.to_frame().T.assign(date=pd.Timestamp(when) if when else day["date"].iloc[0])
