"""How often the reader's checks warn of clean data, and of spoiled copies of it."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from logitcore.archives import Archive, load
from logitcore.archives.built_in.simulator import STATIONS, simulate
from logitcore.archives.files import Mapping
from logitcore.archives.files.checks import checked
from logitcore.archives.findings import Doubt
from logitcore.archives.layout import make_table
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


def without(lost: Callable[[pd.Series], object]) -> Spoil:
    return lambda a: changed(a, obs=a.table["obs"].mask(lost(a.table["obs"])))


def shuffled(archive: Archive) -> Archive:
    return changed(archive, obs=np.random.default_rng(0).permutation(archive.table["obs"]))


def with_both_temperatures(archive: Archive) -> Archive:
    """A day's maximum as the outcome, and its measured minimum among the forecasts."""
    random, days = np.random.default_rng(int(archive.table["obs"].sum())), len(archive.table)
    high = 20 + weather(random, days, 4)
    low, miss = high - 9 + weather(random, days, 2), random.normal(0, 1.5, days)
    measured = low + miss + random.normal(0, 1.5, days)
    return plain({"obs": high + miss, "high": high, "low": low, "extra": measured}, dated=True)


# With the kind of the right warning, and its first remedy if that must be a certain one.
SPOILS: dict[str, tuple[Spoil, str, object]] = {
    "dry days lost": (without(lambda obs: obs == 0), "lost days", None),
    "wettest 5 % lost": (without(lambda obs: obs > obs.quantile(0.95)), "lost days", None),
    "half of wet days lost": (without(lambda x: (x > 0) & (x.index % 2 == 0)), "lost days", None),
    "unrelated outcome": (shuffled, "outcome", None),
    "outcome counts rows": (lambda a: changed(a, obs=9001.0 + a.table.index), "outcome", None),
    "a day late": (late(1), "shift", -1),
    "two days early": (late(-2), "shift", 2),
    "obs in tenths": (scaled("obs", 10, 0), "size", "0.1mm"),
    "obs in inches": (scaled("obs", 1 / 25.4, 2), "size", "in"),
    "forecasts in inches": (scaled("prcp", 1 / 25.4, 2), "size", "in"),
    "error": (derived(lambda t: t["obs"] - t["prcp_h"]), "leak", None),
    "squared error": (derived(lambda t: (t["obs"] - t["prcp_h"]) ** 2), "leak", None),
    "CRPS": (derived(crps), "leak", None),
    "serial number": (derived(lambda t: (1 + t["prcp_c"].round()).cumsum()), "counter", None),
    "measured minimum": (with_both_temperatures, "measured", None),
}
FRESH_SEED = 50_000  # No record from this seed on was looked at while the limits were set.


def simulated(seeds: int, days: int, lead: int, first: int = 0) -> Iterator[Archive]:
    for seed in range(first, first + seeds):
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


def gappy(archive: Archive, random: np.random.Generator) -> Archive:
    """Observations lost whatever the weather: singly, in spells, in one season, or at the start."""
    days, lost = len(archive.table), np.zeros(len(archive.table), dtype=bool)
    kind, share = random.integers(4), random.uniform(0.05, 0.5)
    if kind == 0:
        lost = random.random(days) < share
    elif kind == 1:
        length = random.choice([3, 7, 20])
        for start in random.integers(0, days, 1 + int(share * days / length)):
            lost[start : start + random.geometric(1 / length)] = True
    elif kind == 2:
        lost = random.random(days) < share * (1 + np.cos(2 * np.pi * np.arange(days) / 365))
    else:
        lost = (np.arange(days) < share * days) | (random.random(days) < 0.05)
    return without(lambda _: lost)(archive)


def weather(random: np.random.Generator, days: int, spread: float) -> np.ndarray:
    """A series whose days resemble each other."""
    return spread * lfilter([0.7], [1, -0.7], random.normal(size=days))


def plain(columns: dict[str, np.ndarray], dated: bool = False) -> Archive:
    """A table of `obs` and inputs of no known variable."""
    values, names = np.column_stack(list(columns.values())).round(2), list(columns)
    dates = np.datetime64("2001-01-01") + np.arange(len(values))
    table = make_table(["table"] * len(values), dates, [0] * len(values), values, names)
    return Archive("table", table, tuple(n for n in names if n != "obs"), "outcome", dated=dated)


