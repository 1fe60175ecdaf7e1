"""Importance's first question, where the skill comes from: its chart and its sentence."""

import math
import shlex
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from logitcore.answers.answer import Answer, Term
from logitcore.answers.importance.parts import POINTS, caption_of, ends, with_interval
from logitcore.answers.importance.rounding import in_points, whole_points, written
from logitcore.archives import Archive
from logitcore.drawing.palette import GREY, colour
from logitcore.drawing.table_chart import Cell, Column, Row, table_chart
from logitcore.inputs.variable_groups import about
from logitcore.studies.importance.contributions import (
    ENSEMBLE,
    INTERCEPT,
    OTHER,
    POOLED,
    RUN,
    Contributions,
    Share,
)
from logitcore.studies.importance.similar_variables import Alike, shared_kind
from logitcore.validation.intervals import Estimate
from logitcore.words import Nouns, joined, listed, points, span

QUESTION = "Where does the skill come from?"
COLUMNS = [
    Column("Points of skill", width=1.2),
    Column("Contribution", "bar", "its fair share, with the 95\u00a0% interval"),
    Column("Alone", "bar", "if it were the only input"),
    Column("Unique", "bar", "lost if it is left out"),
]
PART_NAMES = {RUN: "single run", ENSEMBLE: "ensemble", OTHER: "other columns"}
MOST_NAMED = 3
NUMERALS = dict(enumerate(["Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine"], 2))
LITTLE = 0.1  # of the skill that similar variables have together


def answer(archive: Archive, found: Contributions) -> Answer:
    """A row for each variable and part, and one for their sum."""
    rows, whole = [], whole_points(found)
    for variable in found.summands:
        shade = shade_of(archive, found, variable)
        rows.append(Row([Cell(variable.label), *_bars(variable, whole)], shade, "main"))
        rows += [Row([Cell(part_name(p)), *_bars(p, whole)], shade, "part") for p in variable.parts]
    total = _bar(found.skill, in_points(found.skill.value))
    rows.append(Row([Cell("All inputs"), total], GREY, "total"))
    return Answer(
        QUESTION,
        sentence(found, archive),
        table_chart(COLUMNS, rows),
        pd.DataFrame(records(found)),
        caption_of(archive, found.basis),
        _fine_print(found, archive.nouns),
    )


def shade_of(archive: Archive, found: Contributions, share: Share) -> str:
    """The colour of a share's row."""
    if share.variable in (POOLED, INTERCEPT):
        return GREY
    return colour(about(archive, share.variable, found.basis.groups))


def records(found: Contributions) -> list[dict[str, Any]]:
    """The chart's rows, for a table. `Inputs` is quoted for a shell."""
    rows = [
        {"Variable": share.label, "Part": part_name(share)}
        | with_interval("Contribution", share.contribution)
        | {f"Alone, {POINTS}": 100 * share.alone}
        | with_interval("Unique", share.unique)
        | {"Inputs": shlex.join(found.inputs[j].name for j in share.columns)}
        for variable in found.summands
        for share in (variable, *variable.parts)
    ]
    total = {"Variable": "All inputs", "Part": "", "Inputs": ""}
    return [*rows, total | with_interval("Contribution", found.skill)]


def part_name(part: Share) -> str:
    """Such as "single run", or a forecast model's name."""
    return PART_NAMES.get(part.part, part.part)


def sentence(found: Contributions, archive: Archive) -> str:
    """Who leads, who else clearly helps, and whether the leader's parts need each other."""
    skill, leaders, nouns, against = found.skill, found.leaders, archive.nouns, found.basis.against
    if found.basis.reference and not found.is_shared:
        return (
            f"The model does no better than {found.basis.reference.phrase}, so there is nothing to "
            f"share out: its skill is {points(skill.value)} ({span(skill.low, skill.high)})."
        )
    if not skill.low > 0:
        return (
            f"These {nouns.cases} show no clear skill{against} to share out: it is "
            f"{points(skill.value)} ({span(skill.low, skill.high)})."
        )
    whole, total = whole_points(found), f"{_count(skill.value)} of skill{against}"
    alike = [one for one in found.variables if found.alike and one.variable in found.alike.rows]
    if found.alike and any(share.helps for share in alike):
        opening = f"{_alike_named(found.alike, alike, archive)} share"
        parts = _split(found, alike, opening), _about_alike(found.alike, archive)
        return " ".join(filter(None, [*parts, _needed(found, alike)]))
    if len(leaders) > 1 and not any(share.helps for share in leaders):
        return f"Together the inputs give {total}, but these {nouns.cases} cannot tell from which."
    if len(leaders) > 1:
        return (
            f"Of the {total}, the largest shares go to {_with_points(leaders, whole)}. These "
            f"{nouns.cases} cannot tell which of them comes first."
        )
    said = _split(found, leaders, f"{leaders[0].label} gives")
    return " ".join(filter(None, [said, _about_leader(leaders[0], nouns), _needed(found, leaders)]))


