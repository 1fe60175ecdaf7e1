"""How a model is made, so that it can be made again on other days."""

from dataclasses import dataclass

import numpy as np

from logitcore.errors import InputError
from logitcore.fitting import ridge
from logitcore.inputs.cases import Cases
from logitcore.inputs.features import Array
from logitcore.models.model import Model
from logitcore.validation.curve import curve_of
from logitcore.validation.folds import FoldPaths, blocked_folds, coarse_path, cross_val_predict

CRITERIA = {"auto": "unseen days", "loo": "leave-one-out", "aic": "AIC"}


@dataclass(frozen=True)
class Tuning:
    """A penalty, with a given μ or the name of the criterion that chooses it."""

    penalty: str = "lasso"
    bound: float | str = "auto"

    def __str__(self) -> str:
        if isinstance(self.bound, str):
            return f"{self.penalty}, μ by {CRITERIA[self.bound]}"
        return f"{self.penalty}, μ = {self.bound:.3g}"

    def fit(self, cases: Cases) -> Model:
        bound = self.bound
        if self.penalty == "ridge" and bound not in ("aic", "auto"):
            fit = ridge(cases.X, cases.y, mu=None if isinstance(bound, str) else bound)
        elif bound == "auto":
            found = curve_of(cases, self.penalty, coarse=True)
            return found.model(found.auto)
        else:
            path = coarse_path(cases, self.penalty)
            if isinstance(bound, str):
                bound = path.mu[np.argmin(path.aic if bound == "aic" else path.loo_score)]
            fit = path.at(min(float(bound), path.mu[-1]))
        return Model(cases.inputs, cases.centres, fit)

    def in_folds(self, cases: Cases) -> Array:
        """Each day's log-odds from the other nine folds.

        AIC and leave-one-out choose again in each fold. The bound "auto" is Explore's, which the
        same folds chose, so that the two pages show one skill.
        """
        if self.bound in ("aic", "loo"):
            return cross_val_predict(cases, self.fit, blocked_folds(cases))
        if self.bound != "auto":
            return FoldPaths.of(cases, self.penalty).log_odds(float(self.bound))
        found = curve_of(cases, self.penalty)
        return (found.judge.folds or FoldPaths.of(cases, self.penalty)).log_odds(found.auto)


def parse_bound(text: str) -> float | str:
    if text in CRITERIA:
        return text
    if not 0 <= (mu := float(text)) < np.inf:
        raise InputError(f"The bound is a number of 0 or more, auto, aic or loo; got {text}.")
    return mu
