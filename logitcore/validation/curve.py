"""A set-up's fits under every bound μ, with their skill and the bounds worth choosing."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from logitcore.archives.archive import Archive
from logitcore.fitting import Fit, Path, lasso_path, ridge_path
from logitcore.inputs.cases import Cases, select_cases
from logitcore.inputs.features import Array, Input
from logitcore.inputs.setup import Setup
from logitcore.models.model import Model, climatology_score
from logitcore.validation.cross_validation import BOUNDS, Judge, max_default_mu, recommended_bound
from logitcore.validation.folds import coarse_path
from logitcore.validation.intervals import Estimate
from logitcore.words import Nouns, points

MANY_INPUTS = 60  # beyond this, leave-one-out at every point would cost more than the path
SCORED_POINTS = 40


@dataclass(frozen=True, eq=False)
class ValidationCurve:
    inputs: tuple[Input, ...]
    centres: Array
    path: Path
    dates: NDArray[np.datetime64]
    """Those used. A plain table's rows have stand-ins."""
    events: int
    climatology: float
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    scored: NDArray[np.intp]
    """The rows of the path that have a leave-one-out score."""
    loo_score: Array
    judge: Judge
    curve: pd.DataFrame
    """The skill to expect on unseen days: mu, skill, skill_low and skill_high."""
    auto: float
    """The bound to open on."""

    @property
    def days(self) -> int:
        return len(self.dates)

    @property
    def nouns(self) -> Nouns:
        return Nouns.of(self.judge.dated)

    @property
    def auto_skill(self) -> float:
        return float(np.interp(self.auto, self.curve["mu"], self.curve["skill"]))

    @property
    def aic_skill(self) -> Array:
        """Half the AIC estimates the score on unseen days. The lasso's δ omits the intercept."""
        score = self.path.aic / 2 + (self.path.penalty == "lasso") / self.days
        return np.where(self.path.mu > 0, 1 - score / self.climatology, 0)

    @property
    def loo_skill(self) -> Array:
        """By the paper's formula, at the `scored` rows. With no inputs, a fit is climatology."""
        return np.where(self.path.mu[self.scored] > 0, 1 - self.loo_score / self.climatology, 0)

    def skill_of(self, fit: Fit) -> Estimate:
        return self.judge.skill_of(fit)

    def bound(self, choice: float | str) -> float:
        """The μ that "auto", "aic" or "loo" chooses, or a given μ kept on the path."""
        if choice == "auto":
            return self.auto
        if choice == "aic":
            return float(self.path.mu[np.argmin(self.path.aic)])
        if choice == "loo":
            return float(self.path.mu[self.scored[np.argmin(self.loo_score)]])
        return min(float(choice), float(self.path.mu[-1]))

    def reaches(self, mu: float) -> bool:
        return self.path.complete or mu <= self.path.mu[-1]

    def model(self, mu: float) -> Model:
        return Model(self.inputs, self.centres, self.path.at(mu))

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
    return curve_of(select_cases(archive, setup), penalty, coarse)


def curve_of(
    cases: Cases, penalty: str = "lasso", coarse: bool = False, with_curve: bool = True
) -> ValidationCurve:
    """A `coarse` has few points, and does not locate where inputs enter and leave.

    Without its curve, a sweep takes a quarter less time and gives the same models.
    """
    if coarse:
        path = coarse_path(cases, penalty)
    elif penalty == "ridge":
        path = ridge_path(cases.X, cases.y, points=SCORED_POINTS)
    else:
        path = lasso_path(cases.X, cases.y)
    scored = np.arange(len(path.mu))
    if len(cases.inputs) > MANY_INPUTS and len(scored) > SCORED_POINTS and penalty == "lasso":
        # Denser among the tight bounds, where the best one lies.
        spread = np.linspace(0, 1, SCORED_POINTS) ** 2 * scored[-1]
        scored = np.union1d(spread.round().astype(np.intp), [np.argmin(path.aic)])
    judge, loosest = Judge.of(cases, penalty), max_default_mu(path)
    if judge.folds:
        loo_score = path.loo_scores(scored)
        bounds = np.append(BOUNDS[path.mu[-1] > BOUNDS], path.mu[-1])
        skills = [judge.skill_at(mu) for mu in bounds if with_curve]
        auto = recommended_bound(judge.folds, cases, loosest)
    else:
        bounds = path.mu[scored]
        fits = [path.at(mu) for mu in bounds]
        loo_score = np.array([fit.loo_score for fit in fits])
        skills = [judge.skill_of(fit) for fit in fits if with_curve]
        auto = float(bounds[np.argmin(np.where(bounds <= loosest, loo_score, np.inf))])
    curve = pd.DataFrame(skills, columns=["skill", "skill_low", "skill_high"])
    return ValidationCurve(
        cases.inputs,
        cases.centres,
        path,
        cases.rows["date"].to_numpy(),
        int(cases.y.sum()),
        climatology_score(cases.y),
        cases.notes,
        cases.warnings,
        scored,
        loo_score,
        judge,
        curve.assign(mu=bounds[: len(curve)]),
        auto,
    )


def path_table(archive: Archive, setup: Setup) -> tuple[pd.DataFrame, list[str]]:
    """A row for each point of the lasso's path and a column for each input, with notes."""
    cases = select_cases(archive, setup)
    path = lasso_path(cases.X, cases.y)
    names = ("mu", "lam", "delta", "aic", "loo_score", "intercept")
    place = {"station": setup.station, "lead_h": setup.lead}
    head = pd.DataFrame(place | {name: getattr(path, name) for name in names})
    taken = set(head.columns)
    columns = [item.name + "_" * (item.name in taken) for item in cases.inputs]
    coef = pd.DataFrame(path.coef + 0.0, columns=columns)  # Adding 0 turns −0 into 0.
    notes = [*cases.notes, *([] if path.complete else [path.end])]
    return pd.concat([head, coef], axis=1), [f"{setup.place}: {note}" for note in notes]


def disagreement(found: ValidationCurve) -> str | None:
    """A warning, if one of the paper's criteria picks a bound that is worse on unseen days."""
    mus = {name: found.bound(name) for name in ("auto", "aic", "loo")}
    skill = {name: found.skill_of(found.path.at(mu)).value for name, mu in mus.items()}
    titles = {"aic": "AIC", "loo": "The leave-one-out formula"}
    picks = [
        f"{title} picks μ = {mus[name]:.3g}, for a skill of {points(skill[name])} on unseen "
        f"{found.nouns.cases}."
        for name, title in titles.items()
        if skill["auto"] - skill[name] >= 0.02
    ]
    if not picks:
        return None
    return (
        f"The criteria disagree. {' '.join(picks)} At μ = {mus['auto']:.3g} it is "
        f"{points(skill['auto'])}, so that is the bound to trust."
    )
