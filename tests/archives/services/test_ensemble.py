import threading
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

from logitcore.archives import load
from logitcore.archives.archive import CONTROL_STANDS_IN
from logitcore.archives.files import write_csv
from logitcore.archives.services import client, ensemble
from logitcore.archives.services import place as clock
from logitcore.archives.services.ensemble import batches, past_runs, run_cache, service
from logitcore.archives.services.outcome import Outcome
from logitcore.archives.services.place import Place
from logitcore.errors import InputError
from logitcore.inputs import sets
from tests.stand_ins.ensemble import GATEWAY_522, PLAIN_500, RUNS, daily, error, later, serving

PLACE = Place(52.52, -13.41, date(2025, 3, 10), date(2025, 3, 30), "Testville")  # 30 runs
SHORT = replace(PLACE, end=PLACE.start)  # 10 runs
_DAYS = pd.date_range("2024-01-01", "2025-12-31")
ERA5 = Outcome("era5", pd.Series(_DAYS.day % 3, _DAYS, float))


def march(*days):
    return [date(2025, 3, day) for day in days]


@pytest.fixture(autouse=True)
def server(monkeypatch, tmp_path):
    monkeypatch.setattr(client, "PAUSES_S", (0.001,) * 3)
    monkeypatch.setattr(service, "BETWEEN_S", 0)
    monkeypatch.setenv("LOGITCORE_CACHE", str(tmp_path / "cache"))
    with serving() as running:
        monkeypatch.setenv("LOGITCORE_ENSEMBLE_URL", running.url)
        yield running


@pytest.fixture
def pass_time(monkeypatch):
    def later_by(**span):
        moment = clock.now() + timedelta(**span)
        monkeypatch.setattr(clock, "now", lambda: moment)

    return later_by


def fetch(place=PLACE, **options):
    return ensemble.fetch(place, ERA5, **options)


def said(archive):
    return " ".join(archive.notes)


def assert_known(table):
    """Whatever is not missing is the stand-in's own value for that day, lead and member."""
    for lead, rows in table.groupby("lead_h"):
        for name in ("prcp", "mslp", "t2m"):
            found = rows[[f"{name}_{run}" for run in RUNS]].to_numpy()
            there = np.isfinite(found)
            assert_allclose(found[there], daily(name, lead, rows["date"])[there], atol=1e-6)


def gaps(archive):
    cells = archive.table.set_index(["lead_h", "date"])[list(archive.forecasts)].isna().stack()
    return {(lead, day.day, name) for lead, day, name in cells.index[cells]}


@pytest.mark.parametrize("gzip", [False, True])
def test_each_day_has_its_known_sums(server, gzip):
    server.gzip = gzip
    archive = fetch()
    assert archive.leads("Testville") == tuple(range(24, 241, 24))
    assert list(archive.forecasts) == [f"{v}_{r}" for v in ("prcp", "mslp", "t2m") for r in RUNS]
    for lead in archive.leads("Testville"):
        assert list(archive.rows("Testville", lead)["date"].dt.date) == march(*range(10, 31))
    assert not gaps(archive) and archive.table["prcp_e50"].max() > 1
    assert_known(archive.table)
    assert (archive.table["obs"] == archive.table["date"].dt.day % 3).all()
    assert server.served == [march(*range(first, first + 10)) for first in (21, 11, 1)]
    assert not server.refused


def test_a_steady_rate_gives_the_same_rain_on_every_day(server):
    def steady(answer):
        for member in answer["results"][0]["forecasts"][0]["ensembleMembers"]:
            member["data"]["precipitation_surface"] = [None] + [1 / 3600] * 64
        return answer

    server.edit = steady
    days = service.ask(PLACE, *march(1, 1), print)[date(2025, 3, 1)]
    assert (days[:, 0] == 24).all()


