"""Lead times, zones and running totals: no guess moves dates or changes amounts in silence."""

import numpy as np
import pandas as pd
import pytest

from tests.archives.files.kinds.made import assert_holds, in_steps, rain, read


def by_lead(*hours):
    return pd.concat([rain(90).assign(lead_h=h, prcp_h=lambda t: t.prcp_h + 0.1) for h in hours])


@pytest.mark.parametrize(
    ("name", "hours", "unit"),
    [
        ("fcst_lead", (24, 48, 72), 1),
        ("forecast_period", (24, 48), 1),
        ("hours_ahead", (24, 120), 1),
        ("lead_days", (24, 48, 72), 24),
        ("lead", (168, 336), 24),
        ("lead_weeks", (168, 336, 504), 168),
        ("leadtime (weeks)", (168, 336), 168),
    ],
)
def test_the_unit_of_lead_times(write, name, hours, unit):
    truth = by_lead(*hours)
    table = truth.assign(lead_h=truth.lead_h // unit).rename(columns={"lead_h": name})
    if archive := read(write(table), unless=r"units\.lead|=lead"):
        assert sorted(set(archive.table.lead_h)) == list(hours)
        assert_holds(archive, truth, "obs")


@pytest.mark.parametrize("name", ["Vorlauf", "ECHEANCE", "PROJ_HR"])
@pytest.mark.parametrize("files", [1, 2])
def test_a_lead_under_an_unknown_name_beside_a_valid_date(write, name, files):
    truth = by_lead(24, 72)
    table = truth.assign(station="Oban").rename(columns={"lead_h": name})
    parts = [table] if files == 1 else [table[:90], table[90:]]
    paths = [write(part, f"part{n}.csv") for n, part in enumerate(parts)]
    if archive := read(*paths, unless=f"{name}=lead"):
        assert_holds(archive, truth, "obs", "prcp_h")
    assert_holds(read(*paths, columns={name: "lead"}), truth, "obs", "prcp_h")


@pytest.mark.parametrize(
    ("form", "offset"),
    [
        ("%a, %d %b %Y %H:%M:%S -0800", -8),
        ("%d %B %Y %H:%M +10:00", 10),
        ("%b %d %Y %H:%M -0330", -3.5),
        ("%d %b %Y %H:%M EST", -5),
        ("%a %b %d %H:%M:%S AEST %Y", 10),
        ("%Y-%m-%d %H:%M JST", 9),
    ],
)
def test_a_zone_beside_a_month_in_words(write, form, offset):
    truth = rain(60)
    utc = truth.date + pd.Timedelta(hours=2 if offset < 0 else 20)
    local = utc + pd.Timedelta(hours=offset)
    archive = read(write(truth.assign(date=local.dt.strftime(form))))
    assert list(archive.table.date.dt.normalize()) == list(truth.date)


@pytest.mark.parametrize(
    ("form", "zones"),
    [
        ("%Y-%m-%d %H:%M {}", ["CST"]),
        ("%Y-%m-%dT%H:%M:%S {}", ["IST"]),
        ("%d %b %Y %H:%M ({})", ["CST"]),
        ("%m/%d/%Y %I:%M %p {}", ["WIB"]),
        ("%Y-%m-%d %H:%M {}", ["CST", "CDT"]),
    ],
)
def test_a_zone_that_is_not_converted_is_named(write, form, zones):
    truth = rain(60)
    local = truth.date + pd.Timedelta(hours=20)
    texts = [time.strftime(form.format(zones[n % len(zones)])) for n, time in enumerate(local)]
    archive = read(write(truth.assign(date=texts)))
    assert list(archive.table.date) == list(local)
    assert sum(f"not converted to UTC, as the zone {zones[0]} is" in n for n in archive.notes) == 1


@pytest.mark.parametrize("form", ["%m/%d/%Y %I:%M %p EST", "%m/%d/%Y %H:%M est"])
def test_a_zone_name_does_not_hide_that_the_month_is_first(write, form):
    truth = rain(60)
    archive = read(write(truth.assign(date=(truth.date + pd.Timedelta(hours=8)).dt.strftime(form))))
    assert list(archive.table.date) == list(truth.date + pd.Timedelta(hours=13))
    assert not any("not converted" in note for note in archive.notes)


@pytest.mark.parametrize(("zone", "offset"), [("+09:00", 9), ("-0500", -5), ("Z", 0)])
def test_a_gauge_on_another_clock_than_the_forecasts(write, zone, offset):
    truth = rain(60)
    local = pd.date_range(truth.date[0], periods=24 * 60, freq="h") + pd.Timedelta(hours=1 + offset)
    gauge = {
        "timestamp": local.strftime(f"%Y-%m-%dT%H:%M:%S{zone}"),
        "hour": local.hour,
        "precip (mm)": in_steps(truth.obs, 24).ravel(),
    }
    archive = read(write(truth.drop(columns="obs")), write(pd.DataFrame(gauge), "gauge.csv"))
    assert_holds(archive, truth, "obs")


@pytest.mark.parametrize(("name", "hours"), [("RAINNC", 24), ("APCP_sfc", 12), ("cumul", 6)])
def test_running_totals_under_an_unknown_name(write, name, hours):
    truth, steps = rain(122), 24 // hours
    amounts = in_steps(truth.prcp_h, steps)
    totals = np.hstack([amounts[:-1], amounts[1:]]).cumsum(axis=1).round(1)
    runs = pd.MultiIndex.from_product(
        [truth.date[:-1] - pd.Timedelta(days=1), hours * np.arange(1, 2 * steps + 1)],
        names=["init_time", "lead_h"],
    )
    forecasts = write(pd.DataFrame({name: totals.ravel()}, runs).reset_index())
    gauge = write(truth[["date", "obs"]], "gauge.csv")
    if archive := read(forecasts, gauge, unless=f"{name}.*(total|accumulated|prcp)"):
        (column,) = archive.forecasts
        second_day = truth[1:].assign(lead_h=48).rename(columns={"prcp_h": column})
        assert_holds(archive, second_day, "obs", column)
