"""The model's forecasts for unseen days, beside other forecasts of the same days."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.arguments import as_day, one_of
from logitcore.errors import InputError
from logitcore.fitting.fit import Fit
from logitcore.inputs.cases import FEWEST_OF_A_KIND, Cases, select_cases
from logitcore.inputs.data_warnings import FEW_EVENTS
from logitcore.inputs.features import Array
from logitcore.inputs.setup import Event, Setup
from logitcore.models.model import Model
from logitcore.studies.calibration import Days
from logitcore.validation import ready_made
from logitcore.validation.cross_validation import held_out_fit, seasonal_reference
from logitcore.validation.held_out import HeldOut, Method
from logitcore.validation.intervals import mean_interval
from logitcore.validation.sample_size import rarer_count, require_enough
from logitcore.validation.tuning import Tuning, tested_from
from logitcore.words import Nouns, points

MODEL, CLIMATOLOGY, SEASONAL, RAW = "Model", "Climatology", "Seasonal climatology", "Raw ensemble"
UNTITLED = "Ready-made"
MONTHS_FOR_A_SEASON = 10
SAME_SCORE = 1e-9
UNSEEN: dict[str, Method] = {"folds": "ten folds", "loo": "leave-one-out"}


@dataclass(frozen=True, eq=False)
class Forecasts:
    """Several forecasts of the same days, the model's first."""

    by_name: Mapping[str, HeldOut]
    columns: Mapping[str, str]
    """The archive's column for each ready-made forecast."""
    days: Days
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    """Those of the notes that are reasons not to trust any result."""
    fit: Fit
    """The model, as it was tuned on the `training_dates`."""
    training_dates: pd.Series
    test_dates: pd.Series

    def __getitem__(self, name: str) -> HeldOut:
        return self.by_name[name]

    @property
    def y(self) -> Array:
        return self[MODEL].y

    @property
    def dated(self) -> bool:
        return self[MODEL].dated

    @property
    def nouns(self) -> Nouns:
        return Nouns.of(self.dated)

    @property
    def titles(self) -> dict[str, str]:
        """Each ready-made forecast's title without its column, or the column if it has no title."""
        return {
            name: column if name == f"{UNTITLED} ({column})" else name.removesuffix(f" ({column})")
            for name, column in self.columns.items()
        }

    @property
    def keys(self) -> dict[str, str]:
        """Each forecast's name in a command's table: for a ready-made one, that of its column."""
        return {n: self.columns.get(n, n.lower().replace(" ", "_")) for n in self.by_name}


def parse_unseen(archive: Archive, unseen: date | str | None) -> Method | date | None:
    """The test that a user names: a method, the first day held out, or None for the model's own."""
    if unseen is None:
        return None
    if str(unseen).isalpha():
        return UNSEEN[one_of(str(unseen), UNSEEN, "unseen")]
    if not archive.dated:
        raise InputError(f'{archive.name} has no dates. Give unseen="folds" or "loo".')
    return as_day(unseen, "unseen")


def beside_model(
    archive: Archive, setup: Setup, model: Model, method: Method | None = None
) -> Forecasts:
    """For a model of this set-up: held out as for its own skill, unless another method is named."""
    cases, own = select_cases(archive, setup), model.held_out
    _require_days(cases.y, cases.dated)
    if method not in (None, own.method):
        own = held_out_fit(cases, model.fit, method)
    return _with_references(archive, setup.event, cases, model.fit, own, None)


def from_date(archive: Archive, setup: Setup, tuning: Tuning, first: date) -> Forecasts:
    """For the days from `first` on, with everything learned on the days before."""
    cases = select_cases(archive, setup)
    return _with_references(archive, setup.event, cases, *tested_from(cases, tuning, first), first)


