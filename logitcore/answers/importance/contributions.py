"""Importance's first question, where the skill comes from: its chart and its sentence."""

from collections.abc import Sequence

from logitcore.archives import Archive
from logitcore.drawing.bar_table import Bar, Row, bar_table
from logitcore.drawing.charts import Chart
from logitcore.drawing.palette import GREY, colour
from logitcore.inputs.setup import Setup
from logitcore.studies import shared_model
from logitcore.studies.importance.contributions import (
    ENSEMBLE,
    OTHER,
    POOLED,
    RUN,
    Contributions,
    Share,
    contributions,
)
from logitcore.validation.intervals import Estimate
from logitcore.validation.tuning import Tuning
from logitcore.words import Nouns, joined, points

QUESTION = "Where does the skill come from?"
HEADINGS = [
    ("Points of skill", ""),
    ("Contribution", "its fair share, with the 95\u00a0% interval"),
    ("Alone", "if it were the only input"),
    ("Unique", "lost if it is left out"),
]
PART_NAMES = {RUN: "single run", ENSEMBLE: "ensemble", OTHER: "other columns"}
MOST_NAMED = 3


def contributions_of(
    archive: Archive, setup: Setup, tuning: Tuning, rough: bool = False
) -> Contributions:
    """The contributions to the shared model of this set-up, for `cached`."""
    return contributions(archive, setup, shared_model.refits(archive, setup, tuning), rough)


def chart(archive: Archive, found: Contributions) -> Chart:
    """A row for each variable and part, and one for their sum."""
    rows = []
    for variable in found.variables:
        shade = GREY if variable.variable == POOLED else colour(archive.about(variable.variable))
        rows.append(Row(variable.label, shade, _bars(variable)))
        rows += [Row(part_name(part), shade, _bars(part), "part") for part in variable.parts]
    rows.append(Row("All inputs", GREY, [_bar(found.skill)], "total"))
    return Chart(
        QUESTION, answer(found, archive.nouns), bar_table(HEADINGS, rows), found.to_frame()
    )


def part_name(part: Share) -> str:
    """Such as "single run", or a forecast model's name."""
    return PART_NAMES.get(part.part, part.part)


def answer(found: Contributions, nouns: Nouns) -> str:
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


def method(nouns: Nouns) -> str:
    """How the three numbers are made, as Markdown."""
    return (
        "- **A point of skill** means a score that is 1 % better than that of always forecasting "
        f"the average ({nouns.reference}), on {nouns.cases} that the model did not learn from. To "
        "share the points out, the model is fitted again on each combination of variables, with "
        "the same penalty λ.\n"
        "- **Contribution** is what a variable adds, averaged over every order in which the "
        "variables could join the model (its Shapley value). Contributions add up to the skill, "
        "and those of a variable's parts, such as its single run and its ensemble, add up to the "
        "variable's (Owen's value).\n"
        "- **Alone** and **unique** tell what lies behind a contribution. An input that is good "
        "alone and has nothing unique can be replaced by the others. Two such inputs may stand in "
        "for each other, so leave out only one at a time.\n"
        f"- The rows are sorted by size only where these {nouns.cases} can tell the sizes apart. "
        "A value below 0 means that the input added more noise than information."
    )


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


def _bars(share: Share) -> list[Bar]:
    return [
        _bar(share.contribution),
        *(Bar(100 * x, _number(x)) for x in (share.alone, share.unique.value)),
    ]


def _bar(estimate: Estimate) -> Bar:
    value, low, high = estimate
    text = f"{_number(value)} ({_number(low)} to {_number(high)})"
    return Bar(100 * value, text, (100 * low, 100 * high))


def _number(skill: float) -> str:
    return points(skill, "")
