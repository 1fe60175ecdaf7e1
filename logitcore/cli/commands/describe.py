"""What was read from DATA, and how."""

from contextlib import suppress
from typing import Any

import click

from logitcore.cli import options, reading
from logitcore.cli.output import note, print_table
from logitcore.errors import InputError
from logitcore.inputs.cases import select_cases
from logitcore.inputs.data_warnings import one_sided_warnings
from logitcore.studies.describe import coverage_table, summary_lines


@click.command()
@reading.data
@options.selection
def describe(data: reading.Data, **selection: Any) -> None:
    archive = data.load()
    setups = options.selected_setups(archive, "all", **selection)
    note(*summary_lines(archive, setups), *one_sided_warnings(archive, setups[0]))
    for setup in setups:
        with suppress(InputError):  # the table shows why a station cannot be fitted
            warnings = archive.not_among_doubts(select_cases(archive, setup).warnings)
            note(*(f"{setup.place}: {text}" for text in warnings))
    print_table(coverage_table(archive, setups))
