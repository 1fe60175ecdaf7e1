"""Putting several files together: stations, dates and leads, then the observations.

`--shift` counts from the dates as the files stamp them, and replaces the reader's own move. So an
Archive that fits best with its observations k days later needs `--shift days_moved(sheets) + k`.
"""

import re
import unicodedata
from collections import Counter

import numpy as np
import pandas as pd

from logitcore.archives.files.formats.sheet import Sheet
from logitcore.archives.files.formats.sources import check_unpacked, stem
from logitcore.archives.files.mapping import Mapping
from logitcore.archives.files.meaning.duplicates import KEYS, one_row_each
from logitcore.archives.files.meaning.shaping import Part
from logitcore.archives.findings import Doubt
from logitcore.errors import InputError
from logitcore.words import listed

_STAND_IN = np.datetime64("2000-01-01", "s")


def value_columns(table: pd.DataFrame) -> list[str]:
    return [name for name in table.columns if name not in KEYS]


def fill_keys(forecasts: list[Part], gauges: list[Part], mapping: Mapping) -> bool:
    """Supply the keys that files lack. Returns whether the dates are real."""
    parts = forecasts + gauges
    undated = [part for part in parts if "date" not in part.table]
    if undated and (gauges or len(undated) < len(parts)):
        raise InputError(
            f"{undated[0].sheet.name} has no dates, so it cannot be joined to the other files. "
            "Name its date column with --mapping, or give it alone."
        )
    _fill_stations(forecasts, gauges, mapping)
    leads = {lead for p in forecasts if "lead_h" in p.table for lead in p.table["lead_h"].unique()}
    start = 0
    for part in forecasts:
        if "lead_h" not in part.table:
            stated = part.sheet.facts.get("lead", "")
            if stated.isdecimal() and len(stated) < 6:
                lead = int(stated)
            elif mapping.lead is not None:
                lead = mapping.lead
            else:
                lead = int(min(leads)) if len(leads) == 1 else 0
            part.table["lead_h"] = lead
            if lead or leads:
                part.sheet.note(f"There is no column of lead times, so the lead is {lead} h.")
            elif not undated:
                part.sheet.note("There is no column of lead times, so tables give lead_h as 0.")
        part.table["lead_h"] = part.table["lead_h"].astype(np.int64)
        if undated:
            days = start + np.arange(len(part.table))
            part.table["date"] = _STAND_IN + days.astype("timedelta64[D]")
            start += len(days)
            part.sheet.note("There are no dates, so the rows keep the file's order.")
    return not undated


def _fill_stations(forecasts: list[Part], gauges: list[Part], mapping: Mapping) -> None:
    parts = forecasts + gauges
    named = {name for p in parts if "station" in p.table for name in p.table["station"].unique()}
    nameless = [part for part in parts if "station" not in part.table]
    # Files with the same columns are stations of their own; others complete each other.
    alike = len({frozenset(value_columns(part.table)) for part in nameless}) == 1
    for part in nameless:
        station = part.sheet.facts.get("station") or mapping.station
        if not station and len(named) == 1:
            station = min(named)
        elif not station and named and stem(part.sheet.name) not in named:
            raise InputError(
                f"{part.sheet.name} names no station, and the other files have "
                f'{listed(sorted(named))}. Add a station column, or set "station" in a mapping.'
            )
        station = station or stem((part if alike or named else nameless[0]).sheet.name)
        part.table["station"] = pd.Series(station, index=part.table.index, dtype="str")
        if "date" in part.table or named or len(nameless) > 1:  # a plain table has no station
            part.sheet.note(f"There is no column of stations, so the station is called {station}.")
    unify_stations(parts)
    _pair_lone_stations(forecasts, gauges)


def _pair_lone_stations(forecasts: list[Part], gauges: list[Part]) -> None:
    """One place may have a name in the forecasts, and a number in its weather service's file."""
    ours, theirs = (
        {name for part in parts for name in part.table["station"].unique()}
        for parts in (forecasts, gauges)
    )
    if len(ours) == len(theirs) == 1:
        name, code = ours.pop(), theirs.pop()
        if bool(re.search(r"\d{3}", name)) != bool(re.search(r"\d{3}", code)):
            for part in gauges:
                part.table["station"] = part.table["station"].replace({code: name})
            finding = f"The observations of {code} were joined to the forecasts for {name}."
            gauges[0].sheet.doubts.append(Doubt(finding, "Check that they are one place."))


