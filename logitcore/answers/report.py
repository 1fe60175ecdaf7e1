"""The report: the answers of Explore, Skill, Importance and Verify in one view."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import date
from functools import partial

from logitcore.answers import skill
from logitcore.answers.caption import in_words
from logitcore.answers.explore import view as explore
from logitcore.answers.importance import view as importance
from logitcore.answers.importance.change_sentences import NOUNS
from logitcore.answers.verify import view as verify
from logitcore.answers.view import View
from logitcore.archives import Archive
from logitcore.archives.findings import WARNING, as_keyword, worded
from logitcore.arguments import one_of
from logitcore.errors import InputError
from logitcore.fitting.scores import SCORES
from logitcore.inputs.setup import Setup
from logitcore.inputs.variable_groups import Groups
from logitcore.studies import shared_model
from logitcore.validation.measure import USUAL_MEASURE, Measure
from logitcore.validation.tuning import Tuning


def view(
    archive: Archive,
    setup: Setup,
    tuning: Tuning,
    over: str | None = None,
    *,
    measure: Measure = USUAL_MEASURE,
    groups: Groups = (),
) -> View:
    """The report. `over` is what Importance compares."""
    if over is not None:
        one_of(over, NOUNS, "over")
    first = explore.view(archive, setup, tuning, measure=measure, groups=groups)
    scores = dict.fromkeys([measure.score, *SCORES])
    later: list[tuple[str, Callable[..., View]]] = [
        ("Skill", partial(skill.view, sets=[setup.set_name], measure=measure)),
        ("Importance", partial(importance.view, over=over, measure=measure, groups=groups)),
        *(("Verify", partial(verify.view, measure=replace(measure, score=s))) for s in scores),
    ]
    views, refusals = [first], []
    for name, build in later:
        try:
            views.append(build(archive, setup, tuning))
        except InputError as error:
            refusals.append(f"{name} is left out: {error}")
    # Some of Verify's answers are the same for both scores.
    answers = {(one.sentence, one.caption): one for part in views for one in part.answers}
    return View(
        first.title,
        list(answers.values()),
        warnings=_once(archive, [*(part.warnings for part in views), refusals]),
        about=_introduction(archive, setup, tuning),
        notes=_once(archive, [part.notes for part in views]),
        links=archive.links,
    )


def _introduction(archive: Archive, setup: Setup, tuning: Tuning) -> list[str]:
    found, cases = shared_model.chosen(archive, setup, tuning).curve, archive.nouns.cases
    return [
        f"Made by logitcore on {date.today()} from {archive.name}. The model gives the probability "
        f"of {setup.event.describe(archive)}, which came on {found.events:,} of the "
        f"{found.days:,} {cases}. It is a logistic regression, fitted as a "
        f"{in_words(tuning, archive.nouns)}, and tested on {cases} that it did not learn from (by "
        f"{found.method}).",
        f"{skill.skill_meaning(archive.nouns)} Where a caption names the paper's ridge, the inputs "
        "are fitted as the paper does, so the skill may differ.",
    ]


def _once(archive: Archive, lists: Iterable[Iterable[str]]) -> list[str]:
    """Each sentence once. The archive's own are without the Python that would change them."""
    plain = {
        worded(note, as_keyword).removeprefix(WARNING): note.removeprefix(WARNING)
        for note in archive.notes
    }
    return list(dict.fromkeys(plain.get(text, text) for texts in lists for text in texts))
