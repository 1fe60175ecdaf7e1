"""The things done with users' files: reading them, and telling what each column was taken for."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.archives.files.checks import checked
from logitcore.archives.files.formats.opening import open_sources
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.formats.sources import Source
from logitcore.archives.files.gauge import gauge_of
from logitcore.archives.files.mapping import Ambiguous, Mapping
from logitcore.archives.files.meaning import roles
from logitcore.archives.files.meaning.assembling import assembled
from logitcore.archives.files.meaning.units import check_units
from logitcore.archives.files.understanding import Row, first_values, rows_of
from logitcore.errors import InputError

RECOGNISE = Mapping()


class Reading(NamedTuple):
    outcome: Archive | InputError
    columns: list[Row]
    """As far as reading got. Empty if the files could not be opened."""


def read(
    sources: Sequence[Source], mapping: Mapping = RECOGNISE, *, need_observations: bool = True
) -> Archive:
    """One Archive in mm, hPa and °C. Its notes tell every decision, and what was left out."""
    return _archive(sources, open_sources(sources, mapping), mapping, need_observations)


def understand(
    sources: Sequence[Source],
    mapping: Mapping = RECOGNISE,
    *,
    need_observations: bool = True,
    gauge: bool = False,
) -> Reading:
    """What `read` or `read_gauge` gives or raises, with the columns, from one opening."""
    sheets, cells = [], []
    outcome: Archive | InputError
    try:
        sheets = open_sources(sources, mapping)
        cells = [dict(sheet.columns) for sheet in sheets]
        if gauge:
            outcome = gauge_of(sheets, mapping)
        else:
            outcome = _archive(sources, sheets, mapping, need_observations)
    except InputError as error:
        # These would keep the opened files alive.
        error.__traceback__ = error.__cause__ = error.__context__ = None
        outcome = error
    return Reading(outcome, rows_of(sheets, cells))


def survey(
    sources: Sequence[Source], mapping: Mapping = RECOGNISE, *, gauges_only: bool = False
) -> pd.DataFrame:
    """What each column is taken for, even where `read` would refuse."""
    sheets = open_sources(sources, mapping)
    with suppress(Ambiguous):
        roles.assign(sheets, mapping, gauges_only=gauges_only)
    rows = [
        (sheet.name, name, "".join(first_values(values, 1)), sheet.roles.get(name, ""))
        for sheet in sheets
        for name, values in sheet.columns.items()
    ]
    return pd.DataFrame(rows, columns=["file", "column", "example", "role"])


def _archive(
    sources: Sequence[Source], sheets: list[Sheet], mapping: Mapping, need_observations: bool
) -> Archive:
    check_units(mapping)
    archive = assembled(sheets, mapping, need_observations)
    notes = (*(note for source in sources for note in source.notes), *archive.notes)
    return checked(replace(archive, notes=notes), mapping, sheets)
