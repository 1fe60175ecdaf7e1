"""A view's document, as a file and in a notebook's cell."""

from xml.etree import ElementTree

import pandas as pd
import pytest
from playwright.sync_api import expect

from logitcore.drawing import document
from tests.sample_view import ODD, markup, plot, scene, still, view

INK = {"light": "rgb(49, 51, 63)", "dark": "rgb(250, 250, 250)"}


@pytest.fixture
def opened(visit, tmp_path):
    def open_text(text, **screen):
        (tmp_path / "view.html").write_text(text, encoding="utf-8")
        return visit(tmp_path / "view.html", **screen)

    return open_text


def test_every_kind_of_figure_is_drawn_on_a_phone_in_both_themes(opened):
    page = opened(view(scene(), still(), plot(), markup()).to_html(), phone=True).page
    expect(page.locator(".lc-sentence")).to_have_text(f"{ODD}: 9 and 27.")
    expect(page.locator(".lc-still .lc-line")).to_be_visible()
    expect(page.locator(".own")).to_have_css("color", "rgb(0, 128, 128)")
    expect(page.locator(".ytitle")).to_have_text(ODD)
    expect(page.locator("#odd")).to_have_count(0)
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    for theme, ink in INK.items():
        page.emulate_media(color_scheme=theme)
        expect(page.locator(".xtitle")).to_have_css("fill", ink)


def test_a_hidden_figure_is_drawn_when_it_is_shown(opened):
    body = f"<div id='later' hidden>{document.figure_html(scene())}</div>"
    page = opened(document.page("Later", body)).page
    page.evaluate("document.getElementById('later').hidden = false")
    expect(page.locator(".lc-line")).to_be_visible()
    assert page.locator(".lc-line").bounding_box()["width"] > 1000


def test_a_cell_follows_its_content_and_its_notebooks_theme(opened):
    page = opened(f"<!doctype html><body>{view(scene(), plot())._repr_html_()}").page
    frame, inside = page.locator("iframe"), page.frame_locator("iframe")
    expect(inside.locator(".xtitle")).to_have_css("fill", INK["light"])
    expect(page.get_by_text("trust the notebook")).to_be_hidden()
    expect(inside.get_by_role("link").first).to_have_attribute("target", "_blank")
    # As in a file: the chart takes its height from the window, not from the frame.
    assert inside.locator(".lc-panels").bounding_box()["height"] == pytest.approx(768 - 465, abs=1)
    inside.locator("summary").first.click()
    height = inside.locator("body").evaluate("body => body.offsetHeight")
    expect(frame).to_have_css("height", f"{height}px")

    page.evaluate("document.body.style = 'color: #eee; background: #111'")
    expect(inside.locator(".xtitle")).to_have_css("fill", INK["dark"])
    expect(inside.locator("html")).to_have_css("background-color", "rgb(17, 17, 17)")

    inside.get_by_role("button", name="Enlarge").first.click()
    expect(frame).to_have_css("height", "768px")
    assert frame.bounding_box() == {"x": 0, "y": 0, "width": 1366, "height": 768}
    page.keyboard.press("Escape")
    expect(frame).to_have_css("height", f"{height}px")


def test_every_chart_saves_its_table_and_a_picture_with_its_caption(opened):
    page = opened(view(scene(), still(), plot(), markup()).to_html()).page

    def saved(number, kind):
        page.get_by_test_id("save-chart").nth(number - 1).click()
        with page.expect_download() as started:
            page.get_by_role("menuitem", name=kind).click()
        return started.value.path()

    for number in range(1, 5):
        picture = "".join(ElementTree.parse(saved(number, "SVG")).getroot().itertext())
        assert f"Caption {number} {ODD}." in picture
    assert pd.read_csv(saved(3, "CSV"))[ODD].tolist() == [side**2 for side in range(11)]
    assert saved(3, "PNG").read_bytes().startswith(b"\x89PNG")
