"""A fit's own warnings are `Warning:` lines, after the notes, and each is told once."""

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import logitcore
from logitcore.cli import main

FITTING = ["describe", "fit", "lasso", "skill", "verify"]


@pytest.fixture(autouse=True)
def _in_a_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


def rain(days=150):
    """Simulated rain with its forecasts at two leads. The second lead lacks a day."""
    weather, *errors = np.random.default_rng(1).normal(size=(3, days))
    obs, *forecasts = (
        (5 * x.clip(0) ** 1.5).round(1) for x in (weather, *(weather + 0.5 * e for e in errors))
    )
    both = pd.DataFrame({"station": "Ayton", "date": pd.date_range("2020-01-01", periods=days)})
    leads = [
        both.assign(lead_h=h, obs=obs, prcp_h=f) for h, f in zip((24, 48), forecasts, strict=True)
    ]
    return pd.concat(leads).iloc[:-1]


def told(command, table, *options):
    """The notes and the warnings of a command, which must come in that order."""
    table.to_csv("data.csv", index=False)
    output = ["-o", "model.json"] * (command == "fit")
    result = CliRunner().invoke(main, [command, "data.csv", *output, *map(str, options)])
    assert result.exit_code == 0, result.stderr
    lines = result.stderr.splitlines()
    warnings = [line for line in lines if line.startswith("Warning: ")]
    notes = lines[: len(lines) - len(warnings)]
    assert notes + warnings == lines
    return " ".join(notes), warnings


@pytest.mark.parametrize("command", FITTING)
def test_too_few_events_are_one_warning_for_both_leads(command):
    table = rain()
    sixth_wettest = table.query("lead_h == 24")["obs"].nlargest(6).iloc[-1]
    no_squares = ["--inputs", "recommended"] if command == "fit" else []  # or it warns of a turn
    notes, (warning,) = told(command, table, "--threshold", sixth_wettest, *no_squares)
    assert warning.startswith("Warning: Ayton, 24 h: Only 5 of 150 days have the event")
    assert warning.endswith("Likewise at Ayton, 48 h.") and "too few to tell" not in notes


@pytest.mark.parametrize(
    "command", [*FITTING, "importance", "contributions", "shortlist", "forecast"]
)
def test_an_input_that_splits_the_days_is_one_warning(command):
    table = rain()
    table["tip"] = (table["obs"] > 3) + np.random.default_rng(2).uniform(0, 0.9, len(table))
    inputs = ["--inputs", "all"] * (command != "describe")
    notes, warnings = told(command, table, "--threshold", 3, *inputs)
    assert sum("gives the outcome away" in line for line in warnings) == 1
    assert "outcome away" not in notes and not any("separable" in line for line in warnings)


def test_a_leak_that_the_reader_found_is_not_told_again():
    notes, warnings = told("fit", rain().assign(copy=lambda t: 2 * t["obs"]), "--inputs", "all")
    assert len(warnings) == 1 and "copy" in warnings[0] and "outcome away" not in notes


def test_inputs_that_separate_only_together_are_a_warning():
    a, b = np.random.default_rng(3).normal(size=(2, 120))
    notes, (warning,) = told("lasso", pd.DataFrame({"a": a, "b": b, "outcome": 1 * (a > b)}))
    assert "The data are separable" in warning and "separable" not in notes


def test_sound_data_draws_none_and_a_study_marks_its_own():
    assert not told("fit", rain(), "--inputs", "recommended")[1]
    # The squares of `fit`'s own default fold back on the wettest day, and that is worth a warning.
    assert "Warning: Ayton, 24 h: One day, 2020-02-03," in " ".join(told("fit", rain())[1])
    notes = logitcore.Study(logitcore.load(rain()), lead=24, threshold=12).notes
    assert notes[-1].startswith("Warning: Only") and sum("too few" in n for n in notes) == 1
