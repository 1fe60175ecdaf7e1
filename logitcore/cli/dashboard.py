"""The command that opens the dashboard."""

import os

import click

from logitcore.archives import load
from logitcore.locations import APP


@click.command()
@click.argument("data", required=False)
@click.option("--port", type=click.IntRange(1, 65535), help="By default 8501, or the next free.")
def app(data: str | None = None, port: int | None = None) -> None:
    """Open the dashboard, on DATA if given."""
    from streamlit.web.cli import main as streamlit  # slow to import, and only needed here

    if data:
        load(data)  # refuse here, not in the browser
        os.environ["LOGITCORE_OPEN"] = data
    streamlit.main(["run", str(APP), *(["--server.port", str(port)] if port else [])])
