"""The ready views: each draws, stays in the link, and opens its set-up on a full page."""

import re

from playwright.sync_api import expect

VIEWS = {
    "lasso": ("Six-month lasso", "AIC is lowest at μ"),
    "ensemble": ("Ensemble takes over", "It has no run and ensemble of pressure."),
    "over-fitting": ("Over-fitting", "that is over-fitting"),
    "sets": ("Sets I to IV", "Against climatology, better at 24 to 120 h"),
    "pressure": ("Pressure parabola", "of sea-level pressure, so this view uses simulated data"),
}


def test_each_view_draws_and_opens_on_its_page(server, visit, airports):
    tab = visit(f"{server}/paper?data=airports&station=Frankfurt&view=sets&months=1,2", width=1024)
    last_in_menu = tab.page.get_by_role("link", name="Data", exact=True)
    expect(last_in_menu.get_by_text("Data")).to_be_in_viewport(ratio=0.99)
    for name, (title, finding) in VIEWS.items():
        tab.press(title, role="radio")
        tab.shows(finding)
        assert tab.query["view"] == name
        chart = tab.page.locator("[data-testid=stPlotlyChart], .lc-still")
        expect(chart).to_be_in_viewport(ratio=0.5)
        simulated = tab.page.get_by_test_id("stMain").get_by_text("Simulated data", exact=True)
        expect(simulated).to_have_count(int(name == "pressure"))
        tab.fits_the_width()

    tab.press("Six-month lasso", role="radio")
    kept = re.search(r"with (\d+) of 7 left", tab.page.get_by_test_id("stMain").inner_text())[1]
    tab.press("Drag the bound on Explore")
    expect(tab.live("count")).to_have_text(kept)
    assert (tab.query["period"], tab.query.get("months")) == ("six-months", None)

    tab.go("Paper").press("Pressure parabola", role="radio")
    peak = re.search(
        r"probability peaks at \d+ hPa", tab.page.get_by_test_id("stMain").inner_text()
    )[0]
    tab.press("Move the pressure on What if")
    tab.shows(peak)
    assert (tab.query["data"], tab.query.get("period")) == ("simulated", None)
