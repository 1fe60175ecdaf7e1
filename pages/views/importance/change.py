"""Importance's third question, whether the contributions change: its chart and its sentence."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, groupby, repeat

import pandas as pd
import streamlit as st

from logitcore.archives import Archive
from logitcore.errors import InputError
from logitcore.inputs.cases import select_cases
from logitcore.inputs.periods import months_label
from logitcore.inputs.setup import Setup
from logitcore.studies.importance.change import (
    Column,
    Key,
    Over,
    Verdict,
    comparisons,
    differences,
    sole_leaders,
    source_losses,
)
from logitcore.studies.importance.contributions import (
    ENSEMBLE,
    POOLED,
    RUN,
    Share,
    contributions,
)
from logitcore.validation.curve import MANY_INPUTS
from logitcore.validation.intervals import Estimate
from logitcore.validation.tuning import Tuning
from logitcore.words import joined, points
from pages.drawing import charts
from pages.drawing.charts import Chart
from pages.drawing.palette import GREY, colour
from pages.drawing.shaded_table import Cell, Row, shaded_table
from pages.shell import bound, choices, jobs, sidebar
from pages.views.importance.contributions import PART_NAMES, contributions_of, part_name

NOUNS = {"lead": "lead time", "station": "station", "season": "season", "threshold": "threshold"}
MOST_NAMED = 4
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

Results = Mapping[Setup, Column | InputError]


@dataclass(frozen=True)
class Comparison:
    """The set-ups that stand side by side, and the words for them."""

    archive: Archive
    own: Setup
    over: Over
    setups: Sequence[Setup]

    @property
    def shown(self) -> list[Setup]:
        """The sidebar's own set-up comes first if it is not among them, as all year is not."""
        return [self.own] * (self.own not in self.setups) + list(self.setups)

    def calls(self, tuning: Tuning) -> list[tuple[Setup, Tuning, bool]]:
        """The arguments of `column_of` for each column."""
        return [(one, tuning, one == self.own) for one in self.shown]

    def name(self, setup: Setup) -> str:
        side = "below" if setup.event.below else "above"
        return {
            "lead": f"{setup.lead} h",
            "station": setup.station,
            "season": months_label(setup.months) or "All year",
            "threshold": f"{side} {setup.event.threshold:g} mm",
        }[self.over]

    def where(self, some: Collection[Setup]) -> str:
        """Such as "from 72 h on", "in Jun–Aug" or "at every station"."""
        at = "in" if self.over == "season" else "at"
        names = [self.name(one) for one in self.setups if one in some]
        if len(some) == len(self.setups):
            return f"{at} every {NOUNS[self.over]}"
        if self.over == "lead":
            return self._leads(some)
        if self.over == "threshold" and len(some) == 1:
            return names[0]
        if self.over == "threshold":
            amounts = [f"{one.event.threshold:g}" for one in self.setups if one in some]
            return f"at thresholds of {joined(amounts)} mm"
        if len(some) > MOST_NAMED:
            return f"at {len(some)} of the {len(self.setups)} stations"
        return f"{at} {joined(names)}"

    def runs(self, some: Collection[Setup]) -> list[list[Setup]]:
        """These set-ups, in runs of neighbours."""
        return [list(run) for inside, run in groupby(self.setups, some.__contains__) if inside]

    def _leads(self, some: Collection[Setup]) -> str:
        runs = self.runs(some)
        first, last = runs[0][0], runs[0][-1]
        if len(runs) > 1 or first == last:
            spans = ["–".join(map(str, sorted({run[0].lead, run[-1].lead}))) for run in runs]
            return f"at {joined(spans)} h"
        if first == self.setups[0]:
            return f"up to {last.lead} h"
        if last == self.setups[-1]:
            return f"from {first.lead} h on"
        return f"from {first.lead} to {last.lead} h"


def offered(archive: Archive, setup: Setup) -> dict[Over, Comparison]:
    """The comparisons that apply to this data."""
    found = dict(jobs.cached(comparisons, archive, setup))
    if "station" in found:
        found["station"] = [sidebar.at_station(archive, setup, s.station) for s in found["station"]]
    return {over: Comparison(archive, setup, over, setups) for over, setups in found.items()}


def column_of(archive: Archive, setup: Setup, tuning: Tuning, is_own: bool) -> Column:
    """A column, for `jobs.cached`. The sidebar's own holds the first chart's very numbers."""
    if is_own:
        found = jobs.cached(contributions_of, archive, setup, tuning, False)
        return Column(found, source_losses(archive, bound.refits(archive, setup, tuning)))

    def fitted(coarse: bool) -> Column:
        refits = bound.refits(archive, setup, tuning, coarse)
        found = contributions(archive, setup, refits, rough=True)
        return Column(found, source_losses(archive, refits))

    # A coarse path saves time with many inputs, but must not tip a verdict.
    many = len(select_cases(archive, setup).inputs) > MANY_INPUTS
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
            charts.show(*chart(comparison, results), version=len(comparison.shown) - len(results))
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
            results[call[0]] = jobs.cached(column_of, comparison.archive, *call)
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
    for key, share in _shares(comparison, columns).items():
        own = cells({one: _cell(s[key].contribution) for one, s in shares.items() if key in s})
        shade = GREY if key[0] == POOLED else colour(comparison.archive.about(key[0]))
        name = part_name(share) if share.part else share.label
        rows.append(Row(name, shade, own, "part" if share.part else "main"))
    skills = {one: _cell(c.contributions.skill)._replace(value=0) for one, c in columns.items()}
    rows.append(Row("All inputs", GREY, cells(skills), "total"))
    for at, source in enumerate(_sources(columns)):
        lost = {
            one: _loss_cell(column, source)
            for one, column in columns.items()
            if source in column.losses
        }
        name = f"Lost without {_source_name(source)}"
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


