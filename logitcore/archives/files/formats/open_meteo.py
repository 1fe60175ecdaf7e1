"""Open-Meteo's own exports: a block of places, then a block for each length of step."""

import re
from collections.abc import Sequence

import pandas as pd

from logitcore.archives.files.formats.refusals import choose
from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.thresholds import SHORTEST_DAY
from logitcore.archives.findings import Note, Remedy
from logitcore.words import listed

_PLACE = {"latitude", "longitude", "utc_offset_seconds"}
_RAIN = re.compile("precipitation(?!_probability|_hours)|rain")


def is_export(header: Sequence[str]) -> bool:
    return set(header) >= _PLACE and "time" not in header


def from_blocks(places: Sheet, blocks: Sequence[Sheet], wanted: str | None) -> Sheet:
    """One block, with a note on the export's places and zone."""
    titled = {_title(block): block for block in blocks if block.rows}
    series = [title for title in titled if title != "current"] or list(titled)
    wet = [title for title in series if any(map(_RAIN.match, titled[title].columns))]
    if wanted not in titled and wet:  # Days are what forecasts are most often matched with.
        wanted = "daily" if "daily" in wet else wet[-1]
    title = choose(places.name, list(titled) if wanted else series, wanted, "block")
    sheet = titled.pop(title)
    if titled:
        others = (Remedy("sheet", other, other) for other in titled)
        sheet.notes.append(Note(f"Read the {title} block, and not {listed(titled)}.", *others))
    where = listed(map("{} {}".format, places.columns["latitude"], places.columns["longitude"]), 3)
    zones = listed(dict.fromkeys(places.columns.get("timezone", ["GMT"])))
    sheet.notes.append(f"This is an export of Open-Meteo for {where}, with times in {zones}.")
    return sheet


def _title(block: Sheet) -> str:
    times = block.columns.get("time", pd.Series(dtype="str")).iloc[:2].astype("str")
    if block.rows == 1 or times.nunique() < 2:
        return "daily" if times.str.len().max() == len("2020-01-01") else "current"
    if times.str.isdigit().all():
        hours = (float(times.iloc[1]) - float(times.iloc[0])) / 3600
    else:
        hours = pd.to_datetime(times, errors="coerce").diff().dt.total_seconds().iloc[1] / 3600
    return "minutely_15" if hours < 1 else "hourly" if hours < SHORTEST_DAY else "daily"
