"""Explore's sentences."""

from collections.abc import Mapping, Sequence

import numpy as np

from logitcore.answers.answer import Term
from logitcore.answers.explore import by_variable
from logitcore.drawing.live import POSITION, Aside, Now, Sentence, Slot
from logitcore.drawing.live.spoken import formatted
from logitcore.studies.measured_curve import MeasuredCurve
from logitcore.validation.comparison import Change
from logitcore.validation.curve import OVER_FITTING
from logitcore.validation.measure import MEANINGS, USUAL_MEASURE
from logitcore.validation.references import CLIMATOLOGY
from logitcore.validation.relaxed import MOST_REFITTED, RelaxedCurve, shrinkage_verdict
from logitcore.words import points

MOST_SPOKEN = 30  # coefficients
INTERPOLATED = "While you drag, the numbers are interpolated between exact fits."
SHRINKAGE = {
    "most of the loss": "the loss is mostly shrinkage",
    "costs": "shrinkage costs skill here",
    "helps": "shrinkage helps here",
}
BOUND = Term(
    "The bound μ",
    "limits the total size of the coefficients, which pulls them towards 0 (shrinkage). The lasso "
    "sets some to exactly 0, and the ridge only makes them small. The penalty λ is another way to "
    "state the same limit. Inputs are scaled to a standard deviation of 1, so that their "
    "coefficients can be compared.",
)
DELTA = {
    penalty: Term("δ,", f"the degrees of freedom, says how flexible the model is. {rest}")
    for penalty, rest in {
        "lasso": "For the lasso it is the number of inputs that remain.",
        "ridge": "The ridge keeps every input, but a shrunken one counts as less than 1. The "
        "intercept, which sets the average, adds about 1, so δ can exceed the number of inputs.",
    }.items()
}


def remaining(inputs: int) -> Sentence:
    """The opening sentence, which counts those of the `inputs` that the model uses."""
    return [Slot(Now("count"), "int", testid="active-count"), f" of {inputs} inputs remain. "]


def headline(found: MeasuredCurve) -> Sentence:
    """The sentences that follow the slider: the count of inputs, the skill, and what limits it."""
    cases = found.curve.nouns.cases
    skill: list[str | Slot] = [Slot(Now("skill"), "gain"), f" {_rival(found)}"]
    interval: list[str | Slot] = [Slot(Now("interval"), "interval")]
    if found.seasonal():
        skill += [", and ", Slot(Now("seasonal"), "gain"), " seasonal climatology"]
        interval += [" (seasonal: ", Slot(Now("seasonal_interval"), "span"), ")"]
    if found.measure.score != USUAL_MEASURE.score:
        skill.append(f", in the {found.measure.score.title()} score")
    fine_print: Sentence = [
        *(*interval, " · μ = ", Slot(POSITION, "sig")),
        *(" · λ = ", Slot(Now("lam"), "sig"), " · ", Slot(Now("status"), "text")),
    ]
    causes: Sentence = [
        *(f"On the training {cases}, this skill is ", Slot(Now("training"), "points"), " %"),
        *(Slot(Now("gap"), "text"), Slot(Now("refit"), "text")),
    ]
    return [
        *remaining(len(found.curve.inputs)),
        f"On unseen {cases} they score ",
        *(*skill, ". "),
        Aside(fine_print),
        Aside(causes, own_line=True),
    ]


def _rival(found: MeasuredCurve) -> str:
    reference = found.yardstick.reference
    return "always forecasting the average" if reference.name == CLIMATOLOGY else reference.phrase


def gap(training: float, unseen: float) -> str:
    """The end of the sentence on the training skill."""
    return ": the gap is over-fitting. " if training - unseen >= OVER_FITTING else ". "


def refit(found: MeasuredCurve, relaxed: RelaxedCurve, mu: float) -> str:
    """The sentence on the relaxed lasso at this bound, or "" where it scores as the lasso does."""
    if not (step := relaxed.step(mu)):
        return ""
    skill, size = relaxed.skill[step], relaxed.size[step]
    shrunk = found.interpolated(mu)
    if (verdict := shrinkage_verdict(skill, shrunk, found.auto_skill)) == "harmless":
        return ""
    these = "this input" if size == 1 else f"these {size} inputs"
    return f"Refitted without shrinkage, {these} would score {points(skill)}: {SHRINKAGE[verdict]}."


