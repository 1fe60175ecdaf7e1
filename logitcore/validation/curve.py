"""The validation curve: a set-up's fits and their skill under every bound μ."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import entr, logit

from logitcore.archives.archive import Archive
from logitcore.fitting import SCORES, Fit, Path, lasso_path, ridge_path
from logitcore.fitting.lasso import lasso_path_to_bound
from logitcore.inputs.cases import Cases, select_cases
from logitcore.inputs.features import Array, Input
from logitcore.inputs.setup import Setup
from logitcore.validation.climatology import climatology_score
from logitcore.validation.criteria import (
    BOUNDS,
    SIMPLEST_LOSS,
    max_default_mu,
    tightest_near_best,
    tightest_that,
)
from logitcore.validation.cross_validation import FoldPaths, coarse_paths, method_for
from logitcore.validation.held_out import HeldOut, Method
from logitcore.validation.measure import Yardstick
from logitcore.words import Nouns

MANY_INPUTS = 60  # beyond this, leave-one-out at every point would cost more than the path
SCORED_POINTS = 40
FAR_STEP = 3  # of a short path's rows with many inputs, beyond AIC's best, one in so many is scored
START_POINTS = 16
NOTABLE_LOSS = 0.02  # of skill
OVER_FITTING = 0.05  # the least gap in skill, from training to unseen days, that gets this name


@dataclass(frozen=True, eq=False)
class ValidationCurve:
    """The path on all usable days, and what is needed to score any fit on it on unseen days."""

    inputs: tuple[Input, ...]
    centres: Array
    path: Path
    y: Array
    dates: NDArray[np.datetime64]
    """A plain table's rows have stand-ins."""
    dated: bool
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    folds: FoldPaths | None
    """None on a long record, where the paper's formula stands in for them."""
    scored: NDArray[np.intp]
    """The rows of the path that have a leave-one-out score."""
    loo_score: Array
    by_formula: tuple[HeldOut, ...]
    """On a long record, the forecasts at each of those rows."""
    auto: float
    """The recommended bound."""

    @property
    def days(self) -> int:
        return len(self.y)

    @property
    def events(self) -> int:
        return int(self.y.sum())

    @property
    def nouns(self) -> Nouns:
        return Nouns.of(self.dated)

    @property
    def method(self) -> Method:
        return method_for(self.y)

    @cached_property
    def table(self) -> pd.DataFrame:
        """`skills` by the usual measure, which is the one that chooses bounds."""
        return self.skills()

    def skills(self, yardstick: Yardstick | None = None) -> pd.DataFrame:
        """The skill on unseen days, a row a bound: mu, skill, skill_low and skill_high."""
        if self.folds:
            bounds = np.append(BOUNDS[self.path.mu[-1] > BOUNDS], self.path.mu[-1])
            rows = [replace(self.folds.null, log_odds=row) for row in self.folds.log_odds(bounds)]
        else:
            bounds, rows = self.path.mu[self.scored], list(self.by_formula)
        skills = [(yardstick.on(row) if yardstick else row).skill() for row in rows]
        return pd.DataFrame(skills, columns=["skill", "skill_low", "skill_high"]).assign(mu=bounds)

    def dates_compared(self, yardstick: Yardstick) -> NDArray[np.datetime64]:
        """Those of the days that the yardstick's reference has."""
        return self.dates if yardstick.days is None else self.dates[yardstick.days]

    @property
    def auto_skill(self) -> float:
        return float(np.interp(self.auto, self.table["mu"], self.table["skill"]))

    @cached_property
    def simplest(self) -> float:
        """The tightest bound that loses at most one point of skill against the recommended one."""
        bounds, least = self.table["mu"].to_numpy(), self.auto_skill - SIMPLEST_LOSS

        def suffices(mu: float) -> bool:
            held_out = self.folds.at(mu) if self.folds else self.held_out(self.path.at(mu))
            return bool(held_out.daily_skill().mean() >= least)

        first = int(np.argmax(self.table["skill"] >= least))
        return tightest_that(suffices, float(bounds[max(first - 1, 0)]), float(bounds[first]))

    def training_skill(self, score: Array | float) -> Array:
        """The skill on the training days, of fits with these training scores."""
        rate = self.y.mean()
        return 1 - np.asarray(score) / (entr(rate) + entr(1 - rate))

    def training_skill_by(self, yardstick: Yardstick, log_odds: Array) -> Array:
        """The same by any measure, from the fits' log-odds for those days, a row a fit."""
        days = slice(None) if yardstick.days is None else yardstick.days
        daily = SCORES[yardstick.score].of_log_odds(log_odds[..., days], self.y[days])
        if yardstick.forecast:
            return 1 - daily.mean(axis=-1) / yardstick.forecast.scores(yardstick.score).mean()
        constant = SCORES[yardstick.score].of_log_odds(
            np.full(self.days, logit(self.y.mean())), self.y
        )
        return 1 - daily.mean(axis=-1) / constant.mean()

    def rescaled(self, skill: Array, yardstick: Yardstick) -> Array | None:
        """A criterion's skill by another measure; None unless that is the Ignorance of all days."""
        if yardstick.score != "ignorance" or yardstick.days is not None:
            return None
        if not yardstick.forecast:
            return skill
        reference = yardstick.forecast.scores("ignorance").mean()
        return 1 - (1 - skill) * climatology_score(self.y) / reference

    @property
    def aic_skill(self) -> Array:
        """The skill that AIC implies: half of it estimates the score on unseen days."""
        intercept = (self.path.penalty == "lasso") / self.days  # which the lasso's δ omits
        return self._skill(self.path.aic / 2 + intercept, self.path.mu)

    @property
    def loo_skill(self) -> Array:
        """The skill by the paper's formula, at the `scored` rows."""
        return self._skill(self.loo_score, self.path.mu[self.scored])

    def _skill(self, score: Array, mu: Array) -> Array:
        return np.where(mu > 0, 1 - score / climatology_score(self.y), 0)

    def held_out(self, fit: Fit) -> HeldOut:
        """The forecasts for unseen days at the bound of a fit on this path."""
        if self.folds:
            return self.folds.at(fit.mu)
        return HeldOut.by_formula(fit, self.y, self.dated, self.path.checked_log_odds(fit))

    def bound(self, choice: float | str) -> float:
        """The μ that "auto", "simplest", "aic" or "loo" chooses, or a given μ kept on the path."""
        if choice == "auto":
            return self.auto
        if choice == "simplest":
            return self.simplest
        if choice == "aic":
            return float(self.path.mu[np.argmin(self.path.aic)])
        if choice == "loo":
            return float(self.path.mu[self.scored[np.argmin(self.loo_score)]])
        return min(float(choice), float(self.path.mu[-1]))

    def reaches(self, mu: float) -> bool:
        """Whether there is a fit at this bound. A separable path ends early."""
        return self.path.complete or mu <= self.path.mu[-1]

    def groups(self) -> dict[str, list[int]]:
        """The columns of each group of inputs: the last to drop out first, or the largest."""
        groups: dict[str, list[int]] = {}
        for column in np.argsort(self.path.drop_out_mu, kind="stable"):
            groups.setdefault(self.inputs[column].group, []).append(int(column))
        if self.path.penalty == "lasso":
            return groups
        best = self.path.coef[self.scored[np.argmin(self.loo_score)]]
        return dict(sorted(groups.items(), key=lambda group: -abs(best[group[1]].sum())))


