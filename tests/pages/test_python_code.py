"""Each page's `Python code` runs, and gives the very answers that the page shows."""

import ast
import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from streamlit.testing.v1 import AppTest

import logitcore
from logitcore.archives import loading, stored_places
from logitcore.archives.files import Mapping, write_csv
from logitcore.drawing.live import Scene
from logitcore.expiring_cache import ExpiringCache
from logitcore.locations import APP
from logitcore.studies import cache
from pages.shell import data_source, figures, local_places, user_data
from pages.shell.figures import board, scene

pytestmark = pytest.mark.slow

MOCKFORD = {"data": "simulated", "station": "Mockford", "lead": "72", "inputs": "root"}
LINKS = {
    "dragged": MOCKFORD | {"mu": "0.8371", "without": "t2m", "months": "12,1,2", "threshold": "1"},
    "ridge": MOCKFORD
    | {"penalty": "ridge", "mu": "1.25", "period": "six-months", "inputs": "II", "without": "t2m"},
    "picked": MOCKFORD
    | {"only": "prcp_h,mslp", "side": "below", "threshold": "2", "mu": "aic", "inputs": "II"}
    | {"period": "dates", "start": "2002-01-01", "end": "2002-12-31"},
    "measured": MOCKFORD
    | {"inputs": "II", "reference": "calibrated_run", "score": "brier", "mu": "simplest"}
    | {"groups": '{"Air":["mslp","t2m"]}'},
    "plain table": {"data": "given", "inputs": "recommended", "mu": "0.9"},
}


@pytest.fixture(autouse=True)
def _own_server(monkeypatch, tmp_path):
    monkeypatch.setattr(user_data, "_cache", ExpiringCache(2**30, 100))
    given = {"names": [str(APP.parent / "data/outcomes.csv")], "mapping": Mapping().to_json()}
    monkeypatch.setenv("LOGITCORE_OPEN", json.dumps(given))
    monkeypatch.setattr(local_places, "is_enabled", lambda: False)
    (tmp_path / "outcomes.csv").write_bytes((APP.parent / "data/outcomes.csv").read_bytes())
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def _two_leads(simulated, monkeypatch):
    """Pages fit every lead and station, so here the simulated archive has few."""
    table = simulated.table.query(
        "station == 'Mockford' and lead_h in (24, 72) and date < '2003-07'"
    )
    small = replace(simulated, table=table.reset_index(drop=True))
    monkeypatch.setattr(loading, "simulate", lambda: small)
    data_source.load_public.clear()
    yield
    data_source.load_public.clear()


@pytest.fixture
def shown(monkeypatch):
    """The answers on the page, by question. Of one that is drawn several times, the last."""
    answers = {}
    for module in (figures, scene, board):

        def show(answer, *args, draw=module.show, **options):
            answers[answer.question] = answer
            return draw(answer, *args, **options)

        monkeypatch.setattr(module, "show", show)
    return answers


def opened(page, link, **more):
    app = AppTest.from_file(APP, default_timeout=120).switch_page(f"pages/{page}.py")
    app.session_state["secret"] = "one browser"
    app.query_params.update(link | more)
    assert not app.run().exception
    return app


def assert_reproduces(app, shown, same_words=True):
    """The script uses public names only, and prints every answer, computed anew."""
    (expander,) = (one for one in app.expander if one.label == "Python code")
    script, output = expander.code[0].value, []
    for node in ast.walk(ast.parse(script)):
        assert not isinstance(node, ast.ImportFrom)
        if isinstance(node, ast.Attribute):
            assert not node.attr.startswith("_")
            assert getattr(node.value, "id", "") != "logitcore" or node.attr in logitcore.__all__
    names = {"print": lambda *values, **_: output.extend(values)}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cache, "_finished", ExpiringCache(cache.BUDGET_BYTES, 100))
        exec(script, names)
    made = {answer.question: answer for answer in names["view"].answers}
    assert shown and shown.keys() <= made.keys()
    for question, answer in shown.items():
        table, sentence = made[question].table, made[question].sentence
        assert table.to_string(index=False) in output and sentence in output
        if isinstance(answer.figure, Scene):  # The page feeds it the other leads and refits later.
            table = table[answer.table.columns]
            assert set(answer.sentence.split()) <= set(sentence.split())
        else:
            assert sentence == answer.sentence
        pd.testing.assert_frame_equal(table, answer.table, rtol=1e-5)
        assert answer.caption in output or not same_words


