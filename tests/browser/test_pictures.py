"""Saving each kind of chart as a picture, and enlarging it."""

import re
import xml.etree.ElementTree as ET

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import expect

from logitcore.drawing import document, pictures
from logitcore.drawing.live import (
    POSITION,
    Axis,
    Chart,
    Column,
    Control,
    Dots,
    Line,
    Now,
    Scene,
    Table,
)
from logitcore.tables import to_csv

SVG = "{http://www.w3.org/2000/svg}"
SIMULATED = "data=simulated&station=Mockford"


def saved(tab, chart, suffix):
    with tab.page.expect_download() as started:
        tab.save(chart, suffix.upper())
    assert started.value.suggested_filename.endswith(f".{suffix}")
    return started.value.path()


def words(svg):
    return " ".join("".join(text.itertext()) for text in svg.iter(f"{SVG}text"))


def slide(tab, chart):
    """The chart's SVG, once both of its files have proved fit for a slide."""
    svg = ET.parse(saved(tab, chart, "svg")).getroot()
    tags = {node.tag.removeprefix(SVG) for node in svg.iter()}
    assert not tags & {"foreignObject", "style", "script", "image"}
    assert not any({"class", "style"} & set(node.attrib) for node in svg.iter())
    for text in svg.iter(f"{SVG}text"):  # No text keeps a dark theme's white.
        assert min(bytes.fromhex(text.get("fill")[1:])) < 200, ET.tostring(text)
    with Image.open(saved(tab, chart, "png")) as png:
        assert png.size == (3 * int(svg.get("width")), 3 * int(svg.get("height")))
        pixels = np.asarray(png.convert("RGBA"))[::3, ::3].astype(int)
    assert (pixels[..., 3] == 255).all()
    assert (pixels == 255).all(axis=-1).mean() > 0.5
    assert (np.ptp(pixels[..., :3], axis=-1) > 60).sum() > 100  # the data, in colour
    return svg


@pytest.fixture
def in_the_dark(server, visit):
    def opened(view):
        tab = visit("about:blank")
        tab.page.emulate_media(color_scheme="dark")
        return tab.open(f"{server}/{view}")

    return opened


def test_a_scene_saves_where_the_drag_stands(in_the_dark):
    tab = in_the_dark(f"?{SIMULATED}")
    with tab.expect_run():
        tab.hold(0.3)
        tab.page.mouse.up()
    before = tab.pictures()
    paths, bars = (tab.page.locator(f'figure[style*="{area}"]') for area in ("paths", "bars"))
    said = words(slide(tab, paths))
    title = paths.locator("figcaption b").inner_text()
    for part in (title, tab.query["mu"], "Bound μ", "Mockford, 48 h", "Simulated"):
        assert part in said
    listed = words(slide(tab, bars))
    for row in bars.locator(".lc-bar-row").all():
        assert " ".join(row.inner_text().split()) in listed
    assert tab.pictures() == before


def test_an_enlarged_chart_follows_the_drag_and_outlasts_the_release(server, visit):
    tab = visit(f"{server}/?{SIMULATED}")
    chart = tab.page.locator('figure[style*="skill"]').first
    box, small = chart.locator(".lc-box"), chart.bounding_box()
    type_size = "box => parseFloat(getComputedStyle(box).fontSize)"
    small_type = box.evaluate(type_size)
    chart.get_by_role("button", name="Enlarge").click()
    for part in (chart, tab.page.get_by_test_id("mu-slider"), tab.page.locator(".lc-sentence")):
        expect(part).to_be_in_viewport(ratio=1)
    assert chart.bounding_box()["width"] > 1300 and box.evaluate(type_size) > 1.4 * small_type

    tab.hold(0.8)
    loose, count, sent = box.inner_html(), tab.live("count").inner_text(), len(tab.sent)
    place = tab.page.get_by_test_id("mu-slider").bounding_box()
    tab.hold(0.1)
    assert tab.page.get_by_test_id("mu-slider").bounding_box() == place
    assert box.inner_html() != loose and tab.live("count").inner_text() != count
    assert len(tab.sent) == sent
    with tab.expect_run():
        tab.page.mouse.up()
    assert "mu" in tab.query and chart.bounding_box()["width"] > 1300
    tab.page.keyboard.press("Escape")
    expect(chart.get_by_role("button", name="Enlarge")).to_be_focused()
    assert chart.bounding_box()["width"] == small["width"]

    bars = tab.page.locator('figure[style*="bars"]')  # A knock-out brings a new scene.
    bars.get_by_role("button", name="Enlarge").click()
    with tab.expect_run():
        bars.locator(".lc-bar-row").nth(2).click()
    expect(tab.page.locator(".lc-remark")).to_be_in_viewport()
    assert bars.bounding_box()["width"] > 1300
    tab.press("Close")
    expect(chart).to_be_visible()


