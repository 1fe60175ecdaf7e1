import pytest
from playwright.sync_api import expect

FRANKFURT = "data=airports&station=Frankfurt"


def test_importance(server, visit, real_data):
    tab = visit(f"{server}/importance?{FRANKFURT}&inputs=summary")
    tab.shows("Clearly needed: “Rain, ensemble mean”")
    tab.shows("Clearly needed: “Rain”")
    tab.shows("at 4 of 4 stations")
    expect(tab.page.locator(".ledger, .js-plotly-plot")).to_have_count(4)
    table = tab.download_table("CSV").set_index("group")
    assert table["drop_out_mu"]["Season"] == pytest.approx(1.84, abs=0.01)
    tab.choose("Period", "months")
    tab.shows("so the order may be chance")
    tab.shows("too few days to tell")
    expect(tab.page.get_by_text("the others can stand in").filter(visible=True)).to_have_count(0)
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
    tab.lacks("Why ∞?")
    tab.page.get_by_role("radio", name="Leave one out").click()
    tab.choose("Forecast to inspect", "Raw ensemble")
    tab.type("Rain, mm", "30")
    tab.shows("this is mostly luck")


@pytest.mark.parametrize("path", ["", "skill", "importance", "verify", "what-if"])
def test_one_lead_and_many_variables(server, visit, real_data, path):
    tab = visit(f"{server}/{path}?data=axams&inputs=mix&variables=tppow,msl&mu=2")
    expect(tab.page.locator(".js-plotly-plot, .lc-light, .ledger").first).to_be_visible()
    tab.has_no_warning()
