"""The report: the note, the answers of Explore, Skill, Importance and Verify, and the equation."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from logitcore.answers import equation, skill
from logitcore.answers.caption import in_words
from logitcore.answers.explore import view as explore
from logitcore.answers.gather import plainly
from logitcore.answers.importance import view as importance
from logitcore.answers.importance.change_sentences import NOUNS
from logitcore.answers.note import view as note
from logitcore.answers.note.sheet import Note
from logitcore.answers.verify import view as verify
from logitcore.answers.view import View, answer_html, notes_html, paragraphs_html, warnings_html
from logitcore.archives import Archive
from logitcore.arguments import one_of
from logitcore.errors import InputError
from logitcore.fitting.scores import SCORES
from logitcore.inputs.setup import Setup
from logitcore.inputs.variable_groups import Groups
from logitcore.studies import shared_model
from logitcore.validation.measure import MEANINGS, USUAL_MEASURE, Measure
from logitcore.validation.tuning import Tuning


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Report(View):
    """Its first answers and warnings are those of its `note`, which gives the `credit` for all."""

    note: Note
    credit: str

    def body_html(self) -> str:
        details = self.answers[len(self.note.answers) :]
        parts = [
            replace(self.note, bare=self.bare).body_html(),
            "<h2>In detail</h2>",
            warnings_html(one for one in self.warnings if one not in self.note.warnings),
            "" if self.bare else paragraphs_html(self.about, self.links),
            *(answer_html(one, self.links, self.bare, self.credit) for one in details),
            "" if self.bare else notes_html(self.notes),
        ]
        return "\n".join(parts)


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
    opening = note.view(archive, setup, tuning, measure=measure, groups=groups)
    warnings = [one for part in (opening, *views) for one in part.warnings]
    return Report(
        opening.title,
        [*opening.answers, *answers.values(), equation.answer(archive, setup, tuning)],
        warnings=plainly(archive, [*warnings, *refusals]),
        about=_introduction(archive, setup, tuning, measure),
        notes=plainly(archive, (one for part in views for one in part.notes)),
        links=archive.links,
        note=opening,
        credit=archive.credit,
    )


def _introduction(archive: Archive, setup: Setup, tuning: Tuning, measure: Measure) -> list[str]:
    method, nouns = shared_model.chosen(archive, setup, tuning).curve.method, archive.nouns
    reference = shared_model.yardstick_of(archive, setup, measure).reference
    return [
        f"The charts below are of the same model, on {archive.name}, and its equation comes last. "
        f"It is a logistic regression, fitted as a {in_words(tuning, nouns)}, and tested on "
        f"{nouns.cases} that it did not learn from (by {method}). A chart that compares it with "
        "other fits says so.",
        f"Skill is how much better a forecast scores than {reference.phrase}: 0 % is no better, "
        f"and 100 % is perfect. {reference.meaning} {MEANINGS[measure.score]}",
    ]
