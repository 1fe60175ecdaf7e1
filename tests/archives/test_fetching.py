"""A place from its name to an archive with its gauge, and back from the disk."""

import gzip
import json
import shutil
import zipfile
from dataclasses import fields, replace
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from pandas.testing import assert_frame_equal

from logitcore.archives import cache, fetching, load, stored_places
from logitcore.archives.files import Mapping, Source, read_gauge
from logitcore.archives.findings import Doubt, Question, Remedy
from logitcore.archives.services import client, meteostat
from logitcore.archives.services.outcome import fetch_outcome
from logitcore.archives.services.place import Place, latest_day
from logitcore.cli import main
from logitcore.cli.flags import in_flags
from logitcore.errors import InputError
from tests.stand_ins import ensemble, open_meteo
from tests.stand_ins import meteostat as stand_in
from tests.stand_ins.meteostat import Station

LONG = Place(52.52, -13.41, date(2023, 1, 1), date(2025, 12, 31), "Testville", elevation=38)
SHORT = replace(LONG, start=date(2025, 1, 1), end=date(2025, 6, 29))
WINTER = replace(LONG, start=date(2024, 10, 1), end=date(2025, 4, 30))
FARTHER = Station(latitude=52.72, name="Farther Farm")
PERIOD = ["--start", str(SHORT.start), "--end", str(SHORT.end)]


@pytest.fixture(autouse=True)
def gauges(monkeypatch, tmp_path):
    monkeypatch.setenv("LOGITCORE_CACHE", str(tmp_path / "cache"))
    monkeypatch.delenv("LOGITCORE_DATA", raising=False)
    monkeypatch.setattr(client, "PAUSES_S", (0, 0, 0))
    with stand_in.serving() as server:
        monkeypatch.setenv("LOGITCORE_METEOSTAT_URL", server.url)
        yield server


@pytest.fixture(autouse=True)
def service(monkeypatch):
    with open_meteo.serving() as server:
        monkeypatch.setenv("LOGITCORE_OPEN_METEO_URL", server.url)
        yield server


def truth(days):
    return open_meteo.daily("era5", "prcp", 24, days)


def nearest(place=LONG):
    outcome = fetch_outcome(place, "nearest")
    return outcome.gauge, outcome.rain, outcome.setbacks


def without(lost):
    """A gauge that lacks the days for whose rain `lost` is true."""
    return Station(edit=lambda table: table[~lost(table["prcp"])])


def run(*arguments):
    return CliRunner().invoke(main, ["fetch", "open-meteo", *PERIOD, *map(str, arguments)])


def test_the_gauge_is_named_with_its_distance_and_height(gauges, service):
    archive = fetching.fetch_place(SHORT, outcome="nearest").archive
    told = "Testville Airfield (T0001), 5.6 km away, at 48 m"  # 0.05° of 111.2 km
    assert told in archive.credit and any(told in note for note in archive.notes)
    assert "ERA5" not in archive.credit and archive.usual_threshold == 0 and not archive.doubts
    assert set(archive.links) == {"Open-Meteo.com", "Meteostat"}
    np.testing.assert_array_equal(archive.table["obs"], truth(archive.table["date"]))
    assert gauges.asked[1:] == ["/daily/2025/T0001.csv.gz", "/stations/T0001.json"]
    assert {query["path"] for query in service.asked} == {"/v1/forecast"}


def test_only_cells_of_observing_sources_alone_count(gauges):
    good = ["dwd_daily", "metar isd_lite", "gsa_synop", "ghcnd", "eccc_hourly dwd_poi"] * 2
    bad = ["dwd_mosmix", "metar dwd_mosmix", "metno_forecast ghcnd", "", "new_model", "metar_x"]
    cycle = good + bad
    gauges.stations["T0001"].source = lambda day: cycle[day.day_of_year % len(cycle)]
    _, rain, _ = nearest()
    days = pd.date_range(LONG.start, LONG.end)
    assert list(rain.index) == list(days[days.day_of_year % len(cycle) < len(good)])
    np.testing.assert_array_equal(rain, truth(rain.index))


