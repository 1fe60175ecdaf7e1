"""What was written or stored with a release keeps working, as seen through public names only.

The files in stored/ were made by the releases' own code, from simulated data. Never change or
remove one. Beside each stored place lies the table that its release gave for "Save as CSV".
"""

import io
import json
import shutil
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import click
import numpy as np
import pandas as pd
import pytest
import streamlit as st
from click.testing import CliRunner
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from streamlit.testing.v1 import AppTest

import logitcore
from logitcore import archives
from logitcore.cli import main
from logitcore.estimators import LassoLogit, RidgeLogit
from tests.stand_ins import ensemble, meteostat, open_meteo

ROOT = Path(__file__).parents[1]
STORED = ROOT / "tests/stored"
RELEASES = {
    commit: json.loads((STORED / name).read_text("utf-8"))
    for commit, name in {"eca6169": "released.json", "1d68e5a": "released-1d68e5a.json"}.items()
}
PYTHON = RELEASES["eca6169"]["python"] | RELEASES["1d68e5a"]["python"]
TABLES = RELEASES["eca6169"]["tables"] | RELEASES["1d68e5a"]["tables"]
FITS = {"fitted-v1.json": "fit table-v1.csv"} | RELEASES["1d68e5a"]["fits"]
# On these 90 days the release's skill was the formula's, which flatters, and a bar passed 100 %.
CORRECTED = "skill table-v1.csv"
# These depend on how folds are cut and a penalty is chosen, which a later version may correct.
CROSS_VALIDATED = [
    line
    for line in RELEASES["1d68e5a"]["tables"]
    if line.startswith(("skill", "verify", "importance", "forecast")) and "--folds 0" not in line
]
ESTIMATES = {"skill", "score", "auc", "loss", "probability"}
FROM_ESTIMATES = {"rank", "selected", "calibration_p", "reliable", "verdict"}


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
    table = STORED / "table-v1.csv"
    frame = pd.read_csv(table, nrows=60, index_col="date")[["obs", "prcp_h", "mslp_h"]]
    choices = {"station": "Mockford", "lead": 48, "inputs": "II", "threshold": 1, "below": True}
    choices |= {"start": "2001-01-05", "end": "2001-03-25", "without": ["t2m"]}
    return {
        **{"X": X, "y": y, "archives": archives},
        **{"ridge": logitcore.ridge, "fit": logitcore.ridge(X, y)},
        **{"lasso_path": logitcore.lasso_path, "path": logitcore.lasso_path(X, y)},
        "archive": archives.simulate(seed=1, days=200, stations=["Mockford"], leads=[48]),
        **{"load": logitcore.load, "frame": frame.rename(columns={"obs": "bucket"})},
        **{"Study": logitcore.Study, "study": logitcore.Study(logitcore.load(table), **choices)},
        **{"ridge_path": logitcore.ridge_path, "LassoLogit": LassoLogit, "RidgeLogit": RidgeLogit},
    }


@pytest.mark.parametrize("expression", PYTHON)
def test_python_gives_the_same_numbers(notebook, expression, monkeypatch):
    monkeypatch.chdir(STORED)
    found = np.asarray(eval(expression, dict(notebook)), float)
    assert_allclose(found, PYTHON[expression], rtol=1e-5)


def test_python_keeps_its_classes(notebook):
    assert isinstance(notebook["fit"], logitcore.Fit)
    assert isinstance(notebook["path"], logitcore.Path)
    with pytest.raises(logitcore.ConvergenceError, match="separate") as refusal:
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


@pytest.mark.parametrize(
    ("commit", "name"),
    [(commit, name) for commit in RELEASES for name in RELEASES[commit]["flags"]],
)
def test_a_command_keeps_its_flags_and_their_defaults(commit, name):
    command = main
    for word in name.split():
        command = command.get_command(click.Context(command), word)
    flags = {
        flag: option.to_info_dict()["default"]
        for option in command.params
        for flag in option.opts + option.secondary_opts
    }
    if name == "fit":  # It may now be repeated, and by default is given once.
        (flags["--threshold"],) = flags["--threshold"]
    released = RELEASES[commit]["flags"][name]
    assert json.loads(json.dumps({flag: flags[flag] for flag in released})) == released


def released_table(line):
    return pd.read_csv(io.StringIO("\n".join(TABLES[line])))


@pytest.mark.parametrize("line", sorted(TABLES.keys() - {CORRECTED, *CROSS_VALIDATED}))
def test_a_command_keeps_its_table(run, line):
    found = pd.read_csv(io.StringIO(run(line)))
    if line.startswith("lasso"):  # Where the rows between fall is the solver's affair.
        found = found.iloc[[0, -1]].reset_index(drop=True)
    assert_frame_equal(found, released_table(line), check_dtype=False, rtol=1e-4, atol=1e-7)


