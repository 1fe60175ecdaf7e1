"""A model as one row of a spreadsheet: the data's columns, its inputs, and the probability."""

from collections.abc import Callable, Mapping, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import expit

from logitcore.archives.archive import Archive
from logitcore.archives.columns import AGAINST, category_column
from logitcore.inputs.cases import Cases
from logitcore.inputs.features import DAYS_A_YEAR, OF_MEMBERS, ROOTS, Input, with_squares
from logitcore.models.model import Model
from logitcore.words import with_unit

ROW = 2  # the first is for headings
TOLERANCE = 1e-5  # of the log-odds on any training day, through rounding


class Entry(NamedTuple):
    """A cell, or a range for an ensemble's members. One without a formula holds data."""

    cell: str
    holds: str
    formula: str
    example: str
    coefficient: str = ""


def entries(archive: Archive, cases: Cases, model: Model, day: int) -> list[Entry]:
    """The cells for the inputs that the model uses, with their values on the case at `day`."""
    row, digits = cases.rows.iloc[day], _digits(cases, model)
    used = model.fit.coef != 0
    found: list[Entry] = []
    cells: dict[tuple[str, ...], str] = {}
    width = 0

    def add(holds: str, formula: str, *values: str, coefficient: str = "") -> str:
        nonlocal width
        ends = dict.fromkeys(f"{_letters(at)}{ROW}" for at in (width, width + len(values) - 1))
        width += len(values)
        found.append(Entry(":".join(ends), holds, formula, ", ".join(values), coefficient))
        return found[-1].cell

    def number(value: float) -> str:
        """Rounded, unless a member would then no longer count towards a share."""
        short = f"{value:z.{digits + 1}g}"
        return f"{value:z.15g}" if any(float(short) == one.above for one in model.inputs) else short

    categories = _categories(archive)
    for item in compress(model.inputs, used):
        if (key := _data_of(item, categories)) not in cells:
            holds, values = _data(item, row, categories, number)
            cells[key] = add(holds, "", *values)

    intercept, coef = model.fit.unscaled()
    terms = [f"{intercept:.{digits}g}"]
    for j in np.flatnonzero(used):
        item = model.inputs[j]
        data = cells[_data_of(item, categories)]
        formula = _formula(item, data, categories)
        if item.transform == "squared":
            formula = f"({formula}{-model.centres[j]:+.{digits}g})^2"
        value, weight = f"{cases.X[day, j]:z.6g}", f"{coef[j]:.{digits}g}"
        cell = add(item.label, f"={formula}", value, coefficient=weight)
        terms.append(f"{coef[j]:+.{digits}g}*{cell}")
    log_odds = float(model.log_odds(cases.base[[day]])[0])
    cell = add("Log-odds", f"={' '.join(terms)}", f"{log_odds:z.4f}")
    add("Probability", f"=1/(1+EXP(-{cell}))", f"{expit(log_odds):.4f}")
    return found


class _Level(NamedTuple):
    column: str
    level: str
    first: str
    """The level that has no indicator."""


def _categories(archive: Archive) -> dict[str, _Level]:
    """What each indicator, such as "colour: red vs blue", stands for."""
    found = {}
    for name in archive.forecasts:
        if (column := category_column(name)) and archive.table[name].dropna().isin([0, 1]).all():
            level, _, first = name.removeprefix(f"{column}: ").rpartition(AGAINST)
            found[name] = _Level(column, level, first)
    return found


def _data_of(item: Input, categories: Mapping[str, _Level]) -> tuple[str, ...]:
    """The columns of the user's table that the input is made of; none for the date."""
    return tuple(categories[name].column if name in categories else name for name in item.sources)


def _data(
    item: Input, row: pd.Series, categories: Mapping[str, _Level], number: Callable[[float], str]
) -> tuple[str, Sequence[str]]:
    """What the cells of the input's data hold, and their values in this row."""
    if not item.sources:
        return "The date that is forecast", [f"{row['date']:%Y-%m-%d}"]
    first, last = item.sources[0], item.sources[-1]
    if own := categories.get(first):
        levels = {name: one.level for name, one in categories.items() if one.column == own.column}
        return own.column, [next((levels[name] for name in levels if row[name] == 1), own.first)]
    name = first if first == last else f"{first} to {last} ({len(item.sources)} members)"
    unit = item.about.unit
    if unit and item.is_given and first.endswith("_var"):
        unit = f"{unit} squared"
    values = ["empty" if np.isnan(row[one]) else number(row[one]) for one in item.sources]
    return with_unit(name, unit), values


def _formula(item: Input, cell: str, categories: Mapping[str, _Level]) -> str:
    """What `features.base_values` computes, from the cell or range that holds the data."""
    if not item.sources:
        return f"{item.product.upper()}(2*PI()*({cell}-DATE(1970,1,1))/{DAYS_A_YEAR})"
    if len(item.sources) > 1:
        return _of_members(item, cell)
    if own := categories.get(item.sources[0]):
        level = own.level.replace('"', '""')
        cell = f'IF({cell}="{level}",1,0)'
    root = ROOTS.get(item.transform)
    if item.product in OF_MEMBERS and item.product != "mean":
        cell = f"SQRT(ABS({cell}))" if item.sources[0].endswith("_var") else cell
        cell = f"{cell}^2" if item.product == "var" and not root else cell
    if root == 3 and item.product == "other":
        return f"SIGN({cell})*ABS({cell})^(1/3)"
    if root:
        return f"MAX({cell},0)^(1/{root})"
    return cell if item.above is None else f"IF({cell}>{item.above:.15g},1,0)"


def _of_members(item: Input, cells: str) -> str:
    """Like the fit, these functions pass over a member whose cell is empty."""
    count = f"COUNT({cells})"
    if root := ROOTS.get(item.transform):
        total, squares = (f"SUMPRODUCT((({cells}>0)*{cells})^({n}/{root}))" for n in (1, 2))
        if item.product in ("mean", "share"):
            return f"{total}/{count}"
        return f"SQRT(ABS({squares}-{total}^2/{count})/({count}-1))"
    if item.above is not None:
        return f'COUNTIF({cells},">{item.above:.15g}")/{count}'
    function = {"mean": "AVERAGE", "var": "VAR", "spread": "STDEV"}[item.product]
    return f"{function}({cells})"


def _digits(cases: Cases, model: Model) -> int:
    """The fewest significant digits that keep the TOLERANCE. Pressure in hPa needs many."""
    exact, (intercept, coef) = model.log_odds(cases.base), model.fit.unscaled()
    for digits in range(5, 15):
        constant, weights, centres = (
            np.array([float(f"{x:.{digits}g}") for x in numbers])
            for numbers in ([intercept], coef, model.centres)
        )
        rounded = constant + with_squares(model.inputs, cases.base, centres) @ weights
        if np.abs(rounded - exact).max() < TOLERANCE:
            return digits
    return 15  # all that a spreadsheet keeps


def _letters(column: int) -> str:
    """A for 0, Z for 25, AA for 26."""
    before, last = divmod(column, 26)
    return (_letters(before - 1) if before else "") + chr(ord("A") + last)
