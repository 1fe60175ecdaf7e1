import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import sparse

import logitcore
from logitcore import InputError, lasso_path, ridge, ridge_path

X, Y = [[1.0], [2.0], [3.0], [4.0]], [0, 1, 0, 1]


@pytest.mark.parametrize("fit", [ridge, lasso_path])
@pytest.mark.parametrize(
    ("x", "y", "message"),
    [
        ([1, 2, np.nan, 4], Y, "row 2 has nan"),
        (pd.DataFrame({"rain": [1, np.inf, 3, 4]}), Y, "inf in column rain"),
        (pd.DataFrame({"a": pd.array([1, None, 3, 4]), "b": 1.0}), Y, "missing|NaN"),
        (np.ma.masked_equal([1, -999, 3, 4], -999), Y, "row 1 has nan"),
        (["a", "b", "c", "d"], Y, "text"),
        (pd.DataFrame({"a": list("wxyz")}), Y, "real numbers"),
        ([1j, 2, 3, 4], Y, "real numbers"),
        ([[1], [2, 3], [4], [5]], Y, "real numbers"),
        (np.ones((4, 2, 2)), Y, "shape"),
        (X, [0, 1, 0], "4 and 3"),
        (X, [0, 1, np.nan, 1], "NaN in row 2"),
        (X, [0, 2, 0, 1], "0 or 1; got 2"),
        (X, [1, 1, 1, 1], "both classes"),
        (X, np.eye(4), "one value a day"),
        ([], [], "0 of 0 days"),
    ],
)
def test_bad_data_is_refused(fit, x, y, message):
    with pytest.raises(InputError, match=message):
        fit(x, y)


@pytest.mark.parametrize(
    ("fit", "options", "message"),
    [
        (ridge, {"lam": -1e-9}, "lam must"),
        (ridge, {"lam": np.nan}, "lam must"),
        (ridge, {"lam": "best"}, "lam must"),
        (ridge, {"mu": -1}, "mu must"),
        (ridge, {"lam": 1, "mu": 1}, "not both"),
        (ridge, {"score": "log"}, "'ignorance' or 'brier'"),
        (ridge, {"start": 0.1}, "start must"),
        (lasso_path, {"lams": []}, "lams must"),
        (lasso_path, {"lams": [0.1, -0.1]}, "lams must"),
        (lasso_path, {"lams": [np.nan]}, "lams must"),
        (lasso_path, {"points": 1}, "points must"),
        (lasso_path, {"lams": [1], "points": 5}, "not both"),
    ],
)
def test_bad_options_are_refused(fit, options, message):
    with pytest.raises(InputError, match=message):
        fit(X, Y, **options)


@pytest.mark.parametrize("unit", [1e-200, 1e-12, 1e12, 1e200])
def test_units_do_not_matter(draw, unit):
    x, y = draw()
    other = x * [unit, 1, 1 / unit, unit, 1, 1]
    assert_allclose(ridge(other, y, 0.01).predict(other), ridge(x, y, 0.01).predict(x), atol=1e-9)
    assert_allclose(lasso_path(other, y).at(1).coef, lasso_path(x, y).at(1).coef, atol=1e-7)


def test_constant_columns_are_ignored(draw):
    x, y = draw(1000)
    noisy = np.where(y, 0.1 + 0.2, 0.3)  # constant but for rounding, which gives the event away
    padded = np.c_[np.full(1000, 14.62), np.zeros(1000), noisy, x]
    for fit in (ridge(padded, y), lasso_path(padded, y).at(np.inf)):
        assert fit.coef[:3].tolist() == [0, 0, 0] and fit.scale[:3].tolist() == [1, 1, 1]
    assert_allclose(ridge(x[:, :0], y).predict(x[:, :0]), y.mean())


def test_the_callers_arrays_are_left_alone(draw):
    x, y = draw()
    x.flags.writeable = y.flags.writeable = False
    assert ridge(x, y).mu > 0 and lasso_path(x, y).complete


def test_columns_are_matched_by_name(draw):
    x, y = draw(inputs=3)
    frame = pd.DataFrame(x, columns=["a", "b", "c"])
    for fit in (ridge(frame, y), lasso_path(frame, y).at(1)):
        assert_allclose(fit.predict(frame[["c", "a", "b"]]), fit.predict(x))
        with pytest.raises(InputError, match=r"missing: \['b'\], unknown: \['z'\]"):
            fit.predict(frame.rename(columns={"b": "z"}))
        with pytest.raises(InputError, match="the 3 columns"):
            fit.predict(frame.iloc[0])


