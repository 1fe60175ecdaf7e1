"""The note's three answers, from the results that Explore, Importance and Verify show."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from math import nan

import pandas as pd

from logitcore.answers.answer import Answer
from logitcore.answers.caption import caption, days_of, inputs_of, score_of, title_of
from logitcore.answers.gather import gather, plainly
from logitcore.answers.importance.contributions import shade_of
from logitcore.answers.importance.parts import group_meaning, with_interval
from logitcore.answers.importance.rounding import in_points, whole_points, written
from logitcore.answers.note import charts, sentences
from logitcore.answers.note.charts import Bar
from logitcore.answers.note.sentences import Words
from logitcore.answers.note.sheet import Note
from logitcore.archives import Archive
from logitcore.errors import InputError
from logitcore.inputs.setup import Setup
from logitcore.inputs.variable_groups import Groups
from logitcore.studies import reference_forecasts, shared_model
from logitcore.studies.cache import cached
from logitcore.studies.calibration import calibration_test, forecast_bins
from logitcore.studies.importance import shared
from logitcore.studies.importance.contributions import Contributions
from logitcore.validation.intervals import Estimate
from logitcore.validation.measure import USUAL_MEASURE, Measure
from logitcore.validation.tuning import Tuning
from logitcore.words import Nouns

MOST_WORDS, MOST_NAMED = 300, 3
GAIN = "What is gained?"
CARRIERS = "Which inputs carry that?"
FACE_VALUE = "Can the chances be taken at face value?"


@dataclass(frozen=True, eq=False)
class _Part:
    question: str
    words: Words
    figure: str
    table: pd.DataFrame


def view(
    archive: Archive,
    setup: Setup,
    tuning: Tuning,
    *,
    measure: Measure = USUAL_MEASURE,
    groups: Groups = (),
) -> Note:
    """The note. Beyond MOST_WORDS its explanations go, but never a result or a warning."""
    chosen, nouns = shared_model.chosen(archive, setup, tuning), archive.nouns
    curve, model = chosen.curve, chosen.model
    yardstick = shared_model.yardstick_of(archive, setup, measure)
    compared = yardstick.on(model.held_out)
    skill, verdict = compared.skill(), reference_forecasts.verdict_on(compared)
    seasonal = shared_model.seasonal_note(archive, setup, model.held_out, measure)
    said = sentences.gain(skill, verdict, yardstick.reference, seasonal, nouns)
    parts = [_Part(GAIN, said, "", pd.DataFrame([with_interval("Skill", skill, "%")]))]
    found, why = None, "There is no clear gain to share out."
    if verdict == "better":
        try:
            found = cached(shared.contributions_of, archive, setup, tuning, False, measure, groups)
        except InputError:
            why = f"There are too few {nouns.cases} to tell."
    total = Bar("All inputs", in_points(skill.value), skill)
    parts.append(
        _carriers(archive, found, total)
        if found
        else _Part(CARRIERS, Words(why), *charts.shares([], total))
    )
    try:
        forecasts = reference_forecasts.beside_model(archive, setup, model, None, measure)
        parts.append(_face_value(forecasts, nouns))
    except InputError:
        too_few = Words(f"There are too few {nouns.cases} to tell.")
        parts.append(_Part(FACE_VALUE, too_few, "", pd.DataFrame({nouns.cases: [curve.days]})))

    inputs = inputs_of(archive, setup, len(model.inputs))
    fitted = f"Logistic regression ({tuning.penalty}, bound {model.fit.mu:.3g})"
    scored = score_of(yardstick.score, yardstick.reference.phrase, curve.method)
    meanings = [group_meaning(archive, *one) for one in (found.basis.groups if found else ())]
    also = [*yardstick.notes, *(f"{one}." for one in meanings)]
    days = days_of(archive, pd.Series(curve.dates), months=[setup.months])
    used = caption(archive, setup, days=days, inputs=inputs, model=fitted, score=scored, also=also)
    method = f"{fitted} on {inputs}. Error: {yardstick.score.title()} score."
    made = f"Made by logitcore on {date.today()}."
    warnings = shared_model.model_warnings(archive, setup, tuning, measure)
    whole = gather("", archive, setup, [], warnings, curve.notes)
    note = Note(
        title_of(archive, setup),
        [],
        warnings=plainly(archive, whole.warnings),
        about=[sentences.subject(archive, setup, curve)],
        notes=plainly(archive, whole.notes),
        links=archive.links,
        footer="\n".join(filter(None, [" ".join([method, *also, made]), archive.credit])),
    )
    drafts = [replace(note, answers=answers) for answers in _ever_shorter(parts, used)]
    return next((one for one in drafts if len(one.words()) <= MOST_WORDS), drafts[-1])


def _ever_shorter(parts: list[_Part], used: str) -> Iterator[list[Answer]]:
    """The answers in full, and then with one explanation after another moved to the fine print."""
    order = [CARRIERS, FACE_VALUE, GAIN]
    for count in range(len(order) + 1):
        answers = []
        for part in parts:
            needed, more = part.words
            is_brief = part.question in order[:count]
            said, folded = (needed, [more]) if is_brief else (f"{needed} {more}".strip(), [])
            answers.append(Answer(part.question, said, part.figure, part.table, used, folded))
        yield answers


def _carriers(archive: Archive, found: Contributions, total: Bar) -> _Part:
    whole = whole_points(found)
    largest = sorted(found.summands, key=lambda one: -one.contribution.value)
    named = [one for one in largest if one.helps][:MOST_NAMED]
    shown = named or largest[:MOST_NAMED]
    bars = [
        Bar(
            sentences.name_of(one),
            written(whole[one]),
            one.contribution,
            shade_of(archive, found, one),
        )
        for one in shown
    ]
    if rest := [one for one in largest if one not in shown]:
        together = Estimate(sum(one.contribution.value for one in rest), nan, nan)
        bars.append(Bar("The rest", written(sum(whole[one] for one in rest)), together))
    words = sentences.carriers(found, named, archive.nouns)
    return _Part(CARRIERS, words, *charts.shares(bars, total))


def _face_value(forecasts: reference_forecasts.Forecasts, nouns: Nouns) -> _Part:
    p = forecasts[reference_forecasts.MODEL].without_fold_drift()
    test = calibration_test(p, forecasts.y, forecasts.days)
    bins = forecast_bins(p, forecasts.y, forecasts.days)
    words = sentences.face_value(test, test.shown_by, nouns)
    return _Part(FACE_VALUE, words, *charts.reliability(bins, test.shown_by))
