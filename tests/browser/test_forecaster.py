import pandas as pd
import pytest
from playwright.sync_api import expect

FRANKFURT = "data=airports&station=Frankfurt"


def test_importance(server, visit, real_data):
    tab = visit(f"{server}/importance?{FRANKFURT}&inputs=summary")
    tab.shows("Clearly needed: “Rain, ensemble mean”")
    tab.shows("Clearly needed: “Rain”")
    tab.shows("at 4 of 4 stations")
    expect(tab.page.locator(".js-plotly-plot")).to_have_count(4)
    table = pd.read_csv(tab.download("CSV")).set_index("group")
    assert table["drop_out_mu"]["Season"] == pytest.approx(1.84, abs=0.01)
    tab.choose("Period", "months")
    tab.shows("so the order may be chance")
    tab.shows("too few days to tell")
    expect(tab.page.get_by_text("the others can stand in")).to_have_count(0)
    tab.type("Rain, mm", "12")
    tab.shows("too few days to rank")


def test_verify(server, visit, real_data):
    tab = visit(f"{server}/verify?{FRANKFURT}&inputs=root")
    tab.shows("On 1,809 days the model scores")
    tab.shows("Why ∞?")
    tab.shows("Chance alone adds about")
    tab.choose("Inputs", "summary")
    tab.shows("No: they are")
    tab.choose("Inputs", "root")
    tab.page.get_by_role("radio", name="From a date").click()
    tab.shows("On 905 days the model scores")
    tab.page.get_by_role("radio", name="Brier").click()
    expect(tab.page.get_by_text("Why ∞?")).to_have_count(0)
    tab.page.get_by_role("radio", name="Leave one out").click()
    tab.choose("Forecast to inspect", "Raw ensemble")
    tab.type("Rain, mm", "30")
    tab.shows("this is mostly luck")


def test_what_if(server, visit, airports):
    tab = visit(f"{server}/what-if?{FRANKFURT}&inputs=root")
    issued, changed, happened = (tab.page.get_by_test_id("stMetricValue").nth(i) for i in range(3))
    expect(changed).to_have_text("50 %")
    tab.page.get_by_role("slider", name="Rain, mm").press("End")
    expect(changed).to_have_text("> 99 %")
    expect(issued).to_have_text("50 %")
    tab.shows("Outside the range of the training data")
    expect(visit(tab.page.url).page.get_by_test_id("stMetricValue").nth(1)).to_have_text("> 99 %")

    tab.press("Undo changes")
    slider = tab.page.get_by_role("slider", name="Rain, mm")
    level = float(slider.input_value())
    tab.type("Change by", "2")
    assert float(slider.input_value()) == pytest.approx(level + 2, abs=0.11)

    tab.page.get_by_role("button", name="Wettest").click()
    expect(happened).to_have_text(f"{airports.rows('Frankfurt', 48)['obs'].max():.3g} mm: yes")
    tab.press("Compare two set-ups", "link")
    expect(tab.page.get_by_role("button", name="Pin this set-up as A")).to_be_in_viewport()
    tab.page.get_by_role("button", name="Pin this set-up as A").click()
    tab.settle().choose("Inputs", "I: one run")
    tab.shows("A is better. On 1,809 common days")


@pytest.mark.parametrize("path", ["", "skill", "importance", "verify", "what-if"])
def test_one_lead_and_many_variables(server, visit, real_data, path):
    tab = visit(f"{server}/{path}?data=axams&inputs=mix&variables=tppow,msl&mu=2")
    expect(tab.page.locator(".js-plotly-plot, .lc-light").first).to_be_visible()
    expect(tab.page.get_by_test_id("stAlertContentWarning")).to_have_count(0)
