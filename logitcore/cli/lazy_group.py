"""A click group that imports a command only when it is run, so that `--help` needs no NumPy."""

import ast
import inspect
import pkgutil
from collections import UserDict
from collections.abc import Callable
from functools import wraps
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import click


class LazyGroup(click.Group):
    """The group whose commands are the modules of `package`.

    A module `open_meteo` defines the click command `open_meteo`, which is typed `open-meteo`.
    The module's docstring is the command's help, and its first line stands in the group's list.
    On a terminal, each shows a clock whenever it keeps its user waiting. None starts if it would
    overwrite an input, or drop the value of a repeated option.
    """

    def __init__(self, *args: Any, package: str, **kwargs: Any) -> None:
        self._table = _CommandTable(package)
        kwargs["commands"] = self._table
        super().__init__(*args, **kwargs)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        from logitcore.cli.guards import refuse_repeats  # `--help` need not wait for pandas

        name, command, words = super().resolve_command(ctx, args)
        if command and not ctx.resilient_parsing:
            refuse_repeats(command, words)
        return name, command, words

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl([(n, self._table.summary(n)) for n in self.list_commands(ctx)])


class _CommandTable(UserDict):
    """Commands by name. One that is not imported yet is held as the name of its module."""

    def __init__(self, package: str) -> None:
        modules = pkgutil.iter_modules(import_module(package).__path__)
        super().__init__({m.name.replace("_", "-"): f"{package}.{m.name}" for m in modules})

    def __getitem__(self, name: str) -> click.Command:
        if isinstance(self.data[name], str):
            module = import_module(self.data[name])
            command = getattr(module, name.replace("-", "_"))
            command.help = inspect.getdoc(module)
            command.callback = command.callback and _guarded(command.callback)
            self.data[name] = command
        return self.data[name]

    def summary(self, name: str) -> str:
        """The first line of a command's help, found without importing it."""
        entry = self.data[name]
        text = _docstring(entry) if isinstance(entry, str) else entry.help
        return (text or "").partition("\n")[0]


def _guarded(callback: Callable[..., Any]) -> Callable[..., Any]:
    """A command's function, run under a clock once its outputs are known to replace no input."""
    from logitcore.cli.clock import ticking  # `--help` need not wait for tqdm
    from logitcore.cli.guards import refuse_overwriting

    @wraps(callback)
    def guarded(**values: Any) -> Any:
        with ticking("Working"):
            refuse_overwriting(values)
            return callback(**values)

    return guarded


def _docstring(module: str) -> str | None:
    spec = find_spec(module)
    assert spec and spec.origin
    return ast.get_docstring(ast.parse(Path(spec.origin).read_bytes()))
