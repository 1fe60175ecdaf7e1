"""Local midnights, which name their days in whatever zone they are shown."""

from zoneinfo import ZoneInfo, available_timezones

import numpy as np
import pandas as pd

from logitcore.archives.files.formats.sheet import Sheet


def at_midnight(times: pd.Series) -> bool:
    return bool((times.dropna() == times.dropna().dt.normalize()).all())


def local_days(sheet: Sheet, column: str, times: np.ndarray) -> np.ndarray:
    """Midnights shown in UTC give themselves away by changing hour just as a zone's clocks do."""
    moments = pd.Series(pd.unique(times)).dropna().sort_values()
    clocks = moments - moments.dt.normalize()
    if clocks.nunique() != 2 or (clocks.max() - clocks.min()).seconds not in (3600, 82_800):
        return times
    changes = (clocks != clocks.shift()) | (clocks != clocks.shift(-1))
    sample = moments[changes].iloc[:200].dt.tz_localize("UTC")
    for zone in sorted(available_timezones()):
        near = all(time.astimezone(ZoneInfo(zone)).hour == 0 for time in sample.iloc[:3])
        if near and at_midnight(sample.dt.tz_convert(ZoneInfo(zone)).dt.tz_localize(None)):
            sheet.note(
                f"Times in {column!r} are local midnights shown in UTC, and name their days."
            )
            local = pd.DatetimeIndex(times, tz="UTC").tz_convert(ZoneInfo(zone))
            return local.tz_localize(None).normalize().to_numpy("datetime64[s]")
    return times
