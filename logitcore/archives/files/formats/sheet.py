"""A file once opened: named columns, and whatever the file says about them."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from logitcore.archives.files import thresholds
from logitcore.archives.files.formats.sources import stem

_DATE = re.compile(r"[-_. ]?(19|20)\d\d[-_.]?[01]\d[-_.]?[0-3]\d([-_T]?\d\d){0,3}z?", re.IGNORECASE)


@dataclass
class Sheet:
    """The formats fill it in, and the later steps only read it."""

    name: str
    columns: dict[str, pd.Series]
    """Text (with NaN for an empty cell), numbers, times or durations; all of one length."""
    units: dict[str, str] = field(default_factory=dict)
    facts: dict[str, str] = field(default_factory=dict)
    """What comments and attributes say of the data: variable, units, credit, simulated…"""
    roles: dict[str, str] = field(default_factory=dict)
    """Those that the format itself states."""
    notes: list[str] = field(default_factory=list)
    preamble: list[str] = field(default_factory=list)
    """The lines above the header, comments included."""
    attributes: dict[str, dict[str, str]] = field(default_factory=dict)
    """By column: NetCDF's attributes, with those of its packing."""
    delimiter: str = ""
    headerless: bool = False
    from_1904: bool = False
    """Whether a workbook counts its serial dates from 1904."""
    running_total: bool = False
    """Whether the bounds of its periods all start at the issue."""
    own: dict[str, str] = field(default_factory=dict)
    """What logitcore wrote into the file. Empty if another program wrote it."""
    files: tuple[tuple[str, int], ...] = ()
    """The name and rows of each file, if several were stacked into this sheet."""

    @property
    def rows(self) -> int:
        """How many rows of data it has."""
        return len(next(iter(self.columns.values()), ()))

    @property
    def title(self) -> str:
        """The file's name without its ending; of stacked files, the first without its date."""
        return _undated(self.files[0][0]) if self.files else stem(self.name)

    def take(self, rows: np.ndarray) -> "Sheet":
        """The sheet of these rows, by their numbers."""
        columns = {
            name: cells.take(rows).reset_index(drop=True) for name, cells in self.columns.items()
        }
        files = np.repeat(np.arange(len(self.files)), [count for _, count in self.files])
        kept = tuple((self.files[n][0], 1) for n in files[rows]) if self.files else ()
        return replace(self, columns=columns, files=kept)

    def titles(self) -> pd.Series:
        """For each row, the title of its own file."""
        titles = [_undated(name) for name, _ in self.files] or [self.title]
        return pd.Series(np.repeat(titles, [rows for _, rows in self.files] or [self.rows]))


def _undated(name: str) -> str:
    return _DATE.sub("", stem(name)) or "data"


def stack_alike(sheets: Sequence[Sheet], apart: Collection[str] = ()) -> list[Sheet]:
    """Many small or daily files of one layout become one sheet, but for those named in `apart`."""
    groups: dict[object, list[Sheet]] = {}
    for number, sheet in enumerate(sheets):
        piece = sheet.rows <= thresholds.SMALL_FILE or _DATE.search(sheet.name)
        key: object = number
        if piece and len(sheets) >= thresholds.MANY_FILES and sheet.name not in apart:
            said = {k: v for k, v in vars(sheet).items() if k not in ("name", "columns", "notes")}
            kinds = [(name, cells.dtype) for name, cells in sheet.columns.items()]
            key = re.sub(r"\d+", "#", sheet.name), repr(said), *kinds
        groups.setdefault(key, []).append(sheet)
    many = thresholds.MANY_FILES
    return [
        s for group in groups.values() for s in ([_stacked(group)] if len(group) >= many else group)
    ]


def _stacked(sheets: list[Sheet]) -> Sheet:
    first = sheets[0]
    return replace(
        first,
        name=f"{first.name} and {len(sheets) - 1:,} more",
        columns={
            name: pd.concat([sheet.columns[name] for sheet in sheets], ignore_index=True)
            for name in first.columns
        },
        notes=list(dict.fromkeys(note for sheet in sheets for note in sheet.notes)),
        files=tuple((sheet.name, sheet.rows) for sheet in sheets),
    )
