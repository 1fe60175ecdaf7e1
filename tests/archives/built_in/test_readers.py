import numpy as np
import pandas as pd
import pytest

DAYS = {"Brussels": 1703, "Frankfurt": 1809, "London": 1128, "Zurich": 1621}


@pytest.mark.parametrize("name", ["airports", "axams", "simulated"])
def test_every_archive_has_the_same_layout(request, name):
    archive = request.getfixturevalue(name)
    table = archive.table
    assert list(table)[:4] == ["station", "date", "lead_h", "obs"]
    assert (table.dtypes.iloc[3:] == np.float64).all() and table.notna().all(axis=None)
    assert not table.duplicated(["station", "date", "lead_h"]).any()
    assert (table.groupby(["station", "date"]).obs.nunique() == 1).all()
    assert archive.name == name and archive.credit
    assert archive.simulated == (archive.truth is not None) == (name == "simulated")


def test_airports_have_their_stations_days_and_leads(airports):
    assert {station: len(airports.rows(station, 72)) for station in airports.stations} == DAYS
    assert airports.leads("London") == (24, 48, 72, 96, 120)


def test_airport_columns_are_renamed_in_order(airports, real_data):
    source = pd.read_csv(real_data / "airports/Zurich_3.csv", parse_dates=["date"])
    rows = airports.rows("Zurich", 72)
    assert (rows.date == source.date).all()
    for ours, theirs in {"prcp_h": "hres", "prcp_c": "ctr", "prcp_e17": "p17"}.items():
        np.testing.assert_allclose(rows[ours], source[theirs], atol=1e-12)


def test_published_probabilities_are_never_inputs(airports):
    assert set(airports.rivals) == {"pop_hclr", "pop_hclr_noscale", "pop_idr"}
    assert len(airports.forecasts) == 52 and airports.variables == ("prcp",)
    assert not any(name.startswith("tail_") for name in airports.table)


def test_float_noise_makes_no_events(airports):
    assert (airports.rows("Frankfurt", 120).obs > 0.1).sum() == 725


def test_axams_is_july_in_millimetres(axams):
    rows = axams.rows("Axams", 24)
    assert len(rows) == 867 and len(axams.forecasts) == 82
    assert (rows.date.dt.month == 7).all() and set(rows.date.dt.year) == set(range(1985, 2013))
    assert np.unique(rows.obs)[:4].tolist() == [0, 0.001, 0.1, 0.2]
    assert {"tppow", "msl", "tdiff"} <= set(axams.variables)
