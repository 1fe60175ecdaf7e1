"""The cells that a format gives: rows that hold no data, quoting, spelling and extra dimensions."""

import csv
import io
import unicodedata

import numpy as np
import pandas as pd
import pytest
import xarray

from logitcore.archives.files import Mapping, Source
from logitcore.archives.files.formats.opening import open_sources
from logitcore.errors import InputError

DAYS = pd.date_range("2020-03-01", periods=12)
DATED = "date,rain\n" + "".join(f"{day:%F},{n / 2}\n" for n, day in enumerate(DAYS))
PLAIN = "x,y\n" + "".join(f"{n / 2},{n % 2}\n" for n in range(12))
NAMED = "name,x,y\n" + "".join(f"Pupil {n},{n / 2},{n % 2}\n" for n in range(12))


def opened(content):
    content = content.encode() if isinstance(content, str) else content
    (sheet,) = open_sources([Source("file", content)], Mapping())
    return sheet


def cells(sheet):
    return pd.DataFrame(sheet.columns).fillna("").to_numpy().tolist()


def saved(write, **options):
    write(stream := io.BytesIO(), **options)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("table", "footer", "quoted"),
    [
        (DATED, '\n"M" means missing\n"T" means a trace\n', "M means missing"),
        (DATED, "Source: our gauge, read daily, 2020, unchecked\n", "Source"),
        (DATED, "Total 2020,33\nWettest day,5.5\n", "Wettest day"),
        (DATED, "Downloaded,2021-01-05\n", "Downloaded"),
        (DATED, "1) provisional\n", "provisional"),
        (DATED, "(12 rows)\n", "12 rows"),
        (DATED, "-----,-----\nSumme,33\n", "Summe"),
        (DATED.replace(",", " "), "Values after 2020 are provisional.\n", "Values after"),
        (PLAIN, "Note: 3 cases were lost, 2 of them early, in May\n", "Note"),
        (PLAIN, "Legend,one is yes\n", "Legend"),
        (NAMED, "Mean,2.75,0.5\nStd. dev.,1.8,0.5\n", "Mean"),
    ],
)
def test_what_stands_below_the_table_is_skipped_and_quoted(table, footer, quoted):
    sheet = opened(table + footer)
    assert cells(sheet) == cells(opened(table)) and quoted in " ".join(sheet.notes)


def test_a_workbook_loses_its_subtotals_remarks_and_footer():
    rows = [["Bern", f"{day:%F}", n / 2] for n, day in enumerate(DAYS)]
    extra = [["Bern", "Monthly total", 7.5], *rows[6:], [None] * 3]
    extra += [["Bern", "Driest day", 0], ["By us", None, None]]
    frame = pd.DataFrame([*rows[:6], *extra], columns=["site", "date", "rain"])
    sheet = opened(saved(frame.to_excel, index=False))
    assert list(sheet.columns["date"]) == [row[1] for row in rows]


@pytest.mark.parametrize(
    "text",
    [
        "grade,x,y\n" + "Good,1,1\nAverage,2,0\nPoor,3,0\nAverage,4,1\n" * 3,
        "date,rain\n" + "".join(f"{n} Apr 2020,1\n" for n in range(20, 31)) + "1 Mai 2020,2\n",
        "x,wet\n" + "1.5,yes\n2.5,no\n" * 5 + "Trace,no\nunknown,yes\n",
        DATED.replace("1.0\n", "normal\n").replace("5.5", "broken"),
        DATED.replace("2020-03-05", "unknown"),
        NAMED.replace("Pupil 11", "Max"),
        "result,x,y\nNormal,1.5,1\n",
        NAMED.replace("Pupil 11", "Star Wars: the last one"),
    ],
)
def test_odd_rows_of_data_are_kept(text):
    assert opened(text).rows == text.count("\n") - 1


@pytest.mark.parametrize(
    "text",
    [
        NAMED + "Smith, John,1,0\n",
        "town,date,rain\n" + "Bern,2020-03-01,1\n" * 12 + "Paris, France,2020-03-01,2\n",
    ],
)
def test_a_last_row_with_a_stray_comma_is_no_footnote(text):
    with pytest.raises(InputError, match="Line 14"):
        opened(text)


@pytest.mark.parametrize(
    "under", ["TS,mm\n,Total rain\n", "-----+-----\n", ":---,---:\n", "Day of reading,Amount\n"]
)
def test_more_rows_of_the_header_are_no_data(under):
    header, rows = DATED.split("\n", 1)
    sheet = opened(f"{header}\n{under}{rows}")
    assert cells(sheet) == cells(opened(DATED)) and "Skipped" in " ".join(sheet.notes)


