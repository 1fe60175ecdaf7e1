"""What is checked before any command starts: that it would lose no file and no option's value."""

import copy
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import combinations
from pathlib import Path
from typing import Any

import click

from logitcore.archives.loading import paths_of
from logitcore.cli.flags import PLAIN_FIELDS, json_or_text
from logitcore.disk import descriptor_of, identity, refuse_to_replace
from logitcore.errors import InputError
from logitcore.quoting import command_line

OUTPUTS = ("output", "save_mapping")
"""The parameters that name what is written. DATA and every other path are read."""


def refuse_repeats(command: click.Command, words: Sequence[str]) -> None:
    """Refuse two values for one setting, of which click or a mapping would keep just the last."""
    context = click.Context(command, resilient_parsing=True)  # Other mistakes are click's to tell.
    first: dict[str | None, tuple[object, str]] = {}
    for option, given in _every_value(context, words):
        for name, value in _settings(option, given).items():
            typed = _as_typed(option, given)
            earlier, typed_earlier = first.setdefault(name, (value, typed))
            if typed != typed_earlier and value != earlier:
                raise click.UsageError(
                    f"{typed_earlier} and {typed} were both given, and only one can be used. "
                    "Leave out the other."
                )


def _every_value(
    context: click.Context, words: Sequence[str]
) -> Iterator[tuple[click.Option, Any]]:
    """Each option among the words with its value as typed, as often as it is given."""
    options = [one for one in context.command.params if isinstance(one, click.Option)]
    repeatable = click.Command(None, params=[copy.copy(option) for option in options])
    for option in repeatable.params:
        option.multiple = True
    found, _, _ = repeatable.make_parser(context).parse_args(list(words))
    for option in options:
        for given in found.get(option.name or "", ()):
            yield option, given


def _settings(option: click.Option, given: Any) -> dict[str | None, object]:
    """What an option sets, and to what. Nothing for one whose values add up."""
    match option.name:
        case "outcome":
            return {"--outcome": given, f"columns.{given}": "obs"}
        case "ignore":
            return {f"columns.{given}": "ignore"}
        case "role" if "=" in given:
            column, role = given.rsplit("=", 1)
            return {f"columns.{column}": role}
        case "settings" if "=" in given:
            field, value = given.rsplit("=", 1)
            return {field: json_or_text(value)}
        case "units" | "option" if "=" in given:
            name, value = given.split("=", 1)
            return {f"{option.name}.{name}": json_or_text(value)}
    if option.multiple:
        return {}
    with suppress(click.BadParameter):
        given = option.type(given)  # 1 and 1.0 are one value.
    return {option.name if option.name in PLAIN_FIELDS else option.opts[0]: given}


def _as_typed(option: click.Option, given: Any) -> str:
    if option.is_flag:
        return (option.opts if given else option.secondary_opts)[0]
    return command_line([option.opts[0], given])


def refuse_overwriting(values: Mapping[str, Any]) -> None:
    """Refuse a command, given its parameters' values, that would write to an input, or twice."""
    others = [v for name, v in values.items() if isinstance(v, Path) and name not in OUTPUTS]
    inputs = paths_of(values.get("data", ())) + paths_of(others)
    outputs = [Path(values[name]) for name in OUTPUTS if values.get(name)]
    if values.get("view") == "course":
        from logitcore.answers.learn import course

        outputs = course.paths(values["output"])
    for output in outputs:
        refuse_to_replace(output, inputs)

    printed = _standard_output()
    for path in inputs:
        if printed and identity(path) == printed:
            raise InputError(
                f"Standard output goes to {path}, which is read as an input. Send it elsewhere."
            )
    # Writing to /dev/stdout replaces nothing.
    files = [path for path in outputs if identity(path) and descriptor_of(path) is None]
    written = [(str(path), identity(path)) for path in files]
    for (one, file), (other, same) in combinations([*written, ("standard output", printed)], 2):
        if file == same:
            raise InputError(
                f"{one} and {other} are one file, so one of the two outputs would be lost. "
                "Give each its own."
            )


def _standard_output() -> tuple[int, int] | None:
    """The identity of the file that the shell sends standard output to, if it does."""
    try:
        return identity(sys.stdout.fileno())
    except (AttributeError, OSError, ValueError):  # It is closed, or held in memory.
        return None
