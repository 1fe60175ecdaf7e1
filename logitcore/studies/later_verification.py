"""A saved model on days that it was not trained on: its skill there, and whether it still holds."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.special import logit

from logitcore.archives.archive import Archive
from logitcore.archives.findings import WARNING
from logitcore.errors import InputError
from logitcore.inputs.cases import FEWEST_OF_A_KIND, Cases
from logitcore.inputs.data_warnings import FEW_EVENTS, notes_and_warnings
from logitcore.inputs.setup import Setup, place_name
from logitcore.models.saved import SavedModel
from logitcore.studies import verification
from logitcore.studies.calibration import calibration_test
from logitcore.studies.monitoring import Monitoring, monitor
from logitcore.studies.new_days import in_unseen_season, new_days
from logitcore.validation.held_out import HeldOut
from logitcore.validation.intervals import Estimate
from logitcore.validation.measure import Measure, Yardstick
from logitcore.validation.references import CLIMATOLOGY
from logitcore.validation.sample_size import FEWEST_DAYS, rarer_count, require_enough
from logitcore.words import listed

COLUMNS = [*verification.COLUMNS, "threshold", "promised", "holds"]
NEAREST_TO_CERTAIN = 1e-15  # a probability rounds to 1 where its log-odds are still finite
DAYS_OF_ALL_SEASONS = 365


@dataclass(frozen=True, eq=False)
class LaterVerification:
    """The result of `verify_saved`. Rows without dates are in a seeded random order."""

    model: SavedModel
    cases: Cases
    forecast: HeldOut
    """Against the base rate of training, in the score of the model's promise."""
    yardstick: Yardstick
    monitoring: Monitoring
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def is_too_short(self) -> bool:
        """Whether there are too few days, or too few of one kind, for a "yes"."""
        return len(self.cases.y) < FEWEST_DAYS or rarer_count(self.cases.y) < FEW_EVENTS

    @property
    def has_less_skill(self) -> bool:
        """Whether the skill's interval lies wholly below that of the promise."""
        if not (promised := self.model.promised):
            return False
        # An old file states no interval, so its own is taken to be as wide as the days allow.
        skill = skill_of(self.forecast)
        margin = (skill.high - skill.value) * np.sqrt(len(self.cases.y) / (self.model.days or 1))
        least = promised.value - margin if np.isnan(promised.low) else promised.low
        return bool(skill.high < least)

    @property
    def holds(self) -> str:
        """The verdict: "yes", "no" or "unclear"."""
        # Skill comes and goes with the season, so less than a year of it proves no fault.
        all_seasons = not self.cases.dated or len(self.cases.y) >= DAYS_OF_ALL_SEASONS
        less_skill = self.has_less_skill
        if self.monitoring.alarm or (less_skill and all_seasons and not self.is_too_short):
            return "no"
        in_doubt = less_skill or self.is_too_short or self.cases.warnings
        return "yes" if self.monitoring.is_close and not in_doubt else "unclear"


def models_for(archive: Archive, setup: Setup, models: Sequence[SavedModel]) -> list[SavedModel]:
    """Those of the set-up's station and lead. Data that lacks either takes the only one."""
    stations, leads = {one.station for one in models}, {one.lead for one in models}
    is_unnamed = archive.stations == (archive.name,) and len(stations) == 1
    station = stations.pop() if is_unnamed else setup.station
    lead = leads.pop() if not archive.has_leads and len(leads) == 1 else setup.lead
    if found := [one for one in models if (one.station, one.lead) == (station, lead)]:
        return found
    raise no_model_for([setup.place], models)


def no_model_for(places: Sequence[str], models: Sequence[SavedModel]) -> InputError:
    """The refusal of data at these places, which none of the models is for."""
    own = dict.fromkeys(place_name(one.station, one.lead) for one in models)
    return InputError(
        f"The model is for {listed(own, 4, '; ')}, but the data is for {listed(places, 4, '; ')}. "
        "Choose data of the same station and lead."
    )


