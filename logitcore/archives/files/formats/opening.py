"""Telling a file's kind by its content, and unpacking it within the limit."""

import bz2
import gzip
import io
import lzma
import warnings
from collections.abc import Callable, Sequence
from typing import Any

from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.formats.sources import Held, Source, check_size, check_unpacked
from logitcore.archives.files.mapping import Mapping
from logitcore.errors import InputError
from logitcore.words import listed

_PACKERS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ\0": lzma.open,
    **{b"BZh%d" % level: bz2.open for level in range(1, 10)},
}
_R = (b"RDX2\n", b"RDX3\n", b"RDA2\n", b"RDA3\n", b"X\n\0\0")


def open_sources(sources: Sequence[Source], mapping: Mapping) -> list[Sheet]:
    if not sources:
        raise InputError("No file was given. Give one or more files with forecasts.")
    sheets, size = [], 0
    for source in sources:
        sheet = _open_held(source) if isinstance(source, Held) else _open_source(source, mapping)
        sheets.append(sheet)
        size += 8 * sheet.rows * len(sheet.columns)
        check_unpacked(listed((source.name for source in sources), 3), size)
    return sheets


def _open_held(source: Held) -> Sheet:
    from logitcore.archives.files.formats.held import open_held

    sheet = open_held(source.name, source.data)
    if not sheet.rows:
        raise InputError(f"{source.name} has no rows of data. Give one with at least one.")
    return sheet


def _open_source(source: Source, mapping: Mapping) -> Sheet:
    name = source.name
    check_size(name, len(source.content))
    try:
        # Libraries warn of oddities in a file that the user can do nothing about.
        with warnings.catch_warnings(action="ignore"):
            sheet = _open(name, _unpacked(name, source.content), mapping)
    except InputError:
        raise
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # Each library has its own errors, and Rust's panics are bare.
        reason = " ".join(str(error).split())[:120] or type(error).__name__
        raise InputError(
            f"{name} cannot be read, and may be damaged or cut short ({reason}). "
            "Copy or save it again."
        ) from error
    if not sheet.rows:
        raise InputError(f"{name} has no rows of data. Give a file with at least one.")
    return sheet


def _unpacked(name: str, content: bytes) -> bytes:
    for _ in range(3):
        opener = next((how for mark, how in _PACKERS.items() if content.startswith(mark)), None)
        if not opener:
            return content
        # Measured first, so that a file beyond the limit is refused without filling the memory.
        with opener(io.BytesIO(content)) as stream:
            while stream.read(2**22):
                check_unpacked(name, stream.tell())
            stream.seek(0)
            content = stream.read()
    raise InputError(f"{name} is compressed several times over. Unpack it first.")


def _open(name: str, content: bytes, mapping: Mapping) -> Sheet:
    # Imported here because the dashboard's start should not wait for them.
    from logitcore.archives.files.formats import excel, frames, netcdf, text

    if not content or content.isspace():
        raise InputError(f"{name} is empty. Give a file with a header and rows of data.")
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return excel.open_excel(name, content, mapping.sheet)
    if content.startswith(b"PAR1"):
        return frames.open_parquet(name, content)
    if content.startswith(_R):
        return frames.open_r(name, content, mapping.sheet)
    if content.startswith((b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")):
        return netcdf.open_netcdf(name, content)
    if content.startswith(b"GRIB"):
        raise InputError(f"{name} is GRIB. Extract your stations to NetCDF, with cfgrib for one.")
    return text.open_text(name, content, mapping.encoding)
