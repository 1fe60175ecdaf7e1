"""What is knocked out, whose data a link shows, and words that suit a plain table."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from streamlit.testing.v1 import AppTest

from logitcore.archives.files import Mapping
from logitcore.locations import APP

WEATHER = re.compile(r"\bdays\b|\b0 h\b|climatolog|station|period|threshold|lead time", re.I)


@pytest.fixture(autouse=True)
def plain_table(tmp_path, monkeypatch):
    random = np.random.default_rng(0)
    frame = pd.DataFrame(random.normal(size=(200, 3)), columns=["a,b", "50% wet", "c"])
    frame["outcome"] = (frame["c"] + random.normal(size=200) > 0).astype(int)
    frame.to_csv(tmp_path / "plain.csv", index=False)
    opening = {"names": [str(tmp_path / "plain.csv")], "mapping": Mapping().to_json()}
    monkeypatch.setenv("LOGITCORE_OPEN", json.dumps(opening))


def opened(page, **query):
    app = AppTest.from_file(APP, default_timeout=120).switch_page(f"pages/{page}.py")
    app.query_params.update(query)
    app.run()
    assert not app.exception
    return app


def words(app):
    texts = [one.value for kind in ("markdown", "caption", "warning") for one in app.get(kind)]
    examples = [one.value for box in app.expander for one in box.caption]  # these are of weather
    texts = [text for text in texts if text not in examples]
    return " ".join([*texts, *(one.label for one in [*app.selectbox, *app.number_input])])


@pytest.mark.parametrize("page", ["skill", "importance", "verify", "data"])
def test_a_plain_table_is_told_nothing_of_weather(page):
    app = opened(page, inputs="recommended")
    assert "outcome = 1" in words(app) and WEATHER.findall(words(app)) == []
    assert [box.label for box in app.sidebar.selectbox] == ["Data", "Event", "Inputs"]


def test_a_link_leaves_odd_names_out_and_each_comes_back():
    app = opened("verify", inputs="all", without="a%2Cb,50%25 wet,nonsense")
    assert "nonsense" in app.toast[0].value
    assert "without 50% wet; a,b" in words(app) and "of 1 input" in words(app)
    assert [button.label for button in app.sidebar.button] == ["a,b", "50% wet", "Bring all back"]
    app.sidebar.button[1].click().run()
    assert "of 2 inputs" in words(app) and app.session_state["choices"]["without"] == "a%2Cb"


def test_with_every_input_out_there_is_a_way_back():
    app = opened("importance", inputs="all", without="a%2Cb,50%25 wet,c")
    assert "Bring one back" in app.warning[0].value
    app.sidebar.button[-1].click().run()
    assert not app.warning and "without" not in app.query_params


def test_a_pick_undoes_its_own_knock_outs_and_has_a_way_back():
    app = opened("verify", inputs="all", without="a%2Cb,c", mu="0.1")
    app.sidebar.multiselect(key="picker").set_value(["a,b"]).run()
    chosen = app.session_state["choices"]
    assert (chosen["only"], chosen["without"]) == ("a%2Cb", "c") and "mu" not in chosen
    assert "only a,b" in words(app) and "of 1 input" in words(app)
    app.sidebar.button[0].click().run()
    assert "only" not in app.query_params and "of 2 inputs" in words(app)


def test_what_a_link_cannot_pick_or_choose_is_said():
    app = opened("verify", only="c,nonsense", months="1")
    assert ["months" in app.toast[0].value, "nonsense" in app.toast[1].value] == [True, True]
    assert "only c" in words(app) and "of 1 input" in words(app)


@pytest.mark.parametrize(
    ("more", "told"),
    [
        ([], "trained on all days"),
        (["t2m"], "without Temperature"),
        (["t2m", {"only": ["prcp"], "months": [1, 2, 12]}], "only Rain · without .* on Dec–Feb"),
    ],
)
def test_a_pin_opens_with_all_its_choices(more, told):
    pin = json.dumps(["Fablehaven", 48, "II", 0.0, False, None, None, "lasso", "auto", *more])
    query = {"data": "simulated", "station": "Fablehaven", "inputs": "I", "months": "1,2,12"}
    app = opened("what-if", pin=pin, **query)
    assert re.search(rf"\*\*A:\*\* [^\n]*{told}", words(app)) and not app.warning


def test_the_season_alone_is_a_model():
    app = opened("what-if", data="simulated", only="season", months="6,7,8", day="2002-01-05")
    assert "only Season" in words(app) and "learned from Jun–Aug only" in app.warning[0].value


def test_a_link_keeps_its_words_and_the_picker_shows_what_they_name():
    app = opened("verify", data="simulated", inputs="II", only="mslp_h", months="1")
    assert app.sidebar.multiselect(key="picker").value == ["mslp_h:plain", "mslp_h_sq"]
    app.sidebar.multiselect(key="month-list").set_value([1, 12, 2]).run()
    chosen = app.session_state["choices"]
    assert (chosen["only"], chosen["months"]) == ("mslp_h", "1,2,12") and "Dec–Feb" in words(app)


def test_the_sidebar_offers_only_the_references_and_sets_that_the_data_has(tmp_path, monkeypatch):
    random = np.random.default_rng(0)
    run = random.gamma(1, 2, 400).round(1)
    table = {"date": pd.date_range("2020-01-01", periods=400), "prcp_h": run}
    obs = np.maximum(run + random.normal(-1.5, 1.5, 400), 0).round(1)
    pd.DataFrame(table | {"obs": obs}).to_csv(tmp_path / "run.csv", index=False)
    opening = {"names": [str(tmp_path / "run.csv")], "mapping": Mapping().to_json()}
    monkeypatch.setenv("LOGITCORE_OPEN", json.dumps(opening))
    app = opened("data", inputs="recommended", reference="raw_ensemble")
    assert "reference = raw" in app.toast[0].value
    references = app.sidebar.selectbox(key="choice-reference").options
    assert references == ["Climatology", "Seasonal climatology", "The run alone, calibrated"]
    assert "ensemble" not in " ".join(app.sidebar.selectbox(key="choice-inputs").options)
    assert opened("data", inputs="III").session_state["choice-inputs"] == "III"  # a released link
