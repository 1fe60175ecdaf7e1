"""From bytes to cells: where the table starts, what a bundle holds, and kinds that are not read."""

import gzip
import io
import json
import pickle
import sqlite3
import tarfile
import zipfile
from unittest.mock import Mock

import numpy as np
import openpyxl
import pandas as pd
import pytest
import rdata
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from rdata.conversion import convert_python_to_r_data
from rdata.conversion.to_r import build_r_list, build_r_object
from rdata.parser import RObjectType
from rdata.unparser import unparse_data

from logitcore.archives.files import Mapping, Source, thresholds
from logitcore.archives.files.formats import opening, sources, stacking
from logitcore.archives.files.formats.opening import open_sources
from logitcore.archives.findings import Question
from logitcore.errors import InputError

DAYS = list(pd.date_range("2020-03-01", periods=12))
GAUGE = "date,obs\n" + "".join(f"{day:%F},{n / 2}\n" for n, day in enumerate(DAYS))
PROSE = "".join(f"Element {n} is given in 0.1 mm, where known; see note {n}.\n" for n in range(150))


def sheets(content, **mapping):
    content = content.encode() if isinstance(content, str) else content
    return open_sources([Source("file", content)], Mapping(**mapping))


def opened(content, **mapping):
    (sheet,) = sheets(content, **mapping)
    return sheet


def lines(pattern):
    """Twelve rows, from a pattern with a date d, a count n and a fraction x."""
    return "".join(pattern.format(d=d, n=n, x=n * 1.5) + "\n" for n, d in enumerate(DAYS))


def workbook(*tables, epoch=None):
    book = openpyxl.Workbook()
    book.epoch = epoch or book.epoch
    for rows in tables:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def zipped(files):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("top", "row", "header"),
    [
        (PROSE + " ID,  TAG,  RR\n", "  7,{d:%Y%m%d},  {n}", "ID TAG RR"),
        (PROSE + "# ID,TAG,  RR\n\n", "  7,{d:%Y%m%d},  {n}", "ID TAG RR"),
        ("# About\n# 260: 5.1 52.1\n#\n# ID,TAG,RR\n#\n", "  7,{d:%Y%m%d},  {n}", "ID TAG RR"),
        ("#YY MM WSPD\n#yr mo m/s\n", "{d:%Y %m} {x}", "YY MM WSPD"),
        (PROSE + "Tag Regen Modell\n", "{d:%F} {x} {n}", "Tag Regen Modell"),
        ("Station,Bern,Schweiz\nTag,Regen,Modell\n", "{d:%F},{x},{n}", "Tag Regen Modell"),
        ("Tag,Regen,Luft\nUTC,mm,K\n", "{d:%F},{x},{n}", "Tag Regen Luft"),
        ("Tag Regen\n--- -----\n", "{d:%F} {x}", "Tag Regen"),
        ("Ort,Bern\nBreite,46.9\nHoehe,553\nTag,Regen\n", "{d:%F},{x}", "Tag Regen"),
        ("Breite,Laenge\n46.9,7.4\n\nRegen,Modell\n", "{x},{x}", "Regen Modell"),
        ("Namn;Nr\nLund;53430\n\nFrån;Till;Höjd\n1961-01-01;2020-01-01;26\n\nDag;Regn;Kval\n",
         "{d:%F};{x};G", "Dag Regn Kval"),
        ("Tag,Regen,1,2,3\n", "{d:%F},{x},{x},{x},{x}", "Tag Regen 1 2 3"),
        ("Regen,0.1,0.5,0.9\n", "{x},{x},{x},{x}", "Regen 0.1 0.5 0.9"),
        ("Ort,1,2,3\n", "Bern,{x},{x},{x}", "Ort 1 2 3"),
        ("Ort,Bern\nk,m,Tag\n", "{n},{n},{d:%d %b %Y}", "k m Tag"),
        ("Tag,T,M\n", "{d:%F},{x},{n}", "Tag T M"),
        ("date,0\n", "{d:%F},{x}", "date 0"),
        (",0\n", "{d:%F},{x}", "Unnamed: 0 0"),
        (",Regen\n", "{d:%F},{x}", "Unnamed: 0 Regen"),
        ("0,1,2,3\n", "{x},{x},{x},{n}", "0 1 2 3"),
        ('"obs" "x"\n', '"{d:%F}" {n} {x}', "Unnamed: 0 obs x"),
        ("Tag Regen\n", "{d:%d.%m.%Y} {n},5", "Tag Regen"),
        ("Himmel,Spiel\n", "klar,ja", "Himmel Spiel"),
    ],
)  # fmt: skip
def test_the_header_is_found_without_knowing_its_names(top, row, header):
    sheet = opened(top + lines(row))
    assert " ".join(sheet.columns) == header and sheet.rows == len(DAYS)
    assert not sheet.headerless


