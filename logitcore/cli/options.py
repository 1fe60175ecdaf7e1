"""The options that commands share, and the set-ups that they select."""

import csv
from collections.abc import Callable, Sequence
from datetime import datetime
from typing import Any, TypeVar

import click

from logitcore.archives import Archive
from logitcore.archives.findings import WARNING
from logitcore.cli.output import note
from logitcore.errors import InputError
from logitcore.fitting.scores import SCORES
from logitcore.inputs import input_selection, periods, sets, variable_groups
from logitcore.inputs.setup import Event, Setup
from logitcore.studies.describe import set_summary
from logitcore.validation.tuning import parse_bound

F = TypeVar("F", bound=Callable[..., Any])
DAY = click.DateTime(["%Y-%m-%d"])


def together(*options: Callable[[F], F]) -> Callable[[F], F]:
    """One decorator that adds these click options, in this order."""

    def decorate(command: F) -> F:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


months = click.option(
    "--months",
    multiple=True,
    metavar="12,1,2",
    help="Just the days of these months, in every year.",
)
days: Callable[[Any], Any] = together(
    click.option("--start", type=DAY, help="The first valid date."),
    click.option("--end", type=DAY, help="The last valid date."),
    months,
)
stations_leads_days: Callable[[Any], Any] = together(
    click.option("--station", multiple=True, help="May be repeated. By default, all."),
    click.option(
        "--lead", type=int, multiple=True, help="Hours; may be repeated. By default, all."
    ),
    days,
)
event: Callable[[Any], Any] = together(
    click.option("--threshold", type=float, default=0.0, help="The event is obs above this (0)."),
    click.option("--below", is_flag=True, help="The event is obs below the threshold."),
)
selection: Callable[[Any], Any] = together(stations_leads_days, event)
score = click.option("--score", type=click.Choice(list(SCORES)), default="ignorance")
measure: Callable[[Any], Any] = together(
    click.option(
        "--reference",
        default="climatology",
        metavar="NAME",
        help="What skill is measured against: climatology (the default), seasonal_climatology, "
        "calibrated_run, raw_ensemble, or a column of ready-made probabilities.",
    ),
    score,
)
bound = click.option(
    "--mu",
    type=parse_bound,
    default="auto",
    metavar="BOUND",
    help="A number; auto, the recommended bound (the default); simplest; aic; or loo.",
)
group = click.option(
    "--group",
    multiple=True,
    metavar="NAME=A,B",
    help="Count these variables as one. May be repeated.",
)
inputs = click.option(
    "--inputs", help=f"One of {', '.join(sets.SETS)}, or a mix such as prcp+mslp:h+mean:plain."
)
without: Callable[[Any], Any] = together(
    click.option(
        "--without",
        multiple=True,
        metavar="NAME",
        help="Leave out a variable (mslp), its members (mslp_e) or an input. May be repeated.",
    ),
    click.option(
        "--only",
        multiple=True,
        metavar="NAME",
        help="Use just these inputs of the set, named as for --without. May be repeated.",
    ),
)


def selected_setups(
    archive: Archive,
    inputs: str | None,
    station: tuple[str, ...],
    lead: tuple[int, ...],
    start: datetime | None,
    end: datetime | None,
    threshold: float,
    below: bool,
    months: Sequence[str] = (),
    without: Sequence[str] = (),
    only: Sequence[str] = (),
    compared: Sequence[str] = (),
) -> list[Setup]:
    """A Setup for each station and lead time that the options of `selection` choose.

    `compared` names the sets of inputs, where there are several.
    """
    inputs = inputs or sets.RECOMMENDED
    out = input_selection.checked(archive, compared or [inputs], without)
    picks = input_selection.checked(archive, [inputs], only, "pick from")
    in_months = chosen_months(archive, months)
    period = (start.date() if start else None, end.date() if end else None)
    pairs = [(name, h) for name in station or archive.stations for h in archive.leads(name)]
    known = sorted({h for _, h in pairs})
    if unknown := [h for h in lead if h not in known]:
        choices = ", ".join(map(str, known))
        raise InputError(f"There is no lead time of {unknown[0]} h. Choose from {choices}.")
    if misleading := archive.threshold_warning(threshold):
        note(WARNING + misleading)
    event = Event(threshold, below)
    pairs = [(name, h) for name, h in pairs if not lead or h in lead]
    return [
        Setup(name, h, inputs, event, *period, without=out, only=picks, months=in_months)
        for name, h in pairs
    ]


def chosen_groups(archive: Archive, given: Sequence[str]) -> variable_groups.Groups:
    """The groups that --group names. A variable whose name has a comma goes in double quotes."""
    groups: dict[str, list[str]] = {}
    for text in given:
        name, _, members = text.partition("=")
        if not members:
            raise InputError(f"--group {text} needs a name and variables, as in Cloud=low,mid.")
        names = next(csv.reader([members.replace("\n", " ")], skipinitialspace=True))
        groups.setdefault(name.strip(), []).extend(filter(None, names))
    return variable_groups.checked(archive, groups)


def chosen_months(archive: Archive, given: Sequence[str]) -> tuple[int, ...]:
    """The months that --months names, which a note repeats."""
    if chosen := periods.parse_months(given):
        periods.require_dates(archive)
        note(f"Only days in {periods.months_label(chosen)} are used.")
    return chosen


def released_inputs(archive: Archive, given: str | None, only: Sequence[str]) -> str:
    """The set of `fit` and `lasso`. A pick that their default lacks comes from `recommended`."""
    defaults = [sets.released_default(archive), sets.RECOMMENDED]
    return given or input_selection.set_to_pick_from(archive, defaults, only)


def note_inputs(archive: Archive, name: str, setups: Sequence[Setup]) -> None:
    """Print what the set of inputs `name` holds on this archive, and what it lacks."""
    unsaid = (text for text in sets.absences(archive, name) if text not in archive.notes)
    note(set_summary(archive, name, setups), *unsaid)


def suggest_recommended(archive: Archive, given: Sequence[str] | None) -> None:
    """Print a hint at the recommended inputs, unless inputs were `given` or are the same."""
    usual = sets.released_default(archive)
    if not given and sets.resolve(archive, usual) != sets.resolve(archive, sets.RECOMMENDED):
        unseen = f"unseen {archive.nouns.cases}"
        note(f"Try --inputs {sets.RECOMMENDED}, which usually forecasts {unseen} better.")
