"""The problems on which the solvers are timed, real and simulated."""

from functools import reduce

import numpy as np

from logitcore.archives import Archive, load, simulate
from logitcore.fitting.scores import Array
from logitcore.inputs.cases import select_cases
from logitcore.inputs.periods import SIX_MONTHS
from logitcore.inputs.setup import Event, Setup


def simulated(inputs: str, days: int = 1600) -> tuple[Array, Array]:
    archive = simulate(days=max(days, 1600), stations=["Fablehaven"], leads=[48])
    cases = select_cases(archive, Setup("Fablehaven", 48, inputs)).take(np.arange(days))
    return cases.X, cases.y


def set_iii(airports: Archive, station: str, threshold: float = 0) -> tuple[Array, Array]:
    cases = select_cases(airports, Setup(station, 48, "III", Event(threshold)))
    return cases.X, cases.y


def three_leads(airports: Archive, station: str, threshold: float = 0) -> tuple[Array, Array]:
    """314 real inputs: the season, and the 52 runs at 24, 48 and 72 h, plain and rooted."""
    leads = [
        select_cases(airports, Setup(station, lead, "III", Event(threshold)))
        for lead in (24, 48, 72)
    ]
    days = reduce(np.intersect1d, [cases.rows["date"].to_numpy() for cases in leads])
    leads = [cases.take(np.flatnonzero(cases.rows["date"].isin(days))) for cases in leads]
    season, rain = leads[0].X[:, :2], np.hstack([cases.X[:, 2:] for cases in leads])
    return np.hstack([season, rain, np.sqrt(rain)]), leads[0].y


def problem(name: str) -> tuple[Array, Array]:
    if name in "ac":
        return simulated("summary", SIX_MONTHS) if name == "a" else simulated("IV")
    if name in "be":
        return (set_iii if name == "b" else three_leads)(load("airports"), "Frankfurt")
    cases = select_cases(load("axams"), Setup("Axams", 24, "all"))
    cases = cases.using([j for j, item in enumerate(cases.inputs) if item.sources])
    return cases.X, cases.y


def scaled(X: Array) -> Array:
    return (X - X.mean(axis=0)) / np.where(np.ptp(X, axis=0) > 0, X.std(axis=0), np.inf)


def penalties(X: Array, y: Array) -> Array:
    top = np.abs((y - y.mean()) @ scaled(X)).max() / len(y)
    return np.geomspace(top, top / 1000, 100)
