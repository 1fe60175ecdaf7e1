"""What the paper found, beside what this data shows."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import pandas as pd

from logitcore.archives import Archive
from logitcore.inputs import sets
from logitcore.studies import paper
from logitcore.studies.paper_sets import Step
from logitcore.studies.paper_verdicts import Verdict
from logitcore.validation.curve import ValidationCurve
from logitcore.validation.intervals import Estimate
from logitcore.words import joined, points, span

STEPS = {
    "I": "Set I, one run of rain, seemed to beat climatology out to day 9.",
    "II": "Set II, with pressure, temperature and squares, added skill, but not at long leads.",
    "III": "Set III, the whole rain ensemble, added next to nothing.",
    "IV": "Set IV, all ensembles with squares, added clear skill.",
}


class Finding(NamedTuple):
    """A result of the paper's, the same on this data, and whether they agree, if that is asked."""

    paper: str
    here: str
    verdict: Verdict | None = None


def of_step(archive: Archive, step: Step) -> Finding:
    """Where a set is clearly better or worse, and the mean gains that its verdict rests on."""
    worse, better = step.clear_leads()
    ways = [
        f"{way} at {_leads(clear, step.leads)}"
        for way, clear in (("better", better), ("worse", worse))
        if clear
    ]
    gains = [
        f"{'on average ' if len(leads) > 1 else ''}{skill_text(step.gain(leads))} "
        f"at {_leads(leads, step.leads)}"
        for leads in dict.fromkeys(map(tuple, step.parts()))
        if leads
    ]
    where = joined(ways) or "no single lead time shows a clear difference"
    said, verdict = [f"Against {step.before or 'climatology'}, {where}."], step.verdict()
    if gains:
        said.append(f"The gain is {joined(gains)}.")
    if verdict == "other leads":
        said.append(f"The data covers {_leads(step.leads, step.leads)}.")
    elif verdict == "other inputs":
        said += [text.replace("This data", "It") for text in sets.absences(archive, "II")[:1]]
    return Finding(STEPS[step.name], " ".join(said), verdict)


def answer_on_sets(table: pd.DataFrame, lead: int) -> str:
    """Which sets clearly beat the one before at this lead, from the stepwise skill table."""
    rows = table[table["lead_h"] == lead]
    better = rows.loc[rows["skill_low"] > 0, "inputs"].tolist()
    which = f"that is clear for {joined(better)}" if better else "that is not clear for any set"
    said = "each clearly does" if better and len(better) == len(rows) else which
    return (
        f"At {lead} h, {said}. Set I is compared with climatology. The lower chart shows δ, the "
        "number of inputs that a fit uses in effect."
    )


def of_absent(names: Sequence[str]) -> list[Finding]:
    """For each of the paper's sets that is not among these `names`."""
    here = "It has no inputs for this set beyond those of the others."
    return [
        Finding(text, here, "other inputs") for name, text in STEPS.items() if name not in names
    ]


def of_delta(step: Step, inputs: int) -> Finding:
    """From the step to set IV, which has so many `inputs`."""
    ends = dict.fromkeys(f"{end(step.deltas):.0f}" for end in (min, max))
    return Finding(
        "Set IV used far fewer inputs in effect (δ) than its 314.",
        f"δ is {' to '.join(ends)}, of {inputs}.",
        step.delta_verdict(inputs),
    )


def of_selection(curve: ValidationCurve, found: paper.Selection) -> list[Finding]:
    """What the least AIC keeps, and which input survives longest."""
    first, *others = (f"“{name}”" for name in list(curve.groups())[:3])
    survivors = f"{first} survives longest{f', then {joined(others)}' if others else ''}."
    if any(item.product == "mean" for item in curve.inputs):
        survivors += (
            " On random halves of these days, the ensemble mean of rain does so "
            f"{points(found.rain_mean_share)} of the time."
        )
    if all(item.variable != paper.PRESSURE for item in curve.inputs):
        survivors += " There is no pressure here to compete."
    return [
        Finding(
            "On six months, AIC dropped some inputs and kept others. (There, it was lowest near "
            "μ = 4, with 10 of 17 left.)",
            f"AIC is lowest at μ = {found.mu:.3g}, with {found.kept} of {len(curve.inputs)} left. "
            "On random halves of these days, it drops some and keeps others "
            f"{points(found.selecting_share)} of the time.",
            found.aic_verdict,
        ),
        Finding(
            f"At {paper.LASSO_LEAD} h, the ensemble mean of rain survived longest. (Next came the "
            "high-resolution pressure, squared and plain.)",
            survivors,
            found.survivor_verdict,
        ),
    ]


