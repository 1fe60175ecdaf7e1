"""Which day and which hours rain belongs to. All files come from one simulated hourly series."""

import io

import numpy as np
import pandas as pd
import pytest
import xarray

from logitcore import load
from logitcore.archives.files import Mapping, Source, read_gauge
from logitcore.archives.files.apply.times import to_times
from logitcore.archives.findings import Question
from logitcore.errors import InputError

N = 120
DAYS = pd.date_range("2021-02-01", periods=N)
DAY, HOUR = pd.Timedelta(days=1), pd.Timedelta(hours=1)
_rng = np.random.default_rng(5)
_wet = np.repeat(_rng.random(N + 5) < 0.55, 24) & (_rng.random(24 * (N + 5)) < 0.4)
HOURLY = pd.Series(
    (_rng.gamma(1, 0.8, len(_wet)) * _wet).round(1),
    pd.date_range(DAYS[0] + HOUR, periods=len(_wet), freq="h"),
)


def fallen(ends, hours):
    """The rain of the hours up to each end."""
    return np.array([HOURLY[end - (hours - 1) * HOUR : end].sum() for end in ends]).round(1)


DAILY = fallen(DAYS + DAY, 24)


def forecast(rain):
    return (0.9 * rain + np.random.default_rng(1).gamma(0.5, 0.1, np.shape(rain))).round(2)


def csv(**columns):
    return pd.DataFrame(columns).to_csv(index=False)


GAUGE = csv(date=DAYS, obs=DAILY)
BY_DAY = csv(date=DAYS, lead_h=24, prcp_h=forecast(DAILY))


def steps(hours):
    ends = pd.date_range(DAYS[0] + hours * HOUR, DAYS[-1] + DAY, freq=f"{hours}h")
    return pd.DataFrame({"time": ends, "obs": fallen(ends, hours)})


def runs(leads, running=False, start=0):
    """Perfect forecasts by issue and step."""
    issues = DAYS + start * HOUR
    lengths = leads if running else np.diff([0, *leads])
    tables = [
        pd.DataFrame({"init": issues, "fhr": lead, "apcp": fallen(issues + lead * HOUR, hours)})
        for lead, hours in zip(leads, lengths, strict=True)
    ]
    return pd.concat(tables, ignore_index=True)


def text(frame):
    return frame.to_csv(index=False)


def assert_perfect(archive, leads, rows=N - 4):
    assert sorted(set(archive.table.lead_h)) == leads
    for lead in leads:
        table = archive.table[archive.table.lead_h == lead].dropna()
        assert len(table) >= rows
        np.testing.assert_allclose(table.prcp_h, table.obs, atol=1e-6)


def test_shift_moves_observations_wherever_they_are(reading):
    early = csv(date=DAYS - DAY, obs=DAILY)
    np.testing.assert_array_equal(reading(BY_DAY, early, shift=1).table.obs, DAILY)
    together = csv(date=DAYS, lead_h=24, prcp_h=forecast(DAILY), obs=DAILY)
    np.testing.assert_array_equal(reading(together, shift=-1).table.obs, [*DAILY[1:], np.nan])
    gauge = read_gauge([Source("gauge", early.encode())], Mapping(shift=1))
    assert list(gauge.table.date) == list(DAYS)
    with pytest.raises(InputError, match="no dates to move"):
        reading("obs,x\n0,1\n1,2\n", shift=1)


def test_a_step_ends_on_the_day_after_the_gauges(reading):
    ends = text(runs([24, 48]))
    archive = reading(ends, GAUGE)
    assert_perfect(archive, [24, 48])
    assert any("moved 1 day later" in note for note in archive.notes)
    assert reading(ends, GAUGE, shift=1).table.equals(archive.table)
    np.testing.assert_array_equal(reading(ends, GAUGE, shift=0).table.obs[: N - 1], DAILY[1:])


def test_a_gauge_that_stamps_the_end_too_stays(reading):
    archive = reading(text(runs([24])), csv(date=DAYS + DAY, obs=DAILY))
    assert_perfect(archive, [24], N)
    assert not any("moved" in note for note in archive.notes)


def test_our_own_layout_never_moves(reading):
    archive = reading(csv(date=DAYS + DAY, lead_h=24, prcp_h=DAILY), GAUGE)
    np.testing.assert_array_equal(archive.table.obs[:-1], DAILY[1:])


@pytest.mark.parametrize("stamp", [0, 12, 24])
def test_bounds_say_which_day_a_stamp_is_for(reading, stamp):
    days = DAYS[:8]  # Too few for the rain to tell.
    data = xarray.Dataset(
        {"obs": ("time", DAILY[:8], {"units": "mm"})},
        {"time": ("time", days + stamp * HOUR, {"bounds": "edges"})},
    ).assign(edges=(("time", "two"), np.column_stack([days, days + DAY])))
    data.time.encoding["units"] = "hours since 2000-01-01"
    file = bytes(data.to_netcdf(engine="h5netcdf"))
    np.testing.assert_array_equal(reading(BY_DAY, file).table.obs[:8], DAILY[:8])
    assert list(read_gauge([Source("gauge", file)], Mapping()).table.date) == list(days)


