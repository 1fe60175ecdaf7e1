"""Doubtful, damaged and oversized files get a question or a refusal, never a misreading."""

import contextlib
import gzip
import io
import re

import h5py
import numpy as np
import openpyxl
import pandas as pd
import pytest
import rdata
import xarray
from hypothesis import given, settings
from hypothesis import strategies as st

from logitcore.archives import load
from logitcore.archives.files import ROLES, Mapping, Source, thresholds
from logitcore.archives.files.reader import understand
from logitcore.archives.findings import Question, Remedy
from logitcore.errors import InputError

SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=150)
STEPS = "init,step,obs,tp (mm)\n2020-01-01,24,0,3\n2020-01-01,48,1,5\n"


@pytest.mark.parametrize(
    ("content", "option", "answer", "column", "expected"),
    [
        ("date,obs,x\n03/04/2020,0,1\n", "date_order", "mdy", "date", pd.Timestamp("2020-03-04")),
        ("obs;x\n0;1,013\n", "decimal", ",", "x", 1.013),
        ("obs;x\n0;1,013\n", "decimal", ".", "x", 1013),
        ("date,obs,tp\n2020-01-01,3,0.004\n", "units.prcp", "m", "prcp_h", 4),
        ("date,lead,obs,x\n2020-01-01,2,0,1\n", "units.lead", "d", "lead_h", 48),
        (STEPS, "accumulated", True, "prcp_h", 2),
        (STEPS, "accumulated", False, "prcp_h", 5),
    ],
)
def test_a_question_is_settled_by_its_option(reading, content, option, answer, column, expected):
    with pytest.raises(Question) as asked:
        reading(content)
    assert (option, answer) in [(r.field, r.value) for r in asked.value.remedies]
    field, _, key = option.partition(".")
    table = reading(content, **{field: {key: answer} if key else answer}).table
    assert table[column].iloc[-1] == expected
    assert understand([Source("x", content.encode())]).columns


def test_an_unclear_code_page_is_asked_for(reading):
    content = "station,obs,x\nСочи,0,1\n".encode("cp1251")
    with pytest.raises(Question) as asked:
        reading(content)
    assert Remedy("encoding", "cp1251", "Cyrillic: Сочи") in asked.value.remedies
    assert reading(content, encoding="cp1251").stations == ("Сочи",)


def test_a_workbook_with_two_tables_asks_which(reading):
    with pd.ExcelWriter(stream := io.BytesIO(), engine="openpyxl") as book:
        for name, value in [("a", 1.234), ("b", 2.345)]:
            pd.DataFrame({"obs": [0], "x": [value]}).to_excel(book, sheet_name=name, index=False)
    with pytest.raises(Question, match="more than one sheet"):
        reading(stream.getvalue())
    assert reading(stream.getvalue(), sheet="b").table.x[0] == 2.345


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("date,obs,x\n", "no rows"),
        ("1\n3\n", "no table of two or more columns"),
        (b"\x89PNG\r\n\x1a\n\0\0", "is an image"),
        (b"\x81\x04\x95\x05\0\0", "not a kind of file"),
        (gzip.compress(b"obs,x\n0,1\n")[:-9], "cut short"),
        ("obs,x,z\n0,1,2\n1,2,3\n1,2", "Line 4.*cut short"),
        ("obs,x\n0,1\n1,2\n1,2,3\n", "Line 4"),
        ("obs,x\n0,1\n1,2\nabout 3,2\n", "'about 3'"),
        ("a,b\n2,3\n4,5\n", "outcome="),
        ("date,obs,x\n2020-02-30,0,1\n", "2020-02-30"),
        ("date,obs,x\n2020-01-01,0,1\n2020-01-01,0,2\n", "2020-01-01.*x is 1.0 and 2.0"),
        ("date,member,obs,rain\n2020-01-01,1,0,3\n2020-01-01,1,0,4\n", "prcp_e1"),
        ("obs,obs,x\n0,1,2\n", "both are taken"),
    ],
)
def test_a_refusal_names_its_cause(reading, content, cause):
    with pytest.raises(InputError, match=cause):
        reading(content)


