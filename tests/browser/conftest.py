"""Dashboards on loopback, and Chromium tabs that fail the test on any error or outside request.

A test opens a tab with `visit(f"{server}/skill?data=simulated")` and uses it as `tab.py` offers.
Take the shared `server`, or `online_server` to fetch a place: a `new_server` costs some seconds.
"""

import os
import shutil
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.tab import PATIENCE_MS, Tab
from tests.dashboard import running_app
from tests.stand_ins import ensemble, meteostat, open_meteo
from tests.stand_ins.loopback import Server

expect.set_options(timeout=PATIENCE_MS / 2)

# The headless shell is the same engine, and loads a page with half the work.
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
SWITCHES = [
    "--disable-gpu",
    # A page lives for seconds, too short for compiling ahead or optimising to pay.
    "--js-flags=--max-lazy --no-opt --no-maglev --min-semi-space-size=32",
    # No other host can be reached. Intercepting each request would do the same, more slowly.
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}


@pytest.fixture(scope="package")
def chromium():
    path = os.environ.get("LOGITCORE_CHROMIUM") or next(
        filter(None, map(shutil.which, BROWSERS)), None
    )
    if not path:
        pytest.skip("needs Chromium: put it on PATH, or name it in LOGITCORE_CHROMIUM")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=SWITCHES)
        yield browser
        browser.close()


@pytest.fixture
def visit(chromium):
    """Opens a tab as a new visitor, and waits until a dashboard in it is drawn.

    `address` may be the path of a file. `phone` gives a narrow touch screen. A tab opened `beside`
    another is in the same browser, and so has its cookies.
    """
    tabs = []

    def open_tab(address, width=1366, *, phone=False, beside=None, locale=None):
        screen = PHONE if phone else {"viewport": {"width": width, "height": 768}}
        context = beside.page.context if beside else chromium.new_context(**screen, locale=locale)
        tabs.append(tab := Tab(context.new_page()))
        return tab.open(address)

    yield open_tab
    for context in {tab.page.context for tab in tabs}:
        context.close()
    assert [fault for tab in tabs for fault in tab.faults] == []


@pytest.fixture(scope="package")
def server(chromium):
    """The address of a dashboard that the tests share. It can reach no service."""
    with running_app() as address:
        yield address


@pytest.fixture
def new_server(chromium):
    """Starts a dashboard for this test alone. It takes the arguments of `running_app`."""
    with ExitStack() as stack:
        yield lambda *command, **options: stack.enter_context(running_app(*command, **options))


@dataclass
class Services:
    """The stand-ins for the online services, and the cache of a dashboard that uses them."""

    open_meteo: Server
    meteostat: Server
    ensemble: Server
    cache: Path

    @property
    def environment(self):
        return {
            "LOGITCORE_OPEN_METEO_URL": self.open_meteo.url,
            "LOGITCORE_METEOSTAT_URL": self.meteostat.url,
            "LOGITCORE_ENSEMBLE_URL": self.ensemble.url,
            "LOGITCORE_CACHE": str(self.cache),
            "LOGITCORE_DATA": "",
        }

    def reset(self):
        for stand_in in (self.open_meteo, self.meteostat, self.ensemble):
            stand_in.reset()
        shutil.rmtree(self.cache)
        self.cache.mkdir()


@pytest.fixture(scope="package")
def _services(tmp_path_factory):
    with open_meteo.serving() as models, meteostat.serving() as gauges, ensemble.serving() as runs:
        yield Services(models, gauges, runs, tmp_path_factory.mktemp("places"))


@pytest.fixture(scope="package")
def _online_server(chromium, _services):
    with running_app(**_services.environment) as address:
        yield address


@pytest.fixture
def services(_services):
    """Stand-ins that have been asked nothing, and an empty cache."""
    _services.reset()
    return _services


@pytest.fixture
def online_server(_online_server, services):
    """The address of a shared dashboard that fetches from `services`, and has no real data.

    A test that leaves a fetch running takes `new_server(**services.environment)` in its place.
    """
    return _online_server
