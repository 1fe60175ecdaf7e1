"""The right outcome, inputs that are forecasts, and ordinary tables that must simply be read."""

import numpy as np
import pandas as pd
import pytest

from logitcore.archives.files import Source
from logitcore.archives.files.reader import understand
from logitcore.archives.findings import Question
from tests.archives.files.kinds.made import assert_holds, plain, rain, read, warmth, warns


@pytest.mark.parametrize(
    ("counter", "first", "amount"), [("Obs", 1, "pluie"), ("OBS", 40211, "RR"), ("y", 0, "rain_mm")]
)
def test_a_counter_is_no_outcome(write, counter, first, amount):
    truth = rain()
    gauge = pd.DataFrame({counter: first + truth.index, "date": truth.date, amount: truth.obs})
    files = write(truth.drop(columns="obs")), write(gauge, "gauge.csv")
    if archive := read(*files, unless="outcome="):
        assert_holds(archive, truth, "obs")


@pytest.mark.parametrize("words", [("2) no", "1) yes"), ("2 - No", "1 - Yes"), ("0: no", "1: yes")])
def test_a_numbered_denial_is_not_the_event(write, words):
    truth = plain()
    archive = read(write(truth.assign(outcome=np.take(words, truth.outcome))))
    assert list(archive.table.obs) == list(truth.outcome)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("Unnamed: 0", np.arange(200)),
        ("Lfd", np.arange(1, 201)),
        ("dossier", 730_000 + np.cumsum(1 + np.arange(200) * 37 % 101)),
        ("patient_id", 8_500_000 + np.arange(200) * 7919 % 90_001),
        ("Jahr", 2011 + np.arange(200) // 40),
        ("Year", 1998 + np.arange(200) % 4),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_ids_row_numbers_and_years_are_no_inputs(write, name, values):
    table = plain()
    table.insert(0, name, values)
    if archive := read(write(table), unless=f"{name}=ignore"):
        assert set(archive.forecasts) == {"dose", "weight"}


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("person", 1 + np.arange(200) // 4),
        ("clinic", [f"{30_001 + 7 * (row % 23):06d}" for row in range(200)]),
    ],
    ids=["numbered groups", "padded codes"],
)
def test_ids_that_repeat_are_pointed_out(write, name, values):
    archive = read(write(plain().assign(**{name: values})))
    assert warns(archive, f"columns.{name}=")


def test_a_table_of_frequencies_is_pointed_out(write):
    cells = pd.MultiIndex.from_product([["a", "b", "c"], ["male", "female"], [0, 1]])
    table = cells.to_frame(index=False, name=["ward", "sex", "outcome"]).assign(k=range(9, 45, 3))
    assert warns(read(write(table)), "'k' seems to count cases. It adds up to 306 cases")


def test_a_count_of_the_event_gives_it_away_in_a_few_rows(write):
    table = plain(24)
    assert not read(write(table)).doubts
    table["faults"] = table.outcome * (1 + table.index % 3)
    assert warns(read(write(table)), "'faults' gives the outcome away")


def test_an_outcome_of_a_few_codes_says_how_it_is_taken(write):
    archive = read(write(plain().assign(outcome=np.arange(200) * 7 % 3)))
    assert any("has only the values 0, 1, 2" in note for note in archive.notes)


def test_a_long_list_of_outcomes_keeps_the_last_column_and_stays_open(write):
    answers = np.random.default_rng(0).choice(["y", "n"], (80, 16))
    votes = pd.DataFrame(answers, columns=[f"bill {letter}" for letter in "abcdefghijklmnop"])
    with pytest.raises(Question) as asked:
        read(write(votes.assign(party=["red", "blue"] * 40)))
    assert [remedy.value for remedy in asked.value.remedies[-2:]] == ["party", None]


@pytest.mark.parametrize(("size", "zero", "unit"), [(1.8, 32, "°F"), (1, 273.15, "K")])
def test_an_outcome_in_another_unit_than_its_forecast(write, size, zero, unit):
    truth = warmth()
    gauge = pd.DataFrame({"date": truth.date, "high": (truth.obs * size + zero).round(3)})
    files = write(truth.drop(columns="obs")), write(gauge, "station.csv")
    assert warns(read(*files), f"units.obs={unit}")
    archive = read(*files, units={"obs": unit})
    assert_holds(archive, truth, "obs")
    assert not archive.doubts


def test_unix_times_under_any_name_are_dates(write):
    truth = rain()
    seconds = truth.date.astype("datetime64[s]").astype(int)
    table = truth.drop(columns=["date", "lead_h"]).assign(made=seconds - 86_400, due=seconds)
    assert_holds(read(write(table)), truth, "obs", "prcp_h")


