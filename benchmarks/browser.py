"""The waits that a visitor sees, against their budgets. Times are taken inside the page."""

import argparse
import itertools
import time
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np
import psutil
from playwright.sync_api import Browser, Page

from benchmarks.stage import checked_out, chromium, dashboard, opened, settle
from logitcore.locations import APP

OPENING = "?data=airports&inputs=recommended"
# Each with Importance's budgets, in seconds, for STAGES.
VIEWS = {
    "airports": (OPENING, (1.5, 1.5, 2.5)),
    "Axams": ("?data=axams&inputs=recommended", (1.5, 4, 6)),
    "`IV`": ("?data=simulated&inputs=IV", (1.5, 4, 12)),
}
# A chart's last drawing is its version 0, which the key of its CSV button ends in.
STAGES = {
    "first chart starts": "one('.bar-table, .ledger')",
    "first chart complete": r"/st-key-csv-\S+-0( |$)/.test(one('[class*=st-key-csv-]')?.className)",
    "whole page": "one('[data-test-script-state=notRunning]')",
}
# Each frame: the input event, then style, layout and paint, which end before the message arrives.
DRAG = """async id => {
  const input = document.querySelector(`[data-testid=${id}]`), work = [], starts = [];
  for (let k = 0; k < 240; k++) {
    starts.push(await new Promise(requestAnimationFrame));
    const start = performance.now(), channel = new MessageChannel();
    input.value = input.max * Math.abs(k - 120) / 120;
    input.dispatchEvent(new Event('input'));
    window.logitcoreDials?.board.draw();  // or the dials would draw in the next frame, untimed
    await new Promise(done => { channel.port1.onmessage = done; channel.port2.postMessage(0); });
    work.push(performance.now() - start);
  }
  input.dispatchEvent(new Event('change'));
  return [work, 239000 / (starts.at(-1) - starts[0])];
}"""
# Seconds from the next mouse release until each condition first holds, in turn.
WATCH = """conditions => { window.watched = new Promise((done, fail) => {
  setTimeout(fail, 300000, `Never held: ${conditions}`);
  const one = q => document.querySelector(q), all = q => document.querySelectorAll(q);
  const old = one('.lc-sentence'), times = [];
  const redrawn = () => one('.lc-sentence') !== old && one('.lc-light');
  const dots = () => one('figure[style*=skill-lead] .lc-dots:last-of-type')?.getAttribute('d');
  const leads = () => dots()?.split('M').length - 1;
  const drawn = q => one('.js-plotly-plot')?.querySelectorAll(q).length;
  addEventListener('pointerup', () => {
    const start = performance.now();
    const look = () => {
      while (times.length < conditions.length && eval(conditions[times.length]))
        times.push((performance.now() - start) / 1000);
      times.length < conditions.length ? setTimeout(look, 10) : done(times);
    };
    setTimeout(look);
  }, {once: true, capture: true});
})}"""


def report(action: str, value: float, budget: float, unit: str = "s") -> None:
    print(
        f"| {action} | {value:.3g} {unit} | {budget:g} {unit} | {value / budget:.2f} |", flush=True
    )


def after_choosing(page: Page, label: str, option: str, *conditions: str) -> list[float]:
    page.get_by_role("combobox", name=label).click()
    target = page.get_by_role("option", name=option).first
    target.hover()
    page.evaluate(WATCH, list(conditions))
    target.click()
    times = page.evaluate("watched")
    settle(page)
    return times


def drag(page: Page, testid: str, what: str) -> None:
    work, rate = page.evaluate(DRAG, testid)
    action = f"A frame of {what}, 95th percentile (at {rate:.0f} frames/s)"
    report(action, float(np.percentile(work, 95)), 16, "ms")
    settle(page)


def drag_and_release(page: Page, inputs: int) -> None:
    drag(page, "mu-slider", f"the drag, {inputs} inputs")
    page.get_by_role("button", name="Enlarge").first.click()
    drag(page, "mu-slider", f"the enlarged drag, {inputs} inputs")
    page.keyboard.press("Escape")
    settle(page)
    box, times = page.get_by_test_id("mu-slider").bounding_box(), []
    for share in (0.2, 0.35, 0.5, 0.65, 0.8):
        page.mouse.move(box["x"] + share * box["width"], box["y"] + box["height"] / 2)
        page.mouse.down()
        page.evaluate(WATCH, ["one('[data-testid=live-status]').textContent.startsWith('by ')"])
        page.mouse.up()
        times += page.evaluate("watched")
        settle(page)
    report(f"Release of μ, {inputs} inputs", median(times), 0.3)


def first_chart(browser: Browser) -> float:
    with browser.new_page(viewport={"width": 1366, "height": 768}) as page:
        started = time.perf_counter()
        with dashboard() as (address, _):
            page.goto(f"{address}/{OPENING}")
            page.wait_for_function("document.querySelector('.lc-light')", polling=20)
            return time.perf_counter() - started


