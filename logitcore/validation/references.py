"""The forecasts that skill can be measured against, each for days that it did not learn from."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from logitcore.archives.archive import Archive
from logitcore.fitting import Fit, ridge
from logitcore.inputs.cases import Cases
from logitcore.inputs.features import Array, Input, base_values
from logitcore.inputs.sets import run_by_control
from logitcore.inputs.setup import Event
from logitcore.validation import ready_made
from logitcore.validation.cross_validation import (
    method_for,
    on_later_days,
    seasonal_reference,
    without_inputs,
)
from logitcore.validation.folds import Mask, blocked_folds, from_date
from logitcore.validation.held_out import HeldOut

CLIMATOLOGY, SEASONAL = "climatology", "seasonal_climatology"
CALIBRATED_RUN, RAW = "calibrated_run", "raw_ensemble"
MONTHS_FOR_A_SEASON = 10
PRIOR_SD = 10  # of a scaled coefficient: a ridge so slight that only separable data feels it


@dataclass(frozen=True)
class Reference:
    """A forecast to compare with, by its names."""

    name: str
    """In options and links. For a ready-made probability, its column."""
    title: str
    """In a menu or a legend."""
    phrase: str
    """Within a sentence."""
    meaning: str
    """A sentence that says what it is."""
    is_learned: bool = True
    """If not, it came with the data, and may say 0 or 100 %."""


def climatology(archive: Archive) -> Reference:
    """The default reference, which all data has."""
    name = archive.nouns.reference
    meaning = f"{name.capitalize()} always forecasts the event's average frequency."
    return Reference(CLIMATOLOGY, name.removeprefix("the ").capitalize(), name, meaning)


def offered(archive: Archive, event: Event, cases: Cases) -> dict[str, Reference]:
    """The references that these days have for this event, by name, with climatology first."""
    found = [climatology(archive)]
    if has_season(cases):
        meaning = "Seasonal climatology forecasts how often the event comes at that time of year."
        found.append(Reference(SEASONAL, "Seasonal climatology", "seasonal climatology", meaning))
    if (run := _run(archive)) and np.isfinite(base_values([run], cases.rows)).any():
        what = "ensemble mean" if run.product == "mean" else "run"
        title, phrase = f"The {what} alone, calibrated", f"the calibrated {what}"
        meaning = f"The calibrated {what} is a logistic fit on “{run.label}” alone."
        found.append(Reference(CALIBRATED_RUN, title, phrase, meaning))
    for name, p in given(archive, event, cases).items():
        if np.isnan(p).all():
            continue
        if name == RAW:
            meaning = "The raw ensemble's probability is the share of members that show the event."
            found.append(Reference(RAW, "Raw ensemble", "the raw ensemble", meaning, False))
        else:
            title = archive.rivals[name]
            meaning = f"“{title}” is the ready-made probability in the data's column {name}."
            found.append(Reference(name, title, f"“{title}”", meaning, False))
    return {one.name: one for one in found}


def forecast(
    name: str, archive: Archive, event: Event, cases: Cases, test_from: date | None = None
) -> HeldOut:
    """An `offered` reference on all the cases, or on those from `test_from` on.

    Its log-odds are NaN on the days that it lacks.
    """
    if name == SEASONAL:
        return seasonal_reference(cases, test_from)
    later = from_date(cases, test_from) if test_from else None
    if later is None:
        null = without_inputs(cases, blocked_folds(cases)).of_climatology()
    else:
        null = on_later_days(cases, later, cases.y[later]).of_climatology()
    if name == CLIMATOLOGY:
        return null
    if name == CALIBRATED_RUN and (run := _run(archive)):
        return _calibrated(base_values([run], cases.rows), cases, null, later)
    p = given(archive, event, cases)[name]
    return null.of_given(p if later is None else p[later])


def given(archive: Archive, event: Event, cases: Cases) -> dict[str, Array]:
    """The probabilities that need no fit: the raw ensemble's, and the ready-made ones."""
    found = ready_made.probabilities(archive, event, cases)[0]
    own = [column for column in archive.columns if column.variable == archive.observed]
    if not (members := [column.name for column in own if column.product in ("c", "e")]):
        return found
    values = cases.rows[members].to_numpy()
    count = np.isfinite(values).sum(axis=1)
    return {RAW: event.happens(values).sum(axis=1) / np.where(count, count, np.nan)} | found


def has_season(cases: Cases) -> bool:
    """Whether the model uses the season, or the days cover most of a year."""
    used = any(not item.sources for item in cases.inputs)
    return used or (cases.dated and cases.rows["date"].dt.month.nunique() >= MONTHS_FOR_A_SEASON)


def _run(archive: Archive) -> Input | None:
    """The run's forecast of the observed variable, or else the ensemble's mean; rain as ∛."""
    name, about = archive.observed, archive.about(archive.observed)
    own = archive.columns_by_variable.get(name, [])
    run = "c" if name in run_by_control(archive) else "h"
    transform = "cbrt" if (about.kind, about.unit) == ("rain", "mm") else "plain"
    for product, made in ((run, run), ("e", "mean"), ("mean", "mean"), ("c", "c")):
        if columns := [column for column in own if column.product == product]:
            sources = tuple(c.name for c in (columns if product == "e" else columns[:1]))
            detail = columns[0].model
            return Input(CALIBRATED_RUN, name, made, transform, sources, about=about, detail=detail)
    for one in archive.columns:  # a source's own name for the mean, in its own units
        if one.detail == "mean" and about.kind and archive.about(one.variable).kind == about.kind:
            return Input(CALIBRATED_RUN, one.variable, "mean", sources=(one.name,), about=about)
    return None


def _calibrated(x: Array, cases: Cases, null: HeldOut, later: Mask | None) -> HeldOut:
    """A logistic fit on the one column `x`, held out as a model of these days is."""
    y, known = cases.y, np.isfinite(x[:, 0])

    def fit(days: Mask) -> Fit:
        return ridge(x[days], y[days], lam=1 / (2 * PRIOR_SD**2 * days.sum()))

    log_odds = np.full(len(y), np.nan)
    if later is None and method_for(y[known]) == "leave-one-out":
        log_odds[known] = fit(known).loo_log_odds
        return replace(null, log_odds=log_odds, base_rates=None, method="leave-one-out")
    folds = blocked_folds(cases) if later is None else [later]
    base = without_inputs(cases, folds)
    log_odds[known] = base.log_odds[known]
    for out in folds:
        if (out & known).any() and len(set(y[known & ~out])) == 2:
            log_odds[out & known] = fit(known & ~out).log_odds(x[out & known])
    if later is None:
        return replace(base, log_odds=log_odds)
    return replace(null, log_odds=log_odds[later])
