"""The checks that the outcome is one, and that the inputs are forecasts. They use no name."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

from benchmarks.honesty import checks as rates
from logitcore.archives.built_in.simulator import simulate
from logitcore.cli import main
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from tests.archives.files.test_checks import blamed, loaded, offered, the_doubt

ROWS = np.arange(300)


@pytest.fixture(scope="module")
def archive():
    return replace(simulate(4, 300, ["Fablehaven"], [24]), forecasts=("prcp_h", "mslp_h"))


def kinds(archive):
    return [doubt.kind for doubt in rates.doubts(archive)]


@pytest.mark.parametrize(
    ("obs", "words"),
    [
        (lambda obs: 0 * obs + 1, "always or never"),
        (lambda obs: 0 * obs + 9001 + ROWS, "count of rows"),
        (lambda obs: obs.cumsum(), "running total"),
        (lambda obs: np.roll(obs, 100), "unrelated"),
        (lambda obs: 1.0 * (ROWS % 2), "unrelated"),
    ],
)
def test_a_wrong_outcome(archive, obs, words):
    (doubt,) = rates.doubts(rates.changed(archive, obs=obs(archive.table["obs"])))
    assert words in doubt.finding and offered(doubt) == [("outcome", None)]


def test_forecasts_of_another_quantity_in_a_file_of_their_own(archive):
    days = archive.table[["date"]]
    forecasts = days.assign(zorg=np.random.default_rng(0).normal(20, 5, 300).round(1))
    assert "unrelated" in the_doubt(forecasts, archive.table[["date", "obs"]]).finding


def test_no_skill_is_no_fault_at_a_long_lead_in_few_days_or_in_a_plain_table(archive):
    useless = rates.shuffled(archive)
    assert not kinds(rates.changed(useless, lead_h=np.full(300, 240)))
    assert not kinds(replace(useless, table=useless.table[:20]))
    noise = np.random.default_rng(0).normal(size=(2, 300))
    assert not kinds(rates.plain({"obs": noise[0], "x": noise[1]}))


@pytest.mark.parametrize(("threshold", "word"), [("-1", "always"), ("500", "never"), ("1", "")])
def test_a_threshold_outside_the_observations(archive, tmp_path, threshold, word):
    archive.table[["date", "obs", "prcp_h"]].to_csv(file := tmp_path / "a.csv", index=False)
    said = CliRunner().invoke(main, ["describe", str(file), "--threshold", threshold]).stderr
    assert f"Warning: The outcome is {word} the event" in said if word else "Warning" not in said


def patients(extra, order="rows"):
    random = np.random.default_rng(0)
    x, noise = random.normal(size=(2, 300))
    x = np.sort(x) if order == "x" else x
    return rates.plain({"obs": 1.0 * (x + noise > 0), "x": x, "extra": extra(random, x)})


COUNTERS = {
    "numbers": lambda random, x: 1 + ROWS,
    "shuffled numbers": lambda random, x: random.permutation(300),
    "rising ids": lambda random, x: random.integers(1, 90, 300).cumsum(),
    "ids that restart": lambda random, x: random.integers(1, 900, (10, 30)).cumsum(1).ravel(),
    "random ids": lambda random, x: random.integers(10**7, 10**8, 300),
    "years": lambda random, x: 1990 + ROWS // 20,
    "years of a panel": lambda random, x: 1990 + ROWS % 10,
}


@pytest.mark.parametrize("kind", COUNTERS)
def test_an_input_that_counts_rows(kind):
    (doubt,) = rates.doubts(patients(COUNTERS[kind]))
    assert doubt.kind == "counter" and doubt.finding.startswith("'extra'")


@pytest.mark.parametrize("order", ["rows", "x"])
@pytest.mark.parametrize(("level", "spread"), [(50, 12), (1970, 15), (50_000, 9000)])
def test_an_age_a_year_of_birth_and_an_income_are_spared_even_in_order(level, spread, order):
    assert not kinds(patients(lambda random, x: (level + spread * x).round(), order))


def test_the_year_of_a_dated_table():
    archive = replace(simulate(4, 1200, ["Fablehaven"], [24]), forecasts=("prcp_h",))
    assert kinds(rates.derived(lambda t: 1.0 * t["date"].dt.year)(archive)) == ["counter"]
    assert not kinds(rates.derived(lambda t: 1.0 * t["date"].dt.day_of_year)(archive))


def test_a_measured_minimum_beside_its_forecast(archive):
    table = rates.with_both_temperatures(archive).table.drop(columns=["station", "lead_h"])
    table.columns = ["date", "obs", "ab", "cd", "ef"]
    doubt = the_doubt(table)
    assert doubt.kind == "measured" and blamed(doubt) == "ef"
    read = loaded(table)
    setup = Setup(read.stations[0], 0, "all")
    setup = replace(setup, event=replace(setup.event, threshold=20))
    assert select_cases(read, setup).warnings == (doubt.finding,)


def test_an_input_that_fails_with_the_gauge(archive):
    random = np.random.default_rng(0)
    lost, wind = random.random(300) < 0.05, pd.Series(random.gamma(3, 1, 300))
    gappy = rates.without(lambda _: lost)(archive)
    assert kinds(rates.changed(gappy, wind=wind.mask(lost))) == ["measured"]
    assert not kinds(rates.changed(gappy, wind=wind.mask(np.roll(lost, 1))))


def test_an_input_that_is_the_same_at_every_lead():
    archive = replace(simulate(4, 300, ["Fablehaven"], [24, 72]), forecasts=("prcp_h",))
    day = archive.table["date"].rank(method="dense").astype(int) - 1
    noise = np.random.default_rng(0).normal(size=300)[day]
    humidity = rates.derived(lambda t: 60 + 8 * np.sqrt(t["obs"]) + 6 * noise)
    assert kinds(humidity(archive)) == ["measured"]
    assert not kinds(rates.derived(lambda t: np.cos(day / 58))(archive))
