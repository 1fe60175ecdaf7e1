"""Saving, predicting, and running over a network, through the command."""

import io
import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from distributed import LocalCluster
from numpy.testing import assert_allclose

from logitcore import InputError
from logitcore.archives import load, simulate
from logitcore.cli import main
from logitcore.disk import write_atomically
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Event, Setup
from logitcore.models import saved
from logitcore.models.model import Model
from logitcore.validation.tuning import Tuning

VERSION_1 = Path(__file__).parents[1] / "stored" / "model-v1.json"  # never change or remove


def run(*words, status=0):
    result = CliRunner().invoke(main, [str(word) for word in words], catch_exceptions=False)
    assert result.exit_code == status, result.stderr
    return result


def table_of(result):
    return pd.read_csv(io.StringIO(result.stdout), dtype={"station": str})


@pytest.fixture(scope="module")
def rows():
    archive = simulate(days=200, leads=[24, 48])
    kept = [name for name in archive.forecasts if len(name.rpartition("_")[2]) <= 2]
    return archive.table[["station", "date", "lead_h", "obs", *kept]]


@pytest.fixture
def network(rows, tmp_path):
    """Three stations, of which Mockford never has rain."""
    rows.assign(obs=rows["obs"].where(rows["station"] != "Mockford", 0)).to_csv(
        tmp_path / "net.csv", index=False
    )
    return tmp_path / "net.csv"


@pytest.mark.parametrize(
    ("penalty", "mu"), [("ridge", "loo"), ("lasso", 1.5), ("lasso", 0), ("ridge", 0)]
)
def test_predictions_are_those_of_before_saving(rows, network, tmp_path, penalty, mu):
    model, new = tmp_path / "model.json", tmp_path / "new.csv"
    fitted = run(
        "fit", network, "--inputs", "summary", "--penalty", penalty, "--mu", mu, "-o", model
    )
    assert "Left out: Mockford, 24 h has rain above 0 mm on 0 of 200 days" in fitted.stderr
    rows.drop(columns="obs").to_csv(new, index=False)
    predicted = run("predict", model, new)
    found = table_of(predicted)
    assert list(found) == ["station", "date", "lead_h", "probability"]
    assert "no model for Mockford" in predicted.stderr
    cases = select_cases(load(str(network)), Setup("Fablehaven", 48))
    before = Model.of(cases, Tuning(penalty, mu)).predict(cases.rows)
    assert_allclose(
        found.query("station == 'Fablehaven' and lead_h == 48")["probability"], before, atol=1e-7
    )


def test_a_forecast_beyond_the_training_data_draws_a_warning(rows, network, tmp_path):
    model, new = tmp_path / "model.json", tmp_path / "new.csv"
    run("fit", network, "--inputs", "II", "--station", "Fablehaven", "--lead", 24, "-o", model)
    assert "Warning" not in run("predict", model, network).stderr
    days = rows.query("station == 'Fablehaven' and lead_h == 24")
    days[:3].assign(prcp_h=[1, days["prcp_h"].max() + 1, 90]).to_csv(new, index=False)
    assert (
        "Warning: 2 of 3 rows for Fablehaven, 24 h, first on 2001-01-02, lie outside the range of "
        "the training data (Rain, high resolution)" in run("predict", model, new).stderr
    )


def test_a_version_1_file_still_predicts(tmp_path):
    day = {"prcp_h": 2.0, "prcp_e1": 1.0, "prcp_e2": 4.0, "prcp_e3": 9.0}
    pd.DataFrame([{"date": "1970-01-01", **day}]).to_csv(tmp_path / "tomorrow.csv", index=False)
    (found,) = table_of(run("predict", VERSION_1, tmp_path / "tomorrow.csv")).itertuples()
    (stored,) = json.loads(VERSION_1.read_text("utf-8"))["models"]
    by_hand = {
        "season_cos": 1,
        "season_sin": 0,
        "prcp_h": 2,
        "prcp_h_root": 2**0.5,
        "prcp_mean": 14 / 3,
        "prcp_mean_root": 2,
    }
    log_odds = stored["intercept"]
    for item in stored["inputs"]:
        value = by_hand[item["name"].removesuffix("_sq")]
        value = (value - item["centre"]) ** 2 if item["transform"] == "squared" else value
        log_odds += item["coef"] * (value - item["mean"]) / item["scale"]
    assert (found.station, found.lead_h) == ("Fablehaven", 48)
    assert found.probability == pytest.approx(1 / (1 + np.exp(-log_odds)), abs=1e-12)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text.replace('"version": 1', '"version": 5'), "version 5.*Upgrade"),
        (lambda text: text[:300], "not whole JSON"),
        (lambda text: "[]", "not a logitcore model"),
        (lambda text: text.replace('"coef"', '"c"'), "'coef' is missing"),
        (lambda text: text.replace('"intercept": ', '"intercept": NaN, "x": '), "nan stands where"),
        (lambda text: text.replace('"root"', '"log"'), "unknown product or transform"),
    ],
)
def test_a_model_that_cannot_be_read(damage, message):
    with pytest.raises(InputError, match=message):
        saved.from_json(damage(VERSION_1.read_text("utf-8")).encode(), "model.json")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b'"below": false', b'"below": "false"', "true or false"),
        (b'"lead_h": 48', b'"lead_h": 48.5', "whole hours"),
        (b'"version": 1', b'"version": "1"', "version is '1'"),
        (b"Fablehaven", "Zürich".encode("cp1252"), "not UTF-8"),
    ],
)
def test_an_edited_model_is_not_misread(old, new, message):
    with pytest.raises(InputError, match=message):
        saved.from_json(VERSION_1.read_bytes().replace(old, new), "model.json")