def test_the_dials_save_and_stay_live_when_enlarged(in_the_dark):
    tab = in_the_dark(f"what-if?{SIMULATED}")
    reasons, probability = tab.page.locator(".wi-reasons"), tab.page.get_by_test_id("probability")
    reasons.get_by_role("button", name="Enlarge").click()
    issued = probability.inner_text()
    dial = tab.page.get_by_test_id("what-if-slider").first.bounding_box()
    tab.page.mouse.move(dial["x"] + 0.8 * dial["width"], dial["y"] + dial["height"] / 2)
    tab.page.mouse.down()
    expect(probability).not_to_have_text(issued)
    with tab.expect_run():
        tab.page.mouse.up()
    expect(tab.page.locator(".wi-strips")).to_be_hidden()
    tab.press("Close")
    for section in tab.page.locator(".wi-board section").all():
        said = words(slide(tab, section))
        title = section.locator("header b").inner_text()
        for part in (
            title,
            issued,
            probability.inner_text(),
            "Rain",
            "Simulated",
            "Day shown: 200",
            "→",
        ):
            assert part in said


@pytest.mark.parametrize(
    ("page", "axis"), [("verify", "Forecast probability"), ("skill", "Degrees of freedom")]
)
def test_a_plotly_figure_or_a_still_saves_and_enlarges(in_the_dark, page, axis):
    tab = in_the_dark(f"{page}?{SIMULATED}&sets=I")
    chart = tab.page.locator('[class*="st-key-figure-"]').first
    said = words(slide(tab, chart))
    for part in [
        *chart.locator("p, .xtitle, .ytitle, .lc-end text, .lc-foot").all_text_contents(),
        "Simulated",
    ]:
        assert " ".join(part.replace("\u2060", "").split()) in said
    assert ("μ = " in said) == (page == "verify")
    chart.get_by_role("button", name="Enlarge").click()
    large = tab.page.get_by_role("dialog")
    expect(large).to_contain_text(axis)
    assert large.locator("> svg").bounding_box()["width"] > 1300
    tab.page.keyboard.press("Escape")
    expect(large).to_have_count(0)


def test_each_chart_in_html_saves_with_all_its_words(in_the_dark):
    tab = in_the_dark(f"importance?{SIMULATED}")
    charts = tab.page.locator('[class*="st-key-figure-"]').all()
    assert len(charts) == 4
    for chart in charts:
        said = words(slide(tab, chart))
        shown = re.sub(r"\s", "", chart.get_by_role("table").inner_text())
        assert shown in re.sub(r"\s", "", said) and "Simulated" in said


def test_a_downloaded_scene_saves_too_and_text_stays_text(visit, tmp_path):
    name, at = '<img src=x onerror="alert(1)"> & ]]>', np.arange(11.0)
    line = Line(x=at, y=Column("y"), name=name, colour="#2b87d1")
    marks = [line, Dots(x=POSITION, y=Now("y"))]
    chart = Chart(title=f"{name}\x07?", x=Axis(label=name), y=Axis(label="Area"), marks=marks)
    control, table = Control.stepped("Side", at, 3), Table(at, held={"y": at**2})
    scene = Scene.lesson(["A square."], [control], table, [chart])
    file = tmp_path / "scene.html"
    file.write_text(document.page("Test", document.figure_html(scene, name)), encoding="utf-8")
    tab = visit(file)
    tab.page.get_by_label("Side", exact=True).press("ArrowRight")
    said = words(slide(tab, tab.page.locator("figure")))
    assert said.count(name) == 3 and "A square. Side: 4." in said


