"""Observations beside the forecast that should resemble them: a first look at any data."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.inputs.features import PRODUCTS
from logitcore.inputs.periods import in_period
from logitcore.inputs.setup import Setup

FEWEST_PAIRS = 10
_MOST_COMPARED = 2_000  # rows on which the closest input is picked


@dataclass(frozen=True)
class Scatter:
    """Observations paired with one forecast."""

    label: str
    unit: str
    table: pd.DataFrame
    """`forecast` and `observed` where both are known, after `date` if the data has dates."""
    alike: bool
    """Whether it forecasts the observed quantity, and so should be of its size."""
    among: int
    """The number of inputs of which it follows the observations most closely, or 1."""

    @property
    def yes_or_no(self) -> bool:
        return bool(self.table["observed"].isin((0, 1)).all())

    @property
    def correlation(self) -> float:
        """Of ranks. NaN if either never varies."""
        return float(self.table[["forecast", "observed"]].corr("spearman").to_numpy()[0, 1])

    def shares(self) -> pd.DataFrame:
        """The mean observation in up to ten groups of the forecast. Ties stay together."""
        forecast = self.table["forecast"]
        count = min(10, max(2, len(forecast) // 20))
        few = forecast.nunique() <= count
        group = forecast if few else (forecast.rank(method="min") - 1) * count // len(forecast)
        if group.nunique() == 1:
            group = forecast == forecast.max()
        found = self.table.groupby(group.to_numpy()).agg(
            forecast=("forecast", "mean"), share=("observed", "mean"), n=("observed", "size")
        )
        return found.reset_index(drop=True)


def scatter(archive: Archive, setup: Setup) -> Scatter:
    """The set-up's observations against their own forecast, or else against the closest input."""
    rows = in_period(archive, setup)
    rows = rows[rows["obs"].notna()]
    if len(rows) >= FEWEST_PAIRS and rows["obs"].min() == rows["obs"].max():
        raise InputError(
            f"Every observation at {setup.place} is {rows['obs'].iloc[0]:g}, so there is nothing "
            "to compare. Check which column is the outcome, or choose a longer period."
        )
    candidates = _candidates(archive, rows)
    alike = [key for key in candidates if key[0] == archive.observed and key[2] != "other"]
    if alike:
        key = min(alike, key=lambda key: ("mean", "h", "c").index(key[2]))
    elif candidates:
        sample = slice(None, None, len(rows) // _MOST_COMPARED + 1)
        ranks = pd.DataFrame(dict(enumerate(candidates.values()))).iloc[sample].rank()
        with np.errstate(all="ignore"):
            fits = ranks.corrwith(rows["obs"].iloc[sample].rank()).abs()
        key = list(candidates)[int(fits.fillna(0).to_numpy().argmax())]
    else:
        raise InputError(
            f"{setup.place} has fewer than {FEWEST_PAIRS} observations with a forecast, too few "
            "to compare them. Choose another station, lead time or period."
        )
    name, detail, product = key
    about = archive.about(name)
    detail = detail or ("" if product == "other" else PRODUCTS[product])
    table = pd.DataFrame(
        {"date": rows["date"], "forecast": candidates[key], "observed": rows["obs"]}
    )
    table = table.dropna().reset_index(drop=True).drop(columns=[] if archive.dated else "date")
    label = f"{about.label}, {detail}" if detail else about.label
    return Scatter(label, about.unit, table, bool(alike), 1 if alike else len(candidates))


def _candidates(archive: Archive, rows: pd.DataFrame) -> dict[tuple[str, str, str], pd.Series]:
    """By variable, detail and product. Members count through their mean."""
    names: dict[tuple[str, str, str], list[str]] = {}
    for column in archive.columns:
        product = "mean" if column.product == "e" else column.product
        if product in ("mean", "h", "c", "other"):
            names.setdefault((column.variable, column.detail, product), []).append(column.name)
    found = {key: rows[columns].mean(axis=1) for key, columns in names.items()}
    return {key: values for key, values in found.items() if values.count() >= FEWEST_PAIRS}
