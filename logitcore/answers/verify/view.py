"""Verify's view: the forecasts for unseen days, and the five answers about them."""

import os
from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path

from logitcore.answers.answer import Answer
from logitcore.answers.caption import caption, days_of, inputs_of, model_of, score_of
from logitcore.answers.gather import gather
from logitcore.answers.verify import charts, saved_model, sentences
from logitcore.answers.view import View
from logitcore.archives import Archive
from logitcore.arguments import one_of
from logitcore.disk import read_bytes
from logitcore.errors import InputError
from logitcore.inputs.setup import Setup
from logitcore.models import saved
from logitcore.studies import reference_forecasts
from logitcore.studies.cache import cached
from logitcore.studies.reference_forecasts import MODEL, Forecasts
from logitcore.studies.shared_model import chosen, turn_note
from logitcore.validation.held_out import Method
from logitcore.validation.measure import USUAL_MEASURE, Measure
from logitcore.validation.tuning import Tuning

METHODS: dict[Method, str] = {
    "ten folds": "Each tenth of the {whole} is hidden in turn, and forecast from the rest "
    "(cross-validation).",
    "leave-one-out": "Each {case} is forecast as if it had been left out of the fit (the paper's "
    "leave-one-out formula).",
    "later days": "The model learns from the days before a date, and is scored from that date on.",
}


def view(
    archive: Archive,
    setup: Setup,
    tuning: Tuning,
    *,
    measure: Measure = USUAL_MEASURE,
    unseen: date | str | None = None,
    inspect: str = MODEL,
    model: str | os.PathLike[str] | None = None,
) -> View:
    """The Verify page.

    Args:
        unseen: "folds", "loo", or a date from which on the days are held out. By default it is
            the test behind the model's own skill.
        inspect: the forecast to examine, as on the page or in `Study.verify`'s table, such as
            "Raw ensemble" or "raw_ensemble".
        model: a saved model's file, to ask whether it still holds. Nothing is fitted then: the
            study gives only the place, the days, the reference and the score.
    """
    if model is not None:
        if not isinstance(model, str | os.PathLike):
            raise InputError(f'model must name a file, such as "model.json"; got {model!r:.80}.')
        if unseen is not None or inspect != MODEL:
            raise InputError(
                "A saved model is scored alone, on the days that it was not trained on. Leave out "
                "unseen and inspect."
            )
        path = Path(model).expanduser()
        models = saved.from_json(read_bytes(path), path.name)
        return saved_model.view(archive, setup, models, measure)
    test = reference_forecasts.parse_unseen(archive, unseen)
    forecasts = cached(forecasts_of, archive, setup, tuning, test, measure)
    by_title = {charts.title(forecasts, name): name for name in forecasts.by_name}
    by_key = {key: name for name, key in forecasts.keys.items()}
    by_name = {name: name for name in forecasts.by_name}
    known = by_title | by_key | by_name
    if not isinstance(inspect, str) or inspect not in known:
        one_of(inspect, by_title, "inspect")
    answers = askers(archive, setup, forecasts, known[inspect]).values()
    turn = turn_note(archive, setup, chosen(archive, setup, tuning).model)
    said = [*forecasts.warnings, turn or ""], forecasts.notes, [how_tested(forecasts)]
    return gather("Verify", archive, setup, answers, *said)


def forecasts_of(
    archive: Archive, setup: Setup, tuning: Tuning, test: Method | date | None, measure: Measure
) -> Forecasts:
    """The model's forecasts beside the others, under a test from `parse_unseen`."""
    if isinstance(test, date):
        return reference_forecasts.from_date(archive, setup, tuning, test, measure)
    model = chosen(archive, setup, tuning).model
    return reference_forecasts.beside_model(archive, setup, model, test, measure)


def how_tested(forecasts: Forecasts) -> str:
    """Two sentences on how the scored days were hidden from the model."""
    whole, nouns = "period" if forecasts.dated else "table", forecasts.nouns
    method = METHODS[forecasts[MODEL].method].format(whole=whole, case=nouns.case)
    return f"The forecasts are tested on {nouns.cases} that the model did not learn from. {method}"


def askers(
    archive: Archive, setup: Setup, forecasts: Forecasts, name: str
) -> dict[str, Callable[[], Answer]]:
    """A call for each answer about the forecast `name`, by the name of its chart."""
    about = partial(_caption, archive, setup, forecasts)
    yardstick = forecasts.yardstick
    score, against = yardstick.score, score_of(yardstick.score, yardstick.reference.phrase)
    # The last three charts draw the model, whichever forecast is inspected.
    is_model, beside_model = name == MODEL, about(name, True)
    return {
        "reliability": partial(charts.reliability, forecasts, name, about(name, is_model)),
        "parts": partial(
            charts.parts, forecasts, name, score, about(name, is_model, score_of(score))
        ),
        "rivals": partial(charts.rivals, forecasts, about("", True, against, *yardstick.notes)),
        "roc": partial(charts.roc, forecasts, name, beside_model),
        "value": partial(charts.value, forecasts, name, beside_model),
    }


def _caption(
    archive: Archive,
    setup: Setup,
    forecasts: Forecasts,
    inspected: str,
    with_model: bool,
    *measured: str,
) -> str:
    kind, fit = sentences.kind_of_days(forecasts), forecasts.fit
    also = []
    if with_model or forecasts.rivals[inspected].is_learned:
        training = days_of(archive, forecasts.training_dates, kind="earlier")
        also.append(f"Trained on {training}" if kind else f"Tested by {forecasts[MODEL].method}")
    if inspected:
        also.append(f"Forecast inspected: {sentences.rival_name(inspected, forecasts)}")
    return caption(
        archive,
        setup,
        days=days_of(archive, forecasts.test_dates, kind=kind, months=[setup.months]),
        inputs=inputs_of(archive, setup, len(fit.coef)) if with_model else "",
        model=model_of(fit) if with_model else "",
        also=[*also, *measured],
    )
