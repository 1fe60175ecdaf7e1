import io
from datetime import UTC, datetime, timedelta

import pandas as pd
import pytest

from logitcore.archives import simulate
from logitcore.archives.files import write_csv
from logitcore.archives.services.open_meteo.latest_run import due_day
from tests.cli.test_commands import run, table
from tests.stand_ins import meteostat, open_meteo


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("forecast") / "archive.csv"
    path.write_text(write_csv(simulate(1, 300, ["Mockford"], [24, 48])), "utf-8")
    return path


def test_a_past_week_needs_no_network(file):
    found = table("forecast", file, "--day", "2001-10-01")
    assert ",".join(found).startswith(
        "station,date,lead_h,threshold,probability,climatology,skill,"
    )
    assert found["date"].tolist() == ["2001-10-01"] * 4 + ["2001-10-02"] * 4
    assert found["threshold"].tolist() == [0.2, 1, 5, 10] * 2
    below = table("forecast", file, "--day", "2001-10-01", "--threshold", 5.01, "--below")
    # The gauge measures in tenths, so below 5.01 mm is the complement of above 5 mm.
    above = found["probability"][2::4]
    assert below["probability"].tolist() == pytest.approx((1 - above).tolist(), abs=1e-3)
    alone = table("forecast", file, "--day", "2001-10-01", "--threshold", 10, "--threshold", 1)
    assert alone["probability"].tolist() == found["probability"][1::2].tolist()


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["--day", "2001-01-20"], "needs 60 earlier days"),
        (["--day", "2001-01-01"], "needs 60 earlier days"),
        (["--day", "2020-01-01"], "The nearest is from 2001-10-27"),
        (["--threshold", "nan"], "is no amount"),
        (["--station", "Nowhere"], "no station 'Nowhere'"),
        (["--place", "Testville"], "Give either a place"),
    ],
)
def test_refusals(file, words, said):
    result = run("forecast", file, *words)
    assert result.exit_code and said in result.stderr and not result.stdout


@pytest.mark.slow
def test_from_a_name_to_the_coming_days(monkeypatch, tmp_path):
    with open_meteo.serving() as forecasts, meteostat.serving() as gauges:
        monkeypatch.setenv("LOGITCORE_OPEN_METEO_URL", forecasts.url)
        monkeypatch.setenv("LOGITCORE_METEOSTAT_URL", gauges.url)
        monkeypatch.setenv("LOGITCORE_CACHE", str(tmp_path))
        monkeypatch.delenv("LOGITCORE_DATA", raising=False)
        found = table("forecast", "--place", "Testville", "--threshold", 1)
        days, leads = pd.DatetimeIndex(found["date"]), found["lead_h"]
        assert days[0].date() == datetime.now(UTC).date() and leads.iloc[-1] == 168
        assert (24 * ((days - pd.Timestamp(due_day())).days + 1) == leads).all()
        rain = [
            open_meteo.daily("ecmwf_ifs025", "prcp", h, [d])[0]
            for h, d in zip(leads, days, strict=True)
        ]
        assert found["raw"].tolist() == pytest.approx(rain)
        assert found["obs"].isna().all() and found["verdict"][0] == "better"

        forecasts.newest_run = pd.Timestamp(due_day()) - pd.Timedelta(days=2)
        late = run("forecast", "--place", "Testville", "--threshold", 1)
        assert "An old forecast, not today's: from runs up to" in late.stderr
        assert "Testville Airfield" in late.stderr and "Warning" not in late.stderr
        assert len(late.stdout.splitlines()) - 1 == len(found) - 2


def test_on_era5_it_warns_of_drizzle_and_starts_at_half_a_millimetre(monkeypatch, tmp_path):
    with open_meteo.serving() as forecasts, meteostat.serving() as gauges:
        monkeypatch.setenv("LOGITCORE_OPEN_METEO_URL", forecasts.url)
        monkeypatch.setenv("LOGITCORE_METEOSTAT_URL", gauges.url)
        monkeypatch.setenv("LOGITCORE_CACHE", str(tmp_path))
        monkeypatch.delenv("LOGITCORE_DATA", raising=False)
        far_from_gauges = ["--lat", 1, "--lon", 2, "--inputs", "I"]
        done = run("forecast", *far_from_gauges, "--start", due_day() - timedelta(100))
        period = ["--start", "2025-01-01", "--end", "2025-03-31"]
        run("fetch", "open-meteo", *far_from_gauges[:4], *period, "-o", saved := tmp_path / "a.csv")
    assert sorted(set(pd.read_csv(io.StringIO(done.stdout))["threshold"])) == [0.5, 1, 5, 10]
    warning = done.stderr.splitlines()[-1]
    assert warning.startswith("Warning: ERA5") and "drizzle" in warning
    assert warning.endswith("start at 0.5 mm.") and "From runs up to" in done.stderr
    lower = run("forecast", saved, "--inputs", "I", "--threshold", 0.2)
    assert lower.stderr.endswith("At 0.2 mm, drizzle counts as rain.\n")
