"""Own data stays with the browser that loaded it."""

import pytest
from playwright.sync_api import expect

from logitcore.locations import DATA
from tests.browser.conftest import Tab


@pytest.fixture
def browser(chromium):
    """Opens tabs that share their cookies."""
    context = chromium.new_context(viewport={"width": 1366, "height": 768})
    tabs = []

    def open_tab(address):
        tabs.append(tab := Tab(context.new_page()))
        tab.page.goto(address)
        tab.shows("Lead time")
        return tab.settle()

    yield open_tab
    context.close()
    assert [fault for tab in tabs for fault in tab.faults] == []


def test_own_data_outlasts_its_tab_until_it_is_forgotten(server, browser, visit):
    tab = browser(f"{server}/data?data=simulated").upload(DATA / "wide.csv")
    tab.shows("Now loaded: wide")
    link = tab.page.url
    (secret,) = [c["value"] for c in tab.page.context.cookies() if c["name"] == "logitcore"]
    assert "data=own" in link and secret not in link

    tab.page.reload()
    tab.shows("Now loaded: wide")
    tab.shows("Last given: wide.csv")
    other = browser(f"{server}/data")
    other.shows("Now loaded: wide")

    stranger = visit(link)
    stranger.shows("someone's own data")
    expect(stranger.page.get_by_text("Now loaded: wide")).to_have_count(0)
    expect(stranger.page.get_by_text("Last given")).to_have_count(0)

    tab.press("Forget my data").shows("are forgotten")
    expect(tab.page.get_by_text("Now loaded: wide")).to_have_count(0)
    expect(tab.page.get_by_text("someone's own data")).to_have_count(0)
    other.press("Any place on Earth", "radio").shows("someone's own data")
    browser(link).shows("someone's own data")


WATCH_SOCKETS = """
window.WebSocket = class extends WebSocket {
  constructor(...given) { super(...given); window.link = this; }
};
"""


def test_own_data_outlasts_a_connection_that_the_server_gave_up(new_server, visit):
    server = new_server(STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL="0")
    tab = visit("about:blank")
    tab.page.add_init_script(WATCH_SOCKETS)
    tab.page.goto(f"{server}/data?data=simulated")
    tab.upload(DATA / "wide.csv").shows("Now loaded: wide")
    with tab.page.expect_websocket():
        tab.page.evaluate("window.link.close()")
    tab.page.wait_for_timeout(1000)
    tab.settle().choose("Lead time", "72 h")
    tab.shows("Last given: wide.csv")  # A new session, whose uploader has no files.
    tab.shows("Now loaded: wide")
    tab.upload(DATA / "long-forecasts.csv", DATA / "long-observations.csv")
    tab.shows("Now loaded: long-forecasts")
