"""Small parts of sentences."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import isnan


@dataclass(frozen=True)
class Nouns:
    """What a case and the forecast without inputs are called: a plain table has no days."""

    case: str
    cases: str
    reference: str

    @classmethod
    def of(cls, dated: bool) -> "Nouns":
        return cls("day", "days", "climatology") if dated else cls("row", "rows", "the base rate")


def listed(names: Iterable[object], most: int = 8, between: str = ", ") -> str:
    """A list short enough for a message."""
    shown = [str(name)[:60] for name in names]
    more = f" and {len(shown) - most:,} more" if len(shown) > most else ""
    return between.join(shown[:most]) + more


def joined(names: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def points(share: float, unit: str = " %", decimals: int = 0) -> str:
    """A skill in per cent. Below −100 % the digits mean nothing."""
    number = "below −100" if share < -1 else f"{100 * share:z.{decimals}f}"
    return number.replace("-", "−") + unit


def span(low: float, high: float) -> str:
    """The ends of a skill's interval, with the decimals that tell them apart; or else words."""
    if isnan(low) or isnan(high):
        return "too uncertain to tell"
    if high < -1:
        return f"wholly {points(high)}"
    for decimals in range(3):
        if (first := points(low, "", decimals)) != points(high, "", decimals):
            return f"{first} to {points(high, decimals=decimals)}"
    return f"{'exactly' if low == high == 0 else 'very close to'} {points(high)}"


def with_unit(name: str, unit: str) -> str:
    """A heading such as "Rain, mm"."""
    return f"{name}, {unit}" if unit else name
