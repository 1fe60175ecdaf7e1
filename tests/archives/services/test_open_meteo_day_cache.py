import json
import re
from dataclasses import replace
from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
import requests
from click.testing import CliRunner

from logitcore.archives.fetching import fetch_place
from logitcore.archives.services import place as places
from logitcore.archives.services.open_meteo import Place, day_cache, era5, latest_day
from logitcore.archives.services.open_meteo.service import SETTLED_DAYS, Piece
from logitcore.cli import main
from logitcore.errors import InputError
from tests.stand_ins import open_meteo as stand_in
from tests.stand_ins.open_meteo import daily

ECMWF, GFS, ICON = "ecmwf_ifs025", "ncep_gfs_global", "dwd_icon_global"
PLACE = Place(52.52, -13.41, date(2024, 4, 10), date(2024, 5, 20), "Testville")


def spans(server, model=ECMWF):
    """What was asked for since the last look."""
    found = [(q["start_date"], q["end_date"]) for q in server.asked if q["models"] == model]
    server.asked.clear()
    return found


def assert_whole(archive, place=PLACE):
    days = pd.date_range(place.start, place.end)
    for lead in range(24, 169, 24):
        rows = archive.rows("Testville", lead)
        assert list(rows["obs"]) == list(daily("era5", "prcp", 24, days))
        for name in ("prcp", "mslp", "t2m"):
            assert list(rows[f"{name}_h"]) == list(daily(ECMWF, name, lead, days))


def mend(server):
    server.null = lambda *_: False


@pytest.fixture
def wait(monkeypatch):
    began = places.now()
    return lambda **span: monkeypatch.setattr(day_cache, "now", lambda: began + timedelta(**span))


def test_a_moved_start_or_end_asks_only_for_the_new_days(server):
    fetch_place(PLACE)
    spans(server)
    wider = replace(PLACE, start=date(2024, 3, 30), end=date(2024, 5, 25))
    assert_whole(fetch_place(wider).archive, wider)
    assert spans(server) == [
        ("2024-03-30", "2024-03-31"),
        ("2024-04-01", "2024-04-09"),
        ("2024-05-22", "2024-05-26"),
    ]
    narrower = replace(PLACE, start=date(2024, 4, 5), end=date(2024, 5, 1))
    assert_whole(fetch_place(narrower).archive, narrower)
    assert list(era5(narrower)) == list(fetch_place(narrower).archive.rows("Testville", 24)["obs"])
    assert not server.asked


def test_an_update_asks_only_for_unsettled_days(server):
    place = replace(PLACE, start=latest_day() - timedelta(60), end=latest_day())
    first = fetch_place(place).archive
    spans(server)
    pd.testing.assert_frame_equal(fetch_place(place).archive.table, first.table)
    assert min(q["start_date"] for q in server.asked) == str(
        place.end - timedelta(SETTLED_DAYS - 1)
    )


def test_another_place_or_model_shares_nothing(server):
    for place in (PLACE, replace(PLACE, latitude=52.53), replace(PLACE, models=(ICON,))):
        fetch_place(place)
        assert spans(server, place.models[0]) == [("2024-04-10", "2024-05-21")]


OUTAGES = {
    "everything": lambda model, name, times: True,
    "the outcome": lambda model, name, times: model == "era5",
    "a variable": lambda model, name, times: "pressure" in name,
    "a series": lambda model, name, times: name == "precipitation_previous_day3",
    "the last leads": lambda model, name, times: name[-1] in "67",
    "the first days": lambda model, name, times: times < "2024-04-20",
    "the last days": lambda model, name, times: times > "2024-05-03",
    "an hour": lambda model, name, times: times == "2024-05-03 03:00",
    "every fifth day": lambda model, name, times: times.day % 5 == 0,
}


@pytest.mark.parametrize("outage", OUTAGES)
def test_an_outage_is_asked_for_once_a_fetch_and_not_kept(server, outage):
    server.null = OUTAGES[outage]
    for _ in range(2):
        if outage == "everything":
            with pytest.raises(InputError, match="passing outage"):
                fetch_place(PLACE)
        else:
            fetch_place(PLACE)
        lacking = "era5" if outage == "the outcome" else ECMWF
        assert len(spans(server, lacking)) == 1 and not server.pauses
    mend(server)
    assert_whole(fetch_place(PLACE).archive)
    spans(server)
    assert_whole(fetch_place(PLACE).archive)
    assert not server.asked


def test_a_lasting_gap_is_asked_for_ever_more_rarely(server, wait):
    server.null = lambda model, name, times: times.normalize() == "2024-05-03"
    fetch_place(PLACE)
    spans(server)
    asked = []
    for day in [*range(1, 12), 100, 129, 131]:
        wait(days=day * 1.001 if day < 12 else day)
        fetch_place(PLACE)
        if found := spans(server):
            assert found == [("2024-05-03", "2024-05-03")]
            asked.append(day)
    assert asked == [1, 2, 4, 8, 100, 131]


