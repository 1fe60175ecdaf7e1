"""The report is the other views' answers, each once."""

import re
from dataclasses import replace

import pytest

from logitcore import InputError, Study, load, show
from logitcore.answers import equation
from logitcore.answers.verify import view as verify
from logitcore.validation.measure import Measure


@pytest.fixture(scope="module")
def study(simulated):
    rows = simulated.rows("Mockford", 48).head(400)
    frame = rows[["date", "obs", "prcp_h", "mslp_h"]].assign(mslp_h=100 * rows["mslp_h"])
    frame.attrs["simulated"] = True
    return Study(load(frame, station="Mockford", lead=48), mu=1)


def said(view):
    return [(answer.question, answer.sentence, answer.caption) for answer in view.answers]


def test_it_has_every_answer_of_its_views_once(study):
    report = show(study, "report")
    parts = [
        show(study, "note"),
        show(study),
        show(study, "skill", sets="recommended"),
        show(study, "importance"),
        show(study, "verify"),
        verify.view(study._archive, study._setup, study._tuning, measure=Measure(score="brier")),
    ]
    assert said(report)[:-1] == list(dict.fromkeys(one for part in parts for one in said(part)))
    assert report.answers[-1].question == equation.QUESTION
    assert "lasso with the bound μ = 1" in report.about[0]
    assert report.title.startswith("Simulated data")
    assert sum("hPa" in note for note in report.notes) == 1


def test_it_opens_with_the_note_and_credits_once(study):
    archive = replace(study._archive, credit="Data by Somebody.")
    chosen = Study(archive, mu=1, reference="calibrated_run")
    report = show(chosen, "report")
    body = report.body_html()
    assert body.startswith(show(chosen, "note").body_html())
    assert report.answers[-1].figure in body
    assert sum("Somebody" in one for one in re.findall(r'"doc-caption">([^<]*)', body)) == 1
    assert all(answer.caption.endswith("Somebody.") for answer in report.answers)
    assert "than the calibrated run" in report.about[1]
    assert not re.search("ridge|average", " ".join(report.about))


def test_a_refused_part_is_a_warning_and_a_wrong_option_an_error(study, monkeypatch):
    def refuse(*given, **options):
        raise InputError("Too few days.")

    monkeypatch.setattr(verify, "view", refuse)
    report = show(study, "report")
    assert report.warnings.count("Verify is left out: Too few days.") == 1
    assert said(report)[-2] == said(show(study, "importance"))[-1]
    with pytest.raises(InputError, match="over must be one of"):
        show(study, "report", over="year")
