"""Which few inputs are enough: the best subset of each size, and its skill on unseen days."""

from typing import Any

import click
import pandas as pd

from logitcore.cli import options, reading, running
from logitcore.cli.output import print_table
from logitcore.studies.importance.shortlist import shortlist_at


@click.command()
@reading.data
@options.inputs
@options.without
@options.selection
@running.workers
def shortlist(
    data: reading.Data, inputs: str | None, jobs: int, scheduler: str | None, **selection: Any
) -> None:
    archive = data.load()
    setups = options.selected_setups(archive, inputs, **selection)
    options.note_inputs(archive, setups[0].inputs, setups)
    print_table(pd.concat(running.results(shortlist_at, archive, setups, jobs, scheduler)))
