"""What a chart draws. A mark moves with the control if its `x` or `y` holds a `Now`."""

from dataclasses import dataclass, field
from typing import Literal

from logitcore.drawing.live.values import POSITION, Coordinates, Now

Dash = Literal["solid", "dash", "dot", "dashdot"]
Symbol = Literal["square", "diamond", "up", "down"]


@dataclass(frozen=True)
class Label:
    """Words above a mark. A fixed line has them in the right margin, unless `along` is given."""

    text: str
    along: float | None = None
    """From 0, the mark's first point, to 1, its last."""
    side: Literal["above", "below", "beside"] = "above"


@dataclass(frozen=True, kw_only=True)
class Mark:
    """The style that lines, dots and rules share."""

    kind: str = field(init=False)
    width: float
    """In pixels."""
    colour: str = "currentColor"
    opacity: float | None = None
    dash: Dash = "solid"
    label: Label | None = None
    name: str | None = None
    """The series in the CSV, by default the label. With neither, or with "", it is left out."""
    tip: str | None = None
    """Shown on hovering, by default the name."""
    key: str | None = None
    """Marks, bars and notches with one key light up together, and a click reports it."""


@dataclass(frozen=True, kw_only=True)
class Line(Mark):
    """A line through the points `x` and `y`. It breaks where a value is not finite."""

    kind: str = field(default="line", init=False)
    x: Coordinates
    y: Coordinates
    width: float = 2
    fill: float | None = None
    """The opacity of the area that it encloses."""
    sparse: bool = False
    """Skips points that share a pixel column, for charts with hundreds of lines."""


@dataclass(frozen=True, kw_only=True)
class Dots(Mark):
    """Dots at the points `x` and `y`."""

    kind: str = field(default="dots", init=False)
    x: Coordinates
    y: Coordinates
    width: float = 8
    symbol: Symbol | None = None
    """By default they are round."""


@dataclass(frozen=True, kw_only=True)
class Rule(Mark):
    """A line across the whole chart: upright at `x`, or level at `y`."""

    kind: str = field(default="rule", init=False)
    x: float | Now | None = None
    y: float | Now | None = None
    width: float = 1.25


CURSOR = Rule(x=POSITION)
