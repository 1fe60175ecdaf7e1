"""Visits to the dashboard that yield what a visitor waits for. Times are taken inside the page.

Each takes a browser and the `app.py` to serve, which may be that of an earlier release.
"""

import itertools
import shutil
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np
import psutil
from playwright.sync_api import Browser, Page

from benchmarks.stage import dashboard, opened, settle

OPENING = "?data=airports&inputs=recommended"
VIEWS = {
    "airports": OPENING,
    "Axams": "?data=axams&inputs=recommended",
    "`IV`": "?data=simulated&inputs=IV",
}
# The points and the bars of the Skill figure, by Plotly as in the first releases or as a still.
SKILL_MARKS = (".point, .lc-dots", '.yerror, .lc-line[stroke-width="1.2"]')
# A chart's last drawing is its version 0, which the key of its container ends in.
STAGES = {
    "first chart starts": "one('.table-chart')",
    "first chart complete": r"/key-figure-\S+-0( |$)/.test(one('[class*=key-figure-]')?.className)",
    "whole page": "one('[data-test-script-state=notRunning]')",
}
# Each frame: the input event, then style, layout and paint, which end before the message arrives.
DRAG = """async id => {
  const input = document.querySelector(`[data-testid=${id}]`), work = [];
  for (let k = 0; k < 240; k++) {
    await new Promise(requestAnimationFrame);
    const start = performance.now(), channel = new MessageChannel();
    input.value = input.max * Math.abs(k - 120) / 120;
    input.dispatchEvent(new Event('input'));
    window.logitcoreDials?.board.draw();  // or the dials would draw in the next frame, untimed
    await new Promise(done => { channel.port1.onmessage = done; channel.port2.postMessage(0); });
    work.push(performance.now() - start);
  }
  input.dispatchEvent(new Event('change'));
  return work;
}"""
# Seconds from the next mouse release until each condition first holds, once the first has.
WATCH = """conditions => { window.watched = new Promise((done, fail) => {
  setTimeout(fail, 300000, `Never held: ${conditions}`);
  const one = q => document.querySelector(q), all = q => document.querySelectorAll(q);
  const old = one('.lc-sentence'), times = conditions.map(() => null);
  const redrawn = () => one('.lc-sentence') !== old && one('.lc-light');
  const overLeads = q => one(`figure[style*=skill-lead] ${q}`)?.getAttribute('d');
  const points = q => overLeads(q)?.match(/[ML]/g)?.length;
  const leads = () => points('.lc-dots:last-of-type');
  const drawn = q => one('.js-plotly-plot, .lc-still')?.querySelectorAll(q).length;
  addEventListener('pointerup', () => {
    const start = performance.now();
    const look = () => {
      conditions.forEach((condition, k) => {
        if (!times[k] && (!k || times[0]) && eval(condition))
          times[k] = (performance.now() - start) / 1000;
      });
      times.includes(null) ? setTimeout(look, 10) : done(times);
    };
    setTimeout(look);
  }, {once: true, capture: true});
})}"""


class Row(NamedTuple):
    """One measurement, with its goals."""

    action: str
    value: float
    unit: str = "s"
    share: float | None = 1
    """The most that it may be, as a share of the same row on the commit beside it."""
    limit: float | None = None
    """The most that it may be, in its unit."""


def start(browser: Browser, app: Path) -> Iterator[Row]:
    chart = _first_seen(browser, app, ".lc-light")
    with TemporaryDirectory() as folder:
        shutil.copytree(app.parent / ".streamlit", Path(folder, ".streamlit"))
        (empty := Path(folder, "app.py")).write_text("import streamlit as st\nst.text('Ready')\n")
        word = _first_seen(browser, empty, "[data-testid=stText]")
    yield Row("From `streamlit run` to the first chart", chart)
    yield Row("From `streamlit run` to an empty app's first word", word, share=None)


