"""What each column is taken for, on simulated files laid out as services and textbooks do."""

import io

import numpy as np
import pandas as pd
import pytest

import logitcore
from logitcore.archives.files import Mapping, Source, read_gauge
from logitcore.archives.files.reader import understand
from logitcore.archives.findings import Question
from logitcore.errors import InputError
from logitcore.inputs import sets
from logitcore.inputs.cases import select_cases
from logitcore.inputs.features import base_values
from logitcore.inputs.setup import Setup
from logitcore.models import saved
from logitcore.studies import what_if
from logitcore.studies.describe import summary_lines
from logitcore.studies.saving import fit_place
from logitcore.validation.tuning import Tuning

N = 400
DAYS = pd.date_range("2021-01-01", periods=N)
ISO, COMPACT = DAYS.strftime("%Y-%m-%d"), DAYS.strftime("%Y%m%d")
SIGNAL = np.random.default_rng(0).normal(size=N)


def noise(seed):
    return np.random.default_rng(seed).normal(size=N)


def rain(seed):
    return (np.maximum(SIGNAL + 0.7 * noise(seed), 0) ** 2 * 4).round(1)


OBS, HRES = rain(1), rain(2)
WARMTH = (8 + 6 * noise(3)).round(1)
SUN = np.maximum(4 + 5 * noise(4), 0).round(1)
WET = (OBS > 0).astype(int)


def csv(columns, **options):
    return pd.DataFrame(columns).to_csv(**{"index": False} | options)


FORECASTS = csv({"date": ISO, "lead_h": 24, "hres": HRES})
GAUGES = {
    "codes": csv({"Kennung": 7, "Tag": COMPACT, "Q": 3, "X1": OBS, "XF": WET * 6, "TM": WARMTH}),
    "legend": "SQ = sunshine (in h)\nDR = precipitation duration\nXH = precipitation (in mm)\n\n"
    + csv({"STN": 1, "YYYYMMDD": COMPACT, "SQ": SUN, "DR": rain(5), "XH": OBS}),
    "snow beside": csv(
        {"Date/Time": ISO, "Total Rain (mm)": rain(5), "Total Snow (cm)": rain(6)}
        | {"Total Precip (mm)": OBS, "Total Precip Flag": "E"}
    ),
    "parts": csv(
        {"Product code": "ID9", "Year": DAYS.year, "Month": DAYS.month, "Day": DAYS.day}
        | {
            "Rainfall amount (millimetres)": OBS,
            "Period of the rainfall (days)": 1,
        }
    ),
    "from and to": csv(
        {
            "Från": (DAYS - pd.Timedelta(hours=-6)).strftime("%Y-%m-%d %H:%M:%S"),
            "Till": (DAYS + pd.Timedelta(hours=30)).strftime("%Y-%m-%d %H:%M:%S"),
            "Representativt dygn": ISO,
            "Nederbördsmängd": OBS,
        },
        sep=";",
    ),
    "a row an element": csv(
        {"sourceId": "SN1", "referenceTime": np.tile(ISO, 2)}
        | {"elementId": np.repeat(["sum(precipitation_amount P1D)", "mean(air_temperature)"], N)}
        | {"value": np.append(OBS, WARMTH)}
    ),
    "a logger": csv({"time": ISO, "obs": OBS, "wind_mean": SUN + 9, "wind_sd": SUN}),
    "obs and more": csv({"date": ISO, "obs": OBS, "temp": WARMTH, "sun": SUN}),
    "weather types": csv({"DATE": ISO, "PRCP": OBS, "WT01": WET, "WT02": WET, "WT03": WET}),
}


@pytest.mark.parametrize("layout", GAUGES)
def test_a_file_of_observations_gives_the_outcome_alone(reading, layout):
    archive = reading(FORECASTS, GAUGES[layout])
    assert archive.forecasts == ("prcp_h",) and not archive.doubts
    np.testing.assert_array_equal(archive.table.obs, OBS)
    gauge = read_gauge([Source("g", GAUGES[layout].encode())], Mapping())
    np.testing.assert_array_equal(gauge.table.obs, OBS)


