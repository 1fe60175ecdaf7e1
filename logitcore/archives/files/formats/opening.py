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
from functools import partial
from itertools import chain
from typing import Any

import pandas as pd

from logitcore.archives.files import thresholds
from logitcore.archives.files.formats import excel, json_tables, r_data, stacking, text, zip_and_tar
from logitcore.archives.files.formats.comments import with_own_facts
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
_JSON = re.compile(rb'\s*(\{\s*["}]|\[\s*[\[{\]])')


def open_sources(sources: Sequence[Source], mapping: Mapping) -> list[Sheet]:
    """A Sheet for each table in the sources. Many small files of one layout make one Sheet."""
    if not sources:
        raise InputError("No file was given. Give one or more files with forecasts.")
    names = listed((source.name for source in sources), 3)
    sheets = _open_all(names, sources, mapping, partial(_open_source, mapping=mapping))
    return stacking.stack_alike(sheets, mapping)


def _open_all(
    name: str, files: Sequence[Source], mapping: Mapping, open_one: Callable[[Source], list[Sheet]]
) -> list[Sheet]:
    """The tables in some files, which lie in a folder or a bundle or were given one by one."""
    sheets, size = [], 0
    for group in stacking.series(files, mapping):
        whole = len(group) > 1 and stacking.parsed_once(group, partial(_table, mapping=mapping))
        for sheet in [whole] if whole else chain.from_iterable(map(open_one, group)):
            size += 8 * sheet.rows * len(sheet.columns)
            check_unpacked(name, size)
            sheets.append(sheet)
    return sheets


def _open_source(source: Source, mapping: Mapping) -> list[Sheet]:
    if isinstance(source, Held):
        return [_finished(_open_held(source.name, source.data))]
    check_size(source.name, len(source.content))
    with _explained(source.name):
        file = _unpacked(source.name, source.content)
        members = zip_and_tar.members(file.name, file.content)
    if members is None:
        return [_table(file, mapping)]
    return _open_bundle(file.name, members, mapping)


def _open_held(name: str, data: Any) -> Sheet:
    if isinstance(data, pd.DataFrame | pd.Series):
        sheet = open_frame(name, pd.DataFrame(data))
    else:
        from logitcore.archives.files.formats import netcdf  # xarray is slow to import.

        sheet = netcdf.open_dataset(name, data)
    for key in {"credit", "observed", "simulated"} & set(data.attrs):  # As a file's comments.
        sheet.facts[key] = "yes" if data.attrs[key] is True else str(data.attrs[key])
    return sheet


def _open_bundle(name: str, members: zip_and_tar.Members, mapping: Mapping) -> list[Sheet]:
    """Every table of data inside, or the one that `mapping.sheet` names."""
    chosen = [path for path in members if mapping.sheet in (path, path.rpartition("/")[2])]
    mapping = replace(mapping, sheet=None) if chosen else mapping
    files, size, refusals = [], 0, []
    for path in chosen or zip_and_tar.by_name(list(members)):
        with _explained(label := f"{name}/{path}"):
            files.append(_unpacked(label, members[path]()))
        check_unpacked(name, size := size + len(files[-1].content))

    def open_member(file: Source) -> list[Sheet]:
        try:
            with _explained(file.name):
                if zip_and_tar.members(file.name, file.content) is not None:
                    raise InputError(f"{file.name} is itself a set of files. Unpack {name} first.")
            return [_table(file, mapping)]
        except NoTable as refusal:
            refusals.append(refusal)
            return []

    if not (kept := zip_and_tar.by_content(_open_all(name, files, mapping, open_member))):
        raise refusals[0] if refusals else InputError(f"{name} holds no files. Give one that does.")
    read = {file for sheet in kept for file in sheet.files or [sheet.name]}
    if others := [path for path in members if f"{name}/{path}" not in read]:
        why = "" if chosen else ", as they seem to hold no data"
        kept[0].notes.append(f"Left out of {name}{why}: {listed(others)}.")
    return kept


def _table(file: Source, mapping: Mapping) -> Sheet:
    with _explained(file.name):
        return _finished(_open(file.name, file.content, mapping))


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


def _finished(sheet: Sheet) -> Sheet:
    if not sheet.rows:
        raise NoTable(f"{sheet.name} has no rows of data. Give a table with at least one.")
    return with_own_facts(sheet)


def _unpacked(name: str, content: bytes) -> Source:
    packed = len(content)
    for _ in range(thresholds.MOST_PACKINGS + 1):
        opener = next((how for mark, how in _PACKERS.items() if content.startswith(mark)), None)
        if not opener:
            return Source(name, content)
        # Measured first, so that a file beyond the limit is refused without filling the memory.
        with opener(io.BytesIO(content)) as stream:
            while stream.read(thresholds.CHUNK_BYTES):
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