def _split(found: Contributions, first: Sequence[Share], opening: str) -> str:
    """What the `first` give, and who else helps. Its numbers are the chart's."""
    whole, total = whole_points(found), round(100 * found.skill.value)
    others = [share for share in found.summands if share not in first]
    helpers = [share for share in others if share.helps]
    needed = [share for share in others if share in found.irreplaceable]
    size = sum(whole[share] for share in first)
    excess = size + sum(whole[share] for share in helpers) - total
    if size < total:
        amount = f"{written(size)} of the {_count(total / 100)}"
    else:
        every = "nearly all" if needed else "all"
        amount = _count(size / 100) if excess > 0 else f"{every} {_count(total / 100)}"
    said = f"{opening} {amount} of skill{found.basis.against}"
    if helpers:
        said += f", and more comes from {_with_points(helpers, whole)}"
    if others and not helpers and not needed:
        said += "; nothing else clearly helps"
    return f"{said}. The rest cost {excess}, which leaves {total}." if excess > 0 else f"{said}."


def _needed(found: Contributions, first: Sequence[Share]) -> str:
    """On the other variables that the model clearly needs, however small their shares."""
    if not (needed := [one for one in found.irreplaceable if one not in first]):
        return ""
    losses = [f"{one.label} ({_count(one.unique.value)} lost without it)" for one in needed]
    return f"The other inputs cannot replace {joined(losses)}."


def _alike_named(alike: Alike, shares: Sequence[Share], archive: Archive) -> str:
    """Such as "Four temperature forecasts", with their names or their group's."""
    count, kind = len(alike.alone), shared_kind(archive, list(alike.alone))
    things = f"{kind} forecasts" if kind else "variables"
    names = [share.label for share in shares]
    which = f"the group “{names[0]}”" if len(names) == 1 else listed(names, 5)
    return f"{NUMERALS.get(count, count)} {things} ({which})"


def _about_alike(alike: Alike, archive: Archive) -> str:
    name, best = max(alike.alone.items(), key=lambda entry: entry[1])
    figures = (
        f"{archive.about(name).label} alone would give {_count(best)}, and together they would "
        f"give {in_points(alike.together)}"
    )
    if alike.together - best <= LITTLE * alike.together:
        return f"They say nearly the same, so the others add little to the best of them: {figures}."
    return f"They say much the same, but their differences count: {figures}."


def _fine_print(found: Contributions, nouns: Nouns) -> list[str | Term]:
    reference = found.basis.reference
    beaten = f"always forecasting the average ({nouns.reference})"
    floor = []
    if reference:
        beaten = reference.phrase
        floor = [
            f"{reference.meaning} A combination that does worse than it counts as 0, also under "
            "Alone. Otherwise a useless variable would take the blame for the reference's skill."
        ]
    return [
        Term(
            "A point of skill",
            f"means a score that is 1 % better than that of {beaten}, on {nouns.cases} that the "
            "model did not learn from. To share the points out, the model is fitted again on each "
            "combination of variables, with the same penalty λ.",
        ),
        *floor,
        Term(
            "Contribution",
            "is what a variable adds, averaged over every order in which the variables could join "
            "the model (its Shapley value). Contributions add up to the skill, and those of a "
            "variable's parts, such as its single run and its ensemble, add up to the variable's "
            "(Owen's value). They are rounded up or down so that the whole points add up too.",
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
            f"Of its sources, {part_name(best)} alone would give {_count(best.alone)}, and "
            "none clearly adds to the others."
        )
    if leader.alone > leader.contribution.high:
        return f"Alone it would give {in_points(leader.alone)}, since the others partly repeat it."
    return ""


def _run_and_ensemble(weak: Share, strong: Share, nouns: Nouns) -> str:
    """`weak` is the part with less that is unique to it."""
    lesser, greater = part_name(weak), part_name(strong)
    adds = f"{greater} adds {_count(strong.unique.value)} to the {lesser}"
    if weak.is_needed:
        return f"Its {adds}, and the {lesser} {in_points(weak.unique.value)} to the {greater}."
    if weak.is_dispensable:
        return (
            f"Its {lesser} alone would give {_count(weak.alone)}, but adds next to nothing to the "
            f"{greater}."
        )
    if strong.is_needed:
        return f"Its {adds}; these {nouns.cases} cannot tell whether the {lesser} is needed too."
    return f"These {nouns.cases} cannot tell whether it takes both its single run and its ensemble."


def _count(skill: float) -> str:
    return "1 point" if in_points(skill) == "1" else f"{in_points(skill)} points"


def _with_points(shares: Sequence[Share], whole: Mapping[Share, int]) -> str:
    largest = sorted(shares, key=lambda share: -share.contribution.value)[:MOST_NAMED]
    named = [f"{_name(share)} ({written(whole[share])})" for share in shares if share in largest]
    if rest := len(shares) - len(named):
        named.append("1 other" if rest == 1 else f"{rest} others")
    return joined(named)


def _name(share: Share) -> str:
    return "the event's frequency" if share.variable == INTERCEPT else share.label


def _bars(share: Share, whole: Mapping[Share, int]) -> list[Cell]:
    none = Cell(number="–")
    return [
        _bar(share.contribution, written(whole[share])) if share in whole else none,
        *(
            none if math.isnan(x) else Cell(number=in_points(x), value=100 * x)
            for x in (share.alone, share.unique.value)
        ),
    ]


def _bar(estimate: Estimate, number: str) -> Cell:
    value, low, high = (100 * x for x in estimate)
    return Cell(number=f"{number} ({ends(estimate)})", value=value, interval=(low, high))