def test_two_columns_like_rain_are_asked_about(reading):
    gauge = csv({"day": ISO, "A": OBS, "B": rain(5), "C": WARMTH})
    with pytest.raises(Question, match="outcome=") as asked:
        reading(FORECASTS, gauge)
    assert [(r.field, r.value) for r in asked.value.remedies] == [
        ("outcome", "A"),
        ("outcome", "B"),
        ("outcome", None),
    ]
    assert reading(FORECASTS, gauge, columns={"A": "obs"}).forecasts == ("prcp_h",)


def test_sunshine_is_not_taken_for_rain(reading):
    with pytest.raises(Question, match="outcome="):
        reading(FORECASTS, csv({"date": ISO, "TM": WARMTH, "SD": SUN}))


def test_the_outcomes_name_may_be_the_forecasts_too(reading):
    files = csv({"date": ISO, "lead_h": 24, "rain": HRES}), csv({"date": ISO, "rain": OBS})
    table = reading(*files, columns={"rain": "obs"}).table
    np.testing.assert_array_equal(table[["obs", "prcp_h"]], np.c_[OBS, HRES])


def test_forecasts_beside_observations_may_be_completed_by_another_file(reading):
    files = csv({"date": ISO, "obs": OBS, "tp": HRES}), csv({"date": ISO, "t2m": WARMTH})
    assert reading(*files).forecasts == ("prcp_h", "t2m_h")


def test_a_temperature_forecast_is_not_paired_with_rain(reading):
    gauge = csv({"date": ISO, "prcp": OBS, "tavg": WARMTH})
    with pytest.raises(Question, match="outcome="):
        reading(csv({"date": ISO, "hres": WARMTH + noise(5)}), gauge)


def test_scores_and_other_measurements_are_no_inputs(reading):
    columns = {"date": ISO, "obs": OBS, "hres": HRES, "abs_error": abs(OBS - HRES)}
    columns |= {"CRPS_raw": SUN, "wind.obs": SUN, "obs_lag1": np.roll(OBS, 1), "cloud": SUN}
    assert reading(csv(columns)).forecasts == ("prcp_h", "obs_lag1", "cloud")


@pytest.mark.parametrize(
    "dates",
    [
        {"quand": COMPACT},
        {"Tag": COMPACT + "00"},
        {"": DAYS.strftime("%d-%b-%Y")},
        {"index": ISO},
        {"Jahr": DAYS.year, "Monat": DAYS.month, "Tag": DAYS.day},
        {"jour": DAYS.day, "mois": DAYS.month, "an": DAYS.year},
        {"YEAR": DAYS.year, "MO": DAYS.month, "DY": DAYS.day},
    ],
)
def test_dates_are_known_by_their_values(reading, dates):
    archive = reading(csv(dates | {"obs": OBS, "hres": HRES}))
    assert list(archive.table.date) == list(DAYS) and archive.forecasts == ("prcp_h",)


def test_of_two_dates_the_earlier_is_the_issue(reading):
    before = (DAYS - pd.Timedelta(days=3)).strftime("%Y%m%d")
    table = reading(csv({"ziel": ISO, "lauf": before, "obs": OBS, "hres": HRES})).table
    assert list(table.date) == list(DAYS) and set(table.lead_h) == {72}


def repeated(name, labels, second=OBS):
    both = {"obs": np.append(OBS, second), "hres": np.append(HRES, rain(5))}
    return csv({"date": np.tile(ISO, 2), name: np.repeat(labels, N)} | both)


@pytest.mark.parametrize("labels", [[24, 48], ["24h", "48h"]])
def test_a_lead_tells_repeated_dates_apart(reading, labels):
    archive = reading(repeated("echeance", labels))
    assert archive.leads(archive.stations[0]) == (24, 48) and archive.forecasts == ("prcp_h",)


