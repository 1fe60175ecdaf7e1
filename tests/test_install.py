"""The wheel and the Makefile's guard, as a new user meets them."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def python(*arguments: str | Path, cwd: Path, **env: str) -> subprocess.CompletedProcess[str]:
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=cwd, env=os.environ | env, capture_output=True, text=True)


def test_the_wheel_has_one_top_level_name_and_the_whole_dashboard(wheel):
    with zipfile.ZipFile(wheel) as contents:
        names = set(contents.namelist())
    assert {name.split("/")[0] for name in names if ".dist-info/" not in name} == {"logitcore"}
    assert not [name for name in names if "__pycache__" in name]
    pages = [path for path in ROOT.glob("pages/**/*") if path.suffix in {".py", ".js", ".css"}]
    needed = [ROOT / "app.py", ROOT / ".streamlit/config.toml", ROOT / "data/catalogue.toml"]
    for path in needed + pages:
        assert f"logitcore/dashboard/{path.relative_to(ROOT).as_posix()}" in names


def test_the_wheel_declares_the_command_and_the_requirements(installed):
    (info,) = installed.glob("logitcore-*.dist-info")
    assert "logitcore = logitcore.cli:main" in (info / "entry_points.txt").read_text()
    metadata = (info / "METADATA").read_text("utf-8")
    for requirement in (ROOT / "requirements.txt").read_text().split():
        assert f"Requires-Dist: {requirement}\n" in metadata


def test_an_install_works_from_an_empty_folder(installed, tmp_path):
    script = (
        "import json; from logitcore import archives, locations as at;"
        "print(json.dumps([str(at.APP), str(at.DATA), archives.load('simulated').stations]))"
    )
    done = python("-c", script, cwd=tmp_path, PYTHONPATH=str(installed))
    assert done.returncode == 0, done.stderr
    app, data, stations = json.loads(done.stdout)
    assert Path(app).is_file() and Path(app).is_relative_to(installed.resolve())
    assert Path(data).is_dir() and Path(data).is_relative_to(installed.resolve())
    assert len(stations) == 3


@pytest.mark.parametrize(
    ("view", "output", "first"), [("report", "a.html", "a.html"), ("course", "b", "b/index.html")]
)
def test_an_install_exports_from_an_empty_folder(installed, tmp_path, view, output, first):
    data = ["simulated", "--station", "Mockford", "--lead", "48", "--end", "2002-12-31"]
    command = [installed / "bin/logitcore", "export", *data, "--view", view, "-o", output]
    done = python(*command, cwd=tmp_path, PYTHONPATH=str(installed))
    assert done.returncode == 0, done.stderr
    assert "Simulated data" in (tmp_path / first).read_text("utf-8")
    assert any(
        'data-figure="scene"' in page.read_text("utf-8") for page in tmp_path.rglob("*.html")
    )


@pytest.mark.skipif(not shutil.which("make"), reason="needs make")
def test_make_refuses_an_old_python(tmp_path):
    old = tmp_path / "python3.9"
    old.write_text('#!/bin/sh\n[ "$1" = --version ] && echo Python 3.9.2\n')
    old.chmod(0o755)
    command = ["make", "run", f"PYTHON={old}", f"VENV={tmp_path / 'venv'}"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode != 0
    assert "needs Python 3.11 or later" in done.stderr and "3.9.2" in done.stderr
    assert not (tmp_path / "venv").exists()
