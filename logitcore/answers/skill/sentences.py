"""The sentences that read the figures of skill and δ."""

from collections.abc import Collection, Mapping

import pandas as pd

from logitcore.answers.caption import score_of
from logitcore.archives import Archive
from logitcore.inputs.input_selection import set_label
from logitcore.inputs.sets import SETS
from logitcore.inputs.setup import PICKED, Setup
from logitcore.studies import skill
from logitcore.validation.measure import MEANINGS
from logitcore.validation.references import CLIMATOLOGY, Reference
from logitcore.words import joined, points, span

SKILL_NAMES = {"ignorance": "skill", "brier": "Brier skill"}
SCORE_NAMES = {"ignorance": "Ignorance, nats", "brier": "Brier score"}
SCORE_MEANINGS = MEANINGS


def measure_of(found: Collection[skill.Assessment], stepwise: bool = False) -> str:
    """A caption's sentences on the score, the reference and the test of these fits."""
    by, methods = next(iter(found)).yardstick, sorted({one.held_out.method for one in found})
    reference = by.reference.phrase
    if stepwise:
        reference = f"the set before (for the first, {reference})"
    notes = [note for note in by.notes if all(note in one.yardstick.notes for one in found)]
    if len({one.yardstick.notes for one in found}) > 1:  # Their counts of days differ.
        notes.append(f"It is compared only where {by.reference.phrase} has a forecast.")
    return " ".join([f"{score_of(by.score, reference, joined(methods))}.", *notes])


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
    here = {one.set_name: found for one, found in assessments.items() if one.lead == lead}
    reference = next(iter(here.values())).yardstick.reference
    if stepwise and len(rows) > 1:
        opening, *steps = (
            _step(archive, setup, str(name), row, reference) for name, row in rows.iterrows()
        )
        sentences = [f"{at or f'On these {days}'}, {opening}"]
        sentences += [step[0].upper() + step[1:] for step in steps]
        key = (
            f"The brackets give how much better the first one's {score.title()} score is, and its "
            "95 % interval."
        )
        return ". ".join([*sentences, key])
    first, *close = skill.contenders({str(name): here[str(name)] for name in rows.index})
    best = rows.loc[[first]].iloc[0]
    name = _as_subject(archive, setup, first)
    subject = f"{name} forecasts best, with" if len(rows) > 1 else f"{name} has"
    said = [
        f"{f'{at}, {subject}' if at else f'T{subject[1:]}'} {_in_full(best, score, reference)}."
    ]
    if close:
        alike = " or ".join(short_name(archive, setup, other) for other in close)
        said.append(f"These {days} cannot tell whether it is really better than {alike}.")
    if setup.set_name != first and setup.set_name in rows.index:
        own = _in_full(rows.loc[[setup.set_name]].iloc[0], score, reference)
        said.append(f"T{_as_subject(archive, setup, setup.set_name)[1:]} has {own}.")
    if rows["n"].nunique() > 1:
        said.append(f"The sets differ in their {days}, and are ranked on those that all have.")
    zero = reference.phrase
    if reference.name == CLIMATOLOGY:
        zero = f"always forecasting the average ({zero})"
    said.append(f"A skill of 0 % is no better than {zero}, and 100 % is perfect.")
    if here[first].tuning is None:
        said.append(
            f"Fitted by the paper's ridge, {name} acts like {best['delta']:.1f} freely fitted "
            "numbers (its degrees of freedom δ). One of them is the intercept, which sets the "
            "average, so δ can exceed the count of inputs."
        )
    return " ".join(said)


def _in_full(row: pd.Series, score: str, reference: Reference) -> str:
    """A row's skill, with its interval and its verdict."""
    verdict = "clearly beats" if row["skill_low"] > 0 else "is clearly worse than"
    return (
        f"a {SKILL_NAMES[score]} of {points(row['skill'])} (95 % interval "
        f"{span(row['skill_low'], row['skill_high'])}), which "
        f"{verdict if skill.is_clear(row) else 'cannot be told from'} {reference.phrase}"
    )


def skill_fine_print(archive: Archive, by_paper: bool) -> list[str]:
    """How the skill figure is made, as paragraphs of plain text."""
    day, days = archive.nouns.case, archive.nouns.cases
    hidden = "a run of days" if archive.dated else "a tenth of the rows"
    unseen = (
        f"Skill is scored on {days} that the fit did not see. The model is fitted ten times, each "
        f"time without {hidden}, and forecasts the hidden {days}. On long records the paper's "
        "leave-one-out formula is used instead."
    )
    if not by_paper:
        return [
            "Each point is the model that Explore shows for it. A μ that you dragged to holds only "
            "for the set that it was chosen for, and the other sets take their recommended bound.",
            f"{unseen} The bars are 95 % intervals.",
            f"Where the data has gaps, each set is fitted on all the {days} that it has, and sets "
            "are compared on those that they share.",
            "δ, the degrees of freedom, is the count of inputs that the lasso keeps. For the ridge "
            "it counts about 1 for the intercept and usually less than 1 for each input.",
        ]
    return [
        "The ridge keeps every input, but holds the coefficients near zero with a penalty λ. It "
        f"takes the λ that forecasts best when one {day} at a time is left out (leave-one-out).",
        unseen,
        "δ, the effective degrees of freedom, counts about 1 for the intercept and usually less "
        "than 1 for each input. A stronger penalty lowers it. It is measured from the scores, so "
        f"a few extreme {days} that sway the fit can raise it further.",
        "The bars on skill are 95 % intervals. The bars on δ show its range over the ten fits.",
    ]


def _step(archive: Archive, setup: Setup, name: str, row: pd.Series, reference: Reference) -> str:
    """The verdict on the set `name` against the reference in its `row` of a skill table."""
    own, other = (
        _as_subject(archive, setup, name),
        short_name(archive, setup, row["reference"], reference),
    )
    verdict = f"{own} is clearly {'better' if row['skill_low'] > 0 else 'worse'} than {other}"
    if not skill.is_clear(row):
        verdict = f"it is unclear whether {own} is better than {other}"
    gain = f"{100 * row['skill']:+.1f}".replace("-", "−")
    return f"{verdict} ({gain} %, {span(row['skill_low'], row['skill_high'])})"


def short_name(
    archive: Archive, setup: Setup, name: str, reference: Reference | None = None
) -> str:
    """A set, or the `reference`, as it reads within a sentence."""
    if reference and name == reference.name:
        return reference.phrase
    if name == CLIMATOLOGY:
        return archive.nouns.reference
    text = set_label(archive, setup.with_set(name), short=True)
    # Without quotes, "all scores best" would read as a phrase.
    return f"“{text}”" if name in SETS and (name.islower() or text != name) else text


def _as_subject(archive: Archive, setup: Setup, name: str) -> str:
    """A bare "I" would read as a pronoun."""
    short = short_name(archive, setup, name)
    return short if name == PICKED else f"the set {short}"
