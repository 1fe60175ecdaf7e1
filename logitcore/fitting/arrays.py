"""The caller's arrays and tables as floats, or a refusal that names the cause and the column."""

from collections.abc import Hashable
from datetime import date, time, timedelta
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from logitcore.errors import InputError
from logitcore.fitting.scores import Array

Names = tuple[Hashable, ...] | None

_TEXT = (str, bytes)
_TIMES = (date, time, timedelta, np.datetime64, np.timedelta64)
# By name, so that fitting need not import pandas.
_MISSING = ("NAType", "NaTType", "NoneType")


def column_names(X: ArrayLike) -> Names:
    """A DataFrame's column names, or None for an array."""
    columns = getattr(X, "columns", None)
    return None if columns is None else tuple(columns)


def as_matrix(X: ArrayLike) -> Array:
    """X as finite floats, days × inputs. A one-dimensional X is a single input."""
    matrix = as_numbers(X, "X")
    if matrix.ndim == 1:
        matrix = matrix[:, None]
    if matrix.ndim != 2:
        raise InputError(f"X needs a row a day and a column an input; got shape {matrix.shape}.")
    if not np.isfinite(matrix).all():
        row, column = np.argwhere(~np.isfinite(matrix))[0]
        raise InputError(
            f"X must hold no missing value (NaN, pd.NA) or infinity, but row {row} has "
            f"{matrix[row, column]}{in_column(X, column)}. Drop or fill such days."
        )
    return matrix


def as_numbers(values: ArrayLike, name: str) -> Array:
    """Floats of the same shape, with NaN for what is missing. Refusals call them `name`."""
    array = as_dense(values, name)
    try:
        if array.dtype.kind not in "biufO":
            raise TypeError(f"got {array.dtype}")
        array = array.astype(float, copy=False)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must hold real numbers only ({error}).") from None
    return np.where(values.mask, np.nan, array) if isinstance(values, np.ma.MaskedArray) else array


def as_dense(values: Any, name: str) -> np.ndarray:
    """A dense array without text, dates or categories, and with NaN for what is missing."""
    refuse_sparse(values, name)
    # Categories that are numbered would pass for amounts. Those of y can only be 0 and 1.
    for column, dtype in enumerate(values.dtypes if name == "X" and column_names(values) else ()):
        if str(dtype) == "category":
            raise InputError(
                f"X must hold real numbers, but has categories{in_column(values, column)}. Drop "
                "the column, or give each category a 0/1 column with pd.get_dummies."
            )
    try:
        array = np.asarray(values)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must hold real numbers, in equal rows ({error}).") from None
    if array.dtype.kind in "SU":  # One word turns a whole list into text.
        array = np.asarray(values, dtype=object)
    if array.dtype.kind not in "OMm" or not array.size:
        return array
    kinds = set(map(type, array.flat))
    if missing := tuple(kind for kind in kinds if kind.__name__ in _MISSING):
        gaps = np.reshape([isinstance(cell, missing) for cell in array.flat], array.shape)
        array = np.where(gaps, np.nan, array)
    if any(issubclass(kind, _TEXT + _TIMES) or kind.__name__ == "Period" for kind in kinds):
        for column, cells in enumerate(array.reshape(len(np.atleast_1d(array)), -1).T):
            _refuse_words(cells, name, in_column(values, column, array.ndim > 1))
    return array


def refuse_sparse(values: object, name: str) -> None:
    """Raise an InputError for a sparse matrix, calling it `name`."""
    if hasattr(type(values), "toarray"):
        raise InputError(
            f"{name} is sparse ({type(values).__name__}), and the fits need dense data. "
            f"Give {name}.toarray()."
        )


def in_column(values: Any, column: int, numbered: bool = True) -> str:
    """Words that place a cell: by the name of its column or Series, or else by position."""
    names = column_names(values)
    name = names[column] if names else getattr(values, "name", None)
    return f" in column {column if name is None else name}" if numbered or name else ""


def _refuse_words(cells: np.ndarray, name: str, where: str) -> None:
    for row, cell in enumerate(cells):
        if isinstance(cell, _TEXT):
            found, remedy = f"text ({str(cell)[:40]!r})", "Convert it to numbers"
        elif isinstance(cell, _TIMES) or type(cell).__name__ == "Period":
            found, remedy = f"a date or time ({cell})", "Make it the index"
        else:
            continue
        remedy = f"{remedy}, or drop the column" if name == "X" else "Give numbers instead"
        raise InputError(
            f"{name} must hold real numbers, but row {row} has {found}{where}. {remedy}."
        )
