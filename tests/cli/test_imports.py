"""Which modules the command imports. `benchmarks/startup.py` has the times."""

import json
import subprocess
import sys

import click
import pytest
from click.testing import CliRunner

from logitcore.cli import main
from logitcore.cli.lazy_group import LazyGroup
from logitcore.locations import DATA

SCRIPT = """
import json, sys
from click.testing import CliRunner
from logitcore.cli import main

for words in json.loads(sys.argv[1]):
    result = CliRunner().invoke(main, words, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    print(json.dumps(list(sys.modules)))
"""
# For other formats, the network, other processes, the dashboard and the estimators.
OPTIONAL = {
    *("xarray", "h5py", "rdata", "python_calamine", "requests", "joblib", "distributed"),
    *("streamlit", "plotly", "sklearn", "scipy.stats", "scipy.interpolate"),
}


@pytest.fixture(scope="module")
def imported(tmp_path_factory):
    """What is imported after each of some commands, run in one new process, lightest first."""
    model = str(tmp_path_factory.mktemp("imports") / "model.json")
    data = [str(DATA / "wide.csv"), "--lead", "24"]
    small = [*data, "--inputs", "I"]
    runs = [
        ["--help"],
        ["--version"],
        ["fetch", "--help"],
        ["app", "--help"],
        ["describe", *data],
        ["lasso", *small],
        ["fit", *small, "-o", model],
        ["predict", model, *data],
        ["skill", *small],
        ["importance", *small],
        ["verify", *small],
        ["forecast", data[0], "--inputs", "I", "--threshold", "1"],
    ]
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT, json.dumps(runs)], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    lines = done.stdout.splitlines()
    return {words[0]: set(json.loads(line)) for words, line in zip(runs, lines, strict=True)}


def test_help_and_version_import_no_numerical_library(imported):
    assert not imported["--version"] & {"numpy", "pandas", "scipy", "logitcore.archives"}


def test_commands_that_fit_nothing_import_no_solver(imported):
    assert not imported["app"] & {"scipy", "logitcore.fitting", "logitcore.studies"}


def test_a_command_imports_no_other_command(imported):
    so_far = set()
    for name, modules in imported.items():
        so_far |= {name} & set(main.commands)
        found = {m.split(".", 3)[3] for m in modules if m.startswith("logitcore.cli.commands.")}
        assert found == so_far


def test_a_command_imports_no_other_commands_study(imported):
    studies = {f"logitcore.studies.{name}" for name in ("importance", "verification", "forecast")}
    assert not imported["skill"] & {*studies, "scipy.cluster"}
    assert studies <= imported["forecast"]


def test_work_on_a_csv_file_imports_no_optional_library(imported):
    assert not imported["forecast"] & OPTIONAL


def test_a_new_module_is_a_new_command(tmp_path, monkeypatch):
    (tmp_path / "toy_commands").mkdir()
    (tmp_path / "toy_commands/__init__.py").touch()
    (tmp_path / "toy_commands/say_hi.py").write_text(
        '"""Greet.\n\nAt length."""\nimport click\n@click.command()\ndef say_hi(): print("hi")\n'
    )
    monkeypatch.syspath_prepend(tmp_path)
    group = LazyGroup("toy", package="toy_commands")

    def output(*words):
        return CliRunner().invoke(group, words).output

    assert "say-hi  Greet.\n" in output("--help")
    assert "Did you mean 'say-hi'" in output("say-ho")
    assert "toy_commands.say_hi" not in sys.modules
    assert output("say-hi") == "hi\n"
    assert "At length." in output("say-hi", "--help")
    assert isinstance(group.commands["say-hi"], click.Command)
