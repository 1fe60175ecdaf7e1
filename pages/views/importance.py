"""The charts of the Importance page, and the sentences that read them."""

import threading

import numpy as np
import pandas as pd

from logitcore.archives import Archive
from logitcore.fitting import Path, lasso_path
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.studies import importance
from logitcore.studies.importance import Ranking
from logitcore.studies.importance.ranks import NEEDED, REPLACEABLE, SLIGHT, UNCLEAR
from logitcore.validation.refits import HALVES
from logitcore.words import Nouns, listed
from pages.drawing.charts import Chart
from pages.drawing.html_charts import Entry, forest_plot, heat_map
from pages.drawing.palette import GREY, colour

_ONE_RANKING = threading.Lock()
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


def method(found: Ranking, nouns: Nouns) -> str:
    days = nouns.cases
    return (
        "- **A group** holds an input's square, root and fellow members, and whatever correlates "
        f"with it above {importance.NEAR_DUPLICATE}.\n"
        f"- **The loss.** The lasso is fitted again without the group and scored by {found.method}"
        f", at the bound that suits unseen {days} best, whatever is set on Explore. A group that "
        "others can stand in for loses little, however well it forecasts alone.\n"
        "- **Needed** takes an interval above 0, and more than the luckiest useless group would "
        "show.\n"
        f"- **The others can stand in** takes an interval below {100 * SLIGHT:.0f} points, and "
        f"enough {days} to have seen such a loss. It holds for one group at a time.\n"
        f"- **Selected** is the share of {HALVES} halves of the {days} whose fit uses the group."
    )


def ranked(archive: Archive, setup: Setup, wholes: bool) -> Ranking:
    """One at a time: two threads of such small fits fight over the GIL, and take twice as long."""
    with _ONE_RANKING:
        return importance.ranking(archive, setup, wholes)


def whole_path(archive: Archive, setup: Setup) -> Path:
    cases = select_cases(archive, setup)
    return lasso_path(cases.X, cases.y)


def ranking(archive: Archive, found: Ranking, path: Path | None) -> Chart:
    """Until there is a path, the paper's order is left open."""
    table = found.beside(path) if path else found.groups.assign(drop_out_mu=np.nan)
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
    if np.isnan(mu):
        return "…"
    return f"{place:.0f} (μ = {mu:.3g})" if np.isfinite(mu) else "never enters"


def ranking_answer(found: Ranking, nouns: Nouns) -> str:
    if not found.skilful:
        return NO_SKILL.format(nouns.cases)
    needed = [set(c) for c in found.groups["columns"][found.groups["verdict"] == NEEDED]]
    # Inputs that stand in for one another all rank low, even if little is left without them.
    hidden = [not any(group & set(c) for group in needed) for c in found.wholes["columns"]]
    together = found.wholes[(found.wholes["verdict"] == NEEDED) & np.array(hidden, dtype=bool)]
    answer = verdicts(found, found.groups, nouns)
    if len(together):
        return f"Clearly needed as a whole: {_with_losses(found, together)}. {answer}"
    return answer if needed else f"Together the inputs have clear skill. {answer}"


def wholes(archive: Archive, found: Ranking) -> Chart:
    shown = found.wholes.head(MOST_ROWS)
    variables = map(archive.about, (*archive.variables, "season"))
    shades = {about.label: colour(about) for about in variables}
    nouns = archive.nouns
    entries = [_entry(found, r, shades.get(r["group"], GREY), nouns) for _, r in shown.iterrows()]
    drawn = forest_plot(["Left out", LOST, "Verdict"], entries)
    numbers = found.wholes[["group", *LOSSES, "verdict"]].rename(columns={"group": "left_out"})
    answer = verdicts(found, found.wholes, nouns) if found.skilful else NO_SKILL.format(nouns.cases)
    return Chart("What would we lose without it?", answer, drawn, numbers)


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


def over_leads(rankings: list[Ranking]) -> Chart:
    leads: dict[str, list[int]] = {}
    for found in filter(_leader, rankings):
        leads.setdefault(_leader(found), []).append(found.groups["lead_h"][0])
    spells = [
        f"{_quoted(name)} at " + ("every lead" if len(at) == len(rankings) else f"{listed(at)} h")
        for name, at in leads.items()
    ]
    answer = "At no lead time is the first group clearly needed, so the order may be chance."
    if spells:
        answer = f"First, and clearly needed: {'; '.join(spells[:4])}{'; …' * (len(spells) > 4)}."
        if not all(map(_leader, rankings)):
            answer += " At the other leads the first is not clearly needed."
    return _map(
        "Does the ranking change with lead time?", answer, rankings, "lead_h", "Rank by lead, h"
    )


def over_stations(rankings: list[Ranking]) -> Chart:
    leaders = pd.Series(list(filter(None, map(_leader, rankings)))).value_counts()
    answer = f"At none of {len(rankings)} stations is the first group clearly needed."
    if len(leaders):
        answer = (
            f"{_quoted(leaders.index[0])} is first, and clearly needed, at {leaders.iloc[0]} of "
            f"{len(rankings)} stations."
        )
    lead = rankings[0].groups["lead_h"][0]
    title = f"Rank by station, at {lead} h" if lead else "Station"
    return _map("Is it the same at other stations?", answer, rankings, "station", title)


def _entry(found: Ranking, row: pd.Series, shade: str, nouns: Nouns) -> Entry:
    points = tuple(100 * row[LOSSES] / found.climatology)
    verdict = row["verdict"].replace("days", nouns.cases)
    return Entry(row["group"], shade, points, not row["in_model"], verdict)


def _map(question: str, answer: str, rankings: list[Ranking], across: str, title: str) -> Chart:
    """A row for each quantity, because what is a near-duplicate differs from place to place."""
    table = pd.concat([found.groups for found in rankings], ignore_index=True)
    cells = table.explode("quantities", ignore_index=True).drop_duplicates(["quantities", across])
    cells["rank"] = cells["rank"].where(cells["in_model"])
    marks = np.where(cells["verdict"] == NEEDED, "{:.0f} ●", "{:.0f}")
    cells["text"] = [
        mark.format(rank).replace("nan", "–")
        for mark, rank in zip(marks, cells["rank"], strict=True)
    ]
    ranks, text = (
        cells.pivot(index="quantities", columns=across, values=name) for name in ("rank", "text")
    )
    rows = (1 / ranks).sum(axis=1).sort_values(ascending=False, kind="stable").index[:MOST_ROWS]
    key = "1 is the hardest to replace, ● needed, – not in the model. Near-duplicates share a rank."
    drawn = heat_map(f"{title}. {key}", text.loc[rows].fillna(""), (ranks**-0.5).fillna(0))
    return Chart(question, answer, drawn, table[[*importance.COLUMNS[:-1], "group", "verdict"]])


def _leader(found: Ranking) -> str:
    first = found.groups.iloc[0]
    return first["group"] if first["verdict"] == NEEDED else ""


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
