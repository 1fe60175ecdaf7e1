"""The checks on what was read: each offers the setting that settles it, and spares clean data."""

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

from benchmarks.honesty import checks as rates
from logitcore.archives import load
from logitcore.archives.built_in.simulator import simulate
from logitcore.archives.files import EXAMPLES, Mapping, Source, read, write_csv
from logitcore.archives.files.checks import checked
from logitcore.cli import main
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup
from tests.stand_ins.open_meteo import daily, serving

MEMBERS = [f"prcp_e{number}" for number in range(1, 9)]
KEYS = ["station", "date", "lead_h"]


@pytest.fixture(scope="module")
def network():
    return simulate(3, 300, leads=[24]).table[[*KEYS, "obs", "prcp_h", "mslp_h", *MEMBERS]]


@pytest.fixture
def table(network):
    return network[network["station"] == network["station"].iloc[0]].copy()


def loaded(*tables, **mapping):
    sources = [Source(f"{n}.csv", t.to_csv(index=False).encode()) for n, t in enumerate(tables)]
    return read(sources, Mapping(**mapping))


def apart(table):
    return table.drop(columns="obs"), table[["station", "date", "obs"]]


def the_doubt(*tables, **mapping):
    """The one doubt, of which every remedy must be the last word."""
    (doubt,) = loaded(*tables, **mapping).doubts
    for remedy in doubt.remedies:
        if remedy.value is not None:
            assert not loaded(*tables, **vars(remedy.applied_to(Mapping(**mapping)))).doubts
    return doubt


def offered(doubt):
    return [(remedy.field, remedy.value) for remedy in doubt.remedies]


def blamed(doubt):
    field, value = offered(doubt)[0]
    assert value == "ignore"
    return field.removeprefix("columns.")


@pytest.mark.parametrize("days", [-2, -1, 1, 2])
def test_the_shift_named_restores_the_observations(table, days):
    forecasts, gauge = apart(table)
    gauge = gauge.assign(date=gauge["date"] - pd.Timedelta(days=days))
    doubt = the_doubt(forecasts, gauge)
    assert offered(doubt) == [("shift", days), ("shift", 0)]
    mended = loaded(forecasts, gauge, shift=days)
    np.testing.assert_array_equal(mended.table["obs"], table["obs"])


def test_a_shift_the_wrong_way_is_told(table):
    late = table.assign(obs=table["obs"].shift(1))
    assert offered(the_doubt(*apart(late), shift=1)) == [("shift", -1)]


def test_a_late_day_shows_under_any_name_and_in_temperature(table):
    late = table[KEYS].assign(obs=table["obs"].shift(1), north=table["prcp_h"])
    assert ("shift", -1) in offered(the_doubt(late))
    warm = rates.temperature(simulate(0, 300, "Fablehaven", [24]))
    assert not rates.doubts(warm) and rates.is_found(rates.late(1)(warm), "shift", -1)


@pytest.mark.parametrize(
    ("spoil", "words"), [(lambda x: x.shift(1), "a day earlier"), (lambda x: 10 * x, "tenths")]
)
def test_one_odd_station_is_named(network, spoil, words):
    *others, odd = network["station"].unique()
    obs = network["obs"].mask(network["station"] == odd, spoil(network["obs"]).round(1))
    doubt = the_doubt(network.assign(obs=obs))
    assert odd in doubt.finding and others[0] not in doubt.finding and words in doubt.finding


@pytest.mark.parametrize(
    ("key", "unit", "size", "digits"),
    [("obs", "0.1mm", 0.1, 0), ("obs", "in", 25.4, 2), ("prcp", "in", 25.4, 3)],
)
def test_the_unit_is_named_for_the_side_that_is_off(table, key, unit, size, digits):
    table[table.filter(like=key).columns] = (table.filter(like=key) / size).round(digits)
    mapping = {"units": {"obs": "mm"} if key == "prcp" else {}}
    doubt = the_doubt(table, **mapping)
    assert offered(doubt) == [(f"units.{key}", unit), (f"units.{key}", "mm")]


def test_both_sides_may_be_off(table):
    rain = table.filter(like="prcp").columns
    table[rain] = (table[rain] / 25.4).round(3)
    for obs, unit in [
        ((table["obs"] * 10).round(), "0.1mm"),
        ((table["obs"] / 25.4).round(2), "in"),
    ]:
        doubts = loaded(table.assign(obs=obs)).doubts
        found = dict(offered(doubt)[0] for doubt in doubts)
        assert found == {"units.obs": unit, "units.prcp": "in"}


