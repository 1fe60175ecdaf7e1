"""One colour a variable on every page. After Okabe and Ito, and legible on light and dark."""

import zlib

from logitcore.archives.columns import Variable

BLUE, ORANGE, PINK, GREEN = "#2b87d1", "#d98e00", "#cc6fa8", "#12a17c"
RED, VIOLET, OLIVE, SKY, GREY = "#dc5a2a", "#8878dd", "#93952b", "#3db5cc", "#8a8f98"
SERIES = (BLUE, ORANGE, GREEN, PINK, VIOLET, RED, OLIVE, SKY)

_KINDS = {
    **{"rain": BLUE, "pressure": ORANGE, "temperature": PINK, "season": GREEN},
    **{"instability": RED, "sunshine": OLIVE, "moisture": SKY, "cloud": VIOLET},
    **{"high air": "#a5578a", "middle air": "#b9777d", "low air": "#e08f9d", "lapse": GREY},
}


def colour(variable: Variable) -> str:
    """The variable's colour as "#rrggbb": that of its kind, or one picked by its label."""
    return _KINDS.get(variable.kind) or SERIES[zlib.crc32(variable.label.encode()) % len(SERIES)]
