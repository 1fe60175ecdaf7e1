"""Who may open the dashboard. Every server here listens on loopback only."""

import sys
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from unittest.mock import Mock
from urllib.parse import urlsplit

import pytest
from click.testing import CliRunner
from streamlit import net_util
from streamlit.web import cli as streamlit

from logitcore.cli import main
from logitcore.locations import APP
from tests.dashboard import running_app


@contextmanager
def serving(*words):
    """Gives a function that tells whether a browser may connect under a host name."""

    def admits(host):
        headers = {
            "Host": f"{host}:{port}",
            "Origin": f"http://{host}:{port}",
            "Connection": "Upgrade",
            "Upgrade": "websocket",
            "Sec-WebSocket-Key": "A" * 22 + "==",
            "Sec-WebSocket-Version": "13",
        }
        with closing(HTTPConnection("127.0.0.1", port, timeout=30)) as connection:
            connection.request("GET", "/_stcore/stream", headers=headers)
            return {101: True, 403: False}[connection.getresponse().status]

    with running_app([sys.executable, "-m", *words]) as address:
        port = urlsplit(address).port
        yield admits


@pytest.fixture
def launch(monkeypatch):
    """Runs `logitcore app` up to the call of Streamlit, and gives that call's words."""
    monkeypatch.setattr(net_util, "get_external_ip", net_util.get_external_ip)  # to restore it
    monkeypatch.setattr(streamlit.main, "main", start := Mock())

    def run(*words):
        result = CliRunner().invoke(main, ["app", *words], catch_exceptions=False)
        return result, start.call_args and start.call_args.args[0]

    return run


@pytest.mark.parametrize(
    "words", [["streamlit", "run", APP], ["logitcore", "app", "--address", "localhost"]]
)
def test_loopback_refuses_foreign_host_names(words):
    with serving(*words) as admits:
        assert admits("localhost") and admits("127.0.0.1") and admits("[::1]")
        assert not admits("foreign.example") and not admits("localhost.foreign.example")


def test_a_class_is_served_under_any_name_after_a_warning(launch):
    result, words = launch("--address", "0.0.0.0")
    assert "anyone who can reach" in result.stderr
    words[words.index("0.0.0.0")] = "127.0.0.1"
    with serving("streamlit", *words) as admits:
        assert admits("teacher.example") and admits("192.0.2.7")


@pytest.mark.parametrize("words", [[], ["--address", "127.0.0.1"], ["--address", "localhost"]])
def test_loopback_draws_no_warning(launch, words):
    result, passed = launch(*words)
    assert result.stderr == "" and "--server.allowedHosts=*" not in passed


def test_the_public_address_is_not_looked_up(launch, monkeypatch):
    monkeypatch.setattr(net_util, "_make_blocking_http_get", request := Mock(return_value=None))
    net_util.get_external_ip.cache_clear()
    launch("--address", "0.0.0.0")
    assert net_util.get_external_ip() is None
    request.assert_not_called()


@pytest.mark.parametrize("address", ["", "192.0.2.7"])
def test_an_address_that_this_machine_lacks_is_refused(launch, address):
    result, words = launch("--address", address)
    assert (result.exit_code, words) == (1, None)
    assert "not an address of this machine" in result.stderr