def test_no_run_is_asked_for_before_the_first(server):
    archive = fetch(replace(PLACE, start=date(2024, 3, 1), end=date(2024, 4, 3)))
    assert archive.table.groupby("lead_h").size().to_dict() == {24: 3, 48: 2, 72: 1}
    assert len(server.asked) == 1 and "first run is of 2024-04-01" in said(archive)
    with pytest.raises(InputError, match="begins on 2024-04-01"):
        fetch(replace(PLACE, start=date(2024, 3, 1), end=date(2024, 3, 31)))
    assert len(server.asked) == 1


def test_another_period_asks_only_for_new_runs(server):
    first = fetch(replace(PLACE, start=date(2025, 3, 14), end=date(2025, 3, 27)))
    server.served.clear()
    whole = fetch(replace(PLACE, name="Renamed"))
    assert server.served == [march(28, 29, 30), march(1, 2, 3, 4)]
    assert_known(whole.table)
    again = fetch(replace(PLACE, start=date(2025, 3, 14), end=date(2025, 3, 27)))
    assert_frame_equal(again.table, first.table)
    assert len(server.served) == 2
    fetch(replace(SHORT, longitude=13.41))
    assert len(server.served) == 3


def test_a_damaged_cache_file_is_fetched_again(server):
    whole = fetch(SHORT)
    (run_cache.folder(PLACE) / "2025-03-04.json").write_text('{"days": [1, 2')
    assert_frame_equal(fetch(SHORT).table, whole.table)
    assert server.served[1:] == [march(4)]


def test_a_null_voids_only_its_own_day_and_member(server):
    def null(run, variable, step, member):
        rain = (variable == "prcp") & (step == 144) & (member == 7)
        return (run.day == 12) & (rain | (variable == "t2m") & (step == 36) & (member == 0))

    server.null, server.lacks = null, lambda run, member: (run.day, member) == (30, 50)
    archive = fetch()
    absent = {(24, 30, f"{name}_e50") for name in ("prcp", "mslp", "t2m")}
    assert gaps(archive) == {(144, 17, "prcp_e7"), (48, 13, "t2m_c"), *absent}
    assert_known(archive.table)
    assert "missing in 2 of 30 runs, for 3 of the 51 members" in said(archive)


def test_a_step_that_is_left_out_voids_its_day(server):
    def without_27_h(answer):
        for forecast in answer["results"][0]["forecasts"]:
            members = [v for member in forecast["ensembleMembers"] for v in member["data"].values()]
            for values in (forecast["leadTimeHours"], forecast["validTimes"], *members):
                del values[9]
            forecast["ensembleMembers"].reverse()
        return answer

    server.edit = without_27_h
    archive = fetch(SHORT)
    assert gaps(archive) == {(48, 10, f"prcp_{run}") for run in RUNS}
    assert_known(archive.table)


def test_absent_runs_are_counted_and_asked_for_only_after_a_week(server, pass_time):
    server.absent = set(march(3, *range(21, 31)))
    archive = fetch()
    assert "11 of 30 runs are missing" in said(archive)
    assert list(archive.rows("Testville", 24)["date"].dt.date) == march(*range(10, 21))
    assert_known(archive.table)
    server.absent = set()
    assert fetch().notes == archive.notes and len(server.asked) == 3
    pass_time(days=8)
    assert len(fetch().table) == 210


def test_a_refusal_of_every_range_is_not_remembered(server):
    server.faults = [error(422, "Something else")] * 3
    with pytest.raises(InputError, match="has no ensemble.*It said: Something else"):
        fetch()
    assert len(fetch().table) == 210


def test_an_outage_of_nulls_is_not_kept(server):
    server.null = lambda run, *_: run.day > 20
    assert "10 of 30 runs are missing" in said(fetch())
    server.null = lambda *_: False
    assert len(fetch().table) == 210
    assert server.served[3:] == [march(*range(21, 31))]


def test_a_run_that_stays_empty_is_asked_for_less_and_less_often(server, pass_time):
    server.null = lambda run, *_: run.day == 5
    pass_time(hours=0)  # The clock now stands still.
    for _ in range(17):
        fetch(SHORT)
        pass_time(hours=1)
    assert len(server.asked) == 6  # After 0, 1, 2, 4, 8 and 16 hours.


