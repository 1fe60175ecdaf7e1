"""How other programs and services write a table: rows of types, quoted names, clocks, totals."""

import numpy as np
import pandas as pd
import pytest
import xarray

from logitcore.errors import InputError
from logitcore.inputs import input_selection
from tests.archives.files.kinds.made import plain, rain, read


@pytest.fixture
def text(tmp_path):
    def file(*lines):
        (path := tmp_path / "table.txt").write_text("\n".join(lines) + "\n")
        return path

    return file


@pytest.mark.parametrize(
    "types",
    [
        ["c\tc\td", "\t\t"],
        ["continuous\tcontinuous\t0 1", "\t\tclass"],
        ["<dbl>\t<dbl>\t<int>"],
        ["float64\tfloat64\tint64"],
    ],
)
def test_rows_of_types_are_neither_header_nor_data(text, types):
    truth = plain()
    header, *rows = truth.to_csv(sep="\t", index=False).splitlines()
    archive = read(text(header, *types, *rows))
    assert archive.forecasts == ("dose", "weight")
    assert list(archive.table.obs) == list(truth.outcome)
    assert any("of types" in note for note in archive.notes)


def test_the_stated_class_is_the_outcome_among_words(text):
    rows = [f"{'ab'[n % 2]}\t{'xyz'[n % 3]}\t{'pq'[n % 5 > 2]}\t{n % 7}" for n in range(60)]
    archive = read(text("one\ttwo\tthree\tfour", "d\td\td\tc", "class\t\t\tmeta", *rows))
    assert list(archive.table.obs) == [0, 1] * 30
    assert {name.partition(":")[0] for name in archive.forecasts} == {"two", "three"}


def test_letters_that_come_again_are_data_and_no_types(text):
    rows = [f"{'cd'[n % 2]},{'dst'[n % 3]},{'ct'[n % 5 > 2]}" for n in range(60)]
    assert len(read(text("cap,gill,outcome", *rows)).table) == 60


def test_spaces_and_tabs_may_mix_beside_quoted_text(text):
    truth = plain()
    rows = [f'{d}   {w}  {o}\t"car no. {n}"' for n, d, w, o in truth.itertuples()]
    archive = read(text("dose\tweight outcome\tname", *rows))
    assert list(archive.table.weight) == list(truth.weight)


@pytest.mark.parametrize("quote", ["", "'"])
def test_names_in_single_quotes_are_known_with_and_without(write, quote):
    truth = plain().set_axis(["'dose'", "'weight'", "'cured'"], axis=1)
    ignored = {f"{quote}weight{quote}": "ignore"}
    archive = read(write(truth, sep=" "), outcome=f"{quote}cured{quote}", columns=ignored)
    assert archive.forecasts == ("dose",)
    assert list(archive.table.obs) == list(truth["'cured'"])
    assert input_selection.checked(archive, ["all"], [f"{quote}dose{quote}"]) == ("dose",)


@pytest.mark.parametrize("form", ["%H%M UTC", "%H:%M UTC", "%H%MZ", "%H%M"])
def test_a_time_of_day_may_name_utc(write, form):
    times = pd.Series(pd.date_range("2021-01-01 00:30", periods=200, freq="6h"))
    table = plain().assign(date=times.dt.strftime("%F"), hour=times.dt.strftime(form))
    assert list(read(write(table), columns={"hour": "hour"}).table.date) == list(times)


def test_a_year_of_two_digits_is_refused_with_the_way_out(write):
    days = (table := rain()).pop("date").dt
    with pytest.raises(InputError, match="Write years with four digits"):
        read(write(table.assign(year=days.year - 1958, month=days.month, day=days.day)))


@pytest.mark.parametrize(("kind", "name"), [({}, "tp"), ({"GRIB_dataType": "cf"}, "tp_c")])
def test_the_number_0_of_a_reanalysis_makes_no_control_run(kind, name):
    truth = rain()
    fields = {"tp": ("valid_time", truth.obs, kind), "wind": ("valid_time", truth.prcp_h)}
    data = xarray.Dataset(fields, {"valid_time": truth.date.to_numpy(), "number": 0})
    assert list(read(data, outcome=name).table.obs) == list(truth.obs)


def test_a_total_of_several_days_is_no_day_s_rain(write):
    truth = rain()
    days = np.where(truth.date.dt.day_of_week == 0, 3, 1)
    archive = read(write(truth.assign(**{"Period over which rainfall was measured (days)": days})))
    assert archive.table.obs.equals(truth.obs.where(days == 1))
    assert list(archive.table.prcp_h) == list(truth.prcp_h)
