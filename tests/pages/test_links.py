"""Which inputs an address opens on."""

from urllib.parse import parse_qsl

import pytest
from streamlit.testing.v1 import AppTest

from logitcore.locations import APP

SHORT = "data=simulated&period=six-months"


def opened(page, query=""):
    app = AppTest.from_file(APP, default_timeout=120).switch_page(f"pages/{page}.py")
    app.query_params.update(parse_qsl(query))
    app.run()
    assert not app.exception and not app.toast
    return app


def named(app, name):
    value = app.query_params[name]
    return value if isinstance(value, str) else value[0]


@pytest.mark.parametrize(
    ("query", "inputs"),
    [("", "recommended"), (SHORT, "summary"), ("lead=24", "summary"), ("inputs=I", "I")],
)
def test_the_address_comes_to_name_its_inputs(query, inputs):
    app = opened("data", query)
    assert app.session_state["choice-inputs"] == named(app, "inputs") == inputs


def test_other_data_opens_on_recommended(real_data):
    app = opened("data", "data=axams")
    assert named(app, "inputs") == "all"
    app.selectbox(key="choice-data").set_value("simulated").run()
    assert named(app, "inputs") == "recommended"


@pytest.mark.parametrize(
    ("inputs", "sets"), [("", "I II III IV"), ("&inputs=recommended", "I II III recommended")]
)
def test_skill_keeps_its_sets_from_run_to_run(inputs, sets):
    # No day has so much rain, so nothing is fitted.
    app = opened("skill", f"{SHORT}&threshold=900{inputs}")
    assert app.session_state["choice-sets"] == sets.split()
    assert app.run().session_state["choice-sets"] == sets.split()


@pytest.mark.parametrize(
    ("view", "key", "value"), [("lasso", "mu", "aic"), ("pressure", "effect", "mslp")]
)
def test_a_ready_view_takes_the_simulator_along_where_it_stands_in(real_data, view, key, value):
    app = opened("paper", f"data=axams&view={view}&threshold=5")
    assert "so this view uses simulated data" in app.info[0].value
    app.main.button[0].click().run()
    assert not app.exception
    link = app.session_state["choices"]
    assert (link["data"], link[key], link.get("threshold")) == ("simulated", value, None)
