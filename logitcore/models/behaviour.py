"""The check that a model's chance follows the forecasts of the observed variable.

It uses only what a model file holds, so a saved model turns where the fitted one did.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit

from logitcore.archives.archive import Archive
from logitcore.archives.findings import Note, Remedy
from logitcore.inputs.cases import Cases
from logitcore.inputs.features import ROOTS, Array, Input
from logitcore.inputs.sets import RECOMMENDED
from logitcore.inputs.setup import Event, Setup
from logitcore.models.equation import Equation
from logitcore.models.model import Model
from logitcore.words import listed, points

LARGEST_FALL = 0.10  # of probability
REACH = 1.5  # times as far as the training days go
STEPS = 601
AMOUNTS = ("h", "c", "e", "mean")  # the products that are in the observation's own terms
_SCATTER = re.compile(r"(?<![a-z])(spread|sprd|sd|std|stdev|var|variance|range)(?![a-z])", re.I)
_POWER = re.compile(r"(\w+)\^\(1/([\d.]+)\)")


@dataclass(frozen=True)
class Turn:
    """Where a model's chance starts to run against the forecasts, on an otherwise average day."""

    amount: float
    worst: float
    """The amount beyond it at which the chance is furthest off."""
    chances: tuple[float, float]
    """At these two amounts."""
    gauges: tuple[Input, ...]
    """The inputs that these amounts are of."""

    @property
    def where(self) -> str:
        """Such as "above 14 mm"."""
        return f"{'above' if self.worst > self.amount else 'below'} {self._worded(self.amount)}"

    def describe(self, event_name: str) -> str:
        """The finding, in two sentences."""
        first, (before, after) = self.gauges[0], self.chances
        forecasts = f"all forecasts of {first.about.label.lower()}"
        if first.product == "other" and first.detail:
            forecasts += f" (measured by “{first.detail}”)"
        return (
            f"The model turns the wrong way {self.where}. As {forecasts} go from there to "
            f"{self._worded(self.worst)}, the chance of {event_name} "
            f"{'falls' if after < before else 'rises'} from {points(before)} to {points(after)}."
        )

    def is_beyond(self, base: Array) -> NDArray[np.bool_]:
        """For the base values of the `gauges`, the rows whose mean amount is past the turn."""
        level = (base ** _powers(self.gauges)).mean(axis=1)
        return level > self.amount if self.worst > self.amount else level < self.amount

    def _worded(self, amount: float) -> str:
        def number(value: float) -> str:
            return f"{value:z.{0 if abs(value) >= 10 else 1}f}".replace("-", "−")

        unit = self.gauges[0].about.unit
        text = f"{number(amount)} {unit}".strip()
        if power := _POWER.fullmatch(unit):
            text += f" ({number(amount ** float(power[2]))} {power[1]})"
        return text


def find_turn(archive: Archive, equation: Equation, observed: str, event: Event) -> Turn | None:
    """The turn, if moving all forecasts of `observed` towards the event costs over LARGEST_FALL.

    Both ends are tried: a fold in "rain above 1 mm" is the same fold in "rain below 1 mm".
    """
    inputs = [item.named_as_in(archive) for item in equation.inputs]
    moved = np.array(_forecasts_of(archive, observed, inputs), dtype=bool)
    centre, _, _, _, low, high = equation.numbers
    powers = _powers(inputs)
    first, last = _reach(inputs, centre**powers, low**powers, high**powers)
    moved &= np.isfinite(first) & np.isfinite(last)
    gauges = moved & np.array([item.product in AMOUNTS for item in inputs], dtype=bool)
    others = moved & np.array([item.product == "other" for item in inputs], dtype=bool)
    if not gauges.any() and others.any():
        means = others & np.array([item.detail == "mean" for item in inputs])
        gauges[np.where(means if means.any() else others, last - first, -1).argmax()] = True
    if not gauges.any():
        return None

    levels = np.linspace(first[gauges].min(), last[gauges].max(), STEPS)
    base = np.tile(centre, (STEPS, 1))
    for j in np.flatnonzero(moved):
        if (above := inputs[j].above) is not None:
            base[:, j] = levels**3 / (levels**3 + above**3)  # Members scatter about their mean.
        else:
            # Another column may be a part of the day, or a probability: it keeps its own range.
            own = levels if gauges[j] else np.linspace(first[j], last[j], STEPS)
            base[:, j] = own if powers[j] == 1 else np.sign(own) * np.abs(own) ** (1 / powers[j])
    chance = expit(equation.log_odds(base))

    more = 1 - chance if event.below else chance
    falls = np.maximum.accumulate(more) - more
    if not falls.max() > LARGEST_FALL:
        return None
    trough = int(falls.argmax())
    peak = int(more[:trough].argmax())
    at_high_end = levels[[peak, trough]].mean() > (centre**powers)[gauges].mean()
    turn, worst = (peak, trough) if at_high_end else (trough, peak)
    return Turn(
        float(levels[turn]),
        float(levels[worst]),
        (float(chance[turn]), float(chance[worst])),
        tuple(compress(inputs, gauges)),
    )


def turn_of(archive: Archive, cases: Cases, event: Event, model: Model) -> Turn | None:
    """`find_turn` for a model that was fitted on these cases."""
    return find_turn(archive, Equation.of(model, cases), archive.observed, event)


def turn_warning(archive: Archive, setup: Setup, inputs: Sequence[Input], turn: Turn) -> Note:
    """The warning for a model of this set-up and these inputs, with the way out."""
    finding = turn.describe(setup.event.describe(archive))
    own = list(compress(inputs, _forecasts_of(archive, archive.observed, inputs)))
    squares = [item.name for item in own if item.transform == "squared"]
    if squares and own[0].about.kind == "rain" and not setup.only:
        way_out = "The recommended inputs have no square of rain, which is the usual cause."
        return Note(f"{finding} {way_out}", Remedy("inputs", RECOMMENDED))
    if squares:
        way_out = f"Leave out the squares ({listed(squares, 3)}), which are the usual cause."
        return Note(f"{finding} {way_out}", Remedy("without", squares))
    way_out = (
        "Check that the observations and forecasts are the right way round. If they are, use fewer "
        "of these forecasts as inputs, or a tighter bound."
    )
    return Note(finding, way_out=way_out)


def _forecasts_of(archive: Archive, observed: str, inputs: Sequence[Input]) -> list[bool]:
    """Which inputs say how much of `observed` is to come, under its name or else as its kind."""
    kind = archive.about(observed).kind
    by_kind = bool(kind) and observed not in archive.variables
    return [
        (item.about.kind == kind if by_kind else item.variable == observed)
        and item.product not in ("var", "spread")
        and not _SCATTER.search(item.detail)
        for item in inputs
    ]


def _powers(inputs: Sequence[Input]) -> NDArray[np.int_]:
    """The powers that turn base values back into amounts."""
    return np.array([ROOTS.get(item.transform, 1) for item in inputs], dtype=int)


def _reach(inputs: Sequence[Input], centre: Array, low: Array, high: Array) -> tuple[Array, Array]:
    """The least and the greatest amounts to try. Rain counts from 0, the rest from its mean."""
    is_rain = np.array([item.about.kind == "rain" for item in inputs], dtype=bool)
    origin = np.where(is_rain, 0, centre)
    first, last = (origin + REACH * (end - origin) for end in (low, high))
    return np.where(is_rain, 0, np.where(low >= 0, first.clip(0), first)), last
