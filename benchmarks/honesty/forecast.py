"""Forecast: are its probabilities reliable and better than usual, and are its verdicts right?"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import xlogy

from logitcore.archives import Archive, load, simulate
from logitcore.inputs.cases import select_cases
from logitcore.inputs.periods import SIX_MONTHS
from logitcore.inputs.setup import Setup
from logitcore.studies.forecast import AMOUNTS
from logitcore.studies.forecast.runs import UNKNOWN
from logitcore.studies.forecast.threshold_models import ThresholdModels, verdict
from logitcore.validation.tuning import Tuning

USEFUL = 0.05  # a skill that "no better" should not have hidden
BINS = [0, 0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 1]


def replay(
    archive: Archive, leads: tuple[int, ...], after: int, every: int, window: int | None = None
) -> Iterator[pd.DataFrame]:
    """Every day from the `after`th on, by models that are trained anew `every` so many days."""
    for station in archive.stations:
        for lead in leads:
            rows = archive.rows(station, lead)
            for at in range(after, len(rows) - every // 2, every):
                new = rows[at : at + every]
                end = (new["date"].iloc[0] - pd.Timedelta(hours=lead - 24) - UNKNOWN).date()
                start = end - pd.Timedelta(days=window - 1) if window else None
                cases = select_cases(
                    archive, Setup(station, lead, "recommended", start=start, end=end)
                )
                fits = ThresholdModels.of(cases, dict.fromkeys(AMOUNTS, Tuning()))
                for event, p in fits.probabilities(new).items():
                    y = event.happens(new["obs"].to_numpy()).astype(float)
                    true = archive.truth(new, event.threshold) if archive.truth else y
                    usual = fits.usual(event, new)
                    yield pd.DataFrame(
                        {
                            "p": p,
                            "y": y,
                            "score": ignorance(p, true),
                            "usual": ignorance(usual, true),
                        }
                    ).assign(mm=event.threshold, lead=lead, verdict=verdict(fits.skills[event]))


def ignorance(p: np.ndarray, y: np.ndarray) -> np.ndarray:
    return -xlogy(y, p) - xlogy(1 - y, 1 - p)


def skill(days: pd.DataFrame) -> float:
    return 1 - days["score"].sum() / days["usual"].sum()


def useless(seed: int, days: int) -> Archive:
    """Forecasts of other weather, which know the season and nothing else."""
    archive, other = (simulate(s, days, leads=[48]) for s in (seed, seed + 1))
    return replace(archive, table=archive.table.assign(obs=other.table["obs"]), truth=None)


def verdicts(fits: list[pd.DataFrame]) -> pd.DataFrame:
    found = pd.DataFrame(
        [(days["verdict"].iloc[0], skill(days)) for days in fits], columns=["verdict", "skill"]
    )
    return found.groupby("verdict")["skill"].agg(
        fits="count",
        mean_skill=lambda s: 100 * s.mean(),
        no_skill=lambda s: 100 * (s <= 0).mean(),
        useful=lambda s: 100 * (s > USEFUL).mean(),
    )


def report() -> str:
    airports, leads = load("airports"), (48, 168, 240)
    replays = {
        "airports, all earlier days": replay(airports, (24, 120), 365, 180),
        "airports, six months": replay(airports, (24, 120), 365, 180, SIX_MONTHS),
        "simulated, two years": replay(simulate(1, 2900, leads=leads), leads, 740, 360, 730),
        "simulated, six months": replay(
            simulate(2, 1640, leads=leads), leads, 200, 180, SIX_MONTHS
        ),
        "useless, two years": replay(useless(3, 2900), (48,), 740, 360, 730),
        "useless, six months": replay(useless(5, 1640), (48,), 200, 180, SIX_MONTHS),
    }
    fits = {name: list(found) for name, found in replays.items()}
    days = {name: pd.concat(found) for name, found in fits.items()}
    tables = {
        "Skill over the usual chance, %, by mm": {
            name: 100 * found.groupby(["lead", "mm"]).apply(skill).unstack()
            for name, found in days.items()
        },
        "Mean forecast and observed frequency, %": {
            name: found.groupby(pd.cut(found["p"], BINS)).agg(
                days=("p", "count"),
                forecast=("p", lambda p: 100 * p.mean()),
                observed=("y", lambda y: 100 * y.mean()),
            )
            for name, found in days.items()
        },
        f"Verdicts: later skill, and % of fits with none or over {USEFUL:.0%}": {
            name: verdicts(found) for name, found in fits.items()
        },
    }
    return "\n\n".join(
        f"{title}\n\n{pd.concat(parts).round(1).to_string()}" for title, parts in tables.items()
    )
