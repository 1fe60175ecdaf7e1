"""Skill and reliability on unseen days, of the model and of its rivals."""

from functools import partial
from typing import Any

import click
import pandas as pd

from logitcore.cli import options, reading, running
from logitcore.cli.output import print_table
from logitcore.studies.verification import verify_at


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
    archive = data.load()
    setups = options.selected_setups(archive, inputs, **selection)
    options.note_inputs(archive, setups[0].inputs, setups)
    work = partial(verify_at, score=score)
    print_table(pd.concat(running.results(work, archive, setups, jobs, scheduler)))