def verify_saved(
    archive: Archive, setup: Setup, model: SavedModel, measure: Measure
) -> LaterVerification:
    """The model on the new days of the set-up's place and period. The event is the model's."""
    if not model.days or model.events is None:
        raise InputError(
            "The model's file does not count its training days with and without the event, which "
            "give its climatology. Save the model again."
        )
    cases = new_days(archive, setup, model)
    unlike = model.range_warning(archive, cases.rows)
    if not archive.dated:  # A table may be sorted by its outcome, which would look like a change.
        order = np.random.default_rng(0).permutation(len(cases.y))
        cases = replace(cases.take(order), notes=cases.notes, warnings=cases.warnings)
    # A kind that training never saw counts as half a day, or its score would be infinite.
    base_rate, y = min(max(model.events, 0.5), model.days - 0.5) / model.days, cases.y
    log_odds = logit(model.predict(cases.rows).clip(NEAREST_TO_CERTAIN, 1 - NEAREST_TO_CERTAIN))
    climatology = np.full(len(y), logit(base_rate))
    forecast = HeldOut(y, log_odds, climatology, None, "later days", cases.dated, None, model.score)
    if measure.reference != CLIMATOLOGY:
        require_enough(y, f"A comparison with {measure.reference}", cases.dated, FEWEST_OF_A_KIND)
    yardstick = Yardstick.of(archive, model.event, cases, measure)
    unseen_season = in_unseen_season(model, cases.rows["date"]) & cases.dated
    monitoring = monitor(log_odds, y, base_rate, model.days, unseen_season)

    notes = [note for note in cases.notes if note not in cases.warnings]
    notes += _remarks(setup, model, cases, yardstick)
    if unlike and monitoring.alarm:  # A long record always has new extremes; here they may explain.
        notes.append(unlike.removeprefix(WARNING))
    return LaterVerification(
        model, cases, forecast, yardstick, monitoring, tuple(notes), cases.warnings
    )


def _remarks(setup: Setup, model: SavedModel, cases: Cases, yardstick: Yardstick) -> list[str]:
    remarks, nouns, reference = [], cases.nouns, yardstick.reference
    if (own := place_name(model.station, model.lead)) != setup.place:
        remarks.append(f"The data is taken to be for the model's own place, {own}.")
    if model.simulated:
        remarks.append("The model was trained on simulated data.")
    dated_training = cases.dated and model.trained
    if dated_training and (earlier := (cases.rows["date"].dt.date < dated_training[0]).sum()):
        remarks.append(f"{earlier:,} of the scored days lie before the model's training.")
    if yardstick.forecast and reference.is_learned:
        remarks.append(
            f"The file does not hold {reference.phrase}, which is therefore cross-validated on "
            f"the scored {nouns.cases}."
        )
    if yardstick.forecast or yardstick.score != model.score:
        remarks.append(
            f"Skill is against {reference.phrase} in the {yardstick.score.title()} score, but the "
            f"promise and the verdict are against {nouns.reference} in the {model.score.title()}."
        )
    return [*remarks, *yardstick.notes]


def skill_of(forecast: HeldOut) -> Estimate:
    """The forecast's skill, without an interval where the days are too few for one."""
    if _can_be_verified(forecast):
        return forecast.skill()
    return Estimate(float(forecast.daily_skill().mean()), np.nan, np.nan)


def table_row(found: LaterVerification) -> tuple[object, ...]:
    """The values of COLUMNS."""
    model, measured = found.model, found.yardstick.on(found.forecast)
    p, y, dates = measured.probability, measured.y, found.cases.rows["date"]
    area, p_value, reliable = np.nan, np.nan, "unclear"
    if _can_be_verified(measured):
        days = dates.to_numpy().astype("datetime64[D]").astype(np.int64)
        days = days if found.yardstick.days is None else days[found.yardstick.days]
        test = calibration_test(p, y, days if measured.dated else None)
        area = verification.roc_area(verification.roc(p, y))
        p_value, reliable = test.p_value, test.reliable
    scores = (measured.scores().mean(), *skill_of(measured), area, p_value, reliable)
    promised = model.promised.value if model.promised else np.nan
    verdict = (model.event.threshold, promised, found.holds)
    return (model.station, model.lead, "model", len(y), *scores, *verdict)


def _can_be_verified(forecast: HeldOut) -> bool:
    return len(forecast.y) >= FEWEST_DAYS and rarer_count(forecast.y) >= FEWEST_OF_A_KIND


def verify_saved_at(
    archive: Archive, setup: Setup, models: Sequence[SavedModel], measure: Measure
) -> tuple[list[LaterVerification], list[str]]:
    """The result for each of the models that is for the set-up's place; and their notes."""
    found = [
        verify_saved(archive, setup, model, measure) for model in models_for(archive, setup, models)
    ]
    notes = dict.fromkeys(note for one in found for note in one.notes)
    warnings = dict.fromkeys(warning for one in found for warning in one.warnings)
    return found, notes_and_warnings([*notes, *warnings], list(warnings), setup.place)


def table(found: Sequence[LaterVerification]) -> pd.DataFrame:
    """COLUMNS, with a row for each result."""
    return pd.DataFrame([table_row(one) for one in found], columns=COLUMNS)
