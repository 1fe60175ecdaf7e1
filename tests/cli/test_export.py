"""`logitcore export` writes what `logitcore.show` displays."""

import inspect
import shlex

import pytest
from click.testing import CliRunner

from logitcore import Study, show
from logitcore.cli import main

SMALL = "--station Mockford --lead 48 --end 2001-12-31"


@pytest.fixture
def export(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(words):
        output = "" if " -o " in words else "-o out"
        line = f"export simulated {output} {words}"
        return CliRunner().invoke(main, shlex.split(line), catch_exceptions=False)

    return run


def test_it_takes_every_choice_of_a_study():
    flags = {option.name for option in main.commands["export"].params}
    assert set(inspect.signature(Study).parameters) - flags == {"archive", "groups"}
    assert "group" in flags  # one group at a time


@pytest.mark.parametrize(
    ("words", "choices", "options"),
    [
        ("", {}, {}),
        (
            "--inputs II --penalty ridge --mu 0.4 --threshold 2 --below --months 4,5,6,7,8,9 "
            "--start 2001-04-20 --only prcp --without prcp_h_sq --bare",
            {"inputs": "II", "penalty": "ridge", "mu": 0.4, "threshold": 2, "below": True}
            | {"months": range(4, 10), "start": "2001-04-20"}
            | {"only": "prcp", "without": "prcp_h_sq"},
            {"bare": True},
        ),
        (
            "--inputs I --view forecast --option day=2003-06-20 --option thresholds=[1,5]",
            {"inputs": "I"},
            {"view": "forecast", "day": "2003-06-20", "thresholds": [1, 5]},
        ),
    ],
)
def test_the_file_is_the_view_of_the_same_study(
    export, tmp_path, simulated, words, choices, options
):
    result = export(f"{SMALL} {words}")
    assert result.exit_code == 0 and not result.stdout, result.stderr
    study = Study(simulated, "Mockford", 48, end="2001-12-31", **choices)
    assert (tmp_path / "out").read_text("utf-8") == show(study, **options).to_html()


def test_a_warning_is_printed_once_and_last(export, tmp_path):
    lines = export(f"{SMALL} --inputs I --threshold 15").stderr.splitlines()
    warned = [line.startswith("Warning: ") for line in lines]
    assert any(warned) and warned == sorted(warned) and len(set(lines)) == len(lines)
    assert sum("only" in line.lower() for line in lines if line.startswith("Warning")) == 1
    assert 'class="doc-warning"' in (tmp_path / "out").read_text("utf-8")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--lead 48", "there are 3. Give --station once, with one of"),
        ("--station Mockford --lead 24 --lead 48", "Give --lead once, with one of 24"),
        ("--station Mockford --lead 7", "There is no lead time of 7 h"),
        (f"{SMALL} --option brier", "needs a name and a value"),
        (f"{SMALL} --option colour=red", "The view explore has no option 'colour'"),
        (f"{SMALL} --view course --option a=1", "The course has no options"),
        (f"{SMALL} --inputs I -o nowhere/out", "Could not write nowhere/out"),
    ],
)
def test_a_refusal_is_one_message_and_leaves_no_file(export, tmp_path, words, message):
    result = export(words)
    assert result.exit_code == 1 and message in result.stderr.splitlines()[-1]
    assert not list(tmp_path.iterdir())
