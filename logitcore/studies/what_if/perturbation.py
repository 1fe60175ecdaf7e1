"""The dials, and what they do to a day. pages/drawing/dials/model.js does the same."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.inputs.features import Array
from logitcore.models.model import Model

PARTS = {"all": ("h", "c", "e", "mean"), "run": ("h",), "ensemble": ("c", "e", "mean")}
DECIMALS = 10  # of rain: a member moved onto a share's threshold must not pass it by rounding error


@dataclass(frozen=True)
class Dial:
    """Forecast columns that are changed together. Their level is their mean."""

    name: str
    label: str
    unit: str
    columns: tuple[str, ...]
    non_negative: bool
    variable: str

    @property
    def family(self) -> str | None:
        return category_column(self.name)

    def level(self, rows: pd.DataFrame) -> Array:
        return rows[list(self.columns)].mean(axis=1).to_numpy()


def category_column(name: str) -> str | None:
    """For a category's indicator, named "colour: red vs blue", the column that it came from."""
    found = re.fullmatch(r"(.+?): .+ vs .+", name)
    return found[1] if found else None


def dials(archive: Archive, model: Model, part: str = "all") -> list[Dial]:
    """One for each variable with runs or members, and for each other column; largest first."""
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


def perturbed_day(
    archive: Archive,
    day: pd.DataFrame,
    levels: Mapping[Dial, float],
    spread: float = 1.0,
    when: date | None = None,
) -> pd.DataFrame:
    """The one-row `day` with new levels, its members' spread multiplied, and another date."""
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
