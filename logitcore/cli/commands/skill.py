"""Skill and δ of the paper's ridge fits, with λ chosen by leave-one-out."""

from functools import partial
from typing import Any

import click
import pandas as pd

from logitcore.cli import options, reading, running
from logitcore.cli.output import print_table
from logitcore.errors import InputError
from logitcore.inputs import input_selection, sets
from logitcore.inputs.setup import PICKED
from logitcore.studies.skill import COLUMNS, skill_at


@click.command()
@reading.data
@click.option("--inputs", help="Sets of inputs, such as I,III. By default the paper's.")
@options.without
@click.option("--folds", type=click.IntRange(0), default=10, help="For the bars (10); 0 for none.")
@options.measure
@options.selection
@running.workers
def skill(
    data: reading.Data,
    inputs: str | None,
    folds: int,
    reference: str,
    score: str,
    jobs: int,
    scheduler: str | None,
    **selection: Any,
) -> None:
    if folds == 1:
        raise InputError("--folds 1 leaves nothing to train on. Use 2 or more, or 0 for no bars.")
    archive = data.load()
    names = [name.strip() for name in inputs.split(",")] if inputs else sets.paper_sets(archive)
    names = names or [sets.released_default(archive)]
    source, compared = None, names
    if only := selection["only"]:
        sources = names if inputs else [sets.RECOMMENDED, *names]
        source = input_selection.set_to_pick_from(archive, sources, only)
        compared = list(dict.fromkeys([*names, source]))
        # A single set that is named is the one to pick from, as in every other command.
        names = [PICKED] if inputs and len(names) == 1 else [*names, PICKED]
    setups = options.selected_setups(archive, source, compared=compared, **selection)
    for name in names:
        own = [setup.with_set(name) for setup in setups]
        options.note_inputs(archive, own[0].inputs, own)
    options.suggest_recommended(archive, inputs or only)
    work = partial(skill_at, names=names, score=score, folds=folds, reference=reference)
    print_table(pd.concat(running.results(work, archive, setups, jobs, scheduler))[COLUMNS])
