"""The views of the paper's experiments: their captions, their units and their findings."""

import numpy as np
import pytest

from logitcore import Study, archives
from logitcore.answers.paper import verdicts
from logitcore.answers.paper.findings import Finding
from logitcore.errors import InputError
from logitcore.showing import show
from tests.studies.test_paper import made_up


@pytest.fixture(scope="module")
def study():
    """Its own inputs, days and model are none that an experiment uses."""
    archive = made_up(0, days=300, peak=1012, errors={24: (0.1, 1), 48: (1, 0.1)}, members=10)
    return Study(archive, lead=48, inputs="I", months=[1, 2, 3], penalty="ridge", mu=0.1)


@pytest.mark.parametrize(
    ("experiment", "said"),
    [
        ("sets", ["24 and 48 h", "300 days", "I; II; III; IV", "ridge"]),
        ("lasso", ["A, 48 h", "182 days, 2001-01-01 to 2001-07-01", "(summary", "Lasso path"]),
        ("pressure", ["A, 48 h", "300 training days", "(summary", "Lasso at μ"]),
        ("ensemble", ["24 and 48 h", "300 days", "(recommended", "Lasso"]),
        ("over-fitting", ["A, 48 h", "182 days", "(IV", "Lasso path"]),
    ],
)
def test_a_caption_names_the_experiments_own_set_up(study, experiment, said):
    chart, findings = show(study, "paper", experiment=experiment).answers
    assert [words for words in said if words not in chart.caption] == []
    assert findings.caption == chart.caption and "Simulated" not in chart.caption
    assert list(findings.table) == ["Paper", "This data", "Verdict"]


def test_the_tables_are_in_the_charts_units(study):
    table = show(study, "paper", experiment="ensemble").answers[0].table
    gap = table["Ensemble alone, % skill"] - table["Run alone, % skill"]
    np.testing.assert_allclose(table["Difference, points"], gap, atol=0.5)
    assert gap[0] < -5 and gap[1] > 5
    first = show(study, "paper").answers[0].table.iloc[0]
    own = Study(study._archive, lead=24, inputs="I").skill()
    assert first["Skill, %"] == pytest.approx(100 * own["skill"].iloc[0])


def test_the_simulator_stands_in_and_every_caption_says_so(make_archive, simulated, monkeypatch):
    monkeypatch.setattr(archives, "load", {"simulated": simulated}.get)
    study = Study(make_archive(np.arange(90) % 2, x=np.arange(90) % 7))
    view = show(study, "paper", experiment="lasso")
    assert "so this view uses simulated data" in view.warnings[0]
    assert all(one.caption.startswith("Simulated data. Fablehaven, 48 h") for one in view.answers)
    assert "no evidence about real weather" in view.answers[1].sentence


def test_verdicts_are_counted_and_names_stay_text():
    found = [Finding("a", "<b>x", verdict) for verdict in ("agrees", "no skill", "agrees")]
    answer = verdicts.answer(found, False, "")
    assert answer.sentence == "Of 3 findings, it agrees on 2 and cannot tell on 1."
    assert "&lt;b&gt;x" in answer.figure and answer.table["This data"][0] == "<b>x"
    assert "no clear skill" in answer.table["This data"][1] and "no clear skill" in answer.figure


def test_an_unknown_experiment_is_refused(study):
    with pytest.raises(InputError, match="experiment must be one of sets"):
        show(study, "paper", experiment="ridge")
