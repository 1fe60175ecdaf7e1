"""Units, codes and packing, on files made here from one simulated record."""

import numpy as np
import pandas as pd
import pytest
import xarray

from logitcore import load
from logitcore.archives.files.apply.packing import on_grid
from logitcore.archives.files.measures import in_name, parsed, spelled
from logitcore.archives.findings import Question

DAYS = pd.date_range("2021-01-01", periods=200)
_rng = np.random.default_rng(3)
TENTHS = (_rng.gamma(0.8, 50, 200) * (_rng.random(200) < 0.5)).round().astype(int)
TENTHS[:4] = 10, 0, 1, 50
RAIN = TENTHS / 10
FORECAST = (RAIN * _rng.uniform(0.3, 1.7, 200) + _rng.gamma(0.3, 3, 200)).round(1)
HUNDREDTHS = (RAIN / 0.254).round().astype(int)
INCHES = (HUNDREDTHS * 0.254).round(3)


@pytest.fixture
def read(tmp_path):
    def read(columns, above="", outcome=None, **options):
        frame = pd.DataFrame({"date": DAYS, "lead_h": 24, "prcp_h": FORECAST, **columns})
        (tmp_path / "a.csv").write_text(above + frame.to_csv(index=False), encoding="utf-8")
        options = {"observed": "prcp"} | options
        return load(tmp_path / "a.csv", outcome=outcome or list(columns)[-1], **options)

    return read


def obs(archive):
    return archive.table["obs"].to_numpy()


SPELLINGS = {
    "mm": "MM|kg m**-2|kg/m²|kg.m-2|l/m2|millimetres|Millimeter|mm/24h|mm/6hr|in mm|kgm2",
    "0.1mm": "0.1 mm|0,1mm|1/10 mm|tenths of mm|tenths of a millimetre|mm*10|mm/10|Zehntel mm"
    "|dixièmes de mm|in 0.1 mm|0.1 kg m-2|1/10e de mm",
    "0.01in": "0.01 in|hundredths of an inch|1/100 inch|inches x 100",
    "mm/s": "kg m-2 s-1|kg/m2/s|kg m**-2 s**-1|kg m^-2 s^-1|mm s⁻¹|kg/m^2/s",
    "mm/day": "mm day-1|mm/d|mm per day|mm d-1|mm/jour",
    "in/h": "in/h|in/hr|inches per hour|in h-1",
    "m/s": "m/s|m s-1",
    "m": "m|m of water equivalent|Metres",
    "°C": "$^oC$|degC|deg_C|degrees_Celsius|℃|ºC|$^\\circ C$|&#176;C|degree C",
    "0.1°C": "0.1 degrees Celsius|tenths of degrees C|0.1 graden Celsius|1/10 °C",
    "0.1hPa": "0.1 hPa|tenths of millibars",
    "None": "furlongs|mm/month|%|10 mm|km|W m-2|",
}


@pytest.mark.parametrize("unit", SPELLINGS)
def test_grammar(unit):
    texts = SPELLINGS[unit].split("|")
    assert {text: str(parsed(text)) for text in texts} == dict.fromkeys(texts, unit)


def test_a_speed_does_not_suggest_rain():
    assert spelled("m/s") is None and spelled("mm/h") == "mm"


NAMES = {
    "in": "precip_in|PrecipitationSumInches|precipIn|rain.in|tp_10_in|raininches|Precip in inches",
    "mm": "precip_in_mm|precipMM|precipmm|rain_mm_24h|rain_24h_mm|tp_01_mm|rain (mm, 09-09 UTC)",
    "0.1mm": "rain_tenths_mm|rr_0.1mm|rr_01mm|rr_0_1mm|RR 1/10 mm|rr_1_10_mm|RR..0.1.mm."
    "|rain_mm_tenths|RainTenthsMm",
    "mm/h": "rain_mm_h|rain_mm_per_hour|rain_mmhr",
    "None": "rain|rain_in_bern|tp_m_1|tp_m01|rain_1mm|rain > 0.1 mm|RainSum|rain_gt_1_in|Rain 9am",
}


