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

PICKED = "picked"  # the name of a pick, among the sets that it is compared with


@dataclass(frozen=True)
class Event:
    """What is forecast: an observation strictly above the threshold, or strictly below it."""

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
    """What to study: a station and lead in hours, a set or mix of inputs, an event and days."""

    station: str
    lead: int
    inputs: str = "summary"
    event: Event = Event()
    start: date | None = None
    end: date | None = None
    alongside: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """Other sets, as `inputs` and `only`. A day that one lacks is left out, to compare fairly."""
    without: tuple[str, ...] = ()
    """What is knocked out of the inputs, in the words of `input_selection`."""
    only: tuple[str, ...] = ()
    """What is picked from the inputs, in the same words. With none, the whole set."""
    months: tuple[int, ...] = ()
    """The months whose days are used, 1 to 12, in rising order. With none, all."""

    @property
    def place(self) -> str:
        return place_name(self.station, self.lead)

    @property
    def set_name(self) -> str:
        """`inputs`, or PICKED: a pick is a set of its own."""
        return PICKED if self.only else self.inputs

    def with_set(self, name: str) -> "Setup":
        """This set-up with the whole of the set `name`, or with its own pick for PICKED."""
        return self if name == PICKED and self.only else replace(self, inputs=name, only=())


def place_name(station: str, lead: int) -> str:
    """Such as "Zurich, 48 h". A lead of 0 stands in where the data states none."""
    return f"{station}, {lead} h" if lead else station


def comparable(archive: Archive, setup: Setup, names: Sequence[str]) -> list[Setup]:
    """A set-up for each set of inputs, all on the same days."""
    setups = [setup.with_set(name) for name in names]
    alongside = tuple((one.inputs, one.only) for one in setups if archive.has_gaps)
    return [replace(one, alongside=alongside) for one in setups]