def test_missing_inputs_are_named_and_never_guessed(tmp_path):
    new = tmp_path / "new.csv"
    new.write_text("date,prcp_e1,prcp_e2,prcp_e3\n2020-01-01,1,2,3\n")
    assert "needs prcp_h" in run("predict", VERSION_1, new, status=1).stderr
    new.write_text("date,prcp_h,prcp_e1,prcp_e2,prcp_e3\n2020-01-01,,1,2,3\n2020-01-02,1,1,,3\n")
    result = run("predict", VERSION_1, new)
    assert table_of(result)["probability"].isna().tolist() == [True, False]
    assert "1 of 2 rows lack an input" in result.stderr


def test_another_stations_model_is_not_applied(real_data, tmp_path):
    run("fit", real_data / "airports/Zurich_3.csv", "--inputs", "I", "-o", tmp_path / "m.json")
    result = run("predict", tmp_path / "m.json", real_data / "airports/London_1.csv", status=1)
    assert "is for Zurich, 72 h, but the data is for London, 24 h" in result.stderr


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    target = tmp_path / "model.json"
    target.write_text("old")

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        write_atomically(target, "new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("model.json", "old")]


@pytest.mark.slow
def test_cores_and_a_cluster_give_the_same_table(network, tmp_path):
    command = ("skill", network, "--inputs", "I,II", "--folds", 3)
    alone = table_of(run(*command))
    assert set(alone["station"]) == {"Fablehaven", "Pretend Peak"}
    pd.testing.assert_frame_equal(table_of(run(*command, "--jobs", 2)), alone)
    local = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "worker_dashboard_address": "127.0.0.1:0",
    }
    with LocalCluster(
        n_workers=1,
        threads_per_worker=1,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
        **local,
    ) as cluster:
        remote = ("--scheduler", cluster.scheduler_address)
        pd.testing.assert_frame_equal(table_of(run(*command, *remote)), alone)
        assert "Saved 4 of 6" in run("fit", network, "-o", tmp_path / "m.json", *remote).stderr
        assert cluster.scheduler.n_tasks >= 2


def test_an_ambiguous_file_names_the_flag_that_settles_it(tmp_path):
    lines = [f"{day:02}/{month:02}/2020,{day % 2},{day}" for month in (3, 4) for day in (3, 4)]
    (tmp_path / "a.csv").write_text("\n".join(["date,obs,hres", *lines]))
    assert "--date-order" in run("describe", tmp_path / "a.csv", status=1).stderr
    assert table_of(run("describe", tmp_path / "a.csv", "--date-order", "dmy"))["n"][0] == 4


def test_frost(real_data):
    frost = ("--below", "--lead", 6, "--inputs", "I", "--folds", 0)
    assert table_of(run("skill", real_data / "verif/raw.txt", *frost))["skill"][0] > 0.1


def test_an_input_that_gives_the_outcome_away_is_named(simulated):
    setup = Setup("Fablehaven", 24, "I", Event(1))
    assert not [w for w in select_cases(simulated, setup).warnings if "gives the outcome away" in w]
    leaky = replace(simulated, table=simulated.table.assign(prcp_h=simulated.table["obs"]))
    assert "Rain, high resolution gives the outcome away" in select_cases(leaky, setup).warnings[0]


def test_the_limit_on_inputs(tmp_path):
    values = np.random.default_rng(0).random((5, 2002)).round(2)
    names = ["obs", *(f"x{j}" for j in range(2001))]
    pd.DataFrame(values, columns=names).to_csv(tmp_path / "wide.csv", index=False)
    result = run("fit", tmp_path / "wide.csv", "--inputs", "all", "-o", tmp_path / "m", status=1)
    assert "2,001 inputs" in result.stderr and "at most 2,000" in result.stderr


@pytest.mark.parametrize(
    ("command", "default"),
    [("fit", "summary"), ("lasso", "summary"), ("skill", "I"), ("verify", "recommended")],
)
def test_released_commands_keep_their_default_and_suggest_ours(network, tmp_path, command, default):
    words = [command, network, "--station", "Fablehaven", "--lead", 24]
    words += {"fit": ["-o", tmp_path / "m.json"], "skill": ["--folds", 0]}.get(command, [])
    notes = run(*words).stderr
    assert f"\n{default} has " in f"\n{notes}"
    assert ("Try --inputs recommended" in notes) == (command in ("lasso", "skill"))
    named = run(*words, "--inputs", "recommended").stderr
    assert "Try --inputs" not in named
    assert "recommended has 18 inputs" in named and "season is left out" in named
