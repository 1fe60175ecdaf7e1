"""Checks on what was read, whatever the file and its names. Each stays silent on clean data."""

from collections.abc import Sequence

import numpy as np

from logitcore.archives.archive import Archive
from logitcore.archives.files.checks import day, inputs, lost_days, outcome, sample, size
from logitcore.archives.files.checks.origins import Origins
from logitcore.archives.files.mapping import Mapping
from logitcore.archives.findings import Doubt


def checked(archive: Archive, mapping: Mapping, origins: Origins | None = None) -> Archive:
    """The archive with its doubts. What the user said in `mapping` is not doubted again."""
    origins, stations = origins or Origins.without_files(mapping), sample.stations(archive)
    with np.errstate(all="ignore"):
        found = _of_observations(archive, stations, origins)
        found += inputs.doubts(archive, stations, origins)
    return archive.with_doubts(*found)


def checked_against_gauge(archive: Archive, mapping: Mapping) -> Archive:
    """For a service's forecasts with a gauge read under `mapping`: only the gauge is in doubt.

    A doubt's kind is "lost days", "shift", "size" or "outcome".
    """
    with np.errstate(all="ignore"):
        found = _of_observations(archive, sample.stations(archive), Origins.without_files(mapping))
    return archive.with_doubts(
        *(doubt for doubt in found if all(r.field != "units.prcp" for r in doubt.remedies))
    )


def _of_observations(
    archive: Archive, stations: Sequence[sample.Station], origins: Origins
) -> list[Doubt]:
    if not stations:
        return []
    if wrong := outcome.no_measurement(archive, stations):
        return [wrong]  # The other checks would only repeat it.
    lost = [*lost_days.doubts(archive, stations)] or outcome.never_dry(archive, stations)
    moved = [*day.doubts(archive, stations, origins)]
    unrelated = [] if lost or moved else outcome.unrelated(archive, stations, origins)
    sizes = outcome.in_another_unit(archive, stations, origins)
    return [*lost, *moved, *unrelated, *sizes, *size.doubts(archive, stations, origins)]
