"""A command that prints one study's table for each chosen station and lead."""

from collections.abc import Callable
from typing import Any

import click
import pandas as pd

from logitcore.archives import Archive
from logitcore.cli import options, reading, running
from logitcore.cli.output import print_table
from logitcore.inputs.setup import Setup


def table_command(
    name: str, study: Callable[[Archive, Setup], tuple[pd.DataFrame, list[str]]]
) -> click.Command:
    """The command `name`, for a `study` that returns a set-up's table and notes."""

    @click.command(name)
    @reading.data
    @options.inputs
    @options.without
    @options.selection
    @running.workers
    def command(
        data: reading.Data, inputs: str | None, jobs: int, scheduler: str | None, **selection: Any
    ) -> None:
        archive = data.load()
        setups = options.selected_setups(archive, inputs, **selection)
        options.note_inputs(archive, setups[0].inputs, setups)
        print_table(pd.concat(running.results(study, archive, setups, jobs, scheduler)))

    return command
