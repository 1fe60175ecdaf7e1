"""Importance's detail: what is lost without each group of near-duplicate inputs."""

import numpy as np

from logitcore.archives import Archive
from logitcore.inputs.setup import Setup
from logitcore.studies import importance
from logitcore.studies.importance import Ranking
from logitcore.studies.importance.group_ranking import NEEDED, SLIGHT, UNCLEAR
from logitcore.validation.refits import HALVES
from logitcore.validation.tuning import Tuning
from logitcore.words import Nouns, joined
from pages.drawing.charts import Chart
from pages.drawing.html_charts import Entry, forest_plot
from pages.drawing.palette import colour
from pages.shell import bound

MOST_ROWS = 15
LOSSES = ["loss", "loss_low", "loss_high"]
LOST = "Points of skill lost (95 % interval)"
NO_SKILL = "Together the inputs show no clear skill on unseen {}, so the order may be chance."


def method(nouns: Nouns) -> str:
    """How the table is made and read, as Markdown."""
    days = nouns.cases
    return (
        "- **A group** holds an input's square, root and fellow members, and whatever correlates "
        f"with it above {importance.NEAR_DUPLICATE}.\n"
        "- **The loss.** The model is fitted again without the group, at the same penalty λ. A "
        "group that others can stand in for loses little, however well it forecasts alone.\n"
        "- **Needed** takes an interval above 0, and more than the luckiest useless group would "
        "show.\n"
        f"- **The others can stand in** takes an interval below {100 * SLIGHT:.0f} points, and "
        f"enough {days} to have seen such a loss. It holds for one group at a time.\n"
        f"- **Selected** is the share of {HALVES} halves of the {days} whose fit uses the group.\n"
        "- **The paper's order** gives 1 to the last input to drop out as μ falls. It favours what "
        "is most correlated with the event, needed or not.\n"
        "- A hollow dot is not in the model, and ≈ joins near-duplicates."
    )


def ranked(archive: Archive, setup: Setup, tuning: Tuning) -> Ranking:
    """The ranking for the shared model of this set-up, for `jobs.cached`."""
    return importance.ranking(bound.refits(archive, setup, tuning), setup)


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
    caveat = "Inputs that stand in for each other all lose little here, however good they are."
    if needed.empty:
        return f"No single input is clearly needed. {caveat}"
    losses = [
        f"“{name}” ({100 * loss / found.climatology:.1f} points)"
        for name, loss in zip(needed["group"][:3], needed["loss"][:3], strict=True)
    ]
    losses += [f"{len(needed) - 3} more"] * (len(needed) > 3)
    return f"The other inputs cannot replace {joined(losses)}. {caveat}"
