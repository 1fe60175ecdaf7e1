"""Running a command's work over stations and leads, with progress."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import click

from logitcore.archives import Archive
from logitcore.archives.findings import prefixed
from logitcore.cli import options
from logitcore.cli.clock import ticking
from logitcore.cli.flags import in_flags
from logitcore.cli.output import note, note_by_place
from logitcore.errors import InputError
from logitcore.inputs.setup import Setup
from logitcore.studies.parallel import map_setups

T = TypeVar("T")

workers: Callable[[Any], Any] = options.together(
    click.option(
        "--jobs", type=click.IntRange(-1), default=1, help="Processes (1); -1 for one a core."
    ),
    click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster instead."),
)


def results(
    work: Callable[[Archive, Setup], tuple[T, list[str]]],
    archive: Archive,
    setups: Sequence[Setup],
    jobs: int = 1,
    scheduler: str | None = None,
) -> list[T]:
    """The result of `work` for each set-up, in order, with its notes printed.

    An unusable station is reported and left out. If all are, the command is refused.
    """
    if jobs == 0:
        raise InputError("--jobs 0 would do nothing. Use 1 or more, or -1 for one a core.")
    outcomes = []
    with ticking("Fitting", len(setups)) as advance:
        for outcome in map_setups(work, archive, setups, jobs, scheduler):
            outcomes.append(outcome)
            advance()
    if all(isinstance(outcome, InputError) for outcome in outcomes):
        more = f" The other {len(setups) - 1} were refused too." if len(setups) > 1 else ""
        raise InputError(f"{in_flags(outcomes[0])}{more}")
    found, notes = [], {}
    for setup, outcome in zip(setups, outcomes, strict=True):
        if isinstance(outcome, InputError):
            note(prefixed("Left out: ", outcome))
        else:
            found.append(outcome[0])
            notes[setup.place] = archive.not_among_doubts(outcome[1])
    note_by_place(notes)
    note(archive.credit)
    return found