def test_standard_names_and_durations_give_the_valid_time():
    rain = ("time", DAILY, {"units": "mm"})
    period = ((), 48, {"standard_name": "forecast_period", "units": "hours"})
    valid = {"time": ("time", DAYS, {"standard_name": "time"}), "forecast_period": period}
    data = xarray.Dataset({"rain": rain, "obs": rain}, valid)
    assert list(load(data).table.date) == list(DAYS)
    data = data.drop_vars("forecast_period").expand_dims(prediction_timedelta=[2 * DAY])
    assert list(load(data).table.date) == list(DAYS + 2 * DAY)


@pytest.mark.parametrize("hours", [1, 3, 6, 12])
def test_observations_are_summed_to_days(reading, hours):
    table = steps(hours).drop(index=2 * 24 // hours)
    table.loc[5 * 24 // hours + 1, "obs"] = np.nan
    expected = np.where(np.isin(np.arange(N), [2, 5]), np.nan, DAILY)
    np.testing.assert_array_equal(reading(BY_DAY, text(table)).table.obs, expected)
    gauge = read_gauge([Source("gauge", text(table).encode())], Mapping()).table
    np.testing.assert_array_equal(gauge.set_index("date").obs.reindex(DAYS), expected)


@pytest.mark.parametrize(("leads", "start"), [([24, 48], 0), ([24, 48], 6), ([6, 12, 18], 0)])
@pytest.mark.parametrize("running", [False, True])
def test_observations_are_summed_to_the_forecasts_hours(reading, leads, start, running):
    assert_perfect(reading(text(runs(leads, running, start)), text(steps(1))), leads)


@pytest.mark.parametrize("running", [False, True])
@pytest.mark.parametrize("leads", [range(6, 49, 6), [*range(3, 25, 3), 30, 36, 48]])
def test_steps_are_summed_to_the_gauges_days(reading, leads, running):
    assert_perfect(reading(text(runs(list(leads), running)), GAUGE), [24, 48])


def test_a_run_that_lacks_a_step_has_no_total_and_temperature_is_averaged(reading):
    table = runs([6, 12, 18, 24]).assign(t2m=lambda rows: rows.fhr / 6).drop(index=N + 3)
    read = reading(text(table), GAUGE).table
    assert list(np.flatnonzero(read.prcp_h.isna())) == [3]
    assert set(read.t2m_h.dropna()) == {2.5}


def test_a_stamp_at_noon_may_end_its_hours_or_stand_for_its_day(reading):
    noons = DAYS[1:] + 12 * HOUR
    for rain in (DAILY[1:], fallen(noons, 24)):
        assert_perfect(reading(csv(date=noons, lead_h=24, prcp_h=rain), text(steps(1))), [24])


def test_a_lone_short_step_beside_a_daily_gauge_is_doubted(reading):
    assert any("hold 6 h" in doubt.finding for doubt in reading(text(runs([6])), GAUGE).doubts)


def test_a_run_from_noon_gives_the_next_whole_day(reading):
    assert_perfect(reading(text(runs(list(range(6, 43, 6)), start=12)), GAUGE), [36])


def test_an_hourly_series_of_forecasts_becomes_days(reading):
    archive = reading(text(steps(1).rename(columns={"obs": "prcp_h"})), GAUGE)
    assert_perfect(archive, [0], N)
    assert list(archive.table.date) == list(DAYS)


@pytest.mark.parametrize("name", ["total_precipitation_24hr", "apcp"])
def test_daily_totals_at_short_steps_are_not_summed_again(reading, name):
    table = runs([24, 30, 36, 42, 48])
    table["apcp"] = fallen(table.init + table.fhr * HOUR, 24)
    archive = reading(text(table.rename(columns={"apcp": name})), GAUGE)
    assert_perfect(archive, [24, 48])


def test_totals_that_start_again_every_six_hours(reading):
    table = runs(list(range(3, 25, 3)))
    table.loc[table.fhr % 6 == 0, "apcp"] = runs([6, 12, 18, 24]).apcp.to_numpy()
    assert_perfect(reading(text(table), GAUGE), [24])


@pytest.mark.parametrize("both", [False, True])
def test_running_totals_are_treated_alike(reading, both):
    table = runs([24, 48, 72], running=True)
    archive = reading(text(table.assign(obs=runs([24, 48, 72], both).apcp)))
    assert_perfect(archive, [24, 48, 72], N)
    np.testing.assert_allclose(archive.table.obs[N : 2 * N - 1], DAILY[1:])


def test_uneven_steps_give_no_total_of_two_days(reading):
    table = runs([24, 48, 96], running=True)
    assert_perfect(reading(text(table), GAUGE), [24, 48])
    read = reading(text(table.assign(obs=fallen(table.init + table.fhr * HOUR, 24)))).table
    assert read.prcp_h[read.lead_h == 96].isna().all()
    with pytest.raises(InputError, match="no rain over the 24 h"):
        reading(text(runs([48, 96], running=True)), GAUGE)


@pytest.mark.parametrize(("drops", "doubted"), [(3, False), (15, True)])
def test_a_running_total_that_drops_is_noticed(reading, drops, doubted):
    table = runs([24, 48, 72], running=True)
    earlier = table.apcp.shift(N)
    table.loc[table.index[(table.fhr == 72) & (earlier > 1)][:drops], "apcp"] = earlier - 0.5
    archive = reading(text(table), GAUGE)
    assert any(r.field == "accumulated" for d in archive.doubts for r in d.remedies) == doubted
    assert any("was accumulated" in note for note in archive.notes) != doubted
    with pytest.raises(Question, match="accumulated="):
        reading(text(table[table.init < DAYS[9]].rename(columns={"apcp": "tp (mm)"})[:18]), GAUGE)


@pytest.mark.parametrize("emptied", [False, True])
def test_a_gauge_that_counts_up(reading, emptied):
    table = steps(1)
    table["obs"] = table.obs.groupby(table.index // 24 * emptied).cumsum().round(1)
    np.testing.assert_allclose(reading(BY_DAY, text(table)).table.obs[1:], DAILY[1:])


@pytest.mark.parametrize("zone", ["Europe/Berlin", "America/Chicago", "Asia/Tokyo"])
@pytest.mark.parametrize("in_utc", [False, True])
def test_local_midnights_are_days_in_parquet_and_text(reading, zone, in_utc):
    times = DAYS.tz_localize(zone)
    table = pd.DataFrame({"date": times.tz_convert("UTC") if in_utc else times, "obs": DAILY})
    for file in (text(table), table.to_parquet()):
        np.testing.assert_array_equal(reading(BY_DAY, file).table.obs, DAILY)


def test_other_local_times_are_utc_in_parquet_and_text(reading):
    times = (DAYS + 7 * HOUR).tz_localize("Europe/Berlin")
    table = pd.DataFrame({"date": times, "obs": DAILY, "x": forecast(DAILY)})
    table.to_parquet(parquet := io.BytesIO())
    for file in (text(table), parquet.getvalue()):
        assert list(reading(file).table.date) == list(times.tz_convert(None))
    np.testing.assert_array_equal(reading(BY_DAY, text(table[["date", "obs"]])).table.obs, DAILY)


def test_serial_dates_count_from_the_workbooks_epoch():
    times, _ = to_times(pd.Series(["42735"]), from_1904=True)
    assert times[0] == np.datetime64("2021-01-01")


@pytest.mark.parametrize("held", [False, True])
@pytest.mark.parametrize(
    ("calendar", "days"),
    [
        ("noleap", ["02-27", "02-28", "03-01", "03-02", "03-03"]),
        ("julian", ["02-27", "02-28", "03-01", "03-02", "03-03"]),
        ("all_leap", ["02-27", "02-28", "03-01", "03-02"]),
        ("360_day", ["02-27", "02-28", "03-01"]),
    ],
)
def test_other_calendars_keep_their_dates(reading, calendar, days, held):
    times = xarray.date_range("2021-02-27", periods=5, calendar=calendar, use_cftime=True)
    data = xarray.Dataset(
        {"obs": ("time", DAILY[:5]), "x": ("time", [1, 5, 2, 4, 3])}, {"time": times}
    )
    archive = load(data) if held else reading(bytes(data.to_netcdf(engine="h5netcdf")))
    assert list(archive.table.date.dt.strftime("%m-%d")) == days
    assert archive.table.x.iloc[-1] == 3
    assert any("30 February" in note for note in archive.notes) == (len(days) < 5)


@pytest.mark.parametrize("lead", [[2 * DAY], ("step", [48], {"units": "hours"})])
def test_a_lead_is_added_in_the_models_calendar(lead):
    times = xarray.date_range("2020-02-26", periods=3, calendar="noleap", use_cftime=True)
    field = (("time", "step"), [[1.0], [0], [3]])
    archive = load(xarray.Dataset({"obs": field, "x": field}, {"time": times, "step": lead}))
    assert list(archive.table.date.dt.strftime("%m-%d")) == ["02-28", "03-01", "03-02"]


def test_a_lone_gauge_may_have_a_number_for_the_forecasts_name(reading):
    numbered = csv(station="00433", date=DAYS, obs=DAILY)
    assert "one place" not in str(reading(BY_DAY, numbered).notes)
    archive = reading(csv(station="Berlin", date=DAYS, prcp_h=forecast(DAILY)), numbered)
    np.testing.assert_array_equal(archive.table.obs, DAILY)
    assert any("00433" in doubt.finding for doubt in archive.doubts)
