"""The skill of long records against real refits: by the paper's formula, and as it is shown."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import expit

from logitcore.archives import Archive, load
from logitcore.fitting import SCORES, lasso_path
from logitcore.inputs.cases import Cases, select_cases
from logitcore.inputs.features import Array
from logitcore.inputs.setup import Setup
from logitcore.validation.refits import Refits
from logitcore.validation.tuning import Tuning

SETS = ("I", "II", "III", "IV", "summary", "root", "recommended")
IGNORANCE = SCORES["ignorance"].of_log_odds


def refitted(cases: Cases, day: int, lam: float) -> float:
    """The day's log-odds by a lasso that centres, scales and selects without it."""
    others = np.arange(len(cases.y)) != day
    X = cases.matrix_trained_on(others)
    return float(lasso_path(X[others], cases.y[others], [lam]).log_odds(X[[day]])[0, 0])


def gaps(refits: Refits, columns: list[int], most: int, sampled: int) -> dict[str, float]:
    """In points, how far the skill with these columns is above that of real refits.

    The `most` days that the formula moves furthest are refitted. A random few stand for the rest,
    which the formula and the shown skill have in common.
    """
    cases, lam = refits.cases.using(columns), refits.fit.lam
    path = lasso_path(cases.X, cases.y, [lam])
    fit = path.at(path.mu[0])
    formula, shown, trained = fit.loo_log_odds, refits.on(columns).log_odds, fit.log_odds(cases.X)
    moved = IGNORANCE(formula, cases.y) - IGNORANCE(trained, cases.y)
    moved += np.abs(expit(formula) - expit(trained))
    order = np.argsort(-moved)
    chosen, rest = order[:most], np.random.default_rng(0).permutation(order[most:])
    whole = refits.whole.climatology_scores().sum()

    def gap(days: Array, *forecasts: Array) -> list[float]:
        real = IGNORANCE([refitted(cases, day, lam) for day in days], cases.y[days])
        return [100 * (real - IGNORANCE(f[days], cases.y[days])).sum() / whole for f in forecasts]

    before, after = gap(chosen, formula, shown)
    others = gap(rest[:sampled], shown)[0] * len(rest) / sampled if sampled else np.nan
    return {"formula": before, "shown": after, "other days": others}


def models(archive: Archive, setup: Setup) -> Iterator[tuple[str, Refits, list[int]]]:
    """The recommended model whole, then with the run alone, and without it."""
    cases = select_cases(archive, setup)
    refits, every = Refits.of(cases, Tuning()), list(enumerate(cases.inputs))
    run = [j for j, item in every if item.product == "h"]
    yield "whole", refits, [j for j, _ in every]
    if run and any(item.sources and item.product != "h" for _, item in every):
        yield "run alone", refits, run
        yield "ensemble alone", refits, [j for j, item in every if item.product != "h"]


def table(airports: Archive, most: int, sampled: int, sets: tuple[str, ...] = SETS) -> pd.DataFrame:
    """`gaps` for each set, part, station and lead."""
    rows = {
        (inputs, part, station, lead): gaps(refits, columns, most, sampled)
        for inputs in sets
        for station in airports.stations
        for lead in airports.leads(station)
        for part, refits, columns in models(airports, Setup(station, lead, inputs))
    }
    return pd.DataFrame(rows).T


def summary(found: pd.DataFrame) -> str:
    by_model = found.groupby(level=[0, 1], sort=False)
    worst = by_model[["formula", "shown"]].agg(lambda gap: gap.iloc[gap.abs().argmax()])
    return (
        "Points above real refits: at the worst of the airport files for the days that move most, "
        "and on average for the other days.\n"
        f"{worst.join(by_model['other days'].mean()).round(2).to_string()}"
    )


def report(most: int = 3, sampled: int = 2) -> str:
    return summary(table(load("airports"), most, sampled))
