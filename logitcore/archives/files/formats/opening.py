"""Telling a file's kind by its content, and unpacking it within the limit."""

import bz2
import gzip
import io
import lzma
import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import pandas as pd

from logitcore.archives.files import thresholds
from logitcore.archives.files.formats import (
    excel,
    json_tables,
    r_data,
    text,
    zip_and_tar,
)
from logitcore.archives.files.formats.decoding import to_utf8
from logitcore.archives.files.formats.refusals import NoTable, check_kind
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.formats.sources import (
    Held,
    Source,
    check_expansion,
    check_size,
    check_unpacked,
)
from logitcore.archives.files.formats.typed_tables import open_frame, open_parquet
from logitcore.archives.files.mapping import Mapping
from logitcore.errors import OUT_OF_MEMORY, InputError
from logitcore.words import listed

_PACKERS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ\0": lzma.open,
    **{b"BZh%d" % level: bz2.open for level in range(1, 10)},
}
_R = (b"RDX2\n", b"RDX3\n", b"RDA2\n", b"RDA3\n", b"X\n\0\0", b"A\n2\n", b"A\n3\n")
_is_row = re.compile(rb"[\w\"+.-][\t -~]*").fullmatch  # plain ASCII, and no comment or JSON
_JSON = re.compile(rb'\s*(\{\s*["}]|\[\s*[\[{\]])')


def open_sources(sources: Sequence[Source], mapping: Mapping) -> list[Sheet]:
    if not sources:
        raise InputError("No file was given. Give one or more files with forecasts.")
    sheets: list[Sheet] = []
    files, size = listed((source.name for source in sources), 3), 0
    for source in sources:
        opened = [_open_held(source)] if isinstance(source, Held) else _open_file(source, mapping)
        check_unpacked(files, size := size + sum(map(_size, opened)))
        sheets += opened
    return sheets


def _size(sheet: Sheet) -> int:
    return 8 * sheet.rows * len(sheet.columns)


def _open_held(source: Held) -> Sheet:
    data: Any = source.data
    if isinstance(data, pd.DataFrame | pd.Series):
        sheet = open_frame(source.name, pd.DataFrame(data))
    else:
        from logitcore.archives.files.formats import netcdf  # xarray is slow to import.

        sheet = netcdf.open_dataset(source.name, data)
    for key in {"credit", "observed", "simulated"} & set(data.attrs):  # As a file's comments.
        sheet.facts[key] = "yes" if data.attrs[key] is True else str(data.attrs[key])
    return _with_rows(sheet)


def _open_file(source: Source, mapping: Mapping) -> list[Sheet]:
    name = source.name
    check_size(name, len(source.content))
    with _explained(name):
        content = _unpacked(name, source.content)
        members = zip_and_tar.members(name, content)
        if members is None:
            return [_with_rows(_open(name, content, mapping))]
        return _open_bundle(name, members, mapping)


def _open_bundle(name: str, members: zip_and_tar.Members, mapping: Mapping) -> list[Sheet]:
    """Every table of data inside, or the one that `mapping.sheet` names."""
    paths = [path for path in members if mapping.sheet in (path, path.rpartition("/")[2])]
    mapping = replace(mapping, sheet=None) if paths else mapping
    sheets: dict[str, Sheet] = {}
    refusals, size = [], 0
    wanted = paths or zip_and_tar.by_name(list(members))
    if whole := _open_pieces(name, members, wanted, mapping):
        sheets = dict.fromkeys(wanted, whole)
    for path in () if whole else wanted:
        label = f"{name}/{path}"
        try:
            with _explained(label):
                content = _unpacked(label, members[path]())
                check_unpacked(name, size := size + len(content))
                if zip_and_tar.members(label, content) is not None:
                    raise InputError(f"{label} is itself a set of files. Unpack {name} first.")
                sheets[path] = _with_rows(_open(label, content, mapping))
                check_unpacked(name, size := size + max(_size(sheets[path]) - len(content), 0))
        except NoTable as refusal:
            refusals.append(refusal)
    if not sheets:
        raise refusals[0] if refusals else InputError(f"{name} holds no files. Give one that does.")
    kept = wanted if whole else zip_and_tar.by_content(sheets)
    if others := sorted(members.keys() - set(kept)):
        why = "" if paths else ", as they seem to hold no data"
        sheets[kept[0]].notes.append(f"Left out of {name}{why}: {listed(others)}.")
    return [whole] if whole else [sheets[path] for path in kept]


