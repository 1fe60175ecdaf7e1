from functools import partial

import pandas as pd
import pytest
from playwright.sync_api import expect

FRANKFURT = "data=airports&station=Frankfurt"


def test_importance(server, visit, real_data):
    tab = visit(f"{server}/importance?{FRANKFURT}&inputs=summary")
    tab.shows("points of skill")
    tab.shows("Which few inputs are enough?")
    tab.shows("The single run can be dropped")
    tab.shows("The other inputs cannot replace “Rain, ensemble mean”")
    expect(tab.page.locator(".table-chart")).to_have_count(4)
    expect(tab.page.locator(".js-plotly-plot")).to_have_count(0)
    first, _, change, detail = map(partial(numbers, tab), range(4))
    points = "Contribution, points of skill"
    assert list(change[change["Lead time"] == "48 h"][points].dropna()) == list(first[points])
    assert detail.set_index("Group")["Drops out at μ"]["Season"] == pytest.approx(1.84, abs=0.01)

    tab.press("Station", "radio").shows("Rain clearly gives the most at every station.")
    assert tab.query["over"] == "station"
    tab.choose("Period", "months")
    tab.shows("cannot tell")
    tab.type("Rain, mm", "12")
    tab.shows("splitting the skill needs at least")


def numbers(tab, chart):
    return pd.read_csv(tab.save(tab.page.locator(".pic-tools").nth(chart), "CSV"))


def test_verify(server, visit, real_data):
    tab = visit(f"{server}/verify?{FRANKFURT}&inputs=root")
    tab.shows("On 1,809 days the model scores")
    tab.shows("Why ∞?")
    tab.page.get_by_text("How to read this").nth(1).click()
    tab.shows("Chance alone adds about")
    tab.choose("Inputs", "summary")
    tab.shows("No: some of them are too high or too low")
    tab.choose("Inputs", "root")
    tab.page.get_by_role("radio", name="From a date").click()
    tab.shows("On 905 test days the model scores")
    tab.page.get_by_role("radio", name="Brier").click()
    tab.lacks("Why ∞?")
    tab.page.get_by_role("radio", name="Leave one out").click()
    tab.choose("Forecast to inspect", "Raw ensemble")
    tab.type("Rain, mm", "30")
    tab.shows("this is mostly luck")


@pytest.mark.parametrize("path", ["", "skill", "importance", "verify", "what-if"])
def test_one_lead_and_many_variables(server, visit, real_data, path):
    tab = visit(f"{server}/{path}?data=axams&inputs=mix&variables=tppow,msl&mu=2")
    expect(tab.page.locator(".js-plotly-plot, .lc-light, .table-chart").first).to_be_visible()
    tab.has_no_warning()
