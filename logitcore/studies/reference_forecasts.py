"""The model's forecasts for unseen days, beside other forecasts of the same days."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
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
from logitcore.inputs.setup import Setup
from logitcore.models.model import Model
from logitcore.studies.calibration import Days
from logitcore.validation import ready_made, references
from logitcore.validation.cross_validation import held_out_fit
from logitcore.validation.held_out import HeldOut, Method
from logitcore.validation.influence import one_day_warning
from logitcore.validation.intervals import mean_interval
from logitcore.validation.measure import USUAL_MEASURE, Measure, Yardstick
from logitcore.validation.references import Reference
from logitcore.validation.sample_size import rarer_count, require_enough
from logitcore.validation.tuning import Tuning, tested_from
from logitcore.words import Nouns, points

MODEL, CLIMATOLOGY = "Model", "Climatology"
SAME_SCORE = 1e-9
UNSEEN: dict[str, Method] = {"folds": "ten folds", "loo": "leave-one-out"}


@dataclass(frozen=True, eq=False)
class Forecasts:
    """Several forecasts of the same days, the model's first."""

    by_name: Mapping[str, HeldOut]
    """As they were issued. The names are those of a link."""
    rivals: Mapping[str, Reference]
    """What each of them is, but the model."""
    yardstick: Yardstick
    """The chosen measure, on these days."""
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
    def reference(self) -> str:
        """The name of the forecast that skill is measured against."""
        return _name(self.yardstick.reference)

    @property
    def keys(self) -> dict[str, str]:
        """Each forecast's name in a command's table: for a ready-made one, that of its column."""
        return {MODEL: "model"} | {name: one.name for name, one in self.rivals.items()}

    def measured(self, name: str) -> HeldOut:
        """A forecast by the chosen measure. The reference is as the measure keeps it."""
        kept = self.yardstick.forecast if name == self.reference else None
        return self.yardstick.on(kept or self[name])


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
    archive: Archive,
    setup: Setup,
    model: Model,
    method: Method | None = None,
    measure: Measure = USUAL_MEASURE,
) -> Forecasts:
    """For a model of this set-up: held out as for its own skill, unless another method is named."""
    cases, own = select_cases(archive, setup), model.held_out
    _require_days(cases.y, cases.dated)
    if method not in (None, own.method):
        own = held_out_fit(cases, model.fit, method)
    return _with_references(archive, setup, cases, model.fit, own, measure)


def from_date(
    archive: Archive, setup: Setup, tuning: Tuning, first: date, measure: Measure = USUAL_MEASURE
) -> Forecasts:
    """For the days from `first` on, with everything learned on the days before."""
    cases = select_cases(archive, setup)
    fit, own = tested_from(cases, tuning, first)
    return _with_references(archive, setup, cases, fit, own, measure, first)


def comparison(forecasts: Forecasts) -> pd.DataFrame:
    """A row a forecast: its mean score, how much worse than the model's that is, and a verdict."""
    model, rows = forecasts.measured(MODEL).scores(), []
    for name in forecasts.by_name:
        daily = forecasts.measured(name).scores()
        certain_and_wrong = int(np.isinf(forecasts[name].scores("ignorance")).sum())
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


def verdict_on(compared: HeldOut) -> str:
    """Whether a forecast is "better" or "worse" than its reference; else "unclear", or "few"."""
    if rarer_count(compared.y) < FEW_EVENTS:
        return "few"
    skill = compared.skill()
    return "better" if skill.low > 0 else "worse" if skill.high < 0 else "unclear"


def _require_days(y: Array, dated: bool) -> None:
    require_enough(y, "Verification", dated, FEWEST_OF_A_KIND)


def _with_references(
    archive: Archive,
    setup: Setup,
    cases: Cases,
    fit: Fit,
    model: HeldOut,
    measure: Measure,
    test_from: date | None = None,
) -> Forecasts:
    event, nouns = setup.event, cases.nouns
    yardstick = Yardstick.of(archive, event, cases, measure, test_from)
    tested = np.arange(len(cases.y)) >= len(cases.y) - len(model.y)
    training = cases.take(~tested) if test_from else cases
    offered = references.offered(archive, event, cases)
    unasked = {references.CALIBRATED_RUN}
    if not references.has_season(training):
        unasked.add(references.SEASONAL)
    found, rivals = {MODEL: model}, {}
    for key, rival in offered.items():
        if key == measure.reference or key not in unasked:
            held_out = references.forecast(key, archive, event, cases, test_from)
            if not np.isnan(held_out.log_odds).all():
                found[_name(rival)], rivals[_name(rival)] = held_out, rival

    notes = ready_made.probabilities(archive, event, cases)[1]
    shown = [rival.name for rival in rivals.values()]
    if empty := [key for key in references.given(archive, event, cases) if key not in shown]:
        names = ", ".join(key.replace(references.RAW, "the raw ensemble") for key in empty)
        notes.append(f"Not available on these {nouns.cases}: {names}.")
    common = np.isnan([held_out.log_odds for held_out in found.values()]).sum(axis=0) == 0
    whole = yardstick.on(model)
    if common.sum() < len(whole.y):
        notes.append(
            f"{len(whole.y) - common.sum():,} {nouns.cases} left out, because one of the other "
            f"forecasts lacks them. On all {len(whole.y):,} the model's skill is "
            f"{points(whole.skill().value)}."
        )
    _require_days(model.y[common], cases.dated)
    if yardstick.forecast:
        kept = common if yardstick.days is None else common[yardstick.days]
        yardstick = replace(yardstick, forecast=yardstick.forecast.take(kept), days=None)
    dates = cases.rows["date"][tested][common]
    decisive = one_day_warning(yardstick.on(model.take(common)), dates, nouns)
    doubts = [decisive] if decisive else []
    return Forecasts(
        {name: held_out.take(common) for name, held_out in found.items()},
        rivals,
        yardstick,
        dates.to_numpy().astype("datetime64[D]").astype(np.int64) if cases.dated else None,
        (*cases.notes, *notes, *doubts),
        (*cases.warnings, *doubts),
        fit,
        training.rows["date"].copy(),
        dates,
    )


def _name(rival: Reference) -> str:
    """A forecast's name in Verify's links, which does not follow its title."""
    if not rival.column:
        return rival.name.replace("_", " ").capitalize()
    is_untitled = rival.title.endswith(references.UNTITLED)
    return f"{'Ready-made' if is_untitled else rival.title} ({rival.column})"
