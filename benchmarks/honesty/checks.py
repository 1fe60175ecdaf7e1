"""How often the reader's checks warn of clean data, and of spoiled copies of it."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from logitcore.archives import Archive, load
from logitcore.archives.built_in.simulator import STATIONS, simulate
from logitcore.archives.files import Mapping
from logitcore.archives.files.checks import checked
from logitcore.errors import InputError

Spoil = Callable[[Archive], Archive]


def changed(archive: Archive, **columns: object) -> Archive:
    added = [name for name in columns if name not in archive.table]
    table = pd.concat(
        [archive.table.drop(columns=list(columns), errors="ignore"), pd.DataFrame(columns)], axis=1
    )
    return replace(archive, table=table, forecasts=(*archive.forecasts, *added))


def late(days: int) -> Spoil:
    return lambda a: changed(a, obs=a.table["obs"].shift(days))


def scaled(prefix: str, factor: float, digits: int) -> Spoil:
    def spoil(archive: Archive) -> Archive:
        columns = archive.table.filter(regex=f"^{prefix}")
        return changed(archive, **(columns * factor).round(digits))

    return spoil


def derived(formula: Callable[[pd.DataFrame], pd.Series]) -> Spoil:
    return lambda a: changed(a, extra=formula(a.table).round(2))


def crps(table: pd.DataFrame) -> pd.Series:
    members = table.filter(like="prcp_e").iloc[:, :50].to_numpy()
    apart = np.abs(members[:, :, None] - members[:, None]).mean(axis=(1, 2))
    return pd.Series(np.abs(members - table[["obs"]].to_numpy()).mean(axis=1) - apart / 2)


# With the words that the right warning holds.
SPOILS: dict[str, tuple[Spoil, str]] = {
    "a day late": (late(1), "--shift -1"),
    "two days early": (late(-2), "--shift 2"),
    "obs in tenths": (scaled("obs", 10, 0), "obs=0.1mm"),
    "obs in inches": (scaled("obs", 1 / 25.4, 2), "obs=in"),
    "forecasts in inches": (scaled("prcp", 1 / 25.4, 2), "prcp=in"),
    "error": (derived(lambda t: t["obs"] - t["prcp_h"]), "'extra' gives"),
    "squared error": (derived(lambda t: (t["obs"] - t["prcp_h"]) ** 2), "'extra' gives"),
    "CRPS": (derived(crps), "'extra' gives"),
}


def simulated(seeds: int, days: int, lead: int) -> Iterator[Archive]:
    for seed in range(seeds):
        yield simulate(seed, days, [STATIONS[seed % len(STATIONS)]], [lead])


def pieces(archive: Archive, days: int, lead: int) -> Iterator[Archive]:
    for station in archive.stations:
        rows = archive.rows(station, lead)
        for start in range(0, len(rows) - days + 1, days):
            yield replace(archive, table=rows[start : start + days].reset_index(drop=True))


def rare(archive: Archive) -> Archive:
    """Only what exceeds the wettest twentieth of days is left, in forecasts too."""
    rain = archive.table.filter(regex="^(obs|prcp)")
    return changed(archive, **(rain - rain.quantile(0.95)).clip(lower=0).round(1))


def temperature(archive: Archive) -> Archive:
    """One member stands for the observation."""
    others = tuple(name for name in archive.forecasts if name != "t2m_e50")
    return replace(changed(archive, obs=archive.table["t2m_e50"]), observed="t2m", forecasts=others)


def said(archive: Archive) -> list[str]:
    return [str(doubt) for doubt in checked(archive, Mapping()).doubts]


def records() -> Iterator[tuple[str, list[Archive], int]]:
    """Clean records, and how many of them are spoiled too."""
    for days, seeds in ((60, 40), (182, 30), (1600, 6)):
        yield f"simulated, {days} days, 24 h", list(simulated(seeds, days, 24)), 6
        yield f"simulated, {days} days, 240 h", list(simulated(seeds, days, 240)), 0
    yield "simulated, rare rain", [*map(rare, simulated(30, 182, 48))], 0
    yield "simulated, temperature", [*map(temperature, simulated(30, 182, 24))], 0
    try:
        airports, axams = load("airports"), load("axams")
    except InputError:
        return
    for days in (60, 182):
        for lead in (24, 120):
            found = list(pieces(airports, days, lead))
            yield f"airports, {days} days, {lead} h", found[:: len(found) // 50 + 1], 16
    yield "airports and Axams, whole", [airports, axams], 0
    yield "Axams, 60 days", list(pieces(axams, 60, 24)), 0


def report() -> str:
    lines = {}
    for title, clean, spoiled in records():
        line = {"false alarms": f"{sum(bool(said(a)) for a in clean)}/{len(clean)}"}
        some = clean[:: len(clean) // spoiled][:spoiled] if spoiled else []
        for name, (spoil, words) in SPOILS.items():
            found = sum(any(words in text for text in said(spoil(a))) for a in some)
            line[name] = f"{found}/{len(some)}" if some else ""
        lines[title] = line
    return pd.DataFrame(lines).T.to_string()
