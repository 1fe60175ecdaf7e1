import socket
from urllib.parse import urlsplit

import pytest


def test_the_command_runs_the_dashboard_from_any_folder(new_server, visit, installed, tmp_path):
    launcher = [installed / "bin/logitcore", "app", "simulated", "--port"]
    address = new_server(launcher=launcher, cwd=tmp_path, PYTHONPATH=str(installed))
    visit(address).shows("of 17 inputs remain")
    # A server on all interfaces would answer on the rest of the loopback range too.
    with pytest.raises(OSError):
        socket.create_connection(("127.0.0.2", urlsplit(address).port), timeout=2).close()