TABLE = pd.DataFrame({"Input": ["=μ", 'a "b" </span> -->'], "Loss, points": [1.25, -2]})


@pytest.fixture
def both_kinds(tmp_path):
    """A file with a live chart and a served one."""
    at = np.arange(11.0)
    marks = [Line(x=at, y=Column("y"), name="area", colour="#2b87d1")]
    chart = Chart(title="How large?", x=Axis(label="Side"), y=Axis(label="Area"), marks=marks)
    parts = [Control.stepped("Side", at, 3)], [Table(at, held={"y": at**2})], [chart]
    scene = Scene.of("lesson", ["Its power is ", "3", "."], *parts, remark="Without the wind.")
    tools = pictures.tools_html("Which <input>?", "This.", "Lasso.\nCredit.", to_csv(TABLE))
    served = f'<div class="pic-figure">{tools}<div role="table">A cell</div></div>'
    body = f"<h1>Test</h1>{document.figure_html(scene, 'Ridge.')}{served}<a href='#'>Beyond</a>"
    file = tmp_path / "both.html"
    file.write_text(document.page("Test", body), encoding="utf-8")
    return file


def test_files_say_what_the_screen_said_on_a_phone_too(visit, both_kinds):
    tab = visit(both_kinds, phone=True)
    scene, served = tab.page.locator("figure"), tab.page.locator(".pic-figure")
    said = words(ET.parse(saved(tab, scene, "svg")))
    assert said.startswith("How large? Its power is 3. Side: 3. Without the wind. Ridge.")
    said = words(ET.parse(saved(tab, served, "svg")))
    assert said == "Which <input>? This. Lasso. Credit. A cell"
    served.get_by_test_id("save-chart").tap()
    expect(served.get_by_role("menu")).to_be_in_viewport(ratio=1)
    with tab.page.expect_download() as started:
        served.get_by_role("menuitem", name="CSV").tap()
    assert started.value.path().read_bytes() == to_csv(TABLE).encode("utf-8-sig")


@pytest.mark.parametrize("kind", ["figure", ".pic-figure"])
def test_the_menu_and_an_enlarged_chart_work_by_keyboard(visit, both_kinds, kind):
    page = visit(both_kinds).page
    chart, menu, press = page.locator(kind), page.get_by_role("menu"), page.keyboard.press
    save, enlarge = chart.get_by_test_id("save-chart"), chart.get_by_role("button", name="Enlarge")
    for dismiss in (lambda: press("Escape"), save.click, page.get_by_role("heading").first.click):
        save.click()
        expect(menu.get_by_role("menuitem")).to_have_text(["CSV", "SVG", "PNG"])
        dismiss()
        expect(menu).to_have_count(0)

    enlarge.press("Enter")
    large = page.locator("dialog, .lc-scene:popover-open")
    expect(large.get_by_role("button", name="Close")).to_be_focused()
    for key in ("Tab", "Shift+Tab"):
        reached = set()
        for _ in range(6):
            press(key)
            reached.add(large.evaluate("view => view.querySelector(':focus')?.outerHTML"))
        assert None not in reached and len(reached) > 1
    save = large.get_by_test_id("save-chart")
    save.press("Enter")
    expect(menu).to_be_in_viewport(ratio=1)
    press("Escape")
    expect(save).to_be_focused()
    with page.expect_download() as started:
        for key in ("Enter", "ArrowUp", "ArrowUp", "Enter"):
            press(key)
    assert started.value.suggested_filename.endswith(".svg")
    press("Escape")
    expect(large).to_have_count(0)
    expect(enlarge).to_be_focused()
