"""Whether the contributions change: over lead time, station, season or threshold."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from logitcore.archives.archive import Archive
from logitcore.inputs.periods import SEASONS, in_period, six_months
from logitcore.inputs.setup import Setup
from logitcore.models.thresholds import threshold_order
from logitcore.studies.forecast.thresholds import usual_events
from logitcore.studies.importance.contributions import (
    NEGLIGIBLE,
    OTHER,
    Contributions,
    Share,
    part_of,
)
from logitcore.validation.held_out import HeldOut
from logitcore.validation.intervals import Estimate
from logitcore.validation.refits import Refits
from logitcore.validation.sample_size import FEWEST_DAYS

Over = Literal["lead", "station", "season", "threshold"]
Verdict = Literal["needed", "can go", "unclear", "no skill"]
Key = tuple[str, str]  # a share's variable and part
MOST_STATIONS = 20
DISASTER = 10.0  # times the reference's mean score, lost on a single day
CLOSE = 0.001  # of skill: about what a coarse path changes


@dataclass(frozen=True, eq=False)
class Column:
    """One set-up's contributions, and the skill that it loses without each source.

    A source is the run, the ensemble or a forecast model, of all variables together.
    """

    contributions: Contributions
    losses: Mapping[str, Estimate]

    @property
    def has_skill(self) -> bool:
        return self.contributions.skill.low > 0

    @property
    def shares(self) -> dict[Key, Share]:
        """Each variable, followed by its parts."""
        return {
            (share.variable, share.part): share
            for variable in self.contributions.summands
            for share in (variable, *variable.parts)
        }

    @property
    def is_close_call(self) -> bool:
        """Whether a slightly different fit could change a verdict."""
        return abs(self.contributions.skill.low) < CLOSE or any(
            self.verdict(source, -CLOSE) != self.verdict(source, CLOSE) for source in self.losses
        )

    def verdict(self, source: str, shift: float = 0.0) -> Verdict:
        """Whether the model needs this source if it keeps all others. `shift` adds to the loss."""
        return verdict_on(self.losses[source], self.contributions.skill, shift)


def verdict_on(loss: Estimate, skill: Estimate, shift: float = 0.0) -> Verdict:
    """Whether a model of this skill needs what it loses so much without. Skill asks it too."""
    if not skill.low > 0:
        return "no skill"
    value, low, high = (end + shift for end in loss)
    if low > 0:
        return "needed"
    # Where there is little skill, even a small loss may be most of it.
    most = min(2 * NEGLIGIBLE, skill.value / 2)
    return "can go" if value < NEGLIGIBLE and high < most else "unclear"


def comparisons(archive: Archive, setup: Setup) -> dict[Over, list[Setup]]:
    """The set-ups that differ from this one in a single respect, for each that the data has."""
    stations = [name for name in archive.stations if setup.lead in archive.leads(name)]
    stations = sorted({*stations[:MOST_STATIONS], setup.station})
    amounts = {replace(event, below=setup.event.below) for event in usual_events(archive)}
    events = sorted({*amounts, setup.event}, key=threshold_order)
    found: dict[Over, list[Setup]] = {
        "lead": [replace(setup, lead=lead) for lead in archive.leads(setup.station)],
        "station": _stations(archive, setup, stations),
        "season": _seasons(archive, setup),
        "threshold": [replace(setup, event=event) for event in events],
    }
    return {over: setups for over, setups in found.items() if len(setups) > 1}


def sources(archive: Archive, refits: Refits) -> dict[str, list[int]]:
    """The columns of the run, the ensemble and each forecast model; none unless there are two."""
    found: dict[str, list[int]] = {}
    for column, item in enumerate(refits.cases.inputs):
        if (source := part_of(item, archive)) != OTHER:
            found.setdefault(source, []).append(column)
    return found if len(found) > 1 else {}


def source_losses(archive: Archive, refits: Refits) -> dict[str, Estimate]:
    """The skill that the model loses when it is fitted again without each source."""
    found = sources(archive, refits).items()
    return {source: loss_of(refits.whole, refits.without(columns)) for source, columns in found}


def loss_of(whole: HeldOut, rest: HeldOut) -> Estimate:
    """The skill lost without some inputs, from the same days' forecasts with and without them.

    One disastrous day without them widens the interval both ways, but is no reason to doubt the
    loss. So the lower limit comes from capped daily losses, whose mean can only be smaller.
    """
    daily = whole.daily_skill() - rest.daily_skill()
    loss, capped = whole.long_run_interval(daily), whole.gain_interval(np.minimum(daily, DISASTER))
    return loss._replace(low=max(loss.low, capped.low))


def sole_leaders(columns: Mapping[Setup, Column]) -> dict[str, list[Setup]]:
    """For each variable, the set-ups in which it clearly contributes more than any other."""
    found: dict[str, list[Setup]] = {}
    for setup, column in columns.items():
        first, *tied = column.contributions.leaders
        if column.has_skill and not tied and len(column.contributions.variables) > 1:
            found.setdefault(first.variable, []).append(setup)
    return found


def _stations(archive: Archive, setup: Setup, names: list[str]) -> list[Setup]:
    """If the period is the station's first six months, every other station gets its own."""
    if setup.start and (setup.start, setup.end) == six_months(archive, setup.station, setup.months):
        periods = {name: six_months(archive, name, setup.months) for name in names}
        return [replace(setup, station=name, start=a, end=b) for name, (a, b) in periods.items()]
    return [replace(setup, station=name) for name in names]


def _seasons(archive: Archive, setup: Setup) -> list[Setup]:
    if not archive.dated:
        return []
    months = in_period(archive, replace(setup, months=()))["date"].dt.month
    days = {season: months.isin(season).sum() for season in SEASONS.values()}
    if sum(count >= FEWEST_DAYS for count in days.values()) < 2:
        return []
    return [replace(setup, months=season) for season, count in days.items() if count]
