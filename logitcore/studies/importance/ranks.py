"""The ranking of groups of inputs, with a verdict on each."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import chdtri

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.fitting import Path, lasso_path
from logitcore.inputs.cases import Cases, select_cases
from logitcore.inputs.features import Array
from logitcore.inputs.setup import Setup
from logitcore.studies.importance.groups import near_duplicates, removable
from logitcore.validation.folds import is_long, require_enough
from logitcore.validation.intervals import Estimate, mean_interval, skill_interval
from logitcore.validation.refits import Baseline, Columns, entry_lambdas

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
    """Losses are rises in the mean Ignorance of unseen days, in nats."""

    groups: pd.DataFrame
    """By rank: COLUMNS but the last, and group, quantities, columns, in_model and verdict."""
    wholes: pd.DataFrame
    """Whole variables and forecast models, the greatest loss first."""
    climatology: float
    skilful: bool
    """Whether all inputs together clearly beat climatology."""
    method: str

    def beside(self, path: Path) -> pd.DataFrame:
        """The groups with the paper's measure: the μ below which a group is zero for good."""
        mu = path.drop_out_mu
        return self.groups.assign(drop_out_mu=[mu[list(c)].min() for c in self.groups["columns"]])


def ranking(archive: Archive, setup: Setup, wholes: bool = False) -> Ranking:
    return ranking_of(select_cases(archive, setup), setup, wholes)


def ranking_of(cases: Cases, setup: Setup, wholes: bool = False) -> Ranking:
    """By loss; where that is within the noise, by being in the model, then by selection."""
    try:
        require_enough(cases.y, "A ranking", cases.dated)
    except InputError as error:
        few = f"{setup.place} has too few {cases.nouns.cases} to rank the inputs."
        raise InputError(f"{few} {error}") from None
    baseline, groups = Baseline.of(cases), near_duplicates(cases)
    everything = set(range(len(cases.inputs)))
    remaining = removable(cases.inputs) if wholes else {}
    whole = {name: tuple(sorted(everything - set(kept))) for name, kept in remaining.items()}
    columns = [group.columns for group in groups]
    rises = baseline.losses([*columns, *whole.values()])
    selections, pull = baseline.selections(), entry_lambdas(cases)

    names, lucky = [group.name for group in groups], _luck(len(groups), 0.05) / len(cases.y)
    table = _judged(baseline, names, columns, rises, lucky).assign(
        station=setup.station,
        lead_h=setup.lead,
        quantities=pd.Series([group.quantities for group in groups]),
        inputs=[shlex.join(cases.inputs[j].name for j in c) for c in columns],
        selected=[selections[:, c].any(axis=1).mean() for c in columns],
    )
    above_noise = table["loss"] > _luck(len(groups), 0.5) / len(cases.y)
    felt = table["loss"].where(table["in_model"] & above_noise, 0)
    strongest = [pull[list(c)].max() for c in columns]
    keys = [felt, table["in_model"], table["selected"], table["loss"], strongest]
    table = table.iloc[np.lexsort(-np.array(keys[::-1], dtype=float))].reset_index(drop=True)
    of_wholes = _judged(baseline, list(whole), list(whole.values()), rises, lucky)
    return Ranking(
        table.assign(rank=table.index + 1),
        of_wholes.sort_values("loss", ascending=False, kind="stable", ignore_index=True),
        float(baseline.reference.mean()),
        skill_interval(baseline.daily, baseline.reference, cases.y, cases.dated).low > 0,
        "leave-one-out" if is_long(cases.y) else "ten folds",
    )


def importance_at(archive: Archive, setup: Setup) -> tuple[pd.DataFrame, list[str]]:
    """A row for each group of inputs, and notes. `inputs` is quoted as a shell would read it."""
    cases = select_cases(archive, setup)
    found, notes = ranking_of(cases, setup), list(cases.notes)
    table = found.beside(lasso_path(cases.X, cases.y))
    days = cases.nouns.cases
    if not found.skilful:
        notes.append(
            f"The inputs show no clear skill on unseen {days}, so the order may be chance."
        )
    elif unclear := int((table["verdict"] == UNCLEAR).sum()):
        notes.append(f"Too few {days} to tell whether {unclear} of {len(table)} groups are needed.")
    return table[COLUMNS], [f"{setup.place}: {note}" for note in notes]


def _luck(groups: int, chance: float) -> float:
    """The nats, over all days, that the luckiest of so many useless groups gains by this chance."""
    return float(chdtri(1, chance / groups) / 2)


def _loss(rises: Array, cases: Cases) -> Estimate:
    """A group that no fit used loses exactly 0 on these days, which does not make it certain."""
    value, low, high = mean_interval(rises, cases.y, cases.dated)
    blur = _luck(1, 0.05) / len(rises)
    return Estimate(value, min(low, value - blur), max(high, value + blur))


def _judged(
    baseline: Baseline,
    names: list[str],
    left_out: Sequence[Columns],
    rises: dict[Columns, Array],
    lucky: float,
) -> pd.DataFrame:
    cases, slight, rows = baseline.cases, SLIGHT * baseline.reference.mean(), []
    days = len(cases.y)
    for name, columns in zip(names, left_out, strict=True):
        loss = _loss(rises[columns], cases)
        in_model = bool(baseline.in_model[list(columns)].any())
        if in_model and loss.low > 0 and loss.value > lucky:
            verdict = NEEDED
        else:
            verdict = REPLACEABLE if loss.high < slight and days * slight >= VISIBLE else UNCLEAR
        rows.append((name, columns, cases.inputs[columns[0]].variable, *loss, in_model, verdict))
    head = ["group", "columns", "variable", "loss", "loss_low", "loss_high", "in_model", "verdict"]
    return pd.DataFrame(rows, columns=head)
