import io
import socket
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

from logitcore.archives import load
from logitcore.archives.fetching import fetch_place
from logitcore.archives.files import Mapping, Source, read_gauge
from logitcore.archives.services.open_meteo import Place, latest_day, service
from logitcore.cli import main
from logitcore.errors import InputError
from logitcore.inputs import sets
from logitcore.studies.importance.contributions import part_of
from tests.stand_ins.open_meteo import daily, error

ECMWF, GFS = "ecmwf_ifs025", "ncep_gfs_global"
# It crosses the end of a quarter, so it takes two pieces of forecasts and two of ERA5.
PLACE = Place(52.52, -13.41, date(2024, 3, 20), date(2024, 4, 10), "Testville")
DAYS = pd.date_range(PLACE.start, PLACE.end)
ELEVEN_DAYS = replace(PLACE, end=date(2024, 3, 30))
RAIN = "precipitation_previous_day1"
LEADS = tuple(range(24, 169, 24))
WHERE = ["--lat", "52.52", "--lon", "-13.41", "--start", "2024-03-01", "--end", "2024-09-30"]


def assert_whole(archive, model=ECMWF, suffix=""):
    assert archive.leads("Testville") == LEADS
    for lead in LEADS:
        rows = archive.rows("Testville", lead)
        assert list(rows["date"]) == list(DAYS)
        assert list(rows["obs"]) == list(daily("era5", "prcp", 24, DAYS))
        for name in ("prcp", "mslp", "t2m"):
            faulty = (model, name) == (GFS, "prcp") and lead >= 120
            known = np.nan if faulty else daily(model, name, lead, DAYS)
            np.testing.assert_array_equal(rows[f"{name}_h{suffix}"], known)


def gauge(text, **mapping):
    return read_gauge([Source("gauge.csv", text.encode())], Mapping(**mapping))


def run(*words):
    return CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)


@pytest.mark.parametrize("suffixed", [False, True])
def test_days_come_to_their_known_sums(server, suffixed):
    server.suffixed, shares = suffixed, []
    archive = fetch_place(PLACE, progress=lambda share, _: shares.append(share)).archive
    assert_whole(archive)
    assert archive.forecasts == ("prcp_h", "mslp_h", "t2m_h")
    assert shares == [0, 0.25, 0.5, 0.75, 1]
    assert "ERA5" in archive.threshold_warning(0) and "CC BY 4.0" in archive.credit
    assert [(q["path"], q["models"], q["start_date"], q["end_date"]) for q in server.asked] == [
        ("/v1/forecast", ECMWF, "2024-03-20", "2024-03-31"),
        ("/v1/forecast", ECMWF, "2024-04-01", "2024-04-11"),
        ("/v1/archive", "era5", "2024-03-20", "2024-03-31"),
        ("/v1/archive", "era5", "2024-04-01", "2024-04-11"),
    ]
    assert {(float(q["latitude"]), float(q["longitude"])) for q in server.asked} == {
        (52.52, -13.41)
    }


def test_a_day_by_hand(server):
    def rain_is_the_hour_of_the_month(answer):
        hours = answer["hourly"]
        stamps = [24 * int(time[8:10]) + int(time[11:13]) for time in hours["time"]]
        return answer | {"hourly": dict.fromkeys(hours, stamps) | {"time": hours["time"]}}

    server.edit = rain_is_the_hour_of_the_month
    day = date(2024, 3, 1)
    row = fetch_place(replace(PLACE, start=day, end=day)).archive.table.iloc[0]
    assert row["obs"] == row["prcp_h"] == sum(range(25, 49))
    assert row["mslp_h"] == row["t2m_h"] == 36


def test_without_a_setting_the_addresses_are_the_services(monkeypatch):
    monkeypatch.delenv("LOGITCORE_OPEN_METEO_URL")
    piece = service.Piece(PLACE, ECMWF, PLACE.start, PLACE.end)
    assert piece.request.url.startswith("https://previous-runs-api.open-meteo.com/v1/forecast?")
    era5 = replace(piece, model="era5")
    assert era5.request.url.startswith("https://archive-api.open-meteo.com/v1/archive?")


def test_several_models_become_several_inputs(server):
    archive = fetch_place(replace(PLACE, models=(ECMWF, GFS, ECMWF))).archive
    assert_whole(archive, ECMWF, f"_{ECMWF}")
    assert_whole(archive, GFS, f"_{GFS}")
    inputs = sets.resolve(archive, "I")
    assert [item.label for item in inputs[2:]] == ["Rain, ECMWF", "Rain, GFS"]
    assert [part_of(item, archive) for item in inputs[2:]] == ["ECMWF", "GFS"]
    assert len(sets.resolve(archive, "II")) == 2 + 2 * 3 * 2


