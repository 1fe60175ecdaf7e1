"""The sentences that read the figures of skill and δ."""

from collections.abc import Mapping

import pandas as pd

from logitcore.archives import Archive
from logitcore.inputs.input_selection import set_label
from logitcore.inputs.sets import SETS
from logitcore.inputs.setup import PICKED, Setup
from logitcore.studies import skill
from logitcore.words import Nouns, points, span

SKILL_NAMES = {"ignorance": "skill", "brier": "Brier skill"}
SCORE_NAMES = {"ignorance": "Ignorance, nats", "brier": "Brier score"}
SCORE_MEANINGS = {
    "ignorance": "Ignorance (the log score) measures surprise: it is −ln of the probability that "
    "was given to what happened, in a unit called the nat. It punishes a confident miss hard.",
    "brier": "The Brier score is the squared gap between the probability and what happened, "
    "counted as 1 or 0.",
}
SCORE_HELP = "\n\n".join(
    ["A score is a penalty for being wrong, so smaller is better.", *SCORE_MEANINGS.values()]
)


def skill_meaning(nouns: Nouns) -> str:
    """What skill is, as plain text."""
    return (
        "Skill is how much better a forecast scores than always forecasting the event's average "
        f"frequency ({nouns.reference}). A skill of 0 % is no better, and 100 % is perfect."
    )


def skill_sentence(
    archive: Archive,
    setup: Setup,
    table: pd.DataFrame,
    assessments: Mapping[Setup, skill.Assessment],
    score: str,
    stepwise: bool,
) -> str:
    """The sentence that reads a skill table at the set-up's lead; set by set if `stepwise`."""
    lead = setup.lead
    rows = table[table["lead_h"] == lead].set_index("inputs")
    days, at = archive.nouns.cases, f"At {lead} h" if archive.has_leads else ""
    if rows.empty:
        return f"There is no result{f' at {lead} h' if at else ''} yet."
    if stepwise and len(rows) > 1:
        opening, *steps = (_step(archive, setup, str(name), row) for name, row in rows.iterrows())
        sentences = [f"{at or f'On these {days}'}, {opening}"]
        sentences += [step[0].upper() + step[1:] for step in steps]
        key = (
            f"The brackets give how much better the first one's {score.title()} score is, and its "
            "95 % interval."
        )
        return ". ".join([*sentences, key])
    here = {one.set_name: found for one, found in assessments.items() if one.lead == lead}
    first, *close = skill.contenders(here)
    best = rows.loc[[first]].iloc[0]
    name = _as_subject(archive, setup, first)
    subject = f"{name} forecasts best, with" if len(rows) > 1 else f"{name} has"
    opening = f"{at}, {subject}" if at else f"T{subject[1:]}"
    answer = (
        f"{opening} a {SKILL_NAMES[score]} of {points(best['skill'])} "
        f"(95 % interval {span(best['skill_low'], best['skill_high'])})."
    )
    alike = [short_name(archive, setup, other) for other in close]
    alike += [] if skill.is_clear(best) else [archive.nouns.reference]
    if alike:
        answer += (
            f" These {days} cannot tell whether it is really better than {' or '.join(alike)}."
        )
    return (
        f"{answer} A skill of 0 % is no better than always forecasting the average "
        f"({archive.nouns.reference}), and 100 % is perfect. Fitted by the paper's ridge, this set "
        f"acts like {best['delta']:.1f} freely fitted numbers (its degrees of freedom δ). One of "
        "them is the intercept, which sets the average, so δ can exceed the count of inputs."
    )


def skill_fine_print(archive: Archive) -> list[str]:
    """How the skill figure is made, as paragraphs of plain text."""
    day, days = archive.nouns.case, archive.nouns.cases
    hidden = "a run of days" if archive.dated else "a tenth of the rows"
    return [
        "The ridge keeps every input, but holds the coefficients near zero with a penalty λ. It "
        f"takes the λ that forecasts best when one {day} at a time is left out (leave-one-out).",
        f"Skill is scored on {days} that the fit did not see. The model is fitted ten times, each "
        f"time without {hidden}, and forecasts the hidden {days}. On long records the paper's "
        "leave-one-out formula is used instead.",
        "δ, the effective degrees of freedom, counts about 1 for the intercept and usually less "
        "than 1 for each input. A stronger penalty lowers it. It is measured from the scores, so "
        f"a few extreme {days} that sway the fit can raise it further.",
        "The bars on skill are 95 % intervals. The bars on δ show its range over the ten fits.",
    ]


def penalty_sentence(table: pd.DataFrame, score: str, nouns: Nouns) -> str:
    """The sentence that reads a penalty table: the best λ, and whether a looser one over-fits."""
    best, last = table.iloc[table["chosen"].argmax()], table.iloc[-1]
    found = (
        f"λ = {best['lam']:.2g}, where the model acts like {best['delta']:.1f} freely fitted "
        "numbers (δ, which counts the intercept too)"
    )
    if not skill.over_fits(table):
        return (
            f"The model hardly over-fits (learns noise), as it has plenty of {nouns.cases} for "
            f"these inputs. The {score.title()} score on {nouns.cases} left out of the fit is "
            f"best at {found}, and a weaker penalty hardly hurts."
        )
    return (
        "The model starts to learn noise, or over-fit, to the right of the dotted line. There it "
        f"scores ever better on the {nouns.cases} that it learned from, but worse on "
        f"{nouns.cases} left out, whose {score.title()} score rises from "
        f"{best['loo_score']:.3f} to {last['loo_score']:.3f}. The best penalty is {found}."
    )


def _step(archive: Archive, setup: Setup, name: str, row: pd.Series) -> str:
    """The verdict on the set `name` against the reference in its `row` of a skill table."""
    own, other = _as_subject(archive, setup, name), short_name(archive, setup, row["reference"])
    verdict = f"{own} is clearly {'better' if row['skill_low'] > 0 else 'worse'} than {other}"
    if not skill.is_clear(row):
        verdict = f"it is unclear whether {own} is better than {other}"
    gain = f"{100 * row['skill']:+.1f}".replace("-", "−")
    return f"{verdict} ({gain} %, {span(row['skill_low'], row['skill_high'])})"


def short_name(archive: Archive, setup: Setup, name: str) -> str:
    """A set, or "climatology", as it reads within a sentence."""
    if name == "climatology":
        return archive.nouns.reference
    text = set_label(archive, setup.with_set(name), short=True)
    # Without quotes, "all scores best" would read as a phrase.
    return f"“{text}”" if name in SETS and (name.islower() or text != name) else text


def _as_subject(archive: Archive, setup: Setup, name: str) -> str:
    """A bare "I" would read as a pronoun."""
    short = short_name(archive, setup, name)
    return short if name == PICKED else f"the set {short}"