def validation_curve(
    archive: Archive, setup: Setup, penalty: str = "lasso", coarse: bool = False
) -> ValidationCurve:
    """`curve_of` the set-up's usable days."""
    return curve_of(select_cases(archive, setup), penalty, coarse)


def curve_of(cases: Cases, penalty: str = "lasso", coarse: bool = False) -> ValidationCurve:
    """The curve under "lasso" or "ridge". A `coarse` path does not locate entries and exits."""
    if coarse:
        path = next(coarse_paths([cases], penalty))
    elif penalty == "ridge":
        path = ridge_path(cases.X, cases.y, points=SCORED_POINTS)
    else:
        path = lasso_path(cases.X, cases.y)
    return _curve_along(path, cases)


def start_of_curve(archive: Archive, setup: Setup, mu: float) -> ValidationCurve:
    """The coarse lasso curve up to the bound `mu`. On wide data, the rest costs ten times more."""
    cases = select_cases(archive, setup)
    return _curve_along(lasso_path_to_bound(cases.X, cases.y, mu, START_POINTS), cases)


def _curve_along(path: Path, cases: Cases) -> ValidationCurve:
    long, loosest = method_for(cases.y) == "leave-one-out", max_default_mu(path)
    scores: dict[int, float] = {}
    unseen: dict[int, float] = {}  # the same, but checked where the formula gives the skill
    forecasts: dict[int, HeldOut] = {}

    def score(rows: Iterable[int]) -> None:
        for row in set(rows) - set(scores):
            if long:
                fit, log_odds = path.checked_row(row)
                scores[row] = fit.loo_score
                forecasts[row] = HeldOut.by_formula(fit, cases.y, cases.dated, log_odds)
                unseen[row] = SCORES["ignorance"].of_log_odds(log_odds, cases.y).mean()
            else:
                scores[row] = unseen[row] = float(path.loo_scores(row))

    def best() -> int:
        return min(
            (row for row in sorted(scores) if path.mu[row] <= loosest), key=unseen.__getitem__
        )

    score(spread := _rows_to_score(path))
    # All rows around the best, so that it does not hang on where the spread ones happen to fall.
    score(range(*_neighbours(spread, best())))
    scored = np.array(sorted(scores))
    if long:
        folds, auto = None, path.mu[best()]
    else:
        folds, bounds = FoldPaths.of(cases, path.penalty), BOUNDS[loosest >= BOUNDS]
        daily = SCORES["ignorance"].of_log_odds(folds.log_odds(bounds), cases.y)
        auto = bounds[tightest_near_best(daily, cases.dated)]
    return ValidationCurve(
        inputs=cases.inputs,
        centres=cases.centres,
        path=path,
        y=cases.y,
        dates=cases.rows["date"].to_numpy(),
        dated=cases.dated,
        notes=cases.notes,
        warnings=cases.warnings,
        folds=folds,
        scored=scored,
        loo_score=np.array([scores[row] for row in scored]),
        by_formula=tuple(forecasts[row] for row in sorted(forecasts)),
        auto=float(auto),
    )


def scored_rows(path: Path) -> NDArray[np.intp]:
    """The rows of a bare path that are worth a leave-one-out score: a spread, and its best part."""
    spread = _rows_to_score(path)
    around = _neighbours(spread, spread[path.loo_scores(spread).argmin()])
    return np.union1d(spread, np.arange(*around))


def _rows_to_score(path: Path) -> NDArray[np.intp]:
    rows, inputs = path.coef.shape
    if inputs <= MANY_INPUTS:
        return np.arange(rows)
    if rows <= SCORED_POINTS:
        every = np.arange(rows)
        dear = (path.penalty == "lasso") & (path.delta > MANY_INPUTS) & (every > path.aic.argmin())
        return every[~dear | (every[::-1] % FAR_STEP == 0)]
    spread = np.linspace(0, 1, SCORED_POINTS) ** 2 * (rows - 1)  # denser where the best bound lies
    return np.union1d(spread.round().astype(np.intp), [np.argmin(path.aic)])


def _neighbours(rows: NDArray[np.intp], row: int) -> tuple[int, int]:
    place = int(np.searchsorted(rows, row))
    return rows[max(place - 1, 0)], rows[min(place + 1, len(rows) - 1)]
