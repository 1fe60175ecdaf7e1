"""`logitcore.show`: what it takes, what it refuses, and what it imports."""

import re
import subprocess
import sys

import pytest

import logitcore
from logitcore import InputError, Study, show
from logitcore.showing import VIEWS


@pytest.fixture(scope="module")
def study(simulated):
    return Study(simulated, "Mockford", 48, "I", end="2001-12-31", mu=0.5)


def test_a_view_shows_the_studys_own_model(study):
    shown = show(study)
    assert f"{100 * study.summary()['skill']:.0f} %" in shown.answers[0].sentence
    assert re.search(r"μ = 0\.5\b", shown.answers[0].sentence)
    assert "<h1>" in shown.to_html() and "<h1>" not in show(study, bare=True).to_html()


@pytest.mark.parametrize("fitter", ["lasso_path", "ridge_path"])
def test_a_path_is_shown_with_its_inputs_names(study, fitter):
    page = show(getattr(logitcore, fitter)(study.X, study.y)).to_html()
    assert 'data-figure="scene"' in page and all(name in page for name in study.X)


def test_what_cannot_be_shown_is_refused_with_the_way_out(study, simulated):
    path = logitcore.lasso_path(study.X, study.y)
    refusals = {
        "got Archive. For an archive, give logitcore.Study": lambda: show(simulated),
        "or the result of lasso_path or ridge_path; got Fit": lambda: show(path.at(mu=0.1)),
        "view must be one of explore, .*; got 'Explore'": lambda: show(study, "Explore"),
        "view must be one of": lambda: show(study, ["skill"]),
        "A path has only the view explore; got 'verify'": lambda: show(path, "verify"),
        "forecast has no option 'days'. Its options are day": lambda: show(
            study, "forecast", days=2
        ),
        "no option 'lead'. .* lead is a choice of the study": lambda: show(study, lead=24),
        "no option 'tuning'": lambda: show(study, tuning=1),
        "bare must be True or False; got 'no'": lambda: show(study, bare="no"),
    }
    for message, call in refusals.items():
        with pytest.raises(InputError, match=message):
            call()


def test_no_view_imports_streamlit_and_the_package_imports_no_view():
    script = f"""
import importlib, sys
import logitcore
assert not {{"numpy", "plotly", "logitcore.answers"}} & set(sys.modules)
logitcore.show
for module in {[*VIEWS.values(), "explore.path_view", "learn.course"]}:
    importlib.import_module("logitcore.answers." + module)
assert not {{"streamlit", "pages", "IPython"}} & set(sys.modules)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
