"""Explore's paths, bars and notches: their names, their lighting, and the knock-out."""

import itertools
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from logitcore.inputs.setup import Setup
from logitcore.validation.comparison import change_of_skill
from logitcore.validation.curve import validation_curve
from tests.browser.tab import skill_series

VIEW, RUN = "/?data=simulated&inputs=summary", "Rain, high resolution"
# A point on the screen, most of the way along the line of this group.
ON_LINE = """group => {
  const all = [...document.querySelectorAll('[data-testid=paths] .lc-line')];
  const line = all.find(node => node.tied.keys[0] === group);
  const {x, y} = line.getPointAtLength(0.4 * line.getTotalLength())
    .matrixTransform(line.getScreenCTM());
  return [x, y];
}"""
COUNT_BLANK_FRAMES = """() => {
  window.blank = 0;
  const look = () => {
    window.blank += !document.querySelector('[data-testid=paths] .lc-line');
    requestAnimationFrame(() => setTimeout(look));
  };
  look();
}"""


def bar(tab, name):
    return tab.page.get_by_role("button", name=re.compile(rf"(Knock out|Bring back) {name}( \(|$)"))


def struck(tab):
    return tab.page.locator(".lc-bar-row.lc-struck > :first-child")


def lit(tab):
    parts = (".lc-bar-row", ".lc-line", ".lc-marks i")
    keys = "all => all.map(node => node.tied.keys[0])"
    return [tab.page.locator(f"{part}.lc-lit").evaluate_all(keys) for part in parts]


def assert_names_are_whole(page):
    frame = page.get_by_test_id("paths").bounding_box()
    labels = page.get_by_test_id("paths").locator(".lc-end text")
    boxes = sorted((label.bounding_box() for label in labels.all()), key=lambda box: box["y"])
    assert boxes and not any("…" in text for text in labels.all_text_contents())
    assert all(box["x"] + box["width"] <= frame["x"] + frame["width"] for box in boxes)
    middles = [box["y"] + box["height"] / 2 - frame["y"] for box in boxes]
    assert all(b - a >= 12 for a, b in itertools.pairwise([-6, *middles, frame["height"] + 6]))
    names = page.locator(".lc-bar-row > :first-child")
    expect(names.first).to_be_attached()
    assert names.evaluate_all("all => all.every(name => name.scrollWidth <= name.clientWidth)")


def test_a_click_knocks_out_and_the_link_and_the_undo_hold(server, visit, simulated):
    tab = visit(server + VIEW)
    tab.shows("logitcore turns forecasts into probabilities")
    whole = Setup(simulated.stations[0], 48, "summary")
    before, after = (
        validation_curve(simulated, replace(whole, without=w)) for w in ((), ("prcp_h:plain",))
    )
    tab.page.evaluate(COUNT_BLANK_FRAMES)
    bar(tab, RUN).click()
    tab.shows("of 16 inputs remain")
    tab.settle()
    assert tab.page.evaluate("blank") == 0

    change = change_of_skill(before, after)
    for same in (visit(tab.page.url), tab):
        expect(struck(same)).to_have_text([RUN])
        expect(same.live("position")).to_have_text(f"{after.auto:.3g}")
        same.shows(f"is {100 * change.after:.1f} %, against {100 * change.before:.1f} % with all")
    lines = tab.download_table("How do the coefficients")
    assert set(lines["series"]) == {item.name for item in after.inputs}
    assert "all inputs" in set(tab.download_table("Which bound")["series"])
    expect(tab.page.locator(".lc-bar-row").last).to_have_class(re.compile("lc-struck"))
    over_lead = skill_series(tab.download_table("How far ahead"))
    tables = [validation_curve(simulated, replace(whole, lead=h)).table for h in (24, 48, 72)]
    with_all = [np.interp(after.auto, table["mu"], table["skill"]) for table in tables]
    assert over_lead["all inputs"][:3] == pytest.approx(with_all, abs=0.003)

    bar(tab, RUN).click()
    tab.shows("of 17 inputs remain")
    expect(tab.page).not_to_have_url(re.compile("without"))
    expect(tab.page.locator(".lc-remark")).to_have_count(0)


def test_lines_labels_variables_and_keys_knock_out_too(server, visit):
    tab = visit(server + VIEW)
    tab.page.mouse.click(*tab.page.evaluate(ON_LINE, RUN))
    tab.shows("of 16 inputs remain")
    expect(struck(tab)).to_have_text([RUN])
    tab.page.locator(".lc-end", has_text="Season, cos").click()
    tab.shows("of 15 inputs remain")
    bar(tab, "Pressure, in every form").click()
    tab.shows("of 10 inputs remain")
    assert set(struck(tab).all_inner_texts()) == {RUN, "Season, cosine", "Pressure, in every form"}
    tab.page.locator(".lc-remark button").click()
    tab.shows("of 17 inputs remain")

    tab.page.locator(".lc-bar-row.lc-tied").first.press("ArrowDown")
    [name], *_ = lit(tab)
    tab.page.keyboard.press("Enter")
    tab.shows("of 16 inputs remain")
    expect(struck(tab)).to_have_text([name])
    tab.page.keyboard.press(" ")  # the focus has followed the input
    tab.shows("of 17 inputs remain")


def test_quick_clicks_all_count_and_a_refusal_strikes_nothing(server, visit):
    tab = visit(server + VIEW)
    swatches = tab.page.locator(".lc-legend button", has_text=re.compile("Pressure|Temperature"))
    expect(swatches).to_have_count(2)
    swatches.evaluate_all("all => all.forEach(button => button.click())")
    tab.shows("of 7 inputs remain")
    bar(tab, "Rain, in every form").click()
    tab.shows("A model needs at least one input")
    expect(struck(tab)).to_have_count(2)