@pytest.mark.parametrize(
    "odd",
    ["AB,20200101,3\nAB,20200102,4\n", "AB,20200101,3\n", "7,20200101\n7,20200102\n", "AB,T,tr\n"],
)
def test_odd_rows_at_the_top_are_data_and_not_the_header(odd):
    sheet = opened("Ort,Tag,Regen\n" + odd + lines("7,{d:%Y%m%d},{n}"))
    assert list(sheet.columns) == ["Ort", "Tag", "Regen"]
    assert sheet.rows == len(DAYS) + odd.count("\n")


@pytest.mark.parametrize("first", [",0", "0,1,2,3", "Bern,T,yes"])
def test_a_first_row_that_could_be_a_header_does_not_replace_one(first):
    header = "abcd"[: first.count(",") + 1]
    row = "Bern,{x},yes" if "T" in first else ",".join(["{x}"] * len(header))
    sheet = opened(f"{','.join(header)}\n{first}\n{lines(row)}")
    assert "".join(sheet.columns) == header and sheet.rows == len(DAYS) + 1


def test_remarks_beside_the_first_rows_do_not_hide_the_header():
    top = "Från;Till;Höjd\n1961-01-01;2020-01-01;26\n\nDag;Regn;Kval;;Info:\n2020-02-29;1;G;;Text\n"
    sheet = opened(top + lines("{d:%F};{x};G"))
    assert list(sheet.columns)[:2] == ["Dag", "Regn"] and sheet.rows == len(DAYS) + 1


def test_every_line_above_the_header_is_kept():
    assert opened(PROSE + "# ID,RR\n" + lines("7,{n}")).preamble == PROSE.splitlines()


@pytest.mark.parametrize(
    ("first", "row"),
    [
        ("0,1\n", "{x},{n}"),
        ("39, State-gov, 77516, <=50K\n", "{n}, Private, {n}00, >50K"),
        ("842302,M,17.99\n", "{n},B,{x}"),
        ("1,?,3\n", "{n},{x},{n}"),
        ("0.5,T,3\n", "{x},{x},{n}"),
        ("Bern,NA,NA\n", "Chur,{x},{n}"),
        ("2020-02-29 12:00,T,4\n", "{d:%F %R},{x},{n}"),
        ("1,5;2,5\n", "{n},5;{n},25"),
        ("1,5 2,5\n", "{n},5 {n},25"),
        ("p,x,s\n", "p,x,y"),
        ("X1,20200229,PRCP,3,,,E,\n", "X1,{d:%Y%m%d},PRCP,{n},,,E,"),
    ],
)
def test_without_a_header_the_first_row_is_data(first, row):
    sheet = opened(first + lines(row))
    assert sheet.rows == len(DAYS) + 1 and sheet.headerless
    assert list(sheet.columns) == [str(n + 1) for n in range(len(sheet.columns))]
    assert first.startswith(sheet.columns["1"][0]) and "no header" in " ".join(sheet.notes)


def test_a_header_of_too_few_names_is_not_taken_for_a_title():
    with pytest.raises(InputError, match="Line 2"):
        opened("obs,x\n" + lines("{n},5,{n},5"))


def test_a_workbook_may_lack_a_header_and_count_from_1904():
    rows = [["Bern", 42000 + n, n / 4] for n in range(9)]
    sheet = opened(workbook(rows, epoch=CALENDAR_MAC_1904))
    assert sheet.rows == 9 and sheet.headerless and sheet.from_1904 and not sheet.facts
    sheet = opened(workbook([["Height", 553], ["Number", 7]], [["site", "day", "rain"], *rows]))
    assert list(sheet.columns) == ["site", "day", "rain"] and not sheet.from_1904


PLACE = {"latitude": 47.0, "longitude": 7.5, "utc_offset_seconds": 3600, "timezone": "Etc/GMT-1"}
HOURLY = {"time": [f"2020-03-01T0{n}:00" for n in range(5)], "precipitation": [0.5] * 5}
DAILY = {"time": ["2020-03-01", "2020-03-02"], "precipitation_sum": [2.5, 0.0]}


