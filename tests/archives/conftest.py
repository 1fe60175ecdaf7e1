"""A small archive, and ways to read it back from files made in memory."""

import pandas as pd
import pytest

from logitcore.archives import simulate
from logitcore.archives.files import Mapping, Source, read


@pytest.fixture(scope="session")
def clean():
    """Two stations, two leads and forty days, in our own layout."""
    table = simulate(days=40, leads=(24, 48)).table
    table = table.assign(
        station=table.station.map(
            dict(zip(table.station.unique(), ["00433", "Zürich"], strict=False))
        )
    ).dropna(subset="station")
    runs = [f"{v}_{run}" for v in ("prcp", "mslp", "t2m") for run in ("h", "c", "e1", "e2")]
    table = table[["station", "date", "lead_h", "obs", *runs]].copy().reset_index(drop=True)
    table.loc[3, "prcp_e2"] = float("nan")
    table.loc[table.date == "2001-01-06", "obs"] = float("nan")
    return table


@pytest.fixture(scope="session")
def reading():
    def of(*contents, need_observations=True, **mapping):
        sources = [
            content
            if isinstance(content, Source)
            else Source(f"file{n}", content.encode() if isinstance(content, str) else content)
            for n, content in enumerate(contents)
        ]
        return read(sources, Mapping(**mapping), need_observations=need_observations)

    return of


@pytest.fixture(scope="session")
def same(clean):
    def check(archive, expected=clean):
        assert archive.observed == "prcp"
        pd.testing.assert_frame_equal(archive.table, expected, check_exact=True)

    return check