def plain_table(seed: int) -> Archive:
    """Patients, houses or a dated series. Some are sorted by a column, and some have gaps."""
    random = np.random.default_rng(seed)
    rows = random.choice([40, 100, 300, 1000])
    a, b, c, noise = random.normal(size=(4, rows))
    if seed % 3 == 0:
        columns = {"age": (50 + 12 * a).round(), "income": (45_000 * np.exp(b / 2)).round()}
        columns |= {"smoker": 1.0 * (c > 0.5), "visits": random.poisson(np.exp(c))}
        columns |= {"obs": 1.0 * (a - b / 2 + c / 2 + 1.5 * noise > random.uniform(0, 2))}
    elif seed % 3 == 1:
        columns = {"area": (120 * np.exp(a / 3)).round(), "built": (1970 + 15 * b).round()}
        columns |= {"rooms": (4 + a + c / 2).round(), "noise": random.random(rows)}
        columns |= {"obs": (250_000 * np.exp(a / 3 + b / 9 + noise / 5)).round()}
    else:
        high = 20 + 8 * np.sin(np.arange(rows) / 58) + weather(random, rows, 4)
        columns = {"high": high + 1.5 * a, "low": high - 9 + 2 * b, "yesterday": np.roll(high, 1)}
        columns |= {"weekday": np.arange(rows) % 7, "low before": np.roll(columns["low"], 1)}
        columns |= {"obs": high}
    if seed % 3 < 2 and random.random() < 0.4:
        order = np.argsort(columns[random.choice(list(columns))], kind="stable")
        columns = {name: x[order] for name, x in columns.items()}
    archive = plain(columns, dated=seed % 3 == 2)
    return without(lambda _: random.random(rows) < 0.15 * random.integers(2))(archive)


def doubts(archive: Archive) -> tuple[Doubt, ...]:
    return checked(archive, Mapping()).doubts


def is_found(archive: Archive, kind: str, value: object) -> bool:
    """Whether the warning is of that kind, with that remedy, and blames no innocent input."""
    right = [doubt for doubt in doubts(archive) if doubt.kind == kind]
    if kind in ("leak", "counter", "measured"):
        return any(doubt.finding.startswith("'extra'") for doubt in right)
    return any(value is None or doubt.remedies[0].value == value for doubt in right)


def records(first: int) -> Iterator[tuple[str, list[Archive], int]]:
    """Clean records from this seed on, and how many of them are spoiled too."""
    for days, seeds in ((60, 40), (182, 40), (1600, 8)):
        yield f"simulated, {days} days, 24 h", list(simulated(seeds, days, 24, first)), 0
        yield f"simulated, {days} days, 240 h", list(simulated(seeds, days, 240, first + 100)), 0
    yield "simulated, rare rain", [*map(rare, simulated(40, 365, 48, first + 200))], 0
    yield "simulated, temperature", [*map(temperature, simulated(40, 365, 24, first + 300))], 0
    yield "simulated, plain tables", [plain_table(first + seed) for seed in range(300)], 0
    try:
        airports, axams = load("airports"), load("axams")
    except InputError:
        return
    for days, lead, spoiled in ((60, 48, 20), (182, 48, 20), (182, 96, 20), (730, 72, 7)):
        yield f"airports, {days} days, {lead} h", list(pieces(airports, days, lead)), spoiled
    yield "airports and Axams, whole", [airports, axams], 0
    yield "Axams, 93 days", list(pieces(axams, 93, 24)), 0


def report(first: int = FRESH_SEED) -> str:
    alarms, detections, random = {}, {}, np.random.default_rng(first)
    for title, clean, spoiled in records(first):
        gaps = [gappy(archive, random) for archive in clean if archive.dated]
        alarms[title] = {
            name: f"{sum(bool(doubts(archive)) for archive in archives)}/{len(archives)}"
            for name, archives in (("false alarms", clean), ("with gaps", gaps))
        }
        if some := spoiled and clean[:: len(clean) // spoiled][:spoiled]:
            detections[title] = {
                name: f"{sum(is_found(spoil(archive), *right) for archive in some)}/{len(some)}"
                for name, (spoil, *right) in SPOILS.items()
            }
    return f"{pd.DataFrame(alarms).T.to_string()}\n\n{pd.DataFrame(detections).to_string()}"
