"""Files as people type them give the same values, or a refusal that points to the place."""

import numpy as np
import pytest

from logitcore.archives.files import Mapping, Source, read_gauge
from logitcore.errors import InputError


def gauge(*texts):
    return read_gauge([Source(f"g{n}", text.encode()) for n, text in enumerate(texts)], Mapping())


def days(header, *rows):
    lines = [f"2020-01-{n + 1:02},{row}" for n, row in enumerate(rows)]
    return "\n".join([f"date,{header}", *lines]) + "\n"


@pytest.mark.parametrize(
    "slip",
    ["ST. GALLEN", "St Gallen", "St.Gallen", "St. Gallen.", "St.  Gallen", "Ｓｔ. Gallen"],
)
def test_a_station_keeps_its_commonest_spelling(reading, slip):
    rows = [f"{name},1,2" for name in (slip, "St. Gallen", "St. Gallen")]
    text = days("station,obs,hres", *rows)
    for archive in (reading(text), gauge(text)):
        assert list(archive.table.station) == ["St. Gallen"] * 3
        assert any(f"Took station {slip} for St. Gallen" in note for note in archive.notes)


def test_stations_that_differ_in_their_numbers_stay_apart(reading):
    names = ["00433", "433", "1.10", "11.0", "Bern", "Bern", "BERN"]
    archive = reading(days("station,obs,hres", *(f"{name},1,2" for name in names)))
    assert set(archive.stations) == set(names[:5])


def test_gauge_files_share_a_station_that_lost_its_zeros():
    table = gauge(days("station,rain", "433,1", "433,2"), days("station,rain", "00433,1")).table
    assert list(table.station) == ["00433"] * 2 and list(table.obs) == [1, 2]


@pytest.mark.parametrize("label", ["OBS", "Observed"])
def test_observations_in_a_variable_column_are_no_input(reading, label):
    archive = reading(f"date,variable,value\n2020-01-01,{label},0\n2020-01-01,tp,3\n")
    assert archive.forecasts == ("prcp_h",) and list(archive.table.obs) == [0]


def test_comments_take_the_usual_spellings(reading):
    archive = reading("# Observed: Rain\n# Simulated: Yes\n" + days("obs,hres", "-99,2"))
    assert archive.forecasts == ("prcp_h",) and archive.simulated
    assert archive.table.obs.isna().all()


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("rain_mm", ["3.3 mm", "0", "NA", "T", "1mm"], [3.3, 0, np.nan, 0, 1]),
        ("rain", ["0.5 in", "", "2 in"], [12.7, np.nan, 50.8]),
    ],
)
def test_a_unit_after_each_number_is_the_columns(header, cells, expected):
    np.testing.assert_array_equal(gauge(days(header, *cells)).table.obs, expected)


@pytest.mark.parametrize(
    ("header", "cells"),
    [("rain_mm", ["1 in"]), ("rain", ["1 in", "2 mm"]), ("rain", ["1 in", "2"]), ("rain", ["1m"])],
)
def test_units_in_cells_must_leave_no_doubt(header, cells):
    with pytest.raises(InputError, match=f"'{cells[0]}' in data row 1"):
        gauge(days(header, *cells))


def test_a_gauge_must_have_measured_something():
    with pytest.raises(InputError, match="'rain' is missing on every day"):
        gauge(days("rain", "", "NA"))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"station,obs,x\nZ\xc3\xbcrich,0,1\nZ\xfcrich,0,1\n", "line 3 .* 0xfc after 'Z'"),
        (b"station,obs,x\nBern\0,0,1\n", "line 2 .* 0x00 after 'Bern'"),
        ("station,date,obs,x\n,2020-01-01,0,1\n", "No row of file0 has a station"),
    ],
)
def test_a_refusal_points_to_the_place(reading, content, cause):
    with pytest.raises(InputError, match=cause):
        reading(content)


def test_a_mapping_written_by_another_program():
    assert Mapping.from_json('{"version": "1", "lead": 24.0}') == Mapping(lead=24)
    with pytest.raises(InputError, match="whole hours"):
        Mapping.from_json('{"lead": 24.5}')
    with pytest.raises(InputError, match="Save it as UTF-8"):
        Mapping.from_json('{"station": "Zürich"}'.encode("cp1252"))
