"""The `logitcore` command. Tables go to standard output as CSV, notes to standard error."""

import gc
import tomllib
from importlib import metadata
from typing import Any

import click

from logitcore.cli import console
from logitcore.cli.lazy_group import LazyGroup
from logitcore.errors import OUT_OF_MEMORY, InputError
from logitcore.locations import APP


class _Main(LazyGroup):
    """The top group, which turns an InputError into one message and a non-zero exit."""

    def main(self, *args: Any, **kwargs: Any) -> Any:
        gc.set_threshold(50_000)  # The usual 700 spends a tenth of the time on wide tables.
        console.spell_what_cannot_be_encoded()
        with console.telling_of_a_full_disk():
            return super().main(*args, **kwargs)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            from logitcore.cli.flags import in_flags  # It needs pandas, which `--help` does not.

            raise click.ClickException(in_flags(error)) from None
        except MemoryError:
            raise click.ClickException(OUT_OF_MEMORY) from None


def _version() -> str:
    project = APP.with_name("pyproject.toml")  # a checkout runs without being installed
    if project.exists():
        return tomllib.loads(project.read_text("utf-8"))["project"]["version"]
    try:
        return metadata.version("logitcore")
    except metadata.PackageNotFoundError:
        return "unknown"


@click.group(cls=_Main, package="logitcore.cli.commands", invoke_without_command=True)
@click.version_option(_version(), prog_name="logitcore", message="%(prog)s %(version)s")
@click.pass_context
def main(ctx: click.Context) -> None:
    """Turn weather forecasts into probabilities. Without a command, open the dashboard."""
    if ctx.invoked_subcommand is None:
        main.commands["app"].main([], standalone_mode=False)