def test_a_later_outage_takes_nothing_away(server):
    server.null = OUTAGES["a variable"]
    before = fetch_place(PLACE).archive
    server.null = OUTAGES["everything"]
    pd.testing.assert_frame_equal(fetch_place(PLACE).archive.table, before.table)


@pytest.mark.parametrize(
    ("model", "null"),
    [
        (ECMWF, lambda model, name, times: times < "2024-02-04"),
        (ICON, lambda model, name, times: name.endswith("7")),
    ],
)
def test_a_late_start_or_short_range_is_believed_for_a_month(server, wait, model, null):
    place = replace(PLACE, start=date(2024, 1, 20), end=date(2024, 3, 1), models=(model,))
    server.null = null
    fetch_place(place)
    spans(server)
    fetch_place(place)
    assert not spans(server, model)
    wait(days=31)
    fetch_place(place)
    assert len(spans(server, model)) == 1


@pytest.mark.parametrize("outage", [False, True])
def test_answers_cached_by_the_release_are_used_unless_null(server, outage):
    server.null = lambda *_: outage
    request = Piece(PLACE, ECMWF, PLACE.start, date(2024, 5, 11)).request
    assert re.fullmatch(r".*/open-meteo/[0-9a-f]{64}\.json", request.file.as_posix())
    request.file.parent.mkdir(parents=True)
    request.file.write_text(requests.get(request.url, timeout=5).text)
    mend(server)
    spans(server)
    assert_whole(fetch_place(PLACE).archive)
    assert spans(server) == [("2024-04-10" if outage else "2024-05-12", "2024-05-21")]


@pytest.mark.parametrize("word", ["nan", "NaN", "-nan", "inf", "-inf", "Infinity", "1e999"])
def test_a_bare_non_number_is_missing(server, word):
    def spoiled(text):
        text = re.sub(r'("l[a-z]+itude": )[0-9.]+', rf"\g<1>{word}", text)
        return text.replace("null", word)

    server.null, server.rewrite = OUTAGES["an hour"], spoiled
    rows = fetch_place(PLACE).archive.rows("Testville", 24)
    assert list(rows.loc[rows.isna().any(axis=1), "date"]) == [pd.Timestamp("2024-05-03")]
    assert np.isfinite(rows.dropna()[["obs", "prcp_h", "mslp_h"]]).all(axis=None)


def test_a_model_that_does_not_cover_the_place_is_left_out(server):
    server.faults = [(200, '{"latitude":nan,"longitude":nan,"utc_offset_seconds":0}')]
    archive = fetch_place(replace(PLACE, models=(ICON, ECMWF))).archive
    assert "ICON has no forecasts for this place and period, and was left out." in archive.notes
    assert not server.pauses


@pytest.mark.parametrize("word", ["nan", "inf"])
def test_a_latitude_that_is_no_number_is_refused(server, tmp_path, word):
    words = f"fetch open-meteo --lat {word} --lon 0 --start 2024-03-01 --end 2024-03-02 -o".split()
    done = CliRunner().invoke(main, [*words, str(tmp_path / "place.csv")])
    assert done.exit_code and f"no latitude of {word}" in done.stderr and not server.asked


@pytest.mark.parametrize("model", [GFS, "gfs_global", "gfs_seamless", "best_match", ICON])
def test_gfs_rain_beyond_five_days_is_left_out_until_runs_were_mended(server, monkeypatch, model):
    monkeypatch.setitem(stand_in.RUNS, model, "c")
    place = replace(PLACE, start=date(2026, 7, 10), end=date(2026, 7, 30), models=(model,))
    archive, faulty = fetch_place(place).archive, model != ICON
    rows = archive.table.dropna()
    began = {lead: day.day for lead, day in rows.groupby("lead_h")["date"].min().items()}
    later = {120: 22, 144: 23, 168: 24} if faulty else {}
    assert began == dict.fromkeys(range(24, 169, 24), 10) | later
    assert archive.table[["mslp_h", "t2m_h"]].notna().all(axis=None)
    assert ["about a third" in note for note in archive.notes[1:]] == [True] * faulty
    assert not fetch_place(replace(place, start=date(2026, 7, 24))).archive.notes[1:]


@pytest.mark.parametrize("content", ["[]", "{}", '{"hourly": {"time": []}, "asked": {"x": [1]}}'])
def test_a_misshapen_cache_is_fetched_again(server, tmp_path, content):
    fetch_place(PLACE)
    for file in (tmp_path / "cache/open-meteo").iterdir():
        assert json.loads(file.read_text())["asked"]
        file.write_text(content)
    assert_whole(fetch_place(PLACE).archive)