def test_scattered_gaps_are_mended_in_time_and_never_made_worse(server, pass_time):
    server.null = lambda run, variable, step, member: (run.day == 5) & (member == 9)
    assert len(gaps(fetch(SHORT))) == len(gaps(fetch(SHORT))) == 3 and len(server.asked) == 1
    server.null = lambda *_: True
    pass_time(days=8)
    assert len(gaps(fetch(SHORT))) == 3 and len(server.asked) == 2
    server.null = lambda *_: False
    pass_time(days=9)
    assert not gaps(fetch(SHORT))


def test_a_young_run_with_gaps_is_asked_for_again(server):
    yesterday = clock.latest_day()
    place = replace(PLACE, start=yesterday, end=yesterday)
    server.lacks = lambda run, member: run == yesterday and member == 4
    assert gaps(fetch(place))
    server.lacks = lambda *_: False
    assert not gaps(fetch(place)) and server.served[1:] == [[yesterday]]


@pytest.mark.parametrize(
    "fault",
    [error(429, "Slow down"), error(503, "No catalogue"), PLAIN_500, "break off", (200, "<", {})],
)
def test_a_passing_fault_is_asked_again(server, fault):
    server.faults = [fault, fault]
    assert len(fetch(SHORT).table) == 10
    assert server.asked == [server.asked[0]] * 3


@pytest.mark.parametrize("status", [429, 503])
def test_retry_after_is_obeyed(server, monkeypatch, status):
    pauses = []
    monkeypatch.setattr(client.time, "sleep", pauses.append)
    server.faults = [later(status, 5)]
    assert len(fetch(SHORT).table) == 10 and 5 in pauses


def test_requests_keep_to_the_rate(monkeypatch):
    now = [0.0]
    monkeypatch.setattr(service, "BETWEEN_S", 1 / 3)
    monkeypatch.setattr(service, "_due", 0.0)
    monkeypatch.setattr(service.time, "monotonic", lambda: now[0])
    monkeypatch.setattr(service.time, "sleep", lambda seconds: now.append(now.pop() + seconds))
    for _ in range(30 + 180):
        service._keep_to_the_rate()
    assert now[0] == pytest.approx(60)


@pytest.mark.parametrize("fault", ["hang", GATEWAY_522, error(504, "Gateway Timeout")])
def test_a_request_that_times_out_is_halved(server, monkeypatch, fault):
    if fault == "hang":
        monkeypatch.setattr(service, "SERVICE", replace(service.SERVICE, answer_s=1.5))
    server.faults, lines = [fault], []
    archive = fetch(SHORT, progress=lambda _, line: lines.append(line))
    assert server.served == [march(6, 7, 8, 9, 10), march(1, 2, 3, 4, 5)]
    assert len(archive.table) == 10 and "halved" in lines[1]


def test_a_lower_limit_on_values_is_found(server):
    server.most_values = 30_000
    assert len(fetch(SHORT).table) == 10
    assert [len(runs) for runs in server.served] == [2] * 5


def test_a_halved_request_grows_again(server, monkeypatch):
    monkeypatch.setattr(batches, "GROW_AFTER", 2)
    server.faults = [GATEWAY_522]
    fetch()
    assert [len(runs) for runs in server.served] == [5, 5, 10, 10]


def test_one_run_that_never_comes_does_not_stop_the_rest(server):
    server.too_slow = lambda runs: date(2025, 3, 8) in runs
    archive = fetch(SHORT)
    assert "1 of 10 runs could not be fetched: 2025-03-08" in said(archive)
    assert len(archive.table) == 9
    server.too_slow = lambda runs: False
    assert len(fetch(SHORT).table) == 10 and server.served[-1] == march(8)


@pytest.mark.parametrize("fault", [PLAIN_500, GATEWAY_522, later(429, 3600)])
def test_a_service_that_stays_down_ends_it_and_nothing_is_lost(server, fault):
    place = replace(PLACE, end=date(2025, 4, 19))
    server.faults = [None] + [fault] * 50
    with pytest.raises(InputError, match=f"answered {fault[0]}.* 10 of 50 runs are kept"):
        fetch(place)
    assert len(server.asked) <= 13
    server.faults = []
    assert len(fetch(place).table) == 410 and sum(map(len, server.served)) == 50


