"""R's tables: data frames, matrices, zoo and xts, alone or in a workspace.

Only tables are converted, so the functions and models beside them do no harm."""

from collections.abc import Callable, Iterator
from typing import Any
from zoneinfo import available_timezones

import numpy as np
import pandas as pd

from logitcore.archives.files.formats.frames import typed_sheet
from logitcore.archives.files.formats.sheet import Sheet, choose
from logitcore.archives.files.formats.sources import check_unpacked
from logitcore.words import listed

_SECONDS = {"secs": 1, "mins": 60, "hours": 3600, "days": 86400, "weeks": 604800}
_VECTORS = ("LGL", "INT", "REAL", "STR")


def open_r(name: str, content: bytes, wanted: str | None) -> Sheet:
    top = _parsed(name, content)
    objects = dict(_pairs(top)) if content.startswith(b"RD") else {"data": top}
    for title, item in list(objects.items()):
        if item.info.type.name == "VEC" and not _classes(item):  # A plain list may hold tables.
            inner = zip(_attribute(item, "names"), item.value, strict=False)
            objects |= {label if item is top else f"{title}${label}": it for label, it in inner}
    frames = [title for title, item in objects.items() if "data.frame" in _classes(item)]
    matrices = [title for title, item in objects.items() if _is_matrix(item)]
    title = wanted if wanted in matrices else choose(name, frames or matrices, wanted, "data frame")
    table = objects[title]
    columns = list(_row_names(table))
    if title in frames:
        items = zip(_attribute(table, "names"), table.value, strict=True)
    else:
        items = zip([""], [table], strict=True)
    skipped = []
    for label, item in items:
        found = list(_columns(str(label), item, table=item is table))
        columns += found
        skipped += [] if found else [label]
    frame = pd.DataFrame({n: values for n, (_, values) in enumerate(columns)})
    sheet = typed_sheet(name, frame.set_axis([label for label, _ in columns], axis=1))
    if skipped:
        sheet.note(f"Left out the columns of lists: {listed(skipped)}.")
    if others := [other for other in objects if other != title and objects[other] is not top]:
        sheet.note(f"Read the table {title!r}, and not {listed(others)}.")
    return sheet


def _parsed(name: str, content: bytes) -> Any:
    from rdata import parser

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
    return parser.parse_data(content, altrep_constructor_dict=compact, extension=ending).object


def _pairs(node: Any) -> Iterator[tuple[str, Any]]:
    """The names and items of a linked list, as workspaces and attributes are kept."""
    while node is not None and node.info.type.name == "LIST":
        symbol = node.tag.referenced_object or node.tag
        yield str(_text(symbol.value)), node.value[0]
        node = node.value[1]


def _text(cell: Any) -> str | None:
    try:
        return None if cell.value is None else str(cell.value.decode())
    except UnicodeDecodeError:
        return str(cell.value.decode("cp1252", "replace"))


def _attributes(item: Any) -> dict[str, Any]:
    return dict(_pairs(item.attributes))


def _attribute(item: Any, key: str) -> list:
    found = _attributes(item).get(key)
    return list(_plain(found)) if found is not None and found.info.type.name in _VECTORS else []


def _classes(item: Any) -> list[str]:
    return _attribute(item, "class")


def _is_matrix(item: Any) -> bool:
    flat = len(_attribute(item, "dim")) == 2 or "zoo" in _classes(item)
    return flat and item.info.type.name in _VECTORS


def _plain(item: Any) -> np.ndarray:
    """A vector as text, or as numbers with NaN for NA."""
    if item.info.type.name == "STR":
        return np.array([_text(cell) for cell in item.value], dtype=object)
    if item.info.type.name == "INT" and not np.ma.is_masked(item.value):
        return np.asarray(item.value, dtype=np.int64)
    values = np.ma.filled(np.ma.asarray(item.value).astype(float), np.nan)
    # R's NA is a signalling NaN, which makes NumPy warn at every sum.
    return np.where(np.isnan(values), np.nan, values)


def _vector(item: Any, classes: list[str]) -> pd.Series:
    values = _plain(item)
    if "factor" in classes:
        levels = np.array([None, *_attribute(item, "levels")], dtype=object)
        return pd.Series(levels[np.nan_to_num(values).astype(int)])
    if "integer64" in classes:
        whole = np.asarray(item.value, dtype=np.float64).view(np.int64)
        return pd.Series(whole).mask(whole == np.iinfo(np.int64).min)
    if "difftime" in classes:
        return pd.Series(pd.to_timedelta(values * _SECONDS[_attribute(item, "units")[0]], unit="s"))
    if "Date" in classes:
        return pd.Series(pd.to_datetime(values, unit="D"))
    if "POSIXct" in classes:
        times = pd.Series(pd.to_datetime(values, unit="s", utc=True))
        zone = next(iter(_attribute(item, "tzone")), "")
        known = zone not in ("", "UTC", "GMT") and zone in available_timezones()
        return times.dt.tz_convert(zone) if known else times.dt.tz_localize(None)
    return pd.Series(values)


def _columns(label: str, item: Any, table: bool = False) -> Iterator[tuple[str, pd.Series]]:
    """A vector is one column. A matrix or a frame within a frame is several: ens.1, ens.2…"""
    classes = _classes(item)
    if "data.frame" in classes:
        for inner, column in zip(_attribute(item, "names"), item.value, strict=True):
            yield from _columns(f"{label}.{inner}", column)
    elif "POSIXlt" in classes:
        second, minute, hour, day, month, year = map(_plain, item.value[:6])
        parts = {"year": year + 1900, "month": month + 1, "day": day}
        clock = pd.to_timedelta(3600 * hour + 60 * minute + second, unit="s")
        yield label, pd.to_datetime(pd.DataFrame(parts), errors="coerce") + clock
    elif item.info.type.name in _VECTORS and len(shape := _attribute(item, "dim")) <= 2:
        values = _vector(item, classes)
        if len(shape) < 2 or (shape[1] == 1 and not table):
            yield label or "value", values
            return
        height, width = map(int, shape)
        check_unpacked("The matrix", 8 * height * width, width)
        for n, inner in enumerate(_dimension_names(item, 1) or range(1, width + 1)):
            column = values.iloc[n * height : (n + 1) * height].reset_index(drop=True)
            yield str(inner) if table else f"{label}.{inner}", column


def _dimension_names(item: Any, axis: int) -> list:
    found = _attributes(item).get("dimnames")
    names = found and found.value[axis]
    return list(_plain(names)) if names and names.info.type.name == "STR" else []


def _row_names(table: Any) -> Iterator[tuple[str, pd.Series]]:
    """As a column without a name, the way R writes them to CSV; row numbers are left out."""
    classes, index = _classes(table), _attributes(table).get("index")
    if "xts" in classes and index is not None:  # It counts seconds, whatever its class of time.
        yield "", _vector(index, ["POSIXct"])
    elif "zoo" in classes and index is not None:
        yield "", _vector(index, _classes(index))
    else:
        names = pd.Series(_attribute(table, "row.names") or _dimension_names(table, 0))
        if names.dtype.kind == "O" and not names.astype("str").str.fullmatch(r"[\d.]{0,7}").all():
            yield "", names
