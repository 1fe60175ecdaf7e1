"""The days on which a saved model can be scored: those that it was not trained on."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.inputs.cases import LONGEST_GAP, Cases
from logitcore.inputs.features import DAYS_A_YEAR, Array, base_values
from logitcore.inputs.periods import in_months, in_period, months_label
from logitcore.inputs.setup import Setup
from logitcore.models.saved import SavedModel

ASSUMED_NEW = (
    "Without dates, training rows can be recognised only where they all stand together, as a run "
    "with the model's own counts and means. There is no such run, so all rows are taken to be new."
)
MIXED_IN = (
    "These rows hold the very extremes that the model was trained on, so training rows seem to be "
    "among them, and flatter its skill. Give only new rows."
)


def new_days(archive: Archive, setup: Setup, model: SavedModel) -> Cases:
    """The usable days of the set-up's period that the model is for, and was not trained on.

    Its notes count the others. Raises an InputError if none is left.
    """
    if archive.observed != model.observed:
        raise InputError(
            f"The model forecasts {model.observed}, but the data observes {archive.observed}. "
            "Give data with the same outcome."
        )
    if not archive.dated and any(not item.sources for item in model.inputs):
        raise InputError("The model needs the season, but the data has no dates. Add them.")
    rows, cases = in_period(archive, setup), archive.nouns.cases
    base, obs = base_values(model.inputs, rows), rows["obs"].to_numpy()
    y = model.event.happens(obs).astype(float)
    observed, complete = np.isfinite(obs), np.isfinite(base).all(axis=1)

    reasons, notes, warnings = {}, [], []
    if model.months and archive.dated:
        reason = f"the model is for {months_label(model.months)} only"
        reasons[reason] = ~in_months(rows["date"], model.months).to_numpy()
    if model.trained and archive.dated:
        first, last = model.trained
        days = rows["date"].dt.date
        reasons[f"the model was trained on {first} to {last}"] = days.between(
            first, last
        ).to_numpy()
    else:
        usable, trained = observed & complete, np.zeros(len(y), dtype=bool)
        trained[usable] = _training_run(model, base[usable], y[usable])
        reasons["the model was trained on them, as their counts and means show"] = trained
        if not trained.any():
            notes.append(ASSUMED_NEW)
            warnings += [MIXED_IN] if _has_training_extremes(model, base[usable]) else []
    reasons |= {"no observation": ~observed, "a missing input": ~np.asarray(complete)}

    kept, counts = np.ones(len(y), dtype=bool), []
    for reason, out in reasons.items():
        if lost := int((kept & out).sum()):
            counts.append(f"{lost:,} of {len(y):,} {cases} left out: {reason}.")
        kept &= ~out
    if not kept.any():
        raise InputError(
            f"{setup.place} has no new {archive.nouns.case} to score. {' '.join(counts)} Give "
            f"forecasts and observations of other {cases}."
        )
    said = (*counts, *notes, *warnings)
    return Cases(
        model.inputs, rows[kept], base[kept], y[kept], said, tuple(warnings), archive.dated
    )


def in_unseen_season(model: SavedModel, dates: pd.Series) -> NDArray[np.bool_]:
    """Whether each date lies at a time of year that the model's training did not cover."""
    if not model.trained:
        return np.zeros(len(dates), dtype=bool)
    first, last = model.trained
    covered = (last - first).days + 1
    into_year = (dates - pd.Timestamp(first)).dt.days.to_numpy() % DAYS_A_YEAR
    return np.asarray((into_year > covered) & (covered < DAYS_A_YEAR - LONGEST_GAP))


def _training_run(model: SavedModel, base: Array, y: Array) -> NDArray[np.bool_]:
    """The runs of rows with as many rows and events as in training, and the same mean inputs."""
    found = np.zeros(len(y), dtype=bool)
    if not model.days or len(y) < model.days or (not model.inputs and len(y) > model.days):
        return found
    centres = model.numbers[0]
    summed = np.insert(np.column_stack([y, base - centres]).cumsum(axis=0), 0, 0, axis=0)
    runs = summed[model.days :] - summed[: -model.days]
    same_means = np.abs(runs[:, 1:]) <= 1e-9 * model.days * np.abs(base).max(axis=0)
    for first in np.flatnonzero((runs[:, 0] == model.events) & same_means.all(axis=1)):
        found[first : first + model.days] = True
    return found


def _has_training_extremes(model: SavedModel, base: Array) -> bool:
    """Whether each input that rarely repeats a value takes its least and greatest of training."""
    *_, low, high = model.numbers
    telling = [j for j, values in enumerate(base.T) if len(np.unique(values)) > len(values) / 2]
    return bool(telling) and all(np.isin([low[j], high[j]], base[:, j]).all() for j in telling)
