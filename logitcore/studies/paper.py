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
from logitcore.studies import what_if
from logitcore.studies.importance.contributions import ENSEMBLE, RUN, part_of
from logitcore.validation.curve import ValidationCurve
from logitcore.validation.half_samples import half_sample_fits, half_samples
from logitcore.validation.intervals import Estimate
from logitcore.validation.refits import Refits, entry_lambdas
from logitcore.validation.tuning import RECOMMENDED_TUNING, Tuning

Experiment = Literal["sets", "lasso", "pressure", "ensemble", "over-fitting"]
Verdict = Literal["agrees", "differs", "unclear", "untested"]

PRESSURE = "mslp"
# What the paper reports, and how far off a result may lie and still agree.
LAST_SKILFUL_LEAD = 216
PEAK_HPA, PEAK_TOLERANCE = 1012, 3
TAKE_OVER_LEAD, LEAD_TOLERANCE = 120, 24
SMALL_GAIN = 0.02  # of skill
MANY_INPUTS = 40  # for six months: enough to over-fit
MOST_HALVES = 0.95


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
class Step:
    """One set against the set before it, over all lead times."""

    better: list[int]
    worse: list[int]
    """The lead times at which it is clearly so."""
    verdict: Verdict


def step(archive: Archive, rows: pd.DataFrame) -> Step:
    """From one set's rows of a stepwise skill table. In the paper, all but III gained.

    A gain must be clear at a third of the lead times, since one of ten can be luck. That of I must
    be clear at the last lead up to day 9.
    """
    name, leads = rows["inputs"].iloc[0], rows["lead_h"]
    better, worse = leads[rows["skill_low"] > 0].tolist(), leads[rows["skill_high"] < 0].tolist()
    judged = rows[leads <= LAST_SKILFUL_LEAD].tail(1) if name == "I" else rows
    needs = sets.PAPER_VARIABLES if name in ("II", "IV") else ()
    verdict: Verdict = "unclear"
    if judged.empty or not set(needs) <= set(archive.variables):
        verdict = "untested"
    elif (judged["skill_low"] > 0).mean() >= 1 / 3:
        verdict = "differs" if name == "III" else "agrees"
    elif (judged["skill_high"] < SMALL_GAIN).mean() > 2 / 3:
        verdict = "agrees" if name == "III" else "differs"
    return Step(better, worse, verdict)


def delta_verdict(rows: pd.DataFrame, inputs: int) -> Verdict:
    """Whether a large set's δ stays below half its count of `inputs` at every lead time."""
    if inputs < MANY_INPUTS:
        return "untested"
    return "agrees" if rows["delta"].max() < inputs / 2 else "differs"


@dataclass(frozen=True)
class Selection:
    """What the lasso keeps at the least AIC, and which inputs it keeps longest."""

    mu: float
    kept: int
    skill: Estimate
    aic_verdict: Verdict
    """Whether the least AIC keeps some inputs and drops others."""
    rain_mean_share: float
    """Of the half-samples, those in which the ensemble mean of rain is the last to drop out."""
    survivor_verdict: Verdict


def selection(archive: Archive, setup: Setup, curve: ValidationCurve) -> Selection:
    """The paper's lasso study, on the set-up's lasso `curve`."""
    model, cases = Model.on(curve, "aic"), select_cases(archive, setup)
    kept = int(np.count_nonzero(model.fit.coef))
    kinds = [(item.variable, item.product, item.transform) for item in cases.inputs]
    rain_mean = (archive.observed, "mean", "plain")
    last = [kinds[np.argmax(entry_lambdas(half))] for half in half_samples(cases)]
    share = last.count(rain_mean) / max(len(last), 1)
    verdict: Verdict = "unclear"
    if rain_mean not in kinds:
        verdict = "untested"
    elif last and max(share, 1 - share) >= MOST_HALVES:
        verdict = "agrees" if share > 0.5 else "differs"
    selects: Verdict = "agrees" if 0 < kept < len(kinds) else "differs"
    return Selection(curve.bound("aic"), kept, model.skill, selects, share, verdict)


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
    bends: Verdict = "agrees" if bend.low > 0 else "unclear"
    if bend.low <= 0 and bend.high < SMALL_GAIN / 2:
        bends = "differs"
    turn = what_if.turning_point(what_if.partial_effect(model, cases, columns)[0])
    if not turn or turn[2] != "peaks":
        return Parabola(model, bend, bends, None, "unclear" if bends == "unclear" else "differs")

    peaks = []
    for half, fit in half_sample_fits(cases, model.fit):
        refitted = replace(model, centres=half.centres, fit=fit)
        effect = what_if.partial_effect(refitted, half, columns)[0]
        peaks.append(effect["value"].iloc[effect["contribution"].argmax()])
    low, high = np.quantile(peaks, [0.025, 0.975])
    peak = Estimate(float(turn[0]), float(min(low, turn[0])), float(max(high, turn[0])))
    near = _within(peak.low, peak.high, PEAK_HPA, PEAK_TOLERANCE)
    return Parabola(model, bend, bends, peak, near if bends == "agrees" else "unclear")


def pressure_axis(model: Model) -> tuple[str, list[int]]:
    """The title of the pressure axis, and the inputs that move along it."""
    if axis := what_if.effect_axes(model).get(PRESSURE):
        return axis
    raise InputError("There are no pressure forecasts at this station and lead. Choose another.")


def _within(low: float, high: float, target: float, tolerance: float) -> Verdict:
    """Whether all of an interval, or none of it, lies within the tolerance of the target."""
    if target - tolerance <= low and high <= target + tolerance:
        return "agrees"
    return "differs" if high < target - tolerance or low > target + tolerance else "unclear"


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


def take_over(advantages: Mapping[int, Estimate]) -> TakeOver:
    """From the ensemble's advantage over the run at each lead time."""
    run = sorted(lead for lead, gap in advantages.items() if gap.high < 0)
    ensemble = sorted(lead for lead, gap in advantages.items() if gap.low > 0)
    if not advantages:
        return TakeOver(run, ensemble, "untested", "untested")
    if run and ensemble and run[-1] < ensemble[0]:
        timing = _within(run[-1], ensemble[0], TAKE_OVER_LEAD, LEAD_TOLERANCE)
        return TakeOver(run, ensemble, "agrees", timing)
    too_early = ensemble and ensemble[0] < TAKE_OVER_LEAD - LEAD_TOLERANCE
    too_late = run and run[-1] > TAKE_OVER_LEAD + LEAD_TOLERANCE
    wrong_order = (run and ensemble) or min(advantages) in ensemble
    return TakeOver(
        run,
        ensemble,
        "differs" if wrong_order else "unclear",
        "differs" if too_early or too_late else "unclear",
    )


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
