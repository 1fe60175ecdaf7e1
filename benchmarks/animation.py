"""Record the README's animation on simulated data: a drag, and then a knock-out."""

import io
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw
from playwright.sync_api import Page

from benchmarks.stage import chromium, dashboard, opened, settle

TARGET = Path(__file__).parents[1] / "docs" / "drag.gif"
VIEW = "?data=simulated&inputs=recommended"
ARROW = np.array([(0, 0), (0, 17), (4, 13), (7, 20), (10, 19), (7, 12), (12, 12)])
# A screenshot takes longer than the lines' glide, which is therefore held and stepped through.
HOLD_GLIDES = """() => {
  const animate = Element.prototype.animate;
  window.glides = [];
  SVGPathElement.prototype.animate = function (...how) {
    glides.push(animate.apply(this, how));
    glides.at(-1).pause();
  };
}"""
STEP_GLIDES = "share => glides.forEach(g => g.currentTime = share * g.effect.getTiming().duration)"
Frame = tuple[Image.Image, int]


def frame(page: Page, pointer: tuple[float, float], milliseconds: int) -> Frame:
    picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    ImageDraw.Draw(picture).polygon((ARROW + pointer).ravel().tolist(), "black", "white")
    return picture, milliseconds


def drag(page: Page) -> Iterator[Frame]:
    slider = page.get_by_test_id("mu-slider")
    box, start = slider.bounding_box(), float(slider.input_value())
    assert box
    for index, turn in enumerate(np.linspace(0, 2 * np.pi, 30)):
        share = start * (0.53 + 0.47 * np.cos(turn))
        pointer = box["x"] + 12 + share * (box["width"] - 24), box["y"] + box["height"] / 2
        page.mouse.move(*pointer)
        if index == 0:
            page.mouse.down()
        yield frame(page, pointer, 140 if index else 1200)
    page.mouse.up()
    page.get_by_role("button", name="Recommended", exact=True).click()
    settle(page)


def knock_out(page: Page) -> Iterator[Frame]:
    for row in (2, 1, 0):
        box = page.locator(".lc-bar-row[role=button]").nth(row).bounding_box()
        assert box
        pointer = box["x"] + 130, box["y"] + box["height"] / 2
        page.mouse.move(*pointer)
        yield frame(page, pointer, 800 if row else 1400)
    page.evaluate(HOLD_GLIDES)
    page.mouse.click(*pointer)
    page.wait_for_selector(".lc-remark")
    settle(page)
    for share in (0.1, 0.25, 0.45, 0.7, 1):
        page.evaluate(STEP_GLIDES, share)
        yield frame(page, pointer, 90 if share < 1 else 4000)


if __name__ == "__main__":
    with chromium() as browser, dashboard() as (address, _):
        explore = opened(browser, f"{address}/{VIEW}")
        pictures, durations = zip(*drag(explore), *knock_out(explore), strict=True)
    palette = pictures[-1].quantize(128, Image.Quantize.FASTOCTREE)
    first, *rest = (each.quantize(palette=palette, dither=Image.Dither.NONE) for each in pictures)
    first.save(TARGET, save_all=True, append_images=rest, duration=durations, loop=0, optimize=True)
    print(f"{TARGET.name}: {TARGET.stat().st_size / 1e6:.2f} MB")
