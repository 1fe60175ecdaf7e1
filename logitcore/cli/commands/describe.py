"""What was read from DATA, and how."""

from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from logitcore.cli import options, reading
from logitcore.cli.output import note, note_by_place, print_table
from logitcore.disk import write_atomically
from logitcore.errors import InputError
from logitcore.inputs.cases import select_cases
from logitcore.inputs.data_warnings import notes_and_warnings, one_sided_warnings
from logitcore.studies.describe import coverage_table, summary_lines


@click.command()
@reading.data
@options.selection
@click.option(
    "--save-mapping",
    type=Path,
    metavar="FILE",
    help="Write the complete plan of this reading, for --mapping.",
)
def describe(data: reading.Data, save_mapping: Path | None, **selection: Any) -> None:
    archive = data.load()
    if save_mapping and not archive.plan:
        raise InputError(f"{archive.name} is built in, and has no plan. Leave out --save-mapping.")
    if save_mapping:
        write_atomically(save_mapping, archive.plan)
        note(f"Wrote the plan to {save_mapping}.")
    setups = options.selected_setups(archive, "all", **selection)
    note(*summary_lines(archive, setups), *one_sided_warnings(archive, setups[0]))
    notes = {}
    for setup in setups:
        with suppress(InputError):  # the table shows why a station cannot be fitted
            warnings = archive.not_among_doubts(select_cases(archive, setup).warnings)
            notes[setup.place] = notes_and_warnings([], warnings)
    note_by_place(notes)
    print_table(coverage_table(archive, setups))
