"""The check that days without an observation are like the others."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from benchmarks.honesty import checks as rates
from logitcore.archives.account import Loss
from logitcore.archives.built_in.simulator import simulate
from logitcore.archives.files import Mapping, checked_against_gauge
from logitcore.archives.files.checks import checked
from tests.archives.files.test_checks import apart, loaded


@pytest.fixture(scope="module")
def archive():
    return replace(simulate(5, 730, ["Fablehaven"], [24]), forecasts=("prcp_h",))


def lost_doubts(archive):
    return [doubt for doubt in archive.doubts if doubt.kind == "lost days"]


def lost_days(archive):
    return lost_doubts(checked(archive, Mapping()))


@pytest.mark.parametrize("dry", ["absent", "blank", "-9999"])
@pytest.mark.parametrize("forecast", ["prcp_h", "zorg"])
def test_a_gauge_without_its_dry_days(archive, dry, forecast):
    forecasts, gauge = apart(archive.table[["station", "date", "lead_h", "obs", "prcp_h"]])
    wet = gauge["obs"] > 0
    gauge["obs"] = gauge["obs"].where(wet, -9999 if dry == "-9999" else np.nan)
    read = loaded(
        forecasts.rename(columns={"prcp_h": forecast}),
        gauge[wet] if dry == "absent" else gauge,
        observed="prcp",
    )
    (doubt,) = lost_doubts(read)
    assert f"{(~wet).sum()} of 730 days" in doubt.finding and "drier" in doubt.finding
    assert "too high" in doubt.finding and "write 0" in doubt.way_out
    assert f"averages {forecasts['prcp_h'][~wet].mean():.1f}"[:-1] in doubt.finding


def test_wet_days_alone_show_without_the_forecasts_of_the_others(archive):
    table = archive.table[["date", "lead_h", "obs", "prcp_h"]]
    (doubt,) = loaded(table[table["obs"] > 0]).doubts
    assert doubt.kind == "lost days" and "No observation is dry" in doubt.finding
    assert not loaded(table.sample(frac=0.5, random_state=0).sort_index()).doubts
    assert not loaded(table.assign(obs=table["obs"] + 0.1)).doubts


def test_a_gauge_that_fails_in_storms(archive):
    spoiled = rates.without(lambda obs: obs > obs.quantile(0.96))(archive)
    (doubt,) = lost_doubts(checked_against_gauge(spoiled, Mapping()))
    assert "wetter" in doubt.finding and "too low" in doubt.finding


def test_a_thermometer_that_fails_in_frost():
    warm = rates.temperature(simulate(1, 730, ["Fablehaven"], [24]))
    (doubt,) = lost_days(rates.without(lambda obs: obs < obs.quantile(0.15))(warm))
    assert "colder" in doubt.finding and "too high" in doubt.finding


@pytest.mark.parametrize("sign", [1, -1])
def test_a_plain_table_whose_events_go_unrecorded(sign):
    random = np.random.default_rng(0)
    x, other, noise = random.normal(size=(3, 600))
    y = 1.0 * (2 * x + noise > 0)
    y[(y == 1) & (random.random(600) < 0.5)] = np.nan
    (doubt,) = lost_days(rates.plain({"obs": y, "other": other, "x": sign * x}))
    assert "rows" in doubt.finding and "x averages" in doubt.finding
    assert "the event comes out too low" in doubt.finding


def test_the_account_tells_the_step(archive):
    dry = archive.table.loc[archive.table["obs"] == 0, ["station", "date"]]
    account = (
        Loss("summing the steps", "lacked an hour", 9, dry[:9]),
        Loss("reading the cells", "had the code -1", len(dry), dry),
        Loss("joining", "were of another place", 5, dry.assign(station="Elsewhere")),
        Loss("joining", "had no date", 5),
    )
    (doubt,) = lost_days(replace(rates.without(lambda obs: obs == 0)(archive), account=account))
    assert doubt.finding.endswith(
        f"{len(dry) - 9} had the code -1 (when reading the cells) and 9 lacked an hour "
        "(when summing the steps)."
    )


def test_only_the_station_at_fault_is_named():
    network = simulate(2, 300, leads=[24, 48])
    odd, *others = network.stations
    by_chance = np.random.default_rng(0).random(len(network.table)) < 0.1
    here = network.table["station"] == odd
    (doubt,) = lost_days(rates.without(lambda obs: by_chance | here & (obs == 0))(network))
    assert odd in doubt.finding and not any(name in doubt.finding for name in others)


@pytest.mark.parametrize(
    "lost",
    [
        lambda day, chance: day < 200,
        lambda day, chance: (day > 150) & (day < 260),
        lambda day, chance: day % 365 < 90,
        lambda day, chance: (day % 365 < 90) & (chance < 0.6),
        lambda day, chance: day % 7 > 4,
    ],
    ids=["late start", "one outage", "closed in winter", "unreliable in winter", "weekends"],
)
def test_gaps_that_follow_the_calendar_are_spared(lost):
    warm = rates.temperature(simulate(1, 730, ["Fablehaven"], [24]))
    days = lost(np.arange(730), np.random.default_rng(0).random(730))
    assert not lost_days(rates.without(lambda _: days)(warm))


def test_hours_at_which_nobody_observes_are_spared():
    random, hours = np.random.default_rng(0), np.arange(24 * 60)
    warmth = 5 * np.sin(2 * np.pi * (hours - 9) / 24) + rates.weather(random, len(hours), 2)
    obs = np.where(hours % 24 < 8, np.nan, warmth + random.normal(size=len(hours)))
    archive = rates.plain({"obs": obs, "x": warmth}, dated=True)
    table = archive.table.assign(date=pd.date_range("2020", periods=len(hours), freq="h"))
    assert not lost_days(replace(archive, table=table))


@pytest.mark.slow
def test_gaps_that_ignore_the_weather_seldom_warn(archive):
    random = np.random.default_rng(0)
    archive = replace(archive, table=archive.table[["station", "date", "lead_h", "obs", "prcp_h"]])
    assert sum(bool(lost_days(rates.gappy(archive, random))) for _ in range(100)) <= 1
