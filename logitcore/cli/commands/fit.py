"""Save a model for each station and lead time."""

from functools import partial
from pathlib import Path
from typing import Any

import click

from logitcore.cli import options, reading, running
from logitcore.cli.output import note
from logitcore.disk import write_atomically
from logitcore.errors import InputError
from logitcore.models import saved
from logitcore.validation.tuning import ON_A_CURVE, Tuning, parse_bound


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
    help="A number; auto, the bound that Explore opens on; simplest; aic; or loo (the default).",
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
    if score != "ignorance" and (penalty == "lasso" or mu in ON_A_CURVE):
        raise InputError(
            "The lasso, --mu auto, --mu simplest and AIC use the Ignorance only. "
            f"Leave out --score {score}."
        )
    archive = data.load()
    name = options.released_inputs(archive, inputs, selection["only"])
    setups = options.selected_setups(archive, name, **selection)
    options.note_inputs(archive, name, setups)
    options.suggest_recommended(archive, inputs or selection["only"])
    work = partial(saved.fit_record, tuning=Tuning(penalty, mu), score=score)
    records = running.results(work, archive, setups, jobs, scheduler)
    write_atomically(output, saved.to_json(records))
    note(f"Saved {len(records)} of {len(setups)} models in {output}.")