@pytest.mark.parametrize("how", ["null", "absent"])
def test_a_missing_hour_makes_its_day_missing(server, how):
    def without_the_hour(answer):
        kept = [time != "2024-04-01T00:00" for time in answer["hourly"]["time"]]
        hours = {k: list(np.array(v, object)[kept]) for k, v in answer["hourly"].items()}
        return answer | {"hourly": hours}

    if how == "null":
        server.null = lambda model, name, times: times == "2024-04-01 00:00"
    else:
        server.edit = without_the_hour
    archive = fetch_place(PLACE).archive
    rows = archive.rows("Testville", 48).set_index("date")
    assert list(rows.index[rows["obs"].isna()]) == [pd.Timestamp("2024-03-31")]
    assert list(rows.index[rows["prcp_h"].isna()]) == [pd.Timestamp("2024-03-31")]
    assert rows["mslp_h"].notna().all()
    assert "lacks an hour or more on 1 of 22 days" in " ".join(archive.notes)


def test_empty_leads_variables_and_models_are_named(server):
    server.null = lambda model, name, _: model == GFS or name[-1] in "67" or "pressure" in name
    archive = fetch_place(replace(PLACE, models=(ECMWF, GFS))).archive
    assert archive.leads("Testville") == LEADS[:5]
    assert archive.forecasts == (f"prcp_h_{ECMWF}", f"t2m_h_{ECMWF}")
    assert archive.notes[1:] == (
        "ECMWF has no forecasts for leads of 144, 168 h.",
        "ECMWF has no forecasts of pressure.",
        "GFS has no forecasts for this place and period, and was left out.",
    )
    assert "GFS" not in archive.credit


def test_a_late_start_is_told_and_nothing_at_all_is_refused(server):
    server.null = lambda model, name, times: (model != "era5") & (times < "2024-04-02")
    assert "Its first whole day is 2024-04-02." in " ".join(fetch_place(PLACE).archive.notes)
    with pytest.raises(InputError, match="no forecasts of ecmwf_ifs025 .* later period"):
        fetch_place(replace(PLACE, end=date(2024, 3, 25)))


PASSING = [
    (error(503, "The service is overloaded"), "503 .The service is overloaded", 1),
    (error(429, "Minutely API request limit exceeded."), "429 .Minutely", 5),
    (error(429, "Too many concurrent requests"), "429 .Too many", 1),
    ((502, "<html>Bad Gateway</html>"), "502", 1),
    ((200, "Unexpected error"), "in place of data .Unexpected error", 1),
    (error(200, "Something failed"), "in place of data .Something failed", 1),
    ("text after data", "timeoutReached", 1),
    ("break off", "broke off", 1),
]


@pytest.mark.parametrize(("fault", "cause", "patience"), PASSING)
def test_a_passing_fault_is_retried_but_not_for_ever(server, fault, cause, patience):
    server.faults = [fault] * 6
    with pytest.raises(InputError, match=f"failed 4 times .*{cause}.*pieces are kept"):
        fetch_place(PLACE)
    assert len(server.asked) == 4
    assert server.pauses == [patience * pause for pause in (1, 3, 9)]
    told = []
    assert_whole(fetch_place(PLACE, progress=lambda _, text: told.append(text)).archive)
    assert sum(text.startswith("Asking again") for text in told) == 2


def test_silence_times_out(server, monkeypatch):
    monkeypatch.setattr(service, "PREVIOUS_RUNS", replace(service.PREVIOUS_RUNS, answer_s=0.05))
    server.faults = ["silence"] * 4
    with pytest.raises(InputError, match="no answer in 0.05 s"):
        fetch_place(PLACE)


@pytest.mark.parametrize(("quota", "when"), [("Hourly", "in an hour"), ("Daily", "tomorrow")])
def test_a_used_up_quota_stops_and_the_next_run_resumes(server, quota, when):
    server.faults = [None, None, error(429, f"{quota} API request limit exceeded.")]
    with pytest.raises(InputError, match=f"quota is used up .{quota}.*{when}"):
        fetch_place(PLACE)
    assert len(server.asked) == 3 and not server.pauses
    assert_whole(fetch_place(PLACE).archive)
    assert [query["models"] for query in server.asked[3:]] == ["era5", "era5"]
    assert_whole(fetch_place(PLACE).archive)
    assert len(server.asked) == 5


