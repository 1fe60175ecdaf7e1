import re
from functools import partial
from http.server import SimpleHTTPRequestHandler

import numpy as np
import pytest
from playwright.sync_api import expect

from logitcore.inputs.periods import six_months
from logitcore.inputs.setup import Event, Setup
from logitcore.models.model import Model
from logitcore.validation.curve import validation_curve
from tests.browser.tab import skill_series
from tests.stand_ins import loopback

PAGES = {
    "skill": "Skill",
    "importance": "Importance",
    "verify": "Verify",
    "what-if": "What if",
    "forecast": "Forecast",
    "learn": "Learn",
    "paper": "Paper",
    "data": "Data",
}


def headline(skill):
    value, low, high = (round(100 * share) for share in skill)
    return f"{value} % better than always forecasting the average. 95 % interval {low} to {high} %"


def test_a_drag_is_live_and_choices_survive(server, visit, airports):
    tab = visit(server)
    tab.choose("Station", "Frankfurt")
    tab.type("Rain, mm", "0.1")
    tab.shows("Frankfurt, 48 h")
    tab.hold(1)
    loose, sent = tab.pictures(), len(tab.sent)
    expect(tab.live("count")).to_have_text("10")

    tab.hold(0.2)
    expect(tab.live("count")).to_have_text("1")
    expect(tab.live("status")).to_have_text("interpolated")
    assert len(loose) == 6
    assert all(before != after for before, after in zip(loose, tab.pictures(), strict=True))
    assert len(tab.sent) == sent

    tab.page.mouse.up()
    expect(tab.live("status")).to_have_text("by leave-one-out")
    mu = tab.live("position").inner_text()
    found = validation_curve(airports, Setup("Frankfurt", 48, "recommended", Event(0.1)))
    fit = found.path.at(float(mu))
    assert float(tab.live("lam").inner_text()) == pytest.approx(fit.lam, rel=5e-3)
    tab.shows(headline(found.held_out(fit).skill()))

    tab.go("Skill")
    tab.shows("Frankfurt · rain above 0.1 mm")
    tab.go("Explore")
    for same in (tab, visit(tab.page.url)):
        same.shows("Frankfurt, 48 h · rain above 0.1 mm")
        expect(same.live("position")).to_have_text(mu)


def test_jumps_keys_play_and_ridge(server, visit, simulated):
    tab = visit(f"{server}/?data=simulated")
    tab.shows("Simulated data")
    found = validation_curve(simulated, Setup(simulated.stations[0], 48))
    tab.page.get_by_role("button", name="Best AIC").click()
    expect(tab.page).to_have_url(re.compile("mu=aic"))
    expect(tab.live("count")).to_have_text(f"{found.path.delta[np.argmin(found.path.aic)]:.0f}")

    tab.page.get_by_test_id("mu-slider").press("ArrowLeft")
    expect(tab.page).to_have_url(re.compile(r"mu=\d"))
    assert float(tab.live("position").inner_text()) < found.bound("aic")

    tab.page.get_by_role("button", name="Tighten").click()
    expect(tab.live("count")).to_have_text("0")
    tab.settle()

    tab.page.get_by_role("radio", name="Ridge").click()
    tab.shows("Ridge shrinks")
    tab.hold(0.05)
    expect(tab.live("count")).to_have_text("17")


def test_the_chart_of_leads_holds_exact_fits(server, visit, airports):
    tab = visit(f"{server}/?data=airports&station=London&mu=2.5")
    drawn = tab.download_table("How far ahead")
    curves = [
        validation_curve(airports, Setup("London", lead)) for lead in airports.leads("London")
    ]
    skills = np.array([Model.on(curve, 2.5).skill for curve in curves])
    series = skill_series(drawn)
    assert set(series.index) == {"skill", "95 % interval", "skill at its best μ"}
    best = [Model.on(curve, "auto").skill.value for curve in curves]
    assert series["skill at its best μ"] == pytest.approx(best, abs=0.002)  # others are sketched
    assert series["skill"] == pytest.approx(skills[:, 0])
    assert series["95 % interval"] == pytest.approx(skills[:, 1:].ravel())


