"""A command that prints one study's table for each chosen station and lead."""

from collections.abc import Callable
from functools import partial
from typing import Any

import click
import pandas as pd

from logitcore.cli import options, reading, running
from logitcore.cli.output import print_table
from logitcore.validation.measure import Measure
from logitcore.validation.tuning import Tuning


def table_command(
    name: str, study: Callable[..., tuple[pd.DataFrame, list[str]]], grouped: bool = True
) -> click.Command:
    """The command `name`, for a `study` that returns a set-up's table and notes.

    The study takes a tuning, a measure and, if it is `grouped`, groups.
    """

    @click.command(name)
    @reading.data
    @options.inputs
    @options.without
    @options.selection
    @options.bound
    @options.measure
    @(options.group if grouped else options.together())
    @running.workers
    def command(
        data: reading.Data,
        inputs: str | None,
        mu: float | str,
        reference: str,
        score: str,
        jobs: int,
        scheduler: str | None,
        group: tuple[str, ...] = (),
        **selection: Any,
    ) -> None:
        archive = data.load()
        setups = options.selected_setups(archive, inputs, **selection)
        work = partial(study, tuning=Tuning("lasso", mu), measure=Measure(reference, score))
        if grouped:
            work = partial(work, groups=options.chosen_groups(archive, group))
        options.note_inputs(archive, setups[0].inputs, setups)
        print_table(pd.concat(running.results(work, archive, setups, jobs, scheduler)))

    return command