@pytest.mark.parametrize(
    ("nearer", "why", "requests"),
    [
        (Station(edit=lambda table: None), "no measured day from 2025-01-01", 1),
        (Station(source=lambda day: "metar dwd_mosmix"), "no measured day from 2025-01-01", 1),
        (
            Station(edit=lambda table: table.drop(columns="prcp_source")),
            "no measured day from 2025-01-01",
            1,
        ),
        (
            Station(edit=lambda table: table[["year", "month", "day"]]),
            "no measured day from 2025-01-01",
            1,
        ),
        (Station(edit=lambda table: table[:0]), "no measured day from 2025-01-01", 1),
        (Station(edit=lambda table: table.assign(prcp=-999)), "no measured day from 2025-01-01", 1),
        (Station(edit=lambda table: table.assign(prcp=0)), "0 mm on all", 3),
        (Station(edit=lambda table: table[::-5]), "measured 220 of 1,096 days", 3),
        (Station(edit=lambda table: table[table["prcp"] > 3]), "omit dry days", 3),
        (Station(edit=lambda t: t[-9:] if t.year[0] == 2025 else None), "measured 9 of", 3),
        (Station(edit=lambda t: t[(t.year < 2025) | (t.month < 9)]), "stopped measuring on", 1),
        (Station(elevation=1200), "lies 1,162 m higher", 0),
    ],
)
def test_a_nearer_station_is_passed_over_with_few_requests(gauges, nearer, why, requests):
    gauges.stations = {"NEAR": nearer, "FAR": FARTHER, "LAST": Station(latitude=52.8)}
    gauge, _, passed = nearest()
    assert gauge.name == "Farther Farm" and passed.count(" km ") == 1 and why in passed
    assert sum("NEAR" in path for path in gauges.asked) == requests
    assert not any("LAST" in path for path in gauges.asked)


@pytest.mark.parametrize("absent", [2023, 2024, 2025])
def test_one_year_that_is_absent_leaves_the_others(gauges, absent):
    gauges.stations["T0001"] = Station(name=None, elevation=-9999)
    gauges.fault = lambda path: (404, b"") if f"/{absent}/" in path else None
    gauge, rain, _ = nearest()
    assert set(rain.index.year) == {2023, 2024, 2025} - {absent}
    assert str(gauge) == "station T0001, 5.6 km away, of unknown height"
    assert len(gauges.asked) == len(set(gauges.asked))


def test_a_gauge_across_the_date_line_is_near(gauges):
    gauges.stations = {"EAST": Station(0, -179.95), "WEST": Station(0, 179.7)}
    gauge, _, _ = nearest(replace(SHORT, latitude=0, longitude=179.95))
    assert gauge.id == "EAST" and gauge.km == pytest.approx(11.12, abs=0.01)


@pytest.mark.parametrize(
    ("station", "why"),
    [
        (Station(latitude=53), "no station within 50 km"),
        (Station(edit=lambda t: t[:9]), "9 of 180"),
    ],
)
def test_without_a_gauge_era5_stands_in_and_says_why(gauges, station, why):
    gauges.stations = {"T0001": station}
    archive = fetching.fetch_place(SHORT, outcome="nearest").archive
    assert any("outcome is ERA5" in note and why in note for note in archive.notes)
    assert "ERA5" in archive.credit and archive.usual_threshold == 0.5


@pytest.mark.parametrize(
    "fault",
    [
        (503, b"busy"),
        (403, b""),
        (200, b"<html>Sorry</html>"),
        (200, gzip.compress(b"a" * 99)[:15]),
    ],
)
def test_a_station_that_fails_is_skipped_and_never_looks_like_no_data(gauges, service, fault):
    gauges.fault = lambda path: fault if "/daily/" in path and "T0001" in path else None
    told = "T0001 at 5.6 km could not be fetched (it "
    told += "sent an error" if fault[0] == 200 else f"answered {fault[0]})"
    alone = fetch_outcome(SHORT, "nearest")
    assert alone.kind == "era5" and told in alone.summary and "again later" in alone.summary

    gauges.stations["FAR"] = FARTHER
    shutil.rmtree(cache.folder() / "meteostat")
    gauge, _, passed = nearest(SHORT)
    assert gauge.id == "FAR" and told in passed
    gauges.fault = lambda path: None
    assert fetch_outcome(SHORT, "nearest").gauge.id == "T0001"


def test_an_outage_of_every_station_stops_the_fetch_after_one_wait(gauges, service):
    gauges.stations |= {"FAR": FARTHER, "LAST": Station(latitude=52.8)}
    gauges.fault = lambda path: (503, b"busy") if "/daily/" in path else None
    with pytest.raises(Question, match="Meteostat failed 4 times") as refusal:
        fetching.fetch_place(SHORT, outcome="nearest")
    assert [remedy.field for remedy in refusal.value.remedies] == ["era5"]
    assert len(gauges.asked) == 1 + 4 + 1 + 1 and not service.asked


