"""The table of columns that the Data page shows."""

import numpy as np
import pandas as pd
import pytest

from logitcore.archives.files import Mapping, Source, read, reader
from logitcore.archives.files.column_report import in_families
from logitcore.archives.files.reader import understand
from logitcore.errors import InputError

DAYS = pd.date_range("2022-01-01", periods=40)
RAIN = np.random.default_rng(0).gamma(0.6, 4, (4, 40)).round(1)


def file(name, **columns):
    return Source(name, pd.DataFrame({"date": DAYS, **columns}).to_csv(index=False).encode())


ENSEMBLE = file("a.csv", obs=RAIN[0], **{f"prcp_e{n}": RAIN[n] for n in (1, 2, 3)})


def test_one_opening_gives_the_archive_and_its_columns(monkeypatch):
    expected, opened, open_sources = read([ENSEMBLE]), [], reader.open_sources
    monkeypatch.setattr(reader, "open_sources", lambda *a: opened.append(a) or open_sources(*a))
    archive, rows = understand([ENSEMBLE])
    assert (len(opened), archive.digest) == (1, expected.digest)
    assert [float(value) for value in rows[1].first_values] == list(RAIN[0, :3])
    assert (rows[1].role, rows[1].unit, rows[1].unit_key) == ("obs", "mm", "obs")


def test_a_family_is_corrected_at_once():
    *_, family = in_families(understand([ENSEMBLE]).columns)
    assert (family.names, family.role) == (("prcp_e1", "prcp_e2", "prcp_e3"), "prcp_e")
    archive = read([ENSEMBLE], Mapping(family.given("t2m_e")))
    assert archive.forecasts == ("t2m_e1", "t2m_e2", "t2m_e3")


def test_a_correction_speaks_for_its_own_files_only():
    parts = [file(f"{place}.csv", station=place, prcp_h=RAIN[1]) for place in "ab"]
    rows = understand([*parts, file("obs.csv", station="a", obs=RAIN[0])]).columns
    keys = {(row.files, row.names[0]): row.keys[0] for row in rows}
    assert len(rows) == 6
    assert keys[("a.csv", "b.csv"), "date"] == ("a.csv:date", "b.csv:date")
    assert keys[("a.csv", "b.csv"), "prcp_h"] == ("prcp_h",)


@pytest.mark.parametrize(
    ("source", "names"),
    [(file("a.csv", prcp_h=RAIN[0]), ["date", "prcp_h"]), (Source("b", b""), [])],
)
def test_a_refusal_comes_with_whatever_columns_there_are(source, names):
    refusal, rows = understand([source])
    assert isinstance(refusal, InputError)
    assert [row.names[0] for row in rows] == names
