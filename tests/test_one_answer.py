"""One set-up gives one model and one skill: on every page, from every command, and in Python."""

import io
import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from streamlit.testing.v1 import AppTest

import logitcore
from logitcore.answers.explore import scene
from logitcore.cli import main
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Event, Setup
from logitcore.models import saved
from logitcore.models.model import Model
from logitcore.studies import shared_model, two_setups
from logitcore.studies.importance.shared import ranked
from logitcore.validation.tuning import Tuning
from logitcore.words import points, span

APP = Path(__file__).parents[1] / "app.py"
STATION, LEAD = "Fablehaven", 240  # so little skill that any difference in method shows
SKILL = ["skill", "skill_low", "skill_high"]


@pytest.fixture(scope="module", params=["six months", "all days"])
def setup(request):
    period = (pd.Timestamp("2001-01-01").date(), pd.Timestamp("2001-07-01").date())
    return Setup(STATION, LEAD, "recommended", Event(), *period * (request.param == "six months"))


@pytest.fixture(scope="module")
def model(simulated, setup):
    found = Model.of(select_cases(simulated, setup), Tuning())
    assert found.held_out.method == ("ten folds" if setup.start else "leave-one-out")
    assert found.skill.value > 0.01
    return found


def period(setup):
    return {"start": str(setup.start), "end": str(setup.end)} if setup.start else {}


def run(command, setup, *more):
    flags = [f"--{name}={day}" for name, day in period(setup).items()]
    line = [command, "simulated", f"--station={STATION}", f"--lead={LEAD}", *flags, *more]
    result = CliRunner().invoke(main, line, catch_exceptions=False)
    assert result.exit_code == 0, result.stderr
    return pd.read_csv(io.StringIO(result.stdout)) if result.stdout else None


def opened(page, setup, **more):
    app = AppTest.from_file(APP, default_timeout=120).switch_page(f"pages/{page}.py")
    link = {"data": "simulated", "station": STATION, "lead": LEAD, "inputs": "recommended"}
    app.query_params.update(link | {"period": "dates"} | period(setup) if setup.start else link)
    app.query_params.update(more)
    assert not app.run().exception
    return app


def text_of(app):
    return " ".join(one.value for one in [*app.markdown, *app.caption])


def in_full(skill):
    return f"skill of {points(skill.value)} (95 % interval {span(skill.low, skill.high)})"


def groups_in_use(model, table):
    used = {item.name for item, coef in zip(model.inputs, model.fit.coef, strict=True) if coef}
    return [not used.isdisjoint(names.split()) for names in table["inputs"]]


def test_commands_and_study(simulated, setup, model, tmp_path):
    study = logitcore.Study(simulated, STATION, LEAD, **period(setup))
    for table in (run("verify", setup), study.verify()):
        table = table.set_index("forecast")
        assert list(table.loc["model", SKILL]) == pytest.approx(model.skill, rel=1e-5)
    climatology = table.loc["climatology", "score"]
    assert climatology == pytest.approx(study.skill()["climatology"][0])

    flags = "--inputs=recommended", "--penalty=lasso", "--mu=auto"
    run("fit", setup, *flags, f"--output={tmp_path / 'model.json'}")
    (record,) = json.loads((tmp_path / "model.json").read_text("utf-8"))["models"]
    assert [record["scores"][name] for name in SKILL] == pytest.approx(model.skill)
    assert record["scores"]["climatology"] == pytest.approx(climatology)
    assert [item["coef"] for item in record["inputs"]] == pytest.approx(model.fit.coef)

    for table in (run("contributions", setup), study.contributions()):
        variables = table[table["part"].fillna("") == ""]
        assert variables["contribution"].sum() == pytest.approx(model.skill.value)

    for table in (run("importance", setup), study.importance()):
        in_use = np.array(groups_in_use(model, table))
        assert in_use.any() and in_use[: in_use.sum()].all()  # The model's inputs rank first.


def test_explore(setup, model, monkeypatch):
    shown, exact_values = [], scene.exact_values

    def spy(*args):
        shown.append(exact_values(*args))
        return shown[-1]

    monkeypatch.setattr(scene, "exact_values", spy)
    opened("explore", setup)
    assert shown[0].at == pytest.approx(model.fit.mu)
    assert [shown[0].values[name] for name in SKILL] == pytest.approx(model.skill)
    assert shown[0].values["coef"] == pytest.approx(model.fit.coef)


@pytest.mark.parametrize(
    "mu", ["auto", *(pytest.param(mu, marks=pytest.mark.slow) for mu in ("aic", "0.4"))]
)
@pytest.mark.parametrize("page", ["importance", "verify", "what-if"])
def test_other_pages(simulated, setup, page, mu):
    model = Model.of(select_cases(simulated, setup), Tuning("lasso", mu if mu.isalpha() else 0.4))
    text, (skill, *ends) = text_of(opened(page, setup, mu=mu)), model.skill
    count = np.count_nonzero(model.fit.coef)
    assert f"μ = {model.fit.mu:.3g}, {count} of {len(model.inputs)} inputs" in text
    assert f"skill {points(skill)} ({span(*ends)})" in text
    assert page != "verify" or in_full(model.skill) in text.replace("\\", "")


@pytest.mark.parametrize("mu", ["auto", "0.4"])
def test_skill(simulated, setup, mu):
    one_lead = replace(simulated, table=simulated.table.query(f"lead_h == {LEAD}"))
    study = logitcore.Study(one_lead, STATION, LEAD, mu=mu, **period(setup))
    answer = logitcore.show(study, "skill", sets=["I", "recommended"]).answers[0]
    drawn = answer.table.filter(like="Skill, %").to_numpy() / 100
    assert drawn[1] == pytest.approx(study.summary()[SKILL].to_numpy())
    # A dragged μ is not meant for another set.
    other = logitcore.Study(one_lead, STATION, LEAD, "I", **period(setup))
    assert drawn[0] == pytest.approx(other.summary()[SKILL].to_numpy())
    assert in_full(study._model.skill) in answer.sentence
    assert ("μ = 0.4 for recommended" in answer.caption) == (mu == "0.4")


def test_importance_marks_the_models_inputs(simulated, setup, model):
    found = ranked(simulated, setup, Tuning())
    assert list(found.groups["in_model"]) == groups_in_use(model, found.groups)
    assert found.skill == model.skill


def test_a_pinned_set_up_is_scored_like_the_model(simulated, setup, model):
    days = two_setups.unseen_scores(simulated, setup, Tuning())[: len(model.held_out.y)]
    assert list(days["score"]) == pytest.approx(model.held_out.scores())


@pytest.mark.slow
def test_the_report_and_the_pages_saved_model(simulated, setup, model):
    chosen = shared_model.chosen(simulated, setup, Tuning())
    assert saved.record(simulated, setup, chosen.model) == saved.record(simulated, setup, model)
    study = logitcore.Study(simulated, STATION, LEAD, **period(setup))
    assert in_full(model.skill) in logitcore.show(study, "report", over="station").to_html()


@pytest.mark.parametrize(
    ("page", "more", "label"),
    [
        ("skill", {"sets": "I", "fit": "paper"}, "by the paper's ridge"),
        ("verify", {"unseen": "split"}, "differs from theirs"),
        ("forecast", {}, "over the usual chance"),
    ],
)
def test_a_skill_that_differs_on_purpose_says_so(page, more, label):
    setup = Setup(STATION, LEAD)
    assert label in re.sub(r"\\", "", text_of(opened(page, setup, **more)))
