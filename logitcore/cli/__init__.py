"""The `logitcore` command. Tables go to standard output as CSV, notes to standard error."""

from typing import Any

import click

from logitcore.cli import data, fetch, models, studies
from logitcore.cli.dashboard import app
from logitcore.errors import InputError


class _Refusing(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            raise click.ClickException(str(error)) from None


@click.group(cls=_Refusing, invoke_without_command=True)
@click.pass_context
def main(ctx: click.Context) -> None:
    """Turn weather forecasts into probabilities. Without a command, open the dashboard."""
    if ctx.invoked_subcommand is None:
        app.main([], standalone_mode=False)


for command in (
    app,
    data.describe,
    fetch.fetch,
    studies.skill,
    studies.lasso,
    models.fit,
    models.predict,
):
    main.add_command(command)