@pytest.mark.parametrize(
    ("values", "message"),
    [
        (pd.array([1, pd.NA, 3, 4], dtype="Int64"), r"pd\.NA.* row 1"),
        (pd.array([1, pd.NA, 3, 4], dtype="Float64"), r"pd\.NA.* row 1"),
        (pd.array([True, pd.NA, True, False], dtype="boolean"), r"pd\.NA.* row 1"),
        (pd.array([1, pd.NA, 3, 4], dtype="double[pyarrow]"), r"pd\.NA.* row 1"),
        (np.array([1, pd.NA, None, 4]), r"pd\.NA.* row 1"),
        (list("wxyz"), r"text \('w'\)"),
        (["00433", "1", "2", "3"], "text"),
        (np.array([1, 2, "trace", 4], dtype=object), r"row 2 has text \('trace'\)"),
        (pd.Categorical(list("abab")), "categories|text"),
        (pd.date_range("2020-01-01", periods=4), "date or time"),
        (pd.date_range("2020-01-01", periods=4, tz="UTC"), "date or time"),
        (pd.period_range("2020-01-01", periods=4), "date or time"),
        (pd.to_timedelta([1, 2, 3, 4], unit="h"), "date or time"),
    ],
)
def test_a_refusal_names_the_cause_and_the_column(values, message):
    good = pd.DataFrame({"rain": [1.0, 2, 3, 4], "sky": [1.0, 0, 0, 2]})
    bad = good.assign(sky=values)
    for attempt in (
        lambda: ridge(bad, Y),
        lambda: lasso_path(bad[["sky"]], Y),
        lambda: ridge(good, Y, 0.1).predict(bad),
        lambda: ridge(good, bad["sky"]),
    ):
        with pytest.raises(InputError, match=message) as refusal:
            attempt()
        assert "in column sky" in str(refusal.value)


def test_numbered_categories_are_no_amounts_but_may_be_outcomes():
    with pytest.raises(InputError, match="categories in column site"):
        ridge(pd.DataFrame({"site": pd.Categorical([1, 2, 3, 1])}), Y)
    assert_allclose(ridge(X, pd.Series(Y, dtype="category"), 1).coef, ridge(X, Y, 1).coef)


@pytest.mark.parametrize("kind", [sparse.csr_matrix, sparse.csc_array, sparse.coo_array])
def test_sparse_matrices_are_refused(kind):
    for attempt in (lambda: ridge(kind(X), Y), lambda: ridge(X, Y, 1).predict(kind(X))):
        with pytest.raises(InputError, match=r"X is sparse .* X\.toarray\(\)"):
            attempt()
    with pytest.raises(InputError, match="y is sparse"):
        ridge(X, kind([Y]))


@pytest.mark.parametrize("dtype", ["Sparse[float]", "Int64", "double[pyarrow]", object])
def test_other_columns_of_numbers_work(dtype):
    frame, y = pd.DataFrame(X).astype(dtype), pd.Series(Y).astype(dtype)
    assert_allclose(ridge(frame, y, 1).predict(frame), ridge(X, Y, 1).predict(X))


@pytest.mark.parametrize("fit", [lasso_path, ridge_path])
def test_a_path_as_a_table(draw, fit):
    x, y = draw(inputs=3)
    path = fit(pd.DataFrame(x, columns=["rain", "mu", 7]), y)
    table = path.to_frame()
    assert list(table) == [
        *("mu", "lam", "delta", "aic", "train_score", "loo_score", "intercept"),
        *("rain", "mu_coef", 7),
    ]
    row = table.iloc[5]
    exact = path.at(row["mu"])
    assert_allclose(row.iloc[-3:], exact.coef, atol=1e-7)
    assert row["loo_score"] == pytest.approx(exact.loo_score)
    assert list(fit(x, y).to_frame())[-3:] == ["x0", "x1", "x2"]


def test_results_print_briefly(draw):
    x, y = draw(300, inputs=30)
    path = lasso_path(x, y)
    assert repr(path).startswith("<Path: lasso, 30 inputs, 300 days")
    assert repr(path.at(0)).startswith("<Fit: lasso, 0 of 30 inputs, 300 days")
    assert all(len(repr(result)) < 120 for result in (path, ridge(x, y), ridge_path(x, y)))


def test_importing_stays_light():
    code = "import sys, logitcore; sys.exit(bool({'pandas', 'scipy.optimize'} & set(sys.modules)))"
    subprocess.run(
        [sys.executable, "-c", code], check=True, cwd=Path(logitcore.__file__).parents[1]
    )