def answer(comparison: Comparison, results: Results) -> str:
    """Over lead time, what can be dropped; else who leads and what differs. Then the gaps."""
    found = {one: results[one] for one in comparison.setups}
    columns = {one: column for one, column in found.items() if isinstance(column, Column)}
    skilled = {one: column for one, column in columns.items() if column.has_skill}
    if comparison.over == "lead" and _sources(skilled):
        said = _about_sources(comparison, skilled)
    else:
        said = [_about_leaders(comparison, skilled), _about_differences(comparison, skilled)]
    if unskilled := columns.keys() - skilled.keys():
        where = comparison.where(unskilled)
        cases = comparison.archive.nouns.cases
        said.append(f"{where[0].upper()}{where[1:]}, these {cases} show no clear skill.")
    if refused := [one for one in found if one not in columns]:
        where = comparison.where(refused) if columns else f"for any {NOUNS[comparison.over]}"
        said.append(f"Nothing could be fitted {where}. {found[refused[0]]}")
    stations = len(comparison.archive.stations)
    if comparison.over == "station" and stations > len(found):
        said.append(f"{len(found)} of the data's {stations:,} stations are shown.")
    return " ".join(filter(None, said))


def _about_sources(comparison: Comparison, columns: Mapping[Setup, Column]) -> list[str]:
    """A sentence for each source, or for several that fare alike."""
    alike: dict[tuple[tuple[Setup, Verdict], ...], list[str]] = {}
    for source in _sources(columns):
        verdicts = {one: c.verdict(source) for one, c in columns.items() if source in c.losses}
        alike.setdefault(tuple(verdicts.items()), []).append(_source_name(source))
    said = [_about_source(comparison, names, dict(own)) for own, names in alike.items()]
    if any([*map(c.verdict, c.losses)].count("can go") > 1 for c in columns.values()):
        said.append("Drop no more than one, since they may stand in for each other.")
    return said


def _about_source(
    comparison: Comparison, names: Sequence[str], verdicts: Mapping[Setup, Verdict]
) -> str:
    """It names the longest run of leads with each verdict, since a stray one may be chance."""
    subject, days = joined(names), f"these {comparison.archive.nouns.cases}"
    verb, each = ("is", "") if len(names) == 1 else ("are", " each")
    does = {"needed": f"{verb}{each} needed", "can go": f"can{each} be dropped"}
    named = {}
    for verdict in dict.fromkeys(verdicts.values()):
        if verdict in does:
            runs = comparison.runs([one for one in verdicts if verdicts[one] == verdict])
            named[does[verdict]] = max(runs[::-1] if verdict == "can go" else runs, key=len)
    if not named:
        return f"{days.capitalize()} cannot tell whether {subject} {verb} needed."
    said = joined([f"{phrase} {comparison.where(run)}" for phrase, run in named.items()])
    rest = [one for one in verdicts if not any(one in run for run in named.values())]
    if any(verdicts[one] != "unclear" for one in rest):
        said += f"; the answer wavers {comparison.where(rest)}"
    elif rest:
        said += f"; {days} cannot tell {comparison.where(rest)}"
    return f"{re.sub('^the ', 'The ', subject)} {said}."


def _about_leaders(comparison: Comparison, columns: Mapping[Setup, Column]) -> str:
    shares, leaders = _shares(comparison, columns), sole_leaders(columns)
    verbs = chain(["clearly gives the most "], repeat(""))
    said = [
        f"{shares[name, ''].label} {verb}{comparison.where(setups)}"
        for verb, (name, setups) in zip(verbs, leaders.items(), strict=False)
    ]
    return f"{', and '.join(said)}." if said else ""


def _about_differences(comparison: Comparison, columns: Mapping[Setup, Column]) -> str:
    if len(columns) < 2:
        return ""
    if not (found := differences(columns)):
        return (
            f"These {comparison.archive.nouns.cases} show no clear difference between the "
            f"{NOUNS[comparison.over]}s in what any variable gives."
        )
    (key, larger, smaller), *others = found
    more, less = (columns[one].shares[key] for one in (larger, smaller))
    name = f"{more.label} ({part_name(more)})" if more.part else more.label
    return (
        f"{'The widest' if others else 'A'} clear difference: {name} gives "
        f"{_number(more.contribution.value)} points {comparison.where([larger])}, but "
        f"{_number(less.contribution.value)} {comparison.where([smaller])}."
    )


def _shares(comparison: Comparison, columns: Mapping[Setup, Column]) -> dict[Key, Share]:
    """A share for each row, in the order of the first chart."""
    found: dict[Key, Share] = {}
    for setup in sorted(columns, key=lambda one: one != comparison.own):
        found |= {key: share for key, share in columns[setup].shares.items() if key not in found}
    variables = [variable for variable, _ in found]
    return dict(sorted(found.items(), key=lambda entry: variables.index(entry[0][0])))


def _sources(columns: Mapping[Setup, Column]) -> list[str]:
    found = dict.fromkeys(source for column in columns.values() for source in column.losses)
    return sorted(found, key=lambda source: source == ENSEMBLE)


def _source_name(source: str) -> str:
    return f"the {PART_NAMES[source]}" if source in (RUN, ENSEMBLE) else source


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
    return Cell(_number(value), 100 * value, f"{_number(low)} to {_number(high)}")


def _loss_cell(column: Column, source: str) -> Cell:
    """With a decimal, since the verdict turns on small losses."""
    loss = column.losses[source]
    value, low, high = (f"{100 * x:z.1f}".replace("-", "−") for x in loss)
    return Cell(value, 100 * loss.value, f"{low} to {high}", column.verdict(source))


def _number(skill: float) -> str:
    return points(skill, "")
