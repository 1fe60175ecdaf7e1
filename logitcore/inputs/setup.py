"""The Setup, which says what to study: the place, the inputs, the event and the days."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
from numpy.typing import NDArray

from logitcore.archives.archive import Archive
from logitcore.archives.columns import variable
from logitcore.inputs.features import (
    Array,
)


@dataclass(frozen=True)
class Event:
    """The observation is strictly above the threshold, or strictly below it."""

    threshold: float = 0.0
    below: bool = False

    def happens(self, values: Array) -> NDArray[np.bool_]:
        return values < self.threshold if self.below else values > self.threshold

    def describe(self, of: Archive | str) -> str:
        """For an archive, or for the name of the observed variable."""
        observed = of if isinstance(of, str) else of.observed
        name = variable(observed)
        label = name.label if name.label == observed else name.label.lower()
        on_no, on_yes = self.happens(np.array([0.0, 1.0]))
        if on_no != on_yes and (coded := re.fullmatch(r"(.*) \(1 = (.*)\)", observed)):
            return f"{coded[1]} is {'' if on_yes else 'not '}{coded[2]}"
        if on_no != on_yes and not isinstance(of, str) and of.yes_or_no:
            return f"{label} = {int(on_yes)}"
        side = "below" if self.below else "above"
        return f"{label} {side} {self.threshold:g} {name.unit}".strip()


@dataclass(frozen=True)
class Setup:
    station: str
    lead: int
    inputs: str = "summary"
    event: Event = Event()
    start: date | None = None
    end: date | None = None
    alongside: tuple[str, ...] = ()
    """Other sets of inputs. A day that one of them lacks is left out, for a fair comparison."""
    without: tuple[str, ...] = ()
    """What is knocked out of the inputs, in the words of `input_selection`."""
    only: tuple[str, ...] = ()
    """What is picked from the inputs, in the same words. With none, the whole set."""
    months: tuple[int, ...] = ()
    """The months whose days are used, 1 to 12, in rising order. With none, all."""

    @property
    def place(self) -> str:
        return place_name(self.station, self.lead)


def place_name(station: str, lead: int) -> str:
    """A lead of 0 stands in where the data states none."""
    return f"{station}, {lead} h" if lead else station


def comparable(archive: Archive, setup: Setup, names: Sequence[str]) -> list[Setup]:
    """A set-up for each set of inputs, all on the same days."""
    alongside = tuple(names) if archive.has_gaps else ()
    return [replace(setup, inputs=name, alongside=alongside) for name in names]
