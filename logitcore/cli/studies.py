"""The commands that print a study's table."""

from typing import Any

import click
import pandas as pd
from threadpoolctl import threadpool_limits
from tqdm import tqdm

from logitcore.archives import load
from logitcore.cli import options
from logitcore.errors import InputError
from logitcore.studies import sets
from logitcore.studies.skill import COLUMNS, skill_at
from logitcore.studies.sweep import path_table


@click.command()
@click.argument("data")
@click.option("--inputs", help="Sets of inputs, such as I,III. By default the paper's.")
@click.option("--folds", type=click.IntRange(0), default=10, help="For the bars (10); 0 for none.")
@options.score
@options.selection
def skill(data: str, inputs: str | None, folds: int, score: str, **selection: Any) -> None:
    """Skill against climatology and δ of ridge fits, with λ chosen by leave-one-out."""
    if folds == 1:
        raise InputError("--folds 1 leaves nothing to train on. Use 2 or more, or 0 for no bars.")
    archive = load(data)
    names = [name.strip() for name in inputs.split(",")] if inputs else sets.paper_sets(archive)
    names = names or sets.available_sets(archive)[:1]
    for name in names:
        options.note(sets.contents(archive, name), *sets.absences(archive, name))
    tables = []
    with threadpool_limits(1):
        for setup in tqdm(options.selected(archive, None, **selection), disable=None):
            table, notes = skill_at(archive, setup, names, score, folds)
            options.note(*notes)
            tables.append(table)
    options.note(archive.credit)
    options.print_table(pd.concat(tables)[COLUMNS])


@click.command()
@click.argument("data")
@options.inputs
@options.score
@options.selection
def lasso(data: str, inputs: str | None, score: str, **selection: Any) -> None:
    """The lasso's whole path, with the points where inputs enter or leave."""
    if score != "ignorance":
        raise InputError(
            f"The lasso is fitted under the Ignorance only. Leave out --score {score}."
        )
    archive = load(data)
    tables = []
    with threadpool_limits(1):
        for setup in tqdm(options.selected(archive, inputs, **selection), disable=None):
            table, notes = path_table(archive, setup)
            options.note(*notes)
            tables.append(table)
    options.note(archive.credit)
    options.print_table(pd.concat(tables))