def knocked_out(change: Change, found: MeasuredCurve) -> str:
    """The sentence on how leaving inputs out has changed the skill."""
    low, high = (f"{100 * x:+z.1f}".replace("-", "−") for x in change.difference[1:])
    before, after = (f"{100 * x:z.1f}".replace("-", "−") for x in (change.before, change.after))
    in_common = f" on the {change.days:,} {found.curve.nouns.cases} in common"
    compared = len(found.curve.dates_compared(found.yardstick))
    shared = found.yardstick.after_skill + (in_common if change.days < compared else "")
    if change.verdict == "none":
        return f"No change: at the recommended μ, skill{shared} is {after} %, as with all inputs."
    verdict = {"loss": "Clearly worse", "gain": "Clearly better", "noise": "No clear change"}
    return (
        f"{verdict[change.verdict]}: at the recommended μ, skill{shared} is {after} %, against "
        f"{before} % with all inputs (95 % interval of the change: {low} to {high})."
    )


def coefficients(groups: Mapping[str, list[int]], coef: np.ndarray) -> str:
    """The bars at one bound in words, the largest first, or "" if every coefficient is 0."""
    used = [(group, coef[columns]) for group, columns in groups.items() if coef[columns].any()]
    used.sort(key=lambda entry: -abs(entry[1].sum()))
    said = [
        f"{group}{' (summed)' if len(own) > 1 else ''} = {formatted(own.sum(), 'sig')}"
        for group, own in used[:MOST_SPOKEN]
    ]
    if len(used) > MOST_SPOKEN:
        said.append(f"and {len(used) - MOST_SPOKEN} smaller ones")
    return f"Scaled coefficients: {'; '.join(said)}." if said else ""


def weights(labels: Sequence[str], sizes: np.ndarray) -> str:
    """The same by variable."""
    order = [entry for entry in np.argsort(-sizes, kind="stable") if sizes[entry]]
    said = [f"{labels[entry]} = {formatted(sizes[entry], 'sig')}" for entry in order[:MOST_SPOKEN]]
    if len(order) > MOST_SPOKEN:
        said.append(f"and {len(order) - MOST_SPOKEN} smaller ones")
    return f"Weights by variable: {'; '.join(said)}." if said else ""


def skill_tip(found: MeasuredCurve) -> str:
    """The tooltip that explains the chart of skill."""
    return (
        f"Skill says how much better the model scores than {_rival(found)}. Trust the line for "
        f"unseen {found.curve.nouns.cases}; its band is the 95 % interval. The lines are explained "
        "below the charts."
    )


def glossary(found: MeasuredCurve, has_switch: bool) -> list[str | Term]:
    """The terms of the live view explained, a paragraph each."""
    curve, yardstick = found.curve, found.yardstick
    case, cases, lasso = curve.nouns.case, curve.nouns.cases, curve.path.penalty == "lasso"
    has_criteria = curve.rescaled(curve.aic_skill, yardstick) is not None
    formula = (
        " The line named leave-one-out is the paper's quicker formula, which can flatter a record "
        "as short as this."
    )
    unseen = (
        f"Cross-validation hides a tenth of the {cases}, fits on the rest, and scores the hidden "
        f"ones, ten times over.{formula if has_criteria else ''}"
        if curve.folds
        else f"Each {case} is forecast as if it had been left out of the fit (leave-one-out). On "
        "a record as long as this, the paper's formula for that is accurate."
    )
    meanings = [one.yardstick.reference.meaning for one in (found, found.seasonal()) if one]
    aic = "with a charge for each input." if lasso else "and for the ridge equals leave-one-out."
    if has_criteria:
        aic += " A dot marks the bound that a criterion picks."
    else:
        aic += f" It knows only the Ignorance of all {cases}, so it has no line here."
    usual = f"by the Ignorance against {curve.nouns.reference}"
    refitted = Term(
        "Refitted",
        "shows what the remaining inputs score when their coefficients are set free "
        "again (the relaxed lasso). If that is much more, the bound is too tight for them, and "
        f"the other inputs are not what is missing. The scored {cases} have no part in choosing "
        f"the inputs. The line stops at {MOST_REFITTED} inputs.",
    )
    return [
        BOUND,
        Term(
            "Skill",
            f"says how much better the model scores than {yardstick.reference.phrase}: 0 % is no "
            f"better, and 100 % is perfect. {' '.join(meanings)} {MEANINGS[yardstick.score]}",
        ),
        Term(f"Unseen {cases}", f"are the fair test. {unseen}"),
        Term(
            f"Training {cases}",
            "are those that the model was fitted to, so they flatter it. Where they score "
            f"{100 * OVER_FITTING:.0f} points or more above the unseen {cases}, the model has "
            "learned their noise: that is over-fitting.",
        ),
        *([refitted] if lasso else []),
        Term("AIC", f"estimates the skill on unseen {cases} from the training score, {aic}"),
        Term(
            "Simplest",
            "is the tightest bound that loses at most one point of skill against the recommended "
            "one." + ("" if yardstick.is_usual else f" All buttons choose their bound {usual}."),
        ),
        *([Term("A variable's weight", by_variable.MEANING)] if has_switch else []),
        DELTA[curve.path.penalty],
        INTERPOLATED,
        curve.path.end,
    ]