def export(form, places):
    if form == "json":
        answer = PLACE | {"hourly": HOURLY, "daily": DAILY, "daily_units": {"time": "iso8601"}}
        return json.dumps(answer if places == 1 else [answer] * places)
    rows = []
    for block in ({key: [value] for key, value in PLACE.items()}, HOURLY, DAILY):
        cells = [[n, *row] for n in range(places) for row in zip(*block.values(), strict=True)]
        rows += [row[places == 1 :] for row in [["location_id", *block], *cells]] + [[]]
    return workbook(rows) if form == "xlsx" else "\n".join(",".join(map(str, r)) for r in rows)


@pytest.mark.parametrize("places", [1, 2])
@pytest.mark.parametrize("form", ["csv", "xlsx", "json"])
def test_open_meteo_exports_give_one_block_and_the_place(form, places):
    sheet = opened(export(form, places))
    assert list(sheet.columns["precipitation_sum"].astype(float)) == [2.5, 0] * places
    assert sheet.notes[-1].endswith("with times in Etc/GMT-1.")
    assert "not hourly" in sheet.notes[0] and ("location_id" in sheet.columns) == (places > 1)
    assert opened(export(form, places), sheet="hourly").rows == 5 * places


def test_json_tables_are_read():
    frame = pd.DataFrame({"obs": [0, 1], "x": [1.5, None]})
    records = frame.to_json(orient="records")
    for text in (records, f'{{"meta": 1, "data": {records}}}', json.dumps(frame.to_dict("list"))):
        pd.testing.assert_frame_equal(pd.DataFrame(opened(text).columns), frame)
    assert opened(frame.to_json(orient="records", lines=True)).rows == 2


def test_a_zip_file_gives_its_series_and_says_what_it_left_out():
    files = {
        "d/Bern.csv": GAUGE,
        "d/Chur.csv.gz": gzip.compress(GAUGE.encode()),
        "d/Thun.xlsx": workbook([["date", "obs"], *([day, 1] for day in DAYS)]),
        "d/Metadaten_Geraete.txt": "von;bis\n19500101;19600101\n19600102;20200101\n",
        "d/sources.txt": "id,name,start\n1,Bern,19500101\n2,Chur,19600101\n",
        "d/elements.txt": "code,unit\nRR,mm\n",
        "d/about.txt": "Rain.\n",
        "d/map.gif": b"GIF89a\0\0",
        "__MACOSX/d/._Bern.csv": b"\0\5\x16\7",
    }
    found = sheets(zipped(files))
    assert [sources.stem(sheet.name) for sheet in found] == ["Bern", "Chur", "Thun"]
    assert all(name in found[0].notes[-1] for name in ("Metadaten", "sources", "about", "map"))
    assert opened(zipped(files), sheet="sources.txt").rows == 2


def test_a_tar_file_is_read_like_a_zip_file():
    with tarfile.open(fileobj=(stream := io.BytesIO()), mode="w:gz") as tar:
        part = tarfile.TarInfo("./Bern.csv")
        part.size = len(GAUGE)
        tar.addfile(part, io.BytesIO(GAUGE.encode()))
    assert opened(stream.getvalue()).rows == len(DAYS)


def test_a_zip_file_is_refused_for_its_true_cause(monkeypatch):
    locked = bytearray(zipped({"a.csv": GAUGE}))
    locked[locked.index(b"PK\1\2") + 8] |= 1
    for content, cause in [
        (bytes(locked), "password"),
        (zipped({}), "holds no files"),
        (zipped({"a.zip": zipped({"a.csv": GAUGE})}), "Unpack file first"),
        (zipped({"a.csv": GAUGE, "b.csv": GAUGE + "1,2,3\n"}), "Line 14 of file/b.csv"),
    ]:
        with pytest.raises(InputError, match=cause):
            sheets(content)
    monkeypatch.setattr(thresholds, "MOST_UNPACKED", 3 * len(GAUGE))
    for content in (GAUGE, gzip.compress(GAUGE.encode())):
        with pytest.raises(InputError, match="once unpacked"):
            sheets(zipped({f"{n}.csv": content for n in range(4)}))


