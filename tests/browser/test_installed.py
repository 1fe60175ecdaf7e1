import os
import socket
import subprocess
from urllib.parse import urlsplit

import pytest

from logitcore.archives.reading import EXAMPLES


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_install_runs_from_an_empty_folder(
    request, new_server, visit, install, tmp_path, source
):
    root = request.config.rootpath
    site = (
        request.getfixturevalue("installed")
        if source == "wheel"
        else install(f"git+{root.as_uri()}")
    )
    command, folder = site / "bin/logitcore", site / "logitcore/dashboard/data"
    wide, new = (
        next(folder.rglob(path.name))
        for word in ("wide", "new")
        for path, _ in EXAMPLES
        if word in path.name
    )

    def run(*words):
        environment = os.environ | {"PYTHONPATH": str(site)}
        return subprocess.check_output([command, *words], cwd=tmp_path, env=environment, text=True)

    run("fit", wide, "--inputs", "root", "-o", "model.json")
    header, first, *_ = run("predict", "model.json", new).splitlines()
    assert header == "station,date,lead_h,probability"
    assert 0 < float(first.rpartition(",")[2]) < 1

    address = new_server(
        launcher=[command, "app", wide, "--port"], cwd=tmp_path, PYTHONPATH=str(site)
    )
    tab = visit(address)
    tab.shows("inputs remain")
    tab.shows("Simulated data")
    # A server on all interfaces would answer on the rest of the loopback range too.
    with pytest.raises(OSError):
        socket.create_connection(("127.0.0.2", urlsplit(address).port), timeout=2).close()
