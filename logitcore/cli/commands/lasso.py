"""The lasso's whole path, with the points where inputs enter or leave."""

from typing import Any

import click
import pandas as pd

from logitcore.cli import options, reading, running
from logitcore.cli.output import print_table
from logitcore.errors import InputError
from logitcore.studies.path_table import path_table


@click.command()
@reading.data
@options.inputs
@options.without
@options.score
@options.selection
def lasso(data: reading.Data, inputs: str | None, score: str, **selection: Any) -> None:
    if score != "ignorance":
        raise InputError(f"The lasso uses the Ignorance only. Leave out --score {score}.")
    archive = data.load()
    name = options.released_inputs(archive, inputs, selection["only"])
    setups = options.selected_setups(archive, name, **selection)
    options.note_inputs(archive, name, setups)
    options.suggest_recommended(archive, inputs or selection["only"])
    print_table(pd.concat(running.results(path_table, archive, setups)))
