"""The paper's experiments on other data: their set-ups, and whether the results agree with it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import pandas as pd

from logitcore.archives.archive import Archive
from logitcore.errors import InputError
from logitcore.inputs import sets
from logitcore.inputs.cases import select_cases
from logitcore.inputs.periods import six_months
from logitcore.inputs.setup import Event, Setup
from logitcore.models.model import Model
from logitcore.studies import paper_verdicts as rule
from logitcore.studies import what_if
from logitcore.studies.importance.contributions import ENSEMBLE, RUN, part_of
from logitcore.studies.paper_sets import MANY_INPUTS
from logitcore.studies.paper_verdicts import FIRST_LEAD, LONG_LEAD, Verdict
from logitcore.validation.cross_validation import coarse_paths
from logitcore.validation.curve import ValidationCurve
from logitcore.validation.half_samples import half_sample_fits, half_samples
from logitcore.validation.intervals import Estimate
from logitcore.validation.refits import Refits, entry_lambdas
from logitcore.validation.tuning import RECOMMENDED_TUNING, Tuning

Experiment = Literal["sets", "lasso", "pressure", "ensemble", "over-fitting"]

PRESSURE = "mslp"
# What the paper reports, and how far off a result may lie and still agree.
LASSO_LEAD = 48
PEAK_HPA, PEAK_TOLERANCE = 1012, 3
TAKE_OVER_LEAD, LEAD_TOLERANCE = 120, 24


def lacking(archive: Archive, station: str, experiment: Experiment) -> str:
    """What the data would need for this experiment, such as "a second lead time"; or ""."""
    if not archive.dated:
        return "dates and lead times"
    if archive.about(archive.observed).kind != "rain":
        return "observations of rain"
    offered = sets.available_sets(archive)
    summary = sets.resolve(archive, "summary") if "summary" in offered else ()
    parts = {part_of(item, archive) for item in summary}
    match experiment:
        case "sets" if not archive.has_leads:
            return "lead times"
        case "sets" if len(sets.paper_sets(archive)) < 2 or "I" not in offered:
            return "a high-resolution run of rain"
        case "lasso" if not summary:
            return "a high-resolution run or ensemble members"
        case "pressure" if not any(item.variable == PRESSURE for item in summary):
            return "a run or ensemble members of sea-level pressure"
        case "ensemble" if not {RUN, ENSEMBLE} <= parts:
            return "a high-resolution run beside an ensemble"
        case "ensemble" if len(archive.leads(station)) < 2:
            return "a second lead time"
        case "over-fitting" if (
            "IV" not in offered or len(sets.resolve(archive, "IV")) < MANY_INPUTS
        ):
            return "the many members of an ensemble"
    return ""


def setup_of(archive: Archive, chosen: Setup, experiment: Experiment) -> Setup:
    """The experiment's inputs and days, at the `chosen` station, lead time and threshold."""
    # With the squares of *summary*, one downpour can ruin the score of the run alone.
    own = {"sets": "I", "ensemble": sets.RECOMMENDED, "over-fitting": "IV"}
    inputs = own.get(experiment, "summary")
    setup = Setup(chosen.station, chosen.lead, inputs, Event(chosen.event.threshold))
    if experiment in ("lasso", "over-fitting"):
        start, end = six_months(archive, setup.station)
        return replace(setup, start=start, end=end)
    return setup


@dataclass(frozen=True)
class Selection:
    """What the lasso keeps at the least AIC, and which inputs it keeps longest."""

    mu: float
    kept: int
    skill: Estimate
    selecting_share: float
    """Of the half-samples, those in which the least AIC keeps some inputs and drops others."""
    aic_verdict: Verdict
    rain_mean_share: float
    """Of the half-samples, those in which the ensemble mean of rain is the last to drop out."""
    survivor_verdict: Verdict