def test_six_months_open_on_ten_folds_with_the_interval_said_and_drawn(server, visit, airports):
    tab = visit(f"{server}/?data=airports&station=London&period=six-months&inputs=recommended")
    start, end = six_months(airports, "London")
    found = validation_curve(airports, Setup("London", 48, "recommended", start=start, end=end))
    expect(tab.live("position")).to_have_text(f"{found.auto:.3g}")
    expect(tab.live("status")).to_have_text("by ten folds")
    tab.shows(headline(found.held_out(found.path.at(found.auto)).skill()))
    series = skill_series(tab.download_table("Which bound"))
    six_digits = {"rel": 1e-5, "abs": 1e-12}  # as a scene carries them
    assert series["skill"] == pytest.approx(list(found.table["skill"]), **six_digits)
    assert series["leave-one-out"] == pytest.approx(found.loo_skill, **six_digits)
    assert series["AIC"] == pytest.approx(found.aic_skill, **six_digits)
    around = [*found.table["skill_low"], *found.table["skill_high"][::-1]]
    assert series["95 % interval"] == pytest.approx(around, **six_digits)


def test_a_tight_bound_is_told_from_too_few_inputs_in_the_class_file_too(
    server, visit, airports, tmp_path
):
    app = visit(f"{server}/?data=airports&station=Brussels&inputs=recommended&mu=1.1")
    two = "these 2 inputs would score 48 %: the loss is mostly shrinkage"
    app.shows(two)
    slider = app.page.get_by_test_id("mu-slider").bounding_box()
    app.hold(0.05)
    expect(app.live("refit")).to_contain_text("this input would score 45 %")
    app.hold(0.9)
    expect(app.live("refit")).to_have_text("")
    assert app.page.get_by_test_id("mu-slider").bounding_box() == slider
    app.hold(0.2)
    app.page.mouse.up()
    expect(app.live("status")).to_have_text("by leave-one-out")
    app.settle()
    file = visit(app.download("Download for a class", tmp_path / "explore.html"))
    for tab in (app, file):
        tab.shows(two)
        assert "refitted" in set(tab.download_table("Which bound")["series"])


def test_over_fitting_is_named_where_the_gap_opens(server, visit):
    tab = visit(f"{server}/?data=simulated&inputs=summary&period=six-months&penalty=ridge")
    expect(tab.page.locator(".lc-tag", has_text="over-fitting")).to_be_visible()
    series = set(tab.download_table("Which bound")["series"])
    assert "training days" in series and "refitted" not in series
    tab.hold(0.02)
    expect(tab.live("gap")).not_to_contain_text("over-fitting")
    tab.hold(1)
    expect(tab.live("gap")).to_contain_text("over-fitting")


def test_314_inputs_make_twenty_bars(server, visit):
    tab = visit(f"{server}/?data=simulated&inputs=IV&period=six-months")
    tab.shows("of 314 inputs remain")
    expect(tab.page.locator(".lc-bar-row:not(.lc-bar-head)")).to_have_count(20)


def test_an_impossible_choice_gets_a_sentence(server, visit):
    tab = visit(f"{server}/?data=simulated&threshold=999&station=Atlantis&mu=nan")
    tab.shows("Choose a longer period, or a threshold")
    tab.lacks("fitting…")
    tab.type("Rain, mm", "1")
    expect(tab.live("status")).to_have_text("by leave-one-out")


def test_skill_draws_curves_and_bars(server, visit, real_data):
    tab = visit(f"{server}/skill?data=airports&station=Frankfurt&sets=I,III&fit=paper")
    tab.shows("III forecasts best, with a skill of 38 % (95 % interval")
    expect(tab.page.locator(".lc-still").first.locator('[stroke-width="1.2"]')).to_have_count(20)
    tab.page.get_by_role("radio", name="Previous").click()
    tab.shows("III is clearly better than I (+10.0 %")


@pytest.mark.parametrize("path", PAGES)
def test_any_page_can_be_the_first(new_server, visit, path):
    tab = visit(f"{new_server()}/{path}?data=simulated&inputs=I&sets=I&period=six-months")
    expect(tab.page).to_have_title(f"{PAGES[path]} · logitcore")
    links = tab.page.get_by_test_id("stTopNavLink")
    expect(links).to_have_text(["Explore", *PAGES.values()], use_inner_text=True)
    expect(tab.page.get_by_role("dialog")).to_have_count(0)


def test_one_button_gets_the_real_data(new_server, visit, real_data, tmp_path):
    handler = partial(SimpleHTTPRequestHandler, directory=real_data)
    with loopback.serving(handler) as mirror:
        address = new_server(
            LOGITCORE_DATA="",
            LOGITCORE_CACHE=str(tmp_path),
            LOGITCORE_DOWNLOAD_URL=mirror.url,
        )
        tab = visit(address)
        tab.shows("Simulated data")
        assert not list(tmp_path.rglob("*.csv"))
        tab.page.get_by_role("button", name="Get real forecasts").first.click()
        tab.shows("Brussels, 48 h")
