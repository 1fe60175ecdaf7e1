"""A scene's sentence as plain text, in the very words that dom.js gives it."""

import math
from collections.abc import Mapping
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any

from logitcore.drawing.live.scene import Aside, Format, Sentence, Slot


def spoken(sentence: Sentence, values: Mapping[str, Any]) -> str:
    """The sentence with its slots filled from `values`, by column. "position" is the control's."""
    words = []
    for piece in sentence:
        if isinstance(piece, Aside):
            words.append(f" {spoken(piece.pieces, values).removesuffix('.')}. ")
        elif isinstance(piece, Slot):
            value, entry = values[piece.value.name], piece.value.entry
            words.append(formatted(value if entry is None else value[entry], piece.format))
        else:
            words.append(piece)
    return " ".join("".join(words).split())


def formatted(value: Any, kind: Format) -> str:
    """A value in one of the sentence's formats."""
    if kind == "text":
        return str(value)
    if kind in ("span", "interval"):
        return _span(*value) if kind == "span" else _interval(*value)
    if value is None or not math.isfinite(value):
        return "∞"
    match kind:
        case "sig":
            return _significant(value)
        case "coef" if abs(value) < 0.005:
            return _significant(float(_digits(value, 1)))
        case "coef":
            return _fixed(value, 2)
        case "points":
            return _points(value)
        case "gain":
            size, side = _fixed(100 * abs(value), 0), "better" if value > 0 else "worse"
            return "about the same as" if size == "0" else f"{size} % {side} than"
    return _fixed(value, 0 if kind == "int" else int(kind[1]))


def _points(share: float, decimals: int = 0) -> str:
    return "below −100" if share < -1 else _fixed(100 * share, decimals)


def _span(low: float, high: float) -> str:
    """As `words.span`, but rounded as JavaScript does."""
    if not math.isfinite(low + high):
        return "too uncertain to tell"
    if high < -1:
        return "wholly below −100 %"
    for decimals in range(3):
        if _points(low, decimals) != _points(high, decimals):
            return f"{_points(low, decimals)} to {_points(high, decimals)} %"
    return f"{'exactly' if low == high == 0 else 'very close to'} {_points(high)} %"


def _interval(low: float, high: float) -> str:
    if not math.isfinite(low + high):
        return "No interval can be given"
    return "Nothing to be unsure of" if low == high == 0 else f"95 % interval {_span(low, high)}"


def _fixed(value: float, decimals: int) -> str:
    """JavaScript rounds a half away from 0, and Python to the even digit."""
    rounded = Decimal(float(value)).quantize(Decimal(10) ** -decimals, ROUND_HALF_UP)
    return f"{rounded:z}".replace("-", "−")


def _digits(value: float, digits: int) -> Decimal:
    return Context(digits, ROUND_HALF_UP).create_decimal(float(value))


def _significant(value: float) -> str:
    if 0 < abs(value) < 1e-4:
        text = f"{_digits(value, 2):.1e}"
    else:
        text = f"{_digits(value, 3).normalize():zf}"
    return text.replace("-", "−", 1) if value < 0 else text
