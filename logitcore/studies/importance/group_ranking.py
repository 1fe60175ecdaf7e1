"""The ranking of groups of inputs, with a verdict on each."""

import shlex
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.inputs.cases import select_cases
from logitcore.inputs.data_warnings import notes_and_warnings
from logitcore.inputs.setup import Setup
from logitcore.inputs.variable_groups import Groups, variable_of
from logitcore.studies.importance.basis import Basis
from logitcore.studies.importance.groups import near_duplicates
from logitcore.validation.curve import curve_of
from logitcore.validation.intervals import Estimate, luckiest_gain
from logitcore.validation.measure import USUAL_MEASURE, Measure, yardstick
from logitcore.validation.refits import Refits, entry_lambdas, selections
from logitcore.validation.sample_size import require_enough
from logitcore.validation.tuning import RECOMMENDED_TUNING, Tuning

COLUMNS = [
    *("station", "lead_h", "rank", "inputs"),
    *("loss", "loss_low", "loss_high", "selected", "drop_out_mu"),
]
NEEDED, REPLACEABLE, UNCLEAR = "needed", "the others can stand in", "too few days to tell"
SLIGHT = 0.02  # a loss that can be borne, as a share of the reference's score: two points of skill
# A group worth this many nats, over all days, stands four standard errors from 0: it would be seen.
VISIBLE = 8.0


@dataclass(frozen=True, eq=False)
class Ranking:
    """Groups of near-duplicate inputs, by what the model loses without each."""

    groups: pd.DataFrame
    """By rank: COLUMNS, and group, columns, variable, in_model and verdict.

    A loss is the rise in the mean score of unseen days; for the Ignorance, in nats.
    """
    reference_score: float
    """The reference's mean score. A loss divided by it is a loss of skill."""
    skill: Estimate
    """The model's."""
    basis: Basis


def ranking(refits: Refits, setup: Setup, chosen: Groups = ()) -> Ranking:
    """Rank a model's inputs: by loss; where that is noise, by being in use, then by selection."""
    cases = refits.cases
    try:
        require_enough(cases.y, "A ranking", cases.dated)
    except InputError as error:
        few = f"{setup.place} has too few {cases.nouns.cases} to rank the inputs."
        raise InputError(f"{few} {error}") from None
    path, lam = refits.curve.path, refits.fit.lam
    if path.penalty == "ridge":  # It selects nothing, so two columns are the recommended lasso's.
        lasso = curve_of(cases)
        path, lam = lasso.path, lasso.path.at(lasso.auto).lam
    groups, days = near_duplicates(cases, chosen), len(refits.whole.y)
    columns = [list(group.columns) for group in groups]
    selected, entry, drop_out = selections(cases, lam), entry_lambdas(cases), path.drop_out_mu
    losses = [_loss(refits, c) for c in columns]
    table = pd.DataFrame(losses, columns=["loss", "loss_low", "loss_high"]).assign(
        station=setup.station,
        lead_h=setup.lead,
        group=[group.name for group in groups],
        columns=pd.Series(columns),
        variable=[variable_of(cases.inputs[c[0]], chosen) for c in columns],
        inputs=[shlex.join(cases.inputs[j].name for j in c) for c in columns],
        in_model=[bool(refits.fit.coef[c].any()) for c in columns],
        selected=[selected[:, c].any(axis=1).mean() for c in columns],
        drop_out_mu=[drop_out[c].min() for c in columns],
    )
    reference, nats = float(refits.whole.reference_scores().mean()), _in_nats(refits)
    needed = [
        _is_needed(refits, c, loss, len(groups)) for c, loss in zip(columns, losses, strict=True)
    ]
    slight = SLIGHT * reference
    replaceable = (table["loss_high"] < slight) & (days * slight * nats >= VISIBLE)
    table["verdict"] = np.where(needed, NEEDED, np.where(replaceable, REPLACEABLE, UNCLEAR))
    noise = luckiest_gain(len(groups), 0.25) / days / nats
    above_noise = table["in_model"] & (table["loss"] > noise)
    keys = [table["loss"].where(above_noise, 0), table["in_model"], table["selected"]]
    keys += [pd.Series([abs(tie[c]).max() for c in columns]) for tie in (refits.fit.coef, entry)]
    table = table.iloc[np.lexsort(-np.array(keys[::-1], dtype=float))].reset_index(drop=True)
    table = table.assign(rank=table.index + 1)
    return Ranking(table, reference, refits.whole.skill(), Basis.of(setup, refits, chosen))


def irreplaceable(refits: Refits, chosen: Groups, among: Collection[int]) -> set[int]:
    """Those of these columns whose group the ranking calls needed."""
    groups = [list(group.columns) for group in near_duplicates(refits.cases, chosen)]
    asked = [c for c in groups if refits.fit.coef[c].any() and not set(c).isdisjoint(among)]
    needed = [c for c in asked if _is_needed(refits, c, _loss(refits, c), len(groups))]
    return {column for columns in needed for column in columns if column in among}


def importance_at(
    archive: Archive,
    setup: Setup,
    tuning: Tuning = RECOMMENDED_TUNING,
    measure: Measure = USUAL_MEASURE,
    groups: Groups = (),
) -> tuple[pd.DataFrame, list[str]]:
    """COLUMNS for the model that this tuning chooses, and notes. `inputs` is quoted for a shell."""
    cases = select_cases(archive, setup)
    refits = Refits.of(cases, tuning, yardstick=yardstick(archive, setup, measure))
    found = ranking(refits, setup, groups)
    notes = [*cases.notes, *found.basis.notes]
    table, days = found.groups, cases.nouns.cases
    if not found.skill.low > 0:
        notes.append(
            f"The inputs show no clear skill{found.basis.against} on unseen {days}, so the order "
            "may be chance."
        )
    elif unclear := int((table["verdict"] == UNCLEAR).sum()):
        notes.append(f"Too few {days} to tell whether {unclear} of {len(table)} groups are needed.")
    warnings = [*cases.warnings, *found.basis.one_day_note()]
    return table[COLUMNS], notes_and_warnings(notes, warnings, setup.place)


def _loss(refits: Refits, columns: list[int]) -> Estimate:
    """The rise in the mean score without these columns."""
    whole = refits.whole
    lost = whole.gain_interval(whole.daily_skill() - refits.without(columns).daily_skill())
    return Estimate(*(float(end * whole.reference_scores().mean()) for end in lost))


def _is_needed(refits: Refits, columns: list[int], loss: Estimate, groups: int) -> bool:
    """Whether the loss is clear, and more than the luckiest of so many useless groups shows."""
    beyond_luck = loss.value * _in_nats(refits) > luckiest_gain(groups, 0.05) / len(refits.whole.y)
    return bool(refits.fit.coef[columns].any() and loss.low > 0 and beyond_luck)


def _in_nats(refits: Refits) -> float:
    """About what one unit of the score is worth in Ignorance, in which luck is known."""
    whole = refits.whole
    return float(whole.climatology_scores().mean() / whole.climatology_scores(whole.score).mean())