def test_a_missing_observation_is_never_dry(reading):
    cells = ["", "NA", "-999", "-99", "M", "T"]
    rows = [f"2020-01-0{n + 1},{cell},1" for n, cell in enumerate(cells)]
    table = reading("\n".join(["date,obs_rain,hres", *rows])).table
    np.testing.assert_array_equal(table.obs, [np.nan] * 5 + [0])


def test_a_plain_table_keeps_its_order_and_names(reading):
    archive = reading(
        "sales,temp,step,time,altitude\n300,5,2,1.5,9\n250,4,1,3,8\n", columns={"sales": "obs"}
    )
    assert archive.forecasts == ("temp", "step", "time", "altitude") and not archive.dated
    assert archive.observed == "sales" and list(archive.rows("file0", 0).obs) == [300, 250]


def test_an_input_named_like_a_key_is_renamed(reading):
    archive = reading("rain,obs\n0,1\n", columns={"rain": "obs", "obs": "input"})
    assert archive.forecasts == ("obs_input",) and any("reserved" in n for n in archive.notes)


def test_one_new_forecast_is_enough(reading):
    archive = reading("date,hres,ctr\n2020-01-01,1,2", need_observations=False, observed="prcp")
    assert archive.forecasts == ("prcp_h", "prcp_c") and archive.table.obs.isna().all()


def test_a_mapping_is_saved_and_checked():
    mapping = Mapping({"Regen": "obs"}, {"t2m": "°F"}, accumulated=False, lead=0)
    assert Mapping.from_json(mapping.to_json()) == mapping
    for text, cause in [
        ("{", "not valid JSON"),
        ("[]", "not a logitcore mapping"),
        ('{"version": 4}', "format version 4"),
        ('{"lead": "x"}', "lead cannot be 'x'"),
        ('{"columns": {"a": "b"}}', "role for 'a' cannot be 'b'"),
        ('{"a": 1}', "has no 'a'"),
    ]:
        with pytest.raises(InputError, match=cause):
            Mapping.from_json(text)


def test_a_folder_skips_what_is_not_data(tmp_path):
    (tmp_path / "Bern.csv").write_text("obs,x\n0,1\n")
    (tmp_path / "README.txt").write_text("Hello")
    archive = load(str(tmp_path))
    assert archive.stations == ("Bern",) and "README.txt" in archive.notes[0]
    with pytest.raises(InputError, match="no file, folder or archive"):
        load(str(tmp_path / "absent"))


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    frame = pd.DataFrame({"obs": np.arange(300.0) % 2, "x": 1.0})
    frame.columns = frame.columns.astype(object)
    folder = tmp_path_factory.mktemp("files")
    frame.to_csv(folder / "a.csv.gz")
    frame.to_excel(folder / "a.xlsx")
    frame.to_parquet(folder / "a.parquet")
    rdata.write_rds(folder / "a.rds", frame)
    days = {"time": pd.date_range("2020", periods=300)}
    data = xarray.Dataset({name: ("time", frame[name].to_numpy()) for name in frame}, days)
    data.to_netcdf(folder / "a.nc", engine="scipy")
    data.to_netcdf(folder / "a.nc4", engine="h5netcdf")
    return [path.read_bytes() for path in sorted(folder.iterdir())]


def test_sizes_are_limited(files, reading, monkeypatch):
    assert all(len(reading(content).table) == 300 for content in files)
    for limit, cause in [("MOST_UNPACKED", "once unpacked"), ("MOST_BYTES", "limit is")]:
        monkeypatch.setattr(thresholds, limit, 100)
        for content in files:
            with pytest.raises(InputError, match=cause):
                reading(content)


def test_a_small_file_cannot_declare_a_huge_table(reading):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(workbook := io.BytesIO())
    with h5py.File(cube := io.BytesIO(), "w") as file:
        file.create_dataset("tp", (10**6, 10**6), "f4", chunks=(10, 10))
    for stream in (workbook, cube):
        with pytest.raises(InputError, match="once unpacked"):
            reading(stream.getvalue())


@pytest.mark.parametrize("linked", [True, False])
def test_netcdf_cannot_point_to_another_file(reading, tmp_path, linked):
    (other := tmp_path / "other").write_bytes(bytes(8))
    with h5py.File(tmp_path / "a.nc", "w") as file:
        if linked:
            file["tp"] = h5py.ExternalLink(str(other), "/")
        else:
            file.create_dataset("tp", (1,), "f8", external=[(str(other), 0, 8)])
    with pytest.raises(InputError, match="other files"):
        reading((tmp_path / "a.nc").read_bytes())


