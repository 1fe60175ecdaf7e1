"""Each page's `Python code` runs, and prints the numbers that the page shows."""

import ast
import json
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from streamlit.testing.v1 import AppTest

import logitcore
from logitcore.answers.explore import scene
from logitcore.answers.importance import contributions, ranking, shortlist
from logitcore.answers.paper import figures as paper_figures
from logitcore.archives import loading, stored_places
from logitcore.archives.files import Mapping, write_csv
from logitcore.drawing import charts
from logitcore.drawing.text import percent
from logitcore.expiring_cache import ExpiringCache
from logitcore.locations import APP
from logitcore.words import points, span
from pages.controls.forecast import cards
from pages.shell import data_source, local_places, user_data

pytestmark = pytest.mark.slow

SKILL = ["skill", "skill_low", "skill_high"]
MOCKFORD = {"data": "simulated", "station": "Mockford", "lead": "72", "inputs": "root"}
LINKS = {
    "dragged": MOCKFORD | {"mu": "0.8371", "without": "t2m", "months": "12,1,2", "threshold": "1"},
    "ridge": MOCKFORD
    | {"penalty": "ridge", "mu": "1.25", "period": "six-months", "inputs": "II", "without": "t2m"},
    "picked": MOCKFORD
    | {"only": "prcp_h,mslp", "side": "below", "threshold": "2", "mu": "aic", "inputs": "II"}
    | {"period": "dates", "start": "2002-01-01", "end": "2002-12-31"},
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
def spy(monkeypatch):
    """Lists the arguments, and then the result, of each call of a function that draws."""

    def on(module, name):
        calls, function = [], getattr(module, name)

        def recorded(*args, **options):
            calls.append((*args, result := function(*args, **options)))
            return result

        monkeypatch.setattr(module, name, recorded)
        return calls

    return on


def opened(page, link, **more):
    app = AppTest.from_file(APP, default_timeout=120).switch_page(f"pages/{page}.py")
    app.session_state["secret"] = "one browser"
    app.query_params.update(link | more)
    assert not app.run().exception
    return app


def printed(app):
    """What the page's script prints: its tables as text, and other values as they are."""
    (expander,) = (one for one in app.expander if one.label == "Python code")
    script, output = expander.code[0].value, []
    for node in ast.walk(ast.parse(script)):
        assert not isinstance(node, ast.ImportFrom)
        if isinstance(node, ast.Attribute):
            assert not node.attr.startswith("_")
            assert getattr(node.value, "id", "") != "logitcore" or node.attr in logitcore.__all__
    exec(script, {"print": lambda *values: output.append(values[-1])})
    return output


def series(text):
    return pd.Series({n: float(v) for n, v in (line.rsplit(None, 1) for line in text.split("\n"))})


def column(text, name):
    """The numbers under a heading, which ends where they do."""
    head, *rows = text.split("\n")
    end = re.search(rf" {name}(?= |$)", head).end()
    return [float(row[:end].split()[-1]) for row in rows]


def near(values):
    return pytest.approx(list(values), rel=1e-5, abs=1e-6, nan_ok=True)


def text_of(app):
    return " ".join(one.value for one in [*app.markdown, *app.caption]).replace("\\", "")


def assert_headline(app, summary):
    skill, low, high = series(summary)[SKILL]
    assert points(skill) in text_of(app) and span(low, high) in text_of(app)


def assert_explore(app, drawn):
    summary, *refitted, coefficients = printed(app)
    summary, coefficients, exact = series(summary), series(coefficients), drawn[0][-1]
    assert summary["training_skill"] == pytest.approx(exact.values["training"], abs=1e-6)
    assert [summary["mu"], summary["active"]] == near([exact.at, exact.values["count"]])
    assert list(summary[[*SKILL, "delta"]]) == near(exact.values[n] for n in [*SKILL, "delta"])
    assert list(coefficients) == near(exact.values["coef"]) and coefficients.any()
    return refitted


@pytest.mark.parametrize("name", LINKS)
def test_explore(name, spy):
    drawn = spy(scene, "exact_values")
    relaxed = spy(scene, "refitted_numbers")
    refitted = assert_explore(opened("explore", LINKS[name]), drawn)
    assert refitted == near(curve.skill[curve.step(mu)] for _, curve, mu, _ in relaxed)
    assert bool(refitted) == (name != "ridge")


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("ridge", {"sets": "I,II", "score": "brier", "against": "previous"}),
        ("ridge", {"inputs": "I", "without": "mslp", "sets": "I,II"}),
        ("picked", {"sets": "I"}),
        ("plain table", {}),
    ],
)
def test_skill(name, options, spy):
    drawn = spy(charts, "show")
    (table,) = printed(opened("skill", LINKS[name], **options))
    shown = [call[3] for call in drawn if "gain" in call[3]][-1]
    for heading in ["lead_h", *SKILL, "gain", "delta", "delta_high"]:
        assert column(table, heading) == near(shown[heading])


@pytest.mark.parametrize("name", ["dragged", "ridge", "plain table"])
def test_importance(name, spy):
    split, fewest = spy(contributions, "chart"), spy(shortlist, "show")
    ranked = spy(ranking, "chart")
    app = opened("importance", LINKS[name])
    summary, *tables = printed(app)
    assert_headline(app, summary)
    assert column(tables[0], "contribution") == near(split[-1][1].to_frame()["contribution"])
    assert column(tables[1], "skill") == near(fewest[-1][2].table()["skill"])
    assert column(tables[2], "loss") == near(ranked[-1][1].groups["loss"])


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("dragged", {"unseen": "split", "score": "brier"}),
        ("ridge", {"unseen": "loo"}),
        ("picked", {}),
        ("plain table", {"unseen": "folds"}),
    ],
)
def test_verify(name, options, spy):
    drawn = spy(charts, "show")
    app = opened("verify", LINKS[name], **options)
    summary, table = printed(app)
    assert_headline(app, summary)
    shown = next(call[3] for call in drawn if "worse_by" in call[3])
    assert column(table, "score") == near(shown["score"])


