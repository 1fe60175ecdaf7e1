import io
import signal
import subprocess
import sys

import pandas as pd
import pytest
from click.testing import CliRunner
from numpy.testing import assert_allclose

from logitcore.archives import fetching, load
from logitcore.archives.archive import CONTROL_STANDS_IN
from logitcore.cli import main
from tests.stand_ins import ensemble, open_meteo

FETCH = ["fetch", "ensemble", "--lat", "52.52", "--lon", "13.41", "--start", "2025-03-10"]


@pytest.fixture
def service(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LOGITCORE_CACHE", str(tmp_path / "cache"))
    with ensemble.serving() as running, open_meteo.serving() as era5:
        monkeypatch.setenv("LOGITCORE_ENSEMBLE_URL", running.url)
        monkeypatch.setenv("LOGITCORE_OPEN_METEO_URL", era5.url)
        yield running


def run(*words, status=0):
    result = CliRunner().invoke(main, words, catch_exceptions=False)
    assert result.exit_code == status, result.stderr
    return result


def test_from_coordinates_to_a_model_of_each_set(service):
    fetched = run(*FETCH, "--end", "2025-05-29", "-o", "e.csv")
    assert fetched.stdout == "" and " left" in fetched.stderr
    assert CONTROL_STANDS_IN in fetched.stderr and "Wrote 810 rows" in fetched.stderr
    rows = pd.read_csv("e.csv").query("lead_h == 168")
    assert_allclose(rows["obs"], open_meteo.daily("era5", "prcp", 24, rows["date"]))
    assert_allclose(rows["prcp_e50"], ensemble.daily("prcp", 168, rows["date"])[:, 50])

    event = ["--lead", "24", "--threshold", "0.5"]
    skill = pd.read_csv(io.StringIO(run("skill", "e.csv", *event).stdout))
    assert list(skill["inputs"]) == ["I", "II", "III", "IV"] and skill["skill"][0] > 0
    for name in ("I", "summary", "root", "recommended"):
        said = run("fit", "e.csv", *event, "--inputs", name, "-o", "m").stderr
        assert said.count(CONTROL_STANDS_IN) == 1
        assert len(run("predict", "m", "e.csv").stdout.splitlines()) == 1 + 81


def test_the_outcome_may_be_a_gauge(service):
    days = pd.date_range("2025-03-10", periods=11)
    pd.DataFrame({"date": days, "rain": range(11)}).to_csv("gauge.csv", index=False)
    run(*FETCH, "--end", "2025-03-20", "--gauge", "gauge.csv", "-o", "e.csv")
    archive = load("e.csv")
    assert list(archive.rows("52.52N 13.41E", 240)["obs"]) == list(range(11))
    assert archive.credit.endswith("Outcome: your gauge.") and "Open-Meteo" not in archive.credit


def test_a_failure_leaves_the_file_as_it_was(service, tmp_path):
    (tmp_path / "e.csv").write_text("mine")
    service.faults = [None, ensemble.error(404, "Unknown data product")]
    assert "404" in run(*FETCH, "--end", "2025-03-30", "-o", "e.csv", status=1).stderr
    assert (tmp_path / "e.csv").read_text() == "mine"


@pytest.mark.skipif(sys.platform == "win32", reason="It cannot send Ctrl-C to one process.")
@pytest.mark.slow
def test_ctrl_c_writes_what_has_come_and_the_same_command_carries_on(
    service, pytestconfig, tmp_path
):
    service.faults = [None, "hang"]
    words = [*FETCH, "--end", "2025-03-30", "-o", str(tmp_path / "e.csv")]
    command = [sys.executable, "-m", "logitcore", *words]
    with subprocess.Popen(command, cwd=pytestconfig.rootpath, stderr=subprocess.PIPE) as process:
        assert service.hanging.wait(60)
        process.send_signal(signal.SIGINT)
        said = process.communicate(timeout=30)[1].decode()
    assert process.returncode == 0 and "Stopped with 10 of 30 runs" in said
    assert len(service.served) == 1 and len(load("e.csv").table) == 55

    assert "Wrote 210 rows" in run(*words).stderr
    assert sum(map(len, service.served)) == 30 and "Stopped" not in " ".join(load("e.csv").notes)


@pytest.mark.slow
def test_a_forecast_trains_on_an_old_ensemble_without_waiting_for_the_rest(service, monkeypatch):
    run(*FETCH, "--end", "2025-05-29", "-o", "e.csv")
    monkeypatch.setattr(fetching, "CATCHING_UP_S", 0)
    service.served.clear()
    result = run("forecast", "--lat", "52.5", "--lon", "13.5", "--era5", "--threshold", "0.5")
    week = pd.read_csv(io.StringIO(result.stdout))
    assert list(week["lead_h"]) == list(range(24, 241, 24))
    assert week["date"][0] == str(service.newest) and week["probability"].between(0, 1).all()
    assert len(service.served) == 1 and "Stopped with 90 of" in result.stderr