def waits(browser: Browser) -> None:
    starts = [first_chart(browser) for _ in range(3)]
    report("From `streamlit run` to the first chart", median(starts), 5)
    with dashboard() as (address, _):
        page = opened(browser, f"{address}/{OPENING}")
        places = [("Station", name) for name in ("Frankfurt", "London", "Zurich")]
        places += [("Lead time", lead) for lead in ("24 h", "72 h")]
        new = [after_choosing(page, *place, "redrawn() && leads() == 5")[0] for place in places]
        report("New station at the airports, all leads drawn", median(new[:3]), 0.7)
        report("New lead at the airports, all leads drawn", median(new[3:]), 0.7)
        leads = ("48 h", "24 h", "72 h")
        seen = [after_choosing(page, "Lead time", h, "redrawn() && leads() == 5")[0] for h in leads]
        report("Return to a view seen before", median(seen), 0.3)

        after_choosing(page, "Data", "Simulated", "redrawn()")
        after_choosing(page, "Inputs", "summary:", "redrawn()")
        drag_and_release(page, 17)
        page.get_by_role("button", name="Recommended", exact=True).click()
        settle(page)
        own, ten = after_choosing(page, "Inputs", "IV", "redrawn()", "leads() == 10")
        report("Explore on `IV`: this lead's path", own, 1.5)
        report("Explore on `IV`: all ten leads", ten, 6)
        drag_and_release(page, 314)

        after_choosing(page, "Inputs", "II:", "redrawn()")  # Skill also draws the sidebar's set.
        page.evaluate(WATCH, ["drawn('.point') == 80", "drawn('.yerror') == 80"])
        page.get_by_role("link", name="Skill").click()
        curves, bars = page.evaluate("watched")
        report("Skill for I–IV over ten leads: curves", curves, 4)
        report("Skill for I–IV over ten leads: bars", bars, 15)
    page.close()


def knock_outs(browser: Browser) -> None:
    with dashboard() as (address, _):
        for name, period in (("all days", ""), ("six months", "&period=six-months")):
            page, times = opened(browser, f"{address}/{OPENING}{period}"), []
            for _ in range(3):
                page.evaluate(WATCH, ["redrawn()"])
                page.locator(".lc-bar-row[role=button]:not(.lc-struck)").first.click()
                times += page.evaluate("watched")
                settle(page)
            report(f"Knocking an input out, default set, {name}", median(times), 0.5)
            page.close()


def importance_times(browser: Browser, app: Path, view: str) -> list[float]:
    """Seconds from the click on Importance to each of STAGES, on a new server."""
    with dashboard(app) as (address, _), opened(browser, f"{address}/{view}") as page:
        page.evaluate(WATCH, list(STAGES.values()))
        page.get_by_role("link", name="Importance").click()
        return page.evaluate("watched")


def importance(browser: Browser, beside: str | None = None, runs: int = 3) -> None:
    """Against the budgets or, in their place, against the commit `beside`, timed in turn."""
    with checked_out(beside) if beside else nullcontext() as other:
        for name, (view, budgets) in VIEWS.items():
            apps = [APP, other] if other else [APP]
            times = [[importance_times(browser, app, view) for app in apps] for _ in range(runs)]
            ours, *theirs = np.median(times, axis=0)
            for stage, seconds, limit in zip(STAGES, ours, [*theirs, budgets][0], strict=True):
                report(f"Importance, {name}: {stage}", seconds, round(limit, 2))


def dials(browser: Browser) -> None:
    with dashboard() as (address, _):
        for name, (view, _) in VIEWS.items():
            page = opened(browser, f"{address}/{view}")
            page.get_by_role("link", name="What if").click()
            page.get_by_test_id("what-if-slider").first.wait_for()
            settle(page)
            drag(page, "what-if-slider", f"a What-if dial, {name}")
            page.close()


def growth(browser: Browser) -> None:
    with dashboard() as (address, pid):
        server, peak = psutil.Process(pid), 0
        opened(browser, f"{address}/{OPENING}").close()
        page = opened(browser, f"{address}/?data=simulated")
        field = page.get_by_label("Rain, mm", exact=True)
        sets = itertools.cycle(["IV", "III", "summary", "root", "recommended"])
        for choice in range(200):  # each threshold is a new set of fits, at all ten leads
            if choice % 10 == 0:
                after_choosing(page, "Inputs", f"{next(sets)}:", "redrawn()")
            threshold = f"{(choice + 1) / 100:g}"
            field.fill(threshold)
            field.press("Enter")
            page.get_by_text(f"above {threshold} mm on").wait_for()
            peak = max(peak, server.memory_info().rss)
        report("The server's peak memory over 200 choices", peak / 1e6, 1000, "MB")
        page.close()


def classroom(browser: Browser) -> None:
    with dashboard() as (address, pid):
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
        first, each = used[1] - used[0], (sum(server.cpu_times()[:2]) - used[1]) / 20
        print(
            f"\nTwenty browsers at once on `IV`, each keeping its own μ: {each:.2f} s of the "
            f"server's processor each, against {first:.1f} s for the first "
            f"(ratio {each / first:.2f}); {server.memory_info().rss / 1e6:.0f} MB."
        )


if __name__ == "__main__":
    parts = {p.__name__: p for p in (waits, knock_outs, importance, dials, growth, classroom)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"some of: {' '.join(parts)}")
    parser.add_argument("--beside", metavar="COMMIT", help="its times are Importance's budgets")
    parser.add_argument("--runs", type=int, default=3, help="of Importance, for the median")
    asked = parser.parse_args()
    parts["importance"] = partial(importance, beside=asked.beside, runs=asked.runs)
    print("| Action | Measured | Budget | Ratio |\n|---|---|---|---|")
    with chromium() as running:
        for name in asked.parts or parts:
            parts[name](running)
