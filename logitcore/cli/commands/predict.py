"""Apply a saved MODEL to the forecasts in DATA, which need no observations."""

from dataclasses import replace
from datetime import datetime
from pathlib import Path

import click

from logitcore.cli import options, reading
from logitcore.cli.output import note, print_table
from logitcore.disk import read_bytes
from logitcore.errors import InputError
from logitcore.inputs.periods import in_months
from logitcore.models import saved
from logitcore.quoting import command_line


@click.command()
@click.argument("model", type=Path)
@reading.data
@options.stations_leads_days
def predict(
    model: Path,
    data: reading.Data,
    station: tuple[str, ...],
    lead: tuple[int, ...],
    start: datetime | None,
    end: datetime | None,
    months: tuple[str, ...],
) -> None:
    models = saved.from_json(read_bytes(model), str(model))
    models = [
        m for m in models if m.station in (station or [m.station]) and m.lead in (lead or [m.lead])
    ]
    if not models:
        raise InputError(f"{model} has no model for that --station and --lead. Leave them out.")
    archive = data.load(saved.defaults(models), need_observations=False)
    if (chosen := options.chosen_months(archive, months)) or start or end:
        # Before forecasting, so that the warnings are of the rows that are printed.
        days = archive.table["date"].dt.normalize()
        wanted = days.between(start or days.min(), end or days.max()) & in_months(days, chosen)
        if not (archive.dated and wanted.any()):
            asked = ["between --start and --end"] * bool(start or end) + ["in --months"] * bool(
                chosen
            )
            raise InputError(f"The data has no date {' and '.join(asked)}. Leave them out.")
        archive = replace(archive, table=archive.table[wanted].reset_index(drop=True))
    try:
        table, notes = saved.predictions(models, archive)
    except InputError as error:
        way_out = f"`logitcore template {command_line([model])}` prints a file to fill in."
        raise InputError(f"{error} {way_out}") from error
    note(*notes)
    print_table(table)
