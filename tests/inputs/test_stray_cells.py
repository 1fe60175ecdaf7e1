"""A cell far from the rest of its column is named, and long tails are left in peace."""

import numpy as np
import pandas as pd
import pytest

from logitcore.archives import load
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Setup

DAYS = 300
COLUMNS = {
    "pressure": lambda random: random.normal(1013, 9, DAYS),
    "pascals": lambda random: random.normal(101_300, 900, DAYS),
    "rain": lambda random: (random.gamma(0.6, 7, DAYS) * (random.random(DAYS) < 0.5)).round(1),
    "desert": lambda random: (random.gamma(0.6, 7, DAYS) * (random.random(DAYS) < 0.03)).round(1),
    "squares": lambda random: random.gamma(0.3, 7, DAYS) ** 2,
    "income": lambda random: random.lognormal(10, 1.5, DAYS),
    "flag": lambda random: 1.0 * (random.random(DAYS) < 0.02),
}


def warnings(make_archive, x):
    archive = make_archive(np.arange(DAYS) % 2, x=x)
    return select_cases(archive, Setup("A", 24, "all")).warnings


@pytest.mark.parametrize(
    ("kind", "cells"),
    [
        ("pressure", [-9999]),
        ("pressure", [0]),
        ("pressure", [1e9, -9999, 1e6]),
        ("pascals", [-9999, -9999]),
        ("rain", [9999] * 3),
        ("rain", [-9999]),
        ("income", [1e12]),
        ("flag", [1e6]),
    ],
)
def test_stray_cells_are_named(make_archive, kind, cells):
    x = COLUMNS[kind](np.random.default_rng(0))
    x[40 : 40 + len(cells)], x[:5] = cells, np.nan
    (warning,) = warnings(make_archive, x)
    assert warning.startswith(f"The column 'x' has {cells[0]:g} on 2020-02-10 (A, 24 h), far from")
    assert (f"There are {len(cells)} such cells" in warning) == (len(cells) > 1)


@pytest.mark.parametrize("kind", COLUMNS)
def test_long_tails_are_no_stray_cells(make_archive, kind):
    random = np.random.default_rng(1)
    archive = make_archive(
        np.arange(DAYS) % 2, **{f"x{j}": COLUMNS[kind](random) for j in range(300)}
    )
    assert not select_cases(archive, Setup("A", 24, "all")).warnings


def test_a_plain_tables_cell_is_named_by_its_row_in_the_file(tmp_path):
    random = np.random.default_rng(0)
    table = pd.DataFrame({"dose": random.normal(size=DAYS), "age": random.normal(50, 9, DAYS)})
    table["obs"] = 1 * (table["dose"] + random.normal(size=DAYS) > 0)
    table.loc[3, "age"], table.loc[16, "dose"] = np.nan, 1e9
    table.to_csv(tmp_path / "trial.csv", index=False)
    archive = load(tmp_path / "trial.csv")
    (warning,) = select_cases(archive, Setup(archive.stations[0], 0, "all")).warnings
    assert warning.startswith("The column 'dose' has 1e+09 in data row 17, far from")
