"""Own data stays with the browser that loaded it."""

from playwright.sync_api import expect

from logitcore.locations import DATA


def test_own_data_outlasts_its_tab_until_it_is_forgotten(server, visit):
    tab = visit(f"{server}/data?data=simulated").upload(DATA / "wide.csv")
    tab.shows("Now loaded: wide")
    link = tab.page.url
    (secret,) = [c["value"] for c in tab.page.context.cookies() if c["name"] == "logitcore"]
    assert "data=own" in link and secret not in link

    tab.page.reload()
    tab.shows("Now loaded: wide")
    tab.shows("Last given: wide.csv")
    other = visit(f"{server}/data", beside=tab)
    other.shows("Now loaded: wide")

    stranger = visit(link)
    stranger.shows("someone's own data")
    stranger.lacks("Now loaded: wide")
    stranger.lacks("Last given")

    tab.press("Forget my data").shows("are forgotten")
    tab.lacks("Now loaded: wide")
    tab.lacks("someone's own data")
    other.press("Any place on Earth", "radio").shows("someone's own data")
    visit(link, beside=tab).shows("someone's own data")


WATCH_SOCKETS = """
window.WebSocket = class extends WebSocket {
  constructor(...given) { super(...given); window.link = this; }
};
"""


def test_own_data_outlasts_a_connection_that_the_server_gave_up(new_server, visit):
    server = new_server(STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL="0")
    tab = visit("about:blank")
    tab.page.add_init_script(WATCH_SOCKETS)
    tab.open(f"{server}/data?data=simulated")
    tab.upload(DATA / "wide.csv").shows("Now loaded: wide")
    with tab.page.expect_websocket():
        tab.page.evaluate("window.link.close()")
    app = tab.page.get_by_test_id("stApp")
    expect(app).to_have_attribute("data-test-connection-state", "CONNECTED")
    tab.settle().choose("Lead time", "72 h")
    tab.shows("Last given: wide.csv")  # A new session, whose uploader has no files.
    tab.shows("Now loaded: wide")
    tab.upload(DATA / "long-forecasts.csv", DATA / "long-observations.csv")
    tab.shows("Now loaded: long-forecasts")
