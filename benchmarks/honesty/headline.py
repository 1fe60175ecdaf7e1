"""The headline skill against that on unseen days, and how often its interval holds."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import logit

from logitcore.archives import Archive, load, simulate
from logitcore.errors import InputError
from logitcore.fitting import SCORES
from logitcore.inputs.cases import select_cases
from logitcore.inputs.periods import SIX_MONTHS
from logitcore.inputs.setup import Event, Setup
from logitcore.models.model import Model
from logitcore.studies import skill
from logitcore.validation.cross_validation import held_out_fit
from logitcore.validation.curve import validation_curve
from logitcore.validation.tuning import Tuning

Case = tuple[Archive, Setup, pd.DataFrame, np.ndarray]
"""The training set-up, and the unseen rows with their outcomes or true probabilities."""


def airport_cases(airports: Archive, inputs: str, threshold: float = 0) -> Iterator[Case]:
    """Each station and lead: its first 182 days, and all later ones."""
    for station in airports.stations:
        for lead in airports.leads(station):
            rows, event = airports.rows(station, lead), Event(threshold)
            end, later = rows["date"][SIX_MONTHS - 1].date(), rows[SIX_MONTHS:]
            setup = Setup(station, lead, inputs, event, end=end)
            yield airports, setup, later, event.happens(later["obs"].to_numpy())


def simulated_cases(runs: int, days: int, lead: int, threshold: float = 0) -> Iterator[Case]:
    """Separate stretches of one record, each against the true probabilities of another record."""
    archive, other = (
        simulate(seed, n, ["Fablehaven"], [lead]) for seed, n in ((1, runs * days), (2, 5000))
    )
    dates, rows = archive.table["date"].dt.date, other.table
    assert other.truth
    truth = other.truth(rows, threshold)
    for first in range(0, runs * days, days):
        period = dates[first], dates[first + days - 1]
        yield (
            archive,
            Setup("Fablehaven", lead, "recommended", Event(threshold), *period),
            rows,
            truth,
        )


def unseen_skill(model: Model, base_rate: float, rows: pd.DataFrame, y: np.ndarray) -> float:
    score = SCORES["ignorance"].of_log_odds
    return float(1 - score(model.log_odds_of(rows), y).mean() / score(logit(base_rate), y).mean())


def on_explore(case: Case) -> dict[str, float]:
    archive, setup, rows, y = case
    found = validation_curve(archive, setup, coarse=True)
    chosen, by_formula = (Model.on(found, name) for name in ("auto", "loo"))
    unseen = [unseen_skill(m, found.events / found.days, rows, y) for m in (chosen, by_formula)]
    return _judged(*chosen.skill, unseen[0], found.loo_skill.max() - unseen[1])


def unseen_by_ridge(case: Case) -> float:
    archive, setup, rows, y = case
    cases = select_cases(archive, setup)
    return unseen_skill(Model.of(cases, Tuning("ridge", "loo")), cases.y.mean(), rows, y)


def on_skill(case: Case) -> dict[str, float]:
    archive, setup, *_ = case
    found, unseen = skill.assess(archive, setup), unseen_by_ridge(case)
    row = skill.skill_table([[setup]], {setup: found}, {}).iloc[0]
    formula = 1 - row["loo_score"] / row["climatology"]
    return _judged(row["skill"], row["skill_low"], row["skill_high"], unseen, formula - unseen)


def _judged(
    shown: float, low: float, high: float, unseen: float, formula: float
) -> dict[str, float]:
    slack = 1e-9  # a model with no inputs has a skill of exactly 0, but for rounding
    return {
        "unseen skill": unseen,
        "excess": shown - unseen,
        "formula's excess": formula,
        "above lower limit": unseen >= low - slack,
        "in interval": low - slack <= unseen <= high + slack,
    }


def rates(cases: Iterator[Case], judge=on_explore) -> pd.Series:
    """Means over the cases that can be fitted, in per cent."""
    rows = []
    for case in cases:
        try:
            rows.append(judge(case))
        except InputError:
            continue
    return pd.concat([100 * pd.DataFrame(rows).mean(), pd.Series({"cases": len(rows)})])


def formula_less_folds(archive: Archive, setup: Setup) -> float:
    """On a long record, by how many points the formula's skill exceeds that of the folds."""
    model = Model.of(cases := select_cases(archive, setup), Tuning())
    return 100 * (model.skill.value - held_out_fit(cases, model.fit, "ten folds").skill().value)


def report() -> str:
    airports, rows = load("airports"), {}
    for page, judge in (("Explore", on_explore), ("Skill", on_skill)):
        for inputs in ("recommended", "root", "summary", "III", "IV"):
            rows[page, f"airports, {inputs}"] = rates(airport_cases(airports, inputs), judge)
        cases = airport_cases(airports, "recommended", 10)
        rows[page, "airports, above 10 mm"] = rates(cases, judge)
        for days, runs, lead, threshold in [
            *((182, 100, 48, 0), (182, 100, 168, 0), (182, 100, 48, 10)),
            *((1600, 40, 48, 0), (1600, 40, 168, 0)),
        ]:
            name = f"simulated, {days} days, {lead} h, above {threshold} mm"
            rows[page, name] = rates(simulated_cases(runs, days, lead, threshold), judge)
    whole = (replace(setup, end=None) for _, setup, *_ in airport_cases(airports, "recommended"))
    gaps = np.array([formula_less_folds(airports, setup) for setup in whole])
    return (
        f"{pd.DataFrame(rows).T.round(1).to_string()}\n\nOn the airports' whole records the "
        f"formula is {gaps.mean():.1f} points above the folds, and at most {gaps.max():.1f}."
    )
