"""Several thresholds of one quantity: in order, and with a stand-in where events are few."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from logitcore.inputs.features import Array
from logitcore.inputs.setup import Event

LEAST = 0.001  # no record is long enough to promise less


@dataclass(frozen=True)
class StandIn:
    """Another threshold's log-odds of more, moved so that they give this event's count.

    That is the model of proportional odds, which has one number to learn.
    """

    event: Event
    source: Event
    shift: float
    low: float
    high: float
    """The range of the source's log-odds of more in training, beyond which they are not trusted."""

    @classmethod
    def fitted(cls, event: Event, source: Event, obs: Array, log_odds: Array) -> "StandIn":
        """From the training days' observations and the `source`'s log-odds.

        The rarer kind gets half a day more, which fades out as the threshold leaves the observed
        range.
        """
        from scipy.optimize import brentq  # slow to import

        training = -log_odds if source.below else log_odds
        more = event.happens(obs) != event.below
        beyond = max(event.threshold - obs.max(), obs.min() - event.threshold, 0)
        extra = 0.5 * np.exp(-min(beyond / (obs.std() or 1), 20))
        count = more.sum() + (extra if more.mean() < 0.5 else -extra)
        reach = 50 + np.abs(training).max()
        shift = brentq(lambda c: expit(training + c).sum() - count, -reach, reach)
        return cls(event, source, shift, float(training.min()), float(training.max()))

    def probability(self, log_odds: Array) -> Array:
        """The event's, from the source's log-odds."""
        of_more = -log_odds if self.source.below else log_odds
        chance = expit(of_more.clip(self.low, self.high) + self.shift)
        return 1 - chance if self.event.below else chance


def in_order(
    events: Collection[Event], log_odds: Mapping[Event, Array], stand_ins: Mapping[Event, StandIn]
) -> dict[Event, Array]:
    """The events' final probabilities, which never cross, from the fitted models' log-odds."""
    chances = {event: expit(log_odds[event]) for event in events if event not in stand_ins}
    chances |= {event: one.probability(log_odds[one.source]) for event, one in stand_ins.items()}
    return made_monotone(chances, firm=log_odds)


def threshold_order(event: Event) -> tuple[float, bool]:
    """Sorts events by the amount that they turn on. "Not below 1" holds more than "above 1"."""
    return event.threshold, not event.below


def made_monotone(chances: Mapping[Event, Array], firm: Collection[Event]) -> dict[Event, Array]:
    """The nearest probabilities, by least squares, with which more is never likelier than less.

    The truth is in order too, so this brings them no further from it. Those not `firm` give way.
    A day that lacks one probability gets none.
    """
    from scipy.optimize import isotonic_regression  # slow to import

    events = sorted(chances, key=threshold_order)
    below = np.array([event.below for event in events])
    weights = [1.0 if event in firm else 1e-9 for event in events]
    own = np.column_stack([chances[event] for event in events])
    more = np.where(below, 1 - own, own)
    more[np.isnan(more).any(axis=1)] = np.nan
    for day in np.flatnonzero((np.diff(more) > 0).any(axis=1)):
        more[day] = isotonic_regression(more[day], weights=weights, increasing=False).x
    more = more.clip(LEAST, 1 - LEAST)
    return dict(zip(events, np.where(below, 1 - more, more).T, strict=True))
