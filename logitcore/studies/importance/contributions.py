"""Where the skill comes from: the model's skill, shared among its variables and their parts."""

import shlex
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache
from itertools import accumulate, chain

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.inputs.cases import Cases, select_cases
from logitcore.inputs.data_warnings import notes_and_warnings
from logitcore.inputs.features import Array, Input
from logitcore.inputs.sets import run_by_control
from logitcore.inputs.setup import Setup
from logitcore.inputs.variable_groups import Groups, about, variable_of
from logitcore.studies.importance.basis import Basis
from logitcore.studies.importance.group_ranking import irreplaceable
from logitcore.studies.importance.shapley import Coalition, owen_values
from logitcore.studies.importance.similar_variables import Alike, alike
from logitcore.validation.intervals import Estimate
from logitcore.validation.measure import USUAL_MEASURE, Measure, yardstick
from logitcore.validation.refits import Refits, entry_lambdas
from logitcore.validation.sample_size import require_enough
from logitcore.validation.tuning import RECOMMENDED_TUNING, Tuning
from logitcore.words import points, span

COLUMNS = [
    *("station", "lead_h", "variable", "part", "inputs"),
    *("contribution", "contribution_low", "contribution_high", "alone", "unique"),
    *("unique_low", "unique_high"),
]
RUN, ENSEMBLE, OTHER = "run", "ensemble", "other"
POOLED, INTERCEPT = "other columns", "(intercept)"
UNSHARED = Estimate(np.nan, np.nan, np.nan)
MOST_VARIABLES = 20  # with more, the weakest are pooled
COALITIONS = {"leave-one-out": 2100, "ten folds": 700}  # the most that are refitted
ROUGH_COALITIONS = 200
NEGLIGIBLE = 0.01  # a loss of skill that nobody would mind


@dataclass(frozen=True, eq=False)
class Share:
    """A variable or a part of one. Its figures are skills, as fractions."""

    variable: str
    part: str
    """RUN, ENSEMBLE, OTHER or a forecast model's name; "" for the whole variable."""
    label: str
    """The variable's plain name."""
    columns: tuple[int, ...]
    contribution: Estimate
    alone: float
    unique: Estimate
    daily: Array
    """The contribution on each day, for comparing it with another."""
    sampling_error: float
    parts: tuple["Share", ...] = ()
    """Empty unless there are two or more."""

    @property
    def helps(self) -> bool:
        """Whether the contribution is clearly above 0."""
        return self.contribution.low > 0

    @property
    def is_needed(self) -> bool:
        """Whether the model would clearly lose skill without it."""
        return self.unique.low > 0

    @property
    def is_dispensable(self) -> bool:
        """Whether the loss without it is small, and clearly not large."""
        return self.unique.value < NEGLIGIBLE and self.unique.high < 2 * NEGLIGIBLE


@dataclass(frozen=True, eq=False)
class Contributions:
    """A model's skill and its variables' shares, which add up to it."""

    basis: Basis
    inputs: tuple[Input, ...]
    skill: Estimate
    tiers: tuple[tuple[Share, ...], ...]
    """The variables: the largest with those not clearly below it, then the same for the rest.

    Within a tier they keep the order of the data.
    """

    is_rough: bool
    """Whether fewer orders were sampled than could be. The intervals allow for it."""
    irreplaceable: tuple[Share, ...] = ()
    """The variables that do not clearly help, yet have an input that the ranking calls needed."""
    intercept: Share | None = None
    """What a model without inputs gains on a reference that is worse than climatology."""
    alike: Alike | None = None
    """The variable with the largest share and those that say nearly the same, if there are any."""

    @property
    def is_shared(self) -> bool:
        """False if the model is worse than a chosen reference: there is nothing to share out."""
        return self.basis.reference is None or self.skill.value > 0

    @property
    def summands(self) -> list[Share]:
        """The shares that add up to the skill."""
        return [*self.variables, *filter(None, [self.intercept])]

    @property
    def leaders(self) -> tuple[Share, ...]:
        """The variable with the largest contribution, and any that is not clearly below it."""
        return self.tiers[0]

    @property
    def variables(self) -> list[Share]:
        return list(chain(*self.tiers))

    def to_frame(self) -> pd.DataFrame:
        """COLUMNS: each variable's row, followed by those of its parts."""
        setup = self.basis.setup
        rows = [
            (
                *(setup.station, setup.lead, share.variable, share.part),
                shlex.join(self.inputs[j].name for j in share.columns),
                *(*share.contribution, share.alone, *share.unique),
            )
            for variable in self.summands
            for share in (variable, *variable.parts)
        ]
        return pd.DataFrame(rows, columns=COLUMNS)


