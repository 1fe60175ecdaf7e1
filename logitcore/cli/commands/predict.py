"""Apply a saved MODEL to the forecasts in DATA, which need no observations."""

from datetime import datetime
from pathlib import Path

import click
import pandas as pd

from logitcore.cli import options, reading
from logitcore.cli.output import note, print_table
from logitcore.disk import read_bytes
from logitcore.errors import InputError
from logitcore.inputs.periods import months_label, parse_months
from logitcore.models import saved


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
    months: str | None,
) -> None:
    models = saved.from_json(read_bytes(model), str(model))
    models = [
        m for m in models if m.station in (station or [m.station]) and m.lead in (lead or [m.lead])
    ]
    if not models:
        raise InputError(f"{model} has no model for that --station and --lead. Leave them out.")
    table, notes = saved.predictions(
        models, data.load(saved.defaults(models), need_observations=False)
    )
    if start or end:
        table = table[
            pd.to_datetime(table["date"]).between(start or datetime.min, end or datetime.max)
        ]
        if table.empty:
            raise InputError("The data has no date between --start and --end. Leave them out.")
    if wanted := parse_months(months):
        table = table[pd.to_datetime(table["date"]).dt.month.isin(wanted)]
        if table.empty:
            raise InputError(f"The data has no date in {months_label(wanted)}. Leave out --months.")
    note(*notes)
    print_table(table)
