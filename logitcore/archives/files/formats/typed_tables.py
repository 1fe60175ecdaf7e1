"""Tables whose columns have types: Parquet files and pandas objects."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
import pyarrow
import pyarrow.compute
from pandas.api.types import infer_dtype, is_hashable

from logitcore.archives.files.formats.cells import as_words, distinct
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.formats.sources import check_unpacked
from logitcore.words import listed

_NUMBERS = ("integer", "floating", "mixed-integer-float", "decimal", "boolean")


def open_parquet(name: str, content: bytes) -> Sheet:
    import pyarrow.parquet

    facts = pyarrow.parquet.read_metadata(pyarrow.BufferReader(content))
    groups = [facts.row_group(n) for n in range(facts.num_row_groups)]
    chunks = [group.column(n) for group in groups for n in range(group.num_columns)]
    size = sum(max(chunk.total_uncompressed_size, 8 * chunk.num_values) for chunk in chunks)
    check_unpacked(name, size, facts.num_columns)
    # Text stays in its dictionary until its full size is known.
    flat = [item.name for item in facts.schema.to_arrow_schema() if not item.type.num_fields]
    file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(content), read_dictionary=flat)
    table = file.read(flat)
    for column in table.columns:
        for chunk in column.chunks if pyarrow.types.is_dictionary(column.type) else ():
            lengths = pyarrow.compute.binary_length(chunk.dictionary).take(chunk.indices)
            size += pyarrow.compute.sum(lengths).as_py() or 0
            check_unpacked(name, size)
    frame = table.to_pandas(ignore_metadata=True, date_as_object=False)
    nested = [(item.name, None) for item in file.schema_arrow if item.type.num_fields]
    return typed_sheet(name, [*frame.items(), *nested])


def open_frame(name: str, frame: pd.DataFrame) -> Sheet:
    check_unpacked(name, 8 * frame.size, frame.shape[1])
    columns = _index_columns(frame) + [(_label(label), values) for label, values in frame.items()]
    return typed_sheet(name, [(label, _plain(values)) for label, values in columns])


def _index_columns(frame: pd.DataFrame) -> list[tuple[str, pd.Series]]:
    """The levels of the index, but for row numbers and copies of a column."""
    columns = []
    for level, label in enumerate(frame.index.names):
        values = frame.index.get_level_values(level).to_series()
        unnamed = label in (None, "index")
        namesakes = (pd.Index(cells) for name, cells in frame.items() if name == label)
        copied = any(cells.equals(pd.Index(values)) for cells in namesakes)
        if not copied and not (unnamed and values.dtype.kind in "iuf"):
            columns.append(("" if unnamed else _label(label), values))
    return columns


def _label(label: object) -> str:
    """A pivoted table's ("prcp", 7) is prcp_7."""
    parts = label if isinstance(label, tuple) else (label,)
    return "_".join(filter(None, map(str, parts)))


def _plain(values: pd.Series) -> pd.Series:
    """A column in the types that a Parquet file would give."""
    if isinstance(values.dtype, pd.SparseDtype):
        return pd.Series(values.to_numpy())
    if isinstance(values.dtype, pd.PeriodDtype):
        return values.dt.to_timestamp()
    if isinstance(values.dtype, pd.ArrowDtype | pd.Float32Dtype):
        return pyarrow.array(values).to_pandas(date_as_object=False)
    if values.dtype == object and infer_dtype(values) in _NUMBERS:
        return pd.to_numeric(values.mask(values.isna(), float("nan")))
    return values.infer_objects()


def typed_sheet(name: str, columns: Iterable[tuple[Any, pd.Series | None]]) -> Sheet:
    """A Sheet of named columns. One of lists or records, or None for such, is left out."""
    labels, flat, nested = [], [], []
    for label, values in columns:
        if values is None or (values.dtype == object and not all(map(is_hashable, values.values))):
            nested.append(label)
        else:
            labels.append(label)
            flat.append(typed(values.reset_index(drop=True)))
    sheet = Sheet(name, dict(zip(distinct(labels), flat, strict=True)))
    if nested:
        sheet.notes.append(f"Left out the columns of lists or records: {listed(nested)}.")
    return sheet


def typed(values: pd.Series) -> pd.Series:
    """A column as plain numbers, times, durations or text."""
    if isinstance(values.dtype, pd.CategoricalDtype) or values.dtype.kind not in "mMbiuf":
        return as_words(values)
    if values.dtype == np.float32:
        # By way of its shortest spelling, a stored 0.1 stays 0.1 and does not exceed 0.1.
        digits = pyarrow.array(values.to_numpy()).cast(pyarrow.string())
        return pd.Series(digits.cast(pyarrow.float64()).to_numpy())
    if values.dtype.kind in "mM" or (values.dtype.kind in "iu" and not values.hasnans):
        return values
    return pd.Series(values.to_numpy(dtype=np.float64, na_value=np.nan))