def unify_stations(parts: list[Part]) -> None:
    """Give each station one name: the commonest spelling, so that a slip renames nothing."""
    tallies = (part.table["station"].value_counts(sort=False) for part in parts)
    counts = [Counter({str(name): rows for name, rows in tally.items()}) for tally in tallies]
    # A spreadsheet turns 00433 into 433. Within one file, though, the two may be different places.
    numbers = [[name for name in found if name.isdigit()] for found in counts]
    zeros = "0" if all(len({n.lstrip("0") for n in ids}) == len(ids) for ids in numbers) else ""

    def loosely(name: str) -> str:
        if name.isdigit():
            return name.lstrip(zeros)
        name = unicodedata.normalize("NFKC", name).casefold()
        return " ".join(re.sub(r"\.(?!\d)", " ", name).split())

    common = [name for name, _ in sum(counts, Counter[str]()).most_common()]
    usual: dict[str, str] = {}
    for name in sorted(common, key=lambda name: -len(name) * name.isdigit()):
        usual.setdefault(loosely(name), name)
    for part, found in zip(parts, counts, strict=True):
        if other := {name: usual[loosely(name)] for name in found if name != usual[loosely(name)]}:
            part.table["station"] = part.table["station"].replace(other)
            part.sheet.note(f"Took station {listed(f'{a} for {b}' for a, b in other.items())}.")


def stacked(parts: list[Part], keys: list[str], notes: list[str]) -> pd.DataFrame:
    files = listed((part.sheet.name for part in parts), 3)
    columns = {name for part in parts for name in part.table}
    check_unpacked(files, 8 * len(columns) * sum(len(part.table) for part in parts), len(columns))
    tables = [part.table[keys + value_columns(part.table)] for part in parts]
    return one_row_each(pd.concat(tables, ignore_index=True).copy(), keys, files, notes)


def days_moved(sheets: list[Sheet]) -> int:
    """The days by which the observations were moved later, by the user or by the reader."""
    return int(sheets[0].facts.get("days moved", 0))


def record_move(sheets: list[Sheet], days: int, why: str, notes: list[str]) -> None:
    sheets[0].facts["days moved"] = str(days)
    if days:
        far = f"{abs(days)} day{'s' * (abs(days) > 1)} {'later' if days > 0 else 'earlier'}"
        notes.append(f"The observations' dates were moved {far}, {why}")


def moved(gauges: pd.DataFrame, days: int) -> pd.DataFrame:
    return gauges.assign(date=gauges["date"] + np.timedelta64(days, "D"))


def moved_within(table: pd.DataFrame, days: int) -> pd.DataFrame:
    """Each row takes the observation of `days` before: its own lead's, else any lead's."""
    known = moved(table.loc[table["obs"].notna(), [*KEYS, "obs"]], days)
    own, other = (
        table[keys].merge(known.drop_duplicates(keys), on=keys, how="left")["obs"]
        for keys in (KEYS, KEYS[:2])
    )
    return table.assign(obs=own.fillna(other).to_numpy())


def _clocks(table: pd.DataFrame) -> pd.Series:
    return (table["date"] - table["date"].dt.normalize()).drop_duplicates()


def is_daily(table: pd.DataFrame) -> bool:
    """One time of day, give or take summer time or a late reading."""
    clocks = _clocks(table)
    if len(clocks) > 1 and clocks.max() - clocks.min() <= pd.Timedelta(hours=3):
        times = table[KEYS[:2]].drop_duplicates()
        return not times.assign(date=times["date"].dt.normalize()).duplicated().any()
    return len(clocks) == 1


def with_observations(table: pd.DataFrame, gauges: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    def places(forecast: pd.Series, measured: pd.Series) -> np.ndarray:
        known = pd.MultiIndex.from_arrays([gauges["station"], measured])
        return known.get_indexer(pd.MultiIndex.from_arrays([table["station"], forecast]))

    rows = places(table["date"], gauges["date"])
    unsteady = max(len(_clocks(gauges)), len(_clocks(table))) > 1
    if (unsteady or (rows < 0).all()) and is_daily(gauges) and is_daily(table):
        rows = places(table["date"].dt.normalize(), gauges["date"].dt.normalize())
        notes.append("Observations have another time of day, and were matched by calendar day.")
    if (rows < 0).all():
        raise InputError(
            f"No observation matches a forecast. The forecasts are for {_extent(table)}; the "
            f"observations for {_extent(gauges)}. Make the stations and valid times agree."
        )
    unused = len(gauges) - len(np.unique(rows[rows >= 0]))
    notes.append(
        f"Observations were joined to {(rows >= 0).sum():,} of {len(table):,} rows by station and "
        f"valid time; {unused:,} observations have no forecast and were left out."
    )
    joined = table[KEYS].assign(obs=np.where(rows < 0, np.nan, gauges["obs"].to_numpy()[rows]))
    if "obs" in table:
        both = pd.concat([joined, table[[*KEYS, "obs"]]], ignore_index=True)
        both = one_row_each(both, KEYS, "the forecasts and the observations", [])
        joined = table[KEYS].merge(both, on=KEYS, how="left")
    return table.assign(obs=joined["obs"].to_numpy())


def _extent(table: pd.DataFrame) -> str:
    return f"{listed(table['station'].unique(), 3)}, {table['date'].min()} to {table['date'].max()}"
