"""What a forecast column's name means in our own layout: its weather variable and its product."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Conversion:
    """From a source's unit to the everyday `unit`: factor × value^power + offset."""

    unit: str
    factor: float = 1.0
    offset: float = 0.0
    power: float = 1.0

    def of(self, values: NDArray[np.float64]) -> NDArray[np.float64]:
        """These values of the source, in `unit`."""
        return self.factor * np.sign(values) * np.abs(values) ** self.power + self.offset


@dataclass(frozen=True)
class Variable:
    """A weather variable's plain name and unit."""

    label: str
    unit: str = ""
    kind: str = ""
    """Such as "rain" or "pressure": the same for one quantity, whatever a source calls it."""
    place: int | None = field(default=None, compare=False, repr=False)
    """For one of no known kind, a number that no other column of its archive has."""
    shown_as: Conversion | None = field(default=None, compare=False, repr=False)
    """The unit in which people set it, where the source's is not that one."""


VARIABLES = {
    "prcp": Variable("Rain", "mm", "rain"),
    "mslp": Variable("Pressure", "hPa", "pressure"),
    "t2m": Variable("Temperature", "°C", "temperature"),
    "season": Variable("Season", kind="season"),
}

AGAINST = " vs "  # in an indicator's name, between its category and the first

_MODEL_RUN = re.compile(r"(?P<variable>prcp|mslp|t2m)_h_(?P<model>\w+)")
_PRODUCT = re.compile(r"(?P<variable>.+)_(?:(?P<run>[hc])|e(?P<member>\d+))")
_SUMMARY = re.compile(r"(?P<variable>.+)_(?P<product>mean|spread|var)")
_INDICATOR = re.compile(r"(.+?): .+ vs .+")
_SPREAD = re.compile(r"\b(spread|sprd|sd|std|stdev|stddev|sigma|var|variance|iqr|range)\b", re.I)
_DIFFERENCE = re.compile(r"\b(diff|delta|change|tend|trend|grad|anom|prob|frac|share)", re.I)
_PREFIX = re.compile(rf"(?P<variable>{'|'.join(VARIABLES)})_(?P<rest>.+)")


@dataclass(frozen=True)
class Column:
    """The meaning of one forecast column: its variable and its product.

    `product` is "h" (high resolution), "c" (control), "e" (a member) or "other". Where the members
    are absent, it may also be their "mean", "spread" or "var".
    """

    name: str
    variable: str
    product: str
    detail: str = ""
    """What tells it from its variable's other columns of that product: for a run, its model."""

    @property
    def model(self) -> str:
        """The forecast model of a high-resolution run; "" if it names none."""
        return self.detail if self.product == "h" else ""

    @property
    def role(self) -> str:
        """Whether it is a "level" of its variable, a "spread", or a "difference" or the like."""
        detail = self.detail if self.product == "other" else ""
        if self.product in ("spread", "var") or _SPREAD.search(detail):
            return "spread"
        return "difference" if _DIFFERENCE.search(detail) else "level"


def variable(name: str) -> Variable:
    """The plain name and unit of one of our variables. Any other keeps its own name."""
    return VARIABLES.get(name) or Variable(name)


def model_of(name: str) -> str:
    """The model in a name like `prcp_h_jma_gsm`, or "" if it names none."""
    match = _MODEL_RUN.fullmatch(name)
    return match["model"] if match else ""


def category_column(name: str) -> str | None:
    """The column that an indicator came from: "colour" for "colour: red vs blue", else None."""
    found = _INDICATOR.fullmatch(name)
    return found[1] if found else None


def parse_columns(names: Sequence[str]) -> tuple[Column, ...]:
    """A `Column` for each name, in order. Names are read together: one may explain another."""
    matches = [_PRODUCT.fullmatch(name) for name in names]
    runs = Counter(match["variable"] for match in matches if match)
    summaries = _summaries(names, {m["variable"] for m in matches if m and m["member"]})
    columns = []
    for name, match in zip(names, matches, strict=True):
        if run := _MODEL_RUN.fullmatch(name):
            columns.append(Column(name, run["variable"], "h", run["model"]))
        elif name in summaries:
            columns.append(summaries[name])
        # A lone "temp_c" is more likely Celsius than a control run.
        elif match and (match["variable"] in VARIABLES or runs[match["variable"]] > 1):
            columns.append(Column(name, match["variable"], match["run"] or "e"))
        elif known := _PREFIX.fullmatch(name):
            detail = known["rest"].strip("_").replace("_", " ")
            columns.append(Column(name, known["variable"], "other", detail))
        else:
            columns.append(Column(name, name, "other"))
    return tuple(columns)


def _summaries(names: Sequence[str], with_members: set[str]) -> dict[str, Column]:
    """The columns that are an ensemble's mean, spread or variance, by name.

    A mean beside a maximum is a day's, and `radius_mean` alone is nobody's ensemble.
    """
    found = [match for name in names if (match := _SUMMARY.fullmatch(name))]
    counts, present = Counter(match["variable"] for match in found), set(names)
    return {
        match[0]: Column(match[0], of, match["product"])
        for match in found
        if (of := match["variable"]) not in with_members
        and (counts[of] > 1 or (of in VARIABLES and not present & {f"{of}_max", f"{of}_min"}))
    }