@pytest.mark.parametrize(
    ("name", "options"),
    [
        (
            "dragged",
            {"day": "2002-01-20", "set.level.prcp": "4.5", "set.spread": "2", "move": "ensemble"},
        ),
        ("ridge", {"set.level.mslp": "1001", "set.date": "2001-03-03"}),
        ("plain table", {"day": "7", "set.level.model_rain": "3"}),
    ],
)
def test_what_if(name, options):
    app = opened("what-if", LINKS[name], **options)
    summary, before, after = printed(app)
    assert_headline(app, summary)
    assert before != after and f"from {percent(before)} to {percent(after)}" in text_of(app)


@pytest.mark.parametrize(
    ("name", "options"), [("ridge", {"week": "2003-06-20"}), ("ridge", {"threshold": "60"})]
)
def test_forecast(name, options, spy):
    drawn = spy(cards, "show")
    (table,) = printed(opened("forecast", LINKS[name], **options))
    found = pd.DataFrame({n: column(table, n) for n in ("lead_h", "threshold", "probability")})
    shown = {
        (day.setup.lead, event.threshold): chance.probability
        for _, day, *_ in drawn
        for event, chance in day.chances.items()
    }
    assert found["lead_h"].nunique() == len(drawn) == 2
    for lead, threshold, probability in found.to_numpy():
        assert probability == pytest.approx(shown[lead, threshold], abs=1e-4)


@pytest.mark.parametrize("name", ["ridge", "plain table"])
def test_two_setups(name):
    app = opened("what-if", LINKS[name], mode="compare")
    next(button for button in app.button if button.label.startswith("Pin")).click().run()
    pin = app.session_state["choices"]["pin"]
    app = opened("what-if", LINKS[name], mode="compare", pin=pin, penalty="lasso", mu="0.4")
    found, shown = series(*printed(app)), text_of(app)
    side = "smaller" if found["skill"] > 0 else "larger"
    low, high = sorted(100 * np.sign(found["skill"]) * found[SKILL[1:]])
    assert f"On {found['n']:,.0f} common" in shown
    assert f"{100 * abs(found['skill']):.1f} % {side}" in " ".join(shown.split())
    assert f"{low:.1f} to {high:.1f}".replace("-", "−") in shown
    assert f"{found['other_score']:.3f} for A and {found['score']:.3f} for B" in shown


@pytest.mark.parametrize(
    ("name", "view", "headings"),
    [
        ("ridge", "sets", ["lead_h", *SKILL, "delta", "delta_high"]),
        ("ridge", "ensemble", ["lead_h", "value", "low", "high"]),
        ("ridge", "pressure", ["value", "probability"]),
    ],
)
def test_paper_tables(name, view, headings, spy):
    drawn = spy(charts, "show")
    (table,) = printed(opened("paper", LINKS[name], view=view))
    for heading in headings:
        assert column(table, heading) == near(drawn[-1][3][heading])


def test_paper_loads_the_simulator_where_that_stands_in(spy, simulated, monkeypatch):
    monkeypatch.setattr(loading, "simulate", lambda: simulated)
    drawn = spy(charts, "show")
    (table,) = printed(opened("paper", LINKS["plain table"], view="pressure"))
    assert column(table, "probability") == near(drawn[-1][3]["probability"])


def test_paper_lasso(spy):
    drawn = spy(paper_figures, "lasso")
    recommended, at_aic, coefficients = printed(opened("paper", LINKS["ridge"], view="lasso"))
    curve, found, _ = drawn[-1]
    assert list(series(at_aic)[["mu", "active", *SKILL]]) == near(
        [found.mu, found.kept, *found.skill]
    )
    assert list(series(coefficients)) == near(curve.path.at(mu=found.mu).coef)
    assert [series(recommended)["skill"]] == near([curve.auto_skill])


def test_paper_over_fitting(spy):
    drawn = spy(paper_figures, "over_fitting")
    recommended, loosest = map(series, printed(opened("paper", MOCKFORD, view="over-fitting")))
    found = drawn[-1][1]
    assert list(recommended[SKILL]) == near(found.recommended)
    end = found.table.iloc[-1]
    assert list(loosest[["skill", "training_skill"]]) == near(end[["skill", "train_skill"]])


def test_uploads_load_by_name_with_their_options_and_their_text_stays_text(spy, tmp_path):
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
    drawn = spy(scene, "exact_values")
    assert_explore(
        opened("explore", {"data": "own", "inputs": "recommended", "without": odd}), drawn
    )


def test_a_fetched_place_loads_from_the_csv_that_the_page_saves(spy, monkeypatch, tmp_path):
    monkeypatch.setattr(stored_places, "folder", lambda: APP.parent / "tests/stored/places")
    monkeypatch.setattr(local_places, "is_enabled", lambda: True)
    key, place = next(
        item for item in stored_places.list_all().items() if item[1].name == "Testville"
    )
    fetched = stored_places.load(place)
    (tmp_path / f"{fetched.source}.csv").write_text(write_csv(fetched.archive), "utf-8")
    drawn = spy(scene, "exact_values")
    assert_explore(opened("explore", {"data": key, "inputs": "recommended", "mu": "1"}), drawn)