def test_a_row_of_column_widths_is_no_header():
    sheet = opened(DATED.replace("\n", "\n20d,14n\n", 1).replace(",", "\t"))
    assert list(sheet.columns) == ["date", "rain"] and sheet.rows == len(DAYS)


def test_wekas_declarations_are_the_header():
    top = "% A remark\n@RELATION r\n@attribute 'leaf size' real\n@attribute kind{a,b}\n@data\n"
    sheet = opened(top + "1.5,'a, b'\n% Another\n2.5,b\n")
    assert list(sheet.columns) == ["leaf size", "kind"] and cells(sheet)[0] == ["1.5", "a, b"]


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("seed", range(4))
def test_quoted_cells_may_hold_anything(delimiter, seed):
    rng = np.random.default_rng(seed)
    pieces = ["Smith", ", ", ";", '"', "\n", "\n\n", "\n# ", "3", "\t", "\n1,2,3\n"]
    rows = [[str(n), f"a{''.join(rng.choice(pieces, 4))}z", str(n % 2)] for n in range(30)]
    writer = csv.writer(text := io.StringIO(), delimiter=delimiter)
    writer.writerows([["case", "what was\nsaid", "won"], *rows])
    sheet = opened(text.getvalue())
    assert list(sheet.columns) == ["case", "what was said", "won"] and cells(sheet) == rows


def test_two_stray_quotation_marks_do_not_swallow_the_rows_between():
    with pytest.raises(InputError, match=r"Line 5 .* quotation marks"):
        opened(NAMED.replace("Pupil 3", '"Pupil 3').replace("Pupil 8", '"Pupil 8'))


@pytest.mark.parametrize("form", ["to_csv", "to_excel", "to_parquet"])
def test_text_that_looks_alike_is_alike(form):
    apart = unicodedata.normalize("NFD", "Besançon")
    towns = ["Besançon", apart, "\u200eBesançon\u200b", "Besan\xadçon\xa0"]
    sizes = [f"1{space}200,5" for space in " \xa0\u2009\u202f"]
    frame = pd.DataFrame({apart: towns, "size": sizes, "y": [0, 1, 0, 1]})
    columns = opened(saved(getattr(frame, form), index=False)).columns
    assert set(columns["Besançon"]) == {"Besançon"} and set(columns["size"]) == {"1 200,5"}


@pytest.mark.parametrize("key", ["verif", "logitcore", "headerless", "epoch", "axams", "tp"])
def test_a_comment_states_only_what_comments_may(key):
    sheet = opened(f"# {key}: 1904\n# Credit: us\n{DATED}")
    assert sheet.facts == opened(DATED).facts | {"credit": "us"}


def along(dimension, labels, values, **coordinates):
    fields = {"tp": (("time", dimension), values, {"units": "mm"})}
    data = xarray.Dataset(fields, {"time": DAYS[: len(values)], dimension: labels, **coordinates})
    return opened(bytes(data.to_netcdf(engine="h5netcdf")))


PIECES = [[1, np.nan], [np.nan, np.nan], [np.nan, 3]]


@pytest.mark.parametrize(
    ("dimension", "values"), [("version", PIECES), ("expver", [[1, 2], *PIECES[1:]])]
)
def test_pieces_of_one_record_are_merged(dimension, values):
    sheet = along(dimension, [1, 5], values)
    assert list(sheet.columns) == ["time", "tp"] and sheet.units["tp"] == "mm"
    np.testing.assert_array_equal(sheet.columns["tp"], [1, np.nan, 3])
    assert dimension in sheet.notes[0]


def test_places_are_never_merged():
    assert along("station", [1, 5], PIECES).rows == 6
    assert along("point", [1, 5], PIECES, lat=("point", [46.0, 47])).rows == 6
    assert along("point", [1, 5], [[1, 2], [3, 4]]).columns["station"].nunique() == 2


@pytest.mark.parametrize(
    ("dimension", "labels"), [("level", [700, 850]), ("model", ["gfs", "icon"])]
)
def test_levels_and_models_are_columns_and_no_stations(dimension, labels):
    columns = along(dimension, labels, [[1, 2], [3, 4]]).columns
    assert list(columns) == ["time", *(f"tp_{dimension}_{label}" for label in labels)]
    assert list(columns[f"tp_{dimension}_{labels[1]}"]) == [2, 4]