def test_an_update_goes_on_without_a_gauge_that_fails(gauges):
    last = latest_day()
    place = replace(LONG, start=last - timedelta(90), end=last - timedelta(9))
    old = fetching.fetch_place(place, outcome="nearest")
    gauges.fault = lambda path: (403, b"")
    new = fetching.updated(old)
    assert new.archive.table["date"].max().date() == last
    assert new.outcome.rain.equals(old.outcome.rain) and "answered 403" in new.outcome.setbacks
    gauges.fault = lambda path: None
    assert not fetching.updated(new).outcome.setbacks


def test_the_list_is_downloaded_once_or_found_on_the_disk(gauges, tmp_path, monkeypatch):
    nearest(), nearest()
    assert gauges.asked.count(meteostat.LIST.path) == 1
    (path := tmp_path / "meteostat/locations.csv.gz").parent.mkdir()
    path.write_bytes(stand_in.locations({"00123": Station()}))
    monkeypatch.setenv("LOGITCORE_DATA", str(tmp_path))
    assert list(meteostat.stations()["id"]) == ["00123"]
    path.write_bytes(b"junk")
    with pytest.raises(InputError, match="damaged"):
        meteostat.stations()


@pytest.mark.parametrize("late", [1, -1])
def test_a_shifted_gauge_is_corrected_unless_the_user_says_otherwise(gauges, late):
    gauges.stations["T0001"].late = late
    fetched = fetching.fetch_place(SHORT, outcome="nearest")
    rows = fetched.archive.rows("Testville", 24).dropna()
    np.testing.assert_array_equal(rows["obs"], truth(rows["date"]))
    assert f"a day {'earlier' if late > 0 else 'later'}" in fetched.corrected
    assert any("--shift 0" in in_flags(note) for note in fetched.archive.notes)
    undone = replace(fetched, mapping=Mapping(shift=0))
    rows = undone.archive.rows("Testville", 24)
    np.testing.assert_array_equal(rows["obs"], truth(rows["date"] - pd.Timedelta(days=late)))
    assert not undone.corrected and not fetched.archive.doubts


def test_a_gauge_of_the_wrong_size_is_doubted(gauges):
    gauges.stations["T0001"].edit = lambda table: table.assign(prcp=10 * table["prcp"])
    (doubt,) = fetching.fetch_place(SHORT, outcome="nearest").archive.doubts
    assert "times the forecast" in doubt.finding and not doubt.remedies
    gauges.stations["FAR"] = FARTHER
    shutil.rmtree(cache.folder() / "meteostat")  # It has the list of stations.
    fetched = fetching.fetch_place(SHORT, outcome="nearest")
    assert fetched.outcome.gauge.id == "FAR" and not fetched.archive.doubts
    assert "T0001 at 5.6 km may be faulty" in fetched.outcome.setbacks


@pytest.mark.parametrize("late", [0, 1])
@pytest.mark.parametrize(
    ("lost", "why"),
    [(lambda mm: mm == 0, "seems to omit dry days"), (lambda mm: mm > 8, "seems to fail in rain")],
)
def test_a_gauge_whose_lost_days_differ_is_passed_over(gauges, lost, why, late):
    gauges.stations = {"NEAR": replace(without(lost), late=late), "FAR": FARTHER}
    shares = []
    fetched = fetching.fetch_place(
        WINTER, outcome="nearest", progress=lambda share, _: shares.append(share)
    )
    table = fetched.archive.table
    np.testing.assert_array_equal(table["obs"], truth(table["date"]))
    assert any(f"NEAR at 5.6 km {why}" in note for note in fetched.archive.lasting_notes)
    assert "Farther Farm" in fetched.archive.credit and not fetched.archive.doubts
    assert len(gauges.asked) == len(set(gauges.asked))
    assert shares == sorted(shares) and shares.index(1) == len(shares) - 1


def test_a_gauge_that_loses_days_by_chance_is_kept(gauges):
    rng = np.random.default_rng(0)
    gauges.stations = {"NEAR": without(lambda mm: rng.random(len(mm)) < 0.35), "FAR": FARTHER}
    fetched = fetching.fetch_place(WINTER, outcome="nearest")
    assert fetched.outcome.gauge.id == "NEAR" and not fetched.archive.doubts


