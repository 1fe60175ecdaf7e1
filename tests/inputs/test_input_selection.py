import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import logitcore
from logitcore.errors import InputError
from logitcore.inputs import input_selection, sets
from logitcore.inputs.cases import select_cases
from logitcore.inputs.setup import Event, Setup
from logitcore.models import saved
from logitcore.studies.saving import fit_place
from logitcore.studies.skill import skill_at
from logitcore.validation.tuning import Tuning

ODD = ["a,b", "50% wet", "x", "x_sq", "x:plain", "ü *"]


@pytest.fixture(scope="module")
def simulated():
    return logitcore.load("simulated").only("Fablehaven", 48)


def table(names, rows=200):
    random = np.random.default_rng(0)
    frame = pd.DataFrame(random.normal(size=(rows, len(names))), columns=names)
    return frame.assign(outcome=(frame[names[0]] + random.normal(size=rows) > 0).astype(int))


def out_of(inputs, words):
    return {item.name for item in input_selection.named(inputs, words)}


@pytest.mark.parametrize("name", ["recommended", "summary", "root", "IV"])
def test_exactly_what_is_clicked_goes_and_comes_back(simulated, name):
    inputs, random = sets.resolve(simulated, name), np.random.default_rng(1)
    groups = [{item.name for item in inputs if item.group == one.group} for one in inputs]
    words, out = (), set()
    for _ in range(40):
        at = random.integers(len(inputs))
        names = groups[at] if random.random() < 0.5 else {inputs[at].name}
        if random.random() < 0.6:
            words, out = input_selection.adding(inputs, words, names), out | names
        else:
            words, out = input_selection.removing(inputs, words, names), out - names
        assert out_of(inputs, words) == out
        assert list(input_selection.labels(simulated, name, words)) == list(words)


def test_a_group_is_one_word_that_holds_in_other_sets(simulated):
    inputs = sets.resolve(simulated, "III")
    members = [item.name for item in inputs if item.product == "e"]
    assert len(members) == 50 and input_selection.adding(inputs, (), members) == ("prcp_e",)
    words = input_selection.adding(sets.resolve(simulated, "recommended"), (), ["prcp_h_cbrt"])
    assert out_of(sets.resolve(simulated, "II"), words) == {"prcp_h", "prcp_h_sq"}


def test_each_odd_column_can_go_alone():
    archive = logitcore.load(table(ODD))
    inputs = sets.resolve(archive, "all")
    assert len(inputs) == len(ODD)
    for item in inputs:
        assert out_of(inputs, input_selection.adding(inputs, (), [item.name])) == {item.name}


def test_leaving_a_column_out_is_like_never_having_it():
    frame = table(["a", "b", "c"])
    frame.loc[:29, "b"] = np.nan
    study = logitcore.Study(logitcore.load(frame), without="b")
    never = logitcore.Study(logitcore.load(frame.drop(columns="b")))
    pd.testing.assert_frame_equal(study.X, never.X)
    pd.testing.assert_frame_equal(study.verify(), never.verify())
    assert any(note.startswith("30 rows are used only because") for note in study.notes)


@pytest.mark.parametrize(
    ("without", "message"),
    [("d", "no input 'd'.*a, b"), (["a", "b"], "Bring one back"), (3, "'3'")],
)
def test_refusals(without, message):
    with pytest.raises(InputError, match=message):
        logitcore.Study(logitcore.load(table(["a", "b"])), without=without)


def test_skill_skips_a_set_with_nothing_left(simulated):
    setup = Setup("Fablehaven", 48, without=("prcp_h",))
    found, notes = skill_at(simulated, setup, ["I", "II"], folds=0)
    assert list(found["inputs"]) == ["II"] and any("Every input of I " in note for note in notes)


def test_a_saved_model_says_what_is_out_and_does_not_need_it(simulated):
    setup = Setup("Fablehaven", 48, "summary", without=("mslp",))
    text = saved.to_json(fit_place(simulated, setup, Tuning("ridge", "loo"))[0].records)
    assert json.loads(text)["models"][0]["without"] == ["mslp"]
    rest = tuple(name for name in simulated.forecasts if not name.startswith("mslp"))
    new = replace(simulated, table=simulated.table[["station", "date", "lead_h", *rest]])
    found, notes = saved.predictions(saved.from_json(text.encode(), "m"), new)
    cases = select_cases(simulated, setup)
    assert "The model was fitted without mslp." in notes
    assert found["probability"].mean() == pytest.approx(cases.y.mean(), abs=1e-4)


def test_a_yes_or_no_outcome_is_named_as_such():
    frame = table(["a"])
    words = frame.assign(outcome=frame["outcome"].map({0: "Down", 1: "Up"}))
    coded, named = logitcore.load(frame), logitcore.load(words)
    assert Event().describe(coded) == "outcome = 1"
    assert Event(0.5, below=True).describe(coded) == "outcome = 0"
    assert Event().describe(named) == "outcome is Up"
    assert Event(3).describe(coded) == "outcome above 3"
