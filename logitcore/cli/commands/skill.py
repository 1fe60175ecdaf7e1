"""The commands that print a study's table."""

from functools import partial
from typing import Any

import click
import pandas as pd

from logitcore.cli import options, reading, running
from logitcore.errors import InputError
from logitcore.inputs import sets
from logitcore.studies.importance import importance_at
from logitcore.studies.skill import COLUMNS, skill_at
from logitcore.studies.verification import verify_at
from logitcore.validation.curve import path_table


@click.command()
@reading.data
@click.option("--inputs", help="Sets of inputs, such as I,III. By default the paper's.")
@options.without
@click.option("--folds", type=click.IntRange(0), default=10, help="For the bars (10); 0 for none.")
@options.score
@options.selection
@running.workers
def skill(
    data: reading.Data,
    inputs: str | None,
    folds: int,
    score: str,
    jobs: int,
    scheduler: str | None,
    **selection: Any,
) -> None:
    """Skill against climatology and δ of ridge fits, with λ chosen by leave-one-out."""
    if folds == 1:
        raise InputError("--folds 1 leaves nothing to train on. Use 2 or more, or 0 for no bars.")
    archive = data.load()
    names = [name.strip() for name in inputs.split(",")] if inputs else sets.paper_sets(archive)
    names = names or [sets.released_default(archive)]
    setups = options.selected(archive, None, compared=names, **selection)
    for name in names:
        options.note_inputs(archive, name, setups)
    options.suggest_recommended(archive, inputs)
    work = partial(skill_at, names=names, score=score, folds=folds)
    options.print_table(pd.concat(running.results(work, archive, setups, jobs, scheduler))[COLUMNS])


@click.command()
@reading.data
@options.inputs
@options.without
@options.score
@options.selection
def lasso(data: reading.Data, inputs: str | None, score: str, **selection: Any) -> None:
    """The lasso's whole path, with the points where inputs enter or leave."""
    if score != "ignorance":
        raise InputError(f"The lasso uses the Ignorance only. Leave out --score {score}.")
    archive = data.load()
    setups = options.selected(archive, inputs or sets.released_default(archive), **selection)
    options.note_inputs(archive, setups[0].inputs, setups)
    options.suggest_recommended(archive, inputs)
    options.print_table(pd.concat(running.results(path_table, archive, setups)))


@click.command()
@reading.data
@options.inputs
@options.without
@options.score
@options.selection
@running.workers
def verify(
    data: reading.Data,
    inputs: str | None,
    score: str,
    jobs: int,
    scheduler: str | None,
    **selection: Any,
) -> None:
    """Skill and reliability on unseen days, of the model and of its rivals."""
    archive = data.load()
    setups = options.selected(archive, inputs, **selection)
    options.note_inputs(archive, setups[0].inputs, setups)
    work = partial(verify_at, score=score)
    options.print_table(pd.concat(running.results(work, archive, setups, jobs, scheduler)))


@click.command()
@reading.data
@options.inputs
@options.without
@options.selection
@running.workers
def importance(
    data: reading.Data, inputs: str | None, jobs: int, scheduler: str | None, **selection: Any
) -> None:
    """Which inputs matter: what is lost without each group, and how often it is selected."""
    archive = data.load()
    setups = options.selected(archive, inputs, **selection)
    options.note_inputs(archive, setups[0].inputs, setups)
    options.print_table(pd.concat(running.results(importance_at, archive, setups, jobs, scheduler)))