@pytest.mark.parametrize("source", fetching.SOURCES)
def test_era5_stands_in_for_the_only_gauge_if_that_omits_dry_days(gauges, monkeypatch, source):
    gauges.stations = {"NEAR": without(lambda mm: mm == 0)}
    place = replace(SHORT, end=date(2025, 4, 10))
    with ensemble.serving() as server:
        monkeypatch.setenv("LOGITCORE_ENSEMBLE_URL", server.url)
        fetched = fetching.fetch_place(place, source, "nearest")
        asked_for = fetching.fetch_place(place, source, "era5").archive
    assert "NEAR at 5.6 km seems to omit dry days" in fetched.outcome.summary
    assert_frame_equal(fetched.archive.table, asked_for.table)
    for name in ("credit", "links", "usual_threshold"):
        assert getattr(fetched.archive, name) == getattr(asked_for, name)
    assert not any("the gauge at" in note for note in fetched.archive.notes)


def test_a_stored_gauge_that_omits_dry_days_opens_with_a_warning():
    sound = fetching.fetch_place(SHORT, outcome="nearest")
    wet = sound.outcome.rain[sound.outcome.rain > 0]
    stored_places.save(replace(sound, outcome=replace(sound.outcome, rain=wet)))
    opened = stored_places.load(*stored_places.list_all().values())
    assert opened.outcome.gauge == sound.outcome.gauge
    assert "too high" in str(opened.gauge_doubt) and "Fetch the place" in str(opened.gauge_doubt)


@pytest.mark.parametrize(("days", "taken"), [(365, True), (364, False)])
def test_a_year_of_measured_days_is_enough_however_long_the_period(gauges, days, taken):
    last = pd.Timestamp("2025-08-27")
    measured = pd.date_range(end=last, periods=days)
    gauges.stations["T0001"].source = lambda day: "isd_lite" if day in measured else "dwd_mosmix"
    outcome = fetch_outcome(LONG, "nearest")
    assert bool(outcome.gauge) == taken
    assert taken or "365 measured days: T0001 at 5.6 km measured 364 of" in outcome.summary


def test_the_command_searches_in_the_systems_language(monkeypatch, tmp_path):
    monkeypatch.setenv("LANGUAGE", "pl")
    said = run("--place", "Królewo", "-o", tmp_path / "out.csv").stderr
    assert "Taking Królewo, Fableland, population 1,700,000" in said
    assert "--match 2  Królewo, Farland, population unknown" in said


def test_the_command_takes_the_first_match_and_lists_the_others(gauges, tmp_path):
    result = run("--place", "testv", "--nearest-gauge", "-o", out := tmp_path / "out.csv")
    assert "Taking Testville, North, Fableland" in result.stderr
    assert "--match 2  Testville, Farland" in result.stderr
    archive = load(str(out))
    assert archive.stations == ("Testville",) and "Meteostat" in archive.links
    assert any("Testville Airfield" in note for note in archive.notes)
    gauges.asked.clear()
    assert "33.9S 151.2E" in run("--place", "testv", "--match", 2, "-o", out).stderr
    assert "ERA5" in load(str(out)).credit and not gauges.asked


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "Give --place NAME, or both"),
        (["--lat", 3], "Give --place NAME, or both"),
        (["--place", "Testville", "--lat", 3], "not both"),
        (["--place", "Nowhere"], "No place called 'Nowhere'"),
        (["--place", "Testville", "--match", 3], "has no match 3"),
        (["--place", "Testville", "--nearest-gauge", "--gauge", "g.csv"], "only one of"),
        (["--lat", 3, "--lon", 3, "--shift", 1], "--shift moves a gauge"),
    ],
)
def test_the_command_refuses_in_a_sentence(arguments, message, tmp_path):
    result = run(*arguments, "-o", tmp_path / "out.csv")
    assert result.exit_code and message in result.stderr and not (tmp_path / "out.csv").exists()


def assert_same(one, other):
    assert_frame_equal(one.table, other.table)
    for name in (field.name for field in fields(one) if field.name != "table"):
        assert getattr(one, name) == getattr(other, name), name


@pytest.mark.parametrize("outcome", ["nearest", "era5", "own"])
def test_a_stored_place_comes_back_whole(gauges, outcome):
    gauges.stations["T0001"].late = 1
    if outcome == "own":
        days = pd.date_range(SHORT.start, SHORT.end)
        text = pd.DataFrame({"date": days, "rain": np.roll(truth(days), 1)}).to_csv(index=False)
        outcome = read_gauge([Source("mine.csv", text.encode())], Mapping())
    place = replace(SHORT, name="Å/../*b*", models=("ecmwf_ifs025", "jma_gsm"))
    fetched = fetching.fetch_place(place, outcome=outcome)
    key = stored_places.save(fetched)
    assert stored_places.save(fetched) == key
    (saved,) = stored_places.list_all().values()
    again = stored_places.load(saved)
    assert_same(again.archive, fetched.archive)
    assert (again.place, again.outcome.gauge) == (place, fetched.outcome.gauge)
    stored_places.remove(saved)
    assert stored_places.save(fetched) != key  # so the key is no function of the place