@pytest.mark.parametrize(
    "fault",
    [
        error(404, "Unknown data product"),
        error(422, "Unknown variable temperature_2m"),
        error(422, [{"loc": ["body"], "msg": "Extra inputs are not permitted"}]),
    ],
)
def test_a_refusal_ends_it_with_the_reason(server, fault):
    server.faults = [fault]
    with pytest.raises(InputError, match=f"status {fault[0]} \\((Unknown|Extra)"):
        fetch()
    assert len(server.asked) == 1


def test_no_connection_ends_it_at_once(monkeypatch):
    monkeypatch.setenv("LOGITCORE_ENSEMBLE_URL", "unset")
    with pytest.raises(InputError, match="Could not connect.*LOGITCORE_ENSEMBLE_URL"):
        fetch()


def in_mm_an_hour(result):
    result["variables"]["precipitation_surface"]["unit"] = "mm/h"


def in_kelvin_unsaid(result):
    for member in result["forecasts"][0]["ensembleMembers"]:
        member["data"]["temperature_2m"] = [t + 273 for t in member["data"]["temperature_2m"]]


def with_an_odd_step(result):
    result["forecasts"][0]["leadTimeHours"][1] = 1.0


@pytest.mark.parametrize(
    ("change", "words"),
    [(in_mm_an_hour, "mm/h"), (in_kelvin_unsaid, "temperature_2m"), (with_an_odd_step, "at 1 h")],
)
def test_other_units_or_steps_are_refused_and_not_kept(server, change, words):
    server.edit = lambda answer: change(answer["results"][0]) or answer
    with pytest.raises(InputError, match=f"{words}.*may have changed"):
        fetch(SHORT)
    assert not run_cache.folder(PLACE).exists()


def test_a_stop_does_not_wait_for_the_answer_and_the_rest_comes_later(server):
    server.faults, lines = [None, "hang"], []
    archive = fetch(progress=lambda *told: lines.append(told), stop=server.hanging.is_set)
    assert len(server.served) == 1 and "Stopped with 10 of 30 runs" in said(archive)
    assert len(archive.table) == 55
    assert_known(archive.table)
    assert "3 requests left" in lines[0][1]
    assert lines[1][0] == 1 / 3 and lines[1][1].endswith(" s left.")

    server.release.set()
    for thread in threading.enumerate():
        if thread.name == batches.THREAD:
            thread.join()
    assert len(fetch().table) == 210 and len(server.asked) == 3


def test_a_stop_before_anything_came_says_so(server):
    with pytest.raises(InputError, match="Stopped before any run"):
        fetch(stop=lambda: True)
    assert not server.asked


@pytest.mark.parametrize(("seconds", "text"), [(1, "5 s"), (58, "1 min"), (3650, "1 h 1 min")])
def test_the_time_left_is_round(seconds, text):
    assert batches.duration(seconds) == text


def test_a_place_counts_as_fetched_once_there_is_enough_to_train_on():
    fetch()
    assert not ensemble.is_fetched(PLACE)
    fetch(replace(PLACE, end=date(2025, 4, 30)))
    assert ensemble.fetched_since(PLACE) == PLACE.start
    assert ensemble.is_fetched(replace(PLACE, latitude=52.39, longitude=-13.6))  # the same cell
    for latitude in 52.37, 52.375, -52.52:
        assert not ensemble.is_fetched(replace(PLACE, latitude=latitude))


def test_an_outage_does_not_count_as_fetched(server, monkeypatch):
    monkeypatch.setattr(past_runs, "ENOUGH_RUNS", 10)
    server.null = lambda *_: True
    with pytest.raises(InputError, match="no values, which may be a passing outage"):
        fetch(SHORT)
    assert not ensemble.is_fetched(PLACE)


def read_back(archive, tmp_path):
    (tmp_path / "ensemble.csv").write_text(write_csv(archive), "utf-8")
    return load(tmp_path / "ensemble.csv")