@pytest.mark.parametrize("unit", NAMES)
def test_names(unit):
    texts = NAMES[unit].split("|")
    assert {text: str(in_name(text, "prcp")) for text in texts} == dict.fromkeys(texts, unit)


@pytest.mark.parametrize(
    ("name", "above"),
    [
        ("RR (0.1 mm)", ""),
        ("prcp_tenths", ""),
        ("RR", "24-28 RR   : Precipitation amount in 0.1 mm\n\n"),
        ("RR", "# SD = snow depth (cm)\n# RR = Niederschlag in 1/10 mm\n"),
        ("RR", "# prcp_h: mm; RR: dixièmes de mm\n"),
        ("RR", "# Daily total (RR) in tenths of a millimetre\n"),
        ("RR", "# Observed precipitation is in tenths of mm\n"),
    ],
)
def test_tenths(read, name, above):
    archive = read({name: TENTHS}, above)
    assert (obs(archive) == RAIN).all() and (archive.table["prcp_h"] == FORECAST).all()
    assert any("were in 0.1 mm" in note for note in archive.notes)


@pytest.mark.parametrize(
    "above",
    [
        "# EV24 = evaporation (in 0.1 mm)\n",
        "# RHX = highest hourly precipitation (in 0.1 mm)\n",
        "# Rain gauge height (m): 1\n# Elevation: 120 m\n",
        "# Rain is measured to the nearest 0.1 mm\n",
        "# Rain gauge in Bern, resolution 0.1 mm\n",
        "# Days with rain > 0.1 mm are wet\n",
    ],
)
def test_lines_about_something_else_leave_mm_assumed(read, above):
    archive = read({"rain": RAIN}, above)
    assert (obs(archive) == RAIN).all()
    assert any("Assumed" in note and "mm for the observations" in note for note in archive.notes)


def test_mm_to_one_decimal_is_not_tenths(read):
    assert (obs(read({"RR": RAIN}, "# RR : précipitation (en mm et 1/10)\n")) == RAIN).all()
    with pytest.raises(Question, match="no whole number") as asked:
        read({"rain (0.1 mm)": RAIN})
    assert [r.value for r in asked.value.remedies] == ["mm", "0.1mm"]


def test_the_user_overrules_the_file(read):
    assert (obs(read({"rain (in)": TENTHS}, units={"obs": "0.1mm"})) == RAIN).all()


def test_a_threshold_in_the_name_of_an_event_is_no_unit(read):
    archive = read({"rain_0.1mm": (RAIN > 0.1) * 1})
    assert (obs(archive) == (RAIN > 0.1)).all()
    assert not any("for the observations" in note for note in archive.notes)


def test_tenths_of_a_degree(read):
    archive = read({"TG": TENTHS - 20}, "# TG = at a height of 1.5 m (in 0.1 °C)\n", observed="t2m")
    assert (obs(archive) == (TENTHS - 20) / 10).all()


def test_declared_traces_and_missing_values(read):
    values = np.r_[-1, 999, -77, TENTHS[3:]]
    above = "# RH = rain (in 0.1 mm) (-1 for <0.05 mm); 999 if missing\n# Missing value: -77\n"
    expected = np.r_[0, np.nan, np.nan, RAIN[3:]]
    np.testing.assert_array_equal(obs(read({"RH": values}, above)), expected)


def test_a_code_for_the_file_spares_a_true_pressure(read):
    pressure = np.r_[999.9, 990 + RAIN[1:]].round(1)
    archive = read({"mslp_h": pressure, "rain": np.r_[999.9, RAIN[1:]]}, "# missing: 999.9\n")
    assert np.isnan(obs(archive)[0]) and archive.table["mslp_h"].iloc[0] == 999.9


@pytest.mark.parametrize(("value", "read_as"), [(999.9, np.nan), (9999, np.nan), (99.9, 99.9)])
def test_undeclared_nines(read, value, read_as):
    np.testing.assert_array_equal(obs(read({"rain": np.r_[value, RAIN[1:]]}))[0], read_as)


