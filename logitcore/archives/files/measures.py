"""The grammar of units: a scale times a base, perhaps over a time, as in "0.1 kg m-2 h-1"."""

import html
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")

_METRE = r"met(?:er|re|ro|ri)[sn]?"
_AREA = r"(?: ?/ ?m ?2|[ .*]?m ?-?2)"
_DEGREES = r"(?:°|o|deg\.?|degrees?|degres?|grad(?:en|os|i|er)?)"
# Each base has its variable and spelling, and is (value - zero) * size in our unit.
_BASES = {
    "inHg": ("mslp", r"in(?:ch|ches)? ?(?:hg|of mercury)", 0, 33.8639),
    "mmHg": ("mslp", r"mm ?hg", 0, 1.333224),
    "hPa": ("mslp", r"hpa|he[ck]topascals?|mb|mbars?|millibars?", 0, 1),
    "kPa": ("mslp", r"kpa|kilopascals?", 0, 10),
    "Pa": ("mslp", r"pa|pascals?", 0, 0.01),
    "mm": ("prcp", rf"mm|мм|mill?i{_METRE}|(?:kg|l|lit(?:er|re)s?){_AREA}", 0, 1),
    "cm": ("prcp", rf"cm|[cz]enti{_METRE}", 0, 10),
    "m": ("prcp", rf"{_METRE}|m", 0, 1000),
    "in": (
        "prcp",
        r"inch(?:es)?|zoll|pouces?|pulgadas?|ins|in(?! (?:ten|hun|wat|day|hour))",
        0,
        25.4,
    ),
    "K": ("t2m", rf"(?:{_DEGREES} ?)?(?:kelvins?|k)", 273.15, 1),
    "°F": ("t2m", rf"(?:{_DEGREES} ?)?(?:fahrenheit|f)", 32, 5 / 9),
    "°C": ("t2m", rf"(?:{_DEGREES} ?)?(?:celsius|centigrade|c)", 0, 1),
}
_SCALES = {
    0.1: r"0?[.,]1|01(?! )|1 ?/ ?10(?:th|e)?s?|10ths?|1e-0?1|10-1|tenths?|zehntel"
    r"|dixiemes?|tienden?|decim[aoi]s?|tiondels?|tiendedele?",
    0.01: r"0?[.,]01|001(?! )|1 ?/ ?100(?:th|e)?s?|100ths?|1e-0?2|10-2|hundredths?|hundertstel"
    r"|centiemes?|honderdsten?|centesim[aoi]s?",
    0.001: r"0?[.,]001|1 ?/ ?1000|1e-0?3|10-3|thousandths?",
}
_HOURS = {
    1 / 3600: r"sec(?:ond)?s?|s",
    1 / 60: r"min(?:ute)?s?",
    1: r"hours?|hrs?|heure|hora|uur|stunde|std|h",
    24: r"days?|tag|jour|dag|dygn|dia|d|j",
}
_SCALE, _TIME = "|".join(_SCALES.values()), "|".join(_HOURS.values())
_UNIT = re.compile(
    rf"(?:(?P<scale>{_SCALE})[ *-]*(?:(?:of|de|di|van) )?(?:(?:an?|een) )?)?"
    rf"(?P<base>{'|'.join(base[1] for base in _BASES.values())})"
    r"(?: ?(?:of )?water(?: ?equivalent)?)?"
    r"(?: ?[/*x×] ?(?P<times>100?)(?![\d.]| ?[hm])| \(?(?P<after>tenths|hundredths)\)?)?"
    rf"(?:(?: ?/ ?| ?(?:per|pro|par|por) ?)(?P<count>\d+)? ?(?P<per>{_TIME})"
    rf"|[ .*]?(?P<inverse>{_TIME}) ?-1|(?: |(?<=mm))(?P<bare>day|hour|hr|h|d|s))?"
    r"(?: ?@ ?(?P<period>[1-9]\d{0,3}) ?h)?(?![^\W_])"
)
_WITHIN = re.compile(rf"(?<![^\W_])(?<!\d[.,/]){_UNIT.pattern}")
_AMOUNT = re.compile(r"([<>≤≥]=?|(?<![^\W_])\d+|\b(than|below|above|over|nearest|to|gt|ge)) ?$")


