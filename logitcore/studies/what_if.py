"""Change one day's forecast in its own units, and see what the model makes of it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd
from scipy.special import ndtr

from logitcore.archives.archive import Archive
from logitcore.models.inputs import (
    PRODUCTS,
    ROOTS,
    Array,
    Input,
    base_values,
    groups_of,
    outside,
    with_squares,
)
from logitcore.models.model import Model
from logitcore.models.setup import Cases

PARTS = {"all": ("h", "c", "e", "mean"), "run": ("h",), "ensemble": ("c", "e", "mean")}


@dataclass(frozen=True)
class Dial:
    """Forecast columns that are changed together. Their level is their mean."""

    name: str
    label: str
    unit: str
    columns: tuple[str, ...]
    non_negative: bool

    def level(self, rows: pd.DataFrame) -> Array:
        return rows[list(self.columns)].mean(axis=1).to_numpy()

    def reach(self, rows: pd.DataFrame) -> tuple[float, float, float]:
        """The lowest and highest level to offer, a little beyond the data, and a round step."""
        levels = self.level(rows)
        low, high = float(np.nanmin(levels)), float(np.nanmax(levels))
        span = high - low or 1.0
        step = 10 ** np.floor(np.log10(span / 100))
        low = 0 if self.non_negative else np.floor((low - span / 5) / step) * step
        return float(low), float(np.ceil((high + span / 5) / step) * step), float(step)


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
            dial = Dial(name, label, about.unit, columns, about.kind == "rain")
            weight[dial] = weight.get(dial, 0) + abs(coef)
    return sorted(weight, key=lambda dial: -weight[dial])


def changed(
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
            values[members] = wider
    for column in archive.columns:
        if column.product in ("spread", "var"):
            values[column.name] *= spread ** (2 if column.product == "var" else 1)
    for dial, level in levels.items():
        columns = list(dial.columns)
        now = values[columns].mean()
        # Less rain is scaled down, so that no member goes below zero.
        shrinks = dial.non_negative and 0 <= level < now
        values[columns] = (
            values[columns] * level / now if shrinks else values[columns] + level - now
        )
    return values.to_frame().T.assign(date=pd.Timestamp(when) if when else day["date"].iloc[0])


def notable_days(model: Model, rows: pd.DataFrame, y: Array) -> dict[str, int]:
    """Positions of the highest observation, the worst miss and the most uncertain forecast."""
    log_odds = model.log_odds_of(rows)
    return {
        "highest": int(rows["obs"].argmax()),
        "miss": int(np.nanargmax(np.where(y == 1, -log_odds, log_odds))),
        "uncertain": int(np.nanargmin(np.abs(log_odds))),
    }


def contributions(model: Model, day: pd.DataFrame) -> pd.Series:
    """Each variable's part of the log-odds. With the intercept, they add up to it."""
    terms = _terms(model, base_values(model.inputs, day))[0]
    return pd.Series(terms).groupby([item.variable for item in model.inputs], sort=False).sum()


def beyond_training(training: Cases, day: pd.DataFrame) -> str:
    """The groups of inputs whose value on `day` lies outside all that the fit has seen."""
    values, base = base_values(training.inputs, day)[0], training.base
    return groups_of(training.inputs, outside(values, base.min(axis=0), base.max(axis=0)))


def quantities(model: Model) -> dict[str, tuple[str, list[int]]]:
    """What a contribution can be drawn over: key → (label with unit, the inputs that follow it)."""
    found: dict[str, tuple[str, list[int]]] = {}
    for j, item in enumerate(model.inputs):
        about = item.about
        unit = f" ({about.unit})" if about.unit else ""
        if item.product == "other":
            options = {item.sources[0]: f"{about.label} {item.detail}".strip() + unit}
        elif item.product == "share":
            options = {item.name: f"{item.label} (0 to 1)"}
            if item.variable in found:
                options[item.variable] = found[item.variable][0]
        elif item.product == "var" and item.transform == "cbrt" and not item.is_given:
            options = {item.name: f"{about.label}, spread of the members' cube roots"}
        elif item.product in ("var", "spread"):
            options = {f"{item.variable}_spread": f"{about.label}, ensemble spread{unit}"}
        elif item.sources:
            own = item.sources[0] if item.model else f"{item.variable}_{item.product}"
            options = {
                item.variable: f"{about.label}, all forecasts together{unit}",
                own: f"{about.label}, {item.model or PRODUCTS[item.product]}{unit}",
            }
        else:
            options = {}
        for key, label in options.items():
            found.setdefault(key, (label, []))[1].append(j)
    return found


def following_shares(model: Model, columns: list[int]) -> list[int]:
    """The shares of members among inputs that are drawn over an amount of rain."""
    shares = [j for j in columns if model.inputs[j].product == "share"]
    return shares if shares != columns else []


def effect(model: Model, training: Cases, columns: list[int]) -> tuple[pd.DataFrame, Array]:
    """The summed contribution of these inputs when all take one value, and that value's data."""
    shares = following_shares(model, columns)
    direct = [j for j in columns if j not in shares]
    power = np.array([_power(model.inputs[j]) for j in direct])
    observed = _raised(training.base[:, direct], 1 / power).mean(axis=1)
    grid = np.linspace(observed.min(), observed.max(), 301)
    base = np.tile(model.centres, (len(grid), 1))
    base[:, direct] = _raised(grid[:, None], power)
    for j in shares:
        base[:, j] = _usual_share(model.inputs[j], training.rows, grid)
    curve = _terms(model, base)[:, columns].sum(axis=1)
    return pd.DataFrame({"value": grid, "contribution": curve}), observed


def _power(item: Input) -> float:
    """The input's base value is its quantity to this power."""
    if item.product == "var" and not (item.is_given and item.transform in ROOTS):
        return 1 if item.transform in ROOTS else 2
    return 1 / ROOTS.get(item.transform, 1)


def _raised(values: Array, power: Array) -> Array:
    return np.sign(values) * np.abs(values) ** power


def _usual_share(item: Input, rows: pd.DataFrame, amounts: Array) -> Array:
    """If the members' cube roots are normal about the amount's, with their mean spread."""
    spread = base_values([replace(item, product="var", transform="cbrt", above=None)], rows)
    width = max(np.nan_to_num(spread).mean(), 1e-9)
    return ndtr((np.cbrt(amounts) - np.cbrt(item.above or 0)) / width)


def turning_point(curve: pd.DataFrame) -> tuple[float, float, str] | None:
    """The highest or lowest point, if inside the range, from a parabola through its neighbours."""
    x, y = curve["value"].to_numpy(), curve["contribution"].to_numpy()
    slope = np.diff(y)
    turns = np.flatnonzero(slope[:-1] * slope[1:] < 0) + 1
    turns = np.intersect1d(turns, [y.argmax(), y.argmin()])
    if not len(turns):
        return None
    i = turns[0]
    shift = (slope[i - 1] + slope[i]) / (2 * (slope[i - 1] - slope[i]))
    height = y[i] + shift * (slope[i - 1] + slope[i]) / 4
    return x[i] + shift * (x[1] - x[0]), height, "peaks" if slope[i] < 0 else "is lowest"


def _terms(model: Model, base: Array) -> Array:
    fit = model.fit
    return (with_squares(model.inputs, base, model.centres) - fit.mean) / fit.scale * fit.coef
