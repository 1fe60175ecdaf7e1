"""CI runs each test once, and the quick ones on the newest Python too. It allows no skip."""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
EVERY_KIND = {
    "tests/test_kinds.py": """
import pytest
def test_quick(): pass
@pytest.mark.slow
def test_monte_carlo(): pass
def test_install(installed): pass
@pytest.mark.browser
def test_marked_as_browser(): pass
""",
    "tests/browser/test_pages.py": """
def test_page(): pass
def test_installed_page(install): pass
""",
}


def script(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)
    return str(path)


def project(folder, files):
    """These test files, under this project's settings and shared fixtures."""
    shared = {name: (ROOT / name).read_text() for name in ("pyproject.toml", "tests/conftest.py")}
    for name, text in (shared | files).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


def run_pytest(folder, *arguments, **environment):
    settings = os.environ | {"PYTHONPATH": str(ROOT), "PYTEST_ADDOPTS": ""} | environment
    command = [sys.executable, "-m", "pytest", *arguments]
    return subprocess.run(command, cwd=folder, env=settings, capture_output=True, text=True)


def pytest_calls_of_ci(folder):
    """For each environment, the arguments of each call. Make only prints what it would do."""
    newer = script(folder / "python", "echo 3.99")
    script(folder / ".ci/newer-python", f"echo {shlex.quote(newer)}")
    dry_run = shlex.join([shutil.which("make"), "--dry-run", "-C", str(ROOT)])
    script(folder / "bin/make", f'{dry_run} "$@"')
    script(folder / "bin/apt-get", "true")
    run = shutil.copy(ROOT / ".ci/run", folder / ".ci")
    path = f"{folder / 'bin'}{os.pathsep}{os.environ['PATH']}"
    calls = {}
    for line in subprocess.check_output([run], env={"PATH": path}, text=True).splitlines():
        venv, found, arguments = line.partition("/bin/python -m pytest ")
        if found:
            calls.setdefault(venv, []).append(shlex.split(arguments))
    return calls


@pytest.mark.skipif(not shutil.which("make"), reason="needs make")
@pytest.mark.slow
def test_ci_runs_every_kind_of_test_once(tmp_path):
    calls = pytest_calls_of_ci(tmp_path / "ci")
    folder = project(tmp_path / "project", EVERY_KIND)

    def selected(arguments):
        lines = run_pytest(folder, "--collect-only", "-q", *arguments).stdout.splitlines()
        return {line.partition("::test_")[2] for line in lines if "::test_" in line}

    assert [selected(arguments) for arguments in calls[".venv"]] == [
        {"quick"},
        {"monte_carlo", "install"},
        {"marked_as_browser", "page", "installed_page"},
    ]
    assert calls[".venv-3.99"] == calls[".venv"][:1]


@pytest.mark.parametrize(("ci", "workers", "status"), [("true", 0, 1), ("true", 1, 1), ("", 0, 0)])
@pytest.mark.slow
def test_a_skip_fails_the_run_only_in_ci(tmp_path, ci, workers, status):
    folder = project(tmp_path, {"tests/test_real.py": "def test_real(real_data): pass"})
    done = run_pytest(folder, f"--numprocesses={workers}", CI=ci, LOGITCORE_DATA="")
    assert done.returncode == status, done.stdout
    assert "set LOGITCORE_DATA" in done.stdout and "1 skipped" in done.stdout


def test_the_newest_python_that_runs_is_found(tmp_path):
    def newer_than(default):
        command = [shutil.which("bash"), ROOT / ".ci/newer-python", default]
        places = {"PATH": str(tmp_path / "bin"), "PYENV_ROOT": str(tmp_path / "pyenv")}
        return subprocess.check_output(command, env=os.environ | places, text=True).strip()

    default = script(tmp_path / "bin/python3", f"echo {0x030B07F0}")
    script(tmp_path / "bin/python3.9", f"echo {0x030912F0}")
    script(tmp_path / "bin/python3.15", "echo 'pyenv: command not found'; exit 127")
    assert newer_than(default) == ""
    on_path = script(tmp_path / "bin/python3.12", f"echo {0x030C01F0}")
    assert newer_than(default) == on_path
    in_pyenv = script(tmp_path / "pyenv/versions/3.13.0/bin/python3", f"echo {0x030D00F0}")
    assert newer_than(default) == in_pyenv
