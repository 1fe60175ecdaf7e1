"""A set-up's fits under every bound μ, with their skill and the bounds worth choosing."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from logitcore.archives.archive import Archive
from logitcore.fitting import Fit, Path, lasso_path, ridge_path
from logitcore.models.inputs import Array, Input
from logitcore.models.model import Model, climatology_score
from logitcore.models.setup import Setup, gather

MANY_INPUTS = 60  # beyond this, leave-one-out at every point would cost more than the path
SCORED_POINTS = 40
SKETCH_POINTS = 24


@dataclass(frozen=True, eq=False)
class Sweep:
    inputs: tuple[Input, ...]
    centres: Array
    path: Path
    days: int
    events: int
    climatology: float
    notes: tuple[str, ...]
    giveaways: tuple[str, ...]
    scored: NDArray[np.intp]
    """The rows of the path that have a leave-one-out score."""
    loo_score: Array

    @property
    def skill(self) -> Array:
        return 1 - self.loo_score / self.climatology

    def skill_of(self, fit: Fit) -> float:
        return 1 - fit.loo_score / self.climatology

    def bound(self, choice: float | str) -> float:
        """The μ of least "aic" or least "loo" score, or a given μ kept on the path."""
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


def sweep(archive: Archive, setup: Setup, penalty: str = "lasso", sketch: bool = False) -> Sweep:
    """A `sketch` has few points, and does not locate where inputs enter and leave."""
    cases = gather(archive, setup)
    if penalty == "ridge":
        path = ridge_path(cases.X, cases.y, points=SKETCH_POINTS if sketch else SCORED_POINTS)
    else:
        path = lasso_path(cases.X, cases.y, points=SKETCH_POINTS if sketch else None)
    scored = np.arange(len(path.mu))
    if len(cases.inputs) > MANY_INPUTS and len(scored) > SCORED_POINTS and penalty == "lasso":
        # Denser among the tight bounds, where the best one lies.
        spread = np.linspace(0, 1, SCORED_POINTS) ** 2 * scored[-1]
        scored = np.union1d(spread.round().astype(np.intp), [np.argmin(path.aic)])
    return Sweep(
        cases.inputs,
        cases.centres,
        path,
        len(cases.y),
        int(cases.y.sum()),
        climatology_score(cases.y),
        cases.notes,
        cases.giveaways,
        scored,
        path.loo_scores(scored),
    )


def path_table(archive: Archive, setup: Setup) -> tuple[pd.DataFrame, list[str]]:
    """A row for each point of the lasso's path and a column for each input, with notes."""
    cases = gather(archive, setup)
    path = lasso_path(cases.X, cases.y)
    names = ("mu", "lam", "delta", "aic", "loo_score", "intercept")
    place = {"station": setup.station, "lead_h": setup.lead}
    head = pd.DataFrame(place | {name: getattr(path, name) for name in names})
    taken = set(head.columns)
    columns = [item.name + "_" * (item.name in taken) for item in cases.inputs]
    coef = pd.DataFrame(path.coef + 0.0, columns=columns)  # Adding 0 turns −0 into 0.
    notes = [*cases.notes, *([] if path.complete else [path.end])]
    return pd.concat([head, coef], axis=1), [f"{setup.place}: {note}" for note in notes]


def disagreement(found: Sweep) -> str | None:
    """A warning, if the bound of least AIC scores clearly worse than the best one."""
    by_aic, by_loo = (found.path.at(found.bound(choice)) for choice in ("aic", "loo"))
    if found.skill_of(by_loo) - found.skill_of(by_aic) < 0.01:
        return None
    return (
        f"The two criteria disagree. AIC picks μ = {by_aic.mu:.3g}, where the leave-one-out "
        f"score is {by_aic.loo_score:.3f}; at μ = {by_loo.mu:.3g} it is {by_loo.loo_score:.3f} "
        "(smaller is better). AIC only counts inputs, so trust leave-one-out."
    )