def test_observations_show_that_a_date_is_the_issue(reading):
    table = reading(repeated("tau", [24, 48], np.roll(OBS, -1))).table
    assert table.date[0] == DAYS[1] and set(table.lead_h) == {24, 48}


@pytest.mark.parametrize("labels", [["Bern", "Chur"], [10384, 10637]])
def test_a_station_tells_repeated_dates_apart(reading, labels):
    assert reading(repeated("Ort", labels, rain(6))).stations == tuple(map(str, labels))


def test_a_count_may_be_a_lead_or_a_member(reading):
    with pytest.raises(Question) as asked:
        reading(repeated("k", [1, 2]))
    assert {r.field for r in asked.value.remedies} == {"columns.k"}
    archive = reading(repeated("k", [1, 2]).replace("hres", "rain"), columns={"k": "member"})
    assert archive.forecasts == ("prcp_e1", "prcp_e2")


def family(form, make=rain, first=1):
    return {form.format(n): make(10 + n) for n in range(first, first + 6)}


MEMBERS = tuple(f"prcp_e{n}" for n in range(1, 7))


@pytest.mark.parametrize("form", ["gefs{}", "V{}", "Lauf {:02}", "eps_{}_rain", "precip_fc.{}"])
def test_numbered_columns_that_move_together_are_members(reading, form):
    archive = reading(csv({"date": ISO, "obs": OBS} | family(form)))
    assert archive.forecasts == MEMBERS
    np.testing.assert_array_equal(archive.table.prcp_e3, rain(13))


def test_an_ensemble_of_something_else_keeps_its_name(reading):
    wind = family("wind{}", lambda seed: 20 + 3 * SIGNAL + noise(seed))
    archive = reading(csv({"date": ISO, "obs": OBS, "hres": HRES} | wind))
    assert archive.variables == ("prcp", "wind") and "wind_e6" in archive.forecasts


SMOOTH = np.convolve(noise(7), np.ones(30), "same")


@pytest.mark.parametrize(
    "columns",
    [
        family("x{}", noise),
        family("PC{}", lambda seed: noise(seed) / seed),
        family("z{}", lambda seed: np.roll(SMOOTH, seed)),
        family("rain_day{}"),
        {f"t{level}": SIGNAL + 0.1 * noise(level) for level in (500, 700, 850)},
    ],
)
def test_other_numbered_columns_are_not(reading, columns):
    assert reading(csv({"date": ISO, "obs": OBS} | columns)).forecasts == tuple(columns)


def test_a_questionnaire_is_no_ensemble(reading):
    items = family("V{}", lambda seed: (3 + SIGNAL + 0.5 * noise(seed)).round())
    assert reading(csv(items | {"y": WET})).forecasts == tuple(items)


@pytest.mark.parametrize(
    ("columns", "left"),
    [
        ({"cloud": "ignore"}, ("prcp_h", *MEMBERS, "t2m_h")),
        ({"t2m": "ignore", "gefs": "ignore"}, ("prcp_h", *family("cloud_e{}"))),
        ({"prcp": "ignore", "cloud": "ignore"}, ("t2m_h",)),
        ({"prcp_h": "ignore", "temp": "ignore", "cloud": "ignore"}, MEMBERS),
    ],
)
def test_a_role_may_be_given_to_a_variable_or_a_family(reading, columns, left):
    table = {"date": ISO, "obs": OBS, "hres": HRES, "2t": WARMTH} | family("gefs{}")
    table |= family("cloud{}", lambda seed: 50 + 9 * SIGNAL + noise(seed))
    archive = reading(csv(table), columns=columns)
    assert archive.forecasts == left
    assert not any("no file has" in note for note in archive.notes)


