"""`verify --model`, the same as a view, and `verify --test-from`."""

import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import logitcore
from logitcore.cli import main
from logitcore.errors import InputError

STORED = Path(__file__).parents[1] / "stored"
FIT = ("--inputs", "all", "--penalty", "ridge", "--mu", "4")


def run(*words):
    return CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)


def table_of(*words):
    result = run(*words)
    assert result.exit_code == 0, result.stderr
    return pd.read_csv(io.StringIO(result.stdout)), result.stderr


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Four years, the same with rain forecasts tripled in the last, and a model of 2001–2002."""
    folder, random = tmp_path_factory.mktemp("saved"), np.random.default_rng(1)
    wetness = random.normal(size=1461)
    days = pd.DataFrame(
        {
            "date": pd.date_range("2001-01-01", periods=1461),
            "obs": (3 * (wetness + random.normal(0, 0.5, 1461))).clip(0).round(1),
            "prcp_h": np.exp(wetness).round(3),
        }
    )
    days.to_csv(folder / "days.csv", index=False)
    days.loc[days["date"] >= "2004", "prcp_h"] *= 3
    days.to_csv(folder / "tripled.csv", index=False)
    training = folder / "days.csv", "--end", "2002-12-31", "--threshold", 1, "--inputs", "root"
    for name, more in (("model", ()), ("winter", ("--months", "12,1,2"))):
        assert run("fit", *training, *more, "-o", folder / f"{name}.json").exit_code == 0
    return folder


def test_only_new_days_are_scored_against_the_training_base_rate(folder):
    data, model = folder / "days.csv", folder / "model.json"
    table, said = table_of("verify", data, "--model", model, "--score", "brier")
    p = table_of("predict", model, data)[0]["probability"][730:]
    y = pd.read_csv(data)["obs"] > 1
    score = ((p - y[730:]) ** 2).mean()
    (row,) = table.itertuples()
    assert (row.forecast, row.n, row.threshold, row.holds) == ("model", 731, 1, "yes")
    assert row.skill == pytest.approx(1 - score / ((y[:730].mean() - y[730:]) ** 2).mean(), 1e-4)
    promised = json.loads(model.read_text())["models"][0]["scores"]["skill"]
    assert row.promised == pytest.approx(promised, 1e-4)
    assert "730 of 1,461 days left out: the model was trained on" in said


def test_tripled_rain_is_caught_and_dated_alike_by_command_and_view(folder):
    data, model = folder / "tripled.csv", folder / "model.json"
    table, said = table_of("verify", data, "--model", model)
    study = logitcore.Study(logitcore.load(data))
    (answer,) = logitcore.show(study, "verify", model=model).answers
    assert table["holds"].tolist() == ["no"]
    assert answer.sentence in said
    assert "too high" in answer.sentence
    since = pd.Timestamp(answer.sentence.removeprefix("No: from about ")[:10])
    assert abs((since - pd.Timestamp("2004-01-01")).days) < 60
    with pytest.raises(InputError, match="Leave out unseen"):
        logitcore.show(study, "verify", model=model, unseen="folds")


@pytest.mark.parametrize("end", ["2003-01-01", "2003-01-20"])
def test_a_few_days_are_unclear(folder, end):
    table, said = table_of(
        "verify", folder / "days.csv", "--model", folder / "model.json", "--end", end
    )
    assert table["holds"].tolist() == ["unclear"]
    assert "Too few days to tell" in said


def test_a_model_of_some_months_is_scored_on_those(folder):
    table, said = table_of("verify", folder / "days.csv", "--model", folder / "winter.json")
    assert table["n"].tolist() == [181]
    assert "is for Dec–Feb only" in said


def test_another_reference_changes_the_skill_but_not_the_promise(folder):
    words = "verify", folder / "days.csv", "--model", folder / "model.json"
    usual, other = table_of(*words)[0], table_of(*words, "--reference", "calibrated_run")[0]
    assert other["skill"][0] < 0.05 < 0.3 < usual["skill"][0]
    assert other[["promised", "holds"]].equals(usual[["promised", "holds"]])


@pytest.mark.parametrize(
    ("more", "message"),
    [
        (["--threshold", "0"], "Leave out --threshold"),
        (["--mu", "auto", "--test-from", "2003-01-01"], "Leave out --mu and --test-from"),
        (["--end", "2002-06-01"], "has no new day"),
        (["--station", "Elsewhere"], "no model for --station Elsewhere"),
    ],
)
def test_what_cannot_apply_is_refused(folder, more, message):
    result = run("verify", folder / "days.csv", "--model", folder / "model.json", *more)
    assert result.exit_code
    assert message in result.stderr


def test_old_files_are_verified_or_refused_for_their_place(folder):
    table, _ = table_of("verify", "simulated", "--model", STORED / "model-v1.json")
    assert table[["n", "holds"]].to_numpy().tolist() == [[1200, "yes"]]
    assert table["promised"][0] == pytest.approx(1 - 0.374516 / 0.695607, 1e-4)
    result = run("verify", STORED / "table-v1.csv", "--model", STORED / "model-v1.json")
    assert "The model is for Fablehaven, 48 h, but the data is for Mockford" in result.stderr


def test_training_rows_of_a_plain_table_are_recognised(tmp_path):
    random = np.random.default_rng(0)
    rows = pd.DataFrame(random.normal(size=(900, 2)).round(5), columns=["size", "age"])
    rows["outcome"] = (2 * rows["size"] + random.logistic(size=900) > 0).astype(int)
    parts = {"old": rows[100:500], "all": rows, "new": rows[500:].sort_values("outcome")}
    for name, part in (parts | {"mixed": rows.sample(frac=1, random_state=0)}).items():
        part.to_csv(tmp_path / f"{name}.csv", index=False)
    model = tmp_path / "model.json"
    assert run("fit", tmp_path / "old.csv", *FIT, "-o", model).exit_code == 0
    for name, n, holds, note in (
        ("all", 500, "yes", "400 of 900 rows left out"),
        ("new", 400, "yes", "taken to be new"),
        ("mixed", 900, "unclear", "Warning: old: These rows hold the very extremes"),
    ):
        table, said = table_of("verify", tmp_path / f"{name}.csv", "--model", model)
        assert (table["n"][0], table["holds"][0]) == (n, holds)
        assert note in said


def test_a_test_period_is_that_of_the_study(folder):
    data = folder / "days.csv"
    table, _ = table_of("verify", data, "--test-from", "2004-01-01")
    expected = logitcore.Study(logitcore.load(data)).verify(unseen="2004-01-01")
    assert set(table["n"]) == {366}
    np.testing.assert_allclose(table["skill"], expected["skill"], atol=1e-5)