def airports(browser: Browser, app: Path) -> Iterator[Row]:
    choices = {
        "New station at the airports, all leads drawn": (
            "Station",
            "Frankfurt",
            "London",
            "Zurich",
        ),
        "New lead at the airports, all leads drawn": ("Lead time", "24 h", "72 h"),
        "Return to a view seen before": ("Lead time", "48 h", "24 h", "72 h"),
    }
    with dashboard(app) as (address, _), opened(browser, f"{address}/{OPENING}") as page:
        for action, (label, *options) in choices.items():
            times = [_choose(page, label, one, "redrawn() && leads() == 5")[0] for one in options]
            yield Row(action, median(times))


def drags(browser: Browser, app: Path) -> Iterator[Row]:
    with dashboard(app) as (address, _):
        for name, inputs in (("summary", 17), ("IV", 314)):
            with opened(browser, f"{address}/?data=simulated&inputs={name}") as page:
                yield _drag(page, "mu-slider", f"the drag, {inputs} inputs")
                if (enlarge := page.get_by_role("button", name="Enlarge")).count():
                    enlarge.first.click()
                    yield _drag(page, "mu-slider", f"the enlarged drag, {inputs} inputs")
                    page.keyboard.press("Escape")
                    settle(page)
                times = [_release(page, share) for share in (0.2, 0.35, 0.5, 0.65, 0.8)]
                yield Row(f"Release of μ, {inputs} inputs", median(times))


def wide(browser: Browser, app: Path) -> Iterator[Row]:
    view = "?data=simulated&inputs=summary"
    with dashboard(app) as (address, _), opened(browser, f"{address}/{view}") as page:
        notches = "all('.lc-marks i').length > 300"  # a first sketch has none
        whole = (
            "points('.lc-line[stroke-dasharray]') == 10"  # each lead's best needs its whole curve
        )
        conditions = "redrawn()", "leads() == 10", notches, whole
        own, ten, located, complete = _choose(page, "Inputs", "IV", *conditions)
    yield Row("Explore on `IV`: first paths on screen", own, share=1 / 2)
    yield Row("Explore on `IV`: all ten leads", ten, share=2 / 3)
    yield Row("Explore on `IV`: every entry and exit located", located)
    yield Row("Explore on `IV`: all ten leads, over every bound", complete)


def skill(browser: Browser, app: Path) -> Iterator[Row]:
    view = "?data=simulated&inputs=II&fit=paper"  # Skill also draws the sidebar's set.
    with dashboard(app) as (address, _), opened(browser, f"{address}/{view}") as page:
        curves, bars = _visit(page, "Skill", *(f"drawn('{q}') == 80" for q in SKILL_MARKS))
    yield Row("Skill for I–IV over ten leads: curves", curves, share=2 / 3)
    yield Row("Skill for I–IV over ten leads: bars", bars, share=2 / 3)


def importance(browser: Browser, app: Path) -> Iterator[Row]:
    for name, view in VIEWS.items():
        with dashboard(app) as (address, _), opened(browser, f"{address}/{view}") as page:
            times = _visit(page, "Importance", *STAGES.values())
        for stage, seconds in zip(STAGES, times, strict=True):
            yield Row(f"Importance, {name}: {stage}", seconds)


def knock_outs(browser: Browser, app: Path) -> Iterator[Row]:
    with dashboard(app) as (address, _):
        for name, period in (("all days", ""), ("six months", "&period=six-months")):
            with opened(browser, f"{address}/{OPENING}{period}") as page:
                times = [_knock_out(page) for _ in range(3)]
            yield Row(f"Knocking an input out, default set, {name}", median(times))


def dials(browser: Browser, app: Path) -> Iterator[Row]:
    with dashboard(app) as (address, _):
        for name, view in VIEWS.items():
            with opened(browser, f"{address}/{view}") as page:
                page.get_by_role("link", name="What if").click()
                page.get_by_test_id("what-if-slider").first.wait_for()
                settle(page)
                yield _drag(page, "what-if-slider", f"a What-if dial, {name}")


