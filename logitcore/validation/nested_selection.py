"""The best subset of each size, scored on days that had no part in choosing it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from logitcore.fitting.stepwise import Stepwise, Subset
from logitcore.inputs.units import Unit
from logitcore.validation.folds import Mask, blocked_folds, trainable
from logitcore.validation.held_out import HeldOut
from logitcore.validation.intervals import Estimate, mean_interval
from logitcore.validation.refits import Refits
from logitcore.validation.tuning import Tuning

__all__ = ["NestedSelection", "Selected", "Subset"]


class Selected(NamedTuple):
    """One size of subset. Its scores are those of the search, made again without each fold."""

    subset: Subset
    """The one that all days choose, as positions among the units."""
    skill: Estimate
    loss: Estimate
    """The skill of all inputs less this one, compared day by day."""
    loss_without_luckiest: float
    """The same, without the fold that favours the subset most."""
    agreement: float
    """The share of folds that chose the same subset."""


class NestedSelection:
    """Forward selection with swaps among the `units` of a model's inputs.

    Each of ten folds is forecast by the model refitted on the subset that the other nine chose.
    Those forecasts are made as for the model's own skill, which is thus that of the largest subset.
    """

    def __init__(self, refits: Refits, units: Sequence[Unit]) -> None:
        self._whole, self._units = refits.whole, units
        # A ridge's λ for many inputs would crush a few, so these get the recommended lasso's.
        if refits.fit.penalty != "lasso":
            refits = Refits.of(refits.cases, Tuning(), yardstick=refits.yardstick)
        self._refits = refits
        self._folds = trainable(refits.cases, blocked_folds(refits.cases))
        self._on_all_days = self._search(np.ones(len(refits.cases.y), dtype=bool))
        self._forecasts: dict[Subset, HeldOut] = {frozenset(range(len(units))): self._whole}

    def sizes(self) -> Iterator[Selected]:
        """Size 1, 2, 3… Each is searched only when it is asked for."""
        whole = self._whole
        searches = [self._on_all_days, *(self._search(~fold) for fold in self._folds)]
        folds = [fold[self._refits.days] for fold in self._folds]  # on the compared days
        for best, *chosen in zip(*(search.subsets() for search in searches), strict=True):
            log_odds = whole.log_odds.copy()
            for fold, subset in zip(folds, chosen, strict=True):
                log_odds[fold] = self._forecast(subset).log_odds[fold]
            nested = replace(whole, log_odds=log_odds)
            lost = whole.daily_skill() - nested.daily_skill()
            yield Selected(
                best,
                nested.skill(),
                mean_interval(lost, whole.y, whole.dated),
                max(float(lost[~fold].mean()) for fold in folds if not fold.all()),
                chosen.count(best) / len(chosen),
            )

    def skill_of(self, subset: Subset) -> float:
        """The cross-validated skill of a given subset. It flatters one that these days chose."""
        return float(self._forecast(subset).daily_skill().mean())

    def rivals(self, subset: Subset, unit: int) -> list[int]:
        """The units that tell much of what this one adds, the most promising first."""
        return self._on_all_days.rivals(subset, unit)

    def _forecast(self, subset: Subset) -> HeldOut:
        if subset not in self._forecasts:
            columns = (j for unit in subset for j in self._units[unit].columns)
            self._forecasts[subset] = self._refits.on(columns)
        return self._forecasts[subset]

    def _search(self, days: Mask) -> Stepwise:
        """Exchangeable members deserve equal coefficients, so the search sees only their mean."""
        cases, units = self._refits.cases, self._units
        X = cases.matrix_trained_on(days)[days]
        blocks = [X[:, unit.columns] for unit in units]
        blocks = [
            block.mean(axis=1, keepdims=True) if unit.kind == "members" else block
            for unit, block in zip(units, blocks, strict=True)
        ]
        edges = np.cumsum([0, *(block.shape[1] for block in blocks)]).tolist()
        columns = [range(start, end) for start, end in pairwise(edges)]
        return Stepwise(np.hstack(blocks), cases.y[days], columns)
