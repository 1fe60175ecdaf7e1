"""Reasons not to trust a fit: too few events, a stray cell, or an input that knows the outcome."""

from collections.abc import Iterable, Sequence
from itertools import compress

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from logitcore.archives.archive import Archive
from logitcore.archives.findings import WARNING, prefixed
from logitcore.archives.layout import case_name
from logitcore.inputs.features import Array, Input, source_columns
from logitcore.inputs.setup import Setup
from logitcore.words import listed

FEW_EVENTS = 10  # with fewer of either kind, scores are mostly luck
FEWEST_TO_JUDGE = 30  # values of a column, before any can be called stray
FULL_TAIL = 300  # with fewer values a tail has gaps by chance, so a gap must be wider
STRAY_SHARE = 0.05  # the most of a column that can be stray, at either end
STRAY_GAP = 10, 1000  # in ranges of the other values: for a compact column, and for the most skewed


def notes_and_warnings(notes: Iterable[str], warnings: Sequence[str], place: str = "") -> list[str]:
    """The `notes`, each after the name of its `place`; then the `warnings`, marked as such.

    Each is told once. A warning names no place, so that a command can tell it once for many.
    """
    prefix = f"{place}: " if place else ""
    routine = [prefix + note for note in notes if note not in warnings]
    return list(dict.fromkeys([*routine, *(prefixed(WARNING, warning) for warning in warnings)]))


def few_events_warnings(y: Array, archive: Archive) -> tuple[str, ...]:
    """A warning, if the outcomes `y` have too few days of either kind."""
    events, unit = int(y.sum()), archive.nouns.cases
    rarer = min(events, len(y) - events)
    warning = (
        f"Only {rarer} of {len(y):,} {unit} {'have' if rarer == events else 'lack'} the event: "
        f"too few to tell the skill. With fewer than {FEW_EVENTS}, a fit and its scores are mostly "
        f"luck. Use more {unit}{'' if archive.yes_or_no else ', or a less extreme threshold'}."
    )
    return (warning,) if rarer < FEW_EVENTS else ()


def one_sided_warnings(archive: Archive, setup: Setup) -> tuple[str, ...]:
    """A warning, if the set-up's threshold makes all of the archive the event, or none of it."""
    obs = archive.table["obs"].dropna().to_numpy()
    y = setup.event.happens(obs)
    if len(obs) < 2 * FEW_EVENTS or not np.ptp(obs) or y.any() != y.all():
        return ()  # The reader itself warns of a constant outcome.
    return (
        f"{WARNING}The outcome is {'always' if y.all() else 'never'} the event "
        f"({setup.event.describe(archive)}): it runs from {obs.min():g} to {obs.max():g}. Choose a "
        "threshold within that range, or check the outcome's column and unit.",
    )


def stray_cell_warnings(
    archive: Archive, setup: Setup, inputs: Sequence[Input], rows: pd.DataFrame
) -> tuple[str, ...]:
    """A warning that names a cell so far from the rest of its column that scaling flattens them."""
    names = source_columns(inputs)
    if len(rows) < FEWEST_TO_JUDGE or not names:
        return ()
    values = rows[names].to_numpy(dtype=float)
    stray = _stray(values)
    if not stray.any():
        return ()
    row, column = np.unravel_index(np.where(stray, np.abs(values), -1).argmax(), stray.shape)
    rest = values[~stray[:, column], column]
    case = case_name(rows["date"].to_numpy()[row], archive.dated)
    place = f" ({setup.place})" if archive.has_leads or len(archive.stations) > 1 else ""
    warning = (
        f"The column {names[column]!r:.80} has {values[row, column]:g} "
        f"{'on' if archive.dated else 'in'} {case}{place}, far from its other values, which run "
        f"from {np.nanmin(rest):g} to {np.nanmax(rest):g}. "
    )
    if (count := stray.sum()) > 1:
        warning += (
            f"There are {count:,} such cells, in {listed(np.array(names)[stray.any(axis=0)], 3)}. "
        )
    return (
        f"{warning}One such cell can make its whole column useless to the fit. Correct it, empty "
        "it if it stands for a missing value, or leave the column out.",
    )


def _stray(values: Array) -> NDArray[np.bool_]:
    """The few cells that a vast gap parts from the rest of their column.

    Rain and incomes have long tails by nature, so the longer the tail, the wider a gap must be.
    """
    ordered, count = np.sort(values, axis=0), np.count_nonzero(~np.isnan(values), axis=0)
    few = np.maximum(3, STRAY_SHARE * count).astype(np.intp)
    shortness = np.maximum(1, FULL_TAIL / count.clip(1))
    ranks = np.minimum(np.arange(few.max() + 1)[:, None], few)

    def at(ranks: NDArray[np.intp]) -> Array:
        return np.take_along_axis(ordered, np.atleast_2d(ranks).clip(0), axis=0)

    def last_before_gap(top: Array, bottom: Array) -> Array:
        gaps, extent = top[:-1] - top[1:], top[1:] - bottom
        tail = extent / (at(3 * count // 4) - at(count // 4))
        vast = (extent > 0) & (gaps > np.clip(2 * tail, *STRAY_GAP) * shortness * extent)
        return np.where(vast & (count >= FEWEST_TO_JUDGE), top[1:], np.inf).min(axis=0)

    highest, lowest = at(count - 1 - ranks), at(ranks)
    with np.errstate(all="ignore"):
        high, low = last_before_gap(highest, lowest[-1]), -last_before_gap(-lowest, -highest[-1])
    return (values > high) | (values < low)


def leakage_warnings(
    archive: Archive, inputs: Sequence[Input], base: Array, y: Array, obs: Array
) -> tuple[str, ...]:
    """Warnings of inputs that give the outcome away: the reader's, and any for this event."""
    used = set(source_columns(inputs))
    known = [doubt for doubt in archive.doubts if used.intersection(doubt.leaks)]
    leaks = {name for doubt in known for name in doubt.leaks}
    rest = [leaks.isdisjoint(item.sources) for item in inputs]
    found = _too_close(list(compress(inputs, rest)), base[:, rest] if known else base, y, obs)
    return (*(doubt.finding for doubt in known), *found)


def _too_close(inputs: Sequence[Input], base: Array, y: Array, obs: Array) -> tuple[str, ...]:
    """Warn of inputs that track the observation, or split the days, better than a forecast can."""
    if min(y.sum(), (1 - y).sum()) < FEW_EVENTS:  # then it happens by chance
        return ()
    with_event, without = base[y == 1], base[y == 0]
    suspect = (with_event.min(axis=0) > without.max(axis=0)) | (
        with_event.max(axis=0) < without.min(axis=0)
    )
    with np.errstate(all="ignore"):
        centred = base - base.mean(axis=0)
        lengths = np.sqrt(np.einsum("ij,ij->j", centred, centred))
        for outcome in (obs - obs.mean(), y - y.mean()):
            suspect |= np.abs(outcome @ centred) / lengths / np.linalg.norm(outcome) > 0.998
    found = (item.label.removesuffix(", squared") for item in compress(inputs, suspect))
    names = list(dict.fromkeys(found))
    shown = "; ".join(names[:3]) + ("; …" if len(names) > 3 else "")
    warning = (
        f"{shown} gives the outcome away. If it is measured rather than forecast, leave it out: "
        "the skill would not hold tomorrow."
    )
    return (warning,) if names else ()
