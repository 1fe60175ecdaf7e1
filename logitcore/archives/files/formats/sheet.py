"""A file once opened: named columns, and whatever the file says about them."""

import re
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from logitcore.archives.files.formats.sources import stem

DATE_IN_NAME = re.compile(r"(?i)[-_. ]?(19|20)\d\d[-_.]?[01]\d[-_.]?[0-3]\d([-_T]?\d\d){0,3}z?")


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
    files: tuple[str, ...] = ()
    """The name of each row's file, if several were stacked into this sheet."""

    @property
    def rows(self) -> int:
        """How many rows of data it has."""
        return len(next(iter(self.columns.values()), ()))

    @property
    def title(self) -> str:
        """The file's name without its ending; of stacked files, the first without its date."""
        return _undated(self.files[0]) if self.files else stem(self.name)

    def take(self, rows: np.ndarray) -> "Sheet":
        """The sheet of these rows, by their numbers."""
        columns = {n: cells.take(rows).reset_index(drop=True) for n, cells in self.columns.items()}
        files = tuple(self.files[row] for row in rows) if self.files else ()
        return replace(self, columns=columns, files=files)

    def titles(self) -> list[str] | str:
        """For each row, the title of its own file; or the one title of all rows."""
        titles = {file: _undated(file) for file in set(self.files)}
        return [titles[file] for file in self.files] or self.title


def _undated(name: str) -> str:
    return DATE_IN_NAME.sub("", stem(name)) or "data"
