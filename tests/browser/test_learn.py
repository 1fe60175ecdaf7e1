import re
import zipfile

import pytest
from playwright.sync_api import expect

from logitcore.answers.learn import course
from logitcore.answers.learn.steps import PARTS, STEPS
from logitcore.inputs.setup import Setup


def every_part(tab, press):
    """Yields each step's number once for each of its parts, going on by `press` on Next."""
    for step, content in STEPS.items():
        for part in range(1, len(content.parts) + 1):
            if (step, part) > (1, 1):
                press(tab.page.get_by_role("button", name="Next"))
                arrived = f"part={part}" if part > 1 else f"step={step}"
                expect(tab.page).to_have_url(re.compile(arrived))
                tab.settle()
            yield step


def downloaded(tab, visit, folder):
    copy = visit(tab.download("Download for a class", folder / "class.html"))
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
    for step in every_part(tab, lambda button: button.press("Enter")):
        before = tab.page.locator(".lc-sentence").inner_text()
        tab.page.locator(".lc-rail input").first.press(
            "ArrowLeft" if step in (4, 6) else "ArrowRight"
        )
        expect(tab.page.locator(".lc-sentence")).not_to_have_text(before)
        tab.fits_the_width()


@pytest.mark.parametrize("data", ["simulated", "airports"])
def test_charts_and_task_are_in_view_on_a_projector(server, visit, real_data, data):
    tab = visit(f"{server}/learn?data={data}", width=1024)
    for step in every_part(tab, lambda button: button.click()):
        charts = tab.page.locator(".lc-panels figure:visible").all()
        assert charts and tab.page.get_by_test_id("stMain").evaluate("main => main.scrollTop") == 0
        for piece in (*charts, tab.page.locator(".st-key-lesson-try p")):
            expect(piece).to_be_in_viewport(ratio=1)
        assert min(chart.bounding_box()["height"] for chart in charts) >= 280
        if step in (4, 5):
            assert min(chart.bounding_box()["width"] for chart in charts) >= 300
            titles = tab.page.locator(".lc-panels figure:visible figcaption > b")
            other = {4: ("With weights", "weights"), 5: ("With ridge", "Ridge")}[step]
            tab.press(other[0], "radio")
            expect(titles).to_contain_text(["Lasso", other[1]])
            expect(titles).to_have_count(2)
        if step == 7:
            (tab.shows if data == "airports" else tab.lacks)("This step leaves")


def works_under_a_finger(tab):
    page = tab.page
    expect(page.locator(".lc-box svg").first).to_be_visible()
    chart, rail = page.locator(".lc-box").first, page.locator(".lc-rail input").first
    for part in (chart, rail):
        expect(part).to_be_in_viewport(ratio=1)
    assert chart.bounding_box()["height"] > 200
    scrollers = page.locator("html, [data-testid=stMain]")
    assert scrollers.evaluate_all("all => all.every(part => part.scrollWidth <= 390)")
    box, seen = rail.bounding_box(), set()
    thumb = float(rail.input_value())
    far, back = (0.9, 0.1) if thumb < 0.5 else (0.1, 0.9)  # A short move counts as a tap.
    for step, share in enumerate((thumb, far, back)):
        tab.touch(box["x"] + 12 + share * (box["width"] - 24), box["y"] + 12)
        if step:
            assert float(rail.input_value()) == pytest.approx(share, abs=0.04)
            seen.add(chart.inner_html())
        assert rail.bounding_box() == box
    tab.lift_finger()
    assert len(seen) == 2


def test_every_step_and_its_handout_on_a_phone(server, visit, tmp_path):
    tab = visit(f"{server}/learn?data=simulated&inputs=recommended", phone=True)
    for step in every_part(tab, lambda button: button.tap()):
        works_under_a_finger(tab)
        handout = visit(tab.download("Download for a class", tmp_path / f"{step}.html"), beside=tab)
        works_under_a_finger(handout)
        handout.shows("Try this")
        handout.page.close()


def test_a_changed_pair_is_named_whole_in_the_link(server, visit):
    tab = visit(f"{server}/learn?data=simulated&inputs=recommended&step=4")
    tab.shows("Weight of Rain")
    tab.press("Change the pair")
    tab.choose("Second input", "Season, cosine")
    expect(tab.page).to_have_url(re.compile("first=prcp.*second=season_cos"))
    tab.shows("Weight of Season")


def test_the_course_from_the_pages_zip_is_walked_by_next(server, visit, tmp_path):
    app = visit(f"{server}/learn?data=simulated&step=2")
    with zipfile.ZipFile(app.download("Download the whole course")) as packed:
        packed.extractall(tmp_path)
    tab = visit(tmp_path / "lasso-course" / "index.html", width=1024)
    page = tab.page
    for number, part in PARTS.items():
        page.get_by_role("link", name="Start" if number == "1" else "Next").click()
        expect(page.get_by_role("heading")).to_contain_text(f"{number} · {part.words.title}")
        buttons = page.get_by_role("radio").all()
        assert bool(buttons) == bool(part.switch)
        for index, button in enumerate(buttons or [None]):
            if button:
                button.check()
            lesson = page.locator(".course-lesson").nth(index)
            expect(page.locator(".course-lesson:visible")).to_have_count(1)
            rail = lesson.locator(".lc-rail input").first
            expect(rail).to_be_in_viewport(ratio=1)
            for piece in (*lesson.locator("figure").all(), lesson.locator(".course-task")):
                expect(piece).to_be_in_viewport(ratio=1)
            box, said = rail.bounding_box(), set()
            page.mouse.move(box["x"] + box["width"] / 2, box["y"] + 12)
            page.mouse.down()
            for share in (0, 0.15, 1):
                page.mouse.move(box["x"] + share * box["width"], box["y"] + 12)
                said.add(lesson.locator(".lc-sentence").inner_text())
                assert rail.bounding_box() == box
            page.mouse.up()
            assert len(said) == 3
        expect(lesson.locator(".course-solution")).to_be_hidden()
        lesson.get_by_text("Show the answer").click()
        expect(lesson.locator(".course-solution")).to_be_visible()
    expect(page.get_by_role("link", name="Next")).to_have_count(0)
    page.get_by_role("link", name="Back").click()
    expect(page.get_by_role("heading")).to_contain_text("7.3")


def test_the_slider_stays_put_at_every_width_as_the_sentence_changes(visit, simulated, tmp_path):
    file = tmp_path / "step.html"
    file.write_text(course.handout(simulated, Setup(simulated.stations[0], 48), "4"), "utf-8")
    page = visit(file).page
    tops = page.get_by_test_id("mu-slider").evaluate("""input => {
      const tops = [];
      for (let width = 340; width <= 1280; width += 20) {
        document.body.style.width = `${width}px`;
        tops.push(new Set([0, 0.01, 0.3, 1].map((share) => {
          input.value = share;
          input.oninput();
          return input.getBoundingClientRect().top;
        })).size);
      }
      return tops;
    }""")
    assert set(tops) == {1}
