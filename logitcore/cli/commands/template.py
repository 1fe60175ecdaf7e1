"""A CSV file of new forecasts to fill in, with the columns that a saved MODEL needs."""

from pathlib import Path

import click

from logitcore.cli.output import echo, note
from logitcore.disk import read_bytes
from logitcore.models import saved
from logitcore.models.template import template as template_for


@click.command()
@click.argument("model", type=Path)
def template(model: Path) -> None:
    found = template_for(saved.from_json(read_bytes(model), str(model)))
    note(found.advice)
    echo(found.csv.encode(), nl=False)
