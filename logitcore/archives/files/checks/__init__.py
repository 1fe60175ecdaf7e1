"""Checks on what was read, whatever the file. Each stays silent on clean data."""

from collections.abc import Sequence

import numpy as np

from logitcore.archives.archive import Archive
from logitcore.archives.files.checks import day, gaps, leaks, lost_days, sample, size
from logitcore.archives.files.checks.origins import Origins
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.mapping import Mapping


def checked(archive: Archive, mapping: Mapping, sheets: Sequence[Sheet] = ()) -> Archive:
    """The archive with its doubts."""
    found = [doubt for sheet in sheets for doubt in sheet.doubts]
    origins = Origins(mapping, sheets)
    with np.errstate(all="ignore"):
        if stations := sample.stations(archive):
            found += lost_days.doubts(archive, stations)
            for check in (day, size, leaks):
                found += check.doubts(archive, stations, origins)
            asked = {doubt.option for doubt in found} - {""}
            found += (d for d in gaps.doubts(archive, origins) if d.option not in asked)
    return archive.with_doubts(*found)


def checked_against_gauge(archive: Archive, mapping: Mapping) -> Archive:
    """For a service's forecasts with a gauge read under `mapping`: only the gauge is in doubt."""
    origins = Origins(mapping, ())
    with np.errstate(all="ignore"):
        stations = sample.stations(archive)
        found = [d for c in (day, size) if stations for d in c.doubts(archive, stations, origins)]
        found += lost_days.doubts(archive, stations)
    return archive.with_doubts(*(doubt for doubt in found if doubt.option != "units.prcp"))
