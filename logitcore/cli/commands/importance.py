"""Which inputs matter: what is lost without each group, and how often it is selected."""

from typing import Any

import click
import pandas as pd

from logitcore.cli import options, reading, running
from logitcore.cli.output import print_table
from logitcore.studies.importance import importance_at


@click.command()
@reading.data
@options.inputs
@options.without
@options.selection
@running.workers
def importance(
    data: reading.Data, inputs: str | None, jobs: int, scheduler: str | None, **selection: Any
) -> None:
    archive = data.load()
    setups = options.selected_setups(archive, inputs, **selection)
    options.note_inputs(archive, setups[0].inputs, setups)
    print_table(pd.concat(running.results(importance_at, archive, setups, jobs, scheduler)))
