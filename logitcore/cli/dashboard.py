"""The command that opens the dashboard."""

import json
import os
from functools import partial

import click

from logitcore.cli import reading
from logitcore.locations import APP


@click.command()
@partial(reading.data, required=False)
@click.option("--port", type=click.IntRange(1, 65535), help="By default 8501, or the next free.")
def app(data: reading.Data, port: int | None) -> None:
    """Open the dashboard, on DATA if given."""
    from streamlit.web.cli import main as streamlit  # slow to import, and only needed here

    if data.names:
        data.load()  # refuse here, not in the browser
        opening = {"names": data.names, "mapping": data.mapping.to_json()}
        os.environ["LOGITCORE_OPEN"] = json.dumps(opening)
    streamlit.main(["run", str(APP), *(["--server.port", str(port)] if port else [])])
