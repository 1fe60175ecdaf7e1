from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import pandas as pd
import pytest

from logitcore.archives.fetching import fetch_place
from logitcore.archives.services.open_meteo import Place, latest_run, with_latest_run
from logitcore.errors import InputError
from tests.stand_ins.open_meteo import daily

ECMWF, ICON = "ecmwf_ifs025", "dwd_icon_global"
PLACE = Place(52.52, -13.41, date(2025, 5, 1), date(2025, 5, 9), "Testville")
TODAY = date(2025, 5, 10)


@pytest.fixture
def at(server, monkeypatch):
    """The coming days at an hour of TODAY, when the newest run began at `run` hours."""

    def fetched(hour, run=0, place=PLACE):
        midnight = datetime(2025, 5, 10)
        archive = fetch_place(place).archive
        server.asked.clear()
        server.newest_run = midnight + timedelta(hours=run)
        monkeypatch.setattr(latest_run, "now", lambda: midnight.replace(hour=hour, tzinfo=UTC))
        return with_latest_run(archive, place)

    return fetched


def assert_final(archive, day, model=ECMWF, suffix=""):
    assert archive.run.issued == datetime(day.year, day.month, day.day, tzinfo=UTC)
    table = archive.table.set_index(["lead_h", "date"])
    assert table.index.is_unique
    for k in range(1, 8):
        valid = pd.Timestamp(day + timedelta(k - 1))
        for name in ("prcp", "mslp", "t2m"):
            known = daily(model, name, 24 * k, [valid])[0]
            assert table.loc[(24 * k, valid), f"{name}_h{suffix}"] == known
        assert table.loc[24 * k].index.max() == max(valid, pd.Timestamp(PLACE.end))


@pytest.mark.parametrize(("hour", "run"), [(8, 0), (15, 6), (23, 12)])
def test_each_day_has_the_series_that_is_final(server, at, hour, run):
    archive = at(hour, run)
    assert_final(archive, TODAY)
    assert archive.run.fetched.hour == hour and not archive.run.notes
    future = archive.table[archive.table["date"] >= str(TODAY)]
    assert len(future) == 7 and future["obs"].isna().all()
    (asked,) = server.asked
    assert (asked["start_date"], asked["end_date"]) == ("2025-05-10", "2025-05-18")
    assert len(asked["hourly"].split(",")) == 21 and asked["timezone"] == "GMT"


def test_the_stand_in_gives_a_fresher_series_other_values(server):
    server.newest_run = TODAY
    hours = latest_run.piece(PLACE, ECMWF, TODAY).ask().loc["2025-05-13 12:00"]
    pressures = [hours[f"pressure_msl_previous_day{n}"] for n in range(1, 6)]
    assert pressures[0] == pressures[1] == pressures[2] and len(set(pressures)) == 3


def test_the_rows_are_those_that_training_gets_later(server, at):
    rows = at(9).table.query("date >= '2025-05-10'")
    server.newest_run = None
    later = fetch_place(replace(PLACE, end=date(2025, 5, 16))).archive.table
    assert len(rows.drop(columns="obs").merge(later)) == 7


def test_before_eight_the_run_is_yesterdays_and_its_observation_stays(at):
    archive = at(7, run=-6)
    assert_final(archive, TODAY - timedelta(1))
    assert "not in before about 08 UTC" in archive.run.notes[0]
    past = archive.table[archive.table["date"] < str(TODAY)].reset_index(drop=True)
    pd.testing.assert_frame_equal(past, fetch_place(PLACE).archive.table)


@pytest.mark.parametrize(("run", "days_old"), [(-24, 1), (-48, 2), (-120, 5)])
def test_an_old_run_is_given_its_own_date(at, run, days_old):
    archive = at(12, run)
    assert_final(archive, TODAY - timedelta(days_old))
    assert "no newer 00 UTC run of ECMWF" in archive.run.notes[0]


def test_a_late_run_is_told_and_a_week_old_one_refused(at):
    assert "seems not to be in yet" in at(9, run=-6).run.notes[0]
    with pytest.raises(InputError, match="six or more days old"):
        at(9, run=-24 * 7)


def test_nothing_is_cached_and_an_earlier_week_does_not_stand_in(server, at):
    archive = at(9)
    server.null = lambda *_: True
    with pytest.raises(InputError, match="sent no forecasts of ECMWF .* from 2025-05-10"):
        with_latest_run(archive, PLACE)


def test_a_reply_for_other_days_is_refused(server, at):
    archive = at(9)
    server.rewrite = lambda text: text.replace("2025-05-", "2025-03-")
    with pytest.raises(InputError, match="sent no forecasts"):
        with_latest_run(archive, PLACE)


def test_a_gap_is_named_and_not_filled(server, at):
    server.null = lambda model, name, times: times == "2025-05-12 03:00"
    archive = at(9)
    assert archive.rows("Testville", 72)["prcp_h"].isna().tolist() == [False] * 9 + [True]
    assert archive.run.notes == ("Open-Meteo lacks all or part of the forecast for 2025-05-12.",)


def test_several_models_keep_their_columns(at):
    archive = at(9, place=replace(PLACE, models=(ECMWF, ICON)))
    assert_final(archive, TODAY, ECMWF, f"_{ECMWF}")
    assert_final(archive, TODAY, ICON, f"_{ICON}")


@pytest.mark.parametrize(
    "other", [{"name": "Else"}, {"models": (ECMWF, ICON)}, {"models": (ICON,)}]
)
def test_another_place_or_model_is_refused(at, other):
    with pytest.raises(InputError, match="was not fetched from Open-Meteo for"):
        with_latest_run(at(9), replace(PLACE, **other))
