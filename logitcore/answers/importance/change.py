"""Importance's third question, whether the contributions change: its chart, table and caption."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from logitcore.answers.answer import Answer, Term
from logitcore.answers.caption import caption
from logitcore.answers.importance.change_sentences import (
    NOUNS,
    Comparison,
    Results,
    row_shares,
    sentence,
    source_name,
    sources_in,
)
from logitcore.answers.importance.contributions import part_name, records, shade_of
from logitcore.answers.importance.parts import (
    caption_of,
    ends,
    ends_in_tenths,
    in_tenths,
    with_interval,
)
from logitcore.answers.importance.rounding import in_points, whole_points, written
from logitcore.archives import Archive
from logitcore.drawing import table_chart as drawn
from logitcore.drawing.palette import GREY
from logitcore.drawing.table_chart import Cell, Row
from logitcore.inputs.setup import Setup
from logitcore.inputs.variable_groups import Groups
from logitcore.studies.cache import cached
from logitcore.studies.importance.change import Column, Over, comparisons
from logitcore.validation.intervals import Estimate
from logitcore.validation.measure import USUAL_MEASURE, Measure

FINE_PRINT = (
    Term(
        "Each column",
        "has its own model, whose skill is shared out as in the first chart. The framed column is "
        "that first chart, and the small numbers are 95 % intervals. With many inputs the other "
        "columns are computed more roughly, so their numbers may change a little when one of them "
        "is studied on its own.",
    ),
    Term(
        "Lost without",
        "is the skill that goes when the model is fitted again without one source of forecasts: "
        "the single run, the ensemble or a weather model, for all variables at once.",
    ),
    Term(
        "A source is needed",
        "if the whole interval of that loss lies above 0. It can go if the loss is under 1 point, "
        "and the whole interval is under 2 points and under half the skill. That holds for "
        "dropping one source, not several at once.",
    ),
    Term(
        "A difference",
        "between columns is named only if it is clearly more than chance. Where two columns share "
        "their days, they are compared day by day, so their intervals may overlap. The more pairs "
        "are compared, the wider the gap must be (Bonferroni's rule). Of a column without clear "
        "skill, only the skill is compared.",
    ),
    "Each column's skill is measured against the reference for that column's own event and days.",
)


def offered(
    archive: Archive, setup: Setup, measure: Measure = USUAL_MEASURE, groups: Groups = ()
) -> dict[Over, Comparison]:
    """The comparisons that apply to this data."""
    found = cached(comparisons, archive, setup)
    return {
        over: Comparison(archive, setup, over, setups, measure, groups)
        for over, setups in found.items()
    }


def answer(comparison: Comparison, results: Results) -> Answer:
    """A column for each set-up. The sentence waits until all have a result."""
    shown = comparison.shown
    columns = {one: found for one in shown if isinstance(found := results.get(one), Column)}
    return Answer(
        f"Does it change with the {NOUNS[comparison.over]}?",
        sentence(comparison, results)
        if len(results) == len(shown)
        else f"Fitting: {len(results)} of {len(shown)} columns are ready.",
        _figure(comparison, results, columns),
        _table(comparison, columns),
        _caption(comparison, columns),
        FINE_PRINT,
    )


def _figure(comparison: Comparison, results: Results, columns: Mapping[Setup, Column]) -> str:
    gaps = {one: Cell(number="–" if one in results else "…") for one in comparison.shown}
    lacking = [one for one in results if one not in columns and comparison.lacks_reference(one)]

    def cells(name: str, known: Mapping[Setup, Cell]) -> list[Cell]:
        return [Cell(name), *(known.get(one, gap) for one, gap in gaps.items())]

    rows, shares = [], {one: column.shares for one, column in columns.items()}
    whole = {s: n for c in columns.values() for s, n in whole_points(c.contributions).items()}
    for key, share in row_shares(comparison, columns).items():
        found = {one: own[key] for one, own in shares.items() if key in own}
        own = {
            one: _cell(s.contribution, written(whole[s])) for one, s in found.items() if s in whole
        }
        shade = shade_of(comparison.archive, columns[next(iter(found))].contributions, share)
        name = part_name(share) if share.part else share.label
        rows.append(Row(cells(name, own), shade, "part" if share.part else "main"))
    skills = {one: Cell(number="–", detail="no reference") for one in lacking}
    for one, column in columns.items():
        skill = column.contributions.skill
        skills[one] = _cell(skill, in_points(skill.value))._replace(value=0)
    rows.append(Row(cells("All inputs", skills), GREY, "total"))
    for at, source in enumerate(sources_in(columns)):
        lost = {one: _loss_cell(c, source) for one, c in columns.items() if source in c.losses}
        rows.append(Row(cells(_lost_without(source), lost), GREY, "main" if at else "total"))
    headings = [
        drawn.Column(comparison.name(one), "shade", framed=one == comparison.own)
        for one in comparison.shown
    ]
    names = drawn.Column("Points of skill", width=max(1, len(headings) / 3))
    return drawn.table_chart([names, *headings], rows)


def _table(comparison: Comparison, columns: Mapping[Setup, Column]) -> pd.DataFrame:
    """Each column's rows of the first chart's table, then its losses."""
    rows: list[dict[str, Any]] = []
    for setup, column in columns.items():
        lost = [
            {"Variable": _lost_without(source), "Verdict": column.verdict(source)}
            | with_interval("Unique", loss)
            for source, loss in column.losses.items()
        ]
        which = {
            NOUNS[comparison.over].capitalize(): comparison.name(setup),
            "Bound μ": column.contributions.basis.fit.mu,
        }
        rows += [which | row for row in (*records(column.contributions), *lost)]
    return pd.DataFrame(rows)


def _caption(comparison: Comparison, columns: Mapping[Setup, Column]) -> str:
    archive, bases = comparison.archive, [column.contributions.basis for column in columns.values()]
    if not bases:
        return caption(archive, comparison.shown, days="")
    bounds = ", ".join(f"{basis.fit.mu:.3g} ({comparison.name(basis.setup)})" for basis in bases)
    periods = {(one.start, one.end) for one in comparison.shown}
    return caption_of(
        archive,
        *bases,
        shown=comparison.shown,
        model=f"{bases[0].fit.penalty.title()}, each column at its own μ: {bounds}",
        also="Each station has its own first six months" if len(periods) > 1 else "",
    )


def _lost_without(source: str) -> str:
    return f"Lost without {source_name(source)}"


def _cell(estimate: Estimate, number: str) -> Cell:
    return Cell(number=number, value=100 * estimate.value, detail=ends(estimate))


def _loss_cell(column: Column, source: str) -> Cell:
    value, low, high = column.losses[source]
    detail = ends_in_tenths(low, high)
    return Cell(column.verdict(source), in_tenths(value), 100 * value, detail=detail)
