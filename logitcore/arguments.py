"""The arguments of public functions, checked: each is returned, or refused by its name."""

import math
from collections.abc import Iterable
from contextlib import suppress
from datetime import date

from logitcore.errors import InputError
from logitcore.words import listed


def one_of(given: str, options: Iterable[str], name: str) -> str:
    """The option `given`. A refusal calls it `name`."""
    if given not in (options := list(options)):
        raise InputError(f"{name} must be one of {listed(options, 20)}; got {given!r:.80}.")
    return given


def finite(given: float, name: str, least: float = -math.inf) -> float:
    """A finite number of at least `least`."""
    with suppress(TypeError, ValueError):
        if math.isfinite(value := float(given)) and value >= least:
            return value
    limit = f" of {least:g} or more" if math.isfinite(least) else ""
    raise InputError(f"{name} must be a finite number{limit}; got {given!r:.80}.")


def as_names(given: str | Iterable[str] | None) -> list[str]:
    """One name, several or none, as a list."""
    if given is None:
        return []
    several = isinstance(given, Iterable) and not isinstance(given, str)
    return [str(name) for name in (given if several else [given])]


def as_threshold(threshold: float) -> float:
    """A threshold as a number."""
    try:
        return float(threshold)
    except (TypeError, ValueError):
        raise InputError(f"threshold must be a number; got {threshold!r:.80}.") from None


def as_day(given: date | str | int | None, name: str) -> date | None:
    """A date, also from ISO text."""
    if given is None:
        return None
    try:
        # Only ISO text: 03/04/2020 is another day in another country.
        return date.fromisoformat(str(given)[:10])
    except ValueError:
        raise InputError(f"{name} must be a date such as 2020-12-31; got {given!r:.80}.") from None
