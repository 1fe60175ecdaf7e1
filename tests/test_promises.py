"""What was written or stored with the release keeps working.

The files in stored/ are the release's own, from simulated data. Never change or remove one.
"""

import io
import json
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from streamlit.testing.v1 import AppTest

import logitcore
from logitcore import archives
from logitcore.cli import main
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from logitcore.models.model import Model

ROOT = Path(__file__).parents[1]
STORED = ROOT / "tests/stored"
RELEASED = json.loads((STORED / "released.json").read_text("utf-8"))
# On these 90 days the release's skill was the formula's, which flatters, and a bar passed 100 %.
CORRECTED = "skill table-v1.csv"


@pytest.fixture
def run(monkeypatch):
    monkeypatch.chdir(STORED)

    def command(line, *more, status=0):
        result = CliRunner().invoke(main, [*line.split(), *map(str, more)], catch_exceptions=False)
        assert result.exit_code == status, result.stderr
        return result.stdout

    return command


@pytest.fixture(scope="module")
def notebook():
    rng = np.random.default_rng(0)
    X = rng.normal(size=(300, 5))
    y = X[:, 0] + rng.logistic(size=300) > 0
    return {
        **{"X": X, "y": y, "archives": archives},
        **{"ridge": logitcore.ridge, "fit": logitcore.ridge(X, y)},
        **{"lasso_path": logitcore.lasso_path, "path": logitcore.lasso_path(X, y)},
        "archive": archives.simulate(seed=1, days=200, stations=["Mockford"], leads=[48]),
    }


@pytest.mark.parametrize("expression", RELEASED["python"])
def test_python_gives_the_same_numbers(notebook, expression):
    found = np.asarray(eval(expression, dict(notebook)), float)
    assert_allclose(found, RELEASED["python"][expression], rtol=1e-5)


def test_python_keeps_its_classes(notebook):
    assert isinstance(notebook["fit"], logitcore.Fit)
    assert isinstance(notebook["path"], logitcore.Path)
    with pytest.raises(logitcore.ConvergenceError) as refusal:
        logitcore.ridge([1, 2, 3, 4], [0, 0, 1, 1], lam=0)
    assert isinstance(refusal.value, logitcore.InputError) and isinstance(refusal.value, ValueError)


def test_download_and_load(real_data):
    archives.download("airports")  # at hand, so nothing is fetched
    assert len(archives.load("airports").rows("Frankfurt", 48)) == 1809


def test_the_example_files_can_be_made_again(tmp_path):
    from logitcore.archives.reading.examples import make_examples

    make_examples(tmp_path)
    assert {path.stem for path in tmp_path.iterdir()} >= {
        *("template", "wide", "long-forecasts", "long-observations", "outcomes", "new-forecasts")
    }


@pytest.mark.parametrize("name", RELEASED["flags"])
def test_a_command_keeps_its_flags_and_their_defaults(name):
    command = main
    for word in name.split():
        command = command.commands[word]
    flags = {
        flag: option.to_info_dict()["default"]
        for option in command.params
        for flag in option.opts + option.secondary_opts
    }
    released = RELEASED["flags"][name]
    assert json.loads(json.dumps({flag: flags[flag] for flag in released})) == released


def released_table(line):
    return pd.read_csv(io.StringIO("\n".join(RELEASED["tables"][line])))


@pytest.mark.parametrize("line", [line for line in RELEASED["tables"] if line != CORRECTED])
def test_a_command_keeps_its_table(run, line):
    found = pd.read_csv(io.StringIO(run(line)))
    if line.startswith("lasso"):  # Where the rows between fall is the solver's affair.
        found = found.iloc[[0, -1]].reset_index(drop=True)
    assert_frame_equal(found, released_table(line), check_dtype=False, rtol=1e-4, atol=1e-7)


def by_ten_refits(cases):
    """Each day's Ignorance when its run of days is held out, and each refit's δ."""
    daily, deltas = [], []
    for days in np.array_split(np.arange(len(cases.y)), 10):
        train = cases.take(np.delete(np.arange(len(cases.y)), days))
        fit = logitcore.ridge(train.X, train.y)
        log_odds = Model(train.inputs, train.centres, fit).log_odds(cases.base[days])
        daily.extend(np.logaddexp(0, (1 - 2 * cases.y[days]) * log_odds))
        deltas.append(fit.delta)
    return np.array(daily), deltas


def test_a_short_record_keeps_its_fits_and_gets_the_skill_of_ten_folds(run):
    found, released = pd.read_csv(io.StringIO(run(CORRECTED))), released_table(CORRECTED)
    skills, bars = ["skill", "skill_low", "skill_high"], ["delta_low", "delta_high"]
    assert list(found) == list(released)
    kept = found.columns.drop(skills + bars)
    assert_frame_equal(found[kept], released[kept], check_dtype=False, rtol=1e-4, atol=1e-7)
    # A refit no longer starts from the λ of all days, so its search ends a little elsewhere.
    assert_allclose(found[bars], released[bars], rtol=1e-3)

    archive = archives.load(str(STORED / "table-v1.csv"))
    for row in found.itertuples():
        cases = select_cases(archive, Setup(row.station, row.lead_h, row.inputs))
        daily, deltas = by_ten_refits(cases)
        assert row.skill == pytest.approx(1 - daily.mean() / row.climatology, rel=1e-6)
        assert (row.delta_low, row.delta_high) == pytest.approx((min(deltas), max(deltas)))
        assert row.skill_low < row.skill < row.skill_high < 1