@pytest.mark.parametrize(
    ("page", "name", "options"),
    [
        *(("explore", name, {}) for name in LINKS),
        ("skill", "ridge", {"sets": "I,II", "score": "brier", "against": "previous"}),
        ("skill", "ridge", {"inputs": "I", "without": "mslp", "sets": "I,II"}),
        ("skill", "picked", {"sets": "I", "scale": "difference"}),
        ("skill", "ridge", {"sets": "I", "fit": "paper"}),
        ("skill", "ridge", {"question": "run", "reference": "raw_ensemble"}),
        ("skill", "plain table", {}),
        *((page, "measured", {}) for page in ("skill", "importance", "verify", "what-if")),
        ("importance", "dragged", {"over": "threshold"}),
        ("importance", "ridge", {}),
        ("importance", "plain table", {}),
        ("verify", "dragged", {"unseen": "split", "score": "brier", "inspect": "Raw ensemble"}),
        ("verify", "ridge", {"unseen": "loo"}),
        ("verify", "picked", {}),
        ("verify", "plain table", {"unseen": "folds"}),
        (
            "what-if",
            "dragged",
            {"day": "2002-01-20", "set.level.prcp": "4.5", "set.spread": "2", "move": "ensemble"},
        ),
        ("what-if", "ridge", {"set.level.mslp": "1001", "set.date": "2001-03-03"}),
        ("what-if", "ridge", {"set.forecast.prcp": "4.5", "set.level.mslp": "1001"}),
        ("what-if", "plain table", {"day": "7", "set.level.model_rain": "3"}),
        ("forecast", "ridge", {"week": "2003-06-20"}),
        ("forecast", "ridge", {"threshold": "60"}),
        *(("paper", "ridge", {"view": view}) for view in ("sets", "ensemble", "pressure", "lasso")),
        ("paper", "dragged", {"view": "over-fitting"}),
    ],
)
def test_the_script_gives_every_answer_on_the_page(page, name, options, shown):
    assert_reproduces(opened(page, LINKS[name], **options), shown)


@pytest.mark.parametrize("name", ["ridge", "plain table"])
def test_two_setups(name, shown):
    app = opened("what-if", LINKS[name], mode="compare")
    next(button for button in app.button if button.label.startswith("Pin")).click().run()
    pin = app.session_state["choices"]["pin"]
    app = opened("what-if", LINKS[name], mode="compare", pin=pin, penalty="lasso", mu="0.4")
    assert_reproduces(app, shown)


def test_paper_loads_the_simulator_where_that_stands_in(shown, simulated, monkeypatch):
    monkeypatch.setattr(loading, "simulate", lambda: simulated)
    assert_reproduces(opened("paper", LINKS["plain table"], view="pressure"), shown)


def test_paper_says_that_it_keeps_its_measure_and_its_script_has_no_other(shown):
    groups = json.dumps({"Both": ["prcp", "t2m"]})
    app = opened("paper", MOCKFORD, view="lasso", score="brier", groups=groups)
    assert any("do not apply here" in one.value for one in app.caption)
    assert "brier" not in app.code[-1].value and "groups" not in app.code[-1].value
    assert_reproduces(app, shown)


@pytest.mark.parametrize(("threshold", "has_summary"), [("1", True), ("60", False)])
def test_forecast_prints_no_summary_of_a_stand_in_event(threshold, has_summary):
    app = opened("forecast", LINKS["ridge"], threshold=threshold)
    assert ("study.summary()" in app.code[-1].value) == has_summary
    assert not any("do not apply here" in one.value for one in app.caption)


def test_uploads_load_by_name_with_their_options_and_their_text_stays_text(shown, tmp_path):
    rng, odd = np.random.default_rng(0), "x\"); raise SystemExit('\\ #"
    table = pd.DataFrame(rng.normal(size=(200, 3)).round(2), columns=[odd, "b", "c"])
    table["answer"] = np.where(table["b"] + rng.logistic(size=200) > 0, "it's so", "never")
    table.to_csv(file := tmp_path / "Bob's table.csv", index=False)
    app = opened("data", {"data": "simulated"})
    app.file_uploader[0].set_value([(file.name, file.read_bytes(), "text/csv")]).run()
    upload = app.session_state["own"].uploads["own"]
    upload.use(replace(upload.mapping, columns={"answer": "obs", "c": "ignore"}, event="never"))
    app.run()
    app.file_uploader[0].set_value([("refused.csv", b"nothing", "text/csv")]).run()
    shown.clear()
    app = opened("explore", {"data": "own", "inputs": "recommended", "without": odd})
    assert_reproduces(app, shown)


def test_a_fetched_place_loads_from_the_csv_that_the_page_saves(shown, monkeypatch, tmp_path):
    monkeypatch.setattr(stored_places, "folder", lambda: APP.parent / "tests/stored/places")
    monkeypatch.setattr(local_places, "is_enabled", lambda: True)
    key, place = next(
        item for item in stored_places.list_all().items() if item[1].name == "Testville"
    )
    fetched = stored_places.load(place)
    (tmp_path / f"{fetched.source}.csv").write_text(write_csv(fetched.archive), "utf-8")
    app = opened("explore", {"data": key, "inputs": "recommended", "mu": "1"})
    assert_reproduces(app, shown, same_words=False)  # The file has another credit.
