"""The words for a comparison of contributions: its columns' and rows' names, and its answer."""

import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, groupby, repeat

from logitcore.answers.importance.contributions import PART_NAMES, part_name
from logitcore.answers.importance.rounding import in_points, whole_points, written
from logitcore.archives import Archive
from logitcore.errors import InputError
from logitcore.inputs.periods import months_label
from logitcore.inputs.setup import Setup
from logitcore.inputs.variable_groups import Groups
from logitcore.studies.cache import cached
from logitcore.studies.importance.change import (
    Column,
    Key,
    Over,
    Verdict,
    sole_leaders,
)
from logitcore.studies.importance.contributions import (
    ENSEMBLE,
    RUN,
    Share,
)
from logitcore.studies.importance.differences import (
    REST,
    WHOLE,
    Difference,
    differences,
    main_variable,
)
from logitcore.studies.shared_model import offered_references
from logitcore.validation.measure import USUAL_MEASURE, Measure
from logitcore.validation.tuning import Tuning
from logitcore.words import joined

NOUNS = {"lead": "lead time", "station": "station", "season": "season", "threshold": "threshold"}
MOST_NAMED = 4

Results = Mapping[Setup, Column | InputError]


@dataclass(frozen=True)
class Comparison:
    """The set-ups that stand side by side, and the words for them."""

    archive: Archive
    own: Setup
    over: Over
    setups: Sequence[Setup]
    measure: Measure = USUAL_MEASURE
    groups: Groups = ()

    @property
    def shown(self) -> list[Setup]:
        """The view's own set-up comes first if it is not among them, as all year is not."""
        return list(self.setups) if self.own in self.setups else [self.own, *self.setups]

    def calls(self, tuning: Tuning) -> list[tuple[Setup, Tuning, bool, Measure, Groups]]:
        """The arguments of `column_of` for each column."""
        return [(one, tuning, one == self.own, self.measure, self.groups) for one in self.shown]

    def lacks_reference(self, setup: Setup) -> bool:
        """Whether the set-up has usable days, but not the chosen reference."""
        with suppress(InputError):
            return self.measure.reference not in cached(offered_references, self.archive, setup)
        return False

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


def sentence(comparison: Comparison, results: Results) -> str:
    """The largest clear changes; over lead time what can be dropped, else who leads; the gaps."""
    found = {one: results[one] for one in comparison.setups}
    columns = {one: column for one, column in found.items() if isinstance(column, Column)}
    skilled = {one: column for one, column in columns.items() if column.has_skill}
    against = next((one.contributions.basis.against for one in columns.values()), "")
    changes = differences(columns)
    if comparison.over == "lead" and sources_in(skilled):
        changes = [one for one in changes if one.key == WHOLE or one is changes[0]]
        said = [*_about_changes(comparison, columns, changes), *_about_sources(comparison, skilled)]
    else:
        said = [*_about_changes(comparison, columns, changes), _about_leaders(comparison, skilled)]
        if len(skilled) > 1 and not changes:
            said.append(
                f"These {comparison.archive.nouns.cases} show no clear difference between the "
                f"{NOUNS[comparison.over]}s in what any variable gives."
            )
    if unskilled := columns.keys() - skilled.keys():
        where = comparison.where(unskilled)
        cases = comparison.archive.nouns.cases
        said.append(f"{where[0].upper()}{where[1:]}, these {cases} show no clear skill{against}.")
    refused = [one for one in found if one not in columns]
    if lacking := [one for one in refused if comparison.lacks_reference(one)]:
        own = cached(offered_references, comparison.archive, comparison.own)
        reference = own.get(comparison.measure.reference)
        said.append(
            f"The data lacks {reference.phrase if reference else 'the reference'} "
            f"{comparison.where(lacking)}, so nothing is compared there."
        )
    if refused := [one for one in refused if one not in lacking]:
        where = (
            comparison.where(refused) if columns or lacking else f"for any {NOUNS[comparison.over]}"
        )
        said.append(f"Nothing could be fitted {where}. {found[refused[0]]}")
    stations = len(comparison.archive.stations)
    if comparison.over == "station" and stations > len(found):
        said.append(f"{len(found)} of the data's {stations:,} stations are shown.")
    return " ".join(filter(None, said))


def _about_sources(comparison: Comparison, columns: Mapping[Setup, Column]) -> list[str]:
    """A sentence for each source, or for several that fare alike."""
    alike: dict[tuple[tuple[Setup, Verdict], ...], list[str]] = {}
    for source in sources_in(columns):
        verdicts = {one: c.verdict(source) for one, c in columns.items() if source in c.losses}
        alike.setdefault(tuple(verdicts.items()), []).append(source_name(source))
    said = [about_source(comparison, names, dict(own)) for own, names in alike.items()]
    if any([*map(c.verdict, c.losses)].count("can go") > 1 for c in columns.values()):
        said.append("Drop no more than one, since they may stand in for each other.")
    return said


def about_source(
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
    shares, leaders = row_shares(comparison, columns), sole_leaders(columns)
    verbs = chain(["clearly gives the most "], repeat(""))
    said = [
        f"{shares[name, ''].label} {verb}{comparison.where(setups)}"
        for verb, (name, setups) in zip(verbs, leaders.items(), strict=False)
    ]
    return f"{', and '.join(said)}." if said else ""


def _about_changes(
    comparison: Comparison, columns: Mapping[Setup, Column], changes: Sequence[Difference]
) -> list[str]:
    """Those of the skill, of the lesser variables together and of one variable; largest first."""
    main, said = main_variable(columns), []
    widest = next((one for one in changes if one.key not in (WHOLE, REST)), None)
    for key, *both in (one for one in changes if one.key in (WHOLE, REST) or one is widest):
        more, less = (_as_charted(columns[one], key, main) for one in both)
        here, there = (comparison.where([one]) for one in both)
        column = columns[both[0]]
        if key == WHOLE:
            subject = f"The skill{column.contributions.basis.against} is"
        elif key == REST:
            subject = f"The variables other than {column.shares[main, ''].label} together give"
        else:
            share = column.shares[key]
            subject = (
                f"{share.label} ({part_name(share)}) gives"
                if share.part
                else f"{share.label} gives"
            )
        said.append(f"{subject} {more} points {here}, but {less} {there}.")
    return said


def _as_charted(column: Column, key: Key, main: str) -> str:
    found = column.contributions
    if key == WHOLE:
        return in_points(found.skill.value)
    whole = whole_points(found)
    if key == REST:
        return written(sum(whole[share] for share in found.variables if share.variable != main))
    return written(whole[column.shares[key]])


def row_shares(comparison: Comparison, columns: Mapping[Setup, Column]) -> dict[Key, Share]:
    """A share for each row, in the order of the first chart."""
    found: dict[Key, Share] = {}
    for setup in sorted(columns, key=lambda one: one != comparison.own):
        found |= {key: share for key, share in columns[setup].shares.items() if key not in found}
    variables = [variable for variable, _ in found]
    return dict(sorted(found.items(), key=lambda entry: variables.index(entry[0][0])))


def sources_in(columns: Mapping[Setup, Column]) -> list[str]:
    """The sources of forecasts that any column has, with the ensemble last."""
    found = dict.fromkeys(source for column in columns.values() for source in column.losses)
    return sorted(found, key=lambda source: source == ENSEMBLE)


def source_name(source: str) -> str:
    """A source as it reads within a sentence."""
    return f"the {PART_NAMES[source]}" if source in (RUN, ENSEMBLE) else source
