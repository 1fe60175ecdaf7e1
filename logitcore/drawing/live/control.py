"""The slider that a scene follows, and its buttons."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from logitcore.drawing.live.values import Numbers


@dataclass(frozen=True)
class Notch:
    """A coloured tick under the track."""

    at: float
    colour: str
    tip: str
    minor: bool = False
    key: str | None = None
    """As for a `Mark`."""
    only: str | None = None
    """As for a `Panel`."""


@dataclass(frozen=True)
class Jump:
    """A button that moves the control to `at`."""

    label: str
    at: float
    name: str | None = None
    """Reported to the page in place of the position."""
    tip: str | None = None


@dataclass(frozen=True)
class Switch:
    """Buttons that choose among panels, above the first panel that depends on them."""

    label: str
    choices: Mapping[str, str]
    """The words on each button, by its name."""
    value: str


@dataclass(frozen=True)
class Play:
    """A button that runs the control to one end."""

    label: str
    up: bool = True
    seconds: float = 7
    """For the whole track."""


@dataclass(frozen=True, kw_only=True)
class Control:
    """A slider over `range`, starting at `value`."""

    label: str
    range: Numbers
    value: float
    step: float | None = None
    """Without one, it stops at any number of three digits."""
    warp: float | None = None
    """As for an `Axis`."""
    unit: str = ""
    tip: str | None = None
    testid: str | None = None
    notches: Sequence[Notch] = ()
    jumps: Sequence[Jump] = ()
    play: Play | None = None

    @classmethod
    def stepped(
        cls,
        label: str,
        at: np.ndarray,
        value: float,
        *,
        unit: str = "",
        testid: str | None = None,
        notches: Sequence[Notch] = (),
        play: Play | None = None,
    ) -> "Control":
        """A slider that stops only at the evenly spaced positions `at`."""
        return cls(
            label=label,
            range=at[[0, -1]].round(9),
            value=value,
            step=round(float(at[1] - at[0]), 9) if len(at) > 1 else 1,
            unit=unit,
            testid=testid,
            notches=notches,
            play=play,
        )
