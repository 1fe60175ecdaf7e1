"""R's tables: data frames, matrices, zoo and xts, alone or in a workspace.

Only tables are converted, so the functions and models beside them do no harm."""

from collections.abc import Callable, Iterator
from typing import Any
from zoneinfo import available_timezones

import numpy as np
import pandas as pd

from logitcore.archives.files import names, thresholds
from logitcore.archives.files.formats.refusals import choose
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.formats.sources import check_unpacked
from logitcore.archives.files.formats.typed_tables import typed_sheet
from logitcore.words import listed

Columns = list[tuple[str, pd.Series | None]]

_SECONDS = {"secs": 1, "mins": 60, "hours": 3600, "days": 86400, "weeks": 604800}
_ROW_NUMBER = rf"[\d.]{{0,{thresholds.ROW_DIGITS}}}"
_VECTORS = ("LGL", "INT", "REAL", "STR")


def open_r(name: str, content: bytes, wanted: str | None) -> Sheet:
    """One table, with the objects beside it that have a value for each of its rows."""
    objects = _objects(_parsed(name, content), workspace=content.startswith(b"RD"))
    found = {title: list(_columns(title, item)) for title, item in objects.items()}
    tables = [title for title, item in objects.items() if _is_table(item)]
    wide = [title for title in tables if len(found[title]) > 1 or _row_names(objects[title])]
    frames = [title for title in wide if "data.frame" in _classes(objects[title])]
    longest = sorted(filter(found.get, found), key=lambda title: -_height(found[title]))[:1]
    if wanted not in tables:
        wanted = choose(name, frames or wide or longest, wanted, "data frame")
    table = objects[wanted]
    own = _row_names(table) + (list(_columns("", table)) if wanted in tables else found[wanted])
    beside = [t for t in found if t not in (wanted, *frames) and _height(found[t]) == _height(own)]
    added = [column for title in beside for column in found[title]]
    sheet = typed_sheet(name, own + added)
    if beside:
        taken = listed(beside)
        sheet.notes.append(f"Took {taken} as more columns of {wanted!r}, having as many rows.")
        sheet.roles = dict.fromkeys(_by_products(sheet, added), "ignore")
    if others := [title for title in objects if title not in (wanted, *beside)]:
        sheet.notes.append(f"Read the table {wanted!r}, and not {listed(others)}.")
    return sheet


def _objects(top: Any, workspace: bool) -> dict[str, Any]:
    """What the file holds, by name. A plain list stands for its items."""
    objects: dict[str, Any] = {}
    for title, item in _pairs(top) if workspace else [("data", top)]:
        if item.info.type.name == "VEC" and not _classes(item):
            inner = zip(_attribute(item, "names"), item.value, strict=False)
            objects |= {f"{title}${label}" if workspace else label: it for label, it in inner}
        else:
            objects[title] = item
    return objects


def _height(columns: Columns) -> int:
    return next((len(values) for _, values in columns if values is not None), -1)


def _by_products(sheet: Sheet, added: Columns) -> list[str]:
    """Beside a whole table, fitted values and fold numbers are likelier than inputs.

    So an added column is used unasked only if it is named as a key or outcome that the table lacks.
    """
    labels = list(sheet.columns)
    count = len(labels) - sum(values is not None for _, values in added)
    if sum(sheet.columns[label].dtype.kind in "iuf" for label in labels[:count]) < 2:
        return []
    keys = names.KEYS | dict.fromkeys(names.OUTCOMES, "obs")
    roles = {label: keys.get(names.plain(label.rpartition("$")[2])) for label in labels}
    taken = {None, *(roles[label] for label in labels[:count])}
    return [label for label in labels[count:] if roles[label] in taken]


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


def _attribute(item: Any, key: str) -> list:
    found = dict(_pairs(item.attributes)).get(key)
    return list(_plain(found)) if found is not None and found.info.type.name in _VECTORS else []


def _classes(item: Any) -> list[str]:
    return _attribute(item, "class")


def _is_table(item: Any) -> bool:
    flat = len(_attribute(item, "dim")) == 2 or "zoo" in _classes(item)
    return "data.frame" in _classes(item) or (flat and item.info.type.name in _VECTORS)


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


def _columns(label: str, item: Any) -> Iterator[tuple[str, pd.Series | None]]:
    """A vector is one column. A matrix or a frame within a frame is several: ens.1, ens.2…"""
    classes, prefix = _classes(item), label and f"{label}."
    if "data.frame" in classes:
        for inner, column in zip(_attribute(item, "names"), item.value, strict=True):
            title = label if label and len(item.value) == 1 else f"{prefix}{inner}"
            yield from list(_columns(title, column)) or [(title, None)]
    elif "POSIXlt" in classes:
        second, minute, hour, day, month, year = map(_plain, item.value[:6])
        parts = {"year": year + 1900, "month": month + 1, "day": day}
        clock = pd.to_timedelta(3600 * hour + 60 * minute + second, unit="s")
        yield label, pd.to_datetime(pd.DataFrame(parts), errors="coerce") + clock
    elif item.info.type.name in _VECTORS and len(shape := _attribute(item, "dim")) <= 2:
        values = _vector(item, classes)
        if len(shape) < 2 or (shape[1] == 1 and label):
            yield label or "value", values
            return
        height, width = map(int, shape)
        check_unpacked("The matrix", 8 * height * width, width)
        for n, inner in enumerate(_dimension_names(item, 1) or range(1, width + 1)):
            column = values.iloc[n * height : (n + 1) * height].reset_index(drop=True)
            yield f"{prefix}{inner}", column


def _dimension_names(item: Any, axis: int) -> list:
    found = dict(_pairs(item.attributes)).get("dimnames")
    labels = found and found.value[axis]
    return list(_plain(labels)) if labels and labels.info.type.name == "STR" else []


def _row_names(table: Any) -> Columns:
    """As a column without a name, the way R writes them to CSV; row numbers are left out."""
    classes, index = _classes(table), dict(_pairs(table.attributes)).get("index")
    if "zoo" in classes and index is not None:  # xts counts seconds, whatever its class of time.
        return [("", _vector(index, ["POSIXct"] if "xts" in classes else _classes(index)))]
    labels = pd.Series(_attribute(table, "row.names") or _dimension_names(table, 0))
    numbers = labels.dtype.kind != "O" or labels.astype("str").str.fullmatch(_ROW_NUMBER).all()
    return [] if numbers else [("", labels)]