@pytest.mark.parametrize("pack", [gzip.compress, lambda content: zipped({"a.csv": content})])
def test_a_small_file_that_unpacks_to_a_huge_one_is_refused(monkeypatch, pack):
    monkeypatch.setattr(thresholds, "MOST_BYTES", 20_000)
    with pytest.raises(InputError, match="over 100 times its size"):
        sheets(pack(b"a,b\n" + b"1,2\n" * 200_000))
    varied = "".join(f"{n % 7},{n % 13}.5\n" for n in np.random.default_rng(0).permutation(5000))
    assert opened(pack(f"a,b\n{varied}".encode())).rows == 5000


def test_running_out_of_memory_is_not_blamed_on_the_file(monkeypatch):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr(opening, "to_utf8", exhausted)
    with pytest.raises(InputError, match="ran out of memory") as refusal:
        sheets(GAUGE)
    assert "cut short" not in str(refusal.value)


@pytest.mark.parametrize(
    ("last", "at_once"),
    [
        ("date,obs\n2021-01-01,7\n", True),
        ("date,obs\r\n2021-01-01,7", True),
        ("date,obs\n2021-01-01,7\nTotal,7\n", False),
        ("# credit: nobody\ndate,obs\n2021-01-01,7\n", False),
        ("date,rain\n2021-01-01,7\n", False),
    ],
)
@pytest.mark.parametrize("bundled", [True, False])
def test_many_small_files_read_as_they_do_one_by_one(monkeypatch, last, at_once, bundled):
    files = {f"day{n:02}.csv": f"date,obs\n2020-03-{n + 1:02},{n / 2}\n" for n in range(25)}
    files["day25.csv"] = last
    given = [Source(name, text.encode()) for name, text in files.items()]
    if bundled:
        given = [Source("days.zip", zipped(files | {"README.md": "Rain"}))]

    def stacked():
        return [
            vars(sheet) | {"columns": {name: list(c) for name, c in sheet.columns.items()}}
            for sheet in open_sources(given, Mapping())
        ]

    monkeypatch.setattr(opening, "to_utf8", parsed := Mock(wraps=opening.to_utf8))
    quickly = stacked()
    assert (parsed.call_count == 1) == at_once
    assert len(quickly[0]["files"]) >= 25
    monkeypatch.setattr(stacking, "parsed_once", lambda *_: None)
    assert quickly == stacked()


def written(write):
    write(stream := io.BytesIO())
    return stream.getvalue()


def test_a_sound_file_of_another_kind_is_named():
    frame = pd.DataFrame({"obs": [0, 1], "x": [1.5, 2]})
    database = sqlite3.connect(":memory:")
    frame.to_sql("FC", database)
    grib = b"GRIB\0\0\0\2" + bytes(20)
    for content, what in [
        (database.serialize(), "an SQLite"),
        (grib, "GRIB"),
        (b"\1\r\r\n123\r\r\nHEXA50 ECMF 010000\r\r\n" + grib, "GRIB"),
        (zipped({"data.grib": grib}), "GRIB"),
        (b"ISMD01 EDZW 010000\r\r\nBUFR\0\0\x40\4", "BUFR"),
        (b"VERSION MODEL DESC FCST_LEAD FCST_VALID_BEG\nV11.0 GFS NA 240000 x\n", "MET's"),
        (written(frame.to_stata), "a Stata"),
        (written(frame.to_feather), "a Feather"),
        (written(lambda stream: np.savez(stream, [1])), "a set of NumPy"),
        (pickle.dumps(frame), "a Python pickle"),
        (zipped({"a.zarr/tp/.zarray": "{}"}), "a Zarr"),
        (zipped({"content.xml": ""}), "an OpenDocument"),
        (b"<!DOCTYPE html>\n<p>Not found, sorry", "a web page"),
        (b'{"a": {"b": 1}}', "JSON"),
    ]:
        with pytest.raises(InputError, match=f"is {what}") as refusal:
            sheets(content)
        assert "damaged" not in str(refusal.value)
    database.close()


def r(value, **attributes):
    """An R object. A list is an R list, and `kind` is its class."""
    if isinstance(value, list):
        item = build_r_object(RObjectType.VEC, value=value)
    else:
        item = convert_python_to_r_data(value).object
    if attributes:
        pairs = [
            (
                symbol("class" if key == "kind" else key.replace("_", ".")),
                it if hasattr(it, "info") else r(np.array(it)),
            )
            for key, it in attributes.items()
        ]
        item.attributes, item.info.attributes = build_r_list(pairs), True
        item.info.object = "kind" in attributes
    return item


