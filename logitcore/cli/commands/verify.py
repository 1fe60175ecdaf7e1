"""Skill and reliability on unseen days, of the model and of its rivals."""

from functools import partial
from typing import Any

import click
import pandas as pd

from logitcore.cli import options, reading, running
from logitcore.cli.output import print_table
from logitcore.studies.verification import verify_at
from logitcore.validation.measure import Measure
from logitcore.validation.tuning import Tuning


@click.command()
@reading.data
@options.inputs
@options.without
@options.bound
@options.measure
@options.selection
@running.workers
def verify(
    data: reading.Data,
    inputs: str | None,
    mu: float | str,
    reference: str,
    score: str,
    jobs: int,
    scheduler: str | None,
    **selection: Any,
) -> None:
    archive = data.load()
    setups = options.selected_setups(archive, inputs, **selection)
    options.note_inputs(archive, setups[0].inputs, setups)
    work = partial(verify_at, tuning=Tuning(bound=mu), measure=Measure(reference, score))
    print_table(pd.concat(running.results(work, archive, setups, jobs, scheduler)))
