"""The paper's skill study: ridge fits with λ chosen by leave-one-out, judged on unseen days."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.fitting import SCORES, Fit, climatology_log_odds, ridge, ridge_path
from logitcore.inputs.cases import Cases, select_cases
from logitcore.inputs.features import Array
from logitcore.inputs.input_selection import emptied
from logitcore.inputs.setup import Setup, comparable
from logitcore.models.model import Model, climatology_score
from logitcore.validation.folds import (
    FOLDS,
    blocked_folds,
    climatology_in,
    cross_val_predict,
    fair_reference,
    is_long,
)
from logitcore.validation.intervals import mean_interval, skill_interval

COLUMNS = [
    *("station", "lead_h", "inputs", "n", "lam", "train_score", "loo_score", "climatology"),
    *("skill", "skill_low", "skill_high", "delta", "delta_low", "delta_high"),
]
GAIN_COLUMNS = ["reference", "gain", "gain_low", "gain_high"]
THIN, CASES_PER_FREEDOM = 40, 5


@dataclass(frozen=True, eq=False)
class Assessment:
    fit: Fit
    y: Array
    dated: bool
    daily: Array
    """Each day's score when unseen: in folds or, on a long record, by the paper's formula."""
    climatology: Array
    """The same for climatology."""
    deltas: Array | None
    """δ of each fold's fit, where the folds were needed."""
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def assess(
    archive: Archive, setup: Setup, score: str = "ignorance", folds: int = FOLDS
) -> Assessment:
    """With no `folds`, the formula is used however short the record."""
    cases = select_cases(archive, setup)
    if folds > len(cases.y) and folds != FOLDS:
        raise InputError(
            f"{len(cases.y)} {cases.nouns.cases} cannot be cut into {folds} folds. Use fewer."
        )
    fit = ridge(cases.X, cases.y, score=score)
    log_odds, climatology, deltas = fit.loo_log_odds, climatology_log_odds(cases.y), None
    if folds and not is_long(cases.y):
        log_odds, deltas = _refits(cases, score, folds)
        climatology = climatology_in(cases.y, blocked_folds(cases, folds))
    daily = SCORES[score].of_log_odds(log_odds, cases.y)
    reference = fair_reference(daily, climatology, cases.y, score)
    warnings = cases.warnings or _too_loose(fit, cases)
    return Assessment(fit, cases.y, cases.dated, daily, reference, deltas, cases.notes, warnings)


def _too_loose(fit: Fit, cases: Cases) -> tuple[str, ...]:
    """With few events, leave-one-out may pick a λ that one unseen miss undoes."""
    rarer = int(min(cases.y.sum(), len(cases.y) - cases.y.sum()))
    warning = (
        f"With only {rarer} cases of the rarer outcome, a ridge that leave-one-out tunes can be "
        "far too sure of itself, and do worse on new ones than its interval allows. The "
        "recommended bound of the lasso is safer."
    )
    return (warning,) if rarer < min(THIN, CASES_PER_FREEDOM * fit.delta) else ()


def fold_deltas(archive: Archive, setup: Setup, found: Assessment, folds: int = FOLDS) -> Array:
    if found.deltas is not None:
        return found.deltas
    return _refits(select_cases(archive, setup), found.fit.score, folds, start=found.fit)[1]


def _refits(cases: Cases, score: str, folds: int, start: Fit | None = None) -> tuple[Array, Array]:
    """Held-out log-odds, and each δ, with means, scales and λ learned again without each fold."""
    deltas = []

    def refit(train: Cases) -> Model:
        fit = ridge(train.X, train.y, score=score, start=start)
        deltas.append(fit.delta)
        return Model(train.inputs, train.centres, fit)

    return cross_val_predict(cases, refit, blocked_folds(cases, folds)), np.array(
        deltas or [np.nan]
    )


def plan(
    archive: Archive, setup: Setup, names: Sequence[str], leads: Sequence[int]
) -> list[list[Setup]]:
    """For each lead time, the set-ups to compare."""
    return [comparable(archive, replace(setup, lead=lead), names) for lead in leads]


