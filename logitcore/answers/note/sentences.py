"""The note's words. Each answer has what must be said, and what may go if room is short."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd

from logitcore.answers.importance.contributions import part_name
from logitcore.answers.importance.rounding import whole_points, written
from logitcore.answers.verify.sentences import FAULTS, share_of
from logitcore.archives import Archive
from logitcore.inputs.features import DAYS_A_YEAR
from logitcore.inputs.periods import months_label
from logitcore.inputs.setup import Setup
from logitcore.studies.calibration import Calibration, ForecastBin
from logitcore.studies.importance.contributions import ENSEMBLE, RUN, Contributions, Share
from logitcore.validation.curve import ValidationCurve
from logitcore.validation.intervals import Estimate
from logitcore.validation.references import Reference
from logitcore.words import Nouns, joined, points, span

LONGEST_NAME = 60


class Words(NamedTuple):
    """An answer, and an explanation that it can do without."""

    needed: str
    more: str = ""


def subject(archive: Archive, setup: Setup, curve: ValidationCurve) -> str:
    """Which event, where, and over which period."""
    cases, dates = archive.nouns.cases, pd.Series(curve.dates)
    where = f" at {setup.station}" if archive.dated else ""
    ahead = f", {setup.lead} hours ahead" if archive.has_leads else ""
    period = f" from {dates.min():%Y-%m-%d} to {dates.max():%Y-%m-%d}" if archive.dated else ""
    # A record of many years may itself hold only some months.
    is_long = archive.dated and (dates.max() - dates.min()).days > DAYS_A_YEAR
    present = tuple(sorted(set(dates.dt.month))) if is_long else setup.months
    months = f" ({months_label(present)} only)" if 0 < len(present) < 12 else ""
    return (
        f"The model gives the chance of “{setup.event.describe(archive)}”{where}{ahead}. That came "
        f"on {curve.events:,} of {curve.days:,} {cases}{period}{months}. All results are for "
        f"{cases} that it did not learn from."
    )


def gain(skill: Estimate, verdict: str, reference: Reference, seasonal: str, nouns: Nouns) -> Words:
    """The skill, under its `reference_forecasts.verdict_on`, and the `seasonal` note."""
    opening = {
        "better": f"The model clearly beats {reference.phrase}.",
        "worse": f"Nothing: the model is clearly worse than {reference.phrase}.",
        "unclear": f"These {nouns.cases} show no clear gain over {reference.phrase}.",
        "few": f"There are too few events, or {nouns.cases} without one, to show a gain over "
        f"{reference.phrase}.",
    }[verdict]
    interval = f" (95 % interval {span(skill.low, skill.high)})" if skill.low != skill.high else ""
    size = f"Its skill is {points(skill.value)}{interval}, where 0 is no gain and 100 is perfect."
    more = f"{reference.meaning} Skill is the share of its error that the model removes."
    return Words(" ".join(filter(None, [opening, size, seasonal])), more)


def carriers(found: Contributions, named: Sequence[Share], nouns: Nouns) -> Words:
    """What the `named` variables give, largest first, in the whole points of Importance."""
    if not named:
        return Words(f"These {nouns.cases} cannot tell which inputs give the gain.")
    whole, (first, *others) = whole_points(found), named
    unit = "point" if whole[first] == 1 else "points"
    amounts = [f"The input “{name_of(first)}” gives {written(whole[first])} {unit} of the skill"]
    amounts += [f"“{name_of(one)}” {written(whole[one])}" for one in others]
    needed, more = [f"{joined(amounts)}."], []
    if len(found.leaders) > 1:
        needed.append(f"These {nouns.cases} cannot tell which input comes first.")
    if not others and {part.part for part in first.parts} == {RUN, ENSEMBLE}:
        halves = joined([f"{written(whole[one])} from the {part_name(one)}" for one in first.parts])
        more.append(f"That is {halves} of the weather model.")
    if found.alike and first.variable in found.alike.rows and len(found.alike.rows) > 1:
        more.append("Inputs that say much the same share their points.")
    rest = [one for one in found.summands if one not in named]
    if count := sum(one.helps for one in rest):
        more.append("One more helps too." if count == 1 else f"Another {count} help too.")
    elif found.irreplaceable:
        names = joined([f"“{name_of(one)}”" for one in found.irreplaceable[:2]])
        more.append(f"Even so, the other inputs cannot replace {names}.")
    elif rest:
        more.append("Nothing else clearly helps.")
    return Words(" ".join(needed), " ".join(more))


def face_value(test: Calibration, fault: ForecastBin | None, nouns: Nouns) -> Words:
    """The verdict of the test of reliability. `fault` holds the days that show a "no" best."""
    verdict = {
        "yes": "Yes. A large bias would have shown, and none did.",
        "no": f"No: {FAULTS[test.fault]}.",
        "unclear": f"There are too few {nouns.cases} or events to tell.",
    }[test.reliable]
    if fault:
        verdict += (
            f" On {fault.days:,} {nouns.cases} (red dot) the model said {share_of(fault.forecast)} "
            f"on average, and the event came on {share_of(fault.observed)}."
        )
    key = (
        f"Each dot is a group of {nouns.cases}. If the chances are right, it lies near the dotted "
        "line, mostly on its grey bar."
    )
    return Words(verdict, key)


def name_of(share: Share) -> str:
    """The variable's name, cut short enough for the page."""
    name = share.label
    return name if len(name) <= LONGEST_NAME else f"{name[: LONGEST_NAME - 1]}…"
