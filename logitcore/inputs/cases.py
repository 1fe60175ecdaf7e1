"""The cases of a set-up: its usable days, with their inputs and outcomes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from logitcore.archives.archive import Archive
from logitcore.archives.findings import Question, Remedy
from logitcore.errors import InputError
from logitcore.inputs import sets
from logitcore.inputs.data_warnings import (
    few_events_warnings,
    leakage_warnings,
    stray_cell_warnings,
)
from logitcore.inputs.features import (
    DAYS_A_YEAR,
    Array,
    Input,
    base_values,
    with_squares,
)
from logitcore.inputs.input_selection import checked, is_empty, picked, remaining
from logitcore.inputs.periods import in_period
from logitcore.inputs.setup import Setup
from logitcore.words import Nouns, listed

MOST_INPUTS, MOST_DAYS = 2_000, 100_000
FEWEST_OF_A_KIND = 2  # with fewer, leaving one out leaves none
LONGEST_GAP = 92  # days of the calendar without data, which the season can bridge
NO_SEASON = "The season is left out: these days cover too little of the year to learn it."
PICKED_SEASON = (
    "The season is used as picked, but these days cover only part of the year. Do not trust it "
    "in the other months."
)


@dataclass(frozen=True, eq=False)
class Cases:
    """The usable days of a set-up, in order of date."""

    inputs: tuple[Input, ...]
    rows: pd.DataFrame
    base: Array
    y: Array
    notes: tuple[str, ...] = ()
    """What was left out, and why; then the `warnings`."""
    warnings: tuple[str, ...] = ()
    """Reasons not to trust any result on these days."""
    dated: bool = True

    @property
    def nouns(self) -> Nouns:
        return Nouns.of(self.dated)

    @cached_property
    def centres(self) -> Array:
        return self.base.mean(axis=0)

    @cached_property
    def X(self) -> Array:
        return with_squares(self.inputs, self.base, self.centres)

    def matrix_trained_on(self, days: NDArray[np.bool_]) -> Array:
        """`X` for every day, with squares taken about the means of these `days` alone."""
        return with_squares(self.inputs, self.base, self.base[days].mean(axis=0))

    def take(self, days: NDArray[np.intp] | NDArray[np.bool_]) -> "Cases":
        return Cases(
            self.inputs, self.rows.iloc[days], self.base[days], self.y[days], dated=self.dated
        )

    def using(self, columns: Sequence[int]) -> "Cases":
        inputs = tuple(self.inputs[j] for j in columns)
        return replace(self, inputs=inputs, base=self.base[:, list(columns)])


def select_cases(archive: Archive, setup: Setup) -> Cases:
    """The set-up's usable days. Raises an InputError if too few are of either kind."""
    inputs, rows, base, notes = usable_days(archive, setup)
    obs = rows["obs"].to_numpy()
    y = setup.event.happens(obs).astype(float)
    _check_both_kinds(archive, setup, y, obs, notes)
    warnings = (
        *few_events_warnings(y, archive),
        *stray_cell_warnings(archive, setup, inputs, rows),
        *leakage_warnings(archive, inputs, base, y, obs),
    )
    return Cases(inputs, rows, base, y, (*notes, *warnings), warnings, archive.dated)


