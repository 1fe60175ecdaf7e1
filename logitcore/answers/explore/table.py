"""A live view's numbers as one table, with a row for each bound."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from logitcore.drawing.live import Arrival, Table

HEADINGS = {"lam": "Penalty λ", "count": "Inputs left", "delta": "Degrees of freedom δ"}


def along_path(
    tables: Sequence[Table],
    arrivals: Sequence[Arrival],
    mu: float,
    headings: Mapping[str, str],
    inputs: Sequence[str],
    variables: Sequence[str] = (),
) -> pd.DataFrame:
    """What a scene shows at each bound of its own `tables`, and exactly at the chosen `mu`.

    `headings` names the scene's columns. One that ends in "%" holds shares, which become per cent.
    The coefficients of the `inputs` come last, after the weights of any `variables`.
    """
    bounds = np.unique(np.concatenate([*(table.at for table in tables), [mu]]))
    values: dict[str, np.ndarray] = {}
    wanted = {**HEADINGS, **headings}
    for table in [*tables, *(one.table for one in arrivals if one.table)]:
        for name in {*table.linear, *table.held} & {*wanted, "coef", "weight"}:
            values[name] = _read(table, name, bounds)
    chosen = bounds == mu
    for exact in (one.exact for one in arrivals if one.exact and one.exact.at == mu):
        for name in exact.values.keys() & values.keys():
            values[name][chosen] = exact.values[name]
    figures = {"Fit": np.where(chosen, "chosen, exact", "as drawn"), "Bound μ": bounds}
    for name, heading in wanted.items():
        if name in values:
            figures[heading] = 100 * values[name] if heading.endswith("%") else values[name]
    for entry, name in enumerate(variables):
        figures[f"Weight of {name}"] = values["weight"][:, entry]
    coef = pd.DataFrame(
        values["coef"] + 0.0, columns=[f"Scaled coefficient of {n}" for n in inputs]
    )
    return pd.concat([pd.DataFrame(figures), coef], axis=1)


def _read(table: Table, name: str, bounds: np.ndarray) -> np.ndarray:
    """A column at these bounds, as values.js reads it during a drag."""
    upper = np.searchsorted(table.at, bounds).clip(max=len(table.at) - 1)
    if name in table.held:
        found = np.asarray(table.held[name])[upper]
    else:
        column, lower = table.linear[name], np.maximum(upper - 1, 0)
        found = column[upper].astype(float)
        between = (table.at[lower] < bounds) & (bounds < table.at[upper])
        low, high = lower[between], upper[between]
        share = (bounds[between] - table.at[low]) / (table.at[high] - table.at[low])
        found[between] = ((1 - share) * column[low].T + share * column[high].T).T
    return np.where(bounds > table.at[-1] * (1 + 1e-4), np.nan, found) if table.ends else found