def skill_table(
    planned: Sequence[Sequence[Setup]],
    assessments: Mapping[Setup, Assessment],
    deltas: Mapping[Setup, Array],
    stepwise: bool = False,
) -> pd.DataFrame:
    """Rows for the set-ups assessed so far, with a bar on δ where their `deltas` are known too.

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
            reference = assessments[before].daily if before else found.climatology
            refitted = deltas.get(setup, np.array([np.nan]))
            rows.append(
                [
                    *(setup.station, setup.lead, setup.inputs, len(found.y)),
                    *(fit.lam, fit.train_score, fit.loo_score),
                    climatology_score(found.y, fit.score),
                    *skill_interval(found.daily, reference, found.y, found.dated),
                    *(fit.delta, refitted.min(), refitted.max()),
                    before.inputs if before else "climatology",
                    *mean_interval(reference - found.daily, found.y, found.dated),
                ]
            )
    return pd.DataFrame(rows, columns=COLUMNS + GAIN_COLUMNS)


def is_clear(row: pd.Series) -> bool:
    """Whether a row of the table differs from its reference by more than chance."""
    return bool(row["skill_low"] > 0 or row["skill_high"] < 0)


def contenders(found: Mapping[str, Assessment]) -> list[str]:
    """The set that scores best, then those that these days cannot tell from it."""
    names = sorted(found, key=lambda name: found[name].daily.mean())
    best = found[names[0]]
    behind = {n: mean_interval(found[n].daily - best.daily, best.y, best.dated) for n in names}
    return [name for name in names if not behind[name].low > 0]


def skill_at(
    archive: Archive,
    setup: Setup,
    names: Sequence[str],
    score: str = "ignorance",
    folds: int = FOLDS,
) -> tuple[pd.DataFrame, list[str]]:
    """The skill table of one station and lead time, with notes on it."""
    empty = emptied(archive, names, setup.without)
    setups = comparable(archive, setup, [name for name in names if name not in empty] or names)
    assessments = {one: assess(archive, one, score, folds) for one in setups}
    notes = [note for found in assessments.values() for note in found.notes + found.warnings]
    notes += [f"Every input of {name} is left out, so it has no row." for name in empty]
    deltas = {one: fold_deltas(archive, one, assessments[one], folds) for one in setups if folds}
    table = skill_table([setups], assessments, deltas)
    if not folds:
        table[["skill_low", "skill_high", "gain_low", "gain_high"]] = np.nan
    if not is_long(assessments[setups[0]].y):
        notes.append(
            f"The record is short or its events are few, so the skill is that of {folds} folds, "
            "and not 1 − loo_score / climatology."
            if folds
            else "Without folds the skill is the formula's, which flatters so short a record."
        )
    return table, [f"{setup.place}: {note}" for note in dict.fromkeys(notes)]


def over_fits(table: pd.DataFrame) -> bool:
    """Whether the loosest penalty of a `penalty_table` forecasts days left out noticeably worse."""
    return bool(table["loo_score"].iloc[-1] >= 1.005 * table["loo_score"][table["chosen"]].iloc[0])


def penalty_table(archive: Archive, setup: Setup, score: str = "ignorance") -> pd.DataFrame:
    """Training score, leave-one-out score and δ over λ: where over-fitting starts."""
    cases = select_cases(archive, setup)
    path = ridge_path(cases.X, cases.y, score=score)
    names = ("lam", "train_score", "loo_score", "delta")
    table = pd.DataFrame({name: getattr(path, name) for name in names})
    # Not simply the least score: under Brier the formula has false dips at tiny λ.
    chosen = ridge(cases.X, cases.y, score=score).lam
    table["chosen"] = table.index == np.argmin(np.abs(path.lam - chosen))
    return table[np.isfinite(table["lam"]) & (table["lam"] > 0)].reset_index(drop=True)
