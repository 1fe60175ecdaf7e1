from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import pytest
from click.testing import CliRunner

from logitcore.archives.services import client, geocoding
from logitcore.cli import main
from tests.stand_ins import ensemble
from tests.stand_ins.open_meteo import error, serving

REQUEST = client.Request(geocoding.SERVICE, "/v1/search", {"name": "Testville"})


def test_retry_after_is_obeyed_in_seconds_or_as_a_date(server):
    soon = format_datetime(datetime.now(UTC) + timedelta(seconds=100))
    server.faults = [(503, "", ("Retry-After", after)) for after in ("7", "soon", soon)]
    assert client.ask(REQUEST, client.from_json)["results"]
    assert server.pauses == [7, 3, pytest.approx(100, abs=20)]
    server.faults = [(429, "", ("Retry-After", "3600"))]
    with pytest.raises(client.Unavailable, match="in 60 minutes"):
        client.ask(REQUEST, client.from_json)


def test_a_caller_may_take_a_timeout_at_once(server):
    server.faults = [(522, "")]
    with pytest.raises(client.TimedOut):
        client.ask(REQUEST, client.from_json, retry_timeouts=False)
    assert not server.pauses


def test_the_caller_says_what_is_kept(server):
    for keep, asked in [(False, 1), (True, 2), (True, 2), (False, 3)]:
        client.ask(REQUEST, client.from_json, lambda _, keep=keep: keep)
        assert len(server.asked) == asked
    with client.single_uncached_attempts():
        client.ask(REQUEST, client.from_json, lambda _: True)
    assert len(server.asked) == 4


def test_non_numbers_in_text_stay_text():
    content = rb'{"name": "Nan \" inf", "nan": [nan, -Infinity, 1]}'
    assert client.from_json(content) == {"name": 'Nan " inf', "nan": [None, None, 1]}


@pytest.fixture
def check(server, monkeypatch):
    """Gives the exit code, and each check's verdict and finding."""

    def run():
        gauges.faults = [
            (200, "id,latitude,longitude,elevation\n10637,50.05,8.6,111\n"),
            gauges.year,
        ]
        done = CliRunner().invoke(main, ["fetch", "check"], catch_exceptions=False)
        lines = done.stdout.splitlines()
        return done.exit_code, [line.split()[0] for line in lines[3::4]], lines[2::4]

    server.places.append({"name": "Berlin", "latitude": 52.52, "longitude": 13.41})
    with serving() as gauges, ensemble.serving() as members:
        gauges.year = 200, "year,month,day,prcp,prcp_source\n2025,1,1,3,dwd_daily\n"
        monkeypatch.delenv("LOGITCORE_DATA", raising=False)
        monkeypatch.setenv("LOGITCORE_METEOSTAT_URL", gauges.url)
        monkeypatch.setenv("LOGITCORE_ENSEMBLE_URL", members.url)
        run.gauges, run.members = gauges, members
        yield run


def test_the_check_asks_once_for_each_and_caches_nothing(server, check, tmp_path):
    code, verdicts, found = check()
    assert (code, verdicts) == (0, ["ok"] * 7)
    assert "63 of 63 values" in found[0] and "1,530 of 1,530" in found[6]
    assert [len(s.asked) for s in (server, check.gauges, check.members)] == [4, 2, 1]
    assert not (tmp_path / "cache").exists()


def test_the_check_goes_on_after_a_failure(server, check):
    server.faults, check.gauges.year = [error(503, "Overloaded")], (404, "")
    server.null = lambda model, name, times: model == "era5"
    server.newest_run = datetime.now(UTC).date() - timedelta(3)
    code, verdicts, found = check()
    assert (code, verdicts) == (1, ["failed"] * 3 + ["ok", "ok", "unsure", "ok"])
    assert "Overloaded" in found[0] and "old run" in found[1] and "0 of 3" in found[2]
    assert not server.pauses
