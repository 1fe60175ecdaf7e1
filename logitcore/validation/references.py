"""The forecasts that skill can be measured against, each for days that it did not learn from."""

import re
from collections.abc import Iterator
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
    left_out,
    method_for,
    on_later_days,
    seasonal_reference,
    without_inputs,
)
from logitcore.validation.folds import Mask, blocked_folds, from_date
from logitcore.validation.held_out import HeldOut

CLIMATOLOGY, SEASONAL = "climatology", "seasonal_climatology"
CALIBRATED_RUN, RAW = "calibrated_run", "raw_ensemble"
BUILT_IN = (CLIMATOLOGY, SEASONAL, CALIBRATED_RUN, RAW)
UNTITLED = "(ready-made)"
MONTHS_FOR_A_SEASON = 10
PRIOR_SD = 10  # of a scaled coefficient: a ridge so slight that only separable data feels it


@dataclass(frozen=True)
class Reference:
    """A forecast to compare with, by its names."""

    name: str
    """In options and links. For a ready-made probability, its column's, unless that is taken."""
    title: str
    """In a menu or a legend."""
    phrase: str
    """Within a sentence."""
    meaning: str
    """A sentence that says what it is."""
    is_learned: bool = True
    """If not, it came with the data, and may say 0 or 100 %."""
    column: str = ""
    """The data's, for a ready-made probability."""


SEASONAL_CLIMATOLOGY = Reference(
    SEASONAL,
    "Seasonal climatology",
    "seasonal climatology",
    "Seasonal climatology forecasts how often the event comes at that time of year.",
)
RAW_ENSEMBLE = Reference(
    RAW,
    "Raw ensemble",
    "the raw ensemble",
    "An ensemble is many runs of a weather model, called members. The raw ensemble's probability "
    "is the share of its members that show the event.",
    is_learned=False,
)


def climatology(archive: Archive) -> Reference:
    """The default reference, which all data has."""
    name = archive.nouns.reference
    meaning = f"{name.capitalize()} always forecasts the event's average frequency."
    return Reference(CLIMATOLOGY, name.removeprefix("the ").capitalize(), name, meaning)


def offered(archive: Archive, event: Event, cases: Cases) -> dict[str, Reference]:
    """The references that these days have for this event, by name, with climatology first."""
    found = [climatology(archive)]
    if has_season(cases):
        found.append(SEASONAL_CLIMATOLOGY)
    if run := _run(archive, cases):
        what = "ensemble mean" if run.product == "mean" else "run"
        title, phrase = f"The {what} alone, calibrated", f"the calibrated {what}"
        meaning = f"The calibrated {what} is a logistic fit on “{run.label}” alone."
        found.append(Reference(CALIBRATED_RUN, title, phrase, meaning))
    known = [name for name, p in given(archive, event, cases).items() if not np.isnan(p).all()]
    unlearned = [RAW_ENSEMBLE, *(_ready_made(archive, column) for column in archive.rivals)]
    found += [one for one in unlearned if one.name in known]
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
    if name == CALIBRATED_RUN and (run := _run(archive, cases)):
        return _calibrated(base_values([run], cases.rows), cases, null, later)
    p = given(archive, event, cases)[name]
    return null.of_given(p if later is None else p[later])


def given(archive: Archive, event: Event, cases: Cases) -> dict[str, Array]:
    """The probabilities that need no fit: the raw ensemble's, and the ready-made ones."""
    columns = ready_made.probabilities(archive, event, cases)[0]
    found = {_ready_made(archive, column).name: p for column, p in columns.items()}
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


def _ready_made(archive: Archive, column: str) -> Reference:
    """Under its title, or else its column's name in plain words: pop_official is "Official"."""
    title = archive.rivals[column]
    phrase = f"“{title}”"
    if title == column:
        is_unique = [_in_words(other) for other in archive.rivals].count(_in_words(column)) == 1
        words = _in_words(column) if is_unique else column
        title, phrase = f"{words} {UNTITLED}", f"the ready-made “{words}”"
    meaning = f"{phrase[0].upper()}{phrase[1:]} came with the data, as its column {column}."
    name = f"{column}_column" if column in BUILT_IN else column
    return Reference(name, title, phrase, meaning, is_learned=False, column=column)


def _in_words(column: str) -> str:
    words = re.sub(r"(?i)^pop_", "", column).replace("_", " ").strip() or column
    return words[0].upper() + words[1:]


def _run(archive: Archive, cases: Cases) -> Input | None:
    """The first of `_runs` that these days have: a run may end at a shorter lead than the rest."""
    runs = _runs(archive)
    return next((run for run in runs if np.isfinite(base_values([run], cases.rows)).any()), None)


def _runs(archive: Archive) -> Iterator[Input]:
    """The runs' forecasts of the observed variable, and then the ensemble's mean; rain as ∛."""
    name, about = archive.observed, archive.about(archive.observed)
    own = archive.columns_by_variable.get(name, [])
    run = "c" if name in run_by_control(archive) else "h"
    transform = "cbrt" if (about.kind, about.unit) == ("rain", "mm") else "plain"
    for product, made in ((run, run), ("e", "mean"), ("mean", "mean"), ("c", "c")):
        columns = [column for column in own if column.product == product]
        for part in filter(None, [columns] if product == "e" else [[one] for one in columns]):
            sources, detail = tuple(column.name for column in part), part[0].model
            yield Input(CALIBRATED_RUN, name, made, transform, sources, about=about, detail=detail)
    for one in archive.columns:  # a source's own name for the mean, in its own units
        if one.detail == "mean" and about.kind and archive.about(one.variable).kind == about.kind:
            yield Input(CALIBRATED_RUN, one.variable, "mean", sources=(one.name,), about=about)


def _calibrated(x: Array, cases: Cases, null: HeldOut, later: Mask | None) -> HeldOut:
    """A logistic fit on the one column `x`, held out as a model of these days is."""
    y, known = cases.y, np.isfinite(x[:, 0])

    def fit(days: Mask) -> Fit:
        return ridge(x[days], y[days], lam=1 / (2 * PRIOR_SD**2 * days.sum()))

    log_odds = np.full(len(y), np.nan)
    if later is None and method_for(y[known]) == "leave-one-out":
        log_odds[known] = left_out(fit(known), x[known], y[known])
        return replace(null, log_odds=log_odds, base_rates=None, method="leave-one-out")
    folds = blocked_folds(cases) if later is None else [later]
    base = without_inputs(cases, folds)
    for out in folds:
        training, tested = known & ~out, known & out
        if tested.any() and len(set(y[training])) == 2:
            log_odds[tested] = fit(training).log_odds(x[tested])
        elif training.any():  # With one outcome alone, there is only a base rate to learn.
            log_odds[tested] = base.log_odds[tested]
    if later is None:
        return replace(base, log_odds=log_odds)
    return replace(null, log_odds=log_odds[later])
