"""Importance's detail: what is lost without each group of near-duplicate inputs."""

import numpy as np

from logitcore.archives import Archive
from logitcore.drawing.charts import Chart
from logitcore.drawing.html_charts import Entry, forest_plot
from logitcore.drawing.palette import colour
from logitcore.inputs.setup import Setup
from logitcore.studies import importance, shared_model
from logitcore.studies.importance import Ranking
from logitcore.studies.importance.group_ranking import NEEDED, SLIGHT, UNCLEAR
from logitcore.validation.refits import HALVES
from logitcore.validation.tuning import Tuning
from logitcore.words import Nouns, joined

MOST_ROWS = 15
LOSSES = ["loss", "loss_low", "loss_high"]
LOST = "Points of skill lost (95 % interval)"
NO_SKILL = "Together the inputs show no clear skill on unseen {}, so the order may be chance."


def method(nouns: Nouns) -> str:
    """How the table is made and read, as Markdown."""
    days = nouns.cases
    return (
        "- **Each row is a group** of inputs that say almost the same thing: an input, its square "
        "and root, the other members of its ensemble, and whatever correlates with it above "
        f"{importance.NEAR_DUPLICATE}. The sign ≈ joins such near-duplicates.\n"
        "- **The loss** is the skill that goes when the model is fitted again without the group, "
        "with the same penalty λ. A group loses little if others can take its place, however well "
        "it forecasts alone. A hollow dot marks a group that the model does not use.\n"
        "- A group is **needed** if the whole interval of its loss lies above 0, and the loss is "
        "more than the luckiest useless group would show.\n"
        f"- **The others can stand in** if the whole interval lies below {100 * SLIGHT:.0f} "
        f"points, and there are enough {days} to have seen such a loss. That holds for leaving "
        "out one group, not several at once.\n"
        f"- **Selected** says how steady the choice is. The model is fitted {HALVES} times, each "
        f"time on half of the {days}, and this is the share of those fits that use the group.\n"
        "- **The paper's order** ranks inputs by how long they stay in the model as the bound μ "
        "tightens: 1 is the last to drop out. It favours whatever correlates most with the event, "
        "needed or not."
    )


def ranked(archive: Archive, setup: Setup, tuning: Tuning) -> Ranking:
    """The ranking for the shared model of this set-up, for `cached`."""
    return importance.ranking(shared_model.refits(archive, setup, tuning), setup)


def chart(archive: Archive, found: Ranking) -> Chart:
    """A row for each of the first groups: loss, verdict, selection and the paper's order."""
    table = found.groups
    place = table["drop_out_mu"].rank(method="min")
    entries = [
        Entry(
            row["group"],
            colour(archive.about(row["variable"])),
            tuple(100 * row[LOSSES] / found.climatology),
            not row["in_model"],
            "cannot tell" if row["verdict"] == UNCLEAR else row["verdict"],
            row["selected"],
            _drop_out(at, row["drop_out_mu"]),
        )
        for at, (_, row) in zip(place, table.head(MOST_ROWS).iterrows(), strict=False)
    ]
    drawn = forest_plot(["Inputs", LOST, "Verdict", "Selected", "Paper's drop-out order"], entries)
    answer = ranking_answer(found, archive.nouns)
    if len(table) > MOST_ROWS:
        answer += f" The first {MOST_ROWS} of {len(table)} groups are drawn."
    numbers = table[[*importance.COLUMNS, "group", "in_model", "verdict"]]
    return Chart("In detail: what is lost without each single input?", answer, drawn, numbers)


def _drop_out(place: float, mu: float) -> str:
    return f"{place:.0f} (μ = {mu:.3g})" if np.isfinite(mu) else "never enters"


def ranking_answer(found: Ranking, nouns: Nouns) -> str:
    if not found.skill.low > 0:
        return NO_SKILL.format(nouns.cases)
    needed = found.groups[found.groups["verdict"] == NEEDED]
    caveat = (
        "A small loss does not make an input useless: if two say the same thing, either can be "
        "left out at little cost."
    )
    if needed.empty:
        return f"No single input is clearly needed. {caveat}"
    losses = [
        f"“{name}” ({100 * loss / found.climatology:.1f} points)"
        for name, loss in zip(needed["group"][:3], needed["loss"][:3], strict=True)
    ]
    losses += [f"{len(needed) - 3} more"] * (len(needed) > 3)
    each = "it" if len(needed) == 1 else "each"
    return (
        f"The other inputs cannot replace {joined(losses)}. The brackets give the skill that is "
        f"lost without {each}. {caveat}"
    )
