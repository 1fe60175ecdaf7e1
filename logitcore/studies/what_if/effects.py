"""Partial effects: how the log-odds depend on one quantity, over the range of the data."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import expit, ndtr

from logitcore.archives.columns import Column, Conversion
from logitcore.inputs.cases import Cases
from logitcore.inputs.features import PRODUCTS, ROOTS, Array, Input, base_values
from logitcore.models.model import Model
from logitcore.studies.what_if.attribution import log_odds_terms, standardised
from logitcore.studies.what_if.bands import band


def effect_axes(model: Model) -> dict[str, tuple[str, list[int]]]:
    """The quantities over which a partial effect of `model` can be drawn.

    By key, each has its label with unit, and the positions of the inputs that depend on it.
    """
    found: dict[str, tuple[str, list[int]]] = {}
    for j, item in enumerate(model.inputs):
        about = item.about
        unit = f" ({shown})" if (shown := axis_unit(item).unit) else ""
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


def axis_unit(item: Input) -> Conversion:
    """The unit in which this input's axis is drawn. A spread of powers has no everyday one."""
    shown = item.about.shown_as or Conversion(item.about.unit)
    if Column(item.name, item.variable, item.product, item.detail).role == "level":
        return shown
    return replace(shown, offset=0.0) if shown.power == 1 else Conversion(item.about.unit)


def dependent_shares(model: Model, columns: list[int]) -> list[int]:
    """Those of the input positions `columns` that are shares of wet members.

    They follow the amount of rain on the axis. The list is empty if a share is itself the axis.
    """
    shares = [j for j in columns if model.inputs[j].product == "share"]
    return shares if shares != columns else []


def partial_effect(
    model: Model, training: Cases, columns: list[int], shifts: Array | None = None
) -> tuple[pd.DataFrame, Array]:
    """The summed contribution of the inputs at `columns` when their quantity takes each value.

    Returns a table, and the quantity on each `training` day. The table has `value` in the
    quantity's unit, `contribution` in log-odds, and the `probability` with every other input at its
    mean. With the model's `band_shifts`, it has the probability's band from `low` to `high` too.
    """
    shares = dependent_shares(model, columns)
    direct = [j for j in columns if j not in shares]
    power = np.array([_power(model.inputs[j]) for j in direct])
    observed = _raised(training.base[:, direct], 1 / power).mean(axis=1)
    grid = np.linspace(observed.min(), observed.max(), 301)
    base = np.tile(model.centres, (len(grid), 1))
    base[:, direct] = _raised(grid[:, None], power)
    for j in shares:
        base[:, j] = _expected_share(model.inputs[j], training.rows, grid)
    curve = log_odds_terms(model, base)[:, columns].sum(axis=1)
    probability = expit(model.fit.intercept + curve)
    table = pd.DataFrame({"value": grid, "probability": probability, "contribution": curve})
    if shifts is not None:
        varied = np.isin(np.arange(len(model.inputs)), columns)
        table["low"], table["high"] = band(model, shifts, standardised(model, base) * varied)
    return table, observed


def _power(item: Input) -> float:
    """The input's base value is its quantity to this power."""
    if item.product == "var" and not (item.is_given and item.transform in ROOTS):
        return 1 if item.transform in ROOTS else 2
    return 1 / ROOTS.get(item.transform, 1)


def _raised(values: Array, power: Array) -> Array:
    return np.sign(values) * np.abs(values) ** power


def _expected_share(item: Input, rows: pd.DataFrame, amounts: Array) -> Array:
    """The share of members above the input's threshold, at each of these mean `amounts`.

    The members' cube roots are taken as normal about the amount's, with their mean spread.
    """
    spread = base_values([replace(item, product="var", transform="cbrt", above=None)], rows)
    width = max(np.nan_to_num(spread).mean(), 1e-9)
    return ndtr((np.cbrt(amounts) - np.cbrt(item.above or 0)) / width)


def turning_point(curve: pd.DataFrame) -> tuple[float, float, str] | None:
    """The maximum or minimum of a `partial_effect` table, or None if both lie at its ends.

    Returns the value, the contribution there, and "peaks" or "is lowest". A parabola through the
    neighbouring points locates it.
    """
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
