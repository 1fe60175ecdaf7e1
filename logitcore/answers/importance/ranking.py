"""Importance's detail: what is lost without each group of near-duplicate inputs."""

from typing import Any

import numpy as np
import pandas as pd

from logitcore.answers.answer import Answer, Term
from logitcore.answers.importance.parts import caption_of, ends_in_tenths, in_tenths, with_interval
from logitcore.archives import Archive
from logitcore.drawing.palette import colour
from logitcore.drawing.table_chart import Cell, Column, Row, table_chart
from logitcore.inputs.variable_groups import about
from logitcore.studies.importance import NEAR_DUPLICATE, Ranking
from logitcore.studies.importance.group_ranking import NEEDED, SLIGHT, UNCLEAR
from logitcore.validation.refits import HALVES
from logitcore.words import Nouns, joined

QUESTION = "In detail: what is lost without each single input?"
MOST_ROWS = 15
LOSSES = ["loss", "loss_low", "loss_high"]
COLUMNS = [
    Column("Inputs", width=3),
    Column("Points of skill lost", "dot", "with the 95\u00a0% interval", width=3.4),
    Column("Verdict", width=2.2),
    Column("Selected", "bar", width=0.8, reach=100),
    Column("Paper's drop-out order", width=1.9),
]
BY_LASSO = "Selection and drop-out order are those of the recommended lasso."
NO_SKILL = "Together the inputs show no clear skill{} on unseen {}, so the order may be chance."


def answer(archive: Archive, found: Ranking) -> Answer:
    """A row for each group: loss, verdict, selection and the paper's order. The first are drawn."""
    groups = found.groups.assign(
        **{loss: found.groups[loss] / found.reference_score for loss in LOSSES},
        verdict=found.groups["verdict"].replace(UNCLEAR, "cannot tell"),
        order=found.groups["drop_out_mu"].rank(method="min"),
    ).to_dict("records")
    said = _sentence(found, archive.nouns)
    if len(groups) > MOST_ROWS:
        said += f" The first {MOST_ROWS} of {len(groups)} groups are drawn."
    also = BY_LASSO if found.basis.fit.penalty == "ridge" else ""
    return Answer(
        QUESTION,
        said,
        table_chart(COLUMNS, [_row(archive, found, group) for group in groups[:MOST_ROWS]]),
        pd.DataFrame(map(_record, groups)),
        caption_of(archive, found.basis, also=also),
        _fine_print(archive.nouns),
    )


def _row(archive: Archive, found: Ranking, group: dict[Any, Any]) -> Row:
    value, low, high = (100 * group[loss] for loss in LOSSES)
    said = f"{in_tenths(group['loss'])} ({ends_in_tenths(group['loss_low'], group['loss_high'])})"
    selected, mu = 100 * group["selected"], group["drop_out_mu"]
    cells = [
        Cell(group["group"]),
        Cell(number=said, value=value, interval=(low, high), hollow=not group["in_model"]),
        Cell(group["verdict"]),
        Cell(number=f"{selected:.0f} %", value=selected),
        Cell(f"{group['order']:.0f} (μ = {mu:.3g})" if np.isfinite(mu) else "never enters"),
    ]
    return Row(cells, colour(about(archive, group["variable"], found.basis.groups)))


def _record(group: dict[Any, Any]) -> dict[str, Any]:
    enters = np.isfinite(group["drop_out_mu"])
    return {
        "Group": group["group"],
        **with_interval("Loss", (group[loss] for loss in LOSSES)),
        "Verdict": group["verdict"],
        "In the model": "yes" if group["in_model"] else "no",
        "Selected, %": 100 * group["selected"],
        "Paper's drop-out order": group["order"] if enters else np.nan,
        "Drops out at μ": group["drop_out_mu"] if enters else np.nan,
        "Inputs": group["inputs"],
    }


def _fine_print(nouns: Nouns) -> list[Term]:
    return [
        Term(
            "Each row is a group",
            "of inputs that say almost the same thing: an input, its square and root, the other "
            f"members of its ensemble, and whatever correlates with it above {NEAR_DUPLICATE}. The "
            "sign ≈ joins such near-duplicates. A group of variables that you made is one row.",
        ),
        Term(
            "The loss",
            "is the skill that goes when the model is fitted again without the group, with the "
            "same penalty λ. A group loses little if others can take its place, however well it "
            "forecasts alone. A hollow dot marks a group that the model does not use.",
        ),
        Term(
            "A group is needed",
            "if the whole interval of its loss lies above 0, and the loss is more than the "
            "luckiest useless group would show.",
        ),
        Term(
            "The others can stand in",
            f"if the whole interval lies below {100 * SLIGHT:.0f} points, and there are enough "
            f"{nouns.cases} to have seen such a loss. That holds for leaving out one group, not "
            "several at once.",
        ),
        Term(
            "Selected",
            f"says how steady the choice is. The model is fitted {HALVES} times, each time on half "
            f"of the {nouns.cases}, and this is the share of those fits that use the group.",
        ),
        Term(
            "The paper's order",
            "ranks inputs by how long they stay in the model as the bound μ tightens: 1 is the "
            "last to drop out. It favours whatever correlates most with the event, needed or not.",
        ),
    ]


def _sentence(found: Ranking, nouns: Nouns) -> str:
    if not found.skill.low > 0:
        return NO_SKILL.format(found.basis.against, nouns.cases)
    needed = found.groups[found.groups["verdict"] == NEEDED]
    caveat = (
        "A small loss does not make an input useless: if two say the same thing, either can be "
        "left out at little cost."
    )
    if needed.empty:
        return f"No single input is clearly needed. {caveat}"
    losses = [
        f"“{name}” ({100 * loss / found.reference_score:.1f} points)"
        for name, loss in zip(needed["group"][:3], needed["loss"][:3], strict=True)
    ]
    if len(needed) > 3:
        losses.append(f"{len(needed) - 3} more")
    each = "it" if len(needed) == 1 else "each"
    return (
        f"The other inputs cannot replace {joined(losses)}. The brackets give the skill"
        f"{found.basis.against} that is lost without {each}. {caveat}"
    )
