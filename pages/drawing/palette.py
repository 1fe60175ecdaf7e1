"""One colour a variable on every page. After Okabe and Ito, and legible on light and dark."""

import zlib

BLUE, ORANGE, PINK, GREEN = "#2b87d1", "#d98e00", "#cc6fa8", "#12a17c"
RED, VIOLET, OLIVE, SKY, GREY = "#dc5a2a", "#8878dd", "#93952b", "#3db5cc", "#8a8f98"
SERIES = (BLUE, ORANGE, GREEN, PINK, VIOLET, RED, OLIVE, SKY)

_VARIABLES = {
    **dict.fromkeys(("prcp", "tppow"), BLUE),
    **dict.fromkeys(("mslp", "msl"), ORANGE),
    **dict.fromkeys(("t2m", "tmax"), PINK),
    **{"season": GREEN, "capepow": RED, "dswrf": OLIVE, "pwat": SKY, "tcolc": VIOLET},
    **{"t500": "#a5578a", "t700": "#b9777d", "t850": "#e08f9d", "tdiff": GREY},
}


def colour(variable: str) -> str:
    return _VARIABLES.get(variable) or SERIES[zlib.crc32(variable.encode()) % len(SERIES)]