def symbol(name):
    return build_r_object(RObjectType.SYM, value=r(np.array([name])).value[0])


def r_frame(row_names=("1", "2"), **columns):
    return r(list(columns.values()), names=list(columns), kind=["data.frame"], row_names=row_names)


def rds(item):
    data = convert_python_to_r_data(1)
    return unparse_data(rdata.parser.RData(data.versions, data.extra, item), file_type="rds")


def test_r_columns_keep_their_meaning():
    table = r_frame(
        ["2020-03-01", "2020-03-02"],
        lead=r(np.array([1.0, 2]), kind=["difftime"], units=["days"]),
        time=r(np.array([0.0, 3600]), kind=["POSIXct", "POSIXt"], tzone=["Asia/Tokyo"]),
        sky=r(np.ma.array([2, 0], mask=[0, 1], dtype="i4"), kind=["factor"], levels=["a", "b"]),
        obs=r(np.array([1.5, rdata.missing.R_FLOAT_NA])),
        ens=r(np.array([[1.0, 2], [3, 4]])),
        extra=r([r(1), r(2)]),
    )
    sheet = opened(rds(table))
    columns = sheet.columns
    assert list(columns["Unnamed: 0"]) == ["2020-03-01", "2020-03-02"]
    assert columns["lead"][1] == pd.Timedelta(hours=48) and columns["time"][0].hour == 9
    assert columns["sky"][0] == "b" and pd.isna(columns["sky"][1])
    assert np.isnan(columns["obs"].to_numpy() + 1)[1]
    assert list(columns["ens.2"]) == [2, 4] and "extra" in sheet.notes[0]


def test_r_matrices_and_time_series_are_tables():
    shape = {"dim": np.array([2, 2], "i4"), "dimnames": r([r(None), r(np.array(["obs", "x"]))])}
    for series in [
        {"kind": ["zoo"], "index": r(np.array([1.0, 2]), kind=["Date"])},
        {"kind": ["xts", "zoo"], "index": r(np.array([86400.0, 172800]), tzone=["UTC"])},
    ]:
        columns = opened(rds(r(np.arange(4.0), **shape, **series))).columns
        assert columns["Unnamed: 0"][0] == pd.Timestamp("1970-01-02") and columns["x"][0] == 2
    assert list(opened(rds(r(np.arange(4.0), **shape))).columns) == ["obs", "x"]


def test_a_list_of_two_r_tables_asks_which():
    table = r_frame(obs=r(np.array([0.0, 1])), x=r(np.array([2.0, 3])))
    content = rds(r([table, table, r(3)], names=["train", "test", "seed"]))
    with pytest.raises(Question) as asked:
        opened(content)
    assert [(r.field, r.value) for r in asked.value.remedies] == [
        ("sheet", "train"),
        ("sheet", "test"),
    ]
    assert list(opened(content, sheet="test").columns) == ["obs", "x"]


def test_r_objects_with_as_many_rows_are_columns_of_one_table():
    table = r_frame(a=r(np.array([1.0, 2])), b=r(np.array([3.0, 4])))
    objects = {"ens": table, "obs": r(np.array([0.0, 1])), "fitted": r(np.array([0.1, 0.9]))}
    objects["grid"] = r(np.arange(5.0))
    sheet = opened(rds(r(list(objects.values()), names=list(objects))))
    assert list(sheet.columns) == ["a", "b", "obs", "fitted"] and sheet.columns["obs"][1] == 1
    assert sheet.roles == {"fitted": "ignore"} and "not grid" in sheet.notes[-1]


@pytest.mark.parametrize(
    ("objects", "columns"),
    [
        ({"x": r(np.ones((2, 2))), "y": r(np.ones((2, 1)))}, "1 2 y"),
        ({"seed": r(1), "truth": r(np.ones(2)), "x": r(np.ones(2))}, "truth x"),
        ({"obs": r_frame(V1=r(np.ones(2))), "ens": r(np.ones((2, 2)))}, "1 2 obs"),
        ({"d": r_frame(site=r(np.array(["a", "b"])), obs=r(np.ones(2))), "ens": r(np.ones((2, 2)))},
         "site obs ens.1 ens.2"),
    ],
)  # fmt: skip
def test_r_objects_that_are_no_table_alone_make_one_together(objects, columns):
    sheet = opened(rds(r(list(objects.values()), names=list(objects))))
    assert " ".join(sheet.columns) == columns and not sheet.roles