NAMES = (
    "station date time init step lead member obs hres ctr p1 p2 tp msl 2t x year day value variable"
)
CELLS = '0|1|24|1.5|1,5|1.013|-999||NA|T|x|"|1e999|2020-01-01|2020-01-02|03/04/2020|2020|hres|²|é'


@st.composite
def tables(draw):
    """Any names over any cells, which is nearly always refused."""
    header = draw(st.lists(st.sampled_from(NAMES.split()), min_size=1, max_size=6))
    columns = []
    for name in [*header, "obs"][: len(header) + draw(st.integers(0, 1))]:
        fitting = ["2020-01-01", "2020-01-02"] if name in ("date", "time", "init") else ["0", "24"]
        cell = st.sampled_from(fitting * 20 + CELLS.split("|"))
        columns.append([name, *draw(st.lists(cell, min_size=3, max_size=3))])
    return "\n".join(map(draw(st.sampled_from(",;\t ")).join, zip(*columns, strict=True)))


@st.composite
def nearly_sound_tables(draw):
    """Dates, observations and forecasts, at times with any other column or an odd cell."""
    forecasts = st.sampled_from(["hres", "ctr", "p1", "p2", "x"])
    header = [draw(st.sampled_from(["date", "time"])), "obs"]
    header += draw(st.lists(forecasts, min_size=1, max_size=3, unique=True))
    header += draw(st.lists(st.sampled_from(NAMES.split()), max_size=1))
    header = draw(st.permutations(list(dict.fromkeys(header))))
    rows = [
        [
            f"2020-01-0{day}" if name in ("date", "time", "init") else f"{24 * day}"
            for name in header
        ]
        for day in draw(st.lists(st.integers(1, 9), min_size=3, max_size=3, unique=True))
    ]
    for cell in draw(st.lists(st.sampled_from(CELLS.split("|")), max_size=1)):
        rows[draw(st.integers(0, 2))][draw(st.integers(0, len(header) - 1))] = cell
    return "\n".join(map(draw(st.sampled_from(",;\t ")).join, [header, *rows]))


def assert_well_formed(table):
    assert list(table)[:4] == ["station", "date", "lead_h", "obs"] and table.columns.is_unique
    assert len(table) and not table.duplicated(["station", "date", "lead_h"]).any()
    assert table.iloc[:, :3].notna().all(axis=None)
    assert not np.isinf(table.iloc[:, 3:]).any(axis=None)


@pytest.mark.parametrize(
    ("kind", "examples", "least_read"),
    [pytest.param(tables, 150, 1, marks=pytest.mark.slow), (nearly_sound_tables, 40, 20)],
    ids=["wild", "nearly sound"],
)
def test_any_table_gives_an_archive_or_a_refusal(reading, kind, examples, least_read):
    read = []

    @settings(SEEDED, max_examples=examples)
    @given(
        st.lists(kind(), min_size=1, max_size=2),
        st.dictionaries(
            st.sampled_from(NAMES.split()), st.sampled_from([*ROLES, "prcp", "t2m_c"]), max_size=1
        ),
        st.sampled_from([None, True]),
        st.booleans(),
    )
    def check(texts, columns, accumulated, needed):
        if kind is nearly_sound_tables:  # A role for a column that is not there is refused.
            names = re.split(r"[,;\t ]", texts[0].partition("\n")[0])
            columns = {name: role for name, role in columns.items() if name in names}
        with contextlib.suppress(InputError):
            archive = reading(
                *texts, columns=columns, accumulated=accumulated, need_observations=needed
            )
            assert_well_formed(archive.table)
            read.append(texts)

    check()
    assert len(read) >= least_read


@SEEDED
@given(st.data())
def test_any_damage_gives_an_archive_or_a_refusal(files, reading, data):
    content = data.draw(st.sampled_from([*files, STEPS.encode()]))
    at = data.draw(st.integers(0, len(content)))
    patch = data.draw(st.binary(max_size=4))
    with contextlib.suppress(InputError):
        damaged = content[:at] + (patch and patch + content[at + len(patch) :])
        assert_well_formed(reading(damaged).table)
