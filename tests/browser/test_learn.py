import re

import pytest
from playwright.sync_api import expect


def downloaded(tab, visit, folder):
    copy = visit(tab.download("Download for a class", folder / "class.html").as_uri())
    copy.page.context.set_offline(True)
    copy.page.reload()
    return copy


def test_step_4_drags_in_the_app_and_in_the_file(server, visit, real_data, tmp_path):
    app = visit(f"{server}/learn?data=airports&station=Frankfurt&step=4")
    for tab in (downloaded(app, visit, tmp_path), app):
        tab.page.get_by_test_id("mu-slider").scroll_into_view_if_needed()
        tab.hold(0.98)
        expect(tab.live("place")).to_have_text("On an edge: both are in.")
        loose, sent = tab.pictures(), len(tab.sent)
        tab.hold(0.15)
        expect(tab.live("place")).to_have_text("In a corner: one is zero.")
        assert "0" in [tab.live(f"lasso.{j}").inner_text() for j in (0, 1)]
        assert "0" not in [tab.live(f"ridge.{j}").inner_text() for j in (0, 1)]
        assert [a != b for a, b in zip(loose, tab.pictures(), strict=True)] == [True] * 3
        assert len(tab.sent) == sent
        tab.page.mouse.up()
        tab.shows("ECMWF")


def test_explore_drags_in_its_file(server, visit, tmp_path):
    tab = downloaded(visit(f"{server}/?data=simulated&mu=3"), visit, tmp_path)
    tab.shows("Simulated data")
    expect(tab.live("position")).to_have_text("3")
    leads = tab.page.locator("figure[style*=skill-lead] .lc-dots").last.get_attribute("d")
    assert leads.count("M") == 10
    tab.hold(0)
    expect(tab.live("count")).to_have_text("0")


@pytest.mark.parametrize("data", ["simulated", "axams"])
def test_every_step_by_keyboard_on_a_tablet(server, visit, real_data, data):
    tab = visit(f"{server}/learn?data={data}", width=768)
    for step in range(1, 8):
        before = tab.page.locator(".lc-sentence").inner_text()
        tab.page.locator(".lc-rail input").first.press(
            "ArrowLeft" if step in (4, 6) else "ArrowRight"
        )
        expect(tab.page.locator(".lc-sentence")).not_to_have_text(before)
        assert tab.page.get_by_test_id("stMain").evaluate("m => m.scrollWidth <= m.clientWidth")
        if step < 7:
            tab.page.get_by_role("button", name="Next").press("Enter")
            expect(tab.page).to_have_url(re.compile(f"step={step + 1}"))
            tab.settle()
