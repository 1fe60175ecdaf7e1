"""Reasons not to trust a fit: too few events, or an input that knows the outcome."""

from collections.abc import Iterable, Sequence
from itertools import compress

import numpy as np

from logitcore.archives.archive import Archive
from logitcore.archives.findings import WARNING
from logitcore.inputs.features import Array, Input, source_columns
from logitcore.inputs.setup import Setup

FEW_EVENTS = 10  # with fewer of either kind, scores are mostly luck


def notes_and_warnings(notes: Iterable[str], warnings: Sequence[str], place: str = "") -> list[str]:
    """The `notes`, each after the name of its `place`; then the `warnings`, marked as such.

    Each is told once. A warning names no place, so that a command can tell it once for many.
    """
    prefix = f"{place}: " if place else ""
    routine = [prefix + note for note in notes if note not in warnings]
    return list(dict.fromkeys([*routine, *(WARNING + warning for warning in warnings)]))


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
    listed = "; ".join(names[:3]) + ("; …" if len(names) > 3 else "")
    warning = (
        f"{listed} gives the outcome away. If it is measured rather than forecast, leave it out: "
        "the skill would not hold tomorrow."
    )
    return (warning,) if names else ()
