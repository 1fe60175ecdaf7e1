"""Impossible values and repeated codes become missing, and true values stay."""

import numpy as np
import pytest

from tests.archives.files.kinds.made import assert_holds, plain, rain, read, warmth, warns


def with_pressure():
    return rain().assign(mslp_h=np.random.default_rng(5).normal(1013, 8, 240).round())


@pytest.mark.parametrize(
    ("make", "column", "code", "count"),
    [
        (rain, "prcp_h", -88.8, 1),
        (rain, "prcp_h", 6553.5, 9),
        (rain, "obs", 3276.7, 1),
        (rain, "obs", 888.8, 9),
        (warmth, "t2m_h", -327.7, 1),
        (warmth, "t2m_h", -77.7, 9),
        (warmth, "obs", 88.8, 9),
        (warmth, "obs", -55.5, 9),
        (with_pressure, "mslp_h", 0, 9),
    ],
)
def test_a_code_becomes_missing_with_a_warning(write, make, column, code, count):
    truth = make()
    coded = truth.index.isin(7 + 23 * np.arange(count))
    archive = read(write(truth.assign(**{column: truth[column].mask(coded, code)})))
    assert_holds(archive, truth.assign(**{column: truth[column].mask(coded)}), *truth.columns[2:])
    assert warns(archive, f"{abs(code):,}".replace(",", ",?"))


@pytest.mark.parametrize(
    ("make", "column", "values"),
    [
        (rain, "obs", [212.4]),
        (rain, "prcp_h", [96.5, 143.0, 171.2]),
        (warmth, "obs", [-21.5, -23.0, -19.8]),
        (with_pressure, "mslp_h", [951.0, 958.0]),
        (with_pressure, "mslp_h", [999.0] * 12),
    ],
)
def test_true_extremes_stay(write, make, column, values):
    truth = make()
    truth.loc[7 + 19 * np.arange(len(values)), column] = values
    archive = read(write(truth))
    assert_holds(archive, truth, column)
    assert not warns(archive, "impossible|missing")


@pytest.mark.parametrize(
    ("name", "usual", "repeated"),
    [("capital_gain", (0, 1), 5000), ("insulin", (120, 15), 0), ("fare", (20, 5), 263)],
)
def test_a_plain_columns_repeated_values_stay(write, name, usual, repeated):
    values = np.random.default_rng(6).normal(*usual, 200).round(1)
    values[::14] = repeated
    archive = read(write(plain().assign(**{name: values})))
    np.testing.assert_array_equal(archive.table[name], values)