def growth(browser: Browser, app: Path) -> Iterator[Row]:
    with dashboard(app) as (address, pid):
        server, peak = psutil.Process(pid), 0
        opened(browser, f"{address}/{OPENING}").close()
        with opened(browser, f"{address}/?data=simulated") as page:
            field = page.get_by_label("Rain, mm", exact=True)
            sets = itertools.cycle(["IV", "III", "summary", "root", "recommended"])
            for choice in range(200):  # each threshold is a new set of fits, at all ten leads
                if choice % 10 == 0:
                    _choose(page, "Inputs", f"{next(sets)}:", "redrawn()")
                threshold = f"{(choice + 1) / 100:g}"
                field.fill(threshold)
                field.press("Enter")
                page.get_by_text(f"above {threshold} mm on").wait_for()
                peak = max(peak, server.memory_info().rss)
    yield Row("The server's peak memory over 200 choices", peak / 1e6, "MB", None, 1000)


def classroom(browser: Browser, app: Path) -> Iterator[Row]:
    with dashboard(app) as (address, pid):
        server, view = psutil.Process(pid), f"{address}/?data=simulated&inputs=IV"
        opened(browser, f"{address}/?data=simulated").close()
        used = [sum(server.cpu_times()[:2])]
        opened(browser, view).close()
        used.append(sum(server.cpu_times()[:2]))
        pages = [browser.new_page() for _ in range(20)]
        for number, page in enumerate(pages, start=1):
            page.goto(f"{view}&mu={number}", wait_until="commit")
        for number, page in enumerate(pages, start=1):
            page.wait_for_selector(".lc-light", timeout=300_000)
            settle(page)
            assert page.get_by_test_id("live-position").inner_text() == str(number)
        each, memory = (sum(server.cpu_times()[:2]) - used[1]) / 20, server.memory_info().rss / 1e6
        for page in pages:
            page.close()
    yield Row("The server's processor time for the first visitor on `IV`", used[1] - used[0])
    yield Row("The same for each of twenty more at once, each with its own μ", each)
    yield Row("The server's memory after those", memory, "MB", None, 1000)


def _first_seen(browser: Browser, app: Path, selector: str) -> float:
    with browser.new_page(viewport={"width": 1366, "height": 768}) as page:
        started = time.perf_counter()
        with dashboard(app) as (address, _):
            page.goto(f"{address}/{OPENING}")
            page.wait_for_function("q => document.querySelector(q)", arg=selector, polling=20)
            return time.perf_counter() - started


def _choose(page: Page, label: str, option: str, *conditions: str) -> list[float]:
    page.get_by_role("combobox", name=label).click()
    target = page.get_by_role("option", name=option).first
    target.hover()
    page.evaluate(WATCH, list(conditions))
    target.click()
    return _watched(page)


def _visit(page: Page, title: str, *conditions: str) -> list[float]:
    page.evaluate(WATCH, list(conditions))
    page.get_by_role("link", name=title).click()
    return page.evaluate("watched")


def _knock_out(page: Page) -> float:
    page.evaluate(WATCH, ["redrawn()"])
    page.locator(".lc-bar-row[role=button]:not(.lc-struck)").first.click()
    return _watched(page)[0]


def _release(page: Page, share: float) -> float:
    box = page.get_by_test_id("mu-slider").bounding_box()
    assert box
    page.mouse.move(box["x"] + share * box["width"], box["y"] + box["height"] / 2)
    page.mouse.down()
    page.evaluate(WATCH, ["one('[data-testid=live-status]').textContent.startsWith('by ')"])
    page.mouse.up()
    return _watched(page)[0]


def _drag(page: Page, testid: str, what: str) -> Row:
    work = page.evaluate(DRAG, testid)
    settle(page)
    return Row(f"A frame of {what}, 95th percentile", float(np.percentile(work, 95)), "ms", 1, 16)


def _watched(page: Page) -> list[float]:
    times = page.evaluate("watched")
    settle(page)
    return times