def contributions(
    archive: Archive, setup: Setup, refits: Refits, rough: bool = False, chosen: Groups = ()
) -> Contributions:
    """Share out the skill of the model behind `refits`, which is of this archive and set-up.

    With many variables, a `rough` split comes sooner and has wider intervals.
    """
    cases = refits.cases
    require_enough(cases.y, f"{setup.place}: splitting the skill", cases.dated)
    groups = _pooled(_groups(archive, cases, chosen), refits)
    players = [columns for parts in groups.values() for columns in parts.values()]
    ends = list(accumulate(map(len, groups.values())))
    teams = [range(end - len(parts), end) for end, parts in zip(ends, groups.values(), strict=True)]

    basis, whole = Basis.of(setup, refits, chosen), refits.whole
    is_shared = basis.reference is None or whole.daily_skill().mean() > 0

    @cache
    def skill(coalition: Coalition) -> Array:
        return refits.on(chain(*(players[player] for player in coalition))).daily_skill()

    def worth(coalition: Coalition) -> Array:
        """One that is worse than a chosen reference issues that, or noise would take the blame."""
        daily = skill(coalition)
        return np.zeros_like(daily) if basis.reference and daily.mean() < 0 else daily

    budget = ROUGH_COALITIONS if rough else COALITIONS[whole.method]
    owen = owen_values(worth if is_shared else lambda _: np.zeros(len(whole.y)), teams, budget)
    everyone = frozenset(range(len(players)))

    def share(name: str, part: str, team: Iterable[int], error: float, *parts: Share) -> Share:
        own = frozenset(team)
        daily, columns = (
            owen.values[list(own)].sum(axis=0),
            sorted(chain(*(players[p] for p in own))),
        )
        is_pool = name == POOLED and name not in dict(chosen)
        label = f"{len(columns):,} other inputs" if is_pool else about(archive, name, chosen).label
        return Share(
            variable=name,
            part=part,
            label=label,
            columns=tuple(columns),
            contribution=whole.long_run_interval(daily, error) if is_shared else UNSHARED,
            alone=float(worth(own).mean()),
            unique=whole.gain_interval(skill(everyone) - skill(everyone - own)),
            daily=daily,
            sampling_error=error,
            parts=parts,
        )

    variables = []
    for (name, parts), team, error in zip(groups.items(), teams, owen.team_error, strict=True):
        named = zip(parts, team, strict=True) if len(team) > 1 else ()
        own = [share(name, part, [player], owen.player_error[player]) for part, player in named]
        variables.append(share(name, "", team, error, *own))
    is_rough = rough and bool(owen.player_error.any())
    found = Contributions(basis, cases.inputs, whole.skill(), _tiers(variables, refits), is_rough)
    if not is_shared:
        return found
    doubtful = [one for one in variables if not one.helps]
    needed = irreplaceable(refits, chosen, {j for one in doubtful for j in one.columns})
    top = max(variables, key=lambda one: one.contribution.value)
    return replace(
        found,
        irreplaceable=tuple(one for one in doubtful if needed.intersection(one.columns)),
        intercept=_intercept(refits, worth(frozenset())) if basis.reference else None,
        alike=alike(refits, {one.variable: one.columns for one in variables}, top.variable),
    )


