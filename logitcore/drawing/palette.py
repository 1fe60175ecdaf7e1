"""One hue a variable on every page. After Okabe and Ito, and legible on light and dark.

Lines of one hue differ in lightness and dash, which colour-blind readers can see too.
"""

import colorsys
import zlib
from collections import Counter
from collections.abc import Iterable
from functools import cache
from typing import Literal, NamedTuple

import numpy as np

from logitcore.archives.columns import Variable

BLUE, ORANGE, PINK, GREEN = "#2b87d1", "#d98e00", "#cc6fa8", "#12a17c"
RED, VIOLET, OLIVE, SKY, GREY = "#dc5a2a", "#8878dd", "#93952b", "#3db5cc", "#8a8f98"
SERIES = (BLUE, ORANGE, GREEN, PINK, VIOLET, RED, OLIVE, SKY)

_KINDS = {
    **{"rain": BLUE, "pressure": ORANGE, "temperature": PINK, "season": GREEN},
    **{"instability": RED, "sunshine": OLIVE, "moisture": SKY, "cloud": VIOLET},
    **{"high air": "#a5578a", "middle air": "#b9777d", "low air": "#e08f9d", "lapse": GREY},
}
_LUMINANCES = (0.12, 0.23, 0.4)  # darker would fade on a dark page, and lighter on a white one
_Dash = Literal["solid", "dash", "dot", "dashdot"]
_DASHES: tuple[_Dash, ...] = ("solid", "dash", "dot", "dashdot")


class Stroke(NamedTuple):
    """How a line is drawn."""

    colour: str
    dash: _Dash


def colour(variable: Variable) -> str:
    """The variable's colour as "#rrggbb": that of its kind, or of its place among the columns."""
    shades = _shades(_hue(variable))
    return shades[(variable.place or 0) // len(SERIES) % len(shades)]


def strokes(variables: Iterable[Variable]) -> list[Stroke]:
    """A stroke for each line, given its variable. Up to twelve lines of one hue all differ."""
    drawn, found = Counter[str](), []
    for variable in variables:
        shades = _shades(hue := _hue(variable))
        found.append(Stroke(shades[drawn[hue] % len(shades)], _DASHES[drawn[hue] % len(_DASHES)]))
        drawn[hue] += 1
    return found


def _hue(variable: Variable) -> str:
    place = zlib.crc32(variable.label.encode()) if variable.place is None else variable.place
    return _KINDS.get(variable.kind) or SERIES[place % len(SERIES)]


@cache
def _shades(base: str) -> tuple[str, ...]:
    """The colour itself, then its hue at the two luminances that are least like its own."""
    rgb = np.array(list(bytes.fromhex(base[1:]))) / 255
    hue, _, saturation = colorsys.rgb_to_hls(*rgb)
    ramp = np.array([colorsys.hls_to_rgb(hue, light / 255, saturation) for light in range(256)])
    own = min(_LUMINANCES, key=lambda level: abs(level - _luminance(rgb)))
    others = (ramp[abs(_luminance(ramp) - level).argmin()] for level in _LUMINANCES if level != own)
    return base, *("#" + bytes(round(255 * part) for part in shade).hex() for shade in others)


def _luminance(rgb: np.ndarray) -> np.ndarray:
    return rgb**2.2 @ [0.2126, 0.7152, 0.0722]
