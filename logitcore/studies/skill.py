"""The paper's skill study: ridge fits with λ chosen by leave-one-out, and ten-fold bars."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.fitting import SCORES, Fit, ridge, ridge_path
from logitcore.models.held_out import consecutive_folds, half_width
from logitcore.models.inputs import Array
from logitcore.models.model import Model, climatology_score
from logitcore.models.setup import Setup, comparable, gather

COLUMNS = [
    *("station", "lead_h", "inputs", "n", "lam", "train_score", "loo_score", "climatology"),
    *("skill", "skill_low", "skill_high", "delta", "delta_low", "delta_high"),
]
GAIN_COLUMNS = ["reference", "gain", "gain_low", "gain_high"]


@dataclass(frozen=True, eq=False)
class Assessment:
    fit: Fit
    days: int
    climatology: float
    notes: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Folds:
    """An entry for each fold: mean scores on its held-out days, and δ of its refit."""

    score: Array
    climatology: Array
    delta: Array


def assess(archive: Archive, setup: Setup, score: str = "ignorance") -> Assessment:
    cases = gather(archive, setup)
    fit = ridge(cases.X, cases.y, score=score)
    return Assessment(fit, len(cases.y), climatology_score(cases.y, score), cases.notes)


def refit_folds(archive: Archive, setup: Setup, whole: Fit, folds: int = 10) -> Folds:
    """Learn means, scales and λ again without each fold, and score on it.

    The fit on the `whole` period gives the score, and the point where each search begins.
    """
    cases, rule = gather(archive, setup), SCORES[whole.score]
    results = []
    for held_out in consecutive_folds(len(cases.y), folds):
        train, y = cases.take(~held_out), cases.y[held_out]
        if np.ptp(train.y) == 0:
            raise InputError(
                f"{setup.place} has no bars: its days with the event, or those without, all fall "
                f"in one of the {folds} folds. Choose a longer period or another threshold."
            )
        fit = ridge(train.X, train.y, score=whole.score, start=whole)
        eta = Model(train.inputs, train.centres, fit).log_odds(cases.base[held_out])
        base_rate = np.full(len(y), train.y.mean())
        climatology = rule.of_probability(base_rate, y).mean()
        results.append((rule.of_log_odds(eta, y).mean(), climatology, fit.delta))
    return Folds(*np.array(results).T)


def plan(
    archive: Archive, setup: Setup, names: Sequence[str], leads: Sequence[int]
) -> list[list[Setup]]:
    """For each lead time, the set-ups to compare."""
    return [comparable(archive, replace(setup, lead=lead), names) for lead in leads]


def skill_table(
    planned: Sequence[Sequence[Setup]],
    assessments: Mapping[Setup, Assessment],
    folds: Mapping[Setup, Folds],
    stepwise: bool = False,
) -> pd.DataFrame:
    """Rows for the set-ups assessed so far, with bars where their folds are known too.

    The reference is climatology or, if `stepwise`, the set before. `gain` is the paper's scale:
    the reference's score minus the set's.
    """
    rows = []
    for setups in planned:
        for index, setup in enumerate(setups):
            before = setups[index - 1] if stepwise and index else None
            if setup not in assessments or (before and before not in assessments):
                continue
            found, fit = assessments[setup], assessments[setup].fit
            reference = assessments[before].fit.loo_score if before else found.climatology
            half, deltas = np.nan, np.array([np.nan])
            if setup in folds and (before is None or before in folds):
                rival = folds[before].score if before else folds[setup].climatology
                half, deltas = half_width(rival - folds[setup].score), folds[setup].delta
            gains = reference - fit.loo_score + np.array([0, -half, half])
            rows.append(
                [
                    *(setup.station, setup.lead, setup.inputs, found.days),
                    *(fit.lam, fit.train_score, fit.loo_score, found.climatology),
                    *(gains / reference),
                    *(fit.delta, deltas.min(), deltas.max()),
                    *(before.inputs if before else "climatology", *gains),
                ]
            )
    return pd.DataFrame(rows, columns=COLUMNS + GAIN_COLUMNS)


def skill_at(
    archive: Archive, setup: Setup, names: Sequence[str], score: str = "ignorance", folds: int = 10
) -> tuple[pd.DataFrame, list[str]]:
    """The skill table of one station and lead time, with notes on what is missing from it."""
    setups = comparable(archive, setup, names)
    assessments = {one: assess(archive, one, score) for one in setups}
    notes = [f"{setup.place}: {note}" for found in assessments.values() for note in found.notes]
    refits = {}
    for one in setups if folds else ():
        try:
            refits[one] = refit_folds(archive, one, assessments[one].fit, folds)
        except InputError as error:
            notes.append(str(error))
    return skill_table([setups], assessments, refits), list(dict.fromkeys(notes))


def over_fits(table: pd.DataFrame) -> bool:
    """Whether the loosest penalty of a `penalty_table` forecasts days left out noticeably worse."""
    return bool(table["loo_score"].iloc[-1] >= 1.005 * table["loo_score"][table["chosen"]].iloc[0])


def penalty_table(archive: Archive, setup: Setup, score: str = "ignorance") -> pd.DataFrame:
    """Training score, leave-one-out score and δ over λ: where over-fitting starts."""
    cases = gather(archive, setup)
    path = ridge_path(cases.X, cases.y, score=score)
    names = ("lam", "train_score", "loo_score", "delta")
    table = pd.DataFrame({name: getattr(path, name) for name in names})
    # Not simply the least score: under Brier the formula has false dips at tiny λ.
    chosen = ridge(cases.X, cases.y, score=score).lam
    table["chosen"] = table.index == np.argmin(np.abs(path.lam - chosen))
    return table[np.isfinite(table["lam"]) & (table["lam"] > 0)].reset_index(drop=True)
