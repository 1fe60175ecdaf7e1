"""`logitcore.load`: tables in memory follow the rules for files."""

import numpy as np
import pandas as pd
import pytest
import xarray
from pandas.testing import assert_frame_equal

from logitcore import InputError, load
from logitcore.locations import DATA

WIDE = DATA / "wide.csv"


@pytest.fixture(scope="module")
def expected():
    return load(WIDE).table


@pytest.fixture
def frame():
    return pd.read_csv(WIDE, comment="#", parse_dates=["date"])


def dated(frame, change):
    return frame.drop(columns="date").set_axis(change(pd.DatetimeIndex(frame["date"].values)))


@pytest.mark.parametrize(
    "change",
    [
        lambda f: f,
        lambda f: f.sample(frac=1, random_state=0),
        lambda f: f.set_index("date"),
        lambda f: f.set_index("date", drop=False),
        lambda f: f.set_index(["station", "lead_h", "date"]),
        lambda f: dated(f, lambda days: days),
        lambda f: dated(f, lambda days: days.date),
        lambda f: dated(f, lambda days: days.strftime("%Y-%m-%d")),
        lambda f: dated(f, lambda days: days.to_period("D")),
        lambda f: dated(f, lambda days: days.tz_localize("Europe/Berlin")),
        lambda f: f.convert_dtypes(),
        lambda f: f.convert_dtypes(dtype_backend="pyarrow"),
        lambda f: f.astype(object),
        lambda f: f.astype(str),
        lambda f: f.assign(tags=[[1, 2]] * len(f)),
        lambda f: f.astype({"station": "category", "obs": "Sparse[float]", "prcp_h": "Float32"}),
        lambda f: f.assign(lead_h=pd.to_timedelta(f["lead_h"], unit="h")),
        lambda f: f.set_index(["station", "date", "lead_h"]).to_xarray(),
    ],
)
def test_a_table_reads_as_its_file_does(frame, expected, change):
    data = change(frame)
    before = data.copy(deep=True)
    assert_frame_equal(load(data).table, expected)
    assert data.equals(before)


def test_paths_in_any_form(expected):
    for data in (str(WIDE), [WIDE], DATA.glob("wide.csv")):
        assert_frame_equal(load(data).table, expected)
    assert load(["simulated"]).simulated


def test_observations_apart(frame, expected):
    gauge = frame.drop_duplicates(["station", "date"]).set_index(["station", "date"])["obs"]
    assert_frame_equal(load(frame.drop(columns="obs"), gauge).table, expected)


def test_a_dataset_reads_as_its_netcdf_file(tmp_path):
    rng = np.random.default_rng(0)
    data = xarray.Dataset(
        {
            "tp": (("time", "step", "number"), rng.gamma(1, 0.002, (20, 2, 3)), {"units": "m"}),
            "obs": (("time", "step"), rng.gamma(1, 2, (20, 2)).round(1)),
        },
        {
            "time": pd.date_range("2020-01-01", periods=20),
            "step": pd.to_timedelta([24, 48], unit="h"),
            "number": [0, 1, 2],
        },
    )
    data.to_netcdf(tmp_path / "a.nc", engine="h5netcdf")
    options = {"station": "A", "accumulated": False}
    expected = load(tmp_path / "a.nc", **options).table
    assert expected["prcp_c"].iloc[0] == pytest.approx(1000 * data["tp"].values[0, 0, 0])
    assert_frame_equal(load(data, **options).table, expected)
    with xarray.open_dataset(tmp_path / "a.nc", engine="h5netcdf", decode_cf=False) as raw:
        assert_frame_equal(load(raw, **options).table, expected)


def test_keywords_override_a_mapping(tmp_path):
    (tmp_path / "m.json").write_text('{"units": {"prcp": "in"}, "station": "Bern", "lead": 24}')
    table = pd.DataFrame({"date": ["03/04/2020", "04/04/2020"], "wet": [0, 2.5], "m": [0.1, 0.2]})
    table.attrs["simulated"] = True
    options = {"outcome": "wet", "columns": {"m": "prcp_h"}, "date_order": "dmy", "lead": 48}
    archive = load(table, mapping=tmp_path / "m.json", units={"prcp": "cm", "obs": "mm"}, **options)
    rows = archive.rows("Bern", 48)
    assert rows[["obs", "prcp_h"]].to_numpy().tolist() == [[0, 1], [2.5, 2]]
    assert rows["date"].dt.month.tolist() == [4, 4] and archive.simulated


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (pd.DataFrame({"a": [1.5, 2], "b": [3, 4.5]}), {}, "outcome="),
        (
            pd.DataFrame({"date": ["03/04/2020", "04/03/2020"], "obs": [0, 1], "a": [1, 2]}),
            {},
            'date_order="dmy" .*or date_order="mdy"',
        ),
        (
            pd.DataFrame({"date": ["2020-01-01"], "lead": [1], "obs": [0], "a": [1]}),
            {},
            'units={"lead": "d"} .*or units={"lead": "h"}',
        ),
        (pd.DataFrame({"obs": [0, 1], "sky": ["a", "b"]}), {}, "columns="),
        (pd.DataFrame(), {}, "DataFrame has no rows"),
        (np.ones((3, 3)), {}, "numpy.ndarray cannot be loaded"),
        (None, {}, "NoneType cannot be loaded"),
        ("nowhere.csv", {}, "no file, folder or archive named 'nowhere.csv'"),
        ("simulated", {"station": "Mockford"}, "takes no reading options"),
        (WIDE, {"units": "prcp=m"}, "units cannot be 'prcp=m'"),
        (WIDE, {"mapping": {"a": "obs"}}, "columns="),
    ],
)
def test_refusals_speak_of_keywords(data, options, message):
    with pytest.raises(InputError, match=message) as refusal:
        load(data, **options)
    assert "--" not in str(refusal.value)


def test_an_archive_that_is_not_here_names_the_function(monkeypatch, tmp_path):
    monkeypatch.setenv("LOGITCORE_DATA", str(tmp_path))
    monkeypatch.setenv("LOGITCORE_CACHE", str(tmp_path))
    with pytest.raises(InputError, match=r'logitcore.archives.download\("axams"\)'):
        load("axams")