def of_parabola(found: paper.Parabola) -> list[Finding]:
    """Whether the effect of pressure bends, and where it peaks."""
    peak = "The fitted curve has no peak within the data."
    if found.peak:
        peak = "The peak is at {:.1f} hPa (95 % interval {:.1f} to {:.1f}).".format(*found.peak)
    if found.peak and found.bend_verdict != "agrees":
        peak += " But the bend itself may be chance."
    return [
        Finding(
            "The square of pressure mattered: its effect on the log-odds is a parabola.",
            f"On unseen days, the squares add a skill of {skill_text(found.bend)}.",
            found.bend_verdict,
        ),
        Finding(
            "With the other inputs held still, rain was likeliest near 1012 hPa, and less likely "
            "at both higher and lower pressure.",
            peak,
            found.peak_verdict,
        ),
    ]


def of_sources(found: Mapping[int, paper.Sources]) -> list[Finding]:
    """Whether the ensemble takes over: for all variables together, and for pressure."""
    overall, pressure = paper.take_over(found), paper.take_over(found, pressure=True)
    gaps = [lead for lead, one in found.items() if one.pressure_advantage]
    clear = [*overall.run, *overall.ensemble]
    widest = max(clear or found, key=lambda lead: abs(found[lead].advantage.value))
    gap = skill_text(found[widest].advantage)
    never = " The run is never clearly ahead." if overall.ensemble and not overall.run else ""
    return [
        Finding(
            "The single high-resolution run mattered most at short leads, and the ensemble at "
            "long ones. The paper saw this in pressure.",
            f"For all variables together, {who_leads(overall, list(found))}.{never} At "
            f"{widest} h, the ensemble's skill less the run's is {gap}.",
            overall.verdict,
        ),
        Finding(
            "For pressure, the two changed places near 120 h.",
            f"For pressure alone, {who_leads(pressure, gaps)}."
            if gaps
            else "It has no run and ensemble of pressure.",
            pressure.timing,
        ),
    ]


def who_leads(found: paper.TakeOver, leads: Sequence[int]) -> str:
    """Such as "the run is clearly better at 24 h, and the ensemble at 96 to 192 h"."""
    sides = [side for side in (("run", found.run), ("ensemble", found.ensemble)) if side[1]]
    if not sides:
        return "neither is clearly better at any lead time"
    (name, clear), *other = sides
    rest = "".join(f", and the {name} at {_leads(clear, leads)}" for name, clear in other)
    return f"the {name} is clearly better at {_leads(clear, leads)}{rest}"


def of_over_fitting(curve: ValidationCurve, found: paper.OverFitting) -> list[Finding]:
    """What letting go of the bound does, and what keeping it does."""
    end = found.table.iloc[-1]
    unseen = skill_text(Estimate(end["skill"], end["skill_low"], end["skill_high"]))
    return [
        Finding(
            "It warns that a model over-fits when it has about as many inputs as days, but runs "
            "no such fit. This view is ours.",
            f"With {len(curve.inputs)} inputs, {curve.days} days and the bound let go, the skill "
            f"is {points(end['train_skill'])} on the training days. On unseen days it is {unseen}.",
        ),
        Finding(
            "With a ridge penalty and about 1,600 days, 314 inputs showed no sign of over-fitting.",
            f"At the recommended bound, μ = {curve.auto:.3g}, the same inputs have a skill of "
            f"{skill_text(found.recommended)} on unseen days.",
        ),
    ]


def skill_text(skill: Estimate) -> str:
    """A skill with its interval."""
    return f"{points(skill.value)} (95 % interval {span(skill.low, skill.high)})"


def _leads(some: Sequence[int], every: Sequence[int]) -> str:
    """Such as "24 to 96 and 144 h": neighbours among `every` lead time are joined."""
    runs: list[list[int]] = []
    for lead in some:
        if runs and every.index(lead) == every.index(runs[-1][-1]) + 1:
            runs[-1].append(lead)
        else:
            runs.append([lead])
    return joined([f"{run[0]} to {run[-1]}" if run[1:] else f"{run[0]}" for run in runs]) + " h"
