"""Files in memory, and the limits on their size."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from logitcore.archives.files import thresholds
from logitcore.errors import InputError
from logitcore.words import listed

_PACKED = {".gz", ".bz2", ".xz"}
_TEXT = {".csv", ".tsv", ".tab", ".txt", ".dat", ".data", ".arff"}
_BINARY = {".xlsx", ".xlsm", ".xls", ".parquet", ".pq", ".rda", ".rdata", ".rds", ".nc", ".nc4"}
_NOT_DATA = (".", "~$", "readme", "licen", "sha256sums")


@dataclass(frozen=True)
class Source:
    """A file in memory. `name` is only a label, and is never opened."""

    name: str
    content: bytes = field(repr=False)
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Held(Source):
    """A pandas or xarray object, read as the file that it would make."""

    content: bytes = b""
    data: object = field(default=None, repr=False, compare=False)


def stem(name: str) -> str:
    """A file's name without its folder and endings."""
    name = name.replace("\\", "/").rpartition("/")[2]
    for endings in (_PACKED | {".zip", ".tgz"}, _TEXT | _BINARY | {".json", ".tar"}):
        start, dot, ending = name.rpartition(".")
        if start and (dot + ending).lower() in endings:
            name = start
    return name.strip() or "data"


def sources_at(paths: Iterable[str | os.PathLike[str]]) -> list[Source]:
    """The files at these paths. A folder gives the data files directly inside it."""
    sources: list[Source] = []
    for path in map(Path, paths):
        try:
            sources += _in_folder(path) if path.is_dir() else [_at(path)]
        except OSError as error:
            raise InputError(
                f"{error.filename or path} cannot be opened: {error.strerror}. Check the path."
            ) from error
    return sources


def files_at(path: Path) -> list[Path]:
    """The files that `sources_at` would read at a path. It says itself why it cannot."""
    try:
        return sorted(filter(_may_be_data, path.iterdir())) if path.is_dir() else [path]
    except OSError:
        return []


def _in_folder(folder: Path) -> list[Source]:
    entries = sorted(folder.iterdir())
    files = [path for path in entries if _may_be_data(path)]
    if not files:
        raise InputError(
            f"The folder {folder} holds no data file. Name a file, or a folder with CSV, text, "
            "Excel, Parquet, R or NetCDF files directly inside it."
        )
    skipped = [path.name for path in sorted(set(entries) - set(files))]
    notes = (f"Skipped in the folder, not being data files: {listed(skipped)}.",) if skipped else ()
    return [_at(files[0], notes), *map(_at, files[1:])]


def _may_be_data(path: Path) -> bool:
    # A zip file in a folder is most often the download that the folder was unpacked from.
    known = path.suffix.lower() in _PACKED | _TEXT | _BINARY
    return known and path.is_file() and not path.name.lower().startswith(_NOT_DATA)


def _at(path: Path, notes: tuple[str, ...] = ()) -> Source:
    check_size(path.name, path.stat().st_size)
    with path.open("rb") as file:  # A pipe has no size to check beforehand.
        return Source(path.name, file.read(thresholds.MOST_BYTES + 1), notes)


def check_size(name: str, size: int) -> None:
    """Refuse a file of too many bytes."""
    if size > (most := thresholds.MOST_BYTES):
        raise InputError(
            f"{name} has {size / 2**20:,.0f} MB, and the limit is {most / 2**20:,.0f} MB a "
            "file. Compress it, or split it by station or year."
        )


def check_expansion(name: str, packed: int, unpacked: int) -> None:
    """Refuse a small file that unpacks to a huge one, before it fills the memory."""
    check_unpacked(name, unpacked)
    if unpacked > max(thresholds.MOST_BYTES, thresholds.MOST_EXPANSION * packed):
        raise InputError(
            f"{name} unpacks to more than {thresholds.MOST_BYTES / 2**20:,.0f} MB, and to over "
            f"{thresholds.MOST_EXPANSION} times its size, so it holds mostly repeats or empty "
            "cells. Leave those out, or split it by station or year."
        )


def check_unpacked(name: str, size: float, columns: int = 0) -> None:
    """Refuse a table that would take too many bytes in memory, or has too many columns."""
    if size > (most := thresholds.MOST_UNPACKED):
        raise InputError(
            f"{name} would take more than the limit of {most / 2**30:g} GB once unpacked. "
            "Give fewer stations, years or variables at a time."
        )
    if columns > thresholds.MOST_COLUMNS:
        raise InputError(
            f"{name} has {columns:,} columns, and the limit is {thresholds.MOST_COLUMNS:,}. "
            "Leave out the variables or members that you do not need."
        )
