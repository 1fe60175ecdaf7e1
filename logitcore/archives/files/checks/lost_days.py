"""Do the days without an observation differ, in their forecasts, from the days with one?"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from logitcore.archives.account import Loss
from logitcore.archives.archive import Archive
from logitcore.archives.files import thresholds
from logitcore.archives.files.checks import sample
from logitcore.archives.files.checks.sample import Floats, Rows, Station
from logitcore.archives.findings import Doubt, Remedy
from logitcore.words import joined, listed

_STEPS = {"joining": "joining forecasts and observations"}
_COMPARATIVES = {"prcp": ("drier", "wetter"), "t2m": ("colder", "warmer")}


@dataclass(frozen=True)
class Contrast:
    """A stratified rank test (van Elteren's) of one station's lost days against its kept days."""

    station: Station
    rows: Rows
    """Those compared: they have a forecast, and lie in no outage."""
    lost: Floats
    """For each of them 1 or 0, less the mean of its block."""
    total: float
    """The sum of `lost` times the forecast's normal score."""
    variance: float
    """Of `total`, if days are lost whatever the weather."""

    @property
    def difference(self) -> float:
        """Lost less kept, in standard deviations of the forecast."""
        return self.total / float(self.lost @ self.lost)


def doubts(archive: Archive, stations: Sequence[Station]) -> Iterator[Doubt]:
    """None, if days lack their observation whatever the weather. The account tells the step."""
    gappy = [s for s in stations if len(s.lost) >= thresholds.FEWEST_LOST]
    if not (gappy and archive.forecasts):
        return
    own = sample.forecasts_of_outcome(archive)
    name, relation, z = sample.best_forecast(archive, stations, own or archive.forecasts)
    if own and not archive.yes_or_no:
        relation = 1.0  # The wet days alone may show no relation.
    elif z < thresholds.RELATED_Z:
        return
    contrasts = [found for s in gappy if (found := _contrast(archive, s, name, np.sign(relation)))]
    for sign in (-1, 1):
        odd = [c for c in contrasts if sign * c.difference > thresholds.LOST_DIFFERENCE]
        if odd and sign * _pooled_z(archive, contrasts) < thresholds.LOST_Z:
            odd = [c for c in odd if abs(_pooled_z(archive, [c])) > thresholds.LOST_Z_OF_ONE]
        if odd:
            yield _doubt(archive, odd, name, higher=sign > 0)


def _contrast(archive: Archive, station: Station, name: str, sign: float) -> Contrast | None:
    rows = sample.in_order(archive, np.append(station.rows, station.lost))
    obs, forecast = sample.values(archive, ["obs", name], rows).T
    dates = pd.DatetimeIndex(sample.dates(archive, rows))
    per_day = len(rows) // dates.normalize().nunique()
    spell = np.cumsum(np.isfinite(obs))  # The same throughout a gap.
    outage = np.bincount(spell)[spell] > thresholds.LONGEST_GAP * per_day
    outage |= (spell == 0) | (spell == spell[-1])  # Before the gauge began, or after it ended.
    compared = np.isfinite(forecast) & ~(outage & np.isnan(obs))
    lost = np.isnan(obs[compared])
    if min(lost.sum(), (~lost).sum()) < thresholds.FEWEST_LOST:
        return None

    # A stratum is one time of day in a block of days. A table without dates has no season.
    block = np.flatnonzero(compared) // (thresholds.BLOCK * per_day) * archive.dated
    strata = np.unique(24 * block + dates.hour[compared], return_inverse=True)[1]

    def stratum_mean(x: Floats) -> Floats:
        return np.asarray(np.bincount(strata, x) / np.bincount(strata))[strata]

    share = sample.ranks(forecast[compared]) / (len(lost) + 1)
    scores = sign * 4.91 * (share**0.14 - (1 - share) ** 0.14)  # Normal quantiles, after Tukey.
    a, b = (x - stratum_mean(x) for x in (1.0 * lost, scores))
    sizes = np.bincount(strata)[strata]
    variance = a**2 @ (stratum_mean(b**2) * sizes / (sizes - 1).clip(1))
    if variance < 1e-9:
        return None
    # Gaps and weather both come in spells: Bartlett's formula.
    lags = range(1, thresholds.PERSISTENCE * per_day + 1)
    shared = sum((a[k:] @ a[:-k]) * (b[k:] @ b[:-k]) for k in lags) / (a @ a) / (b @ b)
    return Contrast(station, rows[compared], a, float(a @ b), variance * max(1, 1 + 2 * shared))


def _pooled_z(archive: Archive, contrasts: list[Contrast]) -> float:
    """Stations that lose the same days count as one, since neighbours share their weather."""
    lost = np.concatenate([c.lost for c in contrasts])
    dates = sample.dates(archive, np.concatenate([c.rows for c in contrasts]))
    by_date = np.bincount(np.unique(dates, return_inverse=True)[1], lost)
    variance = sum(c.variance for c in contrasts) * max(1, by_date @ by_date / (lost @ lost))
    return float(sum(c.total for c in contrasts) / np.sqrt(variance))


def _doubt(archive: Archive, contrasts: list[Contrast], name: str, higher: bool) -> Doubt:
    stations = [c.station for c in contrasts]
    lost = np.concatenate([s.lost for s in stations])
    total = len(lost) + sum(len(s.rows) for s in stations)
    compared = np.concatenate([c.rows for c in contrasts])
    obs, forecast = sample.values(archive, ["obs", name], compared).T
    means = (f"{forecast[rows].mean():z,.2f}" for rows in (np.isnan(obs), np.isfinite(obs)))
    cases = "days" if sample.is_daily(archive, stations[0]) else "rows"
    rain = archive.observed == "prcp"
    differ = f"point to {'higher' if higher else 'lower'} outcomes"
    if archive.observed in _COMPARATIVES:
        differ = f"were forecast to be {_COMPARATIVES[archive.observed][higher]}"
    event = "rain" if rain else "the event" if archive.yes_or_no else "exceeding a threshold"
    place = f"At {listed((s.name for s in stations), 4)}, " * (len(archive.stations) > 1)
    causes = _causes(archive, lost)
    why = joined(
        [f"{n:,} {loss.reason} (when {_STEPS.get(loss.step, loss.step)})" for n, loss in causes]
    )
    finding = (
        f"{place}{len(lost):,} of {total:,} {cases} have no observation, and they {differ} than "
        f"the rest: {name} averages {' against '.join(means)}. So the base rate of {event} comes "
        f"out too {'low' if higher else 'high'}.{f' Of those {cases}, {why}.' if why else ''}"
    )
    if higher or not rain:
        way_out = "Fill in the missing observations, or use a complete record."
        return Doubt(finding, way_out, kind="lost days")
    dry = (Remedy("dry_gaps", True, "Every gap is a dry day"),) if archive.plan else ()
    way_out = "If a gap or a code stands for a dry day, write 0 there."
    return Doubt(finding, way_out, remedies=dry, kind="lost days")


def _causes(archive: Archive, lost: Rows) -> list[tuple[int, Loss]]:
    """The account's greatest losses among these rows. A row counts for the first that has it."""
    keys = ["station", "date"]
    left, causes = pd.MultiIndex.from_frame(archive.table[keys].take(lost)), []
    for loss in archive.account:
        if loss.days is not None:
            among = left.isin(pd.MultiIndex.from_frame(loss.days[keys]))
            causes += [(int(among.sum()), loss)] if among.any() else []
            left = left[~among]
    return sorted(causes, key=lambda cause: -cause[0])[:3]
