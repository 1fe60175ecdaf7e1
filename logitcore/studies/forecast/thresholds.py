"""Which thresholds a forecast is for."""

from collections.abc import Collection, Iterable

import numpy as np

from logitcore.archives.archive import Archive
from logitcore.arguments import as_threshold
from logitcore.errors import InputError
from logitcore.inputs.setup import Event

AMOUNTS = tuple(Event(mm) for mm in (0.2, 1.0, 5.0, 10.0))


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