def fitted(archive, inputs):
    setup = Setup(archive.stations[0], archive.leads(archive.stations[0])[0], inputs)
    fitted, _ = fit_place(archive, setup, Tuning("ridge", "loo"))
    return saved.from_json(saved.to_json(fitted.records).encode(), "model")


def predicted(reading, models, text):
    archive = reading(text, need_observations=False, **saved.defaults(models))
    return saved.predictions(models, archive)[0].probability.to_numpy(), archive


@pytest.mark.parametrize("scatter", ["sd", "variance"])
def test_a_mean_and_spread_give_what_their_members_give(reading, scatter):
    members = pd.DataFrame(family("t2m_e{}", lambda seed: 273 + 5 * SIGNAL + noise(seed)))
    keys = {"date": ISO, "obs_t2m": 5 * SIGNAL + 2 * noise(1)}
    spread = members.std(axis=1) ** (1 if scatter == "sd" else 2)
    text = csv(keys | {"temp_mean": members.mean(axis=1), f"temp_{scatter}": spread})
    whole, brief = reading(csv(keys | dict(members))), reading(text)
    for name in ("recommended", "summary", "t2m:mean+var+spread:plain"):
        ours, theirs = (base_values(sets.resolve(a, name), a.table) for a in (brief, whole))
        np.testing.assert_allclose(ours, theirs, atol=1e-8)
    assert len(sets.resolve(brief, "all")) == 4 and "ensemble mean" in str(summary_lines(brief))
    expected = fitted(whole, "recommended")[0].predict(whole.table)
    found, _ = predicted(reading, fitted(brief, "recommended"), text)
    np.testing.assert_allclose(found, expected, atol=1e-6)

    wider = [what_if.perturbed_day(a, a.table[:1], {}, spread=2) for a in (brief, whole)]
    inputs = [sets.resolve(a, "recommended") for a in (brief, whole)]
    np.testing.assert_allclose(*map(base_values, inputs, wider), atol=1e-8)


def test_a_days_mean_is_no_ensembles(reading):
    archive = reading(csv({"date": ISO, "obs": OBS, "temp_mean": WARMTH, "temp_max": WARMTH + SUN}))
    assert {column.product for column in archive.columns} == {"other"}


def test_one_new_row_of_members_is_read_as_the_models_were(reading):
    table = pd.DataFrame({"date": ISO, "obs": OBS} | family("gefs{}"))
    models = fitted(archive := reading(csv(table)), "recommended")
    found, _ = predicted(reading, models, csv(table[-1:].drop(columns="obs")))
    np.testing.assert_allclose(found, models[0].predict(archive.table[-1:]))


@pytest.mark.parametrize(
    ("no", "yes"), [("Down", "Up"), ("B", "M"), ("no rain", "heavy"), ("<=50K", ">50K")]
)
def test_an_outcome_of_words(reading, no, yes):
    text = csv({"a": HRES, "result": np.where(WET, yes, no)})
    archive = reading(text)
    assert list(archive.table.obs) == list(WET) and f"The event is {yes}" in str(archive.notes)
    assert list(reading(text, event=no.upper()).table.obs) == list(1 - WET)


KINDS = np.array(["north", "east", "None"])[np.arange(N) % 3]


@pytest.mark.parametrize("event", [None, "west"])
def test_three_classes_need_an_event(reading, event):
    text = csv({"a": HRES, "label": KINDS})
    with pytest.raises(Question, match="event=") as asked:
        reading(text, event=event)
    assert {r.value for r in asked.value.remedies} == set(KINDS)
    assert list(reading(text, event="east").table.obs) == list(KINDS == "east")


def test_two_columns_could_be_the_outcome(reading):
    with pytest.raises(Question, match="outcome=") as asked:
        reading(csv({"smoker": WET, "a": HRES, "ill": np.where(SIGNAL > 0, "well", "sick")}))
    assert [r.value for r in asked.value.remedies] == ["smoker", "ill", None]


