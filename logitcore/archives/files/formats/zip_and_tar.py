"""Zip and tar files, which are read like folders. Nothing is written to disk."""

import io
import re
import tarfile
import zipfile
from collections.abc import Callable
from functools import partial
from typing import Any

from logitcore.archives.files import thresholds
from logitcore.archives.files.formats.cells import kind
from logitcore.archives.files.formats.refusals import check_kind
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.formats.sources import check_expansion, stem
from logitcore.errors import InputError

Members = dict[str, Callable[[], bytes]]

_HIDDEN = re.compile(r"(^|/)(__MACOSX/|\.[^./]|~\$|Thumbs\.db$)")
_ABOUT = re.compile(
    r"(?i)(?<![a-z])(meta(dat[a-z]*)?|read_?me|licen[cs]e|legende?|notes?|manifest)(?![a-z])"
    r"|^(stations|sources|elements)$"
)
_NO_DATA = re.compile(r"(?i).*\.(html?|pdf|md|xml|docx?|rtf|png|jpe?g|names|py|r|ipynb|ya?ml)")
_STAMP = re.compile(r"(1[789]|20)\d\d(\d{4,8})?")


def members(name: str, content: bytes) -> Members | None:
    """How to get each file inside, or None if this is no bundle."""
    stream: Any
    if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        zipped = zipfile.ZipFile(io.BytesIO(content))
        if "xl/workbook.xml" in zipped.namelist():
            return None
        parts = [part for part in zipped.infolist() if not part.is_dir()]
        sizes, stream = {part.filename: part.file_size for part in parts}, zipped.open
    elif content[257:263] in (b"ustar\0", b"ustar "):
        tar, parts = tarfile.TarFile(fileobj=io.BytesIO(content)), []
        sizes, stream = {part.name: part.size for part in tar if part.isfile()}, tar.extractfile
    else:
        return None
    check_kind(name, parts=sizes)
    if any(part.flag_bits & 1 for part in parts):
        raise InputError(f"{name} has a password. Unpack it, and give the files inside.")
    if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in parts):
        raise InputError(f"{name} is packed by a rare method. Unpack it first.")
    check_expansion(name, len(content), sum(sizes.values()))
    if len(sizes) > (most := thresholds.MOST_ZIPPED_FILES):
        raise InputError(
            f"{name} holds {len(sizes):,} files, and the limit is {most:,}. "
            "Unpack it, and give those that you need."
        )

    def read(path: str) -> bytes:  # No more is unpacked than was declared.
        return stream(path).read(sizes[path] + 1)

    return {path: partial(read, path) for path in sorted(sizes) if not _HIDDEN.search(path)}


def by_name(paths: list[str]) -> list[str]:
    """Those that are not named as documents or as metadata, if any."""
    data = [path for path in paths if not (_NO_DATA.fullmatch(path) or _ABOUT.search(stem(path)))]
    return data or paths


def by_content(sheets: list[Sheet]) -> list[Sheet]:
    """Those that hold data. Beside a series of days, a list of stations or sources is no data."""
    return list(filter(_is_series, sheets)) or sheets


def _is_series(sheet: Sheet) -> bool:
    """It has times, and its text repeats, where a list has a new name on most rows."""
    dated = listing = False
    for values in list(sheet.columns.values())[: thresholds.PATTERN_COLUMNS]:
        top = values.dropna().iloc[: thresholds.PATTERN_ROWS].astype("str")
        stamps = [kind(cell) == "date" or bool(_STAMP.fullmatch(cell)) for cell in top]
        if stamps and (all(stamps) or top.str.fullmatch(r".*\w.*\b(19|20)\d\d").all()):
            dated = True
        elif values.dtype.kind == "O" and top.str.contains(r"[^\W\d]{3}").sum() > len(top) / 2:
            listing |= values.nunique() > thresholds.LIST_NAMES * sheet.rows
    return dated and not listing
