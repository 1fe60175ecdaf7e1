"""Files of daily rain at one place, with no forecasts."""

from collections.abc import Sequence

import numpy as np

from logitcore.archives.archive import Archive
from logitcore.archives.files.formats.opening import open_sources
from logitcore.archives.files.formats.sheet import Sheet, told
from logitcore.archives.files.formats.sources import Source
from logitcore.archives.files.mapping import Mapping
from logitcore.archives.files.meaning import joining, roles
from logitcore.archives.files.meaning.duplicates import KEYS
from logitcore.archives.files.meaning.pairing import gauge_days
from logitcore.archives.files.meaning.shaping import shape
from logitcore.archives.files.meaning.units import check_units, cleaned
from logitcore.archives.layout import make_table
from logitcore.errors import InputError
from logitcore.words import listed


def read_gauge(sources: Sequence[Source], mapping: Mapping) -> Archive:
    """An Archive of `obs` alone, in mm, with one row for each station and day."""
    return gauge_of(open_sources(sources, mapping), mapping)


def gauge_of(sheets: list[Sheet], mapping: Mapping) -> Archive:
    mapping = mapping.with_defaults({"observed": "prcp", "lead": 0})
    check_units(mapping)
    files = listed((sheet.name for sheet in sheets), 3)
    if (observed := roles.assign(sheets, mapping, gauges_only=True)) != "prcp":
        raise InputError(f"The gauge in {files} is said to observe {observed!r}. Give one of rain.")
    roles.confirm(sheets, mapping, need_observations=True, what="rain")
    parts = []
    for sheet in sheets:
        parts.append(part := shape(sheet, mapping, observed))
        if "date" not in part.table:
            raise InputError(
                f"{sheet.name} has no dates among {listed(sheet.columns)}. Add a column of dates, "
                "or name it with --mapping."
            )
        part.table["obs"] = cleaned(part.table["obs"].to_numpy(), observed, sheet)
        if "station" not in part.table:
            part.table["station"] = "gauge"
    notes: list[str] = []
    joining.unify_stations(parts)
    table = joining.stacked(parts, KEYS[:2], notes).sort_values(KEYS[:2], ignore_index=True)
    if table["obs"].isna().all():
        raise InputError(
            f"{files} has no measured rain: {sheets[0].having('obs')!r} is missing on every day. "
            "Fill it in, or name another column with --outcome COLUMN."
        )
    table = gauge_days(table, sheets, mapping, notes)
    days = table["date"].dt.normalize()
    if (repeated := table.assign(date=days).duplicated(KEYS[:2])).any():
        raise InputError(
            f"{files} has several times on {days[repeated].iloc[0]:%Y-%m-%d}. Give one total of "
            "rain for each UTC day."
        )
    values = table[["obs"]].to_numpy(dtype=np.float64)
    table = make_table(table["station"], days, np.zeros(len(table)), values, ["obs"])
    return Archive(files, table, (), notes=(*told(sheets), *notes))