def test_a_bad_request_gives_the_services_reason_at_once(server):
    with pytest.raises(InputError, match="refused acme .* 400 .Invalid String value acme"):
        fetch_place(replace(PLACE, models=("acme",)))
    assert len(server.asked) == 1


def test_no_network_is_said_after_two_more_tries(server, monkeypatch):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        for url in (f"http://127.0.0.1:{closed.getsockname()[1]}", "no address"):
            monkeypatch.setenv("LOGITCORE_OPEN_METEO_URL", url)
            with pytest.raises(InputError, match=f"Could not connect to Open-Meteo at {url}"):
                fetch_place(PLACE)
    assert server.pauses == [1, 3]  # and none for what is no address


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"utc_offset_seconds": 3600}, "not in UTC"),
        ({"hourly_units": {"precipitation_previous_day1": "inch"}}, "in inch"),
    ],
)
def test_other_units_are_refused(server, change, cause):
    server.edit = lambda answer: answer | change
    with pytest.raises(InputError, match=cause):
        fetch_place(PLACE)


def assert_no_wrong_rain(fetched):
    """Gives the number of days without a forecast."""
    rain = fetched.archive.rows("Testville", 24)["prcp_h"]
    assert (rain.isna() | (rain == daily(ECMWF, "prcp", 24, DAYS[:11]))).all()
    return rain.isna().sum()


@pytest.mark.parametrize("odd", [None, [], {}, "text", 7, [None], [[1]], ["x"] * 288])
@pytest.mark.parametrize("where", ["hourly", "hourly_units", "hourly.time", f"hourly.{RAIN}"])
def test_a_misshapen_answer_gives_a_refusal_or_no_wrong_number(server, where, odd):
    def misshapen(answer):
        outer, _, inner = where.partition(".")
        return answer | {outer: answer[outer] | {inner: odd} if inner else odd}

    server.edit = misshapen
    try:
        fetched = fetch_place(ELEVEN_DAYS)
    except InputError as refusal:
        assert "Open-Meteo" in str(refusal)
        server.reset()  # Nothing of a refused answer may stay in the cache.
        assert assert_no_wrong_rain(fetch_place(ELEVEN_DAYS)) == 0
    else:
        assert_no_wrong_rain(fetched)


@pytest.mark.parametrize("odd", [None, np.nan, np.inf, -np.inf])
def test_an_hour_that_is_no_amount_costs_its_day_and_no_other(server, odd):
    def edit(answer):
        if RAIN in answer["hourly"]:
            answer["hourly"][RAIN][24 * 3 + 13] = odd
        return answer

    server.edit = edit
    assert assert_no_wrong_rain(fetch_place(ELEVEN_DAYS)) == 1


def test_visitors_ask_one_at_a_time(server):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(fetch_place, [replace(PLACE, latitude=n // 2) for n in range(4)]))
    assert server.overlaps == 0
    assert len(server.asked) == 2 * 4


def test_a_damaged_cache_is_fetched_again_and_an_unwritable_one_named(
    server, tmp_path, monkeypatch
):
    fetch_place(PLACE)
    damaged = next((tmp_path / "cache/open-meteo").iterdir())
    damaged.write_bytes(damaged.read_bytes()[:500])
    assert_whole(fetch_place(PLACE).archive)
    assert len(server.asked) == 5
    monkeypatch.setenv("LOGITCORE_CACHE", str(damaged))
    with pytest.raises(InputError, match="Set LOGITCORE_CACHE"):
        fetch_place(PLACE)


def test_recent_days_are_not_cached_and_have_no_era5(server, tmp_path):
    archive = fetch_place(
        replace(PLACE, start=latest_day() - timedelta(2), end=latest_day())
    ).archive
    assert archive.table["obs"].isna().all() and archive.table["prcp_h"].notna().all()
    assert "five days behind" in archive.notes[-1]
    assert not (tmp_path / "cache").exists()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"latitude": 91}, "latitude of 91"),
        ({"longitude": float("nan")}, "longitude of nan"),
        ({"start": date(2015, 12, 31)}, "from 2016-01-01"),
        ({"start": date(2024, 5, 1)}, "2024-05-01 to 2024-04-10"),
        ({"end": date(2999, 1, 1)}, "2999"),
        ({"models": ()}, "No model"),
        ({"models": ("a&b",)}, "'a&b' is no"),
        ({"models": ("era5",)}, "'era5' is no"),
        ({"name": "#1"}, "Leave out the #"),
    ],
)
def test_what_cannot_be_asked_is_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        replace(PLACE, **change)


