"""The ranking of groups of inputs, with a verdict on each."""

import shlex
from dataclasses import dataclass

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.inputs.cases import select_cases
from logitcore.inputs.data_warnings import notes_and_warnings
from logitcore.inputs.setup import Setup
from logitcore.studies.importance.basis import Basis
from logitcore.studies.importance.groups import near_duplicates
from logitcore.validation.curve import curve_of
from logitcore.validation.intervals import Estimate, luckiest_gain
from logitcore.validation.refits import Refits, entry_lambdas, selections
from logitcore.validation.sample_size import require_enough
from logitcore.validation.tuning import RECOMMENDED_TUNING, Tuning

COLUMNS = [
    *("station", "lead_h", "rank", "inputs"),
    *("loss", "loss_low", "loss_high", "selected", "drop_out_mu"),
]
NEEDED, REPLACEABLE, UNCLEAR = "needed", "the others can stand in", "too few days to tell"
SLIGHT = 0.02  # a loss that can be borne, as a share of climatology's score: two points of skill
# A group worth this many nats, over all days, stands four standard errors from 0: it would be seen.
VISIBLE = 8.0


@dataclass(frozen=True, eq=False)
class Ranking:
    """Groups of near-duplicate inputs, by what the model loses without each."""

    groups: pd.DataFrame
    """By rank: COLUMNS, and group, columns, variable, in_model and verdict.

    A loss is the rise in the mean Ignorance of unseen days, in nats.
    """
    climatology: float
    """Its mean Ignorance. A loss divided by it is a loss of skill."""
    skill: Estimate
    """The model's."""
    basis: Basis


def ranking(refits: Refits, setup: Setup) -> Ranking:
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
    groups, days = near_duplicates(cases), len(cases.y)
    columns = [list(group.columns) for group in groups]
    selected, entry, drop_out = selections(cases, lam), entry_lambdas(cases), path.drop_out_mu
    table = pd.DataFrame(
        [_loss(refits, c) for c in columns], columns=["loss", "loss_low", "loss_high"]
    ).assign(
        station=setup.station,
        lead_h=setup.lead,
        group=[group.name for group in groups],
        columns=pd.Series(columns),
        variable=[cases.inputs[c[0]].variable for c in columns],
        inputs=[shlex.join(cases.inputs[j].name for j in c) for c in columns],
        in_model=[bool(refits.fit.coef[c].any()) for c in columns],
        selected=[selected[:, c].any(axis=1).mean() for c in columns],
        drop_out_mu=[drop_out[c].min() for c in columns],
    )
    climatology = float(refits.whole.climatology_scores().mean())
    table["verdict"] = _verdicts(table, days, SLIGHT * climatology)
    above_noise = table["in_model"] & (table["loss"] > luckiest_gain(len(groups), 0.25) / days)
    keys = [table["loss"].where(above_noise, 0), table["in_model"], table["selected"]]
    keys += [pd.Series([abs(tie[c]).max() for c in columns]) for tie in (refits.fit.coef, entry)]
    table = table.iloc[np.lexsort(-np.array(keys[::-1], dtype=float))].reset_index(drop=True)
    table = table.assign(rank=table.index + 1)
    return Ranking(table, climatology, refits.whole.skill(), Basis.of(setup, refits))


def importance_at(
    archive: Archive, setup: Setup, tuning: Tuning = RECOMMENDED_TUNING
) -> tuple[pd.DataFrame, list[str]]:
    """COLUMNS for the model that this tuning chooses, and notes. `inputs` is quoted for a shell."""
    cases = select_cases(archive, setup)
    found, notes = ranking(Refits.of(cases, tuning), setup), list(cases.notes)
    table, days = found.groups, cases.nouns.cases
    if not found.skill.low > 0:
        notes.append(
            f"The inputs show no clear skill on unseen {days}, so the order may be chance."
        )
    elif unclear := int((table["verdict"] == UNCLEAR).sum()):
        notes.append(f"Too few {days} to tell whether {unclear} of {len(table)} groups are needed.")
    return table[COLUMNS], notes_and_warnings(notes, cases.warnings, setup.place)


def _loss(refits: Refits, columns: list[int]) -> Estimate:
    """The rise in the mean Ignorance without these columns."""
    whole = refits.whole
    lost = whole.gain_interval(whole.daily_skill() - refits.without(columns).daily_skill())
    return Estimate(*(float(end * whole.climatology_scores().mean()) for end in lost))


def _verdicts(table: pd.DataFrame, days: int, slight: float) -> np.ndarray:
    beyond_luck = table["loss"] > luckiest_gain(len(table), 0.05) / days
    needed = table["in_model"] & (table["loss_low"] > 0) & beyond_luck
    replaceable = (table["loss_high"] < slight) & (days * slight >= VISIBLE)
    return np.where(needed, NEEDED, np.where(replaceable, REPLACEABLE, UNCLEAR))
