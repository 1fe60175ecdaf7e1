"""Save a model for each station and lead time."""

import math
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import click

from logitcore.archives.findings import WARNING, prefixed
from logitcore.cli import options, reading, running
from logitcore.cli.output import note
from logitcore.disk import write_atomically
from logitcore.errors import InputError
from logitcore.inputs import sets
from logitcore.inputs.setup import Event
from logitcore.models import saved
from logitcore.studies import saving
from logitcore.validation.tuning import ON_A_CURVE, Tuning, parse_bound
from logitcore.words import points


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
@options.stations_leads_days
@click.option(
    "--threshold",
    "thresholds",
    type=float,
    multiple=True,
    default=[0.0],
    help="The event is obs above this (0). Repeat it for several, whose chances never cross.",
)
@click.option("--below", is_flag=True, help="The event is obs below the threshold.")
@running.workers
def fit(
    data: reading.Data,
    inputs: str | None,
    output: Path,
    penalty: str,
    mu: float | str,
    score: str,
    thresholds: tuple[float, ...],
    jobs: int,
    scheduler: str | None,
    **selection: Any,
) -> None:
    if score != "ignorance" and (penalty == "lasso" or mu in ON_A_CURVE):
        raise InputError(
            "The lasso, --mu auto, --mu simplest and AIC use the Ignorance only. "
            f"Leave out --score {score}."
        )
    if odd := [value for value in thresholds if not math.isfinite(value)]:
        raise InputError(f"--threshold {odd[0]} is no amount. Give a number, such as 1.")
    lowest, *higher = sorted(set(thresholds))
    archive = data.load()
    name = options.released_inputs(archive, inputs, selection["only"])
    setups = options.selected_setups(archive, name, threshold=lowest, **selection)
    options.note_inputs(archive, name, setups)
    tuning = Tuning(penalty, mu)
    more = tuple((Event(value, selection["below"]), tuning) for value in higher)
    is_default = not (inputs or selection["only"])
    work = partial(saving.fit_place, tuning=tuning, more=more, score=score, compare=is_default)
    places = running.results(work, archive, setups, jobs, scheduler)
    write_atomically(output, saved.to_json([one for place in places for one in place.records]))
    each = f", each for {len(higher) + 1} thresholds," if higher else ""
    note(f"Saved {len(places)} of {len(setups)} models{each} in {output}.")
    if turns := saving.turns_warning(archive, places):
        note(prefixed(WARNING, turns))
    if behind := [place.shortfall for place in places if place.shortfall]:
        note(_shortfall_warning(behind, archive.nouns.cases))


def _shortfall_warning(behind: Sequence[saving.Shortfall], cases: str) -> str:
    worst, *rest = sorted(behind, key=lambda one: one.skill - one.recommended)
    others = [
        f"{one.place} ({points(one.skill, '')} against {points(one.recommended)})" for one in rest
    ]
    likewise = f" Likewise at {saving.in_short(others)}." if rest else ""
    return (
        f"{WARNING}{worst.place}: This model is clearly worse than the dashboard's, with a skill "
        f"on unseen {cases} of {points(worst.skill)} against {points(worst.recommended)}."
        f"{likewise} Use --inputs {sets.RECOMMENDED} --penalty lasso --mu auto to save that one."
    )