@pytest.mark.parametrize(("own", "doubted"), [("Zermatt", True), ("Bern / Belp", False)])
def test_a_gauge_that_names_another_station(write, own, doubted):
    truth = rain()
    gauge = truth[["date", "obs"]].assign(Stasjon=own)
    archive = read(write(truth.drop(columns="obs").assign(station="Bern")), write(gauge, "g.csv"))
    assert warns(archive, f"'Stasjon' says {own}") == doubted


def test_whole_numbers_that_measure_something_stay_inputs(write):
    draw = np.random.default_rng(7).integers
    table = plain().assign(age=np.sort(draw(18, 80, 200)), income=draw(20_000, 90_000, 200))
    archive = read(write(table))
    assert set(archive.forecasts) == {"dose", "weight", "age", "income"}
    assert not archive.doubts


@pytest.mark.parametrize(
    "names",
    [
        ("tmax_fcst", "tmin_fcst", "tmax_measured", "tmin_measured"),
        ("predicted_high", "predicted_low", "observed_high", "observed_low"),
        ("prog_tag", "prog_nacht", "ist_tag", "ist_nacht"),
    ],
    ids=lambda names: names[-1],
)
def test_a_measured_sibling_is_no_input(write, names):
    day, night = warmth(), warmth(seed=8)
    low, measured_low = (0.7 * day[c] + 0.3 * night[c] - 8 for c in ("t2m_h", "obs"))
    columns = dict(
        zip(names, [day.t2m_h, low.round(1), day.obs, measured_low.round(1)], strict=True)
    )
    file = write(pd.DataFrame({"date": day.date, **columns}))
    if archive := read(file, outcome=names[2], unless=f"{names[3]}=ignore"):
        inputs = archive.table[list(archive.forecasts)]
        assert inputs.shape[1] == 2 and inputs.corrwith(measured_low).max() < 0.99


def passengers(names):
    truth, rng = plain(), np.random.default_rng(9)
    numbers = rng.integers(1000, 400_000, 200).astype(str)
    columns = [
        truth.index + 1,
        truth.outcome,
        [f'Family{n * 7 % 150}, Mx. Given "{n}"' for n in truth.index],
        rng.choice(["female", "male"], 200),
        (30 + 8 * truth.dose).round().mask(truth.index % 9 == 4),
        np.char.add(rng.choice(["", "", "", "RX ", "B/7 ", "LON/Q. "], 200), numbers),
        (40 + 9 * truth.weight).round(2),
        [f"{'ABCDE'[n % 5]}{n}" if n % 4 == 1 else "" for n in truth.index],
    ]
    return pd.DataFrame(dict(zip(names.split(), columns, strict=True)))


PASSENGERS = [
    ("GuestId Returned Name Sex Age Voucher Price Room", {}),
    ("Nr gerettet Name Geschlecht Alter Fahrschein Preis Kabine", {"sep": ";", "decimal": ","}),
    ("id rescued full_name gender age ticket fare berth", {"sep": "\t", "na_rep": "NA"}),
]


@pytest.mark.parametrize(("names", "layout"), PASSENGERS)
def test_a_list_of_passengers(write, names, layout):
    table = passengers(names)
    _, outcome, _, sex, age, _, price, _ = table
    archive = read(write(table, **layout), outcome=outcome)
    assert {name.split(":")[0] for name in archive.forecasts} == {sex, age, price}
    np.testing.assert_array_equal(archive.table[["obs", age, price]], table[[outcome, age, price]])


@pytest.mark.parametrize(
    "table",
    [
        passengers(PASSENGERS[0][0]).rename(columns={"Returned": "outcome"}),
        rain().assign(lat=47.1, crps=rain().obs / 3, remark=[f"log {n}" for n in range(240)]),
        plain().assign(id=range(200), empty=np.nan),
    ],
    ids=["passengers", "weather", "plain"],
)
def test_every_ignored_column_says_why(table):
    _, columns = understand([Source("record.csv", table.to_csv(index=False).encode())])
    ignored = [column for column in columns if column.role == "ignore"]
    assert len(ignored) >= 2
    for column in ignored:
        assert dict(column.guesses)["role"].evidence, column.names


@pytest.mark.parametrize(
    "names",
    [
        {"station_id": ["401", "402", "403"], "station_name": ["Oban", "Wick", "Ayr"]},
        {"city": ["Salem", "Salem", "Dover"], "state": ["OR", "MA", "MA"]},
        {"Kanton": ["BE", "BE", "VS"], "Ort": ["Thun", "Biel", "Sion"]},
    ],
    ids="+".join,
)
def test_two_columns_name_a_station(write, names):
    places = pd.DataFrame(names).to_dict("records")
    truths = [rain(60, seed).assign(**place) for seed, place in enumerate(places)]
    archive = read(write(pd.concat(truths)))
    found = [list(rows.obs) for _, rows in archive.table.groupby("station")]
    assert sorted(found) == sorted(list(truth.obs) for truth in truths)
    assert archive.forecasts == ("prcp_h",)
