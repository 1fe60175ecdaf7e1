"""The commands that save a model and apply it."""

from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

import click
import pandas as pd

from logitcore.cli import options, reading, running
from logitcore.disk import read_bytes, write_atomically
from logitcore.errors import InputError
from logitcore.inputs import sets
from logitcore.models import saved
from logitcore.validation.tuning import parse_bound


@click.command()
@reading.data
@options.inputs
@options.without
@click.option("-o", "--output", type=Path, required=True, help="The JSON file to write.")
@click.option(
    "--penalty", type=click.Choice(["ridge", "lasso"]), default="ridge", show_default=True
)
@click.option(
    "--mu",
    type=parse_bound,
    default="loo",
    metavar="BOUND",
    help="A number; auto, the bound that Explore opens on; aic; or loo (the default).",
)
@options.score
@options.selection
@running.workers
def fit(
    data: reading.Data,
    inputs: str | None,
    output: Path,
    penalty: str,
    mu: float | str,
    score: str,
    jobs: int,
    scheduler: str | None,
    **selection: Any,
) -> None:
    """Save a model for each station and lead time."""
    if score != "ignorance" and (penalty == "lasso" or mu in ("aic", "auto")):
        raise InputError(
            f"The lasso, --mu auto and AIC use the Ignorance only. Leave out --score {score}."
        )
    archive = data.load()
    setups = options.selected(archive, inputs or sets.released_default(archive), **selection)
    options.note_inputs(archive, setups[0].inputs, setups)
    options.suggest_recommended(archive, inputs)
    work = partial(saved.fit_record, penalty=penalty, bound=mu, score=score)
    records = running.results(work, archive, setups, jobs, scheduler)
    write_atomically(output, saved.to_json(records))
    options.note(f"Saved {len(records)} of {len(setups)} models in {output}.")


@click.command()
@click.argument("model", type=Path)
@reading.data
@options.places
def predict(
    model: Path,
    data: reading.Data,
    station: tuple[str, ...],
    lead: tuple[int, ...],
    start: datetime | None,
    end: datetime | None,
) -> None:
    """Apply a saved MODEL to the forecasts in DATA, which need no observations."""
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
    options.note(*notes)
    options.print_table(table)
