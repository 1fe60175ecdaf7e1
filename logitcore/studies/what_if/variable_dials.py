"""A dial for each of an archive's variables, which moves all its forecasts together."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.archives.columns import Column, Conversion
from logitcore.studies.what_if.perturbation import PARTS, Dial

AMOUNTS = ("rain", "instability", "sunshine", "moisture", "cloud")  # kinds that start at zero
CENTRAL = ("mean", "mean of mean")  # the details of the summary that stands for its variable


def variable_dials(archive: Archive, training: pd.DataFrame, part: str = "all") -> list[Dial]:
    """The dials of all variables, used by a model or not. `part` is a key of PARTS.

    A variable's dial has its name. Spreads and differences that do not follow it get dials of
    their own. The `training` rows say how an amount is usually shared among its columns.
    """
    found: dict[str, Dial] = {}
    for variable, columns in archive.columns_by_variable.items():
        for dial in _dials_of(archive, variable, columns, part):
            pattern = _pattern(dial, columns, training) if dial.non_negative else ()
            found.setdefault(dial.name, replace(dial, pattern=pattern))
    return list(found.values())


def _dials_of(archive: Archive, name: str, columns: Sequence[Column], part: str) -> Iterator[Dial]:
    about = archive.about(name)
    shown, is_amount = about.shown_as or Conversion(about.unit), about.kind in AMOUNTS
    dial = Dial(name, about.label, shown.unit, (), is_amount, name, shown=shown)
    levels = [column for column in columns if column.role == "level"]
    spreads = [column for column in columns if column.role == "spread"]
    if runs := [column for column in levels if column.product != "other"]:
        read = [column for column in runs if column.product in PARTS[part]]
        levels = levels if part == "all" else read
    else:
        read = [column for column in levels if column.detail in CENTRAL] or levels
    spreads_follow = is_amount and bool(read) and not (runs and part == "run")
    if read:
        others = [c for c in (*levels, *(spreads if spreads_follow else ())) if c not in read]
        yield replace(dial, columns=_names(read), followers=_names(others))
    gap = replace(dial, shown=replace(shown, offset=0.0))  # 1 K of spread is 1 °C, not −272 °C
    if not spreads_follow and (own := [c for c in spreads if c.product == "other"]):
        label = f"{about.label}, spread"
        yield replace(
            gap, name=f"{name}_spread", label=label, columns=_names(own), non_negative=True
        )
    for column in columns:
        if column.role == "difference":
            label = f"{about.label}, {column.detail}"
            yield replace(
                gap, name=column.name, label=label, columns=(column.name,), non_negative=False
            )


def _names(columns: Sequence[Column]) -> tuple[str, ...]:
    return tuple(column.name for column in columns)


def _pattern(
    dial: Dial, columns: Sequence[Column], training: pd.DataFrame
) -> tuple[tuple[float, int], ...]:
    """`Dial.pattern`. Members are taken in order of size, so that the pattern has their spread."""
    product = {column.name: column.product for column in columns}
    products = np.array([product[name] for name in dial.moved])
    powers = np.where(products == "var", 2, 1)
    values = training[list(dial.moved)].to_numpy(dtype=float).clip(min=0) ** (1 / powers)
    members = pd.DataFrame(values[:, products == "e"])
    filled = np.where(members.isna(), members.mean(axis=1).to_numpy()[:, None], members)
    values[:, products == "e"] = np.sort(filled, axis=1)
    usual = pd.DataFrame(values).mean().fillna(0).to_numpy().clip(min=1e-9)
    return tuple(zip(usual.tolist(), powers.tolist(), strict=True))
