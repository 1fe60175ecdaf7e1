"""The paper's skill study: ridge fits with λ chosen by leave-one-out, judged on unseen days."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.fitting.fit import Fit
from logitcore.inputs.cases import select_cases
from logitcore.inputs.data_warnings import notes_and_warnings
from logitcore.inputs.features import Array
from logitcore.inputs.input_selection import emptied
from logitcore.inputs.setup import Setup, comparable
from logitcore.validation import paper_ridge
from logitcore.validation.climatology import climatology_score
from logitcore.validation.held_out import HeldOut
from logitcore.validation.intervals import mean_interval
from logitcore.validation.paper_ridge import FOLDS
from logitcore.validation.sample_size import is_long, rarer_count

COLUMNS = [
    *("station", "lead_h", "inputs", "n", "lam", "train_score", "loo_score", "climatology"),
    *("skill", "skill_low", "skill_high", "delta", "delta_low", "delta_high"),
]
GAIN_COLUMNS = ["reference", "gain", "gain_low", "gain_high"]
THIN, CASES_PER_FREEDOM = 40, 5


@dataclass(frozen=True, eq=False)
class Assessment:
    """One set-up's ridge, with its forecasts for unseen days."""

    fit: Fit
    held_out: HeldOut
    deltas: Array | None
    """δ of each fold's fit, where the folds were needed."""
    dates: pd.Series
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def scores(self) -> Array:
        return self.held_out.scores(self.fit.score)


def assess(
    archive: Archive, setup: Setup, score: str = "ignorance", folds: int = FOLDS
) -> Assessment:
    """The paper's ridge for this set-up. With no `folds`, the formula scores any record."""
    cases = select_cases(archive, setup)
    fit, held_out, deltas = paper_ridge.paper_ridge(cases, score, folds)
    warnings = cases.warnings or _too_loose(fit, rarer_count(cases.y))
    return Assessment(fit, held_out, deltas, cases.rows["date"].copy(), cases.notes, warnings)


def _too_loose(fit: Fit, rarer: int) -> tuple[str, ...]:
    """A warning, if events are so few that leave-one-out may pick a λ that one miss undoes."""
    warning = (
        f"With only {rarer} cases of the rarer outcome, a ridge that leave-one-out tunes can be "
        "far too sure of itself, and do worse on new ones than its interval allows. The "
        "recommended bound of the lasso is safer."
    )
    return (warning,) if rarer < min(THIN, CASES_PER_FREEDOM * fit.delta) else ()


def fold_deltas(archive: Archive, setup: Setup, found: Assessment, folds: int = FOLDS) -> Array:
    """δ of each fold's fit, for the bar on δ."""
    if found.deltas is not None:
        return found.deltas
    return paper_ridge.deltas_in_folds(select_cases(archive, setup), found.fit, folds)


def plan(
    archive: Archive, setup: Setup, names: Sequence[str], leads: Sequence[int]
) -> list[list[Setup]]:
    """For each lead time, a set-up for each named set of inputs, all on the same days."""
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
            own, refitted = found.held_out, deltas.get(setup, np.array([np.nan]))
            reference = assessments[before].held_out if before else own.of_climatology()
            rows.append(
                [
                    *(setup.station, setup.lead, setup.set_name, len(own.y)),
                    *(fit.lam, fit.train_score, fit.loo_score),
                    climatology_score(own.y, fit.score),
                    *own.skill(fit.score, over=reference),
                    *(fit.delta, refitted.min(), refitted.max()),
                    before.set_name if before else "climatology",
                    *mean_interval(reference.scores(fit.score) - found.scores, own.y, own.dated),
                ]
            )
    return pd.DataFrame(rows, columns=COLUMNS + GAIN_COLUMNS)


def is_clear(row: pd.Series) -> bool:
    """Whether a row of the table differs from its reference by more than chance."""
    return bool(row["skill_low"] > 0 or row["skill_high"] < 0)


def contenders(found: Mapping[str, Assessment]) -> list[str]:
    """The set that scores best, then those that these days cannot tell from it."""
    names = sorted(found, key=lambda name: found[name].scores.mean())
    best, days = found[names[0]].scores, found[names[0]].held_out
    behind = {n: mean_interval(found[n].scores - best, days.y, days.dated) for n in names}
    return [name for name in names if not behind[name].low > 0]


def skill_at(
    archive: Archive,
    setup: Setup,
    names: Sequence[str],
    score: str = "ignorance",
    folds: int = FOLDS,
    stepwise: bool = False,
) -> tuple[pd.DataFrame, list[str]]:
    """The skill table of one station and lead time, with notes. `names` may hold PICKED."""
    empty = emptied(archive, setup, names)
    setups = comparable(archive, setup, [name for name in names if name not in empty] or names)
    assessments = {one: assess(archive, one, score, folds) for one in setups}
    notes = [note for found in assessments.values() for note in found.notes]
    warnings = [warning for found in assessments.values() for warning in found.warnings]
    notes += [f"Every input of {name} is left out, so it has no row." for name in empty]
    deltas = {one: fold_deltas(archive, one, assessments[one], folds) for one in setups if folds}
    table = skill_table([setups], assessments, deltas, stepwise)
    if not folds:
        table[["skill_low", "skill_high", "gain_low", "gain_high"]] = np.nan
    if not is_long(assessments[setups[0]].held_out.y):
        notes.append(
            f"The record is short or its events are few, so the skill is that of {folds} folds, "
            "and not 1 − loo_score / climatology."
            if folds
            else "Without folds the skill is the formula's, which flatters so short a record."
        )
    return table, notes_and_warnings(notes, warnings, setup.place)


def over_fits(table: pd.DataFrame) -> bool:
    """Whether the loosest penalty of a `penalty_table` forecasts days left out noticeably worse."""
    return bool(table["loo_score"].iloc[-1] >= 1.005 * table["loo_score"][table["chosen"]].iloc[0])


def penalty_table(archive: Archive, setup: Setup, score: str = "ignorance") -> pd.DataFrame:
    """Training score, leave-one-out score and δ over λ: where over-fitting starts."""
    return paper_ridge.penalty_table(select_cases(archive, setup), score)
