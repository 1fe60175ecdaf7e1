"""Explore's sentences."""

from logitcore.archives import Archive
from logitcore.validation.comparison import Change
from logitcore.validation.curve import ValidationCurve
from logitcore.words import Nouns
from pages.drawing.live import POSITION, Now, Sentence, Slot


def welcome(archive: Archive) -> str:
    """The page's opening line, as Markdown."""
    source = "forecasts" if archive.has_leads else "your columns"
    return (
        f"**logitcore** turns {source} into probabilities. **Drag the bound μ** to see which "
        "inputs matter, and **click an input** to knock it out."
    )


def headline(found: ValidationCurve) -> Sentence:
    """The sentence that follows the slider: μ, the count of inputs and the skill."""
    return [
        *("At μ = ", Slot(POSITION, "sig"), " (λ = ", Slot(Now("lam"), "sig"), "), "),
        Slot(Now("count"), "int", testid="active-count"),
        f" of {len(found.inputs)} inputs remain. Unseen {found.nouns.cases} score ",
        *(Slot(Now("skill"), "gain"), f" {found.nouns.reference} (95 % interval "),
        *(Slot(Now("skill_low"), "points"), " to ", Slot(Now("skill_high"), "points"), " %). "),
        Slot(Now("status"), "text"),
    ]


def knocked_out(change: Change, found: ValidationCurve) -> str:
    """The sentence on how leaving inputs out has changed the skill."""
    low, high = (f"{100 * x:+z.1f}".replace("-", "−") for x in change.difference[1:])
    before, after = (f"{100 * x:z.1f}".replace("-", "−") for x in (change.before, change.after))
    shared = f" on the {change.days:,} {found.nouns.cases} in common" * (change.days < found.days)
    if change.verdict == "none":
        return f"No change: at the recommended μ, skill{shared} is {after} %, as with all inputs."
    verdict = {
        "loss": "A loss beyond noise",
        "gain": "A gain beyond noise",
        "noise": "Within noise",
    }
    return (
        f"{verdict[change.verdict]}: at the recommended μ, skill{shared} is {after} %, against "
        f"{before} % with all inputs (95 % interval of the change: {low} to {high})."
    )


def skill_tip(nouns: Nouns) -> str:
    """The tooltip that explains skill."""
    return (
        f"Skill is the share by which the Ignorance score beats {nouns.reference} (the usual "
        f"frequency of the event), on {nouns.cases} that the fit did not see. The band is its "
        "95 % interval. AIC is drawn as the skill that it implies. A dot marks each one's best μ."
    )


def glossary(found: ValidationCurve) -> str:
    """The page's terms explained, as Markdown."""
    nouns = found.nouns
    method = (
        f"each tenth of the {nouns.cases} is forecast by a fit on the other nine. The dashed line "
        "is the paper's leave-one-out formula, which can flatter so short a record"
        if found.folds
        else f"each {nouns.case} is left out of its own fit by the paper's leave-one-out formula, "
        "which stands in for ten folds on so long a record"
    )
    charge = (
        "the training score plus a charge for each input"
        if found.path.penalty == "lasso"
        else "under ridge the same as leave-one-out"
    )
    return (
        "**μ** limits the total size of the coefficients, which are for inputs scaled to a "
        "standard deviation of 1; **λ** is the penalty that gives the same fit. **Skill** is the "
        "share by which the Ignorance score (−ln of the probability given to what happened) beats "
        f"{nouns.reference} on unseen {nouns.cases}: {method}. **AIC**, {charge}, is drawn as the "
        "skill that it implies. **δ** is the number of inputs left under the lasso, and their "
        "effective number under ridge. While you drag, numbers are interpolated."
    )