def test_implausible_rain_shows_without_a_forecast_of_rain(table):
    tenths = table[[*KEYS, "mslp_h"]].assign(obs=(table["obs"] * 10).round())
    assert "implausible" in the_doubt(tenths, observed="prcp").finding


def test_a_biased_model_and_light_hours_are_not_another_unit(table):
    assert not loaded(table.assign(obs=table["obs"] * 3)).doubts
    hours = pd.date_range("2020-01-01", periods=len(table), freq="h")
    light = table.assign(date=hours, **(table.filter(regex="obs|prcp") / 12).round(2))
    assert not loaded(light, accumulated=False).doubts


DERIVED = {
    "error": lambda t: t["prcp_h"] - t["obs"],
    "absolute error": lambda t: (t["prcp_h"] - t["obs"]).abs(),
    "squared error": lambda t: (t["prcp_h"] - t["obs"]) ** 2,
    "error of the mean": lambda t: t[MEMBERS].mean(axis=1) - t["obs"],
    "ratio": lambda t: t["obs"] / t["prcp_h"].where(t["prcp_h"] > 0),
    "CRPS": rates.crps,
    "rank": lambda t: t[MEMBERS].lt(t["obs"], axis=0).sum(axis=1),
    "hit": lambda t: 1 * ((t["obs"] > 0) == (t["prcp_h"] > 0)),
    "logarithm": lambda t: np.log1p(t["obs"]),
    "wet": lambda t: 1 * (t["obs"] > 1),
    "next door": lambda t: t["obs"] * np.random.default_rng(0).lognormal(0, 0.15, len(t)),
    "sum of three": lambda t: t["obs"] - t["prcp_h"] + t["mslp_h"],
}


@pytest.mark.parametrize("kind", DERIVED)
def test_the_derived_column_is_named_and_not_the_forecast(table, kind):
    table["my extra"] = DERIVED[kind](table).round(2).to_numpy()
    doubt = the_doubt(table)
    assert blamed(doubt) == "my extra"


def test_an_error_is_told_from_its_forecast_by_its_values(table):
    plain = table[KEYS + ["obs"]].assign(a=table["obs"] - table["prcp_h"], b=table["prcp_h"])
    assert blamed(the_doubt(plain)) == "a"


def test_yesterday_is_a_fair_input_and_tomorrows_amount_is_not(table):
    yesterday = table.assign(before=table["obs"].shift(1), missed=DERIVED["error"](table).shift(1))
    assert not loaded(yesterday).doubts
    tomorrow = table["obs"].shift(-1)
    days = table[["date", "mslp_h"]].assign(Rainfall=table["obs"], wet=1 * (tomorrow > 1))[:-1]
    assert not loaded(days, columns={"wet": "obs"}).doubts
    assert blamed(the_doubt(days.assign(RISK=tomorrow), columns={"wet": "obs"})) == "RISK"


def test_a_forecast_change_is_fair_and_the_observed_change_is_not(table):
    random = np.random.default_rng(0)
    obs = pd.Series(10 + random.normal(0, 4, len(table)), table.index).round(1)
    run = (obs + random.normal(0, 0.7, len(table))).round(1)
    warm = table[KEYS].assign(obs=obs, t2m_h=run, before=obs.shift(1))
    assert not loaded(warm.assign(swing=(run - warm["before"]).abs()), observed="t2m").doubts
    leaky = warm.assign(swing=(obs - warm["before"]).abs())
    assert blamed(the_doubt(leaky, observed="t2m")) == "swing"


def test_a_leak_is_told_once_and_stays_with_the_fits_that_use_it(table, tmp_path):
    table = table[[*KEYS, "obs", "prcp_h"]].assign(extra=2 * table["obs"])
    archive, station = loaded(table), table["station"].iloc[0]
    assert select_cases(archive, Setup(station, 24, "all")).warnings == (archive.doubts[0].finding,)
    assert not select_cases(archive, Setup(station, 24, "I")).warnings
    table.to_csv(file := tmp_path / "a.csv", index=False)
    for words in (["describe"], ["skill", "--inputs", "all", "--folds", "0"]):
        assert CliRunner().invoke(main, [*words, str(file)]).stderr.count("outcome away") == 1