def contributions_at(
    archive: Archive,
    setup: Setup,
    tuning: Tuning = RECOMMENDED_TUNING,
    measure: Measure = USUAL_MEASURE,
    groups: Groups = (),
) -> tuple[pd.DataFrame, list[str]]:
    """COLUMNS for the model that this tuning chooses, and notes."""
    cases = select_cases(archive, setup)
    refits = Refits.of(cases, tuning, yardstick=yardstick(archive, setup, measure))
    found = contributions(archive, setup, refits, chosen=groups)
    skill, low, high = found.skill
    said = f"skill{found.basis.against}, {points(skill)} ({span(low, high)})"
    notes = [*cases.notes, *found.basis.notes]
    if not found.is_shared:
        notes.append(f"The model has no {said}, so there is nothing to share out.")
    else:
        notes.append(f"The variables' contributions add up to the {said}.")
        if not low > 0:
            notes.append("That is no clear skill, so the split may be chance.")
    if found.intercept:
        notes.append(f"The row {INTERCEPT} is what a model without any input gains.")
    if any(share.variable == POOLED for share in found.variables):
        notes.append(
            f"The {MOST_VARIABLES - 1} strongest variables have a row, and the rest share one."
        )
    warnings = [*cases.warnings, *found.basis.one_day_note()]
    return found.to_frame(), notes_and_warnings(notes, warnings, setup.place)


def part_of(item: Input, archive: Archive) -> str:
    """RUN, ENSEMBLE or a forecast model's name; OTHER for the season and for plain columns."""
    if not item.sources or item.product == "other":
        return OTHER
    if item.product == "h" or (item.product == "c" and item.variable in run_by_control(archive)):
        return item.model or RUN
    return ENSEMBLE


def _intercept(refits: Refits, daily: Array) -> Share | None:
    if not (alone := float(daily.mean())) > 0:
        return None
    gain = refits.whole.gain_interval(daily)
    return Share(INTERCEPT, "", "The event's frequency", (), gain, alone, UNSHARED, daily, 0.0)


def _groups(archive: Archive, cases: Cases, chosen: Groups) -> dict[str, dict[str, list[int]]]:
    """The columns by variable and part, with the season last. Categories count as their column."""
    groups: dict[str, dict[str, list[int]]] = {}
    for column, item in sorted(enumerate(cases.inputs), key=lambda entry: not entry[1].sources):
        variable = variable_of(item, chosen)
        groups.setdefault(variable, {}).setdefault(part_of(item, archive), []).append(column)
    return groups


def _pooled(
    groups: dict[str, dict[str, list[int]]], refits: Refits
) -> dict[str, dict[str, list[int]]]:
    """At most MOST_VARIABLES groups. Those in the model, then those strongest alone, stay apart."""
    if len(groups) <= MOST_VARIABLES:
        return groups
    columns = {name: list(chain(*parts.values())) for name, parts in groups.items()}
    size, entry = np.abs(refits.fit.coef), entry_lambdas(refits.cases)
    ranked = sorted(groups, key=lambda n: (-size[columns[n]].sum(), -entry[columns[n]].max()))
    weak = set(ranked[MOST_VARIABLES - 1 :]) | {POOLED} & set(groups)
    pool = sorted(chain(*(columns[name] for name in weak)))
    return {name: groups[name] for name in groups if name not in weak} | {POOLED: {OTHER: pool}}


def _tiers(shares: list[Share], refits: Refits) -> tuple[tuple[Share, ...], ...]:
    def is_below(share: Share, top: Share) -> bool:
        error = share.sampling_error + top.sampling_error
        return refits.whole.gain_interval(top.daily - share.daily, error).low > 0

    tiers = []
    while shares:
        top = max(shares, key=lambda share: share.contribution.value)
        tiers.append(tuple(share for share in shares if not is_below(share, top)))
        shares = [share for share in shares if share not in tiers[-1]]
    return tuple(tiers)
