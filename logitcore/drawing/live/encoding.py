"""A scene's parts as JSON-ready data for the browser."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import fields, is_dataclass

import numpy as np


def as_json(value: object) -> object:
    """`value` as dictionaries, lists and numbers, with arrays rounded to six digits.

    A part becomes an object of its fields that are not None. What is not finite is null.
    """
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, str | int):
        return value
    if is_dataclass(value):
        given = ((field.name, getattr(value, field.name)) for field in fields(value))
        return {name: as_json(entry) for name, entry in given if entry is not None}
    if isinstance(value, Mapping):
        return {name: as_json(entry) for name, entry in value.items()}
    if isinstance(value, Sequence):
        return [as_json(entry) for entry in value]
    if isinstance(value, np.ndarray) and value.dtype.kind == "f":
        return _six_digits(value)
    if isinstance(value, np.ndarray | np.generic):
        return as_json(value.tolist())
    return value


def _six_digits(array: np.ndarray) -> object:
    finite = np.isfinite(array)
    numbers = np.where(finite, array, 0.0)
    digits = 5 - np.floor(np.log10(np.where(numbers == 0, 1, np.abs(numbers))))
    shift = 10.0 ** np.minimum(digits, 20)
    short = (np.round(numbers * shift) / shift).astype(object)
    short[numbers == 0] = 0
    short[~finite] = None
    return short.tolist()
