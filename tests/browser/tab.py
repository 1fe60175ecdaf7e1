"""A browser tab with a visitor's actions. Each waits for the dashboard's answer, never for time."""

import time
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pandas as pd
from playwright.sync_api import TimeoutError as BrowserTimeout
from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

PATIENCE_MS = 120_000

# Some controls ask the server only after a short timer, or a frame. `timersDone` waits for those
# that are running, and for those that they start.
WATCH_TIMERS = """(() => {
  const [start, stop, due] = [window.setTimeout, window.clearTimeout, new Map()];
  window.setTimeout = (work, ms = 0, ...rest) => {
    const id = start(work, ms, ...rest);
    if (ms <= 400) due.set(id, performance.now() + ms);
    return id;
  };
  window.clearTimeout = (id) => { due.delete(id); stop(id); };
  window.timersDone = async () => {
    for (let round = 0; round < 2; round++) {
      await new Promise(requestAnimationFrame);
      const last = [...due.values()].reduce((a, b) => Math.max(a, b), 0);
      due.clear();
      await new Promise((done) => start(done, Math.max(0, last - performance.now()) + 1));
    }
  };
})()"""

# Components and charts load their code after the script has ended, and draw later still.
DRAWN = """() => {
  if (!document.querySelector("[data-testid=stApp][data-test-script-state=notRunning]")) {
    return false;
  }
  if (document.querySelector("[data-testid=stException]")) return true;
  const shown = (selector) => [...document.querySelectorAll(selector)].filter(
    (node) => node.checkVisibility() && node.clientWidth && node.clientHeight);
  const scenes = document.querySelectorAll(".st-key-explore, .st-key-lesson");
  return document.body.dataset.widthKnown === "true"
    && [...scenes].every((node) => node.querySelector(".lc-scene"))
    && shown(".lc-box").every((box) => box.childElementCount)
    && [...document.querySelectorAll("[class*=st-key-chart-]")].every(
      (node) => node.querySelector(".lc-still, [data-testid=stPlotlyChart]"))
    && shown("[data-testid=stPlotlyChart]").every((node) => node.querySelector(".main-svg"))
    && !shown("[data-testid=stSkeleton]").length
    && !document.querySelector("[data-testid=stFileChipIconSpinner]");
}"""


def skill_series(table):
    """The series of a live chart's CSV, as shares again."""
    return (table["Skill, %"] / 100).groupby(table["series"]).agg(list)


