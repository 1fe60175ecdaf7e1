"""Contributions and their intervals: at the airports, and on simulated data with a known answer."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

import pandas as pd

from benchmarks.honesty.ranking import SETUP, design
from logitcore.archives import Archive, load, simulate
from logitcore.errors import InputError
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Event, Setup
from logitcore.studies.importance.contributions import Contributions, Share, contributions
from logitcore.validation.refits import Refits
from logitcore.validation.tuning import Tuning

VERY_LONG = 60_000  # days
SEED = 500


def split(archive: Archive, setup: Setup) -> Contributions:
    return contributions(archive, setup, Refits.of(select_cases(archive, setup), Tuning()))


def shares(found: Contributions) -> dict[tuple[str, str], Share]:
    every = chain(*((variable, *variable.parts) for variable in found.variables))
    return {(share.variable, share.part): share for share in every}


def stretches(runs: int, days: int, setup: Setup) -> Iterator[Contributions]:
    """Separate stretches of one simulated record, but for those with too few events."""
    archive = simulate(SEED + days, runs * days, [setup.station], [setup.lead])
    dates = archive.table["date"].dt.date
    for first in range(0, runs * days, days):
        try:
            yield split(archive, replace(setup, start=dates[first], end=dates[first + days - 1]))
        except InputError:
            continue


def weather_rates(runs: int, days: int, lead: int, threshold: float = 0) -> pd.Series:
    """In per cent, against the shares on a very long record with the same inputs."""
    setup = Setup(
        "Fablehaven", lead, "recommended", Event(threshold), without=("season",) * (days < 365)
    )
    long = split(simulate(SEED, VERY_LONG, [setup.station], [lead]), setup)
    truth, rows, claims = shares(long), [], []
    for found in stretches(runs, days, setup):
        for key, share in shares(found).items():
            _, low, high = share.contribution
            rows.append((key, low <= truth[key].contribution.value <= high))
            if share.part and share.is_dispensable:
                claims.append(truth[key].unique.value > 0.02)
    held = pd.DataFrame(rows, columns=["key", "held"]).groupby("key")["held"].mean()
    return 100 * pd.Series(
        {
            "interval holds": held.mean(),
            "for the worst row": held.min(),
            "called dispensable, but worth 2 points": sum(claims) / max(len(claims), 1),
        }
    )


def useless_rates(kind: str, days: int, runs: int) -> pd.Series:
    """In per cent: inputs of pure noise that are said to help, or to lead."""
    helps, leads = [], []
    for seed in range(SEED, SEED + runs):
        try:
            found = split(design(kind, days, seed), SETUP)
        except InputError:
            continue
        useless = [s for s in found.variables if kind == "noise" or s.variable.startswith("noise")]
        helps += [share.helps for share in useless]
        leads.append(len(found.leaders) == 1 and found.leaders[0] in useless)
    return 100 * pd.Series({"interval above 0": helps, "sole leader": leads}).map(
        lambda x: sum(x) / len(x)
    )


def rain_leads(airports: Archive) -> list[bool]:
    """For each station and lead, whether rain is clearly ahead of every other variable."""
    places = ((s, lead) for s in airports.stations for lead in airports.leads(s))
    splits = (split(airports, Setup(*place, "recommended")) for place in places)
    return [[share.variable for share in found.leaders] == ["prcp"] for found in splits]


def report() -> str:
    leads = rain_leads(load("airports"))
    weather = {
        (days, f"{lead} h, above {threshold} mm"): weather_rates(runs, days, lead, threshold)
        for days, runs in ((182, 60), (1600, 30))
        for lead, threshold in ((48, 0), (168, 0), (48, 10))
    }
    kinds = ("twins", "persistent", "rare", "noise")
    useless = {
        (days, kind): useless_rates(kind, days, 20) for days in (182, 1600) for kind in kinds
    }
    tables = (pd.DataFrame(rows).T.round(1).to_string() for rows in (weather, useless))
    return "\n\n".join(
        [f"Rain leads at {sum(leads)} of {len(leads)} airport stations and leads.", *tables]
    )
