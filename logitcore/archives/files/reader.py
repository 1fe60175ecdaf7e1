"""The two things done with users' files: a survey of their columns, and reading them."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.archives.files.checks import checked
from logitcore.archives.files.formats.opening import open_sources
from logitcore.archives.files.formats.sources import Source
from logitcore.archives.files.mapping import Mapping
from logitcore.archives.files.meaning import roles
from logitcore.archives.files.meaning.assembling import assembled
from logitcore.archives.files.meaning.units import check_units

RECOGNISE = Mapping()


def survey(
    sources: Sequence[Source], mapping: Mapping = RECOGNISE, *, gauges_only: bool = False
) -> pd.DataFrame:
    """What each column is taken for, even where `read` would refuse."""
    sheets = open_sources(sources, mapping)
    roles.assign(sheets, mapping, gauges_only=gauges_only)
    rows = [
        (sheet.name, name, _example(values), sheet.roles[name])
        for sheet in sheets
        for name, values in sheet.columns.items()
    ]
    return pd.DataFrame(rows, columns=["file", "column", "example", "role"])


def read(
    sources: Sequence[Source], mapping: Mapping = RECOGNISE, *, need_observations: bool = True
) -> Archive:
    """One Archive in mm, hPa and °C. Its notes tell every decision, and what was left out."""
    check_units(mapping)
    sheets = open_sources(sources, mapping)
    archive = assembled(sheets, mapping, need_observations)
    notes = (*(note for source in sources for note in source.notes), *archive.notes)
    return checked(replace(archive, notes=notes), mapping, sheets)


def _example(values: pd.Series) -> str:
    first = values.first_valid_index()
    return "" if first is None else str(values[first])[:60].removesuffix(" 00:00:00")
