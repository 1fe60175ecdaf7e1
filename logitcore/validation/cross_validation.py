"""The skill to expect on unseen days, and the bound that it favours."""

from dataclasses import dataclass

import numpy as np

from logitcore.fitting import SCORES, Fit, Path, climatology_log_odds
from logitcore.inputs.cases import Cases
from logitcore.inputs.features import Array
from logitcore.validation.folds import FoldPaths, fair_reference, is_long
from logitcore.validation.intervals import Estimate, skill_interval, standard_error

BOUNDS = np.append(0, 10 ** np.arange(-3, 8, 1 / 24))  # those that the folds are scored at
# The best of many bounds is best partly by luck. A tighter one within this many standard errors of
# it forecasts unseen days as well, and its score flatters less.
CAUTION = 0.75
SHORT_OF_THE_END = 5  # on separable data, λ stays this many times above the path's last


@dataclass(frozen=True, eq=False)
class Judge:
    """Scores fits by ten folds or, on a long record with many events, by the paper's formula."""

    y: Array
    dated: bool
    score: str
    folds: FoldPaths | None

    @classmethod
    def of(cls, cases: Cases, penalty: str, score: str = "ignorance") -> "Judge":
        folds = None if is_long(cases.y) else FoldPaths.of(cases, penalty, score)
        return cls(cases.y, cases.dated, score, folds)

    @property
    def method(self) -> str:
        return "ten folds" if self.folds else "leave-one-out"

    def skill_of(self, fit: Fit) -> Estimate:
        return self._skill(*self.unseen(fit))

    def unseen(self, fit: Fit) -> tuple[Array, Array]:
        """Each day's log-odds when it is held out: the fit's, and climatology's."""
        if self.folds:
            return self.folds.log_odds(fit.mu), self.folds.climatology
        climatology = climatology_log_odds(self.y)
        return fit.loo_log_odds if fit.mu else climatology, climatology

    def skill_at(self, mu: float) -> Estimate:
        assert self.folds
        return self._skill(self.folds.log_odds(mu), self.folds.climatology)

    def _skill(self, log_odds: Array, climatology: Array) -> Estimate:
        daily = SCORES[self.score].of_log_odds(log_odds, self.y)
        reference = fair_reference(daily, climatology, self.y, self.score)
        return skill_interval(daily, reference, self.y, self.dated)


def max_default_mu(path: Path) -> float:
    """The end of a separable path is arbitrary, and its forecasts are all but certain."""
    if path.complete or path.penalty == "ridge":
        return float(path.mu[-1])
    return float(np.interp(-SHORT_OF_THE_END * path.lam[-1], -path.lam, path.mu))


def recommended_bound(folds: FoldPaths, cases: Cases, loosest: float) -> float:
    """The tightest bound whose held-out Ignorance is not clearly worse than the best."""
    bounds = BOUNDS[loosest >= BOUNDS]
    daily = np.array(
        [SCORES["ignorance"].of_log_odds(folds.log_odds(mu), cases.y) for mu in bounds]
    )
    excess = daily - daily[daily.mean(axis=1).argmin()]
    close = (row.mean() <= CAUTION * standard_error(row, cases.dated) for row in excess)
    return float(next(mu for mu, is_close in zip(bounds, close, strict=True) if is_close))
