"""Data that a program already holds: pandas and xarray objects."""

from typing import Any

import pandas as pd
import pyarrow

from logitcore.archives.files.formats.netcdf import flattened
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.formats.sources import check_unpacked
from logitcore.archives.files.formats.typed_tables import typed_sheet
from logitcore.errors import InputError

_FACTS = ("credit", "observed", "simulated")  # what comment lines say in a text file
_NUMBERS = ("integer", "floating", "mixed-integer-float", "decimal", "boolean")


def open_held(name: str, data: Any) -> Sheet:
    sheet = _of_pandas if isinstance(data, pd.DataFrame | pd.Series) else _of_xarray
    opened = sheet(name, data)
    for key in set(_FACTS) & set(data.attrs):
        opened.facts[key] = "yes" if data.attrs[key] is True else str(data.attrs[key])
    return opened


def _of_xarray(name: str, data: Any) -> Sheet:
    import xarray

    if isinstance(data, xarray.DataArray):
        data = data.to_dataset(name=data.name or "value")
    if not isinstance(data, xarray.Dataset):
        raise InputError(
            f"Data of type {type(data).__module__.partition('.')[0]}.{type(data).__name__} cannot "
            "be loaded. Give an archive's name, paths, a pandas DataFrame or an xarray Dataset."
        )
    stacked = [d for d in data.dims if isinstance(data.indexes.get(d), pd.MultiIndex)]
    try:
        data = xarray.decode_cf(data.reset_index(stacked), decode_timedelta=False)
    except ValueError as error:
        raise InputError(f"{name} has attributes that cannot be decoded: {error}") from error
    return flattened(name, data)


def _of_pandas(name: str, data: pd.DataFrame | pd.Series) -> Sheet:
    frame = pd.DataFrame(data)
    check_unpacked(name, 8 * frame.size, frame.shape[1])
    columns = _index_columns(frame) + [(_label(label), values) for label, values in frame.items()]
    return typed_sheet(name, [(label, _plain(values)) for label, values in columns])


def _index_columns(frame: pd.DataFrame) -> list[tuple[str, pd.Series]]:
    """The levels of the index, but for row numbers and copies of a column."""
    columns = []
    for level, label in enumerate(frame.index.names):
        values = frame.index.get_level_values(level).to_series()
        unnamed = label in (None, "index")
        copied = any(
            name == label and pd.Index(c).equals(pd.Index(values)) for name, c in frame.items()
        )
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
    if values.dtype == object and pd.api.types.infer_dtype(values) in _NUMBERS:
        return pd.to_numeric(values.mask(values.isna(), float("nan")))
    return values.infer_objects()