@pytest.mark.parametrize(
    "text",
    [
        "date,rain\n2024-03-20,1.5\n2024-03-21,\n2024-03-22,0\n",
        "Datum;Niederschlag\n20.03.2024;1,5\n21.03.2024;-999\n22.03.2024;T\n",
        "time,temp,precip (cm)\n2024-03-20 06:00,7,0.15\n2024-03-22 06:00,9,0\n",
        "station,date,obs\ntestville,2024-03-20,1.5\nElse,2024-03-21,9\ntestville,2024-03-22,0\n",
        "year,month,day,prcp,prcp_source,wspd\n2024,3,20,1.5,ghcnd,3\n"
        "2024,3,21,4,isd_lite dwd_mosmix,3\n2024,3,22,0,ghcnd,3\n",
    ],
)
def test_a_gauge_replaces_era5(server, text):
    archive = fetch_place(PLACE, outcome=gauge(text)).archive
    obs = archive.rows("Testville", 72)["obs"]
    np.testing.assert_array_equal(obs, [1.5, np.nan, 0] + [np.nan] * 19)
    assert {query["path"] for query in server.asked} == {"/v1/forecast"}
    assert (
        not archive.threshold_warning(0) and "20 of 22 days have no observation." in archive.notes
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("date,rain\n2020-03-20,1\n", "its days are 2020-03-20"),
        ("station,date,rain\nA,2024-03-20,1\nB,2024-03-20,2\n", "after one of A, B"),
        ("time,rain\n2024-03-20 01:00,1\n2024-03-20 02:00,2\n", "one total of rain for each"),
        ("date,north,south\n2024-03-20,1,2\n", 'outcome="north"'),
        ("date,temperature\n2024-03-20,1\n", "outcome="),
        ("station,rain\nA,1\n", "no dates"),
    ],
)
def test_an_unusable_gauge_is_refused_before_any_request(server, text, cause):
    with pytest.raises(InputError, match=cause):
        fetch_place(PLACE, outcome=gauge(text))
    assert not server.asked


@pytest.mark.parametrize("models", [(ECMWF,), (GFS, ECMWF)])
@pytest.mark.slow
def test_the_command_writes_an_archive_that_reads_back_whole(server, tmp_path, models):
    file = tmp_path / "place.csv"
    done = run("fetch", "open-meteo", *WHERE, "--models", ",".join(models), "-o", file)
    assert done.exit_code == 0 and not done.stdout
    assert all(word in done.stderr for word in ("reanalysis", "CC BY 4.0", "non-commercial"))
    assert list(pd.read_csv(file))[:4] == ["station", "date", "lead_h", "obs"]
    direct = fetch_place(
        Place(52.52, -13.41, date(2024, 3, 1), date(2024, 9, 30), models=models)
    ).archive
    again = load(str(file))
    pd.testing.assert_frame_equal(again.table, direct.table, check_exact=True)
    assert (again.credit, again.observed, again.stations) == (
        direct.credit,
        "prcp",
        ("52.52N 13.41W",),
    )
    assert "threshold above 0" in run("describe", file).stderr
    done = run("skill", file, "--inputs", "I,II", "--threshold", 0.5, "--folds", 0)
    skill = pd.read_csv(io.StringIO(done.stdout))
    assert len(skill) == 14 and (skill["n"] == 214).all() and skill["skill"][0] > 0.1
    assert run("fit", file, "--inputs", "II", "-o", tmp_path / "model.json").exit_code == 0
    predicted = pd.read_csv(io.StringIO(run("predict", tmp_path / "model.json", file).stdout))
    assert predicted["probability"].between(0, 1).sum() == 7 * 214


def test_the_command_takes_a_gauge_and_a_failure_keeps_the_old_file(server, tmp_path):
    file, own = tmp_path / "place.csv", tmp_path / "own.csv"
    own.write_text("date,north,south\n03/04/2024,1,2\n")
    how = ["--gauge", own, "--outcome", "south", "--date-order", "dmy", "--name", "=Home"]
    how += ["--models", "GFS"]
    assert "overwrite" in run("fetch", "open-meteo", *WHERE, *how, "-o", own).stderr
    assert run("fetch", "open-meteo", *WHERE, *how, "-o", file).exit_code == 0
    observed = load(str(file)).rows("=Home", 24).dropna()
    assert (str(observed["date"].item().date()), observed["obs"].item()) == ("2024-04-03", 2)
    before, server.faults = file.read_text(), [error(400, "No")]
    failed = run("fetch", "open-meteo", *WHERE, "-o", file)
    assert failed.exit_code == 1 and "status 400 (No)" in failed.stderr
    assert file.read_text() == before and "\n=" not in before
