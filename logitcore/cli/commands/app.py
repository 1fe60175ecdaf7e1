"""Open the dashboard, on DATA if given."""

import json
import os
import socket
from functools import partial
from ipaddress import ip_address

import click

from logitcore.cli import clock, reading
from logitcore.cli.output import note
from logitcore.errors import InputError
from logitcore.locations import APP

WARNING = (
    "Warning: anyone who can reach this address can use the dashboard, see the data that it opens "
    "and keep this machine busy. There is no password and no encryption."
)


@click.command()
@partial(reading.data, required=False)
@click.option("--port", type=click.IntRange(1, 65535), help="By default 8501, or the next free.")
@click.option(
    "--address",
    envvar="STREAMLIT_SERVER_ADDRESS",
    help="By default 127.0.0.1: this machine only. 0.0.0.0 serves a class, and anyone else who "
    "can reach this machine.",
)
def app(data: reading.Data, port: int | None, address: str | None) -> None:
    from streamlit import net_util  # slow to import, and only needed here
    from streamlit.web.cli import main as streamlit

    if data.names:
        data.load()  # refuse here, not in the browser
        opening = {"names": data.names, "mapping": data.mapping.to_json()}
        os.environ["LOGITCORE_OPEN"] = json.dumps(opening)
    settings = ["--server.port", str(port)] if port else []
    if address is not None:
        settings += _listening_on(address)
    # Streamlit would ask an outside service for this machine's public address, and has no switch.
    net_util.get_external_ip = lambda: None  # type: ignore[assignment]
    with clock.hidden():
        streamlit.main(["run", str(APP), *settings])


def _listening_on(address: str) -> list[str]:
    if ip_address(_own_number(address)).is_loopback:
        hosts = ["localhost", "127.0.0.1", "::1", address]
    else:
        note(WARNING)
        hosts = ["*"]  # a class may know this machine by any name
    if os.environ.get("STREAMLIT_SERVER_ALLOWED_HOSTS"):
        hosts = []  # the user's own list stands
    return ["--server.address", address, *(f"--server.allowedHosts={host}" for host in hosts)]


def _own_number(address: str) -> str:
    """The IP address that a server would listen on, if this machine has it."""
    try:
        with socket.socket(socket.AF_INET6 if ":" in address else socket.AF_INET) as probe:
            if address:  # an empty one would mean every network
                probe.bind((address, 0))
                return probe.getsockname()[0]
    except (OSError, TypeError, UnicodeError):
        pass
    raise InputError(
        f"--address {address!r} is not an address of this machine. Give one without http:// or "
        "a port, or 0.0.0.0 for all of them."
    )
