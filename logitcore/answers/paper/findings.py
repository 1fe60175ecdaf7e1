"""What the paper found, beside what this data shows."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import pandas as pd

from logitcore.archives import Archive
from logitcore.inputs import sets
from logitcore.studies import paper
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
    verdict: paper.Verdict | None = None


def of_step(archive: Archive, rows: pd.DataFrame, lead: int) -> Finding:
    """From one set's rows of the stepwise skill table. The figure is given for `lead`."""
    step, leads = paper.step(archive, rows), rows["lead_h"].tolist()
    row = rows.iloc[leads.index(lead) if lead in leads else 0]
    gain = _signed(Estimate(row["skill"], row["skill_low"], row["skill_high"]), "%")
    ways = [
        f"{way} at {_leads(clear, leads)}"
        for way, clear in (("better", step.better), ("worse", step.worse))
        if clear
    ]
    here = f"{joined(ways) or 'no clear difference'}; {gain} at {row['lead_h']} h."
    here = f"Against {row['reference']}, {here}"
    if row["inputs"] == "I" and leads[-1] < paper.LAST_SKILFUL_LEAD:
        here += f" The data ends at {leads[-1]} h, so later days are not tested."
    elif step.verdict == "untested":
        here += " " + "".join(sets.absences(archive, row["inputs"])[:1]).replace("This data", "It")
    return Finding(STEPS[row["inputs"]], here, step.verdict)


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
    return [Finding(text, here, "untested") for name, text in STEPS.items() if name not in names]


def of_delta(rows: pd.DataFrame, inputs: int) -> Finding:
    """From the rows of set IV, which has so many `inputs`."""
    low, high = rows["delta"].min(), rows["delta"].max()
    span_of_delta = f"{low:.0f} to {high:.0f}" if len(rows) > 1 else f"{low:.0f}"
    return Finding(
        "Set IV used far fewer inputs in effect (δ) than its 314.",
        f"δ is {span_of_delta}, of {inputs}.",
        paper.delta_verdict(rows, inputs),
    )


def of_selection(curve: ValidationCurve, found: paper.Selection) -> list[Finding]:
    """What the least AIC keeps, and which input survives longest."""
    first, *others = (f"“{name}”" for name in list(curve.groups())[:3])
    survivors = f"{first} survives longest{', then ' * bool(others)}{joined(others)}."
    if found.survivor_verdict != "untested":
        survivors += (
            " On random halves of these days, the ensemble mean of rain does so "
            f"{points(found.rain_mean_share)} of the time."
        )
    if all(item.variable != paper.PRESSURE for item in curve.inputs):
        survivors += " There is no pressure here to compete."
    return [
        Finding(
            "On six months at 48 h, AIC dropped some inputs and kept others: it was lowest near "
            "μ = 4, with 10 of 17 left.",
            f"AIC is lowest at μ = {found.mu:.3g}, with {found.kept} of {len(curve.inputs)} left."
            + " So it drops some here too; the figures depend on the data."
            * (found.aic_verdict == "agrees"),
            found.aic_verdict,
        ),
        Finding(
            "The ensemble mean of rain survived longest. Next came the high-resolution pressure, "
            "squared and plain.",
            survivors,
            found.survivor_verdict,
        ),
    ]


def of_parabola(found: paper.Parabola) -> list[Finding]:
    """Whether the effect of pressure bends, and where it peaks."""
    peak = "The fitted curve has no peak within the data."
    if found.peak:
        peak = "The peak is at {:.1f} hPa (95 % interval {:.1f} to {:.1f}).".format(*found.peak)
        peak += " But the bend itself may be chance." * (found.bend_verdict != "agrees")
    return [
        Finding(
            "The square of pressure mattered: its effect on the log-odds is a parabola.",
            f"The squares add {_signed(found.bend, 'points')} of skill on unseen days.",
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
    overall = paper.take_over({lead: one.advantage for lead, one in found.items()})
    gaps = {lead: one.pressure_advantage for lead, one in found.items() if one.pressure_advantage}
    pressure = paper.take_over(gaps)
    clear = [*overall.run, *overall.ensemble]
    widest = max(clear or found, key=lambda lead: abs(found[lead].advantage.value))
    gap = _signed(found[widest].advantage, "points")
    never = " The run is never clearly ahead." * bool(overall.ensemble and not overall.run)
    return [
        Finding(
            "The single high-resolution run mattered most at short leads, and the ensemble at "
            "long ones. The paper saw this in pressure.",
            f"For all variables together, {who_leads(overall, list(found))}.{never} At "
            f"{widest} h, the ensemble less the run is {gap}.",
            overall.verdict,
        ),
        Finding(
            "For pressure, the two changed places near 120 h.",
            f"For pressure alone, {who_leads(pressure, list(gaps))}."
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


def _signed(gain: Estimate, unit: str) -> str:
    value, low, high = (100 * share for share in gain)
    return f"{value:+z.1f} {unit} ({low:z.1f} to {high:z.1f})".replace("-", "−")


def _leads(some: Sequence[int], every: Sequence[int]) -> str:
    """Such as "24 to 96 and 144 h": neighbours among `every` lead time are joined."""
    runs: list[list[int]] = []
    for lead in some:
        if runs and every.index(lead) == every.index(runs[-1][-1]) + 1:
            runs[-1].append(lead)
        else:
            runs.append([lead])
    return joined([f"{run[0]}" + f" to {run[-1]}" * (len(run) > 1) for run in runs]) + " h"
