"""Servers on loopback, and Chromium tabs that fail the test on any error or outside request."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from logitcore.locations import APP

expect.set_options(timeout=30_000)
PATIENCE_MS = 120_000

# Components and charts load their code after the script has ended, and draw later still.
DRAWN = """() => {
  const shown = (selector) => [...document.querySelectorAll(selector)].filter(
    (node) => node.checkVisibility() && node.clientWidth && node.clientHeight);
  const scenes = document.querySelectorAll(".st-key-explore, .st-key-lesson");
  return document.body.dataset.widthKnown === "true"
    && [...scenes].every((node) => node.querySelector(".lc-scene"))
    && shown(".lc-box").every((box) => box.childElementCount)
    && shown("[data-testid=stPlotlyChart]").every((node) => node.querySelector(".main-svg"))
    && !shown("[data-testid=stSkeleton]").length;
}"""


@contextmanager
def running_app(launcher=None, cwd=None, **environment):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    launcher = launcher or [sys.executable, "-m", "streamlit", "run", APP, "--server.port"]
    environment = os.environ | {"STREAMLIT_SERVER_HEADLESS": "true"} | environment
    process = subprocess.Popen([*launcher, str(port)], cwd=cwd, env=environment)
    try:
        for _ in range(600):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.1)
        yield f"http://127.0.0.1:{port}"
    finally:
        process.kill()
        process.wait()


@pytest.fixture(scope="package")
def chromium():
    names = ("chromium", "chromium-browser", "google-chrome")
    path = os.environ.get("LOGITCORE_CHROMIUM") or next(
        filter(None, map(shutil.which, names)), None
    )
    if not path:
        pytest.skip("needs Chromium: put it on PATH, or name it in LOGITCORE_CHROMIUM")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        yield browser
        browser.close()


@pytest.fixture(scope="package")
def server(chromium):
    with running_app() as address:
        yield address


@pytest.fixture
def new_server(chromium):
    with ExitStack() as stack:
        yield lambda **options: stack.enter_context(running_app(**options))


class Tab:
    def __init__(self, page):
        self.page, self.faults, self.sent = page, [], []
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.run = "ended"  # or "asked" or "begun": the last run that this tab asked for
        page.on("websocket", self._listen)
        page.route(lambda url: urlsplit(url).hostname not in ("127.0.0.1", None), self._outside)

    def _listen(self, link):
        link.on("framesent", lambda data: self._sent(data))
        link.on("framereceived", lambda data: self._received(data))

    def _sent(self, data):
        self.sent.append(data)
        message = BackMsg.FromString(data)
        if message.HasField("rerun_script") and not message.rerun_script.is_auto_rerun:
            self.run = "asked"

    def _received(self, data):
        message = ForwardMsg.FromString(data)
        if self.run == "asked" and message.HasField("new_session"):
            self.run = "begun"
        elif self.run == "begun" and message.HasField("script_finished"):
            cut_short = message.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN
            self.run = "begun" if cut_short else "ended"

    def _outside(self, route):
        self.faults.append(f"asked for {route.request.url}")
        route.abort()

    def settle(self):
        """Wait until the script has run to its end without an exception, and all is drawn.

        The page calls itself idle until a busy server takes up its request, so the messages count.
        """
        self.page.wait_for_timeout(400)  # some controls pause before they ask
        app, deadline = self.page.get_by_test_id("stApp"), time.monotonic() + PATIENCE_MS / 1000
        while True:
            ended = self.run == "ended"
            expect(app).to_have_attribute(
                "data-test-script-state", "notRunning", timeout=PATIENCE_MS
            )
            assert self.page.get_by_test_id("stException").all_inner_texts() == []
            # Drawing can itself ask for another run.
            if ended and self.page.evaluate(DRAWN) and self.run == "ended":
                return self
            assert time.monotonic() < deadline, f"not all drawn; the last run was {self.run}"
            self.page.wait_for_timeout(50)

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=label)
        # A list closes if the page scrolls, so the box must first come to rest in view.
        box.scroll_into_view_if_needed()
        self.page.wait_for_timeout(500)
        box.click()
        self.page.get_by_role("option", name=option).first.click()
        self.settle()

    def type(self, label, text):
        field = self.page.get_by_label(label, exact=True)
        field.fill(text)
        field.press("Enter")
        self.settle()

    def press(self, name, role="button"):
        self.page.get_by_role(role, name=name).first.click()
        return self.settle()

    def upload(self, *files, place=0):
        self.page.locator("input[type=file]").nth(place).set_input_files(list(files))
        self.page.wait_for_timeout(600)
        return self.settle()

    def download(self, name, target=None):
        with self.page.expect_download(timeout=90_000) as started:
            self.page.get_by_role("button", name=name).first.click()
        if target:
            started.value.save_as(target)
        return target or started.value.path()

    def go(self, title):
        self.page.get_by_role("link", name=title, exact=True).click()
        self.settle()

    def shows(self, text):
        expect(self.page.get_by_text(text).filter(visible=True).first).to_be_visible()

    def hold(self, share, testid="mu-slider"):
        """Press the control, or move it if it is pressed already."""
        box = self.page.get_by_test_id(testid).bounding_box()
        place = (box["x"] + 12 + share * (box["width"] - 24), box["y"] + box["height"] / 2)
        self.page.mouse.move(*place, steps=4)
        if not self.page.get_by_test_id(testid).evaluate("input => input.matches(':active')"):
            self.page.mouse.down()

    def live(self, name):
        return self.page.get_by_test_id("active-count" if name == "count" else f"live-{name}")

    def pictures(self):
        return self.page.locator(".lc-box").evaluate_all("all => all.map(box => box.innerHTML)")


@pytest.fixture
def visit(chromium):
    tabs = []

    def open_tab(address, width=1366):
        tab = Tab(chromium.new_page(viewport={"width": width, "height": 768}))
        tabs.append(tab)
        tab.page.goto(address)
        return tab.settle() if address.startswith("http") else tab

    yield open_tab
    for tab in tabs:
        tab.page.close()
    assert [fault for tab in tabs for fault in tab.faults] == []