def comparison(forecasts: Forecasts, score: str) -> pd.DataFrame:
    """A row a forecast: its mean score, how much worse than the model's that is, and a verdict."""
    model, rows = forecasts[MODEL].scores(score), []
    for name, held_out in forecasts.by_name.items():
        daily, certain_and_wrong = held_out.scores(score), int(np.isinf(held_out.scores()).sum())
        worse_by = mean_interval(daily - model, forecasts.y, forecasts.dated)
        rows.append((name, daily.mean(), *worse_by, certain_and_wrong))
    names = ["forecast", "score", "worse_by", "worse_by_low", "worse_by_high", "certain_and_wrong"]
    table = pd.DataFrame(rows, columns=names)
    # One certain miss makes the Ignorance infinite, and says little about the other days.
    better, worse = table["worse_by_high"] < -SAME_SCORE, table["worse_by_low"] > SAME_SCORE
    kinds = np.array([np.isposinf(table["worse_by"]), worse, better])
    verdict = np.select(list(kinds), np.array(["infinite", "worse", "better"]), "unclear")
    few = rarer_count(forecasts.y) < FEW_EVENTS
    return table.assign(verdict=np.where(few & (verdict != "infinite"), "unclear", verdict))


def _require_days(y: Array, dated: bool) -> None:
    require_enough(y, "Verification", dated, FEWEST_OF_A_KIND)


def _with_references(
    archive: Archive, event: Event, cases: Cases, fit: Fit, model: HeldOut, test_from: date | None
) -> Forecasts:
    tested = slice(len(cases.y) - len(model.y), None)
    found = {MODEL: model, CLIMATOLOGY: model.of_climatology()}
    training = cases.rows["date"].iloc[: tested.start or None].copy()
    if _has_season(cases, training):
        found[SEASONAL] = seasonal_reference(cases, test_from)
    given, notes = ready_made.probabilities(archive, event, cases)
    columns = {_title(archive, column): column for column in given}
    others = _raw_ensemble(archive, event, cases) | {n: given[c] for n, c in columns.items()}
    if empty := [name for name, p in others.items() if np.isnan(p[tested]).all()]:
        notes.append(f"Not available on these {cases.nouns.cases}: {', '.join(empty)}.")
    found |= {name: model.of_given(p[tested]) for name, p in others.items() if name not in empty}

    common = np.isnan([held_out.log_odds for held_out in found.values()]).sum(axis=0) == 0
    if not common.all():
        notes.append(
            f"{(~common).sum():,} {cases.nouns.cases} left out, because one of the other forecasts "
            f"lacks them. On all {len(common):,} the model's skill is "
            f"{points(model.skill().value)}."
        )
    _require_days(model.y[common], cases.dated)
    dates = cases.rows["date"].iloc[tested][common]
    days = dates.to_numpy().astype("datetime64[D]").astype(np.int64) if cases.dated else None
    found = {name: held_out.take(common) for name, held_out in found.items()}
    return Forecasts(
        found, columns, days, (*cases.notes, *notes), cases.warnings, fit, training, dates
    )


def _has_season(cases: Cases, training_dates: pd.Series) -> bool:
    """Whether the model uses the season, or the training days cover most of a year."""
    used = any(not item.sources for item in cases.inputs)
    return used or (cases.dated and training_dates.dt.month.nunique() >= MONTHS_FOR_A_SEASON)


def _raw_ensemble(archive: Archive, event: Event, cases: Cases) -> dict[str, Array]:
    """The share of control and members that show the event, if the archive has any."""
    own = [column for column in archive.columns if column.variable == archive.observed]
    if not (members := [column.name for column in own if column.product in ("c", "e")]):
        return {}
    values = cases.rows[members].to_numpy()
    count = np.isfinite(values).sum(axis=1)
    return {RAW: event.happens(values).sum(axis=1) / np.where(count, count, np.nan)}


def _title(archive: Archive, column: str) -> str:
    title = archive.rivals[column]
    return f"{UNTITLED if title == column else title} ({column})"
