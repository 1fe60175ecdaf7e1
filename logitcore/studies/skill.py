"""The skill of sets of inputs on unseen days, fitted as on Explore or by the paper's ridge."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.fitting.fit import Fit
from logitcore.fitting.scores import SCORES
from logitcore.inputs.cases import FEWEST_OF_A_KIND, select_cases
from logitcore.inputs.data_warnings import notes_and_warnings
from logitcore.inputs.features import Array
from logitcore.inputs.input_selection import emptied
from logitcore.inputs.setup import Setup, comparable
from logitcore.studies import shared_model
from logitcore.studies.cache import cached
from logitcore.validation import paper_ridge, references
from logitcore.validation.climatology import climatology_score
from logitcore.validation.held_out import HeldOut
from logitcore.validation.influence import one_day_note
from logitcore.validation.intervals import mean_interval
from logitcore.validation.measure import Measure, Yardstick, yardstick
from logitcore.validation.paper_ridge import FOLDS
from logitcore.validation.sample_size import is_long, rarer_count
from logitcore.validation.tuning import Tuning

COLUMNS = [
    *("station", "lead_h", "inputs", "n", "lam", "train_score", "loo_score", "climatology"),
    *("skill", "skill_low", "skill_high", "delta", "delta_low", "delta_high"),
]
GAIN_COLUMNS = ["reference", "gain", "gain_low", "gain_high"]
THIN, CASES_PER_FREEDOM = 40, 5
BOUNDS_DRAWN = 30


@dataclass(frozen=True, eq=False)
class Assessment:
    """One set-up's fit, with its forecasts for the unseen days that its `yardstick` measures."""

    fit: Fit
    held_out: HeldOut
    deltas: Array | None
    """δ of each fold's fit, where the folds were needed."""
    dates: pd.Series
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    yardstick: Yardstick
    tuning: Tuning | None = None
    """None for the paper's ridge."""

    def measured(self, by: Yardstick) -> "Assessment":
        """By this yardstick. It must have been of all the set-up's days so far."""
        dates = self.dates if by.days is None else self.dates[by.days]
        return replace(self, held_out=by.on(self.held_out), dates=dates, yardstick=by)


def assess(
    archive: Archive, setup: Setup, score: str = "ignorance", folds: int = FOLDS
) -> Assessment:
    """The paper's ridge for this set-up. With no `folds`, the formula scores any record."""
    cases = select_cases(archive, setup)
    fit, held_out, deltas = paper_ridge.paper_ridge(cases, score, folds)
    warnings = cases.warnings or _too_loose(fit, rarer_count(cases.y))
    dates, usual = cases.rows["date"].copy(), Yardstick(references.climatology(archive), score)
    return Assessment(fit, usual.on(held_out), deltas, dates, cases.notes, warnings, usual)


def assess_by(
    archive: Archive, setup: Setup, tuning: Tuning | None, measure: Measure
) -> Assessment:
    """The model that every page shares or, with no `tuning`, the paper's ridge; for `cached`."""
    by = cached(yardstick, archive, setup, measure)
    if tuning is None:
        return cached(assess, archive, setup, measure.score).measured(by)
    chosen = shared_model.chosen(archive, setup, tuning)
    model, curve = chosen.model, chosen.curve
    said = curve.notes, curve.warnings
    found = Assessment(model.fit, model.held_out, None, pd.Series(curve.dates), *said, by, tuning)
    return found.measured(by)


def tuning_for(other: Setup, own: Setup, tuning: Tuning) -> Tuning:
    """A rule for the bound suits every set, but a number only the inputs that it was chosen for."""
    if isinstance(tuning.bound, str) or (other.inputs, other.only) == (own.inputs, own.only):
        return tuning
    return Tuning(tuning.penalty)


def on_common_days(*found: Assessment) -> list[HeldOut]:
    """Their forecasts of the days that all have; none if those are too few for a comparison."""
    if all(np.array_equal(one.dates, found[0].dates) for one in found):
        return [one.held_out for one in found]
    common = reduce(np.intersect1d, (one.dates.to_numpy() for one in found))
    taken = [one.held_out.take(np.isin(one.dates.to_numpy(), common)) for one in found]
    return taken if rarer_count(taken[0].y) >= FEWEST_OF_A_KIND else []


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
    archive: Archive,
    setup: Setup,
    names: Sequence[str],
    leads: Sequence[int],
    same_days: bool = True,
) -> list[list[Setup]]:
    """For each lead time, a set-up for each named set: on the same days, or each on all its own."""
    at_leads = [replace(setup, lead=lead) for lead in leads]
    if same_days:
        return [comparable(archive, one, names) for one in at_leads]
    return [[one.with_set(name) for name in names] for one in at_leads]


