"""A fingerprint of a value's whole content, for cache keys."""

import hashlib
import pickle
from collections.abc import Iterator, Mapping, Set
from dataclasses import fields, is_dataclass
from uuid import uuid4

import numpy as np
import pandas as pd


def digest_of(value: object) -> str:
    """The SHA-256 of nested dataclasses, collections and tables, in hexadecimal.

    Values that differ get different digests. A part whose content cannot be read, such as a
    lambda, counts as unlike any other, so nothing is ever shared by mistake.
    """
    digest = hashlib.sha256()
    for piece in _pieces(value):
        digest.update(piece)
    return digest.hexdigest()


def _pieces(value: object) -> Iterator[bytes | memoryview]:
    if isinstance(value, pd.DataFrame):
        yield repr((len(value), list(value), list(map(str, value.dtypes)))).encode()
        for _, column in value.items():
            if column.dtype != np.float64:
                column = pd.util.hash_pandas_object(column, index=False)
            yield np.ascontiguousarray(column).data
    elif is_dataclass(value):
        yield from _pieces({field.name: getattr(value, field.name) for field in fields(value)})
    elif isinstance(value, Mapping):
        yield from _pieces(list(value.items()))
    elif isinstance(value, Set):
        yield from _pieces(sorted(map(digest_of, value)))
    elif isinstance(value, tuple | list):
        yield f"[{len(value)}]".encode()
        for item in value:
            yield from _pieces(item)
    else:
        try:
            yield pickle.dumps(value)
        except (pickle.PicklingError, AttributeError, TypeError):
            yield uuid4().bytes
