"""Several thresholds of one quantity: in order, and with a stand-in where events are few."""

from collections.abc import Collection, Iterable, Mapping

import numpy as np
from scipy.optimize import brentq, isotonic_regression
from scipy.special import expit

from logitcore.archives.archive import Archive
from logitcore.arguments import as_threshold
from logitcore.errors import InputError
from logitcore.inputs.features import Array
from logitcore.inputs.setup import Event

AMOUNTS = tuple(Event(mm) for mm in (0.2, 1.0, 5.0, 10.0))
LEAST = 0.001  # no record is long enough to promise less


def usual_events(archive: Archive) -> tuple[Event, ...]:
    """The four amounts, if rain in mm is observed. None is below the data's usual threshold."""
    about = archive.about(archive.observed)
    if (about.kind, about.unit) != ("rain", "mm") or archive.yes_or_no:
        return ()
    return tuple(dict.fromkeys(Event(max(e.threshold, archive.usual_threshold)) for e in AMOUNTS))


def events_of(
    archive: Archive, event: Event, thresholds: Iterable[float] | float | None
) -> list[Event]:
    """These thresholds on the side of the `event`; with None, that event and the usual ones."""
    if thresholds is None:
        return [event, *usual_events(archive)]
    given = thresholds if isinstance(thresholds, Iterable) else [thresholds]
    events = [Event(as_threshold(value), event.below) for value in given]
    if not events or not all(np.isfinite(one.threshold) for one in events):
        raise InputError(f"thresholds must list finite numbers; got {thresholds!r:.80}.")
    return events


def drizzle_warning(archive: Archive, events: Collection[Event]) -> str:
    """What an outcome that drizzles, as ERA5 does, means for these events; "" for any other."""
    if not archive.threshold_note:
        return ""
    lowest = min(event.threshold for event in events)
    if lowest < archive.usual_threshold:
        return f"{archive.threshold_note} At {lowest:g} mm, drizzle counts as rain."
    cause = archive.threshold_note.partition(". ")[0]  # Without the advice, which is followed.
    return f"{cause}. So the amounts start at {lowest:g} mm."


def threshold_order(event: Event) -> tuple[float, bool]:
    """Sorts events by the amount that they turn on. "Not below 1" holds more than "above 1"."""
    return event.threshold, not event.below


def made_monotone(chances: Mapping[Event, Array], firm: Collection[Event]) -> dict[Event, Array]:
    """The nearest probabilities, by least squares, with which more is never likelier than less.

    The truth is in order too, so this brings them no further from it. Those not `firm` give way.
    """
    events = sorted(chances, key=threshold_order)
    below = np.array([event.below for event in events])
    weights = [1.0 if event in firm else 1e-9 for event in events]
    own = np.column_stack([chances[event] for event in events])
    more = np.array(
        [
            isotonic_regression(day, weights=weights, increasing=False).x
            for day in np.where(below, 1 - own, own)
        ]
    ).clip(LEAST, 1 - LEAST)
    return dict(zip(events, np.where(below, 1 - more, more).T, strict=True))


def proportional_odds_fallback(event: Event, obs: Array, training: Array, new: Array) -> Array:
    """Another threshold's log-odds of more, moved so that they give this event's count.

    That is the model of proportional odds, which has one number to learn. `training` are the
    log-odds of the training days. The rarer kind gets half a day more, which fades out as the
    threshold leaves the observed range.
    """
    more = event.happens(obs) != event.below
    beyond = max(event.threshold - obs.max(), obs.min() - event.threshold, 0)
    extra = 0.5 * np.exp(-min(beyond / (obs.std() or 1), 20))
    count = more.sum() + (extra if more.mean() < 0.5 else -extra)
    reach = 50 + np.abs(training).max()
    shift = brentq(lambda c: expit(training + c).sum() - count, -reach, reach)
    chance = expit(np.clip(new, training.min(), training.max()) + shift)
    return 1 - chance if event.below else chance
