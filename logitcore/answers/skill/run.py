"""Skill's answer on the single run: is it worth having beside the ensemble, and how far ahead?"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import pandas as pd

from logitcore.answers.answer import Answer
from logitcore.answers.caption import caption, days_of, in_words, inputs_of
from logitcore.answers.importance.change_sentences import Comparison, about_source, source_name
from logitcore.answers.skill import figures, sentences
from logitcore.archives import Archive
from logitcore.errors import InputError
from logitcore.inputs.setup import Setup
from logitcore.studies import run_gain, skill
from logitcore.studies.importance.contributions import RUN
from logitcore.studies.run_gain import RunGain
from logitcore.validation.tuning import Tuning

QUESTION = "Is the run worth having beside the ensemble"
FINE_PRINT = (
    "At each lead time the model is fitted twice, as on Explore: with all its inputs, and with the "
    "single run of every variable knocked out. The gain is the difference in skill on the unseen "
    "days that both have. The bars are 95 % intervals.",
    "The run is needed if the whole interval lies above 0. It can be dropped if the gain is under "
    "1 point, and the whole interval is under 2 points and under half the skill.",
    "Importance's “Lost without the single run” keeps the whole model's penalty λ, so its figures "
    "differ a little. Where the two give different verdicts, this one counts as unclear.",
)


def plan(archive: Archive, setup: Setup, tuning: Tuning) -> tuple[list[Setup], Tuning]:
    """A set-up for each lead time that has both sources among its inputs, and their tuning."""
    if not (both := run_gain.with_both(archive, setup)):
        raise InputError("These inputs have no single run beside an ensemble to compare.")
    setups = [replace(both, lead=lead) for lead in archive.leads(setup.station)]
    return setups, skill.tuning_for(both, setup, tuning)


def answer(
    archive: Archive, setups: Sequence[Setup], tuning: Tuning, found: Mapping[Setup, RunGain]
) -> Answer:
    """The run's gain at those of the `plan`'s lead times that could be fitted."""
    gains = {one: found[one] for one in setups if one in found}
    wholes = [one.whole for one in gains.values()]
    score = wholes[0].yardstick.score
    name = sentences.SKILL_NAMES[score]
    heading = f"Gain from the run, points of {name}"
    table = pd.DataFrame(
        {
            "Lead time, h": setup.lead,
            archive.nouns.cases.title(): one.days,
            f"{name.capitalize()} with the run, %": 100 * one.with_run,
            f"{name.capitalize()} without it, %": 100 * one.without_run,
            **{heading + end: 100 * x for end, x in zip(figures.ENDS, one.gain, strict=True)},
            "Verdict": one.verdict,
        }
        for setup, one in gains.items()
    )
    return Answer(
        f"{QUESTION}{', and up to which lead' if len(setups) > 1 else ''}?",
        _sentence(Comparison(archive, setups[0], "lead", setups), gains),
        figures.gain_figure(table, heading),
        table,
        caption(
            archive,
            list(gains),
            days=days_of(archive, *(one.dates for one in wholes), months=[setups[0].months]),
            inputs=inputs_of(archive, setups[0], *(len(one.fit.coef) for one in wholes)),
            model=f"With and without the run, a {in_words(tuning, archive.nouns)}",
            score=sentences.measure_of(wholes),
        ),
        FINE_PRINT,
    )


def _sentence(comparison: Comparison, gains: Mapping[Setup, RunGain]) -> str:
    verdicts = {one: gain.verdict for one, gain in gains.items() if gain.verdict != "no skill"}
    first, days = next(iter(gains)), comparison.archive.nouns.cases
    reference = gains[first].whole.yardstick.reference.phrase
    if not verdicts:
        return (
            f"These {days} cannot tell whether {source_name(RUN)} is needed, since even with it "
            f"the model has no clear skill against {reference}."
        )
    said = about_source(comparison, [source_name(RUN)], verdicts).removesuffix(".")
    if unskilled := gains.keys() - verdicts.keys():
        said += f"; {comparison.where(unskilled)} there is no clear skill against {reference}"
    if len(comparison.setups) == 1:
        said = said.replace(comparison.where([first]), f"at {first.lead} h")
    return f"{said}."
