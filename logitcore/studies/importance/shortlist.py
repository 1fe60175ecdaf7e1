"""Which few inputs are enough: the best subset of each size, and what could stand in for each."""

import shlex
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from typing import Literal

import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.inputs import sets
from logitcore.inputs.cases import select_cases
from logitcore.inputs.data_warnings import notes_and_warnings
from logitcore.inputs.setup import Setup
from logitcore.inputs.units import Unit, units_of, words_of
from logitcore.quoting import command_line
from logitcore.studies import shared_model
from logitcore.studies.importance.basis import Basis
from logitcore.validation.intervals import Estimate
from logitcore.validation.measure import USUAL_MEASURE, Measure, yardstick
from logitcore.validation.nested_selection import NestedSelection, Selected, Subset
from logitcore.validation.refits import Refits
from logitcore.validation.sample_size import require_enough
from logitcore.validation.tuning import RECOMMENDED_TUNING, Tuning
from logitcore.words import listed, points

COLUMNS = [
    *("station", "lead_h", "size", "inputs", "skill", "skill_low", "skill_high", "enough"),
    *("skill_of_all", "loss", "loss_low", "loss_high", "agreement"),
]
TOLERANCE = 0.01  # of skill: one point
FRAGILE = 0.02  # a loss that one fold may not hide
DOUBTFUL = 0.03  # a loss that the interval must rule out, or the data cannot tell
FEWEST_SIZES, MOST_SIZES = 5, 12
MOST_STAND_INS, MISSES = 8, 3


@dataclass(frozen=True, eq=False)
class Shortlist:
    """The best subsets of a model's inputs, and the smallest that is enough."""

    basis: Basis
    units: list[Unit]
    words: list[tuple[str, ...]]
    """For each unit, the names that `Setup.only` takes."""
    sizes: list[Selected]
    """From size 1 on."""
    whole: Selected
    """All inputs, with the model's own skill."""
    offered: Selected | None
    """The smallest that is enough; else the best compromise. None if there is no clear skill."""
    stand_ins: dict[int, list[int]]
    """For each unit of the offered subset, the others that would do as well in its place."""
    adopted: bool = False
    """Whether the offered subset has since become the model, so that `whole` is not."""
    as_model: Estimate | None = None
    """The offered subset's skill once it is the model, which leaves its choice untested."""

    @property
    def verdict(self) -> Literal["no skill", "none short", "all needed", "unsure", "enough"]:
        if self.offered is None:
            return "no skill"
        if not is_enough(self.offered):
            return "none short"
        if self.offered.subset == self.whole.subset:
            return "all needed"
        return "enough" if self.offered.loss.high < DOUBTFUL else "unsure"

    def in_order(self, subset: Subset) -> list[int]:
        """Its units, by when the search first took them, but with the season last."""
        taken = (unit for size in (*self.sizes, self.whole) for unit in sorted(size.subset))
        units = (unit for unit in dict.fromkeys(taken) if unit in subset)
        return sorted(units, key=lambda unit: self.units[unit].kind == "season")

    def labels(self, subset: Subset) -> list[str]:
        return [self.units[unit].label for unit in self.in_order(subset)]

    def only(self, subset: Subset) -> tuple[str, ...]:
        """The words of `Setup.only` that give exactly this subset."""
        return tuple(word for unit in self.in_order(subset) for word in self.words[unit])

    def table(self) -> pd.DataFrame:
        """COLUMNS, a row a size; and one for all inputs, if no other is enough."""
        last = [self.whole] if self.verdict == "none short" else []
        rows = [
            (
                *(self.basis.setup.station, self.basis.setup.lead, len(size.subset)),
                shlex.join(self.only(size.subset)),
                *size.skill,
                "yes" if self.offered and is_enough(size) else "no",
                self.whole.skill.value,
                *size.loss,
                size.agreement,
            )
            for size in (*self.sizes, *last)
        ]
        return pd.DataFrame(rows, columns=COLUMNS)


def is_enough(size: Selected) -> bool:
    """Whether it is within one point of all inputs, and not by the luck of one fold."""
    return size.loss.value <= TOLERANCE and size.loss_without_luckiest <= FRAGILE