def test_exit_statuses(run):
    assert run("describe nowhere.csv", status=1) == ""
    assert run("describe table-v1.csv --no-such-flag", status=2) == ""


def holds(found, released):
    """Every released field, with its value. There may be more."""
    if isinstance(released, dict):
        return all(name in found and holds(found[name], value) for name, value in released.items())
    if isinstance(released, list):
        return len(found) == len(released) and all(map(holds, found, released))
    return found == (pytest.approx(released, rel=1e-4) if isinstance(released, float) else released)


def test_fit_writes_the_same_model(run, tmp_path):
    run("fit table-v1.csv -o", tmp_path / "model.json")
    found = json.loads((tmp_path / "model.json").read_text("utf-8"))
    released = json.loads((STORED / "fitted-v1.json").read_text("utf-8"))
    assert found["format"] == "logitcore model"
    assert holds(found["models"], released["models"])


def test_our_table_layout_opens_whole():
    archive = archives.load(str(STORED / "table-v1.csv"))
    written = pd.read_csv(STORED / "table-v1.csv", parse_dates=["date"])
    about = written.pop("about")[0]
    assert_frame_equal(archive.table, written, check_dtype=False)
    assert archive.observed == "prcp" and about.endswith(f"credit: {archive.credit}")


PAGES = {
    "/": "explore",
    **{f"/{name}": name for name in ("skill", "importance", "verify", "what-if", "learn", "data")},
}
SHORT = "data=simulated&station=Mockford&lead=72&period=dates&start=2001-02-01&end=2001-12-31"
PIN = '["Mockford", 24, "I", 0.0, false, null, null, "ridge", "loo"]'
# Each link, with numbers that the release showed for it.
LINKS = {
    f"/?{SHORT}&inputs=I&side=below&threshold=1.5&penalty=ridge&mu=0.5": ["224 of 334 days"],
    f"/skill?{SHORT}&sets=I,root&against=previous&score=brier&scale=difference": [],
    f"/importance?{SHORT}&inputs=mix&variables=prcp,mslp&products=h&transforms=plain,root&mu=1": [
        "μ = 1, 1 of 6 inputs"
    ],
    f"/verify?{SHORT}&inputs=root&unseen=split&split=2001-09-01&score=brier"
    "&inspect=Raw ensemble": [],
    f"/verify?{SHORT}&inputs=root&unseen=loo&penalty=ridge&mu=aic": ["ridge at μ = 2.42"],
    f"/what-if?{SHORT}&inputs=summary&mu=4.6&day=2001-06-01&move=run&effect=t2m&pin={PIN}"
    "&set.level.prcp=7.5&set.spread=1.5&set.date=2001-10-01&set.on=Mockford 72 2001-06-01 run": [
        "μ = 4.6, 10 of 17 inputs",
        "81 %",
        "96 %",
        "Mockford, 24 h",
    ],
    f"/learn?{SHORT}&step=1&search=newton": [],
    f"/learn?{SHORT}&step=4&inputs=II&first=mslp_h&second=prcp_h": [],
    f"/learn?{SHORT}&step=6&case=few": [],
    f"/learn?{SHORT}&step=7&limit=count": [],
    f"/data?{SHORT}&inputs=I&task=save&scope=all": [],
    "/data?data=simulated&task=place": [],
    "/what-if?data=simulated&station=Mockford&lead=48&period=six-months&day=2001-06-01": [
        "2001-01-01 to 2001-07-01",
        "of 17 inputs",
    ],
}
WITHOUT_A_CONTROL = {"mu", "penalty", "pin", "set.on"}


def opened(link):
    address = urlsplit(link)
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
    app.switch_page(f"pages/{PAGES[address.path]}.py")
    app.query_params.update(parse_qsl(address.query))
    app.run()
    assert not app.exception and not app.toast  # A toast tells of a choice that was reset.
    return app


def shown(app, name):
    if name.startswith("set."):
        (board,) = (one for one in app.get("bidi_component") if one.proto.component_name == "dials")
        value = json.loads(board.proto.json)["position"][name.removeprefix("set.")]
        return str(np.datetime64(value, "D") if name == "set.date" else value)
    value = app.session_state[f"choice-{name}"]
    return ",".join(value) if isinstance(value, list) else str(value)


@pytest.mark.parametrize("link", LINKS)
def test_a_link_opens_the_same_view(link):
    app = opened(link)
    for name, value in parse_qsl(urlsplit(link).query):
        if name not in WITHOUT_A_CONTROL:
            assert shown(app, name) == value
    text = " ".join(str(element.value) for element in (*app.markdown, *app.metric))
    assert [words for words in LINKS[link] if words not in text] == []


def test_a_link_that_names_no_inputs_means_summary():
    assert shown(opened("/data?data=simulated&station=Mockford&lead=48"), "inputs") == "summary"


def test_a_link_names_its_dials(real_data):
    app = opened("/what-if?data=axams&inputs=all&period=six-months&mu=2&dials=tppow_mean")
    assert shown(app, "dials") == "tppow_mean"