def test_its_file_reads_back_with_credit_and_notes(server, tmp_path):
    server.absent = set(march(3))
    archive = fetch()
    read = read_back(archive, tmp_path)
    assert_frame_equal(read.table, archive.table)
    assert (read.credit, read.links, read.usual_threshold) == (archive.credit, archive.links, 0.5)
    assert "dynamical.org" in read.links and "ECMWF Open Data" in read.credit
    assert set(archive.notes) <= set(read.notes) and CONTROL_STANDS_IN in read.notes
    assert write_csv(read) == write_csv(archive)


def test_the_control_stands_in_for_the_run_and_is_never_there_twice(tmp_path):
    fetched = fetch()
    for archive in fetched, read_back(fetched, tmp_path):
        assert sets.paper_sets(archive) == ["I", "II", "III", "IV"]
        inputs = {name: sets.resolve(archive, name)[2:] for name in sets.SETS}
        sizes = {"I": 1, "II": 6, "III": 51, "IV": 306, "summary": 15, "root": 3, "all": 153}
        assert {name: len(inputs[name]) for name in sizes} == sizes
        for found in inputs.values():
            made_of = [(one.sources, one.product, one.transform, one.above) for one in found]
            assert len(set(made_of)) == len(found) and found[0].sources == ("prcp_c",)
        assert inputs["I"][0].label == "Rain, control"
        assert sets.absences(archive, "IV") == [CONTROL_STANDS_IN]


def test_another_file_without_a_run_keeps_its_sets():
    archive = load(fetch().table)
    assert sets.paper_sets(archive) == ["III", "IV"]
    assert len(sets.resolve(archive, "summary")) == 2 + 9


class TestComing:
    @pytest.fixture
    def today(self, server, monkeypatch):
        monkeypatch.setattr(clock, "now", lambda: datetime(2025, 3, 31, 9, tzinfo=UTC))
        server.newest = date(2025, 3, 31)

    def coming(self):
        before = fetch(replace(PLACE, start=PLACE.end))
        archive = ensemble.with_latest_run(before, PLACE)
        assert_known(archive.table)
        assert archive.table.groupby("lead_h").tail(1)["prcp_c"].count() == 10
        assert archive.table["obs"].count() == before.table["obs"].count() == 10
        start = archive.run.issued.date()
        for k in range(1, 11):
            last = archive.rows("Testville", 24 * k)["date"].iloc[-1].date()
            assert last == max(start + timedelta(days=k - 1), PLACE.end)
        assert not archive.table.duplicated(["lead_h", "date"]).any()
        return archive.run

    def test_todays_run_is_never_from_the_cache(self, server, today):
        run = self.coming()
        assert (run.issued, run.notes) == (datetime(2025, 3, 31, tzinfo=UTC), ())
        self.coming()
        assert server.served[1:] == [march(30, 31)] * 2

    def test_an_incomplete_run_gives_way_to_the_one_before(self, server, today):
        server.null = lambda run, variable, step, member: (run.day == 31) & (step > 200)
        run = self.coming()
        assert run.issued.day == 30 and "2025-03-31 is incomplete" in run.notes[0]

    def test_a_missing_member_does_not_void_todays_run(self, server, today):
        server.lacks = lambda run, member: (run.day, member) == (31, 20)
        run = self.coming()
        assert run.issued.day == 31 and "1 of the 51 members" in run.notes[0]

    def test_an_old_run_has_its_true_age(self, server, today):
        fetch()
        server.newest = date(2025, 3, 27)
        run = ensemble.with_latest_run(fetch(), PLACE).run
        assert run.issued.day == 27 and "no run of today" in run.notes[0]
        server.newest = date(2025, 3, 21)
        with pytest.raises(InputError, match="no run of the ensemble from the last 10 days"):
            ensemble.with_latest_run(fetch(), PLACE)

    def test_a_timeout_is_halved(self, server, today):
        fetch()
        server.faults = [GATEWAY_522]
        assert self.coming().issued.day == 31 and server.served[-1] == march(31)
