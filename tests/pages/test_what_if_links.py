"""What if's two modes, and links to it that are malformed."""

import json

import pytest
from streamlit.testing.v1 import AppTest

from logitcore.errors import InputError
from logitcore.locations import APP
from pages.controls.what_if import pin

VIEW = {"data": "simulated", "station": "Mockford", "period": "six-months", "inputs": "II"}
PIN = ["Mockford", 24, "I", 0.0, False, None, None, "ridge", "loo"]
ODD = [float("nan"), float("inf"), [], [[1]], {"a": 1}, "\ud800"]


def opened(query):
    app = AppTest.from_file(APP, default_timeout=120).switch_page("pages/what-if.py")
    app.query_params.update(VIEW | query)
    app.run()
    assert not app.exception
    return app


def position(app):
    """Where the dials are, or None if there are none."""
    boards = [one for one in app.get("bidi_component") if one.proto.component_name == "dials"]
    return json.loads(boards[0].proto.json)["position"] if boards else None


def pin_with(place, *values):
    return json.dumps([*PIN[:place], *values, *PIN[place + len(values) :]])


def test_the_mode_is_kept_in_the_link():
    app = opened({})
    assert position(app) == {}
    app.button_group(key="choice-mode").set_value("compare").run()
    app.main.button[0].click().run()
    assert position(app) is None and "A is pinned" in app.info[0].value
    link = app.session_state["address"]
    assert position(opened(link)) is None
    assert position(opened(link | {"mode": "day"})) == {}


def test_the_default_day_and_its_dials_outlast_a_change_of_inputs():
    app = opened({"set.forecast.mslp": "990"})
    day = app.date_input(key="choice-day").value
    assert opened({"inputs": "I"}).date_input(key="choice-day").value != day
    app.selectbox(key="choice-inputs").set_value("I").run()
    assert app.session_state["address"]["day"] == str(day) and not app.toast
    assert position(app) == {"forecast.mslp": 990}
    assert "Pressure (no effect)" in app.multiselect(key="choice-dials").options


def test_any_other_text_is_no_pin():
    texts = ["", "x", "5", "null", "{}", "[]", '"123456789"', "[" * 100_000, json.dumps(PIN)[:-9]]
    texts += [pin_with(place, odd) for place in range(len(PIN) + 1) for odd in ODD]
    texts += [pin_with(1, True), pin_with(1, 24.5), pin_with(3, 10**400), pin_with(4, "false")]
    texts += [pin_with(5, "2001-01-01"), pin_with(8, -1), pin_with(9, {"only": "prcp"})]
    for text in texts:
        with pytest.raises(InputError, match="cannot be read"):
            pin.read(text)
    assert json.loads(pin.write(*pin.read(json.dumps(PIN)))) == PIN


@pytest.mark.parametrize(
    "text",
    [
        "",
        pin_with(1, float("inf")),
        pin_with(0, "Nowhere"),
        pin_with(1, 10**30),
        pin_with(2, "nothing:h:plain"),
        pin_with(2, "::"),
        pin_with(5, "9999-12-31", "0001-01-01"),
        pin_with(9, "nothing"),
        pin_with(9, {"only": ["nothing"]}),
    ],
)
def test_a_pin_that_cannot_be_used_is_explained_and_the_dials_still_work(text):
    app = opened({"pin": text})
    assert "pinned set-up" in app.warning[0].value.replace("\\", "") and position(app) == {}


@pytest.mark.parametrize("text", ["", "nan", "-inf", "1e999", "1e300", "-1", "[1]", "2001-02-30"])
def test_each_malformed_value_is_reset_with_a_notice(text):
    names = ["mode", "day", "move", "effect", "set.spread", "set.date", "set.level.prcp", "set.x"]
    app = opened(dict.fromkeys(names, text) | {"inputs": "summary"})
    told = [toast.value.replace("\\", "").split()[0] for toast in app.toast]
    assert sorted(told) == sorted(names) and position(app) == {}


def test_a_negative_spread_is_refused_and_the_other_dials_are_kept():
    app = opened({"set.spread": "-2", "set.level.prcp": "3"})
    assert "cannot be negative" in app.toast[0].value and position(app) == {"level.prcp": 3}


@pytest.mark.parametrize(("day", "size"), [("0001-01-01", "0"), ("9999-12-31", "1e15")])
def test_the_extremes_open(day, size):
    dials = {"set.date": day, "set.spread": size, "set.level.prcp": size, "set.level.mslp": size}
    app = opened({"day": day, "inputs": "summary"} | dials)
    assert len(position(app)) == 4 and any("The nearest is" in one.value for one in app.caption)
