"""The view of Importance: its four answers."""

from logitcore.answers.answer import Answer
from logitcore.answers.gather import gather
from logitcore.answers.importance import change, contributions, ranking, shortlist
from logitcore.answers.importance.change_sentences import NOUNS, Comparison
from logitcore.answers.view import View
from logitcore.archives import Archive
from logitcore.arguments import one_of
from logitcore.errors import InputError
from logitcore.inputs.setup import Setup
from logitcore.inputs.variable_groups import Groups
from logitcore.studies import shared_model
from logitcore.studies.cache import cached
from logitcore.studies.importance import shared
from logitcore.studies.importance.change import Column
from logitcore.validation.measure import USUAL_MEASURE, Measure
from logitcore.validation.tuning import Tuning


def view(
    archive: Archive,
    setup: Setup,
    tuning: Tuning,
    over: str | None = None,
    measure: Measure = USUAL_MEASURE,
    groups: Groups = (),
) -> View:
    """Where the skill comes from, which few inputs are enough, and whether that changes.

    Args:
        over: what to compare: "lead", "station", "season" or "threshold". The default is the
            first of these that the data has several of.
    """
    options = change.offered(archive, setup, measure, groups)
    refusals = []
    if over is not None and one_of(over, NOUNS, "over") not in options:
        refusals.append(f"This data has too few {NOUNS[over]}s to compare them.")
    comparisons = [one for one in options.values() if one.over == over] or [*options.values()]
    curve = shared_model.chosen(archive, setup, tuning).curve
    given = (archive, setup, tuning)
    questions = [
        lambda: contributions.answer(
            archive, cached(shared.contributions_of, *given, False, measure, groups)
        ),
        lambda: shortlist.answer(archive, cached(shared.shortlist_of, *given, measure)),
        *([lambda: compared(comparisons[0], tuning)] if comparisons else []),
        lambda: ranking.answer(archive, cached(shared.ranked, *given, measure, groups)),
    ]
    warnings = shared_model.model_warnings(archive, setup, tuning, measure)
    return gather("Importance", archive, setup, questions, [*warnings, *refusals], curve.notes)


def compared(comparison: Comparison, tuning: Tuning) -> Answer:
    """The comparison's answer, once all its columns are computed."""
    results: dict[Setup, Column | InputError] = {}
    for call in comparison.calls(tuning):
        try:
            results[call[0]] = cached(shared.column_of, comparison.archive, *call)
        except InputError as error:
            results[call[0]] = error
    return change.answer(comparison, results)
