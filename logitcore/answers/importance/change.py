"""Importance's third question, whether the contributions change: its columns and its chart."""

import threading
from collections.abc import Mapping
from contextlib import nullcontext
from itertools import chain

import pandas as pd
import streamlit as st

from logitcore.answers.importance.change_sentences import (
    NOUNS,
    Comparison,
    Results,
    answer,
    in_points,
    row_shares,
    source_name,
    sources_in,
)
from logitcore.answers.importance.contributions import contributions_of, part_name
from logitcore.archives import Archive
from logitcore.drawing.charts import Chart
from logitcore.drawing.palette import GREY, colour
from logitcore.drawing.shaded_table import Cell, Row, shaded_table
from logitcore.errors import InputError
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.studies import shared_model
from logitcore.studies.cache import cached
from logitcore.studies.importance.change import (
    Column,
    Over,
    comparisons,
    source_losses,
)
from logitcore.studies.importance.contributions import (
    POOLED,
    contributions,
)
from logitcore.validation.curve import MANY_INPUTS
from logitcore.validation.intervals import Estimate
from logitcore.validation.tuning import Tuning
from pages.shell import choices, jobs, sidebar
from pages.shell.figures import show_chart

# Fits on fewer inputs than this mostly hold the GIL, and take longer side by side than in turn.
WORTH_A_THREAD = 100
_in_turn = threading.Lock()

METHOD = (
    "- **Each column** has its own model, whose skill is shared out as in the first chart. The "
    "framed column is that first chart, and the small numbers are 95 % intervals. With many "
    "inputs the other columns are computed more roughly, so their numbers may change a little "
    "when you choose them in the sidebar.\n"
    "- **Lost without** is the skill that goes when the model is fitted again without one source "
    "of forecasts: the single run, the ensemble or a weather model, for all variables at once.\n"
    "- A source is **needed** if the whole interval of that loss lies above 0. It **can go** if "
    "the loss is under 1 point, and the whole interval is under 2 points and under half the "
    "skill. That holds for dropping one source, not several at once.\n"
    "- **A difference** between columns is named only if their intervals do not overlap. The more "
    "pairs are compared, the wider the gap must be (Bonferroni's rule). A column without clear "
    "skill is not compared.\n"
    "- Each column's skill is measured against always forecasting that column's own average."
)


def offered(archive: Archive, setup: Setup) -> dict[Over, Comparison]:
    """The comparisons that apply to this data."""
    found = dict(cached(comparisons, archive, setup))
    if "station" in found:
        found["station"] = [sidebar.at_station(archive, setup, s.station) for s in found["station"]]
    return {over: Comparison(archive, setup, over, setups) for over, setups in found.items()}


def column_of(archive: Archive, setup: Setup, tuning: Tuning, is_own: bool) -> Column:
    """A column, for `cached`. The sidebar's own holds the first chart's very numbers."""
    if is_own:
        found = cached(contributions_of, archive, setup, tuning, False)
        return Column(found, source_losses(archive, shared_model.refits(archive, setup, tuning)))

    def fitted(coarse: bool) -> Column:
        refits = shared_model.refits(archive, setup, tuning, coarse)
        found = contributions(archive, setup, refits, rough=True)
        return Column(found, source_losses(archive, refits))

    # A coarse path saves time with many inputs, but must not tip a verdict.
    inputs = len(select_cases(archive, setup).inputs)
    with _in_turn if inputs < WORTH_A_THREAD else nullcontext():
        many = inputs > MANY_INPUTS
        return quick if many and not (quick := fitted(True)).is_close_call else fitted(False)


def show(options: Mapping[Over, Comparison], tuning: Tuning) -> None:
    """Show the choice among the `options`, and its chart, which fills in as columns come."""
    over = next(iter(options))
    if len(options) > 1:
        over = choices.one(
            "Compare over",
            "over",
            list(options),
            buttons=True,
            format_func=lambda over: NOUNS[over].capitalize(),
        )
    comparison, place = options[over], st.empty()
    results: dict[Setup, Column | InputError] = {}
    for batch in jobs.as_ready(column_of, comparison.archive, comparison.calls(tuning)):
        results.update(batch)
        with place.container():
            show_chart(*chart(comparison, results), version=len(comparison.shown) - len(results))
    with st.expander("How the columns are compared"):
        st.markdown(METHOD)


