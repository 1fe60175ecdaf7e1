"""The part of an archive that the checks look at, and the statistics that they share."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from logitcore.archives.archive import Archive
from logitcore.archives.files import thresholds

Floats = NDArray[np.float64]
Rows = NDArray[np.intp]
DAY = np.timedelta64(1, "D")
_RUNS = ("h", "c", "e", "mean")


@dataclass(frozen=True)
class Station:
    name: str
    rows: Rows
    """Observed rows of its shortest well-filled lead, where forecasts are best, by date."""
    every_row: Rows
    """The observed rows of its first leads."""
    lost: Rows
    """The rows of that shortest lead that have no observation."""


def stations(archive: Archive) -> list[Station]:
    observed = np.isfinite(archive.table["obs"].to_numpy())
    leads: dict[str, list[Rows]] = {name: [] for name, _ in archive.positions}
    # At lead 0 a total of rain has not begun, so that lead comes last.
    for name, lead in sorted(archive.positions, key=lambda place: place[1] == 0):
        leads[name].append(archive.positions[name, lead])
    chosen = []
    for name in spaced(list(leads), thresholds.CHECKED_STATIONS):
        filled = [rows[observed[rows]] for rows in leads[name][: thresholds.CHECKED_COLUMNS]]
        if most := max(map(len, filled)):
            rows = next(rows for rows in leads[name] if 2 * observed[rows].sum() >= most)
            rows = in_order(archive, rows)
            kept = observed[rows]
            chosen.append(Station(name, rows[kept], np.concatenate(filled), rows[~kept]))
    return chosen


def longest(archive: Archive, stations: Sequence[Station]) -> Rows:
    """The latest observed rows of the longest record, in order. Without dates, of the table."""
    rows = max((station.rows for station in stations), key=len)
    if not archive.dated:
        rows = in_order(archive, np.flatnonzero(archive.table["obs"].notna()))
    return rows[-thresholds.CHECKED_ROWS :]


def spaced(items: Sequence[str], most: int) -> Sequence[str]:
    return items[:: len(items) // (most + 1) + 1]


def dates(archive: Archive, rows: Rows) -> np.ndarray:
    return archive.table["date"].to_numpy()[rows]


def in_order(archive: Archive, rows: Rows) -> Rows:
    return rows[np.argsort(dates(archive, rows), kind="stable")]


def values(archive: Archive, names: Sequence[str], rows: Rows) -> Floats:
    """A column for each name. What would overflow when squared counts as missing."""
    found = archive.table.take(rows)[list(names)].to_numpy()
    return np.where(np.abs(found) < thresholds.LARGEST, found, np.nan)


def forecasts_of_outcome(archive: Archive) -> list[str]:
    """The runs of the observed variable, and the mean of its ensemble."""
    own = [column for column in archive.columns if column.variable == archive.observed]
    return [c.name for c in own if c.product in _RUNS or c.name.endswith("mean") or not c.detail]


def best_forecast(
    archive: Archive, stations: Sequence[Station], names: Sequence[str]
) -> tuple[str, float, float]:
    """Which of these inputs best ranks the outcome, with the rank correlation and its z."""
    rows = np.concatenate([station.rows for station in stations])
    rows = rows[:: len(rows) // thresholds.CHECKED_ROWS + 1]
    table = ranks(values(archive, ["obs", *names], rows))
    fits = correlations(table[:, 1:], table[:, 0])
    z = np.abs(fits) * np.sqrt(np.isfinite(table[:, 1:]).sum(axis=0))
    return names[best := int(z.argmax())], float(fits[best]), float(z[best])


def is_daily(archive: Archive, station: Station) -> bool:
    """Whether most of its rows are a day apart."""
    steps = np.diff(np.sort(dates(archive, np.append(station.rows, station.lost)))) / DAY
    return bool(archive.dated and len(steps) and np.median(steps) == 1)


def unusual(x: Floats) -> int:
    """How many values differ from the commonest."""
    x = x[np.isfinite(x)]
    return len(x) - int(np.unique(x, return_counts=True)[1].max(initial=0))


def telling(x: Floats) -> int:
    """The number of values, or fewer where most of them tie."""
    return min(int(np.isfinite(x).sum()), thresholds.ROWS_PER_UNUSUAL * unusual(x))


def moves_one_way(x: Floats) -> bool:
    rises, falls = (np.diff(x) > 0).sum(), (np.diff(x) < 0).sum()
    most, moves = max(rises, falls), rises + falls
    return bool(most >= thresholds.FEWEST_CHECKED and most > thresholds.NEARLY_ALL * moves)


def is_consecutive(x: Floats) -> bool:
    """Whether it holds each whole number of its range once, in any order."""
    return bool((np.diff(np.sort(x[np.isfinite(x)])) == 1).mean() > thresholds.NEARLY_ALL)


def mean_of(columns: Floats) -> Floats:
    return np.asarray(np.nansum(columns, axis=1) / np.isfinite(columns).sum(axis=1))


def correlation(x: Floats, y: Floats) -> float:
    return float(correlations(x[:, None], y)[0])


def ranks(columns: Floats) -> Floats:
    """Ties share their mean rank, and what is missing stays so."""
    return pd.DataFrame(columns).rank().to_numpy().reshape(columns.shape)


def correlations(columns: Floats, other: Floats) -> Floats:
    """Of each column with `other`, on the rows that have both. 0 where either is constant."""
    both = np.isfinite(columns) & np.isfinite(other)[:, None]
    x, y = (np.where(both, v, 0) for v in (columns, other[:, None]))
    x, y = (both * (v - v.sum(axis=0) / both.sum(axis=0)) for v in (x, y))
    found = (x * y).sum(axis=0) / np.sqrt((x * x).sum(axis=0) * (y * y).sum(axis=0))
    return np.nan_to_num(found, posinf=0, neginf=0).clip(-1, 1)