def test_a_gappy_input_is_named_with_its_cost(table):
    cover = np.random.default_rng(0).random(len(table))
    table["cover"] = np.where(np.arange(len(table)) < 120, np.nan, cover)
    doubt = the_doubt(table)
    assert "120 of 300 days" in doubt.finding and blamed(doubt) == "cover"
    notes = select_cases(loaded(table), Setup(table["station"].iloc[0], 24, "all")).notes
    assert "120 of 300 days left out: a missing input (cover)." in notes


def test_gaps_that_cost_no_day_are_spared(network):
    first = network["station"] == network["station"].iloc[0]
    assert not loaded(network.assign(mslp_h=network["mslp_h"].mask(first))).doubts
    assert not loaded(network.assign(prcp_e1=network["prcp_e1"][::2])).doubts


def test_clean_files_draw_no_doubt(network):
    assert not loaded(network).doubts and not load(EXAMPLES[1][0]).doubts
    for days, lead in [(60, 24), (60, 240), (182, 120)]:
        for archive in rates.simulated(6, days, lead):
            assert not rates.doubts(archive) and not rates.doubts(rates.rare(archive))


@pytest.mark.parametrize("name", ["airports", "axams"])
def test_real_archives_draw_no_doubt(real_data, name):
    archive = load(name)
    assert not checked(archive, Mapping()).doubts
    one = archive.only(archive.stations[0], 24)
    assert not read([Source("a.csv", write_csv(one).encode())]).doubts


@pytest.mark.parametrize("seed", range(8))
def test_textbook_tables_draw_no_doubt(seed):
    random = np.random.default_rng(seed)
    a, b, noise = random.normal(size=(3, 40 + 60 * seed))
    inputs = {"a": a, "b": b, "aa": a**2, "ab": a * b, "gap": abs(a - b), "high": 1 * (a > 0.5)}
    inputs |= {"share": 1 / (1 + np.exp(-2 * a)), "count": random.poisson(np.exp(b))}
    for outcome in (1 * (2 * a + b + noise > 0), 50 + 3 * a + b + noise):
        table = pd.DataFrame(inputs | {"outcome": outcome}).round(3)
        assert not loaded(table, columns={"outcome": "obs"}).doubts


@pytest.mark.parametrize("rows", [1, 2, 50])
@pytest.mark.parametrize("value", [0.0, 1.0, -3.0, np.nan, np.inf, 1e300, 1e-300])
@pytest.mark.parametrize("prefix", ["obs", "prcp", ""])
def test_degenerate_values_never_raise(rows, value, prefix):
    archive = simulate(0, rows, "Fablehaven", [24])
    names = [name for name in ("obs", *archive.forecasts) if name.startswith(prefix)]
    spoiled = rates.changed(archive, **{name: np.full(rows, value) for name in names})
    assert {doubt.kind for doubt in rates.doubts(spoiled)} <= {"outcome", "size"}


def test_a_gauge_is_checked_against_the_fetched_forecasts(monkeypatch, tmp_path):
    days = pd.date_range("2024-03-01", "2024-09-30")
    rain = np.asarray(daily("era5", "prcp", 24, days))
    gauge = pd.DataFrame({"date": days + pd.Timedelta(days=1), "rain": (10 * rain).round()})
    gauge.to_csv(tmp_path / "gauge.csv", index=False)
    words = [
        "fetch",
        "open-meteo",
        "--lat=52",
        "--lon=13",
        "--start=2024-03-01",
        "--end=2024-09-30",
    ]
    words += ["--gauge", str(tmp_path / "gauge.csv"), "-o", str(tmp_path / "place.csv")]
    with serving() as server:
        monkeypatch.setenv("LOGITCORE_OPEN_METEO_URL", server.url + "/")
        monkeypatch.setenv("LOGITCORE_CACHE", str(tmp_path / "cache"))
        said = CliRunner().invoke(main, words).stderr
        assert "--shift -1" in said and "--units obs=0.1mm" in said
        mended = CliRunner().invoke(main, [*words, "--shift", "-1", "--units", "obs=0.1mm"])
    assert mended.exit_code == 0 and "Warning" not in mended.stderr
    np.testing.assert_allclose(
        load(tmp_path / "place.csv").table["obs"][: len(days)], rain, atol=0.051
    )