def chosen(archive: Archive, setup: Setup) -> Comparison | None:
    """The comparison that the Importance page shows, if the data has any."""
    options = offered(archive, setup)
    named = (one for over, one in options.items() if over == choices.get("over"))
    return next(chain(named, options.values()), None)


def finished_chart(comparison: Comparison, tuning: Tuning) -> Chart:
    """The chart with all its columns. It calls no Streamlit, so a download can build it."""
    results: dict[Setup, Column | InputError] = {}
    for call in comparison.calls(tuning):
        try:
            results[call[0]] = cached(column_of, comparison.archive, *call)
        except InputError as error:
            results[call[0]] = error
    return chart(comparison, results)


def chart(comparison: Comparison, results: Results) -> Chart:
    """A column for each set-up. The sentence waits until all have a result."""
    shown = comparison.shown
    columns = {one: found for one in shown if isinstance(found := results.get(one), Column)}

    def cells(known: Mapping[Setup, Cell]) -> list[Cell]:
        return [known.get(one, Cell("–" if one in results else "…")) for one in shown]

    rows, shares = [], {one: column.shares for one, column in columns.items()}
    for key, share in row_shares(comparison, columns).items():
        own = cells({one: _cell(s[key].contribution) for one, s in shares.items() if key in s})
        shade = GREY if key[0] == POOLED else colour(comparison.archive.about(key[0]))
        name = part_name(share) if share.part else share.label
        rows.append(Row(name, shade, own, "part" if share.part else "main"))
    skills = {one: _cell(c.contributions.skill)._replace(value=0) for one, c in columns.items()}
    rows.append(Row("All inputs", GREY, cells(skills), "total"))
    for at, source in enumerate(sources_in(columns)):
        lost = {
            one: _loss_cell(column, source)
            for one, column in columns.items()
            if source in column.losses
        }
        name = f"Lost without {source_name(source)}"
        rows.append(Row(name, GREY, cells(lost), "main" if at else "total"))
    headings = [comparison.name(one) for one in shown]
    return Chart(
        f"Does it change with the {NOUNS[comparison.over]}?",
        answer(comparison, results)
        if len(results) == len(shown)
        else f"Fitting: {len(results)} of {len(shown)} columns are ready.",
        shaded_table("Points of skill", headings, rows, shown.index(comparison.own)),
        _table(columns),
    )


def _table(columns: Mapping[Setup, Column]) -> pd.DataFrame:
    """Each column's contributions, then its sources as parts of the variable "all"."""
    frames = []
    for setup, column in columns.items():
        frame = column.contributions.to_frame()
        place = {"station": setup.station, "lead_h": setup.lead, "variable": "all"}
        lost = [
            place
            | {"part": source, "unique": value, "unique_low": low, "unique_high": high}
            | {"verdict": column.verdict(source)}
            for source, (value, low, high) in column.losses.items()
        ]
        frame = pd.DataFrame([*frame.to_dict("records"), *lost])
        frame.insert(2, "months", " ".join(map(str, setup.months)))
        frame.insert(3, "threshold", setup.event.threshold)
        frames.append(frame)
    return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()


def _cell(estimate: Estimate) -> Cell:
    value, low, high = estimate
    return Cell(in_points(value), 100 * value, f"{in_points(low)} to {in_points(high)}")


def _loss_cell(column: Column, source: str) -> Cell:
    """With a decimal, since the verdict turns on small losses."""
    loss = column.losses[source]
    value, low, high = (f"{100 * x:z.1f}".replace("-", "−") for x in loss)
    return Cell(value, 100 * loss.value, f"{low} to {high}", column.verdict(source))
