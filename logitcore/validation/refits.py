"""The lasso fitted again, without some inputs or on half the days."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from logitcore.fitting import SCORES, climatology_log_odds, lasso_path, lasso_paths
from logitcore.inputs.cases import Cases
from logitcore.inputs.features import Array, with_squares
from logitcore.validation.folds import Mask, blocked_folds, climatology_in, fair_reference, is_long

STEP = 0.6  # from each λ to the next
DEPTHS = (11, 15)  # steps to try: the deeper only if the best λ lies near the end
TIGHTER, LOOSER = 3, 2  # the steps by which λ may move when inputs are left out
HALVES, BLOCK_DAYS = 40, 14

Columns = tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Baseline:
    """The lasso on all inputs, at the λ that forecasts unseen days best."""

    cases: Cases
    lams: Array
    best: int
    daily: Array
    """Each day's Ignorance, when it is unseen."""
    climatology: Array
    """Likewise, of the fit with no inputs."""
    reference: Array
    """Likewise, of the climatology that skill is measured from."""
    in_model: Mask
    in_a_fold: Mask

    @classmethod
    def of(cls, cases: Cases) -> "Baseline":
        y, everything = cases.y, tuple(range(len(cases.inputs)))
        odds = climatology_log_odds(y) if is_long(y) else climatology_in(y, blocked_folds(cases))
        climatology = SCORES["ignorance"].of_log_odds(odds, y)
        top = max(float(entry_lambdas(cases).max()), 1e-6) * (1 + 1e-6)
        for depth in DEPTHS:
            lams = top * STEP ** np.arange(depth)
            ((daily, used),) = _unseen(cases, [everything], lams)
            daily[0], used[0] = climatology, False  # with no inputs, a fit is climatology
            best = int(daily.mean(axis=1).argmin())
            if best + LOOSER < depth:
                break
        path = lasso_path(cases.X, y, lams[best])
        scores = daily[best], climatology, fair_reference(daily[best], odds, y)
        return cls(cases, lams, best, *scores, path.coef[0] != 0, used[best])

    def losses(self, left_out: Sequence[Columns]) -> dict[Columns, Array]:
        """Each day's rise in Ignorance without these columns, with λ chosen again.

        At the old λ, a decoy would seem needed merely for saving its parts some of the penalty.
        """
        rises = dict.fromkeys(left_out, np.zeros(len(self.daily)))
        felt = [columns for columns in rises if self.in_a_fold[list(columns)].any()]
        kept = [tuple(sorted(set(range(len(self.in_model))) - set(columns))) for columns in felt]
        lams = self.lams[max(self.best - TIGHTER, 1) : self.best + LOOSER + 1]
        refits = _unseen(self.cases, [columns for columns in kept if columns], lams)
        for columns, remaining in zip(felt, kept, strict=True):
            choices = [self.climatology, *(next(refits)[0] if remaining else ())]
            rises[columns] = min(choices, key=np.mean) - self.daily
        return rises

    def selections(self) -> Mask:
        """The inputs in the fit, a row for each half of the days. Half the days need √2 the λ."""
        cases, lam = self.cases, np.sqrt(2) * self.lams[self.best : self.best + 1]
        drawn = ((cases.base[half], cases.y[half]) for half in halves(cases))
        samples = (
            (with_squares(cases.inputs, b, b.mean(axis=0)), y) for b, y in drawn if np.ptp(y)
        )
        return np.array([path.coef[0] != 0 for path in lasso_paths(samples, lam)])


def entry_lambdas(cases: Cases) -> Array:
    """For each input, the λ below which it would enter a model that had no other."""
    scale = np.where(np.ptp(cases.X, axis=0) > 0, cases.X.std(axis=0), np.inf)
    return np.abs((cases.y - cases.y.mean()) @ cases.X) / len(cases.y) / scale


def halves(cases: Cases) -> Iterator[Mask]:
    """Pairs of halves, dealt in blocks of days because weather persists."""
    days, random = len(cases.y), np.random.default_rng(0)
    length = min(BLOCK_DAYS, days // 10) if cases.dated else 1
    for _ in range(HALVES // 2):
        block = (np.arange(days) + random.integers(days)) % days // length
        half = random.permutation(block.max() + 1)[block] % 2 == 0
        yield from (half, ~half)


def _unseen(cases: Cases, subsets: Sequence[Columns], lams: Array) -> Iterator[tuple[Array, Mask]]:
    """For each subset of the columns, and by λ: unseen days' scores, and the inputs in any fit."""
    y, score = cases.y, SCORES["ignorance"].of_log_odds
    if is_long(y):
        for path in lasso_paths(((cases.X[:, columns], y) for columns in subsets), lams):
            yield np.array([score(path.at(mu).loo_log_odds, y) for mu in path.mu]), path.coef != 0
        return
    masks = blocked_folds(cases)
    climatology = climatology_in(y, masks)
    folds = [
        (held_out, with_squares(cases.inputs, cases.base, cases.base[~held_out].mean(axis=0)))
        for held_out in masks
        if np.ptp(y[~held_out])
    ]
    samples = ((X[~out][:, columns], y[~out]) for columns in subsets for out, X in folds)
    paths = lasso_paths(samples, lams)
    for columns in subsets:
        log_odds = np.tile(climatology, (len(lams), 1))
        used = np.zeros((len(lams), len(columns)), dtype=bool)
        for (held_out, X), path in zip(folds, islice(paths, len(folds)), strict=True):
            log_odds[:, held_out] = path.log_odds(X[held_out][:, columns])
            used |= path.coef != 0
        yield score(log_odds, y), used
