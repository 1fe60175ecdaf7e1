"""A model that turns the wrong way, a default that falls short, and several thresholds."""

import io
import json
import re
import shlex
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from numpy.testing import assert_allclose
from scipy.special import expit

import logitcore
from logitcore.archives import simulate
from logitcore.cli import main
from logitcore.models import saved

STORED = Path(__file__).parents[1] / "stored"
DASHBOARD = ("--inputs", "recommended", "--penalty", "lasso", "--mu", "auto")
TURNS = re.compile(r"turns the wrong way (above|below) (−?[\d.]+)")


def run(*words):
    result = CliRunner().invoke(main, [str(word) for word in words], catch_exceptions=False)
    assert result.exit_code == 0, result.stderr
    return result


def table_of(*words):
    return pd.read_csv(io.StringIO(run(*words).stdout))


def made_up(path, name, log_odds):
    """Forecasts from 0 to 20, and observations above 1 with these true log-odds."""
    rng = np.random.default_rng(0)
    x = rng.uniform(0, 20, 1200).round(2)
    obs = np.where(rng.random(len(x)) < expit(log_odds(x)), 2 + x / 2, 0.5)
    days = pd.date_range("2001-01-01", periods=len(x))
    pd.DataFrame({"date": days, "lead_h": 24, "obs": obs, f"{name}_h": x}).to_csv(path, index=False)
    return path


@pytest.mark.parametrize("below", [False, True])
@pytest.mark.parametrize(
    ("name", "log_odds", "side", "amount"),
    [
        ("prcp", lambda x: 2 - (x - 14) ** 2 / 30, "above", 14),
        ("t2m", lambda x: (x - 5) ** 2 / 25 - 2, "below", 5),
    ],
)
def test_a_turn_is_found_where_it_is_and_the_way_out_works(
    tmp_path, name, log_odds, side, amount, below
):
    data, model = made_up(tmp_path / "a.csv", name, log_odds), tmp_path / "m.json"
    fit = ["fit", data, "--inputs", "II", "--threshold", 1, "-o", model]
    fit += ["--below"] if below else []
    (warning,) = filter(TURNS.search, run(*fit).stderr.splitlines())
    found = TURNS.search(warning)
    assert warning.startswith("Warning: ") and found[1] == side
    assert float(found[2]) == pytest.approx(amount, abs=1.5)

    days = pd.date_range("2020-01-01", periods=3)
    pd.DataFrame({"date": days, f"{name}_h": [1, 10, 19]}).to_csv(tmp_path / "new.csv", index=False)
    beyond = "2020-01-03" if side == "above" else "2020-01-01"
    assert f"the model's turn: {beyond}. " in run("predict", model, tmp_path / "new.csv").stderr

    way_out = shlex.split(re.search("Use (.*) to settle", warning)[1])
    fit[2:4] = way_out if "--inputs" in way_out else [*fit[2:4], *way_out]
    assert not TURNS.search(run(*fit).stderr)


def test_a_file_without_ranges_names_the_rows_too(tmp_path):
    data = made_up(tmp_path / "a.csv", "prcp", lambda x: 2 - (x - 14) ** 2 / 30)
    run("fit", data, "--inputs", "II", "--threshold", 1, "-o", model := tmp_path / "m.json")
    model.write_text(re.sub('"(low|high)"', r'"no \1"', model.read_text("utf-8")), "utf-8")
    (tmp_path / "new.csv").write_text("date,prcp_h\n2020-01-01,3\n2020-01-02,\n2020-01-03,30\n")
    assert "turn: 2020-01-03. " in run("predict", model, tmp_path / "new.csv").stderr


def test_a_study_and_its_views_warn_once(tmp_path):
    data = made_up(tmp_path / "a.csv", "prcp", lambda x: 2 - (x - 14) ** 2 / 30)
    study = logitcore.Study(logitcore.load(data), inputs="II", threshold=1)
    (warning,) = filter(TURNS.search, study.notes)
    assert warning.startswith("Warning: ") and 'inputs="recommended"' in warning
    for view in ("explore", "importance", "verify", "what-if"):
        assert len(list(filter(TURNS.search, logitcore.show(study, view).warnings))) == 1