def selection(archive: Archive, setup: Setup, curve: ValidationCurve) -> Selection:
    """The paper's lasso study, on the set-up's lasso `curve`."""
    model, cases = Model.on(curve, "aic"), select_cases(archive, setup)
    kept = int(np.count_nonzero(model.fit.coef))
    kinds = [(item.variable, item.product, item.transform) for item in cases.inputs]
    rain_mean = (archive.observed, "mean", "plain")
    halves = half_samples(cases)
    last = [kinds[np.argmax(entry_lambdas(days))] == rain_mean for days in (cases, *halves)]
    counts = [np.count_nonzero(p.coef[p.aic.argmin()]) for p in coarse_paths(halves, "lasso")]
    surviving = sum(last[1:]) / max(len(halves), 1)
    selecting = sum(0 < count < len(kinds) for count in counts) / max(len(halves), 1)

    selects = rule.stable(0 < kept < len(kinds), selecting)
    has_rivals = {(name, "h", "plain") for name in (archive.observed, PRESSURE)} <= set(kinds)
    survives = rule.all_of(
        "agrees" if has_rivals else "other inputs", rule.stable(last[0], surviving)
    )
    if not (halves and Model.on(curve, "auto").skill.low > 0):
        selects = survives = "no skill"
    if abs(setup.lead - LASSO_LEAD) > LEAD_TOLERANCE:
        survives = "other leads"
    if rain_mean not in kinds:
        survives = "other inputs"
    return Selection(curve.bound("aic"), kept, model.skill, selecting, selects, surviving, survives)


@dataclass(frozen=True, eq=False)
class Parabola:
    """The partial effect of pressure: whether it bends, and where it peaks."""

    model: Model
    bend: Estimate
    """The skill that is lost without the squares of pressure."""
    bend_verdict: Verdict
    peak: Estimate | None
    """In hPa, with the middle 95 % of the half-samples. None if the curve has no peak."""
    peak_verdict: Verdict


def parabola(archive: Archive, setup: Setup) -> Parabola:
    """The effect of all pressure forecasts together, in the lasso at its recommended bound."""
    cases = select_cases(archive, setup)
    refits = Refits.of(cases, Tuning())
    model, whole = Model.on(refits.curve, Tuning.bound), refits.whole
    columns = pressure_axis(model)[1]
    squares = [j for j in columns if cases.inputs[j].transform == "squared"]
    bend = whole.long_run_interval(whole.daily_skill() - refits.without(squares).daily_skill())
    bends = rule.adds_skill(bend) if model.skill.low > 0 else "no skill"
    turn = what_if.turning_point(what_if.partial_effect(model, cases, columns)[0])
    top = float(turn[0]) if turn and turn[2] == "peaks" else None
    if top is None and bends != "agrees":
        return Parabola(model, bend, bends, None, bends)

    peaks = []
    for half, fit in half_sample_fits(cases, model.fit):
        refitted = replace(model, centres=half.centres, fit=fit)
        effect = what_if.partial_effect(refitted, half, columns)[0]
        peaks.append(effect["value"].iloc[effect["contribution"].argmax()])
    low, high = np.quantile(peaks, [0.025, 0.975])
    peak = None if top is None else Estimate(top, float(min(low, top)), float(max(high, top)))
    low, high = (peak.low, peak.high) if peak else (low, high)
    near = rule.within(low, high, PEAK_HPA, PEAK_TOLERANCE)
    if near == "agrees" and not peak:
        near = "unstable"
    return Parabola(model, bend, bends, peak, near if bends == "agrees" else bends)


def pressure_axis(model: Model) -> tuple[str, list[int]]:
    """The title of the pressure axis, and the inputs that move along it."""
    if axis := what_if.effect_axes(model).get(PRESSURE):
        return axis
    raise InputError("There are no pressure forecasts at this station and lead. Choose another.")


@dataclass(frozen=True)
class Sources:
    """The skill from the run alone and from the ensemble alone, at one lead time."""

    run: Estimate
    ensemble: Estimate
    advantage: Estimate
    """The ensemble's skill less the run's."""
    pressure_advantage: Estimate | None
    """The same for pressure only, with all other inputs kept."""


