"""Many small files of one layout, such as one for each day, are one table that was cut up."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import TypeVar

import pandas as pd

from logitcore.archives.files import thresholds
from logitcore.archives.files.formats.sheet import DATE_IN_NAME, Sheet
from logitcore.archives.files.formats.sources import Source
from logitcore.archives.files.mapping import Mapping
from logitcore.errors import InputError

File = TypeVar("File", Source, Sheet)

_is_row = re.compile(rb"[\w\"+.-][\t -~]*").fullmatch  # Plain ASCII, and no comment or JSON.


def series(files: Sequence[File], mapping: Mapping, layout: Callable = type) -> list[list[File]]:
    """The files in groups: many of one `layout` whose names differ only in numbers, or one alone.

    A file stays alone if the mapping gives roles by its name.
    """
    named = {key.rpartition(":")[0] for key in mapping.columns}
    keys = [(re.sub(r"\d+", "#", file.name), layout(file)) for file in files]
    counts = Counter(keys)
    groups: dict[Hashable, list[File]] = {}
    for number, (file, key) in enumerate(zip(files, keys, strict=True)):
        is_piece = counts[key] >= thresholds.MANY_FILES and file.name not in named
        groups.setdefault(key if is_piece else number, []).append(file)
    return list(groups.values())


def stack_alike(sheets: Sequence[Sheet], mapping: Mapping) -> list[Sheet]:
    """The sheets, with one in place of each series of small or daily files."""
    if len(sheets) < thresholds.MANY_FILES:
        return list(sheets)
    groups = series(sheets, mapping, _layout)
    return [_stacked(group) if len(group) > 1 else group[0] for group in groups]


def _layout(sheet: Sheet) -> Hashable:
    if sheet.rows > thresholds.SMALL_FILE and not DATE_IN_NAME.search(sheet.name):
        return id(sheet)  # It is a table of its own.
    said = {k: v for k, v in vars(sheet).items() if k not in ("name", "columns", "notes")}
    return repr(said), *((name, cells.dtype) for name, cells in sheet.columns.items())


def _stacked(sheets: list[Sheet]) -> Sheet:
    columns = {
        name: pd.concat([sheet.columns[name] for sheet in sheets], ignore_index=True)
        for name in sheets[0].columns
    }
    notes = list(dict.fromkeys(note for sheet in sheets for note in sheet.notes))
    files = [sheet.name for sheet in sheets for _ in range(sheet.rows)]
    return _of_files(replace(sheets[0], columns=columns, notes=notes), files, len(sheets))


def parsed_once(pieces: list[Source], parse: Callable[[Source], Sheet]) -> Sheet | None:
    """What `stack_alike` would make of a series of text files, without 10 ms for parsing each.

    None unless they are small, share a header, and every other line of theirs is a row.
    """
    headers, rows, files = set(), [], []
    for piece in pieces:
        header, *own = piece.content.splitlines() or [b""]
        if not (0 < len(own) <= thresholds.SMALL_FILE and all(map(_is_row, [header, *own]))):
            return None
        headers.add(header)
        rows += own
        files += [piece.name] * len(own)
    if len(headers) > 1:
        return None
    try:
        sheet = parse(Source(files[0], b"\n".join([*headers, *rows, b""])))
    except InputError:
        return None  # Opened one by one, the refusal names the file and its line.
    plain = sheet.rows == len(rows) and not (sheet.notes or sheet.own)
    return _of_files(sheet, files, len(pieces)) if plain else None


def _of_files(sheet: Sheet, files: list[str], count: int) -> Sheet:
    return replace(sheet, name=f"{files[0]} and {count - 1:,} more", files=tuple(files))
