import os
import shutil
import socket
import subprocess
from urllib.parse import urlsplit

import pytest


def repository(root, folder):
    """The working tree as a repository, so that uncommitted changes are tested too."""
    generated = shutil.ignore_patterns(".git", ".venv*", ".*_cache", "node_modules")
    shutil.copytree(root, folder, ignore=generated)
    git = ["git", "-c", "user.name=logitcore", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    for words in (["init", "-q"], ["add", "."], ["commit", "-qm", "The working tree"]):
        subprocess.run([*git, *words], cwd=folder, check=True)
    return f"git+{folder.as_uri()}"


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_install_runs_from_an_empty_folder(
    request, new_server, visit, install, tmp_path, tmp_path_factory, source
):
    if source == "wheel":
        site = request.getfixturevalue("installed")
    else:
        site = install(repository(request.config.rootpath, tmp_path_factory.mktemp("git") / "copy"))
    command, folder = site / "bin/logitcore", site / "logitcore/dashboard/data"
    wide, new = folder / "wide.csv", folder / "new-forecasts.csv"

    def run(*words):
        environment = os.environ | {"PYTHONPATH": str(site)}
        return subprocess.check_output([command, *words], cwd=tmp_path, env=environment, text=True)

    run("fit", wide, "--inputs", "root", "-o", "model.json")
    header, first, *_ = run("predict", "model.json", new).splitlines()
    assert header == "station,date,lead_h,probability"
    assert 0 < float(first.rpartition(",")[2]) < 1

    address = new_server(
        [command, "app", wide], cwd=tmp_path, port_option="--port", PYTHONPATH=str(site)
    )
    tab = visit(address)
    tab.shows("inputs remain")
    tab.shows("Simulated data")
    # A server on all interfaces would answer on the rest of the loopback range too.
    with pytest.raises(OSError):
        socket.create_connection(("127.0.0.2", urlsplit(address).port), timeout=2).close()