PUPILS = pd.DataFrame(
    {"name": [f"pupil {n}" for n in range(N)], "a": HRES, "region": KINDS}
    | {"sex": np.where(noise(5) > 0, "M", "F"), "outcome": WET}
)


def test_categories_are_inputs_and_ids_are_not(reading):
    table = reading(csv(PUPILS)).table
    expected = {"a": HRES, "region: None vs east": KINDS == "None"}
    expected |= {"region: north vs east": KINDS == "north", "sex: M vs F": PUPILS.sex == "M"}
    pd.testing.assert_frame_equal(table.iloc[:, 4:], pd.DataFrame(expected, dtype=float))
    assert reading(csv(PUPILS), columns={"region": "ignore"}).forecasts == ("a", "sex: M vs F")


def test_new_rows_may_lack_a_category_or_have_a_new_one(reading):
    models = fitted(archive := reading(csv(PUPILS)), "all")
    new = PUPILS.iloc[[0, 3, 6]].drop(columns="outcome").assign(region=["north", "NORTH", "west"])
    found, read = predicted(reading, models, csv(new))
    np.testing.assert_allclose(found, [*models[0].predict(archive.table.iloc[[0, 3]]), np.nan])
    assert "has not seen west" in read.doubts[0].finding


def test_a_table_of_today_and_tomorrow_uses_every_column(reading):
    columns = {"Date": ISO, "Rainfall": HRES, "Temp": WARMTH, "WindDir": KINDS}
    columns |= {"RainToday": np.where(noise(5) > 0, "Yes", "No")}
    text = csv(columns | {"RainTomorrow": np.where(WET, "Yes", "No")})
    archive = reading(text)
    assert sets.released_default(archive) == "all" and len(archive.forecasts) == 5
    assert list(select_cases(archive, Setup("file0", 0, "all")).y) == list(WET)
    models = fitted(archive, "all")
    found, _ = predicted(reading, models, csv(pd.read_csv(io.StringIO(text))[:1].iloc[:, :-1]))
    np.testing.assert_allclose(found, models[0].predict(archive.table[:1]))


def test_a_table_without_a_header(reading):
    text = csv({"a": HRES, "b": WARMTH, "c": SUN, "d": WET}, header=False)
    assert reading(text, columns={"4": "obs"}).forecasts == ("1", "2", "3")
    with pytest.raises(InputError, match="is named '5'"):
        reading(text, columns={"5": "obs"})


def test_every_role_has_its_evidence():
    texts = [FORECASTS, GAUGES["codes"]]
    rows = understand([Source(f"f{n}", t.encode()) for n, t in enumerate(texts)]).columns
    guesses = {(row.files[0], row.names[0]): dict(row.guesses)["role"] for row in rows}
    assert [guess.value for guess in guesses.values()] == [row.role for row in rows]
    assert len(rows) == 9 and all(guess.evidence for guess in guesses.values())
    assert not guesses["f1", "X1"].sure


def gauge_alone(tmp_path, **more):
    rng = np.random.default_rng(0)
    rain = np.maximum(rng.normal(size=120) * 6, 0).round(1)
    columns = {"day": pd.date_range("2020-01-01", periods=120), "precip": rain}
    columns |= {"humidity": rng.integers(40, 100, 120), **more}
    pd.DataFrame(columns).to_csv(path := tmp_path / "station.csv", index=False)
    return path


def test_a_gauge_given_alone_is_not_taken_for_forecasts_in_silence(tmp_path):
    path = gauge_alone(tmp_path)
    (doubt,) = logitcore.load(path, outcome="precip").doubts
    assert "marks humidity as forecasts" in doubt.finding
    assert not logitcore.load(path, outcome="precip", lead=24).doubts


def test_the_flag_of_a_gauge_is_not_guessed_to_be_the_outcome(tmp_path):
    with pytest.raises(logitcore.InputError, match=r"could be any of .*precip"):
        logitcore.load(gauge_alone(tmp_path, checked=["auto", "manual", "auto"] * 40))
