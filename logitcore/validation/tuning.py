"""A penalty with the rule for its bound, and the one way from those to a validated fit."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from logitcore.errors import InputError
from logitcore.fitting import Fit, ridge
from logitcore.inputs.cases import Cases
from logitcore.validation.cross_validation import held_out_fit, on_later_days
from logitcore.validation.curve import curve_of
from logitcore.validation.folds import from_date
from logitcore.validation.held_out import HeldOut

CRITERIA = {
    "auto": "unseen days",
    "simplest": "the rule “Simplest”",
    "loo": "leave-one-out",
    "aic": "AIC",
}
ON_A_CURVE = ("auto", "simplest", "aic")  # the criteria that need a whole path, by the Ignorance


@dataclass(frozen=True)
class Tuning:
    """A penalty, with a given μ or the name of the criterion that chooses it."""

    penalty: str = "lasso"
    bound: float | str = "auto"

    def __str__(self) -> str:
        if isinstance(self.bound, str):
            return f"{self.penalty}, μ by {CRITERIA[self.bound]}"
        return f"{self.penalty}, μ = {self.bound:.3g}"


RECOMMENDED_TUNING = Tuning()  # what Explore opens on


def tuned_fit(cases: Cases, tuning: Tuning, score: str = "ignorance") -> tuple[Fit, HeldOut]:
    """The fit on all the cases, and its forecasts for unseen days.

    Only a ridge with a given μ, or with "loo", can take the Brier score. Those need no path.
    """
    if tuning.penalty == "ridge" and tuning.bound not in ON_A_CURVE:
        mu = None if isinstance(tuning.bound, str) else tuning.bound
        fit = ridge(cases.X, cases.y, score=score, mu=mu)
        return fit, held_out_fit(cases, fit)
    curve = curve_of(cases, tuning.penalty)
    fit = curve.path.at(curve.bound(tuning.bound))
    return fit, curve.held_out(fit)


def tested_from(cases: Cases, tuning: Tuning, first: date) -> tuple[Fit, HeldOut]:
    """The fit that is tuned on the days before `first`, and its forecasts from that day on."""
    later = from_date(cases, first)
    fit, _ = tuned_fit(cases.take(~later), tuning)
    return fit, on_later_days(cases, later, fit.log_odds(cases.matrix_trained_on(~later)[later]))


def parse_bound(text: str) -> float | str:
    """A bound as a link or a flag writes it: a number, or a key of CRITERIA."""
    if text in CRITERIA:
        return text
    if not 0 <= (mu := float(text)) < np.inf:
        raise InputError(
            f"The bound is a number of 0 or more, auto, simplest, aic or loo; got {text}."
        )
    return mu
