"""What if's view: one day's board and one variable's effect, or two set-ups compared."""

from collections.abc import Mapping
from datetime import date

from logitcore.answers.gather import gather
from logitcore.answers.view import View
from logitcore.answers.what_if import board, board_data, comparison, figures
from logitcore.archives import Archive
from logitcore.errors import InputError
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.inputs.variable_groups import Groups
from logitcore.studies import two_setups, what_if
from logitcore.studies.cache import cached
from logitcore.studies.shared_model import chosen, model_warnings
from logitcore.validation.measure import USUAL_MEASURE, Measure
from logitcore.validation.tuning import Tuning

TITLE = "What if"


def view(
    archive: Archive,
    setup: Setup,
    tuning: Tuning,
    *,
    measure: Measure = USUAL_MEASURE,
    groups: Groups = (),
    day: date | str | int | None = None,
    forecasts: Mapping[str, float] | None = None,
    dials: Mapping[str, float] | None = None,
    spread: float = 1.0,
    season: date | str | None = None,
    move: str = "all",
    effect: str | None = None,
    compare: tuple[Archive, Setup, Tuning] | None = None,
) -> View:
    """The What if page.

    Args:
        day, forecasts, dials, spread, season, move: as for `Study.probability`. They set where the
            dials start. By default the day is the one whose forecast is most uncertain.
        effect: the variable whose effect is drawn, as for `Study.effect`.
        compare: another study, A, with which this one is compared as B. It takes no other option.
    """
    if compare is not None:
        if (
            forecasts
            or dials
            or (day, spread, season, move, effect) != (None, 1, None, "all", None)
        ):
            raise InputError("compare takes no other option. Show the dials in a second view.")
        return _compared(archive, setup, tuning, compare, measure.score)
    found, training = chosen(archive, setup, tuning), cached(select_cases, archive, setup)
    model = found.model
    changes = what_if.checked_changes(
        archive, model, training, forecasts, dials, spread, season, move
    )
    if changes.when and not archive.dated:
        raise InputError(f"{archive.name} has no dates, so it has no season. Leave season out.")
    if day is None:
        rows = what_if.complete_rows(archive, setup, model)
        issued = rows.loc[[what_if.starting_days(setup, model, rows)["uncertain"]]]
    else:
        issued = what_if.day_row(archive, setup, model, day)
    plain = [dial for dial in changes.levels if dial.is_plain]
    offer = what_if.dial_offer(archive, model, training, issued, move, plain)
    offered = [*offer.felt, *(dial for dial in offer.idle if dial in changes.levels)]
    if absent := [dial.label for dial in changes.levels if dial not in offered]:
        raise InputError(
            f"{absent[0]} has no value to move on this {archive.nouns.case}. Give another day."
        )
    shown = what_if.with_families([*offer.first, *changes.levels], offered)
    moved = list(board.position_of(changes))
    twins = board.twins_of(archive, setup, model, issued, groups)
    described = board_data.describe(
        archive, setup, model, training, issued, shown, moved, measure, groups, twins
    )
    # Asked here, so that a wrong setting or variable is an error and no mere warning.
    answers = [board.answer(archive, setup, model, issued, described, changes, move)]
    if (variable := figures.usual_effect(model) if effect is None else effect) is not None:
        answers.append(figures.effect(archive, setup, model, variable))
    warnings = [
        *model_warnings(archive, setup, tuning, measure),
        board.off_season(setup, issued),
    ]
    if twins:
        warnings.append(
            "Near twins cancel in the reasons. To count them as one, give the study "
            f"groups={dict([*groups, (twins.name, twins.variables)])}. Or give it the inputs of "
            "its shortlist() as only=."
        )
    return gather(TITLE, archive, setup, answers, warnings, found.curve.notes)


def _compared(archive: Archive, setup: Setup, tuning: Tuning, other: object, score: str) -> View:
    match other:
        case (Archive(digest=archive.digest), Setup() as setup_a, Tuning() as tuning_a):
            two_setups.require_same_outcome(setup_a, setup)
        case _:
            raise InputError("compare needs a Study of the same archive. Make both from one.")
    answer = comparison.answer(archive, (setup_a, tuning_a), (setup, tuning), score)
    both = [cached(select_cases, archive, one) for one in (setup_a, setup)]
    warnings = [warning for cases in both for warning in cases.warnings]
    notes = [note for cases in both for note in cases.notes]
    return gather(TITLE, archive, setup, [answer], warnings, notes)