def assert_same_meaning(found, released):
    """The released columns and rows. Estimates are close, and all else is as it was."""
    assert list(found)[: released.shape[1]] == list(released)
    if "rank" in released:
        assert list(found["rank"]) == list(released["rank"])
        found, released = (t.sort_values("inputs", ignore_index=True) for t in (found, released))
    close = [name for name in released if name in ESTIMATES]
    bars = [name for name in released if name.endswith(("_low", "_high"))]
    exact = [name for name in released if name not in {*close, *bars, *FROM_ESTIMATES}]
    assert_frame_equal(found[exact], released[exact], check_dtype=False, rtol=1e-4, atol=1e-7)
    assert_frame_equal(found[close], released[close], rtol=0, atol=0.1)
    assert_frame_equal(found[bars].isna(), released[bars].isna())


@pytest.mark.parametrize("line", CROSS_VALIDATED)
def test_a_cross_validated_table_keeps_its_meaning(run, line):
    assert_same_meaning(pd.read_csv(io.StringIO(run(line))), released_table(line))


def test_a_study_keeps_its_tables(simulated):
    year = "simulated --station Mockford --lead 48 --end 2001-12-31"

    def study(**choices):
        return logitcore.Study(simulated, "Mockford", 48, end="2001-12-31", **choices)

    dry = study(inputs="I", threshold=1, below=True).verify(score="brier")
    assert_same_meaning(
        dry, released_table(f"verify {year} --inputs I --score brier --threshold 1 --below")
    )
    ranking = study(inputs="II").importance()
    assert_same_meaning(ranking, released_table(f"importance {year} --inputs II"))
    short = logitcore.Study(logitcore.load(STORED / "table-v1.csv"), lead=24)
    week = short.forecast(day="2001-03-25", thresholds=[0.2, 1, 5, 10])
    printed = pd.read_csv(io.StringIO(week.to_csv(index=False)))
    assert_same_meaning(printed, released_table("forecast table-v1.csv --day 2001-03-25"))


def by_ten_refits(study):
    """Each day's Ignorance when its run of days is held out, and each refit's δ."""
    X, y, daily, deltas = study.X, study.y.to_numpy(), [], []
    squares = [name for name in X if name.endswith("_sq")]
    plain = X[[name.removesuffix("_sq") for name in squares]]
    for days in np.array_split(np.arange(len(y)), 10):
        train = np.delete(np.arange(len(y)), days)
        X[squares] = (plain - plain.iloc[train].mean()).to_numpy() ** 2
        fit = logitcore.ridge(X.iloc[train], y[train])
        daily.extend(np.logaddexp(0, (1 - 2 * y[days]) * fit.log_odds(X.iloc[days])))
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
        daily, deltas = by_ten_refits(logitcore.Study(archive, row.station, row.lead_h, row.inputs))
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


@pytest.mark.parametrize("name", FITS)
def test_fit_writes_the_same_model(run, tmp_path, name):
    run(f"{FITS[name]} -o", tmp_path / name)
    found, released = (json.loads((at / name).read_text("utf-8")) for at in (tmp_path, STORED))
    for new, old in zip(found["models"], released["models"], strict=True):
        if "skill" in old["scores"]:  # It is cross-validated, and came with version 2.
            low, _, high = (old["scores"].pop(f"skill{end}") for end in ("_low", "", "_high"))
            assert low < new["scores"]["skill"] < high
            assert new["scores"]["skill_low"] < new["scores"]["skill"] < new["scores"]["skill_high"]
    assert found["format"] == "logitcore model"
    assert holds(found["models"], released["models"])


def test_our_table_layout_opens_whole():
    archive = archives.load(str(STORED / "table-v1.csv"))
    written = pd.read_csv(STORED / "table-v1.csv", parse_dates=["date"])
    about = written.pop("about")[0]
    assert_frame_equal(archive.table, written, check_dtype=False)
    assert archive.observed == "prcp" and about.endswith(f"credit: {archive.credit}")


@pytest.fixture
def services(monkeypatch, tmp_path):
    """A stand-in for each online service, and an empty cache."""
    with open_meteo.serving() as runs, meteostat.serving() as gauges, ensemble.serving() as members:
        for name, server in {"OPEN_METEO": runs, "METEOSTAT": gauges, "ENSEMBLE": members}.items():
            monkeypatch.setenv(f"LOGITCORE_{name}_URL", server.url)
        monkeypatch.setenv("LOGITCORE_CACHE", str(tmp_path / "cache"))
        monkeypatch.delenv("LOGITCORE_DATA", raising=False)
        gauges.stations["T0001"].late = 1
        yield