class Tab:
    """A page of Playwright's, with a record of what it sends and what goes wrong in it.

    `sent` holds the messages to the server. `faults` holds script errors and outside requests.
    """

    def __init__(self, page):
        self.page, self.faults, self.sent = page, [], []
        self._runs = 0  # that this tab has asked for
        self._run = "ended"  # or "asked" or "begun": the last of them
        self._touching = False
        page.set_default_timeout(PATIENCE_MS)
        page.add_init_script(WATCH_TIMERS)
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("request", self._requested)
        page.on("websocket", self._listen)

    # Waiting

    def settle(self):
        """Wait until the script has run to its end without an exception, and all is drawn.

        The page calls itself idle until a busy server takes up its request, so the messages count.
        """
        self.page.evaluate("timersDone()")
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while True:
            self.wait_until(lambda: self._run == "ended", "the script has ended")
            runs = self._runs
            self.page.wait_for_function(DRAWN, polling=50)
            self.page.evaluate("timersDone()")  # Drawing can itself ask for another run.
            exceptions = self.page.get_by_test_id("stException").all_inner_texts()
            assert not exceptions, exceptions
            if self._run == "ended" and self._runs == runs and self.page.evaluate(DRAWN):
                return self
            assert time.monotonic() < deadline, "the page keeps running again"

    def wait_until(self, condition, what):
        """For a condition outside the page, such as a request to a stand-in."""
        deadline = time.monotonic() + PATIENCE_MS / 1000
        while not condition():
            assert time.monotonic() < deadline, f"waited in vain until {what}"
            self.page.wait_for_timeout(25)  # Playwright delivers events only inside its own calls.

    @contextmanager
    def expect_run(self):
        """After the block, wait until the page has asked for a run, however late, and settle."""
        runs = self._runs
        yield
        self.wait_until(lambda: self._runs > runs, "the page asks for a run")
        self.settle()

    def next_frame(self):
        self.page.evaluate("new Promise(requestAnimationFrame)")

    # Moving between pages

    def open(self, address):
        """Load an address, or the path of a file."""
        address = address.as_uri() if isinstance(address, Path) else address
        self.page.goto(address)
        return self.settle() if address.startswith("http") else self

    def reload(self):
        self.page.reload()
        return self.settle()

    def go(self, title):
        """Follow the menu, which unlike `open` keeps the session and loads no code again."""
        self.page.get_by_role("link", name=title, exact=True).click()
        return self.settle()

    # Using controls

    def press(self, name, role="button"):
        self.page.get_by_role(role, name=name).first.click()
        return self.settle()

    def type(self, label, text):
        field = self.page.get_by_label(label, exact=True)
        field.fill(text)
        field.press("Enter")
        return self.settle()

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=label)
        item = self.page.get_by_role("option", name=option).first
        box.scroll_into_view_if_needed()
        self.page.evaluate("timersDone()")
        box.click()
        # A list closes if the page is still scrolling.
        with suppress(BrowserTimeout):
            item.wait_for(timeout=2000)
        if box.get_attribute("aria-expanded") == "false":
            box.click()
        item.click()
        return self.settle()

    def upload(self, *files, place=0):
        """Give files to the uploader at this place on the page, counted from 0."""
        with self.expect_run():
            self.page.locator("input[type=file]").nth(place).set_input_files(list(files))
        return self

    def download(self, name, target=None):
        """The path of what this button downloads. Give a `target` where the suffix matters.

        A chart's question gives its CSV, as does "CSV: question". "CSV" is the first chart's.
        """
        if name.partition(":")[0] == "CSV":
            name = f"Save chart{name.removeprefix('CSV')}"
        button = self.page.get_by_role("button", name=name).first
        if button.get_attribute("data-testid") == "save-chart":
            return self.save(button.locator(".."), "CSV", target)
        return self._downloaded(button, target)

    def save(self, chart, item, target=None):
        """The path of the "CSV", "SVG" or "PNG" from the first menu within the locator `chart`."""
        chart.get_by_test_id("save-chart").first.click()
        return self._downloaded(chart.get_by_role("menuitem", name=item, exact=True), target)

    def download_table(self, name, **options):
        return pd.read_csv(self.download(name), **options)

    def hold(self, share, testid="mu-slider"):
        """Press the slider at this share of its length, or move it there if it is pressed."""
        box = self.page.get_by_test_id(testid).bounding_box()
        place = (box["x"] + 12 + share * (box["width"] - 24), box["y"] + box["height"] / 2)
        self.page.mouse.move(*place, steps=4)
        if not self.page.get_by_test_id(testid).evaluate("input => input.matches(':active')"):
            self.page.mouse.down()
        self.next_frame()

    def touch(self, x, y):
        """Put a finger on a phone's screen, or move it there if it is down."""
        self._finger("touchMove" if self._touching else "touchStart", [{"x": x, "y": y}])

    def lift_finger(self):
        self._finger("touchEnd", [])

    # Reading the page

    def all_text(self):
        """The page's words, folded ones too, but not those of its style sheets."""
        return self.page.get_by_test_id("stMain").evaluate("""main => {
          const copy = main.cloneNode(true);
          copy.querySelectorAll('style').forEach(sheet => sheet.remove());
          return copy.textContent;
        }""")

    def shows(self, text):
        expect(self.page.get_by_text(text).filter(visible=True).first).to_be_visible()

    def lacks(self, text):
        expect(self.page.get_by_text(text)).to_have_count(0)

    def has_no_warning(self):
        expect(self.page.get_by_test_id("stAlertContentWarning")).to_have_count(0)

    def fits_the_width(self):
        main = self.page.get_by_test_id("stMain")
        excess = main.evaluate("main => main.scrollWidth - main.clientWidth")
        assert excess <= 0, f"the page is {excess} pixels too wide"

    @property
    def query(self):
        """The choices in the tab's address."""
        return dict(parse_qsl(urlsplit(self.page.url).query))

    def live(self, name):
        """A number or phrase of a scene that follows the slider."""
        return self.page.get_by_test_id("active-count" if name == "count" else f"live-{name}")

    def pictures(self):
        """The markup of each chart of a scene."""
        return self.page.locator(".lc-box").evaluate_all("all => all.map(box => box.innerHTML)")

    # Behind the scenes

    @cached_property
    def _devtools(self):
        return self.page.context.new_cdp_session(self.page)

    def _downloaded(self, button, target):
        with self.page.expect_download() as started:
            button.click()
        if target:
            started.value.save_as(target)
        return target or started.value.path()

    def _finger(self, kind, points):
        self._devtools.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        self._touching = bool(points)
        self.next_frame()

    def _requested(self, request):
        if urlsplit(request.url).hostname not in ("127.0.0.1", None):
            self.faults.append(f"asked for {request.url}")

    def _listen(self, link):
        link.on("framesent", lambda data: self._sent(data))
        link.on("framereceived", lambda data: self._received(data))

    def _sent(self, data):
        self.sent.append(data)
        message = BackMsg.FromString(data)
        if message.HasField("rerun_script") and not message.rerun_script.is_auto_rerun:
            self._run, self._runs = "asked", self._runs + 1

    def _received(self, data):
        message = ForwardMsg.FromString(data)
        if self._run == "asked" and message.HasField("new_session"):
            self._run = "begun"
        elif self._run == "begun" and message.HasField("script_finished"):
            cut_short = message.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN
            self._run = "begun" if cut_short else "ended"