def skill_table(
    planned: Sequence[Sequence[Setup]],
    assessments: Mapping[Setup, Assessment],
    deltas: Mapping[Setup, Array],
    stepwise: bool = False,
) -> pd.DataFrame:
    """Rows for the set-ups assessed so far, with a bar on δ where their `deltas` are known too.

    The reference is each one's own or, if `stepwise`, the set before on the days that both have.
    `gain` is the paper's scale: the reference's score minus the set's.
    """
    rows = []
    for setups in planned:
        for index, setup in enumerate(setups):
            before = setups[index - 1] if stepwise and index else None
            if setup not in assessments or (before and before not in assessments):
                continue
            found, fit = assessments[setup], assessments[setup].fit
            own, refitted = found.held_out, deltas.get(setup, np.array([np.nan]))
            if before:
                if not (pair := on_common_days(found, assessments[before])):
                    continue
                own = replace(pair[0], reference=pair[1])
            rows.append(
                [
                    *(setup.station, setup.lead, setup.set_name, len(own.y)),
                    *(fit.lam, fit.train_score, np.nan if found.tuning else fit.loo_score),
                    climatology_score(own.y, own.score),
                    *own.skill(),
                    *(fit.delta, refitted.min(), refitted.max()),
                    before.set_name if before else found.yardstick.reference.name,
                    *mean_interval(own.reference_scores() - own.scores(), own.y, own.dated),
                ]
            )
    return pd.DataFrame(rows, columns=COLUMNS + GAIN_COLUMNS)


def is_clear(row: pd.Series) -> bool:
    """Whether a row of the table differs from its reference by more than chance."""
    return bool(row["skill_low"] > 0 or row["skill_high"] < 0)


def contenders(found: Mapping[str, Assessment]) -> list[str]:
    """The set that scores best on common days, then those that these days cannot tell from it."""
    if not (common := on_common_days(*found.values())):
        return sorted(found, key=lambda name: -found[name].held_out.skill().value)
    scores, days = {n: one.scores() for n, one in zip(found, common, strict=True)}, common[0]
    names = sorted(found, key=lambda name: scores[name].mean())
    behind = {n: mean_interval(scores[n] - scores[names[0]], days.y, days.dated) for n in names}
    return [name for name in names if not behind[name].low > 0]


def skill_at(
    archive: Archive,
    setup: Setup,
    names: Sequence[str],
    score: str = "ignorance",
    folds: int = FOLDS,
    stepwise: bool = False,
    reference: str = Measure.reference,
) -> tuple[pd.DataFrame, list[str]]:
    """The paper's skill table of one station and lead, with notes. `names` may hold PICKED."""
    empty = emptied(archive, setup, names)
    setups = comparable(archive, setup, [name for name in names if name not in empty] or names)
    by = yardstick(archive, setups[0], Measure(reference, score))
    assessments = {one: assess(archive, one, score, folds).measured(by) for one in setups}
    notes = [note for found in assessments.values() for note in found.notes]
    if reference != Measure.reference:
        notes.append(" ".join([f"The skill is against {by.reference.phrase}.", *by.notes]))
    warnings = [warning for found in assessments.values() for warning in found.warnings]
    for one, found in assessments.items():
        decisive = one_day_note(found.held_out, found.dates)
        warnings += [f"Set {one.set_name}: {warning}" for warning in decisive]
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
    """Whether the loosest row of a `penalty_table` or `bound_table` is noticeably worse unseen."""
    return bool(table["loo_score"].iloc[-1] >= 1.005 * table["loo_score"].min())


def penalty_table(archive: Archive, setup: Setup, score: str = "ignorance") -> pd.DataFrame:
    """Training score, leave-one-out score and δ over λ: where the paper's ridge over-fits."""
    return paper_ridge.penalty_table(select_cases(archive, setup), score)


def bound_table(archive: Archive, setup: Setup, tuning: Tuning, score: str) -> pd.DataFrame:
    """`penalty_table` for the shared model, over μ. `loo_score` is by the model's own test."""
    chosen, cases = shared_model.chosen(archive, setup, tuning), select_cases(archive, setup)
    curve, rows = chosen.curve, []
    spread = np.linspace(0, 1, BOUNDS_DRAWN) ** 2 * curve.path.mu[-1]  # denser where the best lies
    for mu in np.union1d(spread, [chosen.mu, curve.auto]):
        fit = curve.path.at(mu)
        training = SCORES[score].of_log_odds(fit.log_odds(cases.X), cases.y).mean()
        unseen = curve.held_out(fit).scores(score).mean()
        rows.append((mu, training, unseen, fit.delta, mu == chosen.mu))
    return pd.DataFrame(rows, columns=["mu", "train_score", "loo_score", "delta", "chosen"])
