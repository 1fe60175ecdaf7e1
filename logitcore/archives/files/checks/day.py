"""Do the observations fit the forecasts far better on another day?"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from logitcore.archives.archive import Archive
from logitcore.archives.files import thresholds
from logitcore.archives.files.checks import sample
from logitcore.archives.files.checks.origins import Origins
from logitcore.archives.files.checks.sample import Floats, Station
from logitcore.archives.findings import Doubt, Remedy
from logitcore.words import listed

_SHIFTS = (0, 1, -1, 2, -2)


@dataclass(frozen=True)
class Fit:
    by_shift: Floats
    """Rank correlations, in the order of _SHIFTS."""
    days: int

    def gain(self, better: int, worse: int) -> float:
        """In standard errors, by Fisher's transformation."""
        z = np.arctanh(self.by_shift.clip(-thresholds.BEST_FIT, thresholds.BEST_FIT))
        return float((z[better] - z[worse]) * np.sqrt(self.days / 2))

    def best(self, sure: float) -> int:
        """The place in _SHIFTS of the shift that is called for."""
        best, fits = int(self.by_shift.argmax()), self.by_shift
        sure -= thresholds.GOOD_FIT_Z * (fits[best] > thresholds.GOOD_FIT)
        better = fits[best] > max(thresholds.FAIR_FIT, fits[0] + thresholds.FAR_BETTER)
        return best if better and self.gain(best, 0) > sure else 0


def doubts(archive: Archive, stations: Sequence[Station], origins: Origins) -> Iterator[Doubt]:
    own = sample.forecasts_of_outcome(archive)
    names = own or (archive.forecasts if origins.joined or archive.has_leads else ())
    if not (archive.dated and names):
        return
    names = list(sample.spaced(names, thresholds.CHECKED_COLUMNS))
    fits = {s.name: fit for s in stations if (fit := _fit(archive, s, names))}
    if not fits or not (own or max(f.by_shift.max() for f in fits.values()) > thresholds.GOOD_FIT):
        return
    whole = _pooled(list(fits.values()))
    best = whole.best(thresholds.SHIFT_Z)
    if (given := origins.mapping.shift) is not None and not _wrong_way(given, best):
        return
    if best and all(fit.gain(0, best) < thresholds.SHIFT_Z for fit in fits.values()):
        yield _doubt(whole, best, origins, [])
        return
    own_best = {name: fit.best(thresholds.SHIFT_Z_OF_ONE) for name, fit in fits.items()}
    for best in sorted(set(own_best.values()) - {0}):
        odd = [name for name in fits if own_best[name] == best]
        yield _doubt(_pooled([fits[name] for name in odd]), best, origins, odd)


def _wrong_way(moved: int, best: int) -> bool:
    """Whether the dates were moved against the way that fits. Else the user's word stands."""
    return moved * (moved + _SHIFTS[best]) < 0


def _fit(archive: Archive, station: Station, names: list[str]) -> Fit | None:
    known, first = np.unique(sample.dates(archive, station.every_row), return_index=True)
    days = sample.dates(archive, rows := station.rows[-thresholds.CHECKED_ROWS :])

    def earlier(shift: int, times: np.ndarray, found: Floats) -> Floats:
        wanted = days - shift * sample.DAY
        at = np.searchsorted(times, wanted).clip(max=len(times) - 1)
        return np.where(times[at] == wanted, found[at].T, np.nan).T

    measured = archive.table["obs"].to_numpy()[station.every_row[first]]
    moved = np.column_stack([earlier(shift, known, measured) for shift in _SHIFTS])
    forecasts = sample.values(archive, names, rows)
    if archive.observed != "prcp":
        # The season makes every day fit, so compare the changes from the day before.
        forecasts = forecasts - earlier(1, days, forecasts)
        moved -= np.column_stack([earlier(shift + 1, known, measured) for shift in _SHIFTS])
    usable = np.isfinite(forecasts).any(axis=1) & np.isfinite(moved[:, 0])
    forecasts, moved = forecasts[usable], moved[usable]
    counts = np.isfinite(moved).sum(axis=0)
    if counts[1] < thresholds.FEWEST_DAYS:
        return None
    # Yesterday's observation is a fair input, and says nothing about the dates.
    fair = np.isfinite(forecasts).sum(axis=0) >= len(forecasts) / 2
    fair &= ~np.any([_repeats(forecasts, column) for column in moved.T[1:]], axis=0)
    if not fair.any():
        return None
    forecasts = forecasts[:, fair]
    ranked = sample.ranks(np.column_stack([forecasts, sample.mean_of(forecasts)]))
    fits = np.array([sample.correlations(ranked, column).max() for column in sample.ranks(moved).T])
    telling = min(counts[1], sample.telling(moved[:, 0]))
    return Fit(np.where(2 * counts >= counts[1], fits, 0), int(telling)) if telling else None


def _repeats(forecasts: Floats, obs: Floats) -> np.ndarray:
    found = sample.correlations(forecasts, obs) > thresholds.COPY_FIT
    if np.isin(obs[np.isfinite(obs)], (0, 1)).all():  # The amount behind a yes or no.
        least = np.fmin.reduce(forecasts[obs == 1], axis=0, initial=np.inf)
        found |= least > np.fmax.reduce(forecasts[obs == 0], axis=0, initial=-np.inf)
    return found


def _pooled(fits: list[Fit]) -> Fit:
    days = [fit.days for fit in fits]
    # Neighbours share their weather, so each further station counts for less.
    worth = int(sum(days) / np.sqrt(len(fits)))
    return Fit(np.average([fit.by_shift for fit in fits], axis=0, weights=days), max(worth, *days))


def _doubt(fit: Fit, best: int, origins: Origins, only_at: list[str]) -> Doubt:
    more, moved = _SHIFTS[best], origins.days_moved
    move = f"{'a day' if abs(more) == 1 else 'two days'} {'later' if more > 0 else 'earlier'}"
    finding = (
        f"{f'At {listed(only_at, 4)}, the' if only_at else 'The'} observations fit the forecasts "
        f"far better when dated {move}: the rank correlation is {fit.by_shift[best]:.2f}, against "
        f"{fit.by_shift[0]:z.2f} as read."
    )
    keep = () if _wrong_way(moved, best) else (Remedy("shift", moved, "Keep the dates"),)
    if only_at:
        way_out = "Not every station does, so correct their dates in the file, or read them alone."
        return Doubt(finding, way_out, remedies=keep, kind="shift")
    finding += " One file may date a period by its start, and the other by its end."
    # A shift replaces the reader's own move, and counts from the dates in the files.
    remedy = Remedy("shift", moved + more, f"Date the observations {move}")
    return Doubt(finding, remedies=(remedy, *keep), kind="shift")
