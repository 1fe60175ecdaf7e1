"""Gauges and steps that would lose days, and the account of the days that are lost."""

import numpy as np
import pandas as pd
import pytest

from tests.archives.files.kinds.made import assert_holds, in_steps, rain, read, warns


@pytest.fixture
def forecasts(write):
    return write(rain().drop(columns="obs"), "forecasts.csv")


def hourly(table, column, hours, minute=0):
    """The days' amounts in steps of so many hours, each stamped at its end."""
    steps = 24 // hours
    first = table.date[0] + pd.Timedelta(hours=hours, minutes=minute)
    times = pd.date_range(first, periods=steps * len(table), freq=f"{hours}h")
    return pd.Series(in_steps(table[column], steps).ravel(), times)


@pytest.mark.parametrize(
    ("names", "minute", "early"),
    [(["time", "precip_mm"], -9, [17]), (["datetime", "Niederschlag (mm)"], -4, [31, 12])],
)
def test_extra_reports_during_rain(write, forecasts, names, minute, early):
    """An extra report gives the amount since the last routine one, as airports' do."""
    routine = hourly(rain(), "obs", 1, minute)
    wet = routine[routine > 0.1]
    extra = [(wet / (3 - n)).round(1).shift(-m, freq="min") for n, m in enumerate(early)]
    reports = pd.concat([routine, *extra]).sort_index().reset_index().set_axis(names, axis=1)
    if archive := read(forecasts, write(reports), unless="wetter"):
        assert_holds(archive, rain(), "obs")


@pytest.mark.parametrize(
    ("name", "code", "layout"),
    [("Sademäärä (mm)", -1, {}), ("nedbør (mm)", -1, {"sep": ";"}), ("rain", -2, {})],
)
def test_a_code_for_dry(write, forecasts, name, code, layout):
    truth = rain()
    gauge = pd.DataFrame({"date": truth.date, name: truth.obs.where(truth.obs > 0, code)})
    if archive := read(forecasts, write(gauge, **layout), unless="drier"):
        assert_holds(archive, truth, "obs")


@pytest.mark.parametrize("hours", [1, 3, 6])
def test_short_steps_by_lead_beside_a_daily_gauge(write, hours):
    truths = [rain(60), rain(60).assign(lead_h=72, prcp_h=lambda t: (0.8 * t.prcp_h).round(1))]
    steps = {
        f"precipitation_previous_day{truth.lead_h[0] // 24}": hourly(truth, "prcp_h", hours)
        for truth in truths
    }
    steps = pd.DataFrame(steps).rename_axis("time").reset_index()
    archive = read(write(steps), write(rain(60)[["date", "obs"]], "gauge.csv"))
    assert_holds(archive, pd.concat(truths), "obs", "prcp_h")


def spoiled(fault, lost):
    """The gauge of `rain()` without these days' amounts, and the step that loses them."""
    gauge = rain()[["date", "obs"]]
    if fault == "absent":
        return gauge[~lost], "joining"
    if fault == "a step short":
        steps = hourly(gauge, "obs", 6).rename("obs").rename_axis("time").reset_index()
        return steps.drop(4 * np.flatnonzero(lost) + 1), "summing the steps"
    code = {"blank": np.nan, "coded": -9999}[fault]
    return gauge.assign(obs=gauge.obs.mask(lost, code)), "reading the cells"


FAULTS = ["absent", "blank", "coded", "a step short"]


@pytest.mark.parametrize("fault", FAULTS)
def test_the_account_adds_up(write, forecasts, fault):
    lost = np.arange(240) % 11 == 5
    gauge, step = spoiled(fault, lost)
    archive = read(forecasts, write(gauge))
    assert_holds(archive, rain().assign(obs=rain().obs.mask(lost)), "obs")
    assert archive.table.obs.count() + sum(loss.rows for loss in archive.account) == 240
    assert {loss.step for loss in archive.account} == {step}
    days = pd.concat(loss.days for loss in archive.account)
    assert sorted(days.date) == list(rain().date[lost])
    assert not archive.doubts


@pytest.mark.parametrize("fault", FAULTS)
def test_a_gauge_that_fails_in_storms_is_warned_of_with_the_step(write, forecasts, fault):
    lost = (rain().obs > 4).to_numpy()
    gauge, step = spoiled(fault, lost)
    archive = read(forecasts, write(gauge))
    assert warns(archive, "wetter") and warns(archive, "too low")
    assert warns(archive, rf"\b{lost.sum()}\b") and warns(archive, step)


@pytest.mark.parametrize("names", [("Aarau", "Brig", "Chur"), ("10384", "10400", "10513")])
@pytest.mark.parametrize("column", ["obs", "prcp_h"])
def test_conflicting_rows_of_one_station_do_not_stop_the_others(write, names, column):
    bad, *good = (rain(60, seed).assign(station=name) for seed, name in enumerate(names))
    again = bad[10:13].assign(**{column: bad[column][10:13] + 3.5})
    archive = read(write(pd.concat([*good, bad, again])))
    assert_holds(archive, pd.concat(good), "obs", "prcp_h")
    assert any(names[0] in note and "conflict" in note for note in archive.notes)
    assert "merging repeated rows" in {loss.step for loss in archive.account}
    assert again[["station", "date"]].merge(archive.table)[column].isna().all()


@pytest.mark.parametrize("blank", [False, True])
def test_gaps_can_be_declared_dry(write, blank):
    truth = rain()
    gauge = truth[["date", "obs"]].assign(obs=truth.obs.where(truth.obs > 0))
    files = write(truth.drop(columns="obs")), write(gauge if blank else gauge.dropna(), "gauge.csv")
    assert warns(read(*files), "dry_gaps=True")
    archive = read(*files, dry_gaps=True)
    wet = np.flatnonzero(truth.obs)
    assert_holds(archive, truth[wet[0] : wet[-1] + 1], "obs")
    assert archive.table.obs.count() == wet[-1] - wet[0] + 1
    assert sum(loss.rows for loss in archive.account) == archive.table.obs.isna().sum()
    assert not archive.doubts