def sources(archive: Archive, setup: Setup, tuning: Tuning = RECOMMENDED_TUNING) -> Sources:
    """The model, fitted again without its ensemble and without its run."""
    refits = Refits.of(cases := select_cases(archive, setup), tuning)
    run, ensemble = (
        {j for j, item in enumerate(cases.inputs) if part_of(item, archive) == part}
        for part in (RUN, ENSEMBLE)
    )
    if not (run and ensemble):
        raise InputError(f"{setup.place} has no run beside an ensemble to compare.")

    def advantage(among: set[int]) -> Estimate:
        kept, lost = (refits.without(part & among).daily_skill() for part in (run, ensemble))
        return refits.whole.gain_interval(kept - lost)

    pressure = {j for j, item in enumerate(cases.inputs) if item.variable == PRESSURE}
    return Sources(
        refits.without(ensemble).skill(),
        refits.without(run).skill(),
        advantage(run | ensemble),
        advantage(pressure) if pressure & run and pressure & ensemble else None,
    )


def sources_table(found: Mapping[int, Sources]) -> pd.DataFrame:
    """A row for each lead time and each estimate that its `Sources` holds."""
    rows = [
        (lead, quantity, *estimate)
        for lead, one in found.items()
        for quantity, estimate in vars(one).items()
        if estimate
    ]
    return pd.DataFrame(rows, columns=["lead_h", "quantity", "value", "low", "high"])


@dataclass(frozen=True)
class TakeOver:
    """The lead times at which the run, and at which the ensemble, is clearly the better."""

    run: list[int]
    ensemble: list[int]
    verdict: Verdict
    """Whether the run is ahead first, and the ensemble later."""
    timing: Verdict
    """Whether that happens near the paper's lead time."""


def take_over(found: Mapping[int, Sources], pressure: bool = False) -> TakeOver:
    """For all variables or for `pressure`, at the leads where the run or the ensemble has skill."""
    every = {k: one.pressure_advantage if pressure else one.advantage for k, one in found.items()}
    gaps = {lead: gap for lead, gap in every.items() if gap}
    skilful = {lead for lead in gaps if max(found[lead].run.low, found[lead].ensemble.low) > 0}
    if not skilful:
        reason: Verdict = "no skill" if gaps else "other inputs"
        return TakeOver([], [], reason, reason)
    run, ensemble = ([k for k in side if k in skilful] for side in rule.clear_leads(gaps))
    first, last = min(gaps), max(gaps)
    reason = "wide interval" if first < TAKE_OVER_LEAD < last else "other leads"
    # The lead at which they change places lies between these two.
    after, before = max(run, default=-np.inf), min(ensemble, default=np.inf)
    if after > before:
        return TakeOver(run, ensemble, "differs", "differs")
    seen = bool(run and ensemble) and run[0] < TAKE_OVER_LEAD < ensemble[-1]
    verdict = rule.decided(seen, before <= FIRST_LEAD or after == last >= LONG_LEAD, reason)
    near = rule.within(after, before, TAKE_OVER_LEAD, LEAD_TOLERANCE)
    return TakeOver(run, ensemble, verdict, reason if near == "wide interval" else near)


@dataclass(frozen=True, eq=False)
class OverFitting:
    """Skill on the training days and on unseen days, as the bound is let go."""

    table: pd.DataFrame
    """The curve's table, with `train_skill`. Its last row is the loosest bound."""
    recommended: Estimate
    is_clear: bool
    """Whether the loosest fit's skill on training days lies above its interval on unseen ones."""


def over_fitting(curve: ValidationCurve) -> OverFitting:
    """From a lasso's validation curve."""
    table, path = curve.table[curve.table["mu"] > 0], curve.path
    score = np.interp(table["mu"], path.mu, path.train_score)
    table = table.assign(train_skill=curve.training_skill(score))
    is_clear = table["train_skill"].iloc[-1] > table["skill_high"].iloc[-1]
    return OverFitting(table, Model.on(curve, "auto").skill, bool(is_clear))
