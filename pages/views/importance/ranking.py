"""The charts of the Importance page, and the sentences that read them."""

import numpy as np
import pandas as pd

from logitcore.archives import Archive
from logitcore.inputs.setup import Setup
from logitcore.studies import importance
from logitcore.studies.importance import Ranking
from logitcore.studies.importance.group_ranking import NEEDED, REPLACEABLE, SLIGHT, UNCLEAR
from logitcore.validation.refits import HALVES
from logitcore.validation.tuning import Tuning
from logitcore.words import Nouns
from pages.drawing.charts import Chart
from pages.drawing.html_charts import Entry, forest_plot
from pages.drawing.palette import colour
from pages.shell import bound

MOST_ROWS = 15
LOSSES = ["loss", "loss_low", "loss_high"]
LOST = "Points of skill lost (95 % interval)"
NO_SKILL = "Together the inputs show no clear skill on unseen {}, so the order may be chance."
KEY = (
    "A rank tells what cannot be replaced: inputs that stand in for each other all rank low. "
    "Where a loss could be luck, groups rank by how often they are selected. A hollow dot is not "
    "in the model; ≈ joins near-duplicates. The paper's order, 1 for the last to drop out as μ "
    "falls, favours what is most correlated with the event, needed or not."
)


def method(nouns: Nouns) -> str:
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
        f"- **Selected** is the share of {HALVES} halves of the {days} whose fit uses the group."
    )


def ranked(archive: Archive, setup: Setup, tuning: Tuning) -> Ranking:
    return importance.ranking(bound.refits(archive, setup, tuning), setup)


def ranking(archive: Archive, found: Ranking) -> Chart:
    table = found.groups
    place = table["drop_out_mu"].rank(method="min")
    entries = [
        _entry(found, row, colour(archive.about(row["variable"])), archive.nouns)._replace(
            name=f"{row['rank']}. {row['group']}",
            share=row["selected"],
            note=_drop_out(at, row["drop_out_mu"]),
        )
        for at, (_, row) in zip(place, table.head(MOST_ROWS).iterrows(), strict=False)
    ]
    drawn = forest_plot(["Inputs", LOST, "Verdict", "Selected", "Paper's drop-out order"], entries)
    answer = ranking_answer(found, archive.nouns)
    if len(table) > MOST_ROWS:
        answer += f" The first {MOST_ROWS} of {len(table)} groups are drawn."
    numbers = table[[*importance.COLUMNS, "group", "in_model", "verdict"]]
    return Chart("Which inputs matter, and how sure is that?", answer, drawn, numbers)


def _drop_out(place: float, mu: float) -> str:
    return f"{place:.0f} (μ = {mu:.3g})" if np.isfinite(mu) else "never enters"


def ranking_answer(found: Ranking, nouns: Nouns) -> str:
    if not found.skill.low > 0:
        return NO_SKILL.format(nouns.cases)
    return verdicts(found, found.groups, nouns)


def verdicts(found: Ranking, table: pd.DataFrame, nouns: Nouns) -> str:
    needed, spare, unclear = (table[table["verdict"] == v] for v in (NEEDED, REPLACEABLE, UNCLEAR))
    sentences = [f"Clearly needed: {_with_losses(found, needed)}."] if len(needed) else []
    if len(unclear):
        sentences.append(
            f"Too few {nouns.cases} to tell whether {_some(unclear, table)} is needed."
        )
    if len(spare):
        sentences.append(
            f"Leave out {_some(spare, table)}, and the others can stand in: less than "
            f"{100 * SLIGHT:.0f} points of skill are lost."
        )
    return " ".join(sentences)


def _entry(found: Ranking, row: pd.Series, shade: str, nouns: Nouns) -> Entry:
    points = tuple(100 * row[LOSSES] / found.climatology)
    verdict = row["verdict"].replace("days", nouns.cases)
    return Entry(row["group"], shade, points, not row["in_model"], verdict)


def _with_losses(found: Ranking, table: pd.DataFrame) -> str:
    losses = [
        f"{_quoted(name)} ({100 * loss / found.climatology:.1f} points of skill)"
        for name, loss in zip(table["group"][:3], table["loss"][:3], strict=True)
    ]
    return ", ".join(losses) + (f" and {len(table) - 3} more" if len(table) > 3 else "")


def _some(part: pd.DataFrame, table: pd.DataFrame) -> str:
    if len(part) <= 2:
        return " or ".join(map(_quoted, part["group"]))
    if len(part) == len(table):
        return "any single group"
    return f"{_quoted(part['group'].iloc[0])} or any one of {len(part) - 1} others"


def _quoted(name: str) -> str:
    return f"“{name}”"