def test_a_stored_place_keeps_its_doubts_also_in_their_earlier_form():
    doubt = Doubt("A day off.", remedies=(Remedy("shift", -1, "Move them"),), leaks=("prcp_h",))
    fetched = fetching.fetch_place(SHORT)
    stored_places.save(replace(fetched, forecasts=fetched.forecasts.with_doubts(doubt)))
    (saved,) = stored_places.list_all().values()
    assert stored_places.load(saved).forecasts.doubts == (doubt,)

    with zipfile.ZipFile(saved.path) as bundle:
        files = {name: bundle.read(name) for name in bundle.namelist()}
    about = json.loads(files["place.json"])
    earlier = {"finding": "A day off.", "way_out": "Use --shift -1.", "leaks": ["prcp_h"]}
    about["forecasts"]["doubts"] = [earlier | {"option": "shift", "choices": {"-1": "Move them"}}]
    about["forecasts"]["notes"][-1] = "Warning: A day off. Use --shift -1."
    with zipfile.ZipFile(saved.path, "w") as bundle:
        for name, content in (files | {"place.json": json.dumps(about)}).items():
            bundle.writestr(name, content)
    forecasts = stored_places.load(saved).forecasts
    assert forecasts.doubts == (doubt,) and forecasts.notes[-1].remedies == doubt.remedies
    assert forecasts.notes == (*fetched.forecasts.notes, "Warning: A day off.")


def test_a_damaged_or_newer_place_is_named():
    stored_places.save(fetching.fetch_place(SHORT))
    (saved,) = stored_places.list_all().values()
    whole = saved.path.read_bytes()
    middle = len(whole) // 2
    for content in (b"", whole[:middle], whole[:middle] + b"xx" + whole[middle + 2 :]):
        saved.path.write_bytes(content)
        with pytest.raises(InputError, match="Testville is damaged"):
            stored_places.load(stored_places.list_all()[saved.key])
    with zipfile.ZipFile(saved.path, "w") as bundle:
        bundle.writestr("place.json", json.dumps({"version": 2}))
    assert "format version 2" in stored_places.list_all()[saved.key].fault


@pytest.mark.parametrize("outcome", ["nearest", "era5"])
def test_an_update_asks_only_for_new_days_and_equals_a_whole_fetch(gauges, service, outcome):
    last = latest_day()
    place = replace(LONG, start=last - timedelta(200), end=last - timedelta(30))
    stored_places.save(fetching.fetch_place(place, outcome=outcome))
    old = stored_places.load(*stored_places.list_all().values())
    service.asked.clear(), gauges.asked.clear()
    gauges.stations["NEW"] = Station(latitude=52.52)
    new = fetching.updated(old)
    assert min(query["start_date"] for query in service.asked) > str(place.end)
    assert bool(gauges.asked) == (outcome == "nearest")
    assert all("/daily/" in path and "T0001" in path for path in gauges.asked)
    assert "30 of forecasts" in fetching.update_summary(old, new)
    assert_same(
        new.archive, fetching.fetch_place(replace(place, end=last), outcome=outcome).archive
    )


def test_this_week_trains_on_the_ensemble_where_that_was_fetched(monkeypatch):
    place = replace(LONG, start=latest_day() - timedelta(120), end=latest_day())
    week = fetching.fetch_this_week(place)
    assert "prcp_h" in week.forecasts and week.run and "Testville Airfield" in week.credit
    assert week.table["obs"][week.table["date"] > pd.Timestamp(latest_day())].isna().all()
    with ensemble.serving() as server:
        monkeypatch.setenv("LOGITCORE_ENSEMBLE_URL", server.url)
        recent = replace(place, start=latest_day() - timedelta(55))
        fetched = fetching.fetch_place(recent, "ensemble", "nearest")
        stored_places.save(fetched)
        again = stored_places.load(*stored_places.list_all().values())
        assert_same(again.archive, fetched.archive)
        assert_same(fetching.until_yesterday(again).archive, fetched.archive)
        week = fetching.fetch_this_week(place)
    assert "prcp_e50" in week.forecasts and week.table["date"].min().date() == recent.start


def test_a_short_period_says_that_it_cannot_show_a_shift():
    archive = fetching.fetch_place(replace(SHORT, end=date(2025, 1, 14)), outcome="nearest").archive
    assert any("cannot show whether the gauge is a day off" in note for note in archive.notes)
