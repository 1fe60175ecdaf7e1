"""Write a view as one HTML file that needs no network, or Learn as a course.

The defaults are those of the dashboard: the recommended inputs, and the lasso at the recommended
bound.
"""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from logitcore.archives import Archive
from logitcore.archives.findings import WARNING
from logitcore.cli import options, reading
from logitcore.cli.flags import json_or_text
from logitcore.cli.output import note
from logitcore.errors import InputError
from logitcore.inputs.cases import select_cases
from logitcore.inputs.data_warnings import notes_and_warnings
from logitcore.inputs.setup import Setup
from logitcore.showing import VIEWS, view_of
from logitcore.validation.measure import Measure
from logitcore.validation.tuning import Tuning
from logitcore.words import listed

COURSE = "course"


@click.command()
@reading.data
@click.option("--view", type=click.Choice([*VIEWS, COURSE]), default="explore", show_default=True)
@click.option("-o", "--output", type=Path, required=True, help="The file, or a course's folder.")
@click.option("--bare", is_flag=True, help="Leave out the prose, as for an iframe.")
@click.option(
    "--option",
    multiple=True,
    metavar="NAME=VALUE",
    help="One of the view's own controls, such as unseen=folds. May be repeated.",
)
@options.inputs
@options.without
@click.option(
    "--penalty", type=click.Choice(["lasso", "ridge"]), default="lasso", show_default=True
)
@options.bound
@options.measure
@options.group
@click.option("--station", multiple=True, help="Needed if the data has several.")
@click.option("--lead", type=int, multiple=True, help="Hours; needed if the data has several.")
@options.days
@options.event
def export(
    data: reading.Data,
    view: str,
    output: Path,
    bare: bool,
    option: tuple[str, ...],
    inputs: str | None,
    penalty: str,
    mu: float | str,
    reference: str,
    score: str,
    group: tuple[str, ...],
    **selection: Any,
) -> None:
    tuning, controls = Tuning(penalty, mu), _controls(option)
    if view == COURSE and controls:
        raise InputError("The course has no options. Leave out --option.")
    archive = data.load()
    setup = _the_only(options.selected_setups(archive, inputs, **selection))
    options.note_inputs(archive, setup.inputs, [setup])
    cases, measure = select_cases(archive, setup), Measure(reference, score)
    groups = options.chosen_groups(archive, group)
    note(*archive.not_among_doubts(notes_and_warnings(cases.notes, cases.warnings)))
    if view == COURSE:
        _save_course(archive, setup, tuning, output, bare)
    else:
        shown = view_of(archive, setup, tuning, view, controls, measure, groups)
        replace(shown, bare=bare).save(output)
        warnings = (WARNING + one.removeprefix(WARNING) for one in shown.warnings)
        note(*archive.not_among_doubts(list(warnings)), f"Saved the view {view} in {output}.")
    note(archive.credit)


def _save_course(archive: Archive, setup: Setup, tuning: Tuning, folder: Path, bare: bool) -> None:
    from logitcore.answers.learn import course

    if tuning != Tuning():
        note("The course sets its own penalties and bounds, so --penalty and --mu are not used.")
    course.save(archive, setup, folder, bare)
    note(f"Saved the course in {folder}. It starts at {folder / 'index.html'}.")


def _controls(given: tuple[str, ...]) -> dict[str, object]:
    if bad := [pair for pair in given if "=" not in pair]:
        raise InputError(
            f"--option {bad[0]} needs a name and a value, as in --option unseen=folds."
        )
    return {name: json_or_text(value) for name, value in (pair.split("=", 1) for pair in given)}


def _the_only(setups: list[Setup]) -> Setup:
    for name in ("station", "lead"):
        found = list(dict.fromkeys(getattr(setup, name) for setup in setups))
        if len(found) > 1:
            raise InputError(
                f"A view is of one {name}, and there are {len(found)}. Give --{name} once, with "
                f"one of {listed(found, 20)}."
            )
    return setups[0]
