"""The frame around every page: on a phone, and with a link to someone's own data."""

import subprocess
import sys

import pytest
from playwright.sync_api import expect

from logitcore.locations import DATA

SHORT = "data=simulated&inputs=I&period=six-months"


@pytest.mark.parametrize("page", ["skill", "importance", "verify", "data"])
def test_a_phone_gets_whole_width_charts_and_a_closed_sidebar(server, visit, page):
    tab = visit(f"{server}/{page}?{SHORT}&sets=I", width=390)
    expect(tab.page.get_by_test_id("stSidebarNav")).not_to_be_in_viewport()
    drawn = tab.page.locator("[data-testid=stPlotlyChart], [role=table], .lc-still")
    expect(drawn.first).to_be_visible()
    assert min(drawn.evaluate_all("all => all.map(one => one.clientWidth)")) > 340
    tab.fits_the_width()
    if page == "importance":
        tab.shows("1 (μ = 0)")
        expect(tab.page.get_by_role("columnheader", name="240 h")).to_be_visible()
        shaded = tab.page.locator(".table-chart:has(.shade)")
        assert shaded.evaluate("t => t.scrollWidth <= t.clientWidth")


def test_a_phone_reaches_the_other_pages(server, visit):
    tab = visit(f"{server}/data?{SHORT}", width=390)
    tab.page.get_by_test_id("stExpandSidebarButton").click()
    tab.go("Verify")
    tab.shows("Do the probabilities mean what they say?")
    expect(tab.page.get_by_test_id("stSidebarNav")).not_to_be_in_viewport()


def test_anothers_link_says_whose_data_is_shown(server, visit):
    tabs = [visit(f"{server}/data?{SHORT}") for _ in range(2)]
    for tab in tabs:
        tab.page.get_by_text("A template and examples").click()
        tab.press("Try it with")
        tab.shows("Now loaded: wide")
    links, reader = [tab.page.url for tab in tabs], tabs[1]
    notice = reader.page.get_by_text("You are seeing your own data")
    for link, count in zip(links[::-1], (0, 1), strict=True):
        reader.page.goto(link)
        reader.shows("Now loaded: wide")
        expect(notice).to_have_count(count)
    reader.press("OK")
    expect(notice).to_have_count(0)


def test_a_phone_is_told_why_a_link_shows_other_data(server, visit):
    tab = visit(f"{server}/learn?data=own&of=abcdef", width=390)
    notice = tab.page.get_by_text("someone's own data")
    expect(notice).to_be_in_viewport(ratio=1)
    tab.press("OK")
    expect(notice).to_have_count(0)


@pytest.mark.parametrize(
    ("page", "link"),
    [
        ("paper?view=lasso&data=axams&threshold=5&sets=all", "Drag the bound on Explore"),
        ("forecast?data=airports&inputs=I&lead=120&without=season", "in What if"),
    ],
)
def test_back_undoes_a_link_to_another_page_in_one_press(server, visit, real_data, page, link):
    tab = visit(f"{server}/{page}")
    before, sidebar = tab.page.url, tab.page.get_by_test_id("stSidebarUserContent")
    shown = sidebar.inner_text()
    tab.press(link)
    after = tab.page.url
    assert sidebar.inner_text() != shown
    with tab.expect_run():
        tab.page.go_back()
    assert (tab.page.url, sidebar.inner_text()) == (before, shown)
    with tab.expect_run():
        tab.page.go_forward()
    assert tab.page.url == after


def test_an_address_holds_no_other_pages_choices_and_back_takes_one_step(server, visit):
    tab = visit(f"{server}/learn?{SHORT}&step=2&task=save")
    assert "task" not in tab.query
    tab.go("Data").shows("The model is for")
    assert (tab.query["task"], tab.query.get("step")) == ("save", None)
    tab.choose("Lead time", "24 h")
    for page, step in (("data", None), ("learn", "2")):
        with tab.expect_run():
            tab.page.go_back()
        assert f"/{page}?" in tab.page.url
        assert (tab.query.get("step"), tab.query.get("lead")) == (step, None)


def test_the_python_code_finds_an_uploaded_file_with_quotes_in_its_name(server, visit, tmp_path):
    path = tmp_path / 'the "wet" year\'s 50%.csv'
    path.write_bytes((DATA / "outcomes.csv").read_bytes())
    tab = visit(f"{server}/data").upload(path).go("Verify")
    code = tab.page.get_by_test_id("stCode").text_content()
    run = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (0, "")
    assert "skill" in run.stdout