def shortlist(archive: Archive, setup: Setup, refits: Refits) -> Shortlist:
    """For the set-up's model. The search goes on for two sizes after the first that is enough."""
    cases, skill = refits.cases, refits.whole.skill()
    try:
        require_enough(cases.y, "A shortlist", cases.dated)
    except InputError as error:
        few = f"{setup.place} has too few {cases.nouns.cases} to choose among the inputs."
        raise InputError(f"{few} {error}") from None
    units = units_of(cases.inputs)
    words = words_of(units, cases.inputs, sets.resolve(archive, setup.inputs))
    whole = Selected(frozenset(range(len(units))), skill, Estimate(0.0, 0.0, 0.0), 0.0, 1.0)
    basis, selection = Basis.of(setup, refits), NestedSelection(refits, units)
    if not skill.low > 0:
        sizes = list(islice(selection.sizes(), FEWEST_SIZES))
        return Shortlist(basis, units, words, sizes, whole, None, {})
    sizes = []
    for size in islice(selection.sizes(), MOST_SIZES):
        sizes.append(size)
        if len(sizes) >= FEWEST_SIZES and any(map(is_enough, sizes[:-2])):
            break
    offered = next(filter(is_enough, sizes), None) or _compromise(sizes)
    stand_ins = {
        unit: list(islice(_stand_ins(selection, offered.subset, unit), MOST_STAND_INS))
        for unit in sorted(offered.subset)
    }
    return Shortlist(basis, units, words, sizes, whole, offered, stand_ins)


def with_skill_as_model(
    archive: Archive, found: Shortlist, tuning: Tuning, measure: Measure
) -> Shortlist:
    """With the skill that every other view gives once the offered subset is picked."""
    if found.offered and found.verdict != "all needed":
        picked = replace(found.basis.setup, only=found.only(found.offered.subset))
        with suppress(InputError):
            chosen = shared_model.chosen(archive, picked, tuning)
            forecasts = chosen.curve.held_out(chosen.model.fit)
            return replace(
                found, as_model=yardstick(archive, picked, measure).on(forecasts).skill()
            )
    return found


def shortlist_at(
    archive: Archive,
    setup: Setup,
    tuning: Tuning = RECOMMENDED_TUNING,
    measure: Measure = USUAL_MEASURE,
) -> tuple[pd.DataFrame, list[str]]:
    """COLUMNS for the model that this tuning chooses, and notes."""
    cases = select_cases(archive, setup)
    refits = Refits.of(cases, tuning, yardstick=yardstick(archive, setup, measure))
    found = with_skill_as_model(archive, shortlist(archive, setup, refits), tuning, measure)
    notes = [*_notes(found, cases.nouns.cases), *cases.notes, *found.basis.notes]
    warnings = [*cases.warnings, *found.basis.one_day_note()]
    return found.table(), notes_and_warnings(notes, warnings, setup.place)


def _compromise(sizes: list[Selected]) -> Selected:
    """The smallest subset within one point of the best of these."""
    least = min(size.loss.value for size in sizes)
    return next(size for size in sizes if size.loss.value <= least + TOLERANCE)


def _stand_ins(selection: NestedSelection, subset: Subset, unit: int) -> Iterator[int]:
    """The units that, in this one's place, lose less than a point and half of what it adds."""
    rest, skill = subset - {unit}, selection.skill_of(subset)
    adds, misses = skill - selection.skill_of(rest), 0
    for other in selection.rivals(subset, unit):
        if skill - selection.skill_of(rest | {other}) < min(TOLERANCE, adds / 2):
            yield other
        elif (misses := misses + 1) == MISSES:
            return


def _notes(found: Shortlist, cases: str) -> Iterator[str]:
    if found.offered is None:
        yield (
            f"The inputs show no clear skill{found.basis.against} on unseen {cases}, so no set is "
            "called enough."
        )
        return
    size, loss = len(found.offered.subset), found.offered.loss
    if found.verdict == "none short":
        yield (
            f"No set of up to {len(found.sizes)} inputs is within one point of all inputs. "
            f"That of size {size} loses {100 * loss.value:.1f} points."
        )
    elif found.verdict == "unsure":
        yield (
            f"Too few {cases} to be sure that the set of size {size} is enough: it may lose up to "
            f"{points(loss.high, ' points')} of skill."
        )
    if found.as_model:
        yield (
            f"The set of size {size} has a skill of {points(found.offered.skill.value)} with the "
            f"choice of inputs tested too. Picked and fitted anew, it shows "
            f"{points(found.as_model.value)}, on the {cases} that chose it."
        )
    for unit, others in found.stand_ins.items():
        if others:
            names = (command_line(found.words[other]) for other in others)
            place = f"{command_line(found.words[unit])} in the set of size {size}"
            yield f"These would do as well in place of {place}: {listed(names)}."