def _open_pieces(
    name: str, members: zip_and_tar.Members, paths: list[str], mapping: Mapping
) -> Sheet | None:
    """What `stack_alike` would make of many small text files, from parsing them once.

    None unless they share a header, and every other line of theirs is a row.
    """
    named_apart = any(":" in key for key in mapping.columns)
    alike = len({re.sub(r"\d+", "#", path) for path in paths}) == 1
    if len(paths) < thresholds.MANY_FILES or named_apart or not alike:
        return None
    headers, rows, files = set(), [], []
    for path in paths:
        header, *own = members[path]().splitlines() or [b""]
        if not (0 < len(own) <= thresholds.SMALL_FILE and all(map(_is_row, [header, *own]))):
            return None
        headers.add(header)
        rows += own
        files.append((f"{name}/{path}", len(own)))
    if len(headers) > 1:
        return None
    try:
        sheet = text.open_text(name, b"\n".join([*headers, *rows, b""]))
    except InputError:
        return None  # Opened one by one, the refusal names the file and its line.
    if sheet.rows != len(rows) or sheet.notes or "about" in sheet.columns:  # A file's own facts.
        return None
    return replace(sheet, name=f"{files[0][0]} and {len(files) - 1:,} more", files=tuple(files))


@contextmanager
def _explained(name: str) -> Iterator[None]:
    try:
        # Libraries warn of oddities in a file that the user can do nothing about.
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except MemoryError:
        raise InputError(f"{name} cannot be read. {OUT_OF_MEMORY}") from None
    except NotImplementedError as error:
        raise InputError(
            f"{name} uses a feature that is not read ({str(error)[:120]}). "
            "Save the table alone, as CSV if you can."
        ) from error
    except BaseException as error:  # Each library has its own errors, and Rust's panics are bare.
        reason = " ".join(str(error).split())[:120] or type(error).__name__
        raise InputError(
            f"{name} cannot be read ({reason}). If it was cut short, copy it again. "
            "If it opens elsewhere, save it there as CSV."
        ) from error


def _with_rows(sheet: Sheet) -> Sheet:
    if not sheet.rows:
        raise NoTable(f"{sheet.name} has no rows of data. Give a table with at least one.")
    return sheet


def _unpacked(name: str, content: bytes) -> bytes:
    packed = len(content)
    for _ in range(thresholds.MOST_PACKINGS + 1):
        opener = next((how for mark, how in _PACKERS.items() if content.startswith(mark)), None)
        if not opener:
            return content
        # Measured first, so that a file beyond the limit is refused without filling the memory.
        with opener(io.BytesIO(content)) as stream:
            while stream.read(thresholds.CHUNK_BYTES):
                check_unpacked(name, stream.tell())
                check_expansion(name, packed, stream.tell())
            stream.seek(0)
            content = stream.read()
    raise InputError(f"{name} is compressed several times over. Unpack it first.")


def _open(name: str, content: bytes, mapping: Mapping) -> Sheet:
    if not content or content.isspace():
        raise NoTable(f"{name} is empty. Give a file with a header and rows of data.")
    check_kind(name, content)
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return excel.open_excel(name, content, mapping.sheet)
    if content.startswith(b"PAR1"):
        return open_parquet(name, content)
    if content.startswith(_R):
        return r_data.open_r(name, content, mapping.sheet)
    if content.startswith((b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")):
        from logitcore.archives.files.formats import netcdf  # xarray is slow to import.

        return netcdf.open_netcdf(name, content)
    content, notes = to_utf8(name, content, mapping.encoding)
    opener = json_tables.open_json if _JSON.match(content) else text.open_text
    sheet = opener(name, content, mapping.sheet)
    sheet.notes[:0] = notes
    return sheet
