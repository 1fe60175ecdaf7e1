"""The pinned set-up as the text of a link's `pin`."""

import json
from datetime import date

from logitcore.errors import InputError
from logitcore.inputs import sets
from logitcore.inputs.periods import parse_months
from logitcore.inputs.setup import Event, Setup
from logitcore.validation.tuning import Tuning, parse_bound
from pages.shell import bound, choices


def write(setup: Setup, tuning: Tuning) -> str:
    """The set-up and its tuning as a JSON list."""
    place = [setup.station, setup.lead, setup.inputs, setup.event.threshold, setup.event.below]
    fit = [setup.start, setup.end, tuning.penalty, tuning.bound]
    named = {name: value for name in ("only", "months") if (value := getattr(setup, name))}
    return json.dumps([*place, *fit, *setup.without, *filter(None, [named])], default=str)


def read(text: str) -> tuple[Setup, Tuning]:
    """What `write` wrote. Raises an InputError for any other text."""
    try:
        return _parse(text)
    except (ValueError, TypeError, OverflowError, RecursionError) as error:
        raise InputError(
            f"The pinned set-up in this link cannot be read (pin = {text[:60]!r}). The link may "
            "have been cut short or edited. Ask for it again, or pin a set-up yourself."
        ) from error


def _parse(text: str) -> tuple[Setup, Tuning]:
    fields = json.loads(text)
    json.dumps(fields, ensure_ascii=False).encode()  # JSON can spell half a character.
    station, lead, inputs, threshold, below, start, end, penalty, mu, *without = fields
    named = without.pop() if without and isinstance(without[-1], dict) else {}
    only, months = named.pop("only", []), parse_months(named.pop("months", None))
    _require(list, fields, only)
    _require(str, station, inputs, *without, *only)
    _require(int, lead)
    _require(bool, below)
    first, last = (None if day is None else date.fromisoformat(day) for day in (start, end))
    if named or (first is None) != (last is None):
        raise ValueError(text)
    if inputs not in sets.SETS:
        sets.Mix.parse(inputs)
    event = Event(choices.finite(str(threshold)), below)
    setup = Setup(station, lead, inputs, event, first, last, (), (*without,), (*only,), months)
    return setup, Tuning(bound.parse_penalty(penalty), parse_bound(str(mu)))


def _require(kind: type, *values: object) -> None:
    if any(type(value) is not kind for value in values):
        raise TypeError(values)