def assert_same_archive(file, stored_place):
    found, released = logitcore.load(file), logitcore.load(stored_place.with_suffix(".csv.gz"))
    assert_frame_equal(found.table, released.table, check_exact=True)
    assert found.credit == released.credit


PLACES = {path.name.partition("-")[0]: path for path in sorted(STORED.glob("places/*.zip"))}
FETCHES = {
    "Testville": "open-meteo --place Testville --nearest-gauge --models ecmwf_ifs025,jma_gsm "
    "--start 2025-01-01 --end 2025-04-10",
    "Ensemble": "ensemble --lat 52.52 --lon -13.41 --name Ensemble "
    "--start 2025-03-10 --end 2025-03-10",
}


@pytest.mark.parametrize("name", FETCHES)
def test_fetch_writes_the_same_archive(run, services, tmp_path, name):
    run(f"fetch {FETCHES[name]} -o", tmp_path / "place.csv")
    assert_same_archive(tmp_path / "place.csv", PLACES[name])


PAGES = {"/": "explore"} | {
    f"/{name}": name
    for name in ("skill", "importance", "verify", "what-if", "forecast", "learn", "data")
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
    # New in 1d68e5a.
    f"/?{SHORT}&inputs=recommended&without=t2m&mu=auto": ["without Temperature"],
    f"/skill?{SHORT}&inputs=recommended&sets=I,recommended&against=climatology&scale=skill": [],
    f"/verify?{SHORT}&inputs=recommended&without=mslp,prcp_share,t2m_h:plain&unseen=folds&mu=2": [
        "μ = 2, 6 of 10 inputs"
    ],
    f"/what-if?{SHORT}&inputs=recommended&mu=3&day=2001-06-01&move=ensemble"
    f'&pin={PIN[:-1]}, "season"]': ["μ = 3, 7 of 20 inputs", "Mockford, 24 h", "without Season"],
    f"/forecast?{SHORT}&inputs=I&without=season&threshold=3.0&side=below&week=2001-10-06": [
        "October 2001, as forecast then"
    ],
    f"/learn?{SHORT}&step=4&inputs=recommended&first=prcp_mean_cbrt&second=season_cos": [],
    "/data?data=simulated&task=files": [],
}
WITHOUT_A_CONTROL = {"mu", "penalty", "pin", "set.on", "without"}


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
@pytest.mark.slow
def test_a_link_opens_the_same_view(link):
    app = opened(link)
    for name, value in parse_qsl(urlsplit(link).query):
        if name not in WITHOUT_A_CONTROL or (name == "penalty" and link.startswith("/?")):
            assert shown(app, name) == value
    text = " ".join(str(element.value) for element in (*app.markdown, *app.metric))
    assert [words for words in LINKS[link] if words not in text] == []


def test_a_link_that_names_no_inputs_means_summary():
    assert shown(opened("/data?data=simulated&station=Mockford&lead=48"), "inputs") == "summary"


def test_a_link_to_forecast_that_names_no_inputs_means_recommended():
    # So few days are refused, and nothing is fitted.
    app = opened("/forecast?data=simulated&period=dates&start=2001-01-01&end=2001-01-20")
    assert shown(app, "inputs") == "recommended"


@pytest.mark.parametrize("name", ["Testville", "Own gauge", "Ensemble"])
def test_a_stored_place_opens_whole_from_its_link(name, monkeypatch, tmp_path):
    shutil.copytree(STORED / "places", tmp_path / "places", ignore=shutil.ignore_patterns("*.gz"))
    monkeypatch.setenv("LOGITCORE_CACHE", str(tmp_path))
    option, downloads = st.get_option, {}
    loopback = {"server.address": "127.0.0.1"}
    monkeypatch.setattr(st, "get_option", lambda key: loopback.get(key) or option(key))
    monkeypatch.setattr(
        st, "download_button", lambda label, data, *_, **__: downloads.update({label: data})
    )
    app = opened(f"/data?data=place-{PLACES[name].stem[-8:]}&task=place")
    assert set(PLACES) <= set(app.selectbox("choice-data").options)
    (tmp_path / "place.csv").write_text(downloads["Save as CSV"](), "utf-8")
    assert_same_archive(tmp_path / "place.csv", PLACES[name])


def test_a_link_names_its_dials(real_data):
    app = opened("/what-if?data=axams&inputs=all&period=six-months&mu=2&dials=tppow_mean")
    assert shown(app, "dials") == "tppow_mean"
