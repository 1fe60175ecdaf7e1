"""Verdicts on reliability, for true and for spoiled probabilities on simulated weather."""

from collections.abc import Callable, Iterable, Iterator
from itertools import product

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from logitcore.archives import simulate
from logitcore.inputs.features import Array
from logitcore.studies.calibration import calibration_test


def _slope(p: Array, factor: float) -> Array:
    centre = logit(p.mean())
    return expit(centre + factor * (logit(p) - centre))


FORECASTS: dict[str, Callable[[Array], Array]] = {
    "true": lambda p: p,
    "true, rounded to 10 %": lambda p: p.round(1),
    "odds × 3": lambda p: expit(logit(p) + np.log(3)),
    "odds ÷ 3": lambda p: expit(logit(p) - np.log(3)),
    "too sure": lambda p: _slope(p, 2),
    "too cautious": lambda p: _slope(p, 0.5),
    "wavy": lambda p: p + 0.12 * np.sin(4 * np.pi * p) * (np.abs(p - 0.5) < 0.25),
}


def records(
    seeds: Iterable[int], leads: Iterable[int], thresholds: Iterable[float], days: int = 1600
) -> Iterator[tuple[dict[str, object], Array, Array]]:
    """The case, its true probabilities and its outcomes."""
    for seed in seeds:
        archive = simulate(seed, days, leads=list(leads))
        assert archive.truth
        for station, lead in product(archive.stations, leads):
            rows = archive.rows(station, lead)
            for threshold in thresholds:
                case = {"seed": seed, "station": station, "lead_h": lead, "above_mm": threshold}
                yield (
                    case,
                    archive.truth(rows, threshold),
                    1.0 * (rows["obs"].to_numpy() > threshold),
                )


def verdicts(
    seeds: Iterable[int],
    leads: Iterable[int] = (24, 120, 240),
    thresholds: Iterable[float] = (0, 10),
    forecasts: Iterable[str] = FORECASTS,
) -> pd.DataFrame:
    """On 1,600 days, and on 182 of them that start in another month for each seed."""
    found = []
    for case, p, y in records(seeds, leads, thresholds):
        start = 30 * (int(str(case["seed"])) % 12)
        for days, name in product((np.arange(start, start + 182), np.arange(1600)), forecasts):
            verdict = calibration_test(FORECASTS[name](p[days]), y[days], days).reliable
            found.append(case | {"days": len(days), "forecast": name, "verdict": verdict})
    table = pd.DataFrame(found)
    return table.assign(**{word: table["verdict"] == word for word in ("yes", "no")})


def report(runs: int = 60) -> str:
    table = verdicts(range(runs))
    shares = table.pivot_table(["no", "yes"], "forecast", ["days", "above_mm"], sort=False)
    cells = table.groupby(["forecast", "days", "above_mm", "station", "lead_h"])[
        ["no", "yes"]
    ].mean()
    return (
        f"Per cent of verdicts, over {runs} runs at 3 stations and leads of 24, 120 and 240 h:\n"
        f"{(100 * shares).round().astype(int).to_string()}\n\nAt the worst station and lead:\n"
        f"  true forecast called unreliable: {cells['no']['true'].max():.0%}\n"
        "  tripled odds above 10 mm caught on 1,600 days: "
        f"{cells['no']['odds × 3', 1600, 10].min():.0%}\n"
        f"  odds off by 3 called reliable: {cells['yes'][['odds × 3', 'odds ÷ 3']].max():.0%}"
    )