def usable_days(
    archive: Archive, setup: Setup
) -> tuple[tuple[Input, ...], pd.DataFrame, Array, list[str]]:
    """The inputs, rows and base values of a set-up, whatever its event; and notes on them."""
    rows = in_period(archive, setup)
    inputs = remaining(archive, setup.inputs, setup.without, setup.only)
    cases = archive.nouns.cases
    if setup.only and not inputs:
        checked(archive, [setup.inputs], setup.only, "pick from")
        raise InputError("Every picked input is left out too. Bring one back, or pick another.")
    if is_empty(archive, setup):
        raise InputError(
            f"Every input of {sets.set_title(archive, setup.inputs).partition(':')[0]} is left "
            "out. Bring one back, or choose another set of inputs."
        )
    if len(inputs) > MOST_INPUTS or len(rows) > MOST_DAYS:
        raise InputError(
            f"{setup.place} has {len(inputs):,} inputs and {len(rows):,} {cases}, and a fit takes "
            f"at most {MOST_INPUTS:,} and {MOST_DAYS:,}. Choose fewer inputs or "
            f"{'a shorter period' if archive.dated else 'fewer rows'}."
        )
    base = base_values(inputs, rows)

    present = np.isfinite(base).sum(axis=0) > 0
    empty = [item.name for item, kept in zip(inputs, present, strict=True) if not kept]
    notes = [f"Left out, being empty here: {', '.join(empty)}."] if empty else []
    season_alone = not any(item.sources for item in inputs)
    if not season_alone and not any(item.sources for item in compress(inputs, present)):
        asked = listed(empty, 3) if setup.only else repr(setup.inputs)
        raise InputError(
            f"{setup.place} has no forecasts for the inputs {asked} in this period. "
            "Choose another lead time, period or set of inputs."
        )

    obs = rows["obs"].to_numpy()
    usable = np.ones(len(rows), dtype=bool)
    gaps = np.isnan(base[np.isfinite(obs)]).sum(axis=0) * present
    worst = (inputs[j].group.removesuffix(", squared") for j in np.argsort(-gaps) if gaps[j])
    names = list(dict.fromkeys(worst))
    missing = f"a missing input ({'; '.join(names[:3] + ['…'] * (len(names) > 3))})"
    reasons = {"no observation": np.isfinite(obs), missing: complete_days(base)}
    for other, only in setup.alongside:
        other_base = base_values(remaining(archive, other, setup.without, only), rows)
        reasons[f"an input of {'the pick' if only else other} missing"] = complete_days(other_base)
    for reason, fine in reasons.items():
        if lost := int((usable & ~fine).sum()):
            notes.append(f"{lost:,} of {len(rows):,} {cases} left out: {reason}.")
        usable &= fine

    if setup.without and archive.has_gaps:
        whole = complete_days(base_values(picked(archive, setup.inputs, setup.only), rows))
        if regained := int((usable & ~whole).sum()):
            notes.append(
                f"{regained:,} {cases} are used only because an input with gaps is left out: "
                f"scores with and without it are not of the same {cases}."
            )

    partial_year = archive.dated and usable.any() and not _covers_year(rows["date"][usable])
    seasonal = not all(item.sources for item in inputs)
    if partial_year and seasonal and setup.only:
        notes.append(PICKED_SEASON)
    elif partial_year and seasonal and setup.inputs == sets.RECOMMENDED:
        present &= [bool(item.sources) for item in inputs]
        notes.append(NO_SEASON)
    if not (usable.all() and present.all()):
        rows, base = rows[usable], base[np.ix_(usable, present)]
    return tuple(compress(inputs, present)), rows, base, notes


def _covers_year(dates: pd.Series) -> bool:
    days = np.sort(dates.to_numpy().astype("datetime64[D]").astype(float) % DAYS_A_YEAR)
    return bool(np.diff(days, append=days[0] + DAYS_A_YEAR).max() <= LONGEST_GAP)


def complete_days(base: Array) -> NDArray[np.bool_]:
    """The days that have every input, but for inputs that are missing on all days."""
    finite = np.isfinite(base)
    return np.asarray(finite[:, finite.any(axis=0)].all(axis=1))


def _check_both_kinds(
    archive: Archive, setup: Setup, y: Array, obs: Array, notes: list[str]
) -> None:
    events, nouns = int(y.sum()), archive.nouns
    if not len(y):
        raise InputError(
            f"{setup.place} has no usable {nouns.case}. {' '.join(notes)} "
            f"Choose other inputs or {nouns.cases}."
        )
    if min(events, len(y) - events) >= FEWEST_OF_A_KIND:
        return
    finding = (
        f"{setup.place} has {setup.event.describe(archive)} on {events:,} of {len(y):,} "
        f"{nouns.cases}, and a fit needs at least {FEWEST_OF_A_KIND} {nouns.cases} with the "
        f"event and {FEWEST_OF_A_KIND} without."
    )
    if not archive.yes_or_no and not np.ptp(y) and len(codes := np.unique(obs)) == 2:
        raise Question(
            f"{finding} The outcome is only ever {codes[0]:g} or {codes[1]:g}, which may be codes.",
            *(Remedy("event", f"{code:g}", f"Read {code:g} as the event") for code in codes[::-1]),
            way_out=f"A threshold of {codes.mean():g} would also tell them apart.",
        )
    more = "Choose a longer period" if archive.dated else "Use more rows"
    inside = f", or a threshold well inside the observed range, {obs.min():g} to {obs.max():g}"
    if archive.yes_or_no and np.ptp(setup.event.happens(np.array([0.0, 1.0])).astype(int)):
        inside = ""
    raise InputError(f"{finding} {more}{inside}.")