@dataclass(frozen=True)
class Unit:
    base: str
    scale: float = 1
    per: float | None = None
    """The hours in a rate's unit of time."""
    period: float | None = None
    """The hours that a value of a rate covers, if the unit says so: "mm/h@6h"."""

    @property
    def variable(self) -> str:
        return _BASES[self.base][0]

    @property
    def zero(self) -> float:
        return _BASES[self.base][2]

    @property
    def size(self) -> float:
        return _BASES[self.base][3]

    def converted(self, values: NDArray[np.float64]) -> NDArray[np.float64]:
        """Values of this unit in ours. A rate stays one."""
        return (values * self.scale - self.zero) * self.size

    @property
    def words(self) -> str:
        """For a sentence, where a bare "in" would puzzle."""
        return "inches" if str(self) == "in" else re.sub(r"(?<=\d)(?=[^\d.])", " ", str(self))

    def __str__(self) -> str:
        per = {None: "", 1 / 3600: "/s", 1 / 60: "/min", 1: "/h", 24: "/day"}[self.per]
        return f"{self.scale:g}{self.base}{per}" if self.scale != 1 else self.base + per


def folded(text: str) -> str:
    """Lower case, without accents, superscripts, HTML or LaTeX."""
    text = unicodedata.normalize("NFKD", html.unescape(text[:500]).replace("˚", "°")).casefold()
    text = text.replace("\\circ", "°").replace("−", "-").replace("⁄", "/").replace("\ufffd", "°")
    return " ".join(re.sub(r"[\u0300-\u036f$^{}\\]|\*\*", "", text).replace("_", " ").split())


def _which(spellings: dict[T, str], text: str | None) -> T | None:
    return next((key for key, form in spellings.items() if text and re.fullmatch(form, text)), None)


def _unit(match: re.Match[str]) -> Unit:
    base = _which({name: base[1] for name, base in _BASES.items()}, match["base"])
    scale = _which(_SCALES, match["scale"] or match["after"]) or 1 / int(match["times"] or 1)
    per = _which(_HOURS, match["per"] or match["inverse"] or match["bare"])
    # "mm/6h" is an amount that names its period, and no rate.
    rate = match["count"] is None and _BASES[str(base)][0] == "prcp"
    return Unit(str(base), scale, per if rate else None, float(match["period"] or 0) or None)


@lru_cache(maxsize=1024)
def parsed(text: str) -> Unit | None:
    """The unit that the whole of a text is."""
    text = "in" if text in ('"', "″") else text
    match = _UNIT.fullmatch(
        re.sub(r"^in (?=\w\w|\d)(?!h|per|day)", "", folded(text).strip("()[]. "))
    )
    return _unit(match) if match else None


def spelled(text: str) -> str | None:
    """Our spelling of a unit, whatever its scale and rate. A speed of wind has none."""
    unit = parsed(text)
    return unit.base if unit and not (unit.per and unit.base in ("m", "cm")) else None


def within(text: str, variable: str) -> Unit | None:
    """The first unit of a variable in a phrase. The "1 mm" of "days above 1 mm" is none."""
    text = folded(text)
    start = 0
    while match := _WITHIN.search(text, start):
        before, after, unit = text[: match.start()], text[match.end() :], _unit(match)
        start = match.end()
        # A word as short as "in" or "m" has other meanings, unless it ends a clause.
        short = re.fullmatch(r"ins?|o?[a-z]", match[0])
        apart = re.fullmatch(r"(.*[ (\[,;:=])?", before) and re.match(r" ?($|[)\],;]|\.$)", after)
        if unit.variable == variable and not _AMOUNT.search(before) and (apart or not short):
            return unit
    return None


def in_name(name: str, variable: str) -> Unit | None:
    """The unit in a name such as PrecipitationSumInches, rain_tenths_mm or precipmm."""
    words = re.sub(r"(?<=[a-z]{2})(?=[A-Z]|0\.?\d*1[a-z])|(?<=[a-z])(?=mm$|inch)", " ", name)
    words = re.sub(r"(?<=\D)\.|\.(?=\D)|_", " ", words)
    words = re.sub(r"\b0 (0?1) ?(?=[a-zA-Z])", r"0.\1", re.sub(r"\b1 (100?)(?!\d)", r"1/\1", words))
    # In rain_24_mm the number is a period or a member, and in rain_1mm an amount.
    words = re.sub(r"(?<![\d.,/])\b\d+ (?=[a-zA-Z])", "", words)
    return within(words, variable)


def scale_in(text: str) -> float | None:
    """The scale of a name that gives no base, such as prcp_tenths or "TG (0.1)"."""
    found = re.search(rf"\b(tenths|hundredths|zehntel)\b|[(\[]({_SCALE})[)\]]", folded(text))
    return _which(_SCALES, found[1] or found[2]) if found else None
