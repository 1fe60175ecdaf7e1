"""The report's equation, typed into a small spreadsheet, gives what the model predicts."""

import html
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from logitcore import InputError, Study, load
from logitcore.answers import equation
from tests.answers.notes import plain_table

CASES = {
    "lasso": {},
    "ridge": {"penalty": "ridge"},
    "squares and pressure": {"inputs": "summary", "penalty": "ridge"},
    "members and roots": {"inputs": "prcp:h+e+mean+var+spread:plain+root", "penalty": "ridge"},
    "empty": {"mu": 0},
}
EPOCH = pd.Timestamp("1899-12-30")
FUNCTIONS = {
    **{"ABS": abs, "SIGN": np.sign, "SQRT": np.sqrt, "EXP": np.exp, "COS": np.cos, "SIN": np.sin},
    **{"MAX": max, "AVERAGE": np.nanmean, "SUMPRODUCT": np.nansum, "PI": lambda: np.pi},
    "VAR": lambda cells: np.nanvar(cells, ddof=1),
    "STDEV": lambda cells: np.nanstd(cells, ddof=1),
    "COUNT": lambda cells: np.isfinite(cells).sum(),
    "COUNTIF": lambda cells, rule: (cells > float(rule.removeprefix(">"))).sum(),
    "IF": lambda condition, yes, no: yes if condition else no,
    "DATE": lambda *parts: (pd.Timestamp(*parts) - EPOCH).days,
}


def printed(study):
    """The rows as a reader sees them: cell, what it holds, formula, coefficient and example."""
    figure = equation.answer(study._archive, study._setup, study._tuning).figure
    cells = re.findall(r'role="(?:cell|rowheader)"[^>]*>(.*?)</div>', figure)
    return np.reshape([html.unescape(re.sub("<.*?>", "", one)) for one in cells], (-1, 5)).tolist()


def calculate(rows, data):
    """Each cell's value, with `data(what it holds, its example)` in those without a formula."""
    values = {}

    def in_python(found):
        token = found[0]
        if token.startswith('"'):
            return repr(token[1:-1].replace('""', '"'))
        return {"^": "**", "=": "=="}.get(token) or f"values[{token!r}]"

    for cell, holds, formula, _, example in rows:
        code = re.sub(r'"(?:[^"]|"")*"|[A-Z]+2(?::[A-Z]+2)?|[=^]', in_python, formula[1:])
        values[cell] = eval(code, FUNCTIONS | {"values": values}) if code else data(holds, example)
    return list(values.values())


def from_example(holds, example):
    if "date" in holds:
        return (pd.Timestamp(example) - EPOCH).days
    if holds == "colour":
        return example
    numbers = np.array(example.replace("empty", "nan").split(", "), float)
    return numbers if len(numbers) > 1 else numbers[0]


def from_row(row):
    def data(holds, _):
        if "date" in holds:
            return (row["date"] - EPOCH).days
        if members := re.match(r"(\w+) to (\w+) \(", holds):
            return row[members[1] : members[2]].to_numpy(float)
        return row[holds if holds in row else holds.rpartition(", ")[0]]

    return data


def check(study, source):
    rows, expected = printed(study), study._model.predict(study._cases.rows)
    for day in range(0, len(expected), 7):
        found = calculate(rows, from_row(source.iloc[day]))[-1]
        assert found == pytest.approx(expected[day], abs=3e-6)
    for row, value in zip(rows, calculate(rows, from_example), strict=True):
        assert not row[2] or value == pytest.approx(float(row[4]), rel=1e-4, abs=1e-4), row
    assert float(rows[-1][4]) == pytest.approx(expected[np.flatnonzero(study.y)[-1]], abs=5e-5)
    coef = study.coefficients(scaled=False)
    assert expit(coef["(intercept)"] + study.X @ coef[study.X.columns]).to_numpy() == (
        pytest.approx(expected, abs=1e-9)
    )
    used = [value for value in coef.iloc[1:] if value]
    assert [float(row[3]) for row in rows if row[3]] == pytest.approx(used, rel=1e-4)
    return rows


@pytest.fixture(scope="module")
def archive(simulated):
    table = simulated.rows("Mockford", 48).head(380).copy()
    table.loc[::2, "prcp_e3"] = np.nan
    table.loc[::3, "prcp_h"] -= 0.01  # a packing error, which has no root
    return replace(simulated, table=table)


@pytest.mark.parametrize("name", CASES)
def test_the_printed_formulas_and_the_coefficients_give_the_prediction(archive, name):
    study = Study(archive, **CASES[name])
    rows = check(study, study._cases.rows)
    assert (len(rows) == 2) == (name == "empty")
    if name == "squares and pressure":
        assert any(holds.endswith("hPa") for _, holds, *_ in rows)


@pytest.mark.parametrize("spread", ["spread", "var"])
def test_summaries_that_came_with_the_data(make_archive, spread):
    rng = np.random.default_rng(0)
    mean, width = rng.gamma(1, 2, (2, 200))
    columns = {"prcp_mean": mean, f"prcp_{spread}": width}
    archive = make_archive(mean + rng.normal(size=200) - 2, **columns)
    for inputs in ("recommended", "summary"):
        study = Study(archive, inputs=inputs, penalty="ridge")
        check(study, study._cases.rows)


def test_a_plain_table_with_categories():
    table = plain_table()
    rows = check(Study(load(table), penalty="ridge"), table)
    assert [holds for _, holds, formula, *_ in rows if not formula].count("colour") == 1


def test_the_default_stays_scaled_and_the_intercepts_name_cannot_clash():
    study = Study(load(plain_table(100).rename(columns={"noise": "(intercept)"})), mu=1)
    assert study.coefficients().abs().sum() == pytest.approx(1)
    with pytest.raises(InputError, match="An input is called"):
        study.coefficients(scaled=False)
    with pytest.raises(InputError, match="scaled must be True or False"):
        study.coefficients("no")