@pytest.mark.parametrize(
    ("values", "mm"), [(TENTHS, RAIN), (RAIN, RAIN), (HUNDREDTHS / 100, INCHES)]
)
def test_ghcn_and_its_exports(read, values, mm):
    flags = [",X,N,0700"] + ["T,,N,"] * 199
    archive = read({"STATION": "USW00012345", "PRCP_ATTRIBUTES": flags, "PRCP": values})
    np.testing.assert_array_equal(obs(archive), np.r_[np.nan, mm[1:]])


@pytest.mark.parametrize(
    ("unit", "values", "encoding"),
    [
        ("kg m-2 s-1", RAIN / 86400, {"dtype": "float32"}),
        ("mm/h", RAIN / 24, {}),
        ("m s-1", RAIN / 8.64e7, {"dtype": "float32"}),
        ("m", RAIN / 1000, {"dtype": "float32"}),
        ("mm", RAIN, {"scale_factor": float(np.float32(0.1))}),
        ("mm", RAIN, {"scale_factor": np.float32(0.1)}),
        ("mm", RAIN, {"scale_factor": 0.0173, "add_offset": 500.0}),
        ("m", RAIN / 1000, {"scale_factor": 1.37e-6, "add_offset": 0.04}),
    ],
)
def test_packing_and_rates_give_the_very_values(tmp_path, unit, values, encoding):
    if "scale_factor" in encoding:
        encoding = encoding | {"dtype": "int16", "_FillValue": -32767}
    fields = {name: ("time", values, {"units": unit}) for name in ("obs_tp", "tp_hres")}
    data = xarray.Dataset(fields, {"time": DAYS})
    data["tp_hres"].values = np.roll(values, 7)
    data.to_netcdf(tmp_path / "a.nc", engine="scipy", encoding=dict.fromkeys(fields, encoding))
    table = load(tmp_path / "a.nc", lead=24).table
    assert (table["obs"] == RAIN).all() and (table["prcp_h"] == np.roll(RAIN, 7)).all()


@pytest.mark.parametrize(
    "noisy", [RAIN.astype("f4").astype(float), (RAIN / 0.0011).round() * 0.0011]
)
def test_noise_written_out_as_text(read, noisy):
    assert (obs(read({"rain": noisy})) == RAIN).all()


def test_continuous_values_and_deliberate_traces_stay():
    rng = np.random.default_rng(0)
    for values in (rng.gamma(0.3, 3, 500), rng.random(500) / 1000, np.r_[0.001, RAIN]):
        assert (on_grid(values) == values).all()


def test_a_shifted_zero_of_continuous_forecasts(read):
    rain = RAIN * np.random.default_rng(1).uniform(0.5, 2, 200)
    found = read({"prcp_c": np.where(rain, rain, -0.0003), "rain": RAIN}).table["prcp_c"]
    assert (found == rain).all()


def test_a_rate_covers_the_step_between_leads():
    frame = pd.DataFrame({"date": DAYS[0], "lead_h": [3, 6, 12], "obs": [0, 2, 5.5]})
    table = load(frame.assign(**{"tp_hres (mm/h)": 2.0}), accumulated=False).table
    assert table["prcp_h"].tolist() == [6, 6, 12]


def test_a_rate_of_unknown_period_is_asked_about():
    frame = pd.DataFrame({"obs_tp (mm/h)": RAIN, "prcp_h": FORECAST})
    with pytest.raises(Question, match="mm/h@6h") as asked:
        load(frame)
    assert "mm/h@6h" in [r.value for r in asked.value.remedies]
    assert (obs(load(frame, units={"obs": "mm/h@6h"})) == (RAIN * 6).round(1)).all()


def test_knmi_without_its_legend():
    days = DAYS.strftime("%Y%m%d")
    gauge = pd.DataFrame({"STN": 1, "YYYYMMDD": days, "RH": np.where(TENTHS, TENTHS, -1)})
    forecasts = pd.DataFrame({"date": DAYS, "lead_h": 24, "hres": FORECAST})
    assert (obs(load([forecasts, gauge], outcome="RH")) == RAIN).all()


def test_a_title_that_starts_with_a_column_of_stations(read):
    archive = read({"station": "a", "rain": HUNDREDTHS / 100}, "# Station a: rain in inches\n")
    assert (obs(archive) == INCHES).all()
