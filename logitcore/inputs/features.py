"""One input of the regression: its names, and its values from the forecast columns."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import compress

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from logitcore.archives.archive import Archive
from logitcore.archives.columns import VARIABLES, Variable
from logitcore.errors import InputError

Array = NDArray[np.float64]

PRODUCTS = {
    "h": "high resolution",
    "c": "control",
    "e": "members",
    "mean": "ensemble mean",
    "var": "ensemble variance",
    "spread": "ensemble spread",
    "share": "shares of wet members",
    "other": "other columns",
}
OF_MEMBERS = ("mean", "var", "spread", "share")
TRANSFORMS = {"plain": "plain", "squared": "squared", "root": "root", "cbrt": "cube root"}
ROOTS = {"root": 2, "cbrt": 3}
DAYS_A_YEAR = 365.2425


@dataclass(frozen=True)
class Input:
    """One input of the regression, made from one or more of the archive's columns.

    A root is taken of each source column first. A square is taken last, about the mean. Of roots,
    the product "var" is their spread.
    """

    name: str
    variable: str
    product: str
    """A key of PRODUCTS, or "cos" or "sin" for the season."""
    transform: str = "plain"
    sources: tuple[str, ...] = ()
    above: float | None = None
    """For a share: the amount that the members exceed."""
    about: Variable = field(kw_only=True, compare=False)
    detail: str = field(default="", kw_only=True, compare=False)
    """That of its source column."""

    @property
    def label(self) -> str:
        """The plain name, such as "Rain, ensemble mean"."""
        if self.product == "e":
            return self._named(f"member {self.sources[0].rpartition('_e')[2]}")
        return self.group

    @property
    def group(self) -> str:
        """Like `label`, but shared by all members: which of them survives is chance."""
        if self.product == "other":
            return self._named(self.detail)
        if self.model:
            return self._named(self.model)
        if self.product == "share":
            return self._named(f"share of members above {self.above:g} mm")
        if self.product == "var" and self.transform in ROOTS:
            return self._named("ensemble spread")
        return self._named({**PRODUCTS, "cos": "cosine", "sin": "sine"}[self.product])

    @property
    def is_given(self) -> bool:
        """Whether the data has this summary of the members in a column, and not the members."""
        return self.product in OF_MEMBERS and len(self.sources) == 1

    @property
    def model(self) -> str:
        """Whose run this is, where the archive has runs of several forecast models."""
        return self.detail if self.product == "h" else ""

    def named_as_in(self, archive: Archive) -> "Input":
        """A saved model keeps no plain names: they are those of the data that it is applied to."""
        details = (c.detail for c in archive.columns if (c.name,) == self.sources)
        return replace(self, about=archive.about(self.variable), detail=next(details, ""))

    def _named(self, product: str) -> str:
        name = ", ".join(filter(None, [self.about.label, product]))
        return name if self.transform == "plain" else f"{name}, {TRANSFORMS[self.transform]}"


SEASON = tuple(
    Input(f"season_{wave}", "season", wave, about=VARIABLES["season"]) for wave in ("cos", "sin")
)


def source_columns(inputs: Sequence[Input]) -> list[str]:
    """The archive's columns that these inputs are made of."""
    return list(dict.fromkeys(source for item in inputs for source in item.sources))


def base_values(inputs: Sequence[Input], rows: pd.DataFrame) -> Array:
    """The inputs' values before squaring: a row a day, a column an input, NaN where missing."""
    names = source_columns(inputs)
    if absent := [name for name in names if name not in rows]:
        more = f" and {len(absent) - 5} more" if len(absent) > 5 else ""
        raise InputError(
            f"The model needs {', '.join(absent[:5])}{more}, which the data lacks. "
            "Add the missing columns, or fit a model on inputs that the data has."
        )
    columns = dict(zip(names, rows[names].to_numpy(dtype=float).T, strict=True))
    values = np.empty((len(rows), len(inputs)), order="F")
    for j, item in enumerate(inputs):
        if item.sources:
            values[:, j] = _product(item, np.array([columns[name] for name in item.sources]))
        else:
            days = rows["date"].to_numpy().astype("datetime64[D]").astype(float)
            wave = np.cos if item.product == "cos" else np.sin
            values[:, j] = wave(2 * np.pi * days / DAYS_A_YEAR)
    return values


def with_squares(inputs: Sequence[Input], base: Array, centres: Array) -> Array:
    """The input matrix. Raw pressure and its raw square are near twins, hence the centres."""
    squared = np.array([item.transform == "squared" for item in inputs], dtype=bool)
    matrix = base - np.where(squared, centres, 0)
    return np.square(matrix, out=matrix, where=squared)


def outside(base: Array, low: Array, high: Array) -> NDArray[np.bool_]:
    """Where base values lie beyond the training days' range, by more than rounding."""
    slack = 1e-3 * (high - low)
    return (base < low - slack) | (base > high + slack)


def groups_of(inputs: Sequence[Input], chosen: NDArray[np.bool_]) -> str:
    """The chosen inputs for a message, in which a square counts with its plain input."""
    found = (item.group.removesuffix(", squared") for item in compress(inputs, chosen))
    names = list(dict.fromkeys(found))
    return "; ".join(names[:3]) + ("; …" if len(names) > 3 else "")


def _product(item: Input, sources: Array) -> Array:
    if item.is_given and item.product != "mean":
        spread = np.sqrt(np.abs(sources)) if item.sources[0].endswith("_var") else sources
        sources = spread**2 if item.product == "var" and item.transform not in ROOTS else spread
    if item.transform == "root":
        sources = np.sqrt(np.maximum(sources, 0))
    elif item.transform == "cbrt":
        # Below zero a run has only packing errors, but another column may be an anomaly.
        sources = np.cbrt(sources if item.product == "other" else np.maximum(sources, 0))
    elif item.above is not None:
        sources = np.where(np.isfinite(sources), sources > item.above, np.nan)
    if item.product not in OF_MEMBERS or item.is_given:
        return sources[0]
    # A missing member does not void the ensemble: the others stand for it.
    count = np.isfinite(sources).sum(axis=0)
    mean = np.nansum(sources, axis=0) / np.where(count > 0, count, np.nan)
    if item.product in ("mean", "share"):
        return mean
    variance = np.nansum((sources - mean) ** 2, axis=0) / np.where(count > 1, count - 1, np.nan)
    return np.sqrt(variance) if item.product == "spread" or item.transform in ROOTS else variance
