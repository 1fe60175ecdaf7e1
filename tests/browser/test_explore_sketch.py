"""Explore's first sketch, on a server whose exact paths wait until the test lets them go."""

import re
import sys

import pytest
from playwright.sync_api import expect

from logitcore.inputs.setup import Setup
from logitcore.locations import APP
from logitcore.validation.curve import validation_curve
from tests.browser.test_explore import headline

GATED = """
import os, time
from streamlit.web.cli import main
from logitcore.validation import curve

def gated(*data, exact=curve.lasso_path):
    while len(data[0].T) > 300 and not os.path.exists(os.environ["GATE"]):
        time.sleep(0.02)
    return exact(*data)

curve.lasso_path = gated
main()
"""


@pytest.fixture(scope="module")
def exact(simulated):
    return validation_curve(simulated, Setup(simulated.stations[0], 48, "IV"))


@pytest.fixture
def gate(tmp_path):
    return tmp_path / "gate"


@pytest.fixture
def tab(new_server, visit, gate):
    server = new_server((sys.executable, "-c", GATED, "run", APP), GATE=str(gate))
    tab = visit(f"{server}/?data=simulated&inputs=I")
    tab.page.get_by_role("combobox", name="Inputs").click()
    tab.page.get_by_role("option", name="IV").first.click()
    tab.shows("First sketch")
    tab.shows("The order is still rough.")
    return tab


def shows_the_exact_fit(tab, exact, mu):
    expect(tab.live("status")).to_have_text("by leave-one-out")
    expect(tab.live("position")).to_have_text(f"{mu:.3g}")
    tab.shows(headline(exact.held_out(exact.path.at(mu)).skill()))


def test_a_sketch_has_true_numbers_and_gives_way_to_the_recommended_bound(
    tab, gate, exact, simulated
):
    rough = validation_curve(simulated, Setup(simulated.stations[0], 48, "IV"), coarse=True)
    shows_the_exact_fit(tab, exact, rough.auto)
    tab.shows("best so far")
    dots = tab.page.locator("figure[style*=skill-lead] .lc-dots:last-of-type")
    expect(dots).to_have_attribute("d", re.compile(r"^(M[^M]+){10}$"))
    expect(tab.page.locator(".lc-marks i")).to_have_count(0)

    gate.touch()
    tab.settle()
    shows_the_exact_fit(tab, exact, exact.auto)
    for words in ("First sketch", "best so far", "still rough"):
        tab.lacks(words)
    expect(tab.page.locator(".lc-marks i")).to_have_count(314)
    assert "mu" not in tab.query


def test_a_drag_outlasts_the_sketch_and_its_bound_stays(tab, gate, exact):
    tab.hold(0.3)
    gate.touch()
    tab.settle()
    before = tab.live("position").inner_text()
    tab.hold(0.6)
    tab.shows("still rough")
    mu = tab.live("position").inner_text()
    assert float(mu) > float(before)

    tab.page.mouse.up()
    tab.lacks("still rough")
    tab.settle()
    shows_the_exact_fit(tab, exact, float(mu))
    assert tab.query["mu"] == mu


def test_a_bound_that_is_set_on_the_sketch_stays(tab, gate, exact):
    tab.hold(0.5)
    tab.page.mouse.up()
    mu = float(tab.live("position").inner_text())
    shows_the_exact_fit(tab, exact, mu)

    gate.touch()
    tab.lacks("still rough")
    tab.settle()
    shows_the_exact_fit(tab, exact, mu)