def test_a_bar_a_line_and_a_notch_light_each_other_in_the_class_file_too(server, visit, tmp_path):
    app = visit(server + VIEW)
    file = visit(app.download("Download for a class", tmp_path / "explore.html"))
    for tab in (app, file):
        row = tab.page.locator(".lc-bar-row", has_text=f"1. {RUN}").first
        row.scroll_into_view_if_needed()
        notch = tab.page.locator(".lc-marks i").filter(visible=True)
        index = notch.evaluate_all("(all, key) => all.findIndex(n => n.tied.keys[0] === key)", RUN)
        notch.nth(index).hover()
        assert lit(tab) == [[RUN]] * 3
        tab.page.mouse.move(0, 0)
        assert lit(tab) == [[]] * 3
        tab.page.mouse.move(*tab.page.evaluate(ON_LINE, RUN))
        assert lit(tab) == [[RUN]] * 3
        tab.page.mouse.move(0, 0)
        row.hover()
        assert lit(tab) == [[RUN]] * 3
    row.click()
    expect(struck(file)).to_have_count(0)
    expect(file.page.locator(".lc-tip")).not_to_contain_text("knock out")


def test_a_phone_drags_and_knocks_out_by_touch(server, visit):
    tab = visit(server + VIEW, phone=True)
    page = tab.page
    expect(tab.live("status")).to_have_text("by leave-one-out")
    for testid in ("mu-slider", "paths"):
        expect(page.get_by_test_id(testid)).to_be_in_viewport(ratio=1)
    assert page.get_by_test_id("paths").bounding_box()["height"] >= 300
    tab.fits_the_width()
    assert_names_are_whole(page)

    box = page.get_by_test_id("mu-slider").bounding_box()
    thumb = float(page.get_by_test_id("mu-slider").input_value())
    for share in np.linspace(thumb, 0.02, 5):
        tab.touch(box["x"] + 12 + share * (box["width"] - 24), box["y"] + 17)
    expect(tab.live("status")).to_have_text("interpolated")
    expect(tab.live("count")).to_have_text("1")
    tab.lift_finger()
    expect(page).to_have_url(re.compile(r"mu=\d"))
    tab.settle()

    place = page.evaluate(ON_LINE, RUN)
    page.touchscreen.tap(*place)
    tab.shows("Tap again to knock out")
    assert lit(tab) == [[RUN]] * 3
    page.touchscreen.tap(*place)
    tab.shows("of 16 inputs remain")
    page.locator(".lc-remark button").tap()
    tab.shows("of 17 inputs remain")
    bar(tab, RUN).tap()
    tab.shows("of 16 inputs remain")


@pytest.mark.parametrize("inputs", ["I", "summary", "IV"])
def test_the_paths_are_large_and_all_charts_share_the_screen(server, visit, inputs):
    tab = visit(f"{server}/?data=simulated&inputs={inputs}&period=six-months")
    assert tab.page.get_by_test_id("paths").bounding_box()["height"] >= 290
    expect(tab.page.locator(".lc-panels figure")).to_have_count(6)
    for figure in tab.page.locator(".lc-panels figure").all():
        expect(figure).to_be_in_viewport(ratio=0.99)
    assert_names_are_whole(tab.page)


@pytest.mark.parametrize("choices", ["inputs=summary", "inputs=IV&period=six-months&without=mslp"])
def test_a_projector_shows_the_skill_and_the_paths_with_the_slider(
    server, visit, choices, tmp_path
):
    app = visit(f"{server}/?data=simulated&{choices}", 1024)
    expect(app.page.get_by_role("combobox", name="Inputs")).to_be_in_viewport()
    tabs = [app, visit(app.download("Download for a class", tmp_path / "explore.html"), 900)]
    app.page.get_by_text("to knock it out").scroll_into_view_if_needed()
    for tab in tabs:
        expect(tab.page.get_by_test_id("mu-slider")).to_be_in_viewport(ratio=0.99)
        for title in ("How do the coefficients change", "Which bound forecasts best?"):
            expect(tab.page.locator("figure", has_text=title)).to_be_in_viewport(ratio=0.99)


def test_a_plain_table_with_long_names(server, visit, tmp_path):
    names = ["years_of_schooling_completed_by_the_head_of_the_household", "X" * 50, "age <b>"]
    rng = np.random.default_rng(0)
    table = pd.DataFrame(rng.normal(size=(300, 3)).round(2), columns=names)
    table["outcome"] = (table[names] @ [1, 0.6, -0.4] > rng.logistic(size=300)).astype(int)
    table.to_csv(tmp_path / "survey.csv", index=False)
    tab = visit(f"{server}/data")
    tab.upload(tmp_path / "survey.csv")
    tab.go("Explore")
    tab.shows("On unseen rows they score")
    expect(tab.page.locator(".lc-panels figure")).to_have_count(4)
    text = tab.page.get_by_test_id("stMain").inner_text()
    assert not re.search(r"\bdays?\b|climatology|\b0 h|[Ll]ead time", text)
    labels = tab.page.get_by_test_id("paths").locator(".lc-end").all_text_contents()
    assert sorted(labels) == sorted(names)
    assert_names_are_whole(tab.page)
    bar(tab, names[0]).click()
    tab.shows("Clearly worse")
