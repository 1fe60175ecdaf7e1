"""What must hold for every answer of every view, so that a new chart keeps to it too."""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import logitcore
from logitcore.drawing.live import Still
from logitcore.showing import VIEWS

USUAL = {"lead": 24, "inputs": "II", "threshold": 1}
OPTIONS = {"skill": {"sets": ["II"]}, "paper": {"experiment": "over-fitting"}}
# A column of measured numbers names one of these, or else is a symbol of the method.
UNIT = re.compile(r"%|points|nats|Brier|\b(mm|hPa|h|days|rows)\b|[μλδ]|coefficient", re.IGNORECASE)


@pytest.fixture(scope="module")
def answers(simulated):
    """Gives a view's answers by question, for a study with some choices changed."""
    table = simulated.table.query("station == 'Mockford' and lead_h == 24 and date < '2001-09'")
    archive = replace(simulated, table=table.reset_index(drop=True))

    @cache
    def of(name, **choices):
        study = logitcore.Study(archive, **USUAL | choices)
        view = logitcore.show(study, name, **OPTIONS.get(name, {}))
        assert view.answers
        return view.answers

    return of


def drawn_series(figure):
    """The heights of a chart's lines and bars, as its axis shows them."""
    if isinstance(figure, Still):
        for chart in figure.charts:
            for mark in chart.marks:
                if mark.y is not None:
                    yield np.ravel(mark.y) * (100 if chart.y.percent else 1)
        return
    for trace in figure.data:
        for name in "yx":
            per_cent = "%" in (figure.layout[f"{name}axis"].tickformat or "")
            if (values := np.ravel(trace[name])).dtype.kind == "f":
                yield np.abs(values) * (100 if per_cent else 1)


def is_in(numbers, table, within):
    known = np.abs(table.select_dtypes("number").to_numpy(float)).ravel()
    return np.isclose(np.abs(numbers)[:, None], known, 1e-3, within).any(axis=1)


@pytest.mark.parametrize("name", VIEWS)
def test_the_caption_names_the_data_the_days_and_the_model(answers, simulated, name):
    for answer in answers(name):
        used, credit = answer.caption.split("\n")
        assert answer.question and answer.sentence.endswith((".", "”"))
        assert used.startswith("Simulated data. Mockford") and credit == simulated.credit
        assert "rain above 1 mm" in used and "2001-01-01 to 2001-0" in used
        assert re.search(r"\d (\w+ )?days", used) and re.search("lasso|ridge", used.lower())
        assert not re.search(r"\bnan\b|\*\*|None|sidebar", answer.sentence + used)


@pytest.mark.parametrize("name", VIEWS)
def test_the_table_holds_the_figures_numbers_and_names_their_units(answers, name):
    for answer in answers(name):
        table, figure = answer.table, answer.figure
        assert len(table) and table.columns.is_unique
        for heading, values in table.select_dtypes("float").items():
            assert UNIT.search(heading) or (values.dropna() % 1 == 0).all() or "÷" in heading
        if isinstance(figure, str):
            bold = re.findall(r"<b>−?(\d+\.?\d*)[ <]", figure)
            for text in bold:
                last_digit = 10.0 ** -len(text.partition(".")[2])
                assert is_in(np.array([float(text)]), table, last_digit).all(), answer.question
        elif isinstance(figure, Still) or hasattr(figure, "layout"):
            series = [one[np.isfinite(one) & (one != 0)] for one in drawn_series(figure)]
            assert any(len(one) and is_in(one, table, 0).all() for one in series), answer.question


@pytest.mark.slow
@pytest.mark.parametrize("name", VIEWS)
@pytest.mark.parametrize(
    "choice",
    [
        {"penalty": "ridge"},
        {"without": "mslp"},
        {"threshold": 2},
        {"start": "2001-02-01"},
        {"mu": 0.7},
        {"inputs": "summary"},
    ],
    ids=str,
)
def test_other_numbers_never_come_with_the_same_caption(answers, name, choice):
    for usual, changed in zip(answers(name), answers(name, **choice), strict=False):
        live = "mu" in choice and not isinstance(usual.figure, str | Still)
        if usual.question == changed.question and not usual.table.equals(changed.table):
            # A live scene's caption must outlast a drag, so its sentence gives μ.
            assert usual.caption != changed.caption or (live and "μ = 0.7" in changed.sentence)


@pytest.mark.parametrize("name", ["explore", "skill", "importance", "verify", "note"])
@pytest.mark.parametrize(
    ("choice", "word"),
    [({"score": "brier"}, "Brier"), ({"reference": "raw_ensemble"}, "raw ensemble")],
)
def test_what_a_measure_changes_names_it(answers, name, choice, word):
    changed = 0
    for usual, other in zip(answers(name), answers(name, **choice), strict=True):
        if not usual.table.equals(other.table):
            changed += 1
            assert word in other.caption
            if word == "Brier" and name in ("skill", "verify"):
                assert word in other.sentence and word in other.table.to_csv()
    assert changed
