"""Skill and reliability on unseen days: of the model and its rivals, or of a saved --model."""

from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

import click
import pandas as pd
from click.core import ParameterSource

from logitcore.answers.verify.promise import sentence
from logitcore.cli import options, reading, running
from logitcore.cli.output import note, print_table
from logitcore.disk import read_bytes
from logitcore.errors import InputError
from logitcore.inputs.setup import Setup, place_name
from logitcore.models import saved
from logitcore.studies import later_verification
from logitcore.studies.verification import verify_at
from logitcore.validation.measure import Measure
from logitcore.validation.tuning import Tuning
from logitcore.words import joined, listed

OF_A_FIT = ("inputs", "without", "only", "mu", "threshold", "below", "test_from")


@click.command()
@reading.data
@click.option("--model", type=Path, help="Score this saved model on days it was not trained on.")
@click.option("--test-from", type=options.DAY, help="Train before this date, and test from it on.")
@options.inputs
@options.without
@options.bound
@options.measure
@options.selection
@running.workers
def verify(
    data: reading.Data,
    model: Path | None,
    test_from: datetime | None,
    inputs: str | None,
    mu: float | str,
    reference: str,
    score: str,
    jobs: int,
    scheduler: str | None,
    **selection: Any,
) -> None:
    measure = Measure(reference, score)
    if model:
        _verify_saved(data, model, measure, jobs, scheduler, selection)
        return
    archive = data.load()
    if test_from and not archive.dated:
        raise InputError(f"{archive.name} has no dates. Leave out --test-from.")
    setups = options.selected_setups(archive, inputs, **selection)
    options.note_inputs(archive, setups[0].inputs, setups)
    first = test_from.date() if test_from else None
    work = partial(verify_at, tuning=Tuning(bound=mu), measure=measure, test_from=first)
    print_table(pd.concat(running.results(work, archive, setups, jobs, scheduler)))


def _verify_saved(
    data: reading.Data,
    path: Path,
    measure: Measure,
    jobs: int,
    scheduler: str | None,
    selection: dict[str, Any],
) -> None:
    source = click.get_current_context().get_parameter_source
    if given := [name for name in OF_A_FIT if source(name) is not ParameterSource.DEFAULT]:
        flags = joined([f"--{name.replace('_', '-')}" for name in given])
        raise InputError(
            f"A saved model has its own event, inputs and training days. Leave out {flags}."
        )
    models = _chosen_models(path, selection["station"], selection["lead"])
    archive = data.load(saved.defaults(models))
    places = list(dict.fromkeys((one.station, one.lead) for one in models))
    if len(absent := [place for place in places if place not in archive.positions]) == len(places):
        raise later_verification.no_model_for([place_name(*at) for at in archive.positions], models)
    if absent:
        note(f"Left out, having no data: {listed((place_name(*at) for at in absent), 4, '; ')}.")
    start, end = (selection[name] and selection[name].date() for name in ("start", "end"))
    months = options.chosen_months(archive, selection["months"])
    setups = [Setup(*at, start=start, end=end, months=months) for at in places if at not in absent]
    work = partial(later_verification.verify_saved_at, models=models, measure=measure)
    found = [one for at in running.results(work, archive, setups, jobs, scheduler) for one in at]
    for one in found:
        place = place_name(one.model.station, one.model.lead)
        note(f"{place}, {one.model.event_name}. {sentence(one)}")
    print_table(later_verification.table(found))


def _chosen_models(
    path: Path, stations: tuple[str, ...], leads: tuple[int, ...]
) -> list[saved.SavedModel]:
    models = saved.from_json(read_bytes(path), str(path))
    for field, asked in (("station", stations), ("lead", leads)):
        known = dict.fromkeys(getattr(one, field) for one in models)
        if unknown := [value for value in asked if value not in known]:
            raise InputError(
                f"{path} has no model for --{field} {unknown[0]}. Choose from {listed(known)}."
            )
        models = [one for one in models if getattr(one, field) in (asked or known)]
    return models
