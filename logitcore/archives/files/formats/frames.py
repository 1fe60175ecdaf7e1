"""Files that hold a typed table: Parquet, and R data frames."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
import pyarrow

from logitcore.archives.files.formats.excel import choose
from logitcore.archives.files.formats.sheet import Sheet, distinct
from logitcore.archives.files.formats.sources import check_unpacked


def open_parquet(name: str, content: bytes) -> Sheet:
    import pyarrow.compute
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
    sheet = typed_sheet(name, table.to_pandas(ignore_metadata=True, date_as_object=False))
    if nested := len(file.schema_arrow) - len(flat):
        sheet.note(f"Left out {nested} columns of lists or records.")
    return sheet


def open_r(name: str, content: bytes, wanted: str | None) -> Sheet:
    from rdata import conversion, parser

    size = float(len(content))

    def measured(expand: Callable) -> Callable:
        def checked(state: Any) -> Any:
            nonlocal size
            size += 8 * abs(float(state.value[0]))  # R stores 1:n as its length and two ends.
            check_unpacked(name, size)
            return expand(state)

        return checked

    compact = {
        kind: measured(expand) if kind.startswith(b"compact") else expand
        for kind, expand in parser.DEFAULT_ALTREP_MAP.items()
    }
    ending = ".rda" if content.startswith(b"RD") else ".rds"
    parsed = parser.parse_data(content, altrep_constructor_dict=compact, extension=ending)
    classes: dict = {
        **conversion.DEFAULT_CLASS_MAP,
        "Date": lambda days, _: pd.to_datetime(_floats(days), unit="D").to_numpy(),
        "POSIXct": _r_times,
        "difftime": _r_durations,
    }
    found = conversion.convert(parsed, classes, default_encoding="utf-8")
    objects = found if isinstance(found, dict) else {"data": found}
    frames = {str(key): item for key, item in objects.items() if isinstance(item, pd.DataFrame)}
    title = choose(name, list(frames), wanted, "data frame")
    return typed_sheet(name, frames[title])


def _floats(values: Any) -> np.ndarray:
    return np.ma.filled(np.ma.asarray(values).astype(float), np.nan)


def _r_times(seconds: Any, attributes: Any) -> np.ndarray:
    """As the clock showed them in R, so that local midnight stays on its own day."""
    times = pd.to_datetime(_floats(seconds), unit="s", utc=True)
    zone = str(attributes.get("tzone", [""])[0]) or "UTC"
    from zoneinfo import available_timezones

    return (
        times.tz_convert(zone if zone in available_timezones() else "UTC").tz_localize(None).values
    )


def _r_durations(amounts: Any, attributes: Any) -> np.ndarray:
    seconds = {"secs": 1, "mins": 60, "hours": 3600, "days": 86400, "weeks": 604800}
    return pd.to_timedelta(_floats(amounts) * seconds[attributes["units"][0]], unit="s").to_numpy()


def typed_sheet(name: str, frame: pd.DataFrame) -> Sheet:
    frame = frame.reset_index(drop=True)
    columns = [typed(values) for _, values in frame.items()]
    return Sheet(name, dict(zip(distinct(frame.columns), columns, strict=True)))


def typed(values: pd.Series) -> pd.Series:
    """A column as plain numbers, times, durations or text."""
    if isinstance(values.dtype, pd.CategoricalDtype) or values.dtype.kind not in "mMbiuf":
        codes, kinds = pd.factorize(values)
        words = [
            kind.decode(errors="replace") if isinstance(kind, bytes) else kind for kind in kinds
        ]
        text = pd.Series([str(word).strip() or None for word in words] + [None], dtype="str")
        return text.take(codes).reset_index(drop=True)
    if values.dtype == np.float32:
        # By way of its shortest spelling, a stored 0.1 stays 0.1 and does not exceed 0.1.
        digits = pyarrow.array(values.to_numpy()).cast(pyarrow.string())
        return pd.Series(digits.cast(pyarrow.float64()).to_numpy())
    if values.dtype.kind in "mM" or (values.dtype.kind in "iu" and not values.hasnans):
        return values
    return pd.Series(values.to_numpy(dtype=np.float64, na_value=np.nan))
