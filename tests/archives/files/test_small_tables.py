"""Tables with few rows or few numbers, odd names, and the ways out that messages give."""

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

from logitcore.archives.files.formats.text import open_text
from logitcore.cli import main

RNG = np.random.default_rng(0)
DAYS = pd.date_range("2021-01-01", periods=200)
RAIN = (4 * (RNG.normal(size=200) + 0.5 * RNG.normal(size=(4, 200))).clip(0) ** 2).round(1)


def run(command, table, folder, *options):
    table.to_csv(folder / "mine.csv", index=False)
    return CliRunner().invoke(main, [command, str(folder / "mine.csv"), *options])


@pytest.mark.parametrize(
    "title",
    ["", "Station,Bern\nHeight,540\n", "Run,1\n", "Bern,46.9,7.4\n", "Cases, by day, in 2020\n"],
)
@pytest.mark.parametrize(
    "table",
    ["a,b,y\nFalse,True,False", "name,note,x,y\nfirst,a long remark,-1.1,1", "2t,y,1\n0.7,1,-1.6"],
)
def test_one_row_under_a_title_keeps_its_header(title, table):
    sheet = open_text("new", f"{title}{table}\n".encode())
    header, row = (line.split(",") for line in table.split("\n"))
    assert {name: list(cells) for name, cells in sheet.columns.items()} == {
        name: [cell] for name, cell in zip(header, row, strict=True)
    }


@pytest.mark.parametrize(
    ("text", "header"),
    [
        ("2t,1\n0.3,2.5\n0.1,1.5\n", ["2t", "1"]),
        ("x,wet\n1,y\n2,n\n3,y\n", ["x", "wet"]),
        ("a,b\n\u00a01.5,2\n2.5,3\n", ["a", "b"]),
    ],
)
def test_values_and_names_are_told_apart(text, header):
    columns = open_text("new", text.encode()).columns
    assert list(columns) == header
    assert all(cell == cell.strip() for cell in columns[header[0]])


def test_rain_and_temp_stay_runs_alone_and_for_a_model_that_needs_them(reading):
    table = pd.DataFrame({"date": DAYS, "rain": RAIN[1], "temp": 9.5, "y": 1 * (RAIN[0] > 1)})
    assert set(reading(table.to_csv(index=False)).forecasts) == {"prcp_h", "t2m_h"}
    text = table.assign(wind=RAIN[2]).to_csv(index=False)
    assert set(reading(text).forecasts) == {"rain", "temp", "wind"}
    assert {"prcp_h", "t2m_h"} < set(reading(text, expected=("prcp_h", "t2m_h")).forecasts)


def test_a_bracket_that_names_the_quantity_is_no_unit(reading):
    name = "sum(precipitation_amount P1D)"
    text = pd.DataFrame({"date": DAYS, name: RAIN[0], "hres": RAIN[1]}).to_csv(index=False)
    assert list(reading(text, columns={name: "obs"}).table["obs"]) == list(RAIN[0])


def test_a_doubt_of_size_starts_from_the_unit_that_was_read(reading):
    table = pd.DataFrame({"date": DAYS, "obs (0.01 mm)": (10 * RAIN[0]).round(), "hres": RAIN[1]})
    (doubt,) = reading(table.to_csv(index=False)).doubts
    assert [remedy.value for remedy in doubt.remedies] == ["0.1mm", "0.01mm"]


def test_an_outcome_of_1_and_2_is_shown_the_way_out(tmp_path):
    table = pd.DataFrame({"x": RAIN[1], "y": 1 + (RAIN[0] > 1)})
    assert "--event 2" in run("skill", table, tmp_path).stderr
    assert run("skill", table, tmp_path, "--event", "2").exit_code == 0


def test_a_flag_says_what_tells_repeated_dates_apart(tmp_path):
    parts = [{"date": DAYS, "k": n, "obs": RAIN[0], "prcp": RAIN[n]} for n in (1, 2, 3)]
    table = pd.concat(map(pd.DataFrame, parts))
    assert "--role k=lead" in run("describe", table, tmp_path).stderr
    assert "members (3)" in run("describe", table, tmp_path, "--role", "k=member").output
    assert "a column and a role" in run("describe", table, tmp_path, "--role", "k").stderr
