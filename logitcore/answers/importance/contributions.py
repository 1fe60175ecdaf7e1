"""Importance's first question, where the skill comes from: its chart and its sentence."""

import shlex
from collections.abc import Sequence
from typing import Any

import pandas as pd

from logitcore.answers.answer import Answer, Term
from logitcore.answers.importance.parts import POINTS, caption_of, with_interval
from logitcore.archives import Archive
from logitcore.drawing.palette import GREY, colour
from logitcore.drawing.table_chart import Cell, Column, Row, table_chart
from logitcore.studies.importance.contributions import (
    ENSEMBLE,
    OTHER,
    POOLED,
    RUN,
    Contributions,
    Share,
)
from logitcore.validation.intervals import Estimate
from logitcore.words import Nouns, joined, points

QUESTION = "Where does the skill come from?"
COLUMNS = [
    Column("Points of skill", width=1.2),
    Column("Contribution", "bar", "its fair share, with the 95\u00a0% interval"),
    Column("Alone", "bar", "if it were the only input"),
    Column("Unique", "bar", "lost if it is left out"),
]
PART_NAMES = {RUN: "single run", ENSEMBLE: "ensemble", OTHER: "other columns"}
MOST_NAMED = 3


def answer(archive: Archive, found: Contributions) -> Answer:
    """A row for each variable and part, and one for their sum."""
    rows = []
    for variable in found.variables:
        shade = GREY if variable.variable == POOLED else colour(archive.about(variable.variable))
        rows.append(Row([Cell(variable.label), *_bars(variable)], shade, "main"))
        rows += [Row([Cell(part_name(p)), *_bars(p)], shade, "part") for p in variable.parts]
    rows.append(Row([Cell("All inputs"), _bar(found.skill)], GREY, "total"))
    return Answer(
        QUESTION,
        sentence(found, archive.nouns),
        table_chart(COLUMNS, rows),
        pd.DataFrame(records(found)),
        caption_of(archive, found.basis),
        _fine_print(archive.nouns),
    )


def records(found: Contributions) -> list[dict[str, Any]]:
    """The chart's rows, for a table. `Inputs` is quoted for a shell."""
    rows = [
        {"Variable": share.label, "Part": part_name(share)}
        | with_interval("Contribution", share.contribution)
        | {f"Alone, {POINTS}": 100 * share.alone}
        | with_interval("Unique", share.unique)
        | {"Inputs": shlex.join(found.inputs[j].name for j in share.columns)}
        for variable in found.variables
        for share in (variable, *variable.parts)
    ]
    total = {"Variable": "All inputs", "Part": "", "Inputs": ""}
    return [*rows, total | with_interval("Contribution", found.skill)]


def part_name(part: Share) -> str:
    """Such as "single run", or a forecast model's name."""
    return PART_NAMES.get(part.part, part.part)


def sentence(found: Contributions, nouns: Nouns) -> str:
    """Who leads, who else clearly helps, and whether the leader's parts need each other."""
    skill, leaders = found.skill, found.leaders
    if not skill.low > 0:
        return (
            f"These {nouns.cases} show no clear skill to share out: it is {points(skill.value)}, "
            f"and could be anything from {points(skill.low)} to {points(skill.high)}."
        )
    total = f"{_number(skill.value)} points of skill"
    if len(leaders) > 1 and not any(share.helps for share in leaders):
        return f"Together the inputs give {total}, but these {nouns.cases} cannot tell from which."
    if len(leaders) > 1:
        return (
            f"Of the {total}, the largest shares go to {_with_points(leaders)}. These "
            f"{nouns.cases} cannot tell which of them comes first."
        )
    leader, *others = found.variables
    size = _number(min(leader.contribution.value, skill.value))
    amount = "all" if size == _number(skill.value) else f"{size} of the"
    said = f"{leader.label} gives {amount} {total}"
    if helpers := [share for share in others if share.helps]:
        said += f", and more comes from {_with_points(helpers)}"
    elif others:
        said += "; nothing else clearly helps"
    return f"{said}. {_about_leader(leader, nouns)}".strip()


def _fine_print(nouns: Nouns) -> list[str | Term]:
    return [
        Term(
            "A point of skill",
            "means a score that is 1 % better than that of always forecasting the average "
            f"({nouns.reference}), on {nouns.cases} that the model did not learn from. To share "
            "the points out, the model is fitted again on each combination of variables, with the "
            "same penalty λ.",
        ),
        Term(
            "Contribution",
            "is what a variable adds, averaged over every order in which the variables could join "
            "the model (its Shapley value). Contributions add up to the skill, and those of a "
            "variable's parts, such as its single run and its ensemble, add up to the variable's "
            "(Owen's value).",
        ),
        Term(
            "Alone and unique",
            "tell what lies behind a contribution. An input that is good alone and has nothing "
            "unique can be replaced by the others. Two such inputs may stand in for each other, so "
            "leave out only one at a time.",
        ),
        f"The rows are sorted by size only where these {nouns.cases} can tell the sizes apart. A "
        "value below 0 means that the input added more noise than information.",
    ]


def _about_leader(leader: Share, nouns: Nouns) -> str:
    if {part.part for part in leader.parts} == {RUN, ENSEMBLE}:
        weak, strong = sorted(leader.parts, key=lambda part: part.unique.value)
        return _run_and_ensemble(weak, strong, nouns)
    if needed := [part_name(part) for part in leader.parts if part.is_needed]:
        return f"Of its sources, the others cannot replace {joined(needed)}."
    if leader.parts:
        best = max(leader.parts, key=lambda part: part.alone)
        return (
            f"Of its sources, {part_name(best)} alone would give {_number(best.alone)} points, and "
            "none clearly adds to the others."
        )
    if leader.alone > leader.contribution.high:
        return f"Alone it would give {_number(leader.alone)}, since the others partly repeat it."
    return ""


def _run_and_ensemble(weak: Share, strong: Share, nouns: Nouns) -> str:
    """`weak` is the part with less that is unique to it."""
    lesser, greater = part_name(weak), part_name(strong)
    adds = f"{greater} adds {_count(strong.unique.value)} to the {lesser}"
    if weak.is_needed:
        return f"Its {adds}, and the {lesser} {_number(weak.unique.value)} to the {greater}."
    if weak.is_dispensable:
        return (
            f"Its {lesser} alone would give {_count(weak.alone)}, but adds next to nothing to the "
            f"{greater}."
        )
    if strong.is_needed:
        return f"Its {adds}; these {nouns.cases} cannot tell whether the {lesser} is needed too."
    return f"These {nouns.cases} cannot tell whether it takes both its single run and its ensemble."


def _count(skill: float) -> str:
    return f"{_number(skill)} point{'s' * (_number(skill) != '1')}"


def _with_points(shares: Sequence[Share]) -> str:
    largest = sorted(shares, key=lambda share: -share.contribution.value)[:MOST_NAMED]
    named = [f"{s.label} ({_number(s.contribution.value)})" for s in shares if s in largest]
    rest = len(shares) - len(named)
    return joined(named + [f"{rest} other{'s' * (rest > 1)}"] * bool(rest))


def _bars(share: Share) -> list[Cell]:
    return [
        _bar(share.contribution),
        *(Cell(number=_number(x), value=100 * x) for x in (share.alone, share.unique.value)),
    ]


def _bar(estimate: Estimate) -> Cell:
    value, low, high = estimate
    text = f"{_number(value)} ({_number(low)} to {_number(high)})"
    return Cell(number=text, value=100 * value, interval=(100 * low, 100 * high))


def _number(skill: float) -> str:
    return points(skill, "")