def test_another_variable_may_turn(tmp_path):
    data = made_up(tmp_path / "a.csv", "mslp", lambda x: 2 - (x - 14) ** 2 / 30)
    archive = replace(logitcore.load(data), observed="prcp")
    assert not any(map(TURNS.search, logitcore.Study(archive, inputs="II", threshold=1).notes))


def test_frankfurt_turns_and_falls_short_unless_the_advice_is_taken(real_data, tmp_path):
    fit = "fit", real_data / "airports/Frankfurt_2.csv", "-o", tmp_path / "m.json"

    def skill():
        return saved.from_json(fit[-1].read_bytes(), "")[0].promised.value

    said, default = run(*fit).stderr, skill()
    assert TURNS.search(said) and " ".join(DASHBOARD) in said
    assert "Warning" not in run(*fit, *DASHBOARD).stderr
    assert f"of {100 * default:.0f} % against {100 * skill():.0f} %" in said


@pytest.fixture(scope="module")
def rain(tmp_path_factory):
    table = simulate(days=300, leads=[24]).table.query("station == 'Fablehaven'")
    path = tmp_path_factory.mktemp("rain") / "rain.csv"
    table[["station", "date", "lead_h", "obs", "prcp_h", "prcp_c", "mslp_h"]].to_csv(
        path, index=False
    )
    return path


@pytest.mark.parametrize("side", [(), ("--below",)])
def test_several_thresholds_agree_with_the_forecast_and_never_cross(rain, tmp_path, side):
    asked = ("--threshold", 1, "--threshold", 30, "--threshold", 1.2, *side)
    week = run("forecast", rain, "--day", "2001-10-01", *asked)
    end = re.search(r"Trained on days up to (\S+)\.", week.stderr)[1]
    model = tmp_path / "m.json"
    said = run("fit", rain, *asked, *DASHBOARD, "--end", end, "-o", model).stderr
    assert "30 mm, so it has no model of its own" in said
    assert json.loads(model.read_text("utf-8"))["version"] == 4

    found = table_of("predict", model, rain)
    assert list(found) == ["station", "date", "lead_h", "probability", "threshold"]
    chances = found.pivot(index="date", columns="threshold", values="probability")
    assert chances.shape == (300, 3)
    assert (np.diff(chances) * (-1 if side else 1) <= 0).all()
    shown = pd.read_csv(io.StringIO(week.stdout))
    assert_allclose(chances.loc[shown["date"][0]], shown["probability"], atol=6e-5)

    blank = table_of("template", model)
    assert len(blank) == 1
    filled = pd.concat([blank.fillna({"mslp_h": 1010}).fillna(2), blank.assign(date="2000-01-01")])
    filled.fillna({"mslp_h": 1010}).to_csv(tmp_path / "new.csv", index=False)
    assert table_of("predict", model, tmp_path / "new.csv")["probability"].count() == 3


def test_a_threshold_given_twice_is_one(rain, tmp_path):
    for count in (1, 2):
        run("fit", rain, "--inputs", "I", *["--threshold", 1] * count, "-o", tmp_path / f"{count}")
    assert (tmp_path / "1").read_bytes() == (tmp_path / "2").read_bytes()


def test_a_stored_file_of_several_thresholds_predicts_as_documented(tmp_path):
    file = STORED / "thresholds-v4.json"  # never change or remove
    (tmp_path / "new.csv").write_text("date,prcp_h\n2020-01-01,3\n")
    common, rare = json.loads(file.read_text("utf-8"))["models"]

    def log_odds(entry):
        (item,) = entry["inputs"]
        return entry["intercept"] + item["coef"] * (3 - item["mean"]) / item["scale"]

    stand_in, others = rare["stand_in"], json.loads(file.read_text("utf-8"))["supporting"]
    threshold = stand_in["source"]["threshold"]
    (source,) = (one for one in [common, *others] if one["event"]["threshold"] == threshold)
    by_hand = expit([log_odds(common), log_odds(source) + stand_in["shift"]])
    assert_allclose(table_of("predict", file, tmp_path / "new.csv")["probability"], by_hand)

    damaged = file.read_bytes().replace(b'"supporting"', b'"other"')
    with pytest.raises(logitcore.InputError, match=r"the model for the threshold .* is missing"):
        saved.from_json(damaged, "The file")
